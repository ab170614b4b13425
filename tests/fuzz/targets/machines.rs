//! Any program runs, and gives the same state, output and frame on both engines.
#![no_main]

use gpx_fuzz::{Program, catch_up, run_to};
use gpx_vm::Engine;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(program) = Program::from_bytes(bytes) else { return };
    let Some(mut stepped) = program.machine(Engine::Step) else { return };
    let mut compiled = program.machine(Engine::Compiled).unwrap();
    // Some run long enough to become hot.
    let steps = if bytes.len() % 16 == 0 { 300_000 } else { 5000 };
    let stop = run_to(&mut *stepped, steps);
    catch_up(&mut *compiled, stepped.steps() / 3);
    catch_up(&mut *compiled, stepped.steps());
    if stop.is_final() {
        assert_eq!(run_to(&mut *compiled, steps + 1), stop);
    }
    assert_eq!((compiled.steps(), compiled.ip()), (stepped.steps(), stepped.ip()));
    assert_eq!(compiled.ports_mut().take_output(), stepped.ports_mut().take_output());
    assert!(compiled.state() == stepped.state());
    assert!(compiled.frame() == stepped.frame());
});
