//! Passing a session on to a viewer, so that its run has a window.

use std::{
    io::{BufRead, BufReader},
    process::{Command, Stdio},
    sync::mpsc::Sender,
    thread,
};

use gpx_dap::wire::{self, Outbox, Request};
use serde_json::Value;

use crate::Message;

pub struct Handover {
    viewer: Outbox,
    /// The requests that the viewer is to answer, and has not.
    pending: Vec<Request>,
    opened: bool,
}

impl Handover {
    /// Starts the viewer, and tells it the requests that are answered already.
    pub fn start(preamble: &[Request], inbox: Sender<Message>) -> Result<Self, String> {
        let mut child = Command::new(gpx_host::link::viewer_path())
            .arg(gpx_dap::VIEWER_FLAG)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(|error| format!("Cannot start gpx-viewer: {}", gpx_host::describe(&error)))?;
        let (Some(stdin), Some(stdout), Some(stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err("Cannot reach gpx-viewer".into());
        };
        let last_line = thread::spawn(move || {
            let lines = BufReader::new(stderr).split(b'\n').map_while(Result::ok);
            let lines = lines.map(|line| String::from_utf8_lossy(&line).into_owned());
            let lines = lines.inspect(|line| gpx_host::log::pass_on(line));
            lines.filter(|line| !line.trim().is_empty()).last().unwrap_or_default()
        });
        thread::spawn(move || {
            for message in wire::messages(BufReader::new(stdout)) {
                _ = inbox.send(Message::Viewer(message));
            }
            _ = child.wait();
            _ = inbox.send(Message::ViewerGone(last_line.join().unwrap_or_default()));
        });
        let mut viewer = Outbox::new(stdin);
        preamble.iter().for_each(|request| viewer.forward(request));
        Ok(Self { viewer, pending: Vec::new(), opened: false })
    }

    pub fn send(&mut self, request: Request) {
        self.viewer.forward(&request);
        self.pending.push(request);
    }

    /// Notes a message of the viewer's, and says whether to send it on to the editor. The viewer
    /// also answers the requests from before the launch, which the editor has had answers to.
    pub fn should_relay(&mut self, message: &Value) -> bool {
        self.opened = true;
        if message["type"] != "response" {
            return message["event"] != "initialized";
        }
        let asked = self.pending.iter().position(|request| message["request_seq"] == request.seq);
        asked.map(|index| self.pending.remove(index)).is_some()
    }

    /// Whether the window ever opened. The viewer says nothing before then.
    pub fn opened(&self) -> bool {
        self.opened
    }

    pub fn unanswered(self) -> Vec<Request> {
        self.pending
    }
}
