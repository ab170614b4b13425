//! Any program is analysed soundly, answers every query, and runs the same after its safe fixes.
#![no_main]

use gpx_analyzer::{Cancel, Severities, analyze, fix_all};
use gpx_fuzz::{Program, catch_up, run_to};
use gpx_vm::{Cell, Engine, Stop};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(program) = Program::from_bytes(bytes) else { return };
    let (cancel, grid) = (Cancel::default(), program.source.grid());
    let analysis = analyze(program.language, program.source.clone().into(), &cancel).unwrap();
    let some_cells = grid.bounds().cells().step_by(1 + grid.torus().area() / 6);
    for cell in some_cells.chain([Cell::new(-1, 0), Cell::new(i32::MAX, i32::MAX)]) {
        analysis.hover(cell);
        analysis.definitions(cell);
        analysis.references(cell);
        analysis.highlights(cell);
        analysis.completions(cell);
        analysis.routines_at(cell);
        analysis.entry(cell);
    }
    let _ = (analysis.routines(), analysis.folds(), analysis.format());
    let fixed = fix_all(analysis.clone(), &Severities::new(), &cancel).unwrap();
    assert!(!fixed.findings.iter().flat_map(|finding| &finding.fix).any(|fix| fix.safe));

    let Some(mut machine) = program.machine(Engine::Step) else { return };
    for step in 1..=500 {
        let cell = machine.ip().cell;
        let stop = run_to(&mut *machine, step);
        let executed = machine.steps() == step && grid.bounds().contains(cell);
        assert!(!executed || analysis.flow().reachable(cell), "{cell} runs at step {step}");
        if stop.is_final() || stop == Stop::Yield {
            break;
        }
    }
    if fixed.applied > 0 {
        let after = Program { source: fixed.analysis.source().clone(), ..program };
        let mut twin = after.machine(Engine::Step).unwrap();
        catch_up(&mut *twin, machine.steps());
        assert_eq!((twin.steps(), twin.ip()), (machine.steps(), machine.ip()));
        assert_eq!(twin.ports_mut().take_output(), machine.ports_mut().take_output());
    }
});
