//! Tidies the graph of blocks: jumps pass over empty blocks, and chains of tests become `and`.

use index_vec::{IndexVec, index_vec};

use super::{
    code::{BasicBlockId, Expr, Infix, LiftedBlock, Operator, Routine, Statement},
    fold::LARGEST,
};

pub(super) fn tidy(routine: &mut Routine) {
    routine.blocks.iter_mut().for_each(hand_out_steps);
    skip_empty_blocks(routine);
    join_conditions(routine);
}

/// Each statement stands for the steps since the one before it, and the last for the rest too.
fn hand_out_steps(block: &mut LiftedBlock) {
    if block.statements.is_empty() {
        block.statements.push(Statement::new(vec![], Expr::Apply(Operator::Pass, vec![]), 0));
    }
    let (mut start, count) = (0, block.statements.len());
    for (index, statement) in block.statements.iter_mut().enumerate() {
        let end = if index + 1 == count { block.steps.len() } else { statement.done_at };
        // One step may make several statements, as `}` does.
        statement.steps = block.steps[start.min(statement.done_at.saturating_sub(1))..end].into();
        start = end;
    }
}

fn skip_empty_blocks(routine: &mut Routine) {
    let blocks = &mut routine.blocks;
    let mut skipped: IndexVec<BasicBlockId, bool> = index_vec![false; blocks.len()];
    for id in blocks.indices().skip(1) {
        let is_empty = matches!(blocks[id].statements[0].operator(), Some(Operator::Pass));
        if let (true, &[mut next]) = (is_empty, &blocks[id].next[..]) {
            while skipped[next] {
                next = blocks[next].next[0];
            }
            // An empty endless loop keeps one block.
            skipped[id] = next != id;
        }
    }
    for id in blocks.indices().filter(|&id| !skipped[id]) {
        for index in 0..blocks[id].next.len() {
            while let next = blocks[id].next[index]
                && skipped[next]
            {
                let steps = std::mem::take(&mut blocks[next].statements[0].steps);
                blocks[id]
                    .statements
                    .iter_mut()
                    .last()
                    .into_iter()
                    .for_each(|own| own.steps.extend(&steps));
                blocks[id].next[index] = blocks[next].next[0];
            }
        }
    }
}

fn join_conditions(routine: &mut Routine) {
    let order = routine.order();
    let blocks = &mut routine.blocks;
    let mut sources: IndexVec<BasicBlockId, usize> = index_vec![0; blocks.len()];
    order.iter().flat_map(|&id| &blocks[id].next).for_each(|&next| sources[next] += 1);
    let is_test = |block: &LiftedBlock| block.next.len() == 2 && block.cases.is_empty();
    let size = |block: &LiftedBlock| block.statements.last().map_or(0, |test| test.value.size());
    for &id in order.iter().rev() {
        while is_test(&blocks[id]) {
            // The second test is all of its block, and one way out of it is the first's other way.
            let found = (0..2).find_map(|side| {
                let (inner, shared) = (blocks[id].next[side], blocks[id].next[1 - side]);
                let second = &blocks[inner];
                let fits = is_test(second) && second.statements.len() == 1;
                let fits =
                    fits && sources[inner] == 1 && size(second) + size(&blocks[id]) < LARGEST;
                let onward = 1 - second.next.iter().position(|&to| fits && to == shared)?;
                Some((side, inner, shared, onward))
            });
            let Some((side, inner, shared, onward)) = found else { break };
            let LiftedBlock { mut statements, next, .. } = std::mem::take(&mut blocks[inner]);
            let (Some(mut first), Some(second)) = (blocks[id].statements.pop(), statements.pop())
            else {
                break;
            };
            let leading = |test: Expr, side| if side == 0 { test } else { test.negated() };
            first.value =
                leading(first.value, side).infix(Infix::AndAlso, leading(second.value, onward));
            first.steps.extend(second.steps);
            blocks[id].statements.push(first);
            blocks[id].next = vec![next[onward], shared];
            sources[shared] -= 1;
        }
    }
}
