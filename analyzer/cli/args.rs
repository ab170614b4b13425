//! The command line.

use std::path::PathBuf;

use clap::{ArgGroup, ColorChoice};
use gpx_analyzer::{Diagnostic, Rule, Severities, Severity, rules};
use gpx_host::{
    args::{LoadArgs, TapeArgs},
    suggest,
};

use crate::output::Format;

/// Finds mistakes in Gammaplex, Omegaplex, Gemooy, Gamelang, Grawlix and brainfuck programs.
///
/// It traces every path through the grid without running the program. GPS tracks (.gpx) and Befunge
/// (.bf) are left alone. Settings come from the nearest gpx.toml above each file.
#[derive(clap::Parser)]
#[command(
    version,
    group = ArgGroup::new("instead").conflicts_with_all(["paths", "fix", "diff"]),
    after_help = "Exit status: 0 clean or only hints, 1 a warning or an error, \
                  2 bad usage or a file that cannot be used."
)]
pub struct Args {
    /// Files, folders, patterns with * and ?, or - for standard input [default: the current folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// How findings are printed
    #[arg(long, value_name = "FORMAT", default_value = "full")]
    pub output_format: Format,

    /// Apply the fixes that cannot change what a run does
    #[arg(long)]
    pub fix: bool,

    /// Show what --fix would change, and write nothing
    #[arg(long)]
    pub diff: bool,

    /// Check only these rules
    #[arg(long, value_name = "RULE,...", value_delimiter = ',', value_parser = rule)]
    pub select: Vec<&'static Rule>,

    /// Leave these rules out
    #[arg(long, value_name = "RULE,...", value_delimiter = ',', value_parser = rule)]
    pub ignore: Vec<&'static Rule>,

    /// Exit with 0 whatever is found
    #[arg(long)]
    pub exit_zero: bool,

    /// Print no summary
    #[arg(short, long)]
    pub quiet: bool,

    /// Print the page of a rule or a language, or else list the rules
    #[arg(long, value_name = "RULE", group = "instead")]
    pub explain: Option<Option<String>>,

    /// Print the reachable cells and the jumps as JSON
    #[arg(long, value_name = "FILE", group = "instead")]
    pub flow: Option<PathBuf>,

    /// Print a Gammaplex or Omegaplex program as structured pseudo-code
    #[arg(long, value_name = "FILE", group = "instead")]
    pub listing: Option<PathBuf>,

    /// Print the grid with its paths drawn
    #[arg(long, value_name = "FILE", group = "instead")]
    pub map: Option<PathBuf>,

    /// Print the map as an SVG picture
    #[arg(long, requires = "map", conflicts_with_all = ["paths", "flow", "listing", "explain"])]
    pub svg: bool,

    /// When to use colour; auto respects pipes and NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,

    /// The name under which standard input is checked, for its language and settings
    #[arg(long, value_name = "NAME")]
    pub stdin_filename: Option<PathBuf>,

    #[command(flatten)]
    pub load: LoadArgs,

    #[command(flatten)]
    pub tape: TapeArgs,
}

impl Args {
    /// People know their comments, so these are only listed for them on request.
    pub fn shows(&self, finding: &Diagnostic) -> bool {
        let is_comment =
            finding.rule.name == "unreachable-text" && finding.severity == Severity::Hint;
        !is_comment || !self.output_format.is_for_people() || self.select.contains(&finding.rule)
    }

    /// Lets `--select` and `--ignore` win over a configuration's severities.
    pub fn choose_rules(&self, severities: &mut Severities) {
        if !self.select.is_empty() {
            for rule in rules::all() {
                let severity = severities.get(rule.name).copied().flatten().or(Some(rule.severity));
                severities.insert(rule.name, severity.filter(|_| self.select.contains(&rule)));
            }
        }
        severities.extend(self.ignore.iter().map(|rule| (rule.name, None)));
    }
}

fn rule(name: &str) -> Result<&'static Rule, String> {
    suggest::rule(name.trim())
}
