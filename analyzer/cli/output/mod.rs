//! The formats in which findings are printed.

mod excerpt;
mod github;
mod json;
mod sarif;

use std::{
    io::{self, Write},
    path::Path,
};

use annotate_snippets::renderer::{
    DEFAULT_EMPHASIS_STYLE, DEFAULT_ERROR_STYLE, DEFAULT_HELP_STYLE, DEFAULT_WARNING_STYLE,
};
use gpx_analyzer::{Diagnostic, Severity};
use gpx_host::terminal;
use gpx_vm::Source;

use crate::paint::Paint;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// With an excerpt of the program
    Full,
    /// One line each
    Concise,
    /// An array of objects
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

impl Format {
    pub fn is_for_people(self) -> bool {
        matches!(self, Self::Full | Self::Concise)
    }

    /// Each of a file's findings as a piece of the output.
    pub fn render(
        self,
        path: &Path,
        source: &Source,
        findings: &[Diagnostic],
        paint: Paint,
    ) -> Vec<String> {
        let mut excerpts = excerpt::Excerpts::new(path, source, paint);
        let render = |finding| match self {
            Self::Full => excerpts.render(finding),
            Self::Concise => concise(path, finding, paint),
            Self::Json => json::finding(path, finding).to_string(),
            Self::Github => github::annotation(path, finding),
            Self::Sarif => sarif::result(path, finding).to_string(),
        };
        findings.iter().map(render).collect()
    }

    /// Joins the pieces of all files.
    pub fn write<'a>(
        self,
        out: &mut dyn Write,
        mut pieces: impl Iterator<Item = &'a String>,
    ) -> io::Result<()> {
        match self {
            Self::Full => pieces.try_for_each(|piece| writeln!(out, "{piece}\n")),
            Self::Concise | Self::Github => pieces.try_for_each(|piece| writeln!(out, "{piece}")),
            Self::Json => json::write_array(out, pieces).and_then(|()| writeln!(out)),
            Self::Sarif => sarif::write_log(out, pieces),
        }
    }
}

fn concise(path: &Path, finding: &Diagnostic, paint: Paint) -> String {
    let Diagnostic { rule, severity, span, message, .. } = finding;
    let style = match severity {
        Severity::Error => DEFAULT_ERROR_STYLE,
        Severity::Warning => DEFAULT_WARNING_STYLE,
        Severity::Hint => DEFAULT_HELP_STYLE,
    };
    format!(
        "{}:{}:{}: {}: {}",
        paint.with(DEFAULT_EMPHASIS_STYLE, terminal::path(path)),
        span.start.line + 1,
        span.start.column + 1,
        paint.with(style, format_args!("{}[{}]", severity.name(), rule.name)),
        terminal::safe(message),
    )
}

/// The message and its help, for a format that has one field for both.
fn with_help(finding: &Diagnostic) -> String {
    let help = finding.help.iter().map(|help| format!("\nhelp: {}", terminal::safe(help)));
    std::iter::once(terminal::safe(&finding.message).into_owned()).chain(help).collect()
}

/// A path as a repository names it: from the current folder, and with forward slashes.
fn portable(path: &Path) -> String {
    let within = path.is_absolute().then(|| path.strip_prefix(std::env::current_dir().ok()?).ok());
    let path = within.flatten().unwrap_or(path);
    path.strip_prefix(".").unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
