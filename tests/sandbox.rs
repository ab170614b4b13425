//! A scratch folder in which a real command runs, under a cap on memory and processor time.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
};

/// Processor time, unlike the clock's, does not depend on what else the machine is doing.
const SECONDS: u32 = 120;

pub struct Sandbox {
    folder: tempfile::TempDir,
    binary: PathBuf,
    /// The options of `ulimit`.
    limits: Vec<String>,
}

#[derive(Debug)]
pub struct Outcome {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new(binary: impl Into<PathBuf>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let limits = vec![format!("-t {SECONDS}")];
        Self { folder, binary: binary.into(), limits }.memory(1024)
    }

    /// Caps the address space, where the system can.
    pub fn memory(mut self, mebibytes: u32) -> Self {
        self.limits.extend(cfg!(target_os = "linux").then(|| format!("-v {}", mebibytes << 10)));
        self
    }

    /// Lets no file grow beyond 512 bytes, which to a command is the same as a full disk.
    #[cfg(unix)]
    pub fn full_disk(mut self) -> Self {
        self.limits.push("-f 1".into());
        self
    }

    pub fn file(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names at the top of the folder, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.folder.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command with these arguments, which spaces separate, and with all three pipes open.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(if cfg!(unix) { Path::new("sh") } else { &self.binary });
        if cfg!(unix) {
            let limits: String = self.limits.iter().map(|it| format!("ulimit {it} && ")).collect();
            command.args(["-c", &format!("{limits}exec \"$@\""), "sh"]).arg(&self.binary);
        }
        command.args(arguments.split_whitespace()).current_dir(self.folder.path());
        // Each thread reserves address space, so the cap must not depend on the number of cores.
        command.env("RAYON_NUM_THREADS", "2").env("MALLOC_ARENA_MAX", "1");
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.feed(arguments, b"")
    }

    pub fn feed(&self, arguments: &str, input: &[u8]) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        Outcome::of(child)
    }

    /// Runs with a standard output that nothing reads.
    pub fn run_into_closed_pipe(&self, arguments: &str) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        Outcome::of(child)
    }
}

impl Outcome {
    pub fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        Self { status: output.status.code(), stdout, stderr, bytes: output.stdout }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{:.2000}\n{:.2000}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "{words:?} is not in {:?}", self.stderr);
        self
    }
}
