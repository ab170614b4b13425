//! Turns the text of a `gpx.toml` into a [`Config`], and refuses whatever it does not know.

use std::str::FromStr;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use gpx_analyzer::Severity;
use gpx_vm::{LANGUAGES, Layout};
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::{Choices, Config};
use crate::suggest;

type Value<'a> = Spanned<DeValue<'a>>;

const CHOICES: [&str; 7] = ["language", "layout", "cell-bits", "eof", "tape", "ignore", "rules"];
const LAYOUTS: [(&str, Layout); 2] = [("lines", Layout::Lines), ("classic", Layout::Classic)];
const SEVERITIES: [(&str, Option<Severity>); 4] = [
    ("error", Some(Severity::Error)),
    ("warning", Some(Severity::Warning)),
    ("hint", Some(Severity::Hint)),
    ("off", None),
];
/// Patterns become regular expressions, whose cost grows with their length.
const LONGEST_PATTERN: usize = 1024;

pub(super) struct Mistake {
    pub offset: usize,
    pub message: String,
}

fn mistake<T>(at: &Spanned<T>, message: impl Into<String>) -> Mistake {
    Mistake { offset: at.span().start, message: message.into() }
}

pub(super) fn config(text: &str) -> Result<Config, Mistake> {
    let document = DeTable::parse(text).map_err(|error| Mistake {
        offset: error.span().unwrap_or_default().start,
        message: error.message().into(),
    })?;
    let top = document.get_ref();
    let mut config = Config { base: choices(top, &["exclude", "overrides"])?, ..Config::default() };
    if let Some(exclude) = top.get("exclude") {
        config.exclude = patterns(exclude)?;
    }
    let Some(overrides) = top.get("overrides") else { return Ok(config) };
    if overrides.get_ref().is_table() {
        return Err(mistake(overrides, "write `[[overrides]]`, with two brackets"));
    }
    for entry in list(overrides)? {
        let choices = choices(table(entry)?, &["paths"])?;
        let paths = table(entry)?.get("paths");
        let paths = paths.ok_or_else(|| mistake(entry, "an override needs `paths`"))?;
        config.overrides.push((patterns(paths)?, choices));
    }
    Ok(config)
}

fn choices(entries: &DeTable, other_keys: &[&str]) -> Result<Choices, Mistake> {
    let keys = [&CHOICES, other_keys].concat();
    if let Some(key) = entries.keys().find(|key| !keys.contains(&key.get_ref().as_ref())) {
        let name = key.get_ref();
        let message = match suggest::rule(name) {
            Ok(_) => format!("unknown key `{name}`; a rule's severity goes under `[rules]`"),
            Err(_) => suggest::unknown("key", name, &keys),
        };
        return Err(mistake(key, message));
    }
    let mut choices = Choices::default();
    if let Some(value) = entries.get("language") {
        let known: Vec<_> = LANGUAGES.iter().map(|&language| (language.id(), language)).collect();
        choices.language = Some(pick(value, "language", &known)?);
    }
    if let Some(value) = entries.get("layout") {
        choices.layout = Some(pick(value, "layout", &LAYOUTS)?);
    }
    choices.tape.cell_bits = entries.get("cell-bits").map(parsed).transpose()?;
    choices.tape.eof = entries.get("eof").map(parsed).transpose()?;
    choices.tape.tape = entries.get("tape").map(parsed).transpose()?;
    for (name, value) in entries.get("rules").map(table).transpose()?.into_iter().flatten() {
        let rule = suggest::rule(name.get_ref()).map_err(|message| mistake(name, message))?;
        choices.severities.insert(rule.name, pick(value, "severity", &SEVERITIES)?);
    }
    for name in entries.get("ignore").map(list).transpose()?.unwrap_or_default() {
        let rule = suggest::rule(string(name)?).map_err(|message| mistake(name, message))?;
        choices.severities.insert(rule.name, None);
    }
    Ok(choices)
}

/// As in `.gitignore`: a pattern without a slash matches at any depth, and a folder's covers all
/// that is in it.
fn patterns(value: &Value) -> Result<GlobSet, Mistake> {
    let mut set = GlobSetBuilder::new();
    for entry in list(value)? {
        let written = string(entry)?.trim_end_matches('/');
        if written.len() > LONGEST_PATTERN || written.matches('{').count() > 16 {
            return Err(mistake(entry, "this pattern is too long; split it into several"));
        }
        if written.starts_with('!') {
            return Err(mistake(entry, "a pattern cannot be negated with `!`"));
        }
        let depth = if written.contains('/') { "" } else { "**/" };
        let pattern = written.trim_start_matches("./").trim_start_matches('/');
        for inside in ["", "/**"] {
            let text = format!("{depth}{pattern}{inside}");
            let glob = GlobBuilder::new(&text).literal_separator(true).build();
            set.add(glob.map_err(|error| mistake(entry, error.kind().to_string()))?);
        }
    }
    set.build().map_err(|error| mistake(value, error.kind().to_string()))
}

fn pick<T: Copy>(value: &Value, kind: &str, known: &[(&str, T)]) -> Result<T, Mistake> {
    let name = string(value)?;
    let found = known.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<&str> = known.iter().map(|&(name, _)| name).collect();
        mistake(value, suggest::unknown(kind, name, &names))
    })
}

/// A value that may be written as a number or in quotes.
fn parsed<T: FromStr<Err = String>>(value: &Value) -> Result<T, Mistake> {
    let text = match value.get_ref().as_integer() {
        Some(number) => &number.to_string(),
        None => string(value)?,
    };
    text.parse().map_err(|message| mistake(value, message))
}

fn string<'a>(value: &'a Value) -> Result<&'a str, Mistake> {
    value.get_ref().as_str().ok_or_else(|| wrong_type(value, "text in quotes"))
}

fn list<'a, 'i>(value: &'a Value<'i>) -> Result<&'a [Value<'i>], Mistake> {
    let array = value.get_ref().as_array();
    array.map(|array| &array[..]).ok_or_else(|| wrong_type(value, "a list in brackets"))
}

fn table<'a, 'i>(value: &'a Value<'i>) -> Result<&'a DeTable<'i>, Mistake> {
    value.get_ref().as_table().ok_or_else(|| wrong_type(value, "a table"))
}

fn wrong_type(value: &Value, wanted: &str) -> Mistake {
    mistake(value, format!("expected {wanted}, not this {}", value.get_ref().type_str()))
}
