//! Properties of the tracer, checked against the machines on random Gammaplex and Omegaplex grids.

use std::sync::Arc;

use gpx_analyzer::{Analysis, Cancel, Refactor, Severities, Target, apply_edits, fix_all};
use gpx_vm::{Cell, Class, Input, Machine, Mouse, Options, Rect, Stop, Traps};
use proptest::{prelude::*, test_runner::TestRunner};

use crate::{
    harness::{analysis, seeded},
    programs::{GAMMAPLEX, OMEGAPLEX, program},
    stale_jumps::Buffer,
};

const STEPS: u64 = 1500;

fn machine(analysis: &dyn Analysis, seed: u64) -> Box<dyn Machine> {
    let options = Options { seed, ..Options::default() };
    let mut machine = analysis.language().machine(analysis.source(), &options).unwrap();
    let mouse = Mouse { x: seed as i32 * 3, y: 1, left: seed % 2 == 1, right: false };
    for input in [Input::Mouse(mouse), Input::Text(b"3\n1\nE\n2\n".to_vec()), Input::End] {
        machine.send(&input).unwrap();
    }
    machine
}

fn check_soundness(analysis: &dyn Analysis, seed: u64) -> Result<(), TestCaseError> {
    let (flow, mut machine) = (analysis.flow(), machine(analysis, seed));
    for _ in 0..STEPS {
        let (from, instruction) = (machine.ip().cell, machine.instruction());
        prop_assert!(flow.reachable(from), "{from} runs at step {}", machine.steps());
        if machine.run(1).is_final() {
            break;
        }
        if instruction.is_some_and(|instruction| instruction.class == Class::Jump)
            && flow.traced(from)
        {
            let to = machine.ip().cell;
            let listed = flow.jumps_from(from).any(|jump| !jump.complete || jump.to.contains(&to));
            let unlisted_return =
                flow.jumps_from(from).next().is_none() && instruction.unwrap().symbol == "Xg";
            prop_assert!(
                listed || unlisted_return || !flow.caveats.is_empty(),
                "{from} jumps to {to}"
            );
        }
    }
    Ok(())
}

/// Runs a property on many programs. It says whether a program put it to the test, and enough must.
fn for_programs(
    wildness: u32,
    cases: u32,
    least: u32,
    property: impl Fn(Arc<dyn Analysis>, [i32; 4]) -> Result<bool, TestCaseError>,
) {
    for vocabulary in [&GAMMAPLEX, &OMEGAPLEX] {
        let tested = std::cell::Cell::new(0);
        let inputs = (program(vocabulary, wildness), [0..28, 0..7, 0..28, 0..7]);
        let outcome = TestRunner::new(seeded(cases)).run(&inputs, |(text, numbers)| {
            tested.set(
                tested.get() + u32::from(property(analysis(vocabulary.language, &text), numbers)?),
            );
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("{}: {failure}", vocabulary.language));
        assert!(
            tested.get() >= least,
            "only {} programs of {} tested it",
            tested.get(),
            vocabulary.language
        );
    }
}

#[test]
fn every_executed_cell_is_reachable_and_every_jump_taken_is_listed() {
    for_programs(15, 400, 130, |analysis, _| {
        (0..3).try_for_each(|seed| check_soundness(&*analysis, seed))?;
        Ok(analysis.flow().caveats.is_empty())
    });
}

#[test]
fn every_query_answers_on_every_cell() {
    for_programs(6, 25, 25, |analysis, _| {
        for cell in Rect::spanning(Cell::new(-1, -1), Cell::new(28, 7)).cells() {
            let on_grid = |cell: &Cell| analysis.source().grid().bounds().contains(*cell);
            prop_assert!(analysis.hover(cell).is_some() || !analysis.flow().traced(cell));
            prop_assert!(analysis.definitions(cell).iter().all(on_grid));
            let related = analysis.references(cell).into_iter().chain(analysis.highlights(cell));
            prop_assert!(related.map(|found| found.cell).all(|cell| on_grid(&cell)));
            if analysis.flow().traced(cell) {
                let mut machine = machine(&*analysis, 0);
                prop_assert!(analysis.entry(cell).iter().all(|edit| machine.edit(edit).is_ok()));
            }
        }
        Ok(true)
    });
}

/// What a user can see of a run: the output so far at each frame, the frames, and how it ends.
#[derive(Debug, PartialEq)]
enum Seen {
    Byte(u8),
    Frame(gpx_vm::Frame),
    End(Stop),
}

fn watch(analysis: &dyn Analysis, seed: u64, steps: u64, most: usize) -> Vec<Seen> {
    let (mut machine, mut seen, mut frames) = (machine(analysis, seed), Vec::new(), 0);
    machine.set_traps(&Traps { frames: true, ..Traps::default() });
    while machine.steps() < steps && seen.len() < most {
        let stop = machine.run(steps - machine.steps());
        seen.extend(machine.ports_mut().take_output().into_iter().map(Seen::Byte));
        let canvas = machine.canvas().unwrap();
        if std::mem::replace(&mut frames, canvas.frames()) < canvas.frames() {
            seen.push(Seen::Frame(canvas.shown().clone()));
        }
        if stop.is_final() {
            seen.push(Seen::End(stop));
            break;
        }
    }
    seen.truncate(most);
    seen
}

/// The second may take more steps, since blanks are steps too.
fn check_same_run(before: &dyn Analysis, after: &dyn Analysis) -> Result<bool, TestCaseError> {
    let expected = watch(before, 1, STEPS, 12);
    let same = watch(after, 1, STEPS * 8, expected.len()) == expected;
    prop_assert!(same, "runs differently as\n{}", after.source().text());
    Ok(!expected.is_empty())
}

#[test]
fn an_offered_refactor_never_changes_output_or_frames() {
    for_programs(0, 350, 25, |before, [x, y, x2, y2]| {
        let (a, b) = (Cell::new(x, y), Cell::new(x2, y2));
        let mut rewrote = false;
        for refactor in [
            Refactor::InsertRow(y),
            Refactor::InsertColumn(x),
            Refactor::InsertColumn(x2 / 2),
            Refactor::DeleteRow(y2),
            Refactor::DeleteColumn(x2),
            Refactor::MoveBlock {
                block: Rect::spanning(Cell::new(0, y), Cell::new(27, y)),
                to: Cell::new(0, 7),
            },
            Refactor::MoveBlock {
                block: Rect::spanning(a, b),
                to: Cell::new(x.min(x2) + 1, y.min(y2)),
            },
        ] {
            let Ok(edits) = before.refactor(refactor, &Cancel::default()) else { continue };
            let after = analysis(before.language().id(), &apply_edits(before.source(), &edits));
            let digits = |analysis: &dyn Analysis| {
                analysis.source().text().replace(|c: char| !c.is_ascii_digit(), "")
            };
            let inserts = matches!(refactor, Refactor::InsertRow(_) | Refactor::InsertColumn(_));
            rewrote |= check_same_run(&*before, &*after)?
                && inserts
                && digits(&*before) != digits(&*after);
        }
        Ok(rewrote)
    });
}

/// A computed jump may still be reported: a refactor can move its target and run the same.
#[test]
fn a_refactor_leaves_nothing_to_repair() {
    for_programs(0, 150, 10, |before, [x, y, ..]| {
        let mut is_tested = false;
        for refactor in [Refactor::InsertRow(y), Refactor::InsertColumn(x), Refactor::DeleteRow(y)]
        {
            let Ok(edits) = before.refactor(refactor, &Cancel::default()) else { continue };
            let (mut buffer, text) =
                (Buffer::open(before.clone()), apply_edits(before.source(), &edits));
            buffer.change(&text);
            prop_assert_eq!(buffer.repair(), Ok(text.clone()), "after {:?}:\n{}", refactor, text);
            is_tested |= !before.links().is_empty();
        }
        Ok(is_tested)
    });
}

#[test]
fn a_rename_gives_the_name_and_never_changes_a_run() {
    for_programs(0, 120, 20, |before, [x, ..]| {
        let cells = before.flow().reachable_cells();
        let cells: Vec<Cell> = cells.filter(|&cell| before.renamable(cell).is_some()).collect();
        let Some(&cell) = cells.get(x as usize % cells.len().max(1)) else { return Ok(false) };
        let Ok(edits) = before.rename(cell, "renamed", &Cancel::default()) else {
            return Ok(false);
        };
        let after = analysis(before.language().id(), &apply_edits(before.source(), &edits));
        let names = after.names();
        let is_named = |target: &Target| names.label(target.cell) == Some("renamed");
        prop_assert!(names.address("renamed").is_some() || names.targets.iter().any(is_named));
        check_same_run(&*before, &*after)?;
        Ok(true)
    });
}

#[test]
fn safe_fixes_converge_and_never_change_a_run() {
    for_programs(3, 250, 60, |padded, _| {
        let ragged: Vec<&str> =
            padded.source().text().lines().map(|row| row.trim_end_matches(' ')).collect();
        let before = analysis(padded.language().id(), &(ragged.join("\n") + "\nE"));
        let fix = |analysis| fix_all(analysis, &Severities::new(), &Cancel::default()).unwrap();
        let fixed = fix(before.clone());
        prop_assert_eq!(fix(fixed.analysis.clone()).applied, 0);
        let [mut old, mut new] = [&before, &fixed.analysis].map(|analysis| machine(&**analysis, 1));
        for _ in 0..STEPS {
            prop_assert_eq!((old.run(1), old.ip()), (new.run(1), new.ip()));
        }
        prop_assert_eq!(
            (old.state(), old.ports_mut().take_output()),
            (new.state(), new.ports_mut().take_output())
        );
        prop_assert!(old.frame() == new.frame());
        Ok(fixed.applied > 0)
    });
}
