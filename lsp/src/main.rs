//! `gpx-lsp`: serves the analyzer's answers over the Language Server Protocol.

mod capabilities;
mod commands;
mod document;
mod features;
mod jump_history;
mod line_index;
mod lock;
mod panel;
mod protocol;
mod server;
mod session;
mod snapshot;
mod text;
mod viewer;
mod wire;
mod workspace;

use std::process;

use clap::Parser;

/// The language server for Gammaplex and other two-dimensional languages.
///
/// An editor starts it, and speaks the Language Server Protocol on its standard input and output.
#[derive(Parser)]
#[command(name = "gpx-lsp", version)]
struct Arguments {
    /// Use standard input and output, as it always does
    #[arg(long)]
    stdio: bool,

    /// Accepted for clients that pass it; the id in `initialize` is the one that is watched
    #[arg(long = "clientProcessId", value_name = "ID", hide = true)]
    client_process_id: Option<u32>,
}

fn main() -> std::io::Result<()> {
    let _: Arguments = gpx_host::command::parse();
    gpx_host::log::init("gpx-lsp");
    // One thread routes messages, so they take effect in order. Analyses run on the blocking pool.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let (service, socket) = server::service();
    let status = runtime.block_on(wire::serve_stdio(service, socket));
    // Dropping the runtime would wait for analyses that nobody wants any more.
    process::exit(status)
}
