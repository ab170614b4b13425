//! Ten thousand random edits, sent without waiting.

use std::{fs, path::Path, process::Command};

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

/// What `gpx-lint` finds in a text: each rule, message, line and column.
fn linted(text: &str) -> Vec<Value> {
    let linter = Path::new(SERVER).with_file_name("gpx-lint");
    let file = tempfile::Builder::new().suffix(".gpx").tempfile().unwrap();
    fs::write(&file, text).unwrap();
    let output = Command::new(linter)
        .args(["--isolated", "--output-format", "json"])
        .arg(file.path())
        .output();
    let found =
        serde_json::from_slice(&output.expect("build the whole workspace first").stdout).unwrap();
    let describe = |one: &Value| {
        let [line, column] = ["line", "column"].map(|key| one[key].as_u64().unwrap() as usize - 1);
        let units: usize =
            lines(text).nth(line).unwrap().1.chars().take(column).map(char::len_utf16).sum();
        json!([one["rule"], one["message"], at(line as u64, units as u64)])
    };
    list(&found).iter().map(describe).collect()
}

#[cfg(target_os = "linux")]
fn resident_kib(client: &Client) -> u64 {
    let status = fs::read_to_string(format!("/proc/{}/status", client.child.id())).unwrap();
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
        let published: Vec<_> = client.diagnostics().iter().map(describe).collect();
        assert!(!published.is_empty());
        assert_eq!(published, linted(&client.text));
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
