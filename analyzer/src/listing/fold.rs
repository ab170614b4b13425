//! Folds a block's small statements into the expressions that a person would write.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};

use super::{
    access::Access,
    code::{Expr, Local, Operator, Routine, Statement},
};

/// A value moves past at most this many statements.
const REACH: usize = 32;
/// A statement grows to at most this many operators.
pub(super) const LARGEST: usize = 14;
/// Texts are joined up to this length.
const LONGEST_TEXT: usize = 72;

pub(super) fn fold(routine: &mut Routine) {
    let uses = routine.uses();
    let mut definitions: IndexVec<Local, usize> = index_vec![0; routine.locals];
    let defined = routine.statements().flat_map(Statement::defined);
    defined.for_each(|local| definitions[local] += 1);
    for block in &mut routine.blocks {
        // Going backwards keeps `f() + g()` in order: `g()` is in place before `f()` moves.
        let mut later = VecDeque::new();
        for mut statement in std::mem::take(&mut block.statements).into_iter().rev() {
            let is_inlined = matches!(statement.targets[..], [Expr::Local(local)]
                if definitions[local] == 1 && inline(local, uses[local], &statement.value, &mut later));
            if !is_inlined {
                store_results(&mut statement, &mut later, &uses);
                later.push_front(statement);
            }
        }
        for mut statement in later.into_iter().filter(|statement| !statement.is_self_assignment()) {
            pass_registers(&mut statement, &mut block.statements);
            join_prints(&mut statement, &mut block.statements);
            block.statements.push(statement);
        }
    }
}

/// Puts a value in the place of all uses of a local, if it would be the same there.
fn inline(local: Local, uses: usize, value: &Expr, later: &mut VecDeque<Statement>) -> bool {
    let size = value.size();
    if uses > 1 && size > 0 {
        return false;
    }
    let (access, mut found) = (Access::of_value(value), 0);
    for index in 0..later.len().min(REACH) {
        let (mut before, mut fits) = (Access::default(), true);
        let has_room = size == 0 || later[index].value.size() + size <= LARGEST;
        later[index].walk(&mut |part| match part.local() == Some(local) {
            true => (found, fits) = (found + 1, fits && has_room && access.commutes_with(&before)),
            false => before.add(part),
        });
        if fits && found == uses {
            let mut replace = |part: &mut Expr| {
                if part.local() == Some(local) {
                    *part = value.clone();
                }
            };
            later.range_mut(..=index).for_each(|user| user.walk_mut(&mut replace));
            return true;
        }
        if !fits || !access.commutes_with(&Access::of(&later[index])) {
            break;
        }
    }
    false
}

/// `t1, t2 = mouse(); x = t1; y = t2` becomes `x, y = mouse()`.
fn store_results(
    statement: &mut Statement,
    later: &mut VecDeque<Statement>,
    uses: &IndexVec<Local, usize>,
) {
    while let Some(Statement { targets, value: Expr::Local(local), done_at, .. }) = later.front()
        && let [register @ Expr::Register(_)] = &targets[..]
        && uses[*local] == 1
        && !statement.targets.iter().any(|target| target.is(register))
        && statement.targets.len() > 1
        && let Some(result) = statement.targets.iter_mut().find(|own| own.local() == Some(*local))
    {
        (*result, statement.done_at) = (register.clone(), *done_at);
        later.pop_front();
    }
}

/// `print("a"); print("b")` becomes `print("ab")`.
fn join_prints(statement: &mut Statement, earlier: &mut Vec<Statement>) {
    if let [Expr::Text(text)] = statement.value.operands_mut()
        && let Some([Expr::Text(before)]) = earlier.last().map(|last| last.value.operands())
        && before.len() + text.len() <= LONGEST_TEXT
    {
        text.splice(..0, before.iter().copied());
        earlier.pop();
    }
}

/// `x = 1; y = 2; draw_pixel(x, y)` becomes `draw_pixel(x = 1, y = 2)`.
fn pass_registers(statement: &mut Statement, earlier: &mut Vec<Statement>) {
    let Expr::Apply(Operator::Builtin(builtin), arguments) = &mut statement.value else { return };
    while builtin.name.starts_with("draw_")
        && let Some(last) = earlier.last()
        && let [register @ Expr::Register(address)] = &last.targets[..]
        && let Some(index) = arguments.iter().position(|argument| argument.is(register))
    {
        // Arguments are set from left to right, so this one now follows those to its left.
        let is_set = |argument: &&Expr| matches!(argument, Expr::Apply(..));
        let mut passed = arguments[..index].iter().filter(is_set).map(Access::of_value);
        if !passed.all(|other| other.commutes_with(&Access::of(last))) {
            break;
        }
        arguments[index] = Expr::Apply(Operator::Set(*address), vec![last.value.clone()]);
        earlier.pop();
    }
}
