//! The browser's shell around `gpx-ui`, for the playground and for an editor's panel.
//!
//! The scripts in `page/` advance a [`Viewer`] and exchange messages with it. Storage, files and
//! the clipboard are theirs. `scripts/web` builds both halves.

#![cfg(target_arch = "wasm32")]

mod host;
mod jobs;
mod messages;
mod page;
mod recorder;
mod widgets;

use std::{
    sync::{
        Arc,
        mpsc::{self, Sender},
    },
    time::Duration,
};

use eframe::egui::{Context, Ui};
use gpx_debugger::Activity;
use gpx_ui::{App, Request, Session};
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::{
    host::{Browser, Host},
    page::Page,
    widgets::Widgets,
};

/// How long the machine, or a job, may keep the browser's one thread.
const SLICE: Duration = Duration::from_millis(8);

#[wasm_bindgen]
pub struct Viewer {
    runner: eframe::WebRunner,
    context: Context,
    page: Page,
}

#[wasm_bindgen]
impl Viewer {
    /// It stays blank until its first message.
    pub async fn start(canvas: web_sys::HtmlCanvasElement, host: Host) -> Result<Self, JsValue> {
        host.install();
        jobs::install();
        let (runner, (started, start)) = (eframe::WebRunner::new(), mpsc::channel());
        let log = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            host::crash(&panic.to_string());
            log(panic);
        }));
        let create = move |creation: &eframe::CreationContext| {
            let context = creation.egui_ctx.clone();
            let session = Session::new(context.clone(), Arc::new(Browser::default()));
            let (requests, inbox) = mpsc::channel();
            _ = started.send((context.clone(), Page::new(context, session.clone(), inbox)));
            Ok(Box::new(Canvas { app: App::new(session), requests }) as Box<dyn eframe::App>)
        };
        // Dithering would change the program's colours.
        let options = eframe::WebOptions { dithering: false, ..Default::default() };
        runner.start(canvas, options, Box::new(create)).await?;
        let (context, page) = start.try_recv().map_err(|error| error.to_string())?;
        Ok(Self { runner, context, page })
    }

    /// Works for one slice, and says in how many milliseconds to call again, if at all.
    pub fn advance(&mut self) -> Option<f64> {
        match self.page.advance(Instant::now() + SLICE) {
            Activity::Busy => Some(0.0),
            Activity::Sleeping(time) => Some(time.as_secs_f64() * 1000.0),
            Activity::Idle => None,
        }
    }

    /// Carries out a [`messages::ToViewer`], or says why not.
    pub fn receive(&mut self, json: &str, bytes: &[u8]) -> Option<String> {
        let message = serde_json::from_str(json).map_err(|error| error.to_string());
        message.and_then(|message| self.page.receive(message, bytes)).err()
    }

    /// The last frame's widgets as JSON, for scripts that drive the page. The first call gives none.
    pub fn widgets(&self) -> String {
        Widgets::of(&self.context)
    }

    /// Where a cell's centre is drawn, for the same scripts.
    pub fn cell(&self, x: i32, y: i32) -> Option<Vec<f32>> {
        let centre =
            self.runner.app_mut::<Canvas>()?.app.cell_rect(gpx_vm::Cell::new(x, y))?.center();
        Some(vec![centre.x, centre.y])
    }
}

struct Canvas {
    app: App,
    requests: Sender<Request>,
}

impl eframe::App for Canvas {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        for request in self.app.show(ui) {
            _ = self.requests.send(request);
            host::wake();
        }
    }

    fn as_any_mut(&mut self) -> Option<&mut dyn std::any::Any> {
        Some(self)
    }
}
