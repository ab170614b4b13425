//! The viewer as a child process: found, started, reused and started again.

use std::{io, process::Stdio, time::Duration};

use gpx_host::link::{self, FromViewer, Run, ToViewer, ViewerChoice, WindowRequest};
use gpx_vm::Cell;
use tokio::{
    io::{AsyncBufReadExt, AsyncRead, AsyncWriteExt, BufReader},
    process::{ChildStdin, Command},
    sync::{Mutex, oneshot},
    time::timeout,
};
use tower_lsp::lsp_types::Url;

const NAME: &str = "gpx-viewer";
const NO_DISPLAY: &str = "There is no display for the viewer's window. Over SSH, connect with \
    `ssh -X`. Or save the program, and get its picture with `gpx-run FILE --screenshot out.png`, \
    or a link for a browser with `gpx-viewer FILE --share --playground URL`.";
/// How long the viewer may take to open its window, or to read a program.
const TIMEOUT: Duration = Duration::from_secs(30);
/// A viewer that ends this soon after it was sent a program was closing already, and lost it.
const EXIT_GRACE: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Viewer {
    window: Mutex<Option<Window>>,
    /// The document whose every change is run.
    pub live: std::sync::Mutex<Option<Url>>,
    /// Where the last command's run went, and so where those of live mode go.
    pub choice: std::sync::Mutex<ViewerChoice>,
}

/// What a run does when no window is open.
#[derive(Clone, Copy, PartialEq)]
pub enum IfClosed {
    Open,
    Skip,
}

struct Window {
    input: ChildStdin,
    /// Closed once the process has ended.
    ended: oneshot::Sender<()>,
}

impl Viewer {
    /// Shows a program, or says why not.
    pub async fn run(
        &self,
        run: Run,
        if_closed: IfClosed,
        reveal: impl Fn(String, Cell) + Send + 'static,
    ) -> Result<(), String> {
        let opens = if_closed == IfClosed::Open;
        let line =
            serde_json::to_string(&ToViewer::Run(run)).map_err(|error| error.to_string())? + "\n";
        let mut slot = self.window.lock().await;
        if let Some(mut window) = slot.take().filter(|window| !window.ended.is_closed())
            && window.send(&line).await.is_ok()
            && (!opens || timeout(EXIT_GRACE, window.ended.closed()).await.is_err())
        {
            *slot = Some(window);
        } else if opens {
            let mut window = Window::open(reveal).await?;
            window.send(&line).await.map_err(|error| format!("{NAME} took no program: {error}"))?;
            *slot = Some(window);
        }
        Ok(())
    }

    /// Closes the window, if one is open. The next run opens another.
    pub async fn close(&self) {
        let window = self.window.lock().await.take();
        if let (Some(mut window), Ok(line)) = (window, serde_json::to_string(&WindowRequest::Close))
        {
            // It fails only if the viewer has ended or hangs.
            _ = window.send(&(line + "\n")).await;
        }
    }

    /// Waits until nothing else is being sent.
    pub async fn idle(&self) {
        drop(self.window.lock().await);
    }
}

impl Window {
    async fn open(reveal: impl Fn(String, Cell) + Send + 'static) -> Result<Self, String> {
        let mut command = Command::new(link::viewer_path());
        command.arg(link::FLAG).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // Editors end a server's whole process group, and the window is to outlive the server.
        #[cfg(unix)]
        command.process_group(0);
        let mut child = command.spawn().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                format!(
                    "{NAME} is neither beside gpx-lsp nor on PATH. Install it as gpx's README says."
                )
            }
            _ => format!("{NAME} could not start: {}", gpx_host::describe(&error)),
        })?;
        let (Some(input), Some(output), Some(errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(format!("{NAME} has no pipes"));
        };
        let stderr_tail = tokio::spawn(last_lines(errors));
        let (opened, ready) = oneshot::channel();
        tokio::spawn(listen(output, opened, reveal));
        let failure = match timeout(TIMEOUT, ready).await {
            Ok(Ok(())) => {
                let (ended, running) = oneshot::channel();
                tokio::spawn(async move { (child.wait().await, drop(running)) });
                return Ok(Self { input, ended });
            }
            Ok(Err(_)) => match timeout(Duration::from_secs(2), child.wait()).await {
                Ok(Ok(status)) => format!("it ended with {status}"),
                _ => "it closed its output".into(),
            },
            Err(_) => format!("it opened no window in {} seconds", TIMEOUT.as_secs()),
        };
        let _ = child.kill().await;
        let said = timeout(Duration::from_secs(2), stderr_tail).await.ok().and_then(Result::ok);
        let why = said.filter(|said| !said.is_empty()).unwrap_or(failure);
        if why.contains("window: there is no display") {
            return Err(NO_DISPLAY.into());
        }
        Err(format!("{NAME} could not start: {why}"))
    }

    async fn send(&mut self, line: &str) -> io::Result<()> {
        let write = async {
            self.input.write_all(line.as_bytes()).await?;
            self.input.flush().await
        };
        timeout(TIMEOUT, write).await?
    }
}

async fn listen(
    output: impl AsyncRead + Unpin,
    opened: oneshot::Sender<()>,
    reveal: impl Fn(String, Cell),
) {
    let (mut lines, mut opened) = (BufReader::new(output).split(b'\n'), Some(opened));
    while let Ok(Some(line)) = lines.next_segment().await {
        match serde_json::from_slice(&line) {
            Ok(FromViewer::Ready) => drop(opened.take().map(|opened| opened.send(()))),
            Ok(FromViewer::Reveal { uri, cell }) => reveal(uri, cell),
            Err(_) => {}
        }
    }
}

/// Reads to the end, so that the viewer never blocks on a full pipe.
async fn last_lines(errors: impl AsyncRead + Unpin) -> String {
    const KEPT: usize = 6;
    let (mut lines, mut last) = (BufReader::new(errors).split(b'\n'), Vec::new());
    while let Ok(Some(line)) = lines.next_segment().await {
        let line = String::from_utf8_lossy(&line);
        gpx_host::log::pass_on(&line);
        let line =
            line.trim().trim_start_matches(&format!("{NAME}: ")).trim_start_matches("error: ");
        last.push(line.to_owned());
        last.drain(..last.len().saturating_sub(KEPT));
    }
    last.join(" ").trim().to_owned()
}
