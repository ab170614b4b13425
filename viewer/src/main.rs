//! `gpx-viewer`: the desktop shell around `gpx-ui`. It reads the command line and opens the window.

mod chooser;
mod editor;
mod export;
mod focus;
mod icon;
mod preferences;
mod save;
#[cfg(test)]
mod tests;
mod watcher;
mod window;
mod worker;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::{Parser, ValueEnum};
use eframe::egui::{ThemePreference, ViewportBuilder};
use gpx_debugger::Goal;
use gpx_host::args::{self, LoadArgs, RunArgs, TapeArgs};

use crate::{editor::Editor, preferences::Preferences, window::Window};

/// The window's first size, in points.
const SIZE: [f32; 2] = [1440.0, 810.0];
/// The file that the original interpreter ran when it was given none.
const DEFAULT_FILE: &str = "gamma.txt";

/// Run and debug a program in a window
///
/// Without a file it runs gamma.txt, if the current folder has one, and else shows its examples.
#[derive(Parser)]
#[command(name = "gpx-viewer", version)]
struct Arguments {
    /// The program
    file: Option<PathBuf>,
    #[command(flatten)]
    load: LoadArgs,
    #[command(flatten)]
    tape: TapeArgs,
    #[command(flatten)]
    run: RunArgs,
    /// Wait before the first step
    #[arg(long)]
    paused: bool,
    /// Pause once this many steps have run
    #[arg(long, value_name = "STEP", conflicts_with = "paused")]
    pause_at: Option<u64>,
    /// The cap on the history for stepping back: MiB, or a number with K, M or G
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = args::size)]
    history: usize,
    #[arg(long, value_enum, default_value = "system", help = "The window's colours")]
    theme: Theme,
    /// The address of the page that shared links open [default: $GPX_PLAYGROUND]
    #[arg(long, value_name = "URL")]
    playground: Option<String>,
    /// Print a link that holds the program, and open no window
    #[arg(long, requires = "file")]
    share: bool,
    /// Take programs from a language server, over standard input and output
    #[arg(long, hide = true)]
    link: bool,
    /// Be a debug adapter, over standard input and output
    #[arg(long, hide = true, conflicts_with = "link")]
    dap: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Theme {
    System,
    Light,
    Dark,
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    gpx_host::log::init("gpx-viewer");
    match run(gpx_host::command::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            _ = writeln!(io::stderr(), "gpx-viewer: {message}");
            ExitCode::from(2)
        }
    }
}

fn run(arguments: Arguments) -> Result<(), String> {
    let Arguments {
        file,
        load,
        tape,
        run,
        paused,
        pause_at,
        history,
        theme,
        playground,
        share,
        link,
        dap,
    } = arguments;
    let editor = if link { Some(Editor::Server) } else { dap.then_some(Editor::Debugger) };
    let default = Some(Path::new(DEFAULT_FILE)).filter(|path| editor.is_none() && path.is_file());
    let playground = playground.or_else(|| std::env::var("GPX_PLAYGROUND").ok());
    let preferences = Preferences { load, tape, run, history, playground };
    if let Some(path) = file.as_deref().filter(|_| share) {
        let link = gpx_ui::share::link(preferences.playground()?, &preferences.file(path)?.launch)?;
        return writeln!(io::stdout(), "{link}").map_err(|error| gpx_host::describe(&error));
    }
    let goal = pause_at.map(Goal::Seek).or((!paused).then_some(Goal::Continue));
    let first =
        file.as_deref().or(default).map(|path| preferences.first(path, goal)).transpose()?;
    let viewport = ViewportBuilder::default()
        .with_title(gpx_ui::title(first.as_ref().map(|first| first.launch.name.as_str())))
        .with_active(editor.is_none())
        .with_app_id("gpx-viewer")
        .with_icon(icon::application())
        .with_inner_size(SIZE)
        .with_min_inner_size([360.0, 400.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = |creation: &eframe::CreationContext| {
        let context = &creation.egui_ctx;
        context.set_theme(match theme {
            Theme::System => ThemePreference::System,
            Theme::Light => ThemePreference::Light,
            Theme::Dark => ThemePreference::Dark,
        });
        Ok(Box::new(Window::start(creation, preferences, first, editor)) as Box<dyn eframe::App>)
    };
    eframe::run_native("gpx-viewer", options, Box::new(create)).map_err(|error| {
        let named = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let needs_display = cfg!(all(unix, not(target_os = "macos")));
        let cause = if needs_display && !named("DISPLAY") && !named("WAYLAND_DISPLAY") {
            "there is no display".into()
        } else {
            error.to_string()
        };
        format!("cannot open a window: {cause}. gpx-run runs programs without one.")
    })
}
