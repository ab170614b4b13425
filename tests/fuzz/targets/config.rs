//! Any text is a `gpx.toml` or has a mistake, with a place in the text and a message of one line.
#![no_main]

use std::path::Path;

use gpx_host::config::Config;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Config::parse(text, Path::new("/project/gpx.toml")) {
        Ok(config) => assert!(config.settings(Path::new("/project/legacy/a.gpx")).recognised),
        Err(error) => {
            assert!(error.at.line as usize <= text.matches(['\r', '\n']).count());
            assert!(!error.to_string().contains(char::is_control));
        }
    }
});
