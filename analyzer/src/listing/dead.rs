//! Leaves out what nothing reads: a jump's coordinates, a dropped value, most moves of the pointer.

use index_vec::{IndexVec, index_vec};

use super::{
    Resource,
    access::Access,
    code::{BasicBlockId, Expr, Local, Operator, Routine, RoutineId, Statement},
};
use crate::budget::{Budget, Interrupt};

pub(super) fn remove_locals(routine: &mut Routine) {
    let only_defines = |statement: &Statement| {
        let writes = Access::of(statement).writes;
        !writes.is_empty() && writes.iter().all(|written| matches!(written, Resource::Local(_)))
    };
    let mut definitions: IndexVec<Local, _> = index_vec![Vec::new(); routine.locals];
    let mut pending = Vec::new();
    for statement in routine.statements() {
        match only_defines(statement) {
            true => statement.defined().for_each(|local| definitions[local].push(statement)),
            false => pending.push(statement),
        }
    }
    let mut live: IndexVec<Local, bool> = index_vec![false; routine.locals];
    while let Some(statement) = pending.pop() {
        statement.walk(&mut |part| {
            if let Some(local) = part.local() {
                live[local] = true;
                pending.append(&mut definitions[local]);
            }
        });
    }
    for block in &mut routine.blocks {
        block.statements.retain_mut(|statement| {
            if statement.defined().count() == 0 || statement.defined().any(|local| live[local]) {
                return true;
            }
            let has_effect = !only_defines(statement);
            statement.targets.clear();
            has_effect
        });
    }
}

/// Drops the last `count` parameters of each routine that only returns to them.
pub(super) fn remove_return_addresses(routines: &mut IndexVec<RoutineId, Routine>, count: usize) {
    for routine in routines.iter_mut() {
        let (uses, kept) = (routine.uses(), routine.parameters.len().saturating_sub(count));
        if routine.parameters[kept..].iter().all(|&parameter| uses[parameter] == 0) {
            routine.parameters.truncate(kept);
        }
    }
    let counts: IndexVec<RoutineId, _> = routines.iter().map(|own| own.parameters.len()).collect();
    for statement in routines.iter_mut().flat_map(Routine::statements_mut) {
        if let Expr::Apply(Operator::Call(callee), arguments) = &mut statement.value {
            arguments.truncate(counts[*callee]);
        }
    }
}

/// Where a resource of the whole program may yet be read.
struct Liveness {
    resource: Resource,
    at_start: IndexVec<RoutineId, IndexVec<BasicBlockId, bool>>,
    after_return: IndexVec<RoutineId, bool>,
    changed: bool,
}

/// Removes the statements that only write a resource which is not read afterwards.
pub(super) fn remove_writes(
    routines: &mut IndexVec<RoutineId, Routine>,
    resource: Resource,
    budget: &mut Budget,
) -> Result<(), Interrupt> {
    let mut liveness = Liveness {
        resource,
        at_start: routines.iter().map(|routine| index_vec![false; routine.blocks.len()]).collect(),
        after_return: index_vec![false; routines.len()],
        changed: true,
    };
    let orders: IndexVec<RoutineId, _> = routines.iter().map(Routine::order).collect();
    while std::mem::take(&mut liveness.changed) {
        for (id, routine) in routines.iter_enumerated() {
            for &block in orders[id].iter().rev() {
                budget.spend(1 + routine.blocks[block].statements.len())?;
                liveness.needed(id, routine, block);
            }
        }
    }
    for (id, routine) in routines.iter_mut_enumerated() {
        for &block in &orders[id] {
            let mut needed = liveness.needed(id, routine, block);
            routine.blocks[block].statements.retain(|_| needed.pop() == Some(true));
        }
    }
    Ok(())
}

impl Liveness {
    /// Goes backwards through a block, and says of each statement whether it is needed.
    fn needed(&mut self, id: RoutineId, routine: &Routine, block: BasicBlockId) -> Vec<bool> {
        let mut live = routine.blocks[block].next.iter().any(|&next| self.at_start[id][next]);
        let mut needed = Vec::new();
        for statement in routine.blocks[block].statements.iter().rev() {
            let Access { reads, writes } = Access::of(statement);
            let is_needed = live || writes[..] != [self.resource];
            needed.push(is_needed);
            live = match statement.operator() {
                Some(Operator::Return) => self.after_return[id],
                Some(Operator::Call(callee)) => {
                    self.changed |=
                        live && !std::mem::replace(&mut self.after_return[callee], true);
                    self.at_start[callee][BasicBlockId::ENTRY]
                }
                // A push leaves what lies beneath it.
                Some(Operator::Push) => live,
                _ if is_needed && reads.contains(&self.resource) => true,
                _ => live && !writes.contains(&self.resource),
            };
        }
        self.changed |= live && !std::mem::replace(&mut self.at_start[id][block], true);
        needed
    }
}
