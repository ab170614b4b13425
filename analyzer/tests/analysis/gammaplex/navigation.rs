//! Definitions, references, highlights, routines, completions, typing and "run from here".

use gpx_analyzer::{Analysis, Highlight, Usage};
use gpx_vm::{Cell, Class, Heading, Ip, Machine, Options, Stop};

use super::grid;
use crate::harness::draw_cells;

const CALLS: &[&str] = &["1#2XG1#2XGE", "  20](\")Xg"];

fn cells<const N: usize>(cells: [(i32, i32); N]) -> [Cell; N] {
    cells.map(|(x, y)| Cell::new(x, y))
}

#[test]
fn a_jump_its_prefix_and_its_coordinates_lead_to_the_target() {
    for x in [0, 2, 3, 4] {
        assert_eq!(grid(CALLS).definitions(Cell::new(x, 0)), cells([(2, 1)]), "from {x}");
    }
    assert_eq!(grid(CALLS).definitions(Cell::new(1, 0)), []);
}

#[test]
fn a_return_leads_to_the_cells_after_its_calls() {
    for x in [8, 9] {
        assert_eq!(grid(CALLS).definitions(Cell::new(x, 1)), cells([(5, 0), (10, 0)]));
    }
}

#[test]
fn references_are_jumps_to_a_cell_and_uses_of_a_register() {
    let found = |x, y| grid(CALLS).references(Cell::new(x, y));
    let at = |x, y, usage| Highlight { cell: Cell::new(x, y), usage };
    let register = [at(5, 1, Usage::Read), at(7, 1, Usage::Write)];
    assert_eq!(found(3, 1), register);
    assert_eq!(found(7, 1), register);
    assert_eq!(found(2, 1)[..2], [at(4, 0, Usage::Text), at(9, 0, Usage::Text)]);
}

#[test]
fn a_highlight_is_the_literal_or_the_path_to_the_next_branch() {
    let analysis = grid(&["1 v  ", "  2  ", "E?<kw"]);
    let drawn = |x, y| {
        let lit = analysis.highlights(Cell::new(x, y));
        draw_cells(&*analysis, |cell| lit.iter().any(|one| one.cell == cell))
    };
    assert_eq!(drawn(0, 0), "1····\n··2··\n·····\n");
    assert_eq!(drawn(2, 0), "1 v··\n··2··\n·?<··\n");
}

#[test]
fn routines_are_the_start_and_the_subroutines() {
    let analysis = grid(CALLS);
    let routines = analysis.routines();
    assert_eq!(
        routines.iter().map(|one| &*one.name).collect::<Vec<_>>(),
        ["start", "subroutine 2,1"]
    );
    let [first, second, entry] = cells([(4, 0), (9, 0), (2, 1)]);
    assert_eq!(routines[0].calls, [(first, entry), (second, entry)]);
    assert_eq!(analysis.routines_at(Cell::new(6, 1)), [entry]);
}

#[test]
fn a_prefix_has_the_class_of_its_instruction() {
    let analysis = grid(&["12X\"a\"XXrXg"]);
    let classes = (0..11).map(|x| analysis.flow().mark(Cell::new(x, 0)).class.unwrap());
    let runs = [(2, Class::Literal), (5, Class::String), (2, Class::Io), (2, Class::Jump)];
    assert!(classes.eq(runs.into_iter().flat_map(|(count, class)| vec![class; count])));
}

#[test]
fn completion_knows_of_an_x() {
    let inserts = |rows: &[&str], x| -> Vec<_> {
        grid(rows)
            .completions(Cell::new(x, 0))
            .iter()
            .map(|one| (one.instruction.symbol, one.insert))
            .collect()
    };
    assert!(inserts(&["1 E"], 1).contains(&("XG", "XG")));
    for after_x in [inserts(&["X  E"], 1), inserts(&["1X"], 2)] {
        assert!(after_x.contains(&("XG", "G")));
        assert!(after_x.iter().all(|(symbol, _)| symbol.starts_with('X')));
    }
}

#[test]
fn typing_turns_at_arrows_but_not_in_strings() {
    let analysis = grid(&[" X\"  \"XE"]);
    let after = |x, symbol| analysis.after_typing(Ip::new(Cell::new(x, 0), Heading::East), symbol);
    assert_eq!(after(0, 'v'), Ip::new(Cell::new(0, 1), Heading::South));
    assert_eq!(after(0, '<'), Ip::new(Cell::new(7, 0), Heading::West));
    assert_eq!(after(3, 'v'), Ip::new(Cell::new(4, 0), Heading::East));
}

fn run_from(analysis: &dyn Analysis, cell: Cell) -> Box<dyn Machine> {
    let mut machine = analysis.language().machine(analysis.source(), &Options::default()).unwrap();
    analysis.entry(cell).iter().for_each(|edit| machine.edit(edit).unwrap());
    assert_eq!(machine.ip().cell, cell);
    machine
}

#[test]
fn running_from_any_cell_of_a_constant_program_ends_as_the_whole_run_does() {
    let analysis = grid(&["80)u90)l2a7#20])1.25#1#0XG}v", "X\"ab\"X+20](*Xg             E"]);
    let mut whole = run_from(&*analysis, Cell::new(0, 0));
    assert_eq!(whole.run(1000), Stop::Halted);
    for cell in analysis.flow().reachable_cells() {
        let mut part = run_from(&*analysis, cell);
        assert_eq!((part.run(1000), part.state()), (Stop::Halted, whole.state()), "from {cell}");
        assert_eq!(part.frame(), whole.frame(), "from {cell}");
    }
}

#[test]
fn running_from_a_dead_cell_heads_east() {
    assert_eq!(run_from(&*grid(&["vp", "Ep"]), Cell::new(1, 1)).ip().heading, Heading::East);
}
