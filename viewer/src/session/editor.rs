//! The pipes to the editor's side: a language server, or a debug adapter that has handed over.

use std::{
    io::{self, BufRead, Write},
    sync::mpsc::Sender,
};

use gpx_dap::wire::{self, Request};
use gpx_host::link::{FromViewer, ToViewer};

use super::Command;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Editor {
    Server,
    Debugger,
}

impl Editor {
    /// Turns standard input into commands, until it ends.
    pub(super) fn read(self, commands: &Sender<Command>) {
        let input = io::stdin().lock();
        let send = |command| _ = commands.send(command);
        match self {
            Self::Server => {
                let lines = input.split(b'\n').map_while(Result::ok);
                let messages = lines.filter_map(|line| serde_json::from_slice(&line).ok());
                messages.for_each(|ToViewer::Run(run)| send(Command::Server(run)));
            }
            Self::Debugger => {
                let requests = wire::messages(input).filter_map(Request::from_message);
                requests.map(Command::Request).for_each(send);
            }
        }
        send(Command::Disconnect);
    }
}

/// A server that has died hears nothing, and the window goes on.
pub(super) fn tell_server(message: &FromViewer) {
    if let Ok(line) = serde_json::to_string(message) {
        _ = writeln!(io::stdout(), "{line}");
    }
}
