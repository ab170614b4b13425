//! The program's standard input and output, and Ctrl-C.

use std::{
    io::{self, BufWriter, ErrorKind, IsTerminal, Read, Stdout, Write},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::Duration,
};

use gpx_host::{describe, terminal};
use gpx_vm::{Input, Prompt};

use crate::Error;

/// How soon Ctrl-C ends a wait for input.
const POLL: Duration = Duration::from_millis(50);

pub struct Console {
    output: BufWriter<Stdout>,
    /// Whether the program's output is on a terminal, and stands in the middle of a line there.
    mid_line: bool,
    on_terminal: bool,
    reader: Option<Reader>,
    interrupted: Arc<AtomicBool>,
}

impl Console {
    pub fn new() -> io::Result<Self> {
        let interrupted = Arc::default();
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted))?;
        Ok(Self {
            output: BufWriter::with_capacity(1 << 16, io::stdout()),
            mid_line: false,
            on_terminal: io::stdout().is_terminal(),
            reader: None,
            interrupted,
        })
    }

    pub fn interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    pub fn on_terminal(&self) -> bool {
        self.on_terminal
    }

    pub fn mid_line(&self) -> bool {
        self.mid_line
    }

    pub fn print(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if let Some(&last) = bytes.last() {
            self.mid_line = self.on_terminal && last != b'\n';
        }
        if cfg!(windows) && self.on_terminal {
            // A Windows console refuses bytes that are not UTF-8.
            let text: String = bytes.iter().copied().map(gpx_vm::char_of).collect();
            return self.output.write_all(text.as_bytes()).map_err(cannot_print);
        }
        self.output.write_all(bytes).map_err(cannot_print)
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        self.output.flush().map_err(cannot_print)
    }

    /// Shows a person at a terminal what the program asks for.
    pub fn show(&mut self, prompt: &Prompt) {
        if !prompt.message.is_empty() && io::stdin().is_terminal() {
            self.end_line();
            let _ = write!(io::stderr(), "{} ", prompt.message.trim_end());
        }
    }

    /// Keeps what comes next on the terminal apart from the program's last line.
    pub fn end_line(&mut self) {
        if io::stderr().is_terminal() && std::mem::take(&mut self.mid_line) {
            terminal::say("");
        }
    }

    /// Waits for more input. `None` if Ctrl-C comes first.
    pub fn read(&mut self) -> Result<Option<Input>, Error> {
        let reader = match &mut self.reader {
            Some(reader) => reader,
            none => none.insert(Reader::start()?),
        };
        reader.requests.send(())?;
        while !self.interrupted.load(Ordering::Relaxed) {
            match reader.replies.recv_timeout(POLL) {
                Ok(Ok(bytes)) if bytes.is_empty() => return Ok(Some(Input::End)),
                Ok(Ok(bytes)) => return Ok(Some(Input::Text(bytes))),
                Ok(Err(error)) => {
                    return Err(format!("cannot read standard input: {}", describe(&error)).into());
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(None)
    }
}

fn cannot_print(error: io::Error) -> Error {
    format!("cannot write to standard output: {}", describe(&error)).into()
}

/// Reads standard input on request. It has a thread, since a signal does not end a blocked read.
struct Reader {
    requests: Sender<()>,
    replies: Receiver<io::Result<Vec<u8>>>,
}

impl Reader {
    fn start() -> io::Result<Self> {
        let ((requests, asked), (answer, replies)) = (mpsc::channel(), mpsc::channel());
        std::thread::Builder::new()
            .spawn(move || asked.iter().try_for_each(|()| answer.send(read_some())))?;
        Ok(Self { requests, replies })
    }
}

fn read_some() -> io::Result<Vec<u8>> {
    let mut buffer = [0; 1 << 16];
    loop {
        match io::stdin().read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            length => return Ok(buffer[..length?].to_vec()),
        }
    }
}
