//! Any refactor of any program is refused, or keeps what a run that halts prints and shows.
#![no_main]

use gpx_analyzer::{Cancel, Refactor, analyze, apply_edits};
use gpx_fuzz::{Program, run_to};
use gpx_vm::{Cell, Engine, Rect, Source, Stop};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The refactor is in the last bytes, so that a program's own bytes are a good seed.
    let Some((bytes, &[kind, a, b, c, d, e, f])) = bytes.split_last_chunk() else { return };
    let Some(program) = Program::from_bytes(bytes) else { return };
    let (cancel, grid) = (Cancel::default(), program.source.grid());
    let cell =
        |x, y| Cell::new(i32::from(x) % (grid.width() + 2), i32::from(y) % (grid.height() + 2));
    let (at, to) = (cell(a, b), cell(c, d));
    let refactor = match kind % 6 {
        0 => Refactor::InsertRow(at.y),
        1 => Refactor::InsertColumn(at.x),
        2 => Refactor::DeleteRow(at.y),
        3 => Refactor::DeleteColumn(at.x),
        4 => Refactor::MoveBlock { block: Rect::spanning(at, cell(e, f)), to },
        _ => Refactor::Retarget { jump: at, to },
    };
    let analysis = analyze(program.language, program.source.clone().into(), &cancel).unwrap();
    let Ok(edits) = analysis.refactor(refactor, &cancel) else { return };
    let source =
        Source::new(apply_edits(&program.source, &edits), program.source.layout()).unwrap();

    let Some(mut before) = program.machine(Engine::Step) else { return };
    let halts = run_to(&mut *before, 2000) == Stop::Halted;
    // The clock follows the steps, which any change of layout changes.
    if !halts || before.ports().clock_reads() > 0 || matches!(refactor, Refactor::Retarget { .. }) {
        return;
    }
    let context = format!("{refactor:?} gave\n{}", source.text());
    let mut after = Program { source, ..program }.machine(Engine::Step).expect(&context);
    assert_eq!(run_to(&mut *after, 1_000_000), Stop::Halted, "{context}");
    assert_eq!(after.ports_mut().take_output(), before.ports_mut().take_output(), "{context}");
    assert!(after.frame() == before.frame(), "{context}");
});
