//! The list of all rules, and the rules that need nothing but a [`crate::Flow`] and the text.
//!
//! A rule of one language lives in that language's `rules` folder. Each file holds one rule: its
//! `RULE` and its `check`.

pub(crate) mod dead_text;
pub(crate) mod incomplete_analysis;
pub(crate) mod invisible_character;
pub(crate) mod stale_jump;
pub(crate) mod unreachable_code;
pub(crate) mod unreachable_text;
pub(crate) mod unused_ignore;
pub(crate) mod wide_character;
pub(crate) mod wrong_encoding;

use crate::{Rule, languages::SUPPORTED};

/// The rules of every language.
pub(crate) static EVERYWHERE: &[&Rule] = &[&unused_ignore::RULE];

/// Every rule, by name.
pub fn all() -> Vec<&'static Rule> {
    let mut rules: Vec<_> = SUPPORTED.iter().flat_map(|support| support.rules.concat()).collect();
    rules.extend(EVERYWHERE);
    rules.sort_by_key(|rule| rule.name);
    rules.dedup_by_key(|rule| rule.name);
    rules
}

pub fn named(name: &str) -> Option<&'static Rule> {
    all().into_iter().find(|rule| rule.name == name)
}
