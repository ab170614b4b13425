//! `--diff`: the fixes of a file as a patch.

use std::{
    io::{self, Write},
    time::Duration,
};

use annotate_snippets::renderer::{AnsiColor, Style};
use gpx_host::{Program, terminal};
use similar::TextDiff;

use crate::paint::Paint;

/// After this long the search for the shortest diff settles for a longer one.
const TIMEOUT: Duration = Duration::from_secs(2);

pub struct Diff(String);

impl Diff {
    pub fn new(program: &Program, fixed: &str) -> Self {
        let mark = if program.stored.bom { "\u{feff}" } else { "" };
        let [before, after] = [program.source.text(), fixed].map(|text| format!("{mark}{text}"));
        let name = terminal::path(&program.path).replace(std::path::MAIN_SEPARATOR, "/");
        let diff = TextDiff::configure().timeout(TIMEOUT).diff_lines(&before, &after);
        Self(diff.unified_diff().header(&name, &name).to_string())
    }

    /// An `exact` one is for `patch`. Any other is for eyes, and shows control characters.
    pub fn write(&self, out: &mut dyn Write, paint: Paint, exact: bool) -> io::Result<()> {
        if exact {
            return out.write_all(self.0.as_bytes());
        }
        for line in self.0.lines().flat_map(|line| line.split_terminator('\r')) {
            let style = match line.as_bytes().first() {
                Some(b'+') => AnsiColor::Green.on_default(),
                Some(b'-') => AnsiColor::Red.on_default(),
                Some(b'@') => AnsiColor::Cyan.on_default(),
                _ => Style::new(),
            };
            writeln!(out, "{}", paint.with(style, terminal::safe(line).replace('\u{a0}', "⍽")))?;
        }
        Ok(())
    }
}
