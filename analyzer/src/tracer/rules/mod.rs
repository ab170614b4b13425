//! The rules that hold in every traced language.

mod call_into_branch;
mod cell_outside_grid;
mod crossing_path;
mod division_by_zero;
mod endless_loop;
pub(super) mod enters_comment;
mod idle_condition;
mod jump_into_literal;
mod jump_outside_grid;
mod merged_literals;
pub(crate) mod never_redrawn;
mod ragged_rows;
mod stack_effect_mismatch;
mod stack_leak;
mod stack_underflow;
mod unbalanced_subroutine;
mod unknown_instruction;
mod unresolved_jump;
mod unterminated_string;

use gpx_vm::{Cell, Class};
use rustc_hash::FxHashMap;

use super::{Confidence, Dialect, Trace};
use crate::{
    Diagnostic, Rule,
    rules::{
        invisible_character, stale_jump, unreachable_code, unreachable_text, wide_character,
        wrong_encoding,
    },
};

pub(crate) static RULES: &[&Rule] = &[
    &call_into_branch::RULE,
    &cell_outside_grid::RULE,
    &crossing_path::RULE,
    &division_by_zero::RULE,
    &endless_loop::RULE,
    &enters_comment::RULE,
    &idle_condition::RULE,
    &invisible_character::RULE,
    &jump_into_literal::RULE,
    &jump_outside_grid::RULE,
    &merged_literals::RULE,
    &never_redrawn::RULE,
    &stack_effect_mismatch::RULE,
    &ragged_rows::RULE,
    &stack_leak::RULE,
    &stack_underflow::RULE,
    &stale_jump::RULE,
    &unbalanced_subroutine::RULE,
    &unknown_instruction::RULE,
    &unreachable_code::RULE,
    &unreachable_text::RULE,
    &unresolved_jump::RULE,
    &unterminated_string::RULE,
    &wide_character::RULE,
    &wrong_encoding::RULE,
];

/// All but `never_redrawn`, of which each dialect decides when it applies, and
/// `enters_comment`, which comes last.
pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let (source, flow) = (&*trace.source, &trace.flow);
    let runs = trace.dead_runs();
    unreachable_code::check(source, &runs, findings);
    unreachable_text::check(source, &runs, findings);
    let stand_ins = std::cell::LazyCell::new(|| stand_ins(trace));
    invisible_character::check(source, flow, &|cell| *stand_ins.get(&cell)?, findings);
    wide_character::check(source, flow, findings);

    call_into_branch::check(trace, findings);
    cell_outside_grid::check(trace, findings);
    crossing_path::check(trace, findings);
    division_by_zero::check(trace, findings);
    endless_loop::check(trace, findings);
    idle_condition::check(trace, findings);
    jump_into_literal::check(trace, findings);
    jump_outside_grid::check(trace, findings);
    merged_literals::check(trace, findings);
    stack_effect_mismatch::check(trace, findings);
    ragged_rows::check(source, findings);
    stack_leak::check(trace, findings);
    stack_underflow::check(trace, findings);
    unbalanced_subroutine::check(trace, findings);
    unknown_instruction::check(trace, findings);
    unresolved_jump::check(trace, findings);
    unterminated_string::check(trace, findings);
}

/// For each executed cell that is not printable, the character that does the same on every path:
/// a space, or `#` where the cell ends a number or a prefix.
fn stand_ins<D: Dialect>(trace: &Trace<D>) -> FxHashMap<Cell, Option<char>> {
    let mut found = FxHashMap::default();
    for (index, block) in trace.graph.blocks.list.iter_enumerated() {
        let mut point = block.start;
        let speculative = trace.block_confidence(index) == Confidence::Speculative;
        for step in trace.steps(&block.steps) {
            if !(b' '..=b'~').contains(&step.byte) {
                let plain = step.mode == 0 && point.counter() == D::IDLE;
                let own = (step.class != Class::String && !speculative).then_some(if plain {
                    ' '
                } else {
                    '#'
                });
                let all = found.entry(step.cell).or_insert(own);
                *all = all.zip(own).map(|(all, own)| all.max(own));
            }
            point =
                point.after::<D>(step.byte, &D::read(step.mode, step.byte), trace.graph.code.size);
        }
    }
    found
}
