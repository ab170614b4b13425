//! The command line.

use std::path::{Path, PathBuf};

use gpx_host::args::{LoadArgs, RunArgs, TapeArgs};

/// Runs a Gammaplex, Omegaplex, Gemooy, Gamelang, Grawlix or brainfuck program without a window.
///
/// What the program prints goes to standard output, and what it reads comes from standard input.
/// Its clock is virtual, so a run with the same seed and input always gives the same result.
#[derive(clap::Parser)]
#[command(
    version,
    after_help = "Exit status: 0 halted or at the step limit, 1 the program failed, \
                  2 bad usage or a file that cannot be used, 130 interrupted."
)]
pub struct Args {
    /// The program, or - to read it from standard input
    #[arg(required_unless_present = "eval")]
    pub file: Option<PathBuf>,

    /// Run this text, and no file
    #[arg(short, long, value_name = "CODE", conflicts_with = "file", allow_hyphen_values = true)]
    pub eval: Option<String>,

    /// Stop after this many steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,

    /// Replay input, as the viewer saves it or as lines of `STEP mouse X Y [left] [right]`
    #[arg(long, value_name = "FILE")]
    pub events: Option<PathBuf>,

    /// Save the last frame shown
    #[arg(long, value_name = "FILE.png")]
    pub screenshot: Option<PathBuf>,

    /// Save the frames shown as an animation
    #[arg(long, value_name = "FILE.gif")]
    pub gif: Option<PathBuf>,

    /// Save the machine's last state as JSON
    #[arg(long, value_name = "FILE")]
    pub state: Option<PathBuf>,

    /// List every step on standard error, or in a file
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    pub trace: Option<Option<PathBuf>>,

    /// Show no progress line, prompts or notes
    #[arg(short, long)]
    pub quiet: bool,

    #[command(flatten)]
    pub tape: TapeArgs,

    #[command(flatten)]
    pub run: RunArgs,

    #[command(flatten)]
    pub load: LoadArgs,
}

impl Args {
    /// The program's name in messages. Without a file, its folder is the current one.
    pub fn name(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new("-e"))
    }
}
