//! The examples on every rule's page do what the page says.

use gpx_analyzer::rules;

use crate::harness::{analysis, findings_of};

#[test]
fn each_example_fires_and_its_correction_does_not() {
    // `stale-jump` needs an edit, so `stale_jumps` checks its page.
    for rule in rules::all().into_iter().filter(|rule| rule.name != "stale-jump") {
        let count = |text| findings_of(rule.name, &*analysis(rule.language, text)).len();
        assert!(count(rule.example) > 0, "{} is quiet", rule.name);
        assert_eq!(count(rule.corrected), 0, "{} fires on its correction", rule.name);
    }
}
