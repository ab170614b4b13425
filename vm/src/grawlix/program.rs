//! Finds a grid's commands, matches its brackets and numbers its functions.

use super::{Dialect, Op};
use crate::{Cell, Fault, Grid};

/// How many functions a program may define.
pub const MAX_FUNCTIONS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    pub op: Op,
    pub cell: Cell,
    partner: Option<u32>,
}

impl Command {
    /// For a matched bracket, the index of the other one.
    #[inline]
    pub fn partner(&self) -> Option<usize> {
        self.partner.map(|index| index as usize)
    }
}

/// A program without its comments and its `#!/` line. Every grid parses; [`Self::check`] says whether it can run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    /// In reading order.
    pub commands: Vec<Command>,
    /// The index of each function's `{`, by the function's number.
    pub functions: Vec<usize>,
}

impl Program {
    pub fn parse(grid: &Grid, dialect: Dialect) -> Self {
        let mut program = Self { commands: Vec::new(), functions: Vec::new() };
        let (mut whiles, mut untils, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
        let shebang = grid.rows().next().is_some_and(|row| row.starts_with(&['#', '!', '/']));
        for (cell, symbol) in grid.iter().skip_while(|(cell, _)| shebang && cell.y == 0) {
            let Some(op) = Op::of(symbol, dialect) else { continue };
            let index = program.commands.len();
            let open = match op {
                Op::While | Op::EndWhile => Some(&mut whiles),
                Op::Until | Op::EndUntil => Some(&mut untils),
                Op::Define | Op::Return => Some(&mut definitions),
                Op::Right | Op::Left | Op::Increment | Op::Decrement | Op::Halve | Op::Double => {
                    None
                }
                Op::Read | Op::Print | Op::ReadNumber | Op::PrintNumber => None,
                Op::Push | Op::Pop | Op::Call | Op::Halt => None,
            };
            let mut partner = None;
            match open {
                Some(open) if op.opens() => open.push(index as u32),
                Some(open) => partner = open.pop(),
                None => {}
            }
            if let Some(opening) = partner {
                program.commands[opening as usize].partner = Some(index as u32);
            }
            if op == Op::Define {
                program.functions.push(index);
            }
            program.commands.push(Command { op, cell, partner });
        }
        program
    }

    /// The index of the command in a cell.
    pub fn index_at(&self, cell: Cell) -> Option<usize> {
        self.commands.binary_search_by_key(&cell, |command| command.cell).ok()
    }

    /// The index of the first command in or after a cell; the number of commands if there is none.
    pub fn index_from(&self, cell: Cell) -> usize {
        self.commands.partition_point(|command| command.cell < cell)
    }

    /// The number of the function whose `{` has this index.
    pub fn function_number(&self, index: usize) -> Option<usize> {
        self.functions.binary_search(&index).ok()
    }

    /// The brackets that have no partner, in reading order.
    pub fn unmatched(&self) -> impl Iterator<Item = &Command> {
        self.commands.iter().filter(|one| one.op.counterpart().is_some() && one.partner.is_none())
    }

    /// The first reason why the program cannot start.
    pub fn check(&self) -> Result<(), Fault> {
        if let Some(Command { op, cell, .. }) = self.unmatched().next() {
            let [this, other] = [*op, op.counterpart().unwrap_or(*op)].map(Op::instruction);
            let message = format!("this `{}` has no matching `{}`", this.symbol, other.symbol);
            return Err(Fault::at(*cell, message));
        }
        match self.functions.get(MAX_FUNCTIONS) {
            Some(&index) => Err(Fault::at(
                self.commands[index].cell,
                format!("a program may define only {MAX_FUNCTIONS} functions"),
            )),
            None => Ok(()),
        }
    }
}
