//! `gpx-bindgen WASM FOLDER`: the one job of the `wasm-bindgen` command that `scripts/web` needs.
//!
//! It builds in a fraction of that command's time, and the lock file keeps it at the version of
//! the `wasm-bindgen` crate, which it must match.

use std::{env, error::Error};

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, wasm, folder] = &env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: gpx-bindgen WASM FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(wasm).web(true)?.typescript(true).demangle(false).remove_name_section(true);
    Ok(bindgen.generate(folder)?)
}
