//! The debugger on real machines.

mod breakpoints;
mod real_time;
mod seeking;
mod stepping;

use std::sync::Arc;

use gpx_debugger::{Debugger, Launch};
use gpx_vm::{Layout, Source};

fn launch(text: &str) -> Launch {
    let source = Arc::new(Source::new(text, Layout::Lines).unwrap());
    Launch::new(gpx_vm::language_named("gammaplex").unwrap(), source)
}

fn debug(text: &str) -> Debugger {
    Debugger::new(launch(text)).unwrap()
}

fn in_window(text: &str) -> Debugger {
    Debugger::new(Launch { window: true, ..launch(text) }).unwrap()
}

/// The IP's cell as `(x, y)`.
fn at(debugger: &Debugger) -> (i32, i32) {
    let cell = debugger.machine().ip().cell;
    (cell.x, cell.y)
}
