//! The debugger on real machines.

mod breakpoints;
mod files;
mod names;
mod real_time;
mod seeking;
mod stepping;

use std::sync::Arc;

use gpx_debugger::{Debugger, Launch, ManualClock};
use gpx_vm::{Layout, Source};

fn launch(text: &str) -> Launch {
    launch_in("gammaplex", text)
}

fn launch_in(language: &str, text: &str) -> Launch {
    let source = Arc::new(Source::new(text, Layout::Lines).unwrap());
    Launch::new(gpx_vm::language_named(language).unwrap(), source)
}

fn debug(text: &str) -> Debugger {
    Debugger::new(launch(text)).unwrap()
}

fn in_window(text: &str) -> Debugger {
    let launch = Launch { window: true, ..launch(text) };
    Debugger::with_clock(launch, Arc::new(ManualClock::default())).unwrap()
}

/// The IP's cell as `(x, y)`.
fn at(debugger: &Debugger) -> (i32, i32) {
    let cell = debugger.machine().ip().cell;
    (cell.x, cell.y)
}
