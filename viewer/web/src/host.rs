//! The way out to the page's script, and the browser as the viewer's platform.

use std::{cell::OnceCell, sync::Arc, time::Duration};

use gpx_debugger::Clock;
use gpx_ui::Shell;
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::{jobs, messages::FromViewer};

#[wasm_bindgen]
extern "C" {
    /// Its methods must not call back into the viewer before they return.
    pub type Host;

    #[wasm_bindgen(method)]
    fn wake(this: &Host);

    #[wasm_bindgen(method)]
    fn post(this: &Host, json: &str, bytes: Vec<u8>);

    #[wasm_bindgen(method)]
    fn crash(this: &Host, cause: &str);
}

thread_local! {
    static HOST: OnceCell<Host> = const { OnceCell::new() };
}

impl Host {
    pub fn install(self) {
        HOST.with(|host| _ = host.set(self));
    }
}

/// Asks for a call of [`crate::Viewer::advance`].
pub fn wake() {
    HOST.with(|host| host.get().map(Host::wake));
}

pub fn crash(cause: &str) {
    HOST.with(|host| host.get().map(|host| host.crash(cause)));
}

/// `bytes` are a file's, for the messages that have one.
pub fn post(message: &FromViewer, bytes: Vec<u8>) {
    if let Ok(json) = serde_json::to_string(message) {
        HOST.with(|host| host.get().map(|host| host.post(&json, bytes)));
    }
}

#[derive(Clone, Copy)]
pub struct Browser {
    started: Instant,
}

impl Default for Browser {
    fn default() -> Self {
        Self { started: Instant::now() }
    }
}

impl Clock for Browser {
    fn now(&self) -> Duration {
        self.started.elapsed()
    }
}

impl Shell for Browser {
    fn clock(&self) -> Arc<dyn Clock> {
        Arc::new(*self)
    }

    fn spawn(&self, job: Box<dyn FnOnce() + Send>) {
        jobs::queue(job);
        wake();
    }

    fn wake(&self) {
        wake();
    }
}
