//! Gives one name to locals that are copied into each other and never needed at once, so that a
//! loop counts with `n -= 1` and not with `t = n - 1; n = t`.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};

use super::code::{BasicBlockId, Expr, Local, Routine, Statement};
use crate::budget::{Budget, Interrupt};

type Locals = BTreeSet<Local>;

fn copy(statement: &Statement) -> Option<[Local; 2]> {
    Some([statement.defined().next()?, statement.value.local()?])
}

pub(super) fn coalesce(routine: &mut Routine, budget: &mut Budget) -> Result<(), Interrupt> {
    let copies: Vec<[Local; 2]> = routine.statements().filter_map(copy).collect();
    let mut conflicts = conflicts(routine, &copies.iter().flatten().copied().collect(), budget)?;
    let mut merged: BTreeMap<Local, Local> = BTreeMap::new();
    let find = |merged: &BTreeMap<Local, Local>, local| {
        std::iter::successors(Some(local), |local| merged.get(local).copied())
            .last()
            .unwrap_or(local)
    };
    for pair in copies {
        // Parameters are the first locals, and so keep their names.
        let [a, b] = pair.map(|local| find(&merged, local));
        let (kept, other) = (a.min(b), a.max(b));
        let others = conflicts.get(&other).into_iter().flatten();
        budget.spend(others.clone().count())?;
        if kept != other && !others.map(|&local| find(&merged, local)).any(|local| local == kept) {
            merged.insert(other, kept);
            let inherited = conflicts.remove(&other).unwrap_or_default();
            conflicts.entry(kept).or_default().extend(inherited);
        }
    }
    let mut rename = |part: &mut Expr| {
        if let Expr::Local(local) = part {
            *local = find(&merged, *local);
        }
    };
    for block in &mut routine.blocks {
        block.statements.retain_mut(|statement| {
            statement.walk_mut(&mut rename);
            statement.targets.iter_mut().for_each(&mut rename);
            !statement.is_self_assignment()
        });
    }
    Ok(())
}

/// For each of some locals, those that are live where it is written, and the other way round.
fn conflicts(
    routine: &Routine,
    among: &Locals,
    budget: &mut Budget,
) -> Result<BTreeMap<Local, Locals>, Interrupt> {
    let mut conflicts: BTreeMap<Local, Locals> = BTreeMap::new();
    let mut add = |a: Local, b: Local| {
        conflicts.entry(a).or_default().insert(b);
        conflicts.entry(b).or_default().insert(a);
    };
    let mut at_start: IndexVec<BasicBlockId, _> = index_vec![Locals::new(); routine.blocks.len()];
    let (order, mut changed) = (routine.order(), !among.is_empty());
    while std::mem::take(&mut changed) {
        for &id in order.iter().rev() {
            let block = &routine.blocks[id];
            let mut live: Locals =
                block.next.iter().flat_map(|&to| &at_start[to]).copied().collect();
            for statement in block.statements.iter().rev() {
                budget.spend(1 + live.len())?;
                live.extend(statement.defined().filter(|local| among.contains(local)));
                for defined in statement.defined().filter(|local| among.contains(local)) {
                    let differs = |&&other: &&Local| Some(other) != statement.value.local();
                    live.remove(&defined);
                    live.iter().filter(differs).for_each(|&other| add(defined, other));
                }
                statement.walk(&mut |part| live.extend(part.local().filter(|l| among.contains(l))));
            }
            changed |= live != at_start[id];
            at_start[id] = live;
        }
    }
    for (index, &parameter) in routine.parameters.iter().enumerate() {
        routine.parameters[..index].iter().for_each(|&other| add(parameter, other));
    }
    Ok(conflicts)
}
