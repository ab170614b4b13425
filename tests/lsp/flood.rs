//! Ten thousand random edits, sent without waiting.

use gpx_analyzer::{Cancel, Diagnostic, analyze, lint};
use gpx_host::config::Config;
use gpx_vm::{Position, Source};
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};
use serde_json::{Value, json};

use crate::{
    client::*,
    running::{Install, execute},
};

const PIECES: [&str; 24] = [
    "\n", "\r", "\r\n", "😀", "é", "𝔾", "\u{2028}", "\t", " ", "  ", "1", "2 3", "#", "G", "XG",
    "Xg", "v", ">", "<", "^", "?", "X\"", "iR", "E",
];

fn edit_at_random(client: &mut Client, random: &mut Xoshiro256PlusPlus, count: usize) {
    let mut below = |bound: usize| random.next_u64() % bound as u64;
    for _ in 0..count {
        let (line, character) = (below(lines(&client.text).count() + 2), below(24));
        let (down, along) =
            if client.text.len() > 400 { (below(3), below(30)) } else { (0, below(2)) };
        let text: String = (0..below(3)).map(|_| PIECES[below(PIECES.len()) as usize]).collect();
        client.edit(
            json!({"start": at(line, character), "end": at(line + down, character + along)}),
            &text,
        );
    }
}

/// What the analyzer finds in a text that it sees afresh: each rule, message and position.
fn linted(text: &str) -> Vec<Value> {
    let settings = Config::default().settings("flood.gpx".as_ref());
    let source = Source::new(text, settings.layout).unwrap();
    let analysis = analyze(settings.language, source.into(), &Cancel::default()).unwrap();
    let describe = |finding: &Diagnostic| {
        let Position { line, column } = finding.span.start;
        let before = lines(text).nth(line as usize).unwrap().1.chars().take(column as usize);
        let units: usize = before.map(char::len_utf16).sum();
        json!([finding.rule.name, finding.message, at(line.into(), units as u64)])
    };
    lint(&*analysis, &settings.severities).iter().map(describe).collect()
}

#[cfg(target_os = "linux")]
fn resident_kib(client: &Client) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.child.id())).unwrap();
    let line = status.lines().find(|line| line.starts_with("RssAnon:")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

#[test]
fn the_server_ends_on_the_clients_text_and_the_linters_findings() {
    let mut install = Install::with_viewer_in(".");
    let mut client = install.client("");
    let mut random = Xoshiro256PlusPlus::seed_from_u64(8);
    #[cfg(target_os = "linux")]
    let mut sizes = Vec::new();
    for _ in 0..2 {
        edit_at_random(&mut client, &mut random, 10_000);
        let describe = |one: &Value| json!([one["code"], one["message"], one["range"]["start"]]);
        let mut published: Vec<_> = client.diagnostics().iter().map(describe).collect();
        assert!(!published.is_empty());
        let mut expected = linted(&client.text);
        // A stale jump comes from the edits and not from the text, and hides what it causes.
        if published.extract_if(.., |one| one[0] == "stale-jump").count() > 0 {
            expected.retain(|one| published.contains(one));
        }
        assert_eq!(published, expected);
        let versions: Vec<_> =
            client.backlog.drain(..).map(|message| message["params"]["version"].as_i64()).collect();
        assert!(versions.is_sorted());
        execute(&mut client, "gpx.run", at(0, 0));
        assert_eq!(install.received().1["text"], client.text);
        #[cfg(target_os = "linux")]
        sizes.push(resident_kib(&client));
    }
    // Keeping each version's text alone would take more than this.
    #[cfg(target_os = "linux")]
    assert!(sizes[1] < sizes[0] + 3 * 1024, "{sizes:?} KiB");
}
