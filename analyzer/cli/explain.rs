//! `--explain`: the pages of rules and languages, in Markdown. `docs/` holds the same pages.

use gpx_analyzer::{Rule, rules, rules_of};
use gpx_host::{suggest, terminal};
use gpx_vm::{Class, Instruction, LANGUAGES, Language};

/// The page of this rule or language, or else the table of rules.
pub fn page(topic: Option<&str>) -> Result<String, String> {
    let Some(topic) = topic else { return Ok(rule_table()) };
    if let Some(language) = gpx_vm::language_named(topic) {
        return Ok(language_page(language));
    }
    suggest::rule(topic).map(rule_page).map_err(|message| terminal::safe(&message).into())
}

fn rule_table() -> String {
    let rules = rules::all();
    let width = rules.iter().map(|rule| rule.name.len()).max().unwrap_or(0);
    let row = |Rule { name, severity, summary, .. }: &Rule| {
        format!("{name:width$}  {:7}  {summary}\n", severity.name())
    };
    rules.into_iter().map(row).collect()
}

fn rule_page(rule: &Rule) -> String {
    let applies = LANGUAGES.iter().filter(|&&language| rules_of(language).contains(&rule));
    let languages: Vec<&str> = applies.map(|language| language.name()).collect();
    let example = gpx_vm::language_named(rule.language).map_or(rule.language, Language::name);
    format!(
        "# {}\n\n{}.\n\nSeverity: {}. Languages: {}.\n\n{}\n\n\
         ## Example\n\nIn {example}:\n\n{}\nPut right:\n\n{}",
        rule.name,
        sentence(rule.summary),
        rule.severity.name(),
        languages.join(", "),
        rule.explanation.trim(),
        code_block(rule.example),
        code_block(rule.corrected),
    )
}

fn sentence(text: &str) -> String {
    let mut symbols = text.chars();
    symbols.next().into_iter().flat_map(char::to_uppercase).chain(symbols).collect()
}

fn language_page(language: &dyn Language) -> String {
    let guide = language.guide().trim();
    let mut page = match guide.starts_with("# ") {
        true => format!("{guide}\n"),
        false => format!("# {}\n\n{guide}\n", language.name()),
    };
    page += "\n## Instructions\n";
    for class in Class::ALL {
        let table = language.instructions().iter();
        let rows: String = table.filter(|one| one.class == class).map(instruction_row).collect();
        if !rows.is_empty() {
            let head = "| symbol | name | effect | description |\n|---|---|---|---|";
            page += &format!("\n### {}\n\n{head}\n{rows}", class.title());
        }
    }
    page
}

fn instruction_row(instruction: &Instruction) -> String {
    let Instruction { symbol, name, effect, description, .. } = *instruction;
    let cells = [code_span(symbol), name.into(), code_span(effect), description.replace('\n', " ")];
    format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}

fn code_span(text: &str) -> String {
    match text {
        "" => String::new(),
        " " => "space".into(),
        _ if text.contains('`') => format!("`` {text} ``"),
        _ => format!("`{text}`"),
    }
}

fn code_block(program: &str) -> String {
    let longest_run = program.split(|symbol| symbol != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    let lines: String = program.lines().map(|line| format!("{}\n", terminal::safe(line))).collect();
    format!("{fence}text\n{lines}{fence}\n")
}
