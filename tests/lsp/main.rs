//! Speaks LSP to the real `gpx-lsp`.

mod actions;
mod client;
mod completion;
mod configuration;
mod diagnostics;
mod flood;
mod hints;
mod hover;
mod languages;
mod lifecycle;
mod listing;
mod names;
mod navigation;
mod positions;
mod rename;
mod running;
mod stale_jumps;
#[expect(dead_code, reason = "`running` builds it as a program; it is a module to be linted")]
mod stand_in_viewer;
mod tokens;
mod typing;

/// Calls the last row, which prints 7, and then goes to 3,1.
const JUMPS: &str = concat!(
    "2#0XG1#03G\n", //
    "   RE     \n",
    "7iDXg     \n",
);

/// A dense grid that takes a while to analyse.
fn large_grid(size: usize) -> String {
    let row = |y: usize| {
        let code = format!("{:1$}", "20](7+21])".repeat((size - 2) / 10), size - 2);
        let end = if y + 1 == size { 'E' } else { 'v' };
        match y % 2 {
            0 => format!(">{code}{end}\n"),
            _ => format!("{end}{}<\n", code.chars().rev().collect::<String>()),
        }
    };
    (0..size).map(row).collect()
}
