//! Any text is refused, or is events that read back alike and that every machine survives.
#![no_main]

use gpx_fuzz::{Program, run_to};
use gpx_vm::{Engine, LANGUAGES, Layout, Source, events};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(events) = events::parse(text) else { return };
    let written = events::write(&events);
    assert_eq!(events::write(&events::parse(&written).unwrap()), written);

    let language = LANGUAGES[text.len() % LANGUAGES.len()];
    let source = Source::new(">+Mtj@#\n=======", Layout::Lines).unwrap();
    let mut machine = Program { language, source }.machine(Engine::Compiled).unwrap();
    for event in &events {
        run_to(&mut *machine, event.step % 64);
        let _ = machine.send(&event.input);
    }
    run_to(&mut *machine, 128);
    machine.scopes(8);
});
