//! Makes programs of a fuzzer's bytes, and runs them.

use gpx_vm::{Engine, Input, LANGUAGES, Language, Layout, Machine, Options, Source, Stop};

pub struct Program {
    pub language: &'static dyn Language,
    pub source: Source,
}

impl Program {
    /// The first byte chooses the language and the layout, and the rest is the file.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (&choice, file) = bytes.split_first()?;
        let layout = if choice < 224 { Layout::Lines } else { Layout::Classic };
        let source = Source::new(gpx_vm::decode(file).ok()?.text, layout).ok()?;
        Some(Self { language: LANGUAGES[usize::from(choice) % LANGUAGES.len()], source })
    }

    /// A machine that has all the input that it will get.
    pub fn machine(&self, engine: Engine) -> Option<Box<dyn Machine>> {
        let options = Options { engine, max_memory: 1 << 20, ..Options::default() };
        let mut machine = self.language.machine(&self.source, &options).ok()?;
        machine.send(&Input::Text(b"3\n-1.5\nabc\n".into())).ok()?;
        machine.send(&Input::End).ok()?;
        Some(machine)
    }
}

/// Runs until `steps` steps are done, or the program has ended or drawn much. Gives the last stop.
pub fn run_to(machine: &mut dyn Machine, steps: u64) -> Stop {
    loop {
        match machine.run(steps.saturating_sub(machine.steps())) {
            stop if stop.is_final() || stop == Stop::Yield || machine.steps() >= steps => {
                return stop;
            }
            Stop::ReadFile { .. } | Stop::WriteFile { .. } => {
                machine.send(&Input::File(Ok(b"ab".into()))).expect("only an edit can fail");
            }
            _ => {}
        }
    }
}

/// Runs exactly as far as another machine has.
pub fn catch_up(machine: &mut dyn Machine, steps: u64) {
    while machine.steps() < steps && !run_to(machine, steps).is_final() {}
}
