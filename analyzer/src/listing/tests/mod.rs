//! Executes listings, and compares their output and their last frame with the machine's.

mod interpreter;
mod programs;

use std::sync::Arc;

use gpx_vm::{Engine, Input, Layout, Machine, Mouse, Options, Source, Traps, language_named};
use proptest::{
    collection::vec,
    sample::select,
    strategy::Strategy,
    test_runner::{Config, RngSeed, TestRunner},
};

use self::interpreter::{Exit, Interpreter};
use super::{Listing, RoutineId, WORK, decompile};
use crate::{
    Cancel,
    budget::Budget,
    gammaplex::Gammaplex,
    omegaplex::Omegaplex,
    tracer::{self, Dialect},
};

/// Counts a frame, and says whether to go on. The mouse clicks on another place every few frames.
fn move_mouse(machine: &mut dyn Machine, frames_left: &mut usize) -> bool {
    *frames_left -= 1;
    let [x, y] = [31, 53].map(|stride| (*frames_left % 1000 * stride % 240) as i32);
    let mouse = Mouse { x, y, left: frames_left.is_multiple_of(3), right: false };
    machine.send(&Input::Mouse(mouse)).unwrap();
    *frames_left > 0
}

/// Runs both up to the end or to so many frames. Says whether all of that could be compared: the
/// machine may need more steps, or take a jump that is not known.
fn agrees<D: Dialect>(language: &str, text: &str, frames: usize, steps: u64) -> bool {
    let (is_gammaplex, language) = (language == "gammaplex", language_named(language).unwrap());
    let (source, cancel) = (Arc::new(Source::new(text, Layout::Lines).unwrap()), Cancel::default());
    let fresh = || {
        let options = Options { engine: Engine::Step, ..Options::default() };
        let mut machine = language.machine(&source, &options).ok()?;
        let inputs = [Input::Clock(0), Input::Text("3\n0\n12\n1\n".repeat(50).into()), Input::End];
        inputs.iter().for_each(|input| machine.send(input).unwrap());
        Some(machine)
    };
    let Some((mut machine, lent)) = fresh().zip(fresh()) else { return false };
    machine.set_traps(&Traps { frames: true, ..Traps::default() });
    let mut frames_left = frames;
    loop {
        // Another stop may take the place of the trap, so the canvas does the counting.
        let stop = machine.run(steps - machine.steps());
        let is_new = machine.canvas().unwrap().frames() > (frames - frames_left) as u64;
        if stop.is_final() || is_new && !move_mouse(&mut *machine, &mut frames_left) {
            break;
        } else if machine.steps() == steps {
            return false;
        }
    }

    let trace =
        tracer::trace::<D>(language, source.clone(), &Default::default(), usize::MAX, &cancel)
            .unwrap();
    let Ok(program) = decompile(&trace, &mut Budget::new(WORK, &cancel)) else { return false };
    let listing = Listing::of(&trace, WORK, &cancel).unwrap();
    if trace.flow.caveats.iter().any(|caveat| caveat.message.contains("that this rewrites")) {
        return false;
    }
    let mut interpreter = Interpreter {
        program: &program,
        machine: lent,
        size: source.grid().torus(),
        is_gammaplex,
        frames_left: frames,
        fuel: 2 * machine.steps() + 100,
        locals: Vec::new(),
    };
    let exit = interpreter.call(RoutineId::START, &[]).unwrap_err();
    let [expected, found] = [&mut machine, &mut interpreter.machine]
        .map(|own| own.ports_mut().take_output().escape_ascii().to_string());
    if exit == Exit::Unknown {
        assert!(expected.starts_with(&found), "{expected:?} and {found:?} from\n{listing}");
        return false;
    }
    assert_eq!(expected, found, "the output of\n{listing}");
    let [expected, found] = [&machine, &interpreter.machine].map(|own| own.frame().unwrap());
    let is_same = expected.width() == found.width() && expected.to_rgb() == found.to_rgb();
    assert!(is_same, "another frame from\n{listing}");
    true
}

/// Checks so many programs, of which at least `least` must be compared to their end.
fn check<D: Dialect>(language: &str, texts: impl Strategy<Value = String>, cases: u32, least: u32) {
    let (rng_seed, compared) = (RngSeed::Fixed(2005), std::cell::Cell::new(0));
    let config = Config {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&texts, |text| {
        compared.set(compared.get() + u32::from(agrees::<D>(language, &text, usize::MAX, 5000)));
        Ok(())
    });
    result.unwrap_or_else(|error| panic!("{error}"));
    assert!(compared.get() >= least, "only {} of {cases} were compared", compared.get());
}

fn grids(alphabet: &str) -> impl Strategy<Value = String> {
    let row = vec(select(alphabet.chars().collect::<Vec<_>>()), 9).prop_map(String::from_iter);
    vec(row, 2..=5).prop_map(|rows| rows.join("\n"))
}

#[test]
fn structured_gammaplex() {
    check::<Gammaplex>("gammaplex", programs::programs(&programs::GAMMAPLEX), 200, 140);
}

#[test]
fn structured_omegaplex() {
    check::<Omegaplex>("omegaplex", programs::programs(&programs::OMEGAPLEX), 150, 80);
}

#[test]
fn tangled_grids() {
    let gammaplex = "kkk????>><vv^/\\;  0123.#iiirwWsSzD+-'\"()]u{}aXXgGqQYJEE";
    check::<Gammaplex>("gammaplex", grids(gammaplex), 400, 80);
    let omegaplex = "jj???{}//\\\\;^  0123.,#oooOyYd[]+-Vv\"~<>s()gGBqeknZZ";
    check::<Omegaplex>("omegaplex", grids(omegaplex), 400, 80);
}

#[test]
fn our_examples() {
    macro_rules! example {
        ($name:literal) => {
            include_str!(concat!("../../../../examples/", $name))
        };
    }
    // The slow ones get a smaller screen or fewer numbers.
    let gammaplex = [
        (example!("bounce.gpx"), 3),
        (&example!("burning-ship.gpx").replace("640)u480)", "064)u064)"), 3),
        (example!("cube.gpx"), 3),
        (example!("hello.gpx"), 2),
        (&example!("julia.gpx").replace("300#18", "030#18"), 1),
        (example!("life.gpx"), 2),
        (&example!("sieve.gpx").replace("2000000", "0000500"), 2),
        (example!("sketch.gpx"), 9),
        (example!("tic-tac-toe.gpx"), 60),
    ];
    for (text, frames) in gammaplex {
        assert!(agrees::<Gammaplex>("gammaplex", text, frames, 5_000_000), "{text}");
    }
    for text in [example!("greet.opx"), example!("rings.opx")] {
        assert!(agrees::<Omegaplex>("omegaplex", text, 200, 100_000), "{text}");
    }
}
