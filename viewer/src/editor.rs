//! The pipes to the editor's side: a language server, or a debug adapter that has handed over.

use std::io::{self, BufRead, Write};

use gpx_dap::wire::{self, Request};
use gpx_host::link::{FromViewer, Run, ToViewer, WindowRequest};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Editor {
    Server,
    Debugger,
}

pub enum FromEditor {
    Run(Run),
    Request(Request),
    Close,
    Disconnected,
}

impl Editor {
    /// Turns standard input into messages, until it ends.
    pub fn read(self, deliver: impl Fn(FromEditor)) {
        let input = io::stdin().lock();
        match self {
            Self::Server => {
                for line in input.split(b'\n').map_while(Result::ok) {
                    if let Ok(ToViewer::Run(run)) = serde_json::from_slice(&line) {
                        deliver(FromEditor::Run(run));
                    } else if let Ok(WindowRequest::Close) = serde_json::from_slice(&line) {
                        deliver(FromEditor::Close);
                    }
                }
            }
            Self::Debugger => {
                let requests = wire::messages(input).filter_map(Request::from_message);
                requests.map(FromEditor::Request).for_each(&deliver);
            }
        }
        deliver(FromEditor::Disconnected);
    }
}

/// A server that has died hears nothing, and the window goes on.
pub fn tell_server(message: &FromViewer) {
    if let Ok(line) = serde_json::to_string(message) {
        _ = writeln!(io::stdout(), "{line}");
    }
}
