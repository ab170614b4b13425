//! Where the benchmarks find their commands and programs, and how they run a process.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use tempfile::TempDir;
use wait4::Wait4;

use crate::{Result, measure::medians};

pub struct Harness {
    /// The folder of the release binaries, this one included.
    binaries: PathBuf,
    scratch: TempDir,
    inputs: Option<PathBuf>,
    cpu_time: bool,
}

/// What one whole process took.
pub struct Usage {
    pub seconds: f64,
    pub peak_bytes: f64,
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join("..")
}

pub fn example(name: &str) -> PathBuf {
    repository().join("examples").join(name)
}

/// A file's name as Markdown code.
pub fn quoted(file: &Path) -> String {
    format!("`{}`", file.file_name().unwrap_or_default().display())
}

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let done = command.stderr(Stdio::inherit()).output();
    let done = done.map_err(|error| format!("cannot start {program}: {error}"))?;
    if !done.status.success() {
        return Err(format!("{command:?} ended with {}", done.status).into());
    }
    Ok(done.stdout)
}

impl Harness {
    /// Builds the commands.
    pub fn open(inputs: Option<PathBuf>, cpu_time: bool) -> Result<Self> {
        if cfg!(debug_assertions) {
            return Err("a debug build measures nothing; use `cargo run --release`".into());
        }
        // `--bin`, unlike `-p`, keeps the features that this binary was built with.
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.current_dir(repository()).args(["build", "--release"]);
        output(cargo.args(["--bin", "gpx-run", "--bin", "gpx-lint", "--bin", "gpx-lsp"]))?;
        let binaries = env::current_exe()?.parent().ok_or("this binary has no folder")?.into();
        Ok(Self { binaries, scratch: TempDir::new()?, inputs, cpu_time })
    }

    pub fn command(&self, binary: &str) -> Command {
        Command::new(self.binaries.join(format!("{binary}{}", env::consts::EXE_SUFFIX)))
    }

    /// `gpx-run` on a file.
    pub fn run(&self, file: &Path, engine: &str) -> Command {
        let mut command = self.command("gpx-run");
        command.arg(file).args(["--engine", engine]);
        command
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        fs::write(self.path(name), contents)?;
        Ok(self.path(name))
    }

    /// A file of the `--inputs` folder, if that was given.
    pub fn input(&self, path: &str) -> Result<Option<PathBuf>> {
        match self.inputs.as_ref().map(|folder| folder.join(path)) {
            Some(file) if !file.is_file() => Err(format!("{} is missing", file.display()).into()),
            file => Ok(file),
        }
    }

    pub fn usage(&self, command: &mut Command) -> Result<Usage> {
        let start = Instant::now();
        let used = command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?
            .wait4()?;
        let elapsed = start.elapsed();
        if !used.status.success() {
            return Err(format!("{command:?} ended with {}", used.status).into());
        }
        let time = if self.cpu_time { used.rusage.utime + used.rusage.stime } else { elapsed };
        Ok(Usage { seconds: time.as_secs_f64(), peak_bytes: used.rusage.maxrss as f64 })
    }

    /// The typical seconds of two commands. The ratio is taken within each round, since a shared
    /// machine's speed can change between rounds.
    pub fn race(&self, mut first: Command, mut second: Command) -> Result<[f64; 2]> {
        let [ratio, seconds] = medians(|| {
            let (first, second) = (self.usage(&mut first)?, self.usage(&mut second)?);
            Ok([first.seconds / second.seconds, second.seconds])
        })?;
        Ok([ratio * seconds, seconds])
    }
}
