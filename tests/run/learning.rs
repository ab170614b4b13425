//! The page that teaches Gammaplex shows what its programs really print and draw.

use std::{fs, io::Cursor, path::Path};

use crate::{lessons, sandbox};

fn pixels(png: Vec<u8>) -> Vec<u8> {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

#[test]
fn every_session_on_the_page_is_true() {
    let images = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/images");
    for (program, session) in lessons::all() {
        let mut sandbox = sandbox();
        for exchange in session.split("$ ").skip(1) {
            let (command, printed) = exchange.split_once('\n').unwrap();
            let command = command.trim_start_matches("echo ");
            if let Some((text, name)) = command.split_once(" > ") {
                sandbox = sandbox.file(name, text);
                continue;
            }
            let (input, arguments) = command.split_once("gpx-run ").unwrap();
            sandbox = sandbox.file(arguments.split(' ').next().unwrap(), program);
            let outcome = sandbox.feed(arguments, input.replace(" | ", "\n").as_bytes()).exits(0);
            assert_eq!(outcome.stdout, printed.trim_end(), "{program}");
            if let Some((_, name)) = arguments.split_once("--screenshot ") {
                let shown = fs::read(images.join(format!("learn-{name}"))).unwrap();
                assert!(pixels(sandbox.read(name)) == pixels(shown), "{name} differs");
            }
        }
    }
}
