//! `gpx-dap`: serves an editor on standard input and output, itself or through the viewer.

mod handover;

use std::{io, slice, sync::mpsc, thread};

use clap::Parser;
use gpx_dap::{
    Adapter,
    wire::{self, Outbox, Request},
};
use gpx_debugger::{Activity, Debugger};
use serde_json::Value;

use crate::handover::Handover;

/// A debug adapter for Gammaplex and other two-dimensional languages
///
/// It speaks the Debug Adapter Protocol on standard input and output, so an editor starts it.
#[derive(Parser)]
#[command(name = "gpx-dap", version)]
struct Arguments {}

enum Message {
    Editor(Request),
    EditorGone,
    Viewer(Value),
    /// With the last line that it wrote to standard error.
    ViewerGone(String),
}

struct Server {
    adapter: Adapter,
    debugger: Option<Debugger>,
    /// The requests before the launch, which a viewer must hear as well.
    preamble: Vec<Request>,
    viewer: Option<Handover>,
    inbox: mpsc::Sender<Message>,
}

fn main() {
    let Arguments {} = gpx_host::command::parse();
    gpx_host::log::init("gpx-dap");
    let (inbox, messages) = mpsc::channel();
    let editor = inbox.clone();
    thread::spawn(move || {
        for request in wire::messages(io::stdin().lock()).filter_map(Request::from_message) {
            _ = editor.send(Message::Editor(request));
        }
        _ = editor.send(Message::EditorGone);
    });
    let adapter = Adapter::new(Outbox::new(io::stdout()), false);
    let mut server = Server { adapter, debugger: None, preamble: Vec::new(), viewer: None, inbox };
    let mut activity = Activity::Idle;
    while let Ok(message) = activity.receive(&messages) {
        match message {
            Some(Message::Editor(request)) => server.route(request),
            Some(Message::EditorGone) => return,
            Some(Message::Viewer(message)) => server.relay(message),
            Some(Message::ViewerGone(reason)) => server.take_back(&reason),
            None => {}
        }
        if server.adapter.disconnected().is_some() {
            return;
        }
        activity = server.work();
    }
}

impl Server {
    fn work(&mut self) -> Activity {
        let Some(debugger) = &mut self.debugger else { return Activity::Idle };
        self.adapter.report(debugger, Activity::Busy);
        let activity = debugger.work();
        self.adapter.report(debugger, activity);
        activity
    }

    fn route(&mut self, request: Request) {
        let wants_window = request.command == "launch"
            && request.arguments["window"] != false
            && request.arguments["viewer"] != "panel";
        if wants_window && self.viewer.is_none() && self.debugger.is_none() {
            match Handover::start(&self.preamble, self.inbox.clone()) {
                Ok(viewer) => self.viewer = Some(viewer),
                Err(reason) => self.explain_no_window(&reason, slice::from_ref(&request)),
            }
        }
        match &mut self.viewer {
            // The viewer closes on hearing it, perhaps before its answer is out.
            Some(viewer) if request.command == "disconnect" => {
                viewer.send(request.clone());
                self.adapter.handle(&request, &mut None);
            }
            Some(viewer) => viewer.send(request),
            None => {
                self.adapter.handle(&request, &mut self.debugger);
                if self.debugger.is_none() && request.command != "launch" {
                    self.preamble.push(request);
                }
            }
        }
    }

    fn relay(&mut self, message: Value) {
        if self.viewer.as_mut().is_some_and(|viewer| viewer.should_relay(&message)) {
            self.adapter.outbox().send(message);
        }
    }

    /// Ends the session if the window was closed, and serves it here if none ever opened.
    fn take_back(&mut self, reason: &str) {
        let Some(viewer) = self.viewer.take() else { return };
        let (opened, unanswered) = (viewer.opened(), viewer.unanswered());
        if opened {
            self.adapter.terminate();
        } else {
            self.explain_no_window(reason, &unanswered);
        }
        for request in unanswered {
            self.adapter.handle(&request, &mut self.debugger);
        }
    }

    /// A panel that takes the window's place needs no explanation.
    fn explain_no_window(&mut self, reason: &str, requests: &[Request]) {
        if requests.iter().any(|request| request.arguments["viewer"] == "auto") {
            return;
        }
        self.adapter.outbox().output("console", &format!("Running without a window. {reason}\n"));
    }
}
