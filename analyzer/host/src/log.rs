//! The log that `GPX_LOG` turns on, so that a bug report can carry one.

use std::{
    env,
    fs::OpenOptions,
    io::{self, Write},
    panic,
    sync::Mutex,
};

use tracing::level_filters::LevelFilter;
use tracing_subscriber::{filter::Targets, fmt::writer::BoxMakeWriter, prelude::*};

const FILTER: &str = "GPX_LOG";
const FILE: &str = "GPX_LOG_FILE";

/// Sends `tracing`'s events to standard error, or to the end of `GPX_LOG_FILE`, if `GPX_LOG` is
/// set. A bad setting is reported, and the command goes on.
pub fn init(command: &str) {
    let Some(setting) = setting(FILTER) else { return };
    let warn = |message: String| _ = writeln!(io::stderr(), "{command}: {message}");
    let setting = setting.to_string_lossy();
    let Some(filter) = filter(&setting) else {
        let expected = "write a level such as debug, or a list such as gpx=debug,winit=info";
        return warn(format!("{FILTER}={setting:?} is not a filter; {expected}"));
    };
    let file = self::setting(FILE).and_then(|path| {
        let opened = OpenOptions::new().create(true).append(true).open(&path);
        opened.map_err(|error| warn(crate::cannot_write(path.as_ref(), &error))).ok()
    });
    let writer = match file {
        Some(file) => BoxMakeWriter::new(Mutex::new(file)),
        None => BoxMakeWriter::new(io::stderr),
    };
    // A viewer outlives the parent that reads its standard error, and must survive failed writes.
    let layer = tracing_subscriber::fmt::layer().with_writer(writer).log_internal_errors(false);
    if tracing_subscriber::registry().with(filter).with(layer).try_init().is_err() {
        return;
    }
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        tracing::error!("{panic}");
        report(panic);
    }));
    let (version, system) = (env!("CARGO_PKG_VERSION"), env::consts::OS);
    tracing::info!(version, system, process = std::process::id(), "{command} started");
}

/// Copies a line of a child's standard error to ours while the log is on, since it may be the
/// child's log.
pub fn pass_on(line: &str) {
    if setting(FILTER).is_some() {
        _ = writeln!(io::stderr(), "{line}");
    }
}

fn setting(name: &str) -> Option<std::ffi::OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// A bare level is for gpx's own crates, since the window's libraries would drown them.
fn filter(setting: &str) -> Option<Targets> {
    let level = if setting == "1" { Ok(LevelFilter::DEBUG) } else { setting.parse() };
    match level {
        Ok(level) => Some(Targets::new().with_target("gpx", level)),
        Err(_) => setting.parse().ok().filter(|_| setting.contains('=')),
    }
}

#[cfg(test)]
mod tests {
    use tracing::Level;

    #[test]
    fn a_bare_level_leaves_libraries_silent() {
        let enables = |setting, target| {
            super::filter(setting).map(|filter| filter.would_enable(target, &Level::DEBUG))
        };
        assert_eq!(enables("debug", "gpx_dap::wire"), Some(true));
        assert_eq!(enables("1", "gpx_lsp"), Some(true));
        assert_eq!(enables("info", "gpx_lsp"), Some(false));
        assert_eq!(enables("debug", "winit"), Some(false));
        assert_eq!(enables("gpx=info,winit=trace", "winit"), Some(true));
        assert_eq!(enables("loud", "gpx_lsp"), None);
    }
}
