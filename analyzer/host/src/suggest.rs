//! What to say of a name that is not known.

use gpx_analyzer::{Rule, rules};

/// Says that `name` is no `kind`, and suggests the nearest of the known ones.
pub fn unknown(kind: &str, name: &str, known: &[&str]) -> String {
    let name: String = name.chars().take(60).collect();
    let typed = name.to_lowercase();
    let likeness = |known: &&&str| {
        let part = if typed.len() > 2 && known.contains(&typed) { 0.5 } else { 0.0 };
        ((strsim::normalized_damerau_levenshtein(&typed, known) + part) * 1000.0) as u32
    };
    match known.iter().rev().max_by_key(likeness) {
        Some(nearest) if likeness(&nearest) < 400 && known.len() < 10 => {
            format!("unknown {kind} `{name}`; use one of `{}`", known.join("`, `"))
        }
        Some(nearest) => format!("unknown {kind} `{name}`; did you mean `{nearest}`?"),
        None => format!("unknown {kind} `{name}`"),
    }
}

/// The rule of this name, or a message that suggests one.
pub fn rule(name: &str) -> Result<&'static Rule, String> {
    rules::named(name).ok_or_else(|| {
        unknown("rule", name, &rules::all().iter().map(|rule| rule.name).collect::<Vec<_>>())
    })
}
