//! Any step that is returned to is as it was, within the cap on memory.

use std::{fs, path::Path};

use gpx_debugger::{Debugger, Goal, Launch, Status};
use gpx_host::args::{LoadArgs, RunArgs};
use gpx_vm::{Edit, Input, Machine, Mouse, Stop};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use crate::{at, debug, launch};

/// All that can be seen of a machine.
fn state(machine: &dyn Machine) -> impl PartialEq + use<> {
    let cells: String = machine.bounds().cells().map(|cell| machine.symbol(cell)).collect();
    let pending = machine.canvas().map(|canvas| canvas.pending().clone());
    let place = (machine.steps(), machine.ip(), machine.calls(8), machine.ports().printed());
    (place, machine.state(), cells, machine.frame(), pending)
}

/// A new machine after so many steps with these inputs, and what it printed.
fn fresh_run(launch: &Launch, inputs: &[(u64, Input)], steps: u64) -> (Box<dyn Machine>, Vec<u8>) {
    let mut machine = launch.language.machine(&launch.source, &launch.options).unwrap();
    let run_to = |machine: &mut dyn Machine, step: u64| {
        while machine.steps() < step && !machine.run(step - machine.steps()).is_final() {}
    };
    for (step, input) in inputs.iter().take_while(|(step, _)| *step <= steps) {
        run_to(&mut *machine, *step);
        machine.send(input).unwrap();
    }
    run_to(&mut *machine, steps);
    let output = machine.ports_mut().take_output();
    (machine, output)
}

fn seek_answering(debugger: &mut Debugger, step: u64) {
    debugger.start(Goal::Seek(step));
    while matches!(debugger.finish(), Status::Prompting(_)) {
        debugger.type_text(Some(b"42\n".repeat(8)));
    }
}

fn grids() -> impl Strategy<Value = String> {
    let cells: Vec<char> = "><^v?;0123456789##ww+-*)](KktjMmPPLrRRcIJQGX\"  ".chars().collect();
    vec(vec(select(cells), 9).prop_map(String::from_iter), 2..6).prop_map(|rows| rows.join("\n"))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_seek_equals_a_fresh_run_and_the_first_pass(
        text in grids(),
        stretches in vec((1..3000u64, 0..64i32, any::<bool>()), 1..6),
        targets in vec(any::<prop::sample::Index>(), 4),
        history in select(vec![2 << 20, 256 << 20]),
    ) {
        let launch = Launch { window: true, history, ..launch(&text) };
        let mut debugger = Debugger::new(launch.clone()).unwrap();
        let mut first_pass = Vec::new();
        for (steps, x, edit) in stretches {
            debugger.set_mouse(Mouse { x, y: 7, left: edit, right: false });
            let target = debugger.machine().steps() + steps;
            seek_answering(&mut debugger, target);
            if edit {
                debugger.edit(Edit::Push { value: x.into() }).unwrap();
            }
            first_pass.retain(|(step, _)| *step < debugger.machine().steps());
            first_pass.push((debugger.machine().steps(), state(debugger.machine())));
        }
        for (step, seen) in &first_pass {
            debugger.complete(Goal::Seek(*step));
            prop_assert!(state(debugger.machine()) == *seen, "step {step} was different at first");
        }
        let inputs = debugger.timeline().inputs().unwrap();
        for target in targets {
            let step = target.index(debugger.timeline().frontier() as usize + 1) as u64;
            debugger.complete(Goal::Seek(step));
            let (fresh, output) = fresh_run(&launch, &inputs, step);
            prop_assert!(state(debugger.machine()) == state(&*fresh), "step {step} differs");
            prop_assert_eq!(debugger.timeline().output(), output);
        }
    }
}

#[test]
fn a_seek_equals_a_fresh_run_in_every_example() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| gpx_vm::language_for(&path.to_string_lossy()).is_some());
    assert!(paths.len() >= 4);
    for path in paths {
        let launch = Launch::of(&LoadArgs::default().open(&path).unwrap(), &RunArgs::default());
        let mut debugger = Debugger::new(launch.clone()).unwrap();
        seek_answering(&mut debugger, 6000);
        let (end, inputs) = (debugger.timeline().frontier(), debugger.timeline().inputs().unwrap());
        for step in [end / 2, end / 7, end - 1, 0, end] {
            debugger.complete(Goal::Seek(step));
            let (fresh, _) = fresh_run(&launch, &inputs, step);
            assert!(state(debugger.machine()) == state(&*fresh), "{path:?} at step {step}");
        }
    }
}

#[test]
fn the_history_stays_under_its_cap() {
    // Each pass fills the screen with another colour, so no two checkpoints share a row.
    let (text, history) = ("256w2a}v\n       >2](\")BRv\n       ^       <", 6 << 20);
    let mut debugger = Debugger::new(Launch { history, ..launch(text) }).unwrap();
    let mut most = 0;
    for step in (1..=100).map(|part| part * 200) {
        debugger.complete(Goal::Seek(step));
        most = most.max(debugger.timeline().bytes());
    }
    assert!((history / 4..=history).contains(&most), "{most} bytes");
    debugger.complete(Goal::Seek(4321));
    assert!(state(debugger.machine()) == state(&*fresh_run(debugger.launch(), &[], 4321).0));
}

#[test]
fn input_that_outgrows_the_cap_costs_the_start_of_the_run() {
    let history = 1 << 20;
    let mut debugger = Debugger::new(Launch { history, window: true, ..launch("M+") }).unwrap();
    for x in 0..30_000 {
        debugger.set_mouse(Mouse { x, ..Mouse::default() });
        debugger.complete(Goal::Step);
    }
    let timeline = debugger.timeline();
    assert!(timeline.bytes() <= history && timeline.inputs().is_none());
    let earliest = timeline.earliest();
    debugger.complete(Goal::Seek(0));
    assert!(earliest > 0 && debugger.machine().steps() == earliest);
    debugger.complete(Goal::Seek(29_999));
    assert_eq!(debugger.evaluate("s0"), Ok(29_998.0));
}

#[test]
fn an_edit_in_the_past_replaces_the_future() {
    let mut debugger = debug("2#3+iDE");
    debugger.complete(Goal::Continue);
    assert_eq!(debugger.timeline().output(), b"5");
    debugger.complete(Goal::Seek(3));
    debugger.edit(Edit::Set { name: "s0".into(), value: 40.0 }).unwrap();
    assert_eq!(debugger.timeline().frontier(), 3);
    assert_eq!(debugger.complete(Goal::Continue), &Status::Ended(Stop::Halted));
    assert_eq!(debugger.timeline().output(), b"42");
}

#[test]
fn an_edit_that_fails_leaves_the_future_alone() {
    let mut debugger = debug("1#2E");
    debugger.complete(Goal::Continue);
    debugger.complete(Goal::Seek(1));
    assert!(debugger.edit(Edit::Set { name: "nothing".into(), value: 1.0 }).is_err());
    assert_eq!(debugger.timeline().frontier(), 4);
}

#[test]
fn a_pixel_leads_to_the_step_that_drew_it() {
    let mut debugger = debug("3#5#1a}P 9#9#1a}P RE");
    debugger.complete(Goal::Continue);
    let frame = debugger.machine().frame().unwrap();
    for (x, y, cell) in [(5, 3, (7, 0)), (9, 9, (16, 0))] {
        debugger.complete(Goal::Stroke(frame.pixel(x, y).unwrap().stroke().unwrap()));
        assert_eq!(at(&debugger), cell);
    }
}

#[test]
fn the_trail_and_the_heat_leave_the_run_as_it_was() {
    let mut debugger = debug("1iDv\n   >\"v\n   ^ <");
    debugger.complete(Goal::Seek(16));
    let before = state(debugger.machine());
    let trail: Vec<_> = debugger.trail(3).iter().map(|ip| (ip.cell.x, ip.cell.y)).collect();
    assert_eq!(trail, [(5, 2), (4, 2), (3, 2)]);
    let heat = debugger.heat_map(1000);
    assert_eq!([(0, 0), (4, 1)].map(|(x, y)| heat[&gpx_vm::Cell::new(x, y)]), [1.0, 2.0]);
    assert!(state(debugger.machine()) == before && debugger.timeline().output() == b"1");
}
