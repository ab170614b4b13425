//! The programs of `docs/learn-gammaplex.md`, each with the terminal session that follows it.

const PAGE: &str = include_str!("../docs/learn-gammaplex.md");

pub fn all() -> Vec<(&'static str, &'static str)> {
    let blocks: Vec<&str> = PAGE.split("```").skip(1).step_by(2).collect();
    assert!(blocks.len() > 20, "the page has lost its programs");
    let lesson = |pair: &[&'static str]| {
        Some((pair[0].strip_prefix("gammaplex\n")?, pair.get(1)?.strip_prefix("console\n")?))
    };
    let checked = |pair| lesson(pair).unwrap_or_else(|| panic!("no program and session: {pair:?}"));
    blocks.chunks(2).map(checked).collect()
}
