//! The formats in which findings are printed.

mod excerpt;
mod github;
mod json;
mod repository;
mod sarif;

use std::{
    io::{self, Write},
    path::Path,
};

use annotate_snippets::renderer::{
    DEFAULT_EMPHASIS_STYLE, DEFAULT_ERROR_STYLE, DEFAULT_HELP_STYLE, DEFAULT_WARNING_STYLE,
};
use gpx_analyzer::{Diagnostic, Severity};
use gpx_host::{OpenError, config::ConfigError, terminal};
use gpx_vm::Source;

use crate::{Error, paint::Paint};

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

    /// Joins the pieces of all files. The formats that CI shows also tell of files left unchecked.
    pub fn write<'a>(
        self,
        out: &mut dyn Write,
        mut pieces: impl Iterator<Item = &'a String>,
        errors: &[Error],
    ) -> io::Result<()> {
        match self {
            Self::Full => pieces.try_for_each(|piece| writeln!(out, "{piece}\n")),
            Self::Concise => pieces.try_for_each(|piece| writeln!(out, "{piece}")),
            Self::Github => {
                pieces.try_for_each(|piece| writeln!(out, "{piece}"))?;
                errors.iter().try_for_each(|error| writeln!(out, "{}", github::failure(error)))
            }
            Self::Json => json::write_array(out, pieces).and_then(|()| writeln!(out)),
            Self::Sarif => sarif::write_log(out, pieces, errors),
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

/// The file that an error is about, if it is one that could not be used.
fn file_of(error: &Error) -> Option<&Path> {
    match error.downcast_ref() {
        Some(OpenError::File { path, .. } | OpenError::Config(ConfigError { path, .. })) => {
            Some(path)
        }
        None => error.downcast_ref().map(|error: &ConfigError| &*error.path),
    }
}
