//! Which analysis and which rules each language has.

use std::sync::Arc;

use gpx_vm::{Language, Source};

use crate::{Analysis, Cancel, Cancelled, Rule};

/// One language's part of the analyzer.
pub(crate) struct Support {
    /// The ids of the languages that it serves.
    pub ids: &'static [&'static str],
    pub analyze: Analyze,
    /// Every rule that its findings can name, in the groups in which they are kept.
    pub rules: &'static [&'static [&'static Rule]],
}

type Analyze =
    fn(&'static dyn Language, Arc<Source>, &Cancel) -> Result<Arc<dyn Analysis>, Cancelled>;

pub(crate) static SUPPORTED: &[&Support] = &[
    &crate::gammaplex::SUPPORT,
    &crate::omegaplex::SUPPORT,
    &crate::gemooy::SUPPORT,
    &crate::gamelang::SUPPORT,
    &crate::grawlix::GRAWLIX,
    &crate::grawlix::BRAINFUCK,
];

fn support(language: &dyn Language) -> &'static Support {
    let serves = |support: &&Support| support.ids.contains(&language.id());
    SUPPORTED.iter().copied().find(serves).expect("a test checks that every language is supported")
}

/// Analyses a program. The work is bounded whatever the program is.
pub fn analyze(
    language: &'static dyn Language,
    source: Arc<Source>,
    cancel: &Cancel,
) -> Result<Arc<dyn Analysis>, Cancelled> {
    (support(language).analyze)(language, source, cancel)
}

/// The rules that apply to a language.
pub fn rules_of(language: &dyn Language) -> Vec<&'static Rule> {
    [support(language).rules, &[crate::rules::EVERYWHERE]].concat().concat()
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_language_is_supported() {
        for &language in gpx_vm::LANGUAGES {
            assert!(!super::rules_of(language).is_empty(), "{language:?}");
        }
    }
}
