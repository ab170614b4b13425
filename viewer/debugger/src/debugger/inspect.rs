//! The state by name: expressions, variables and stack frames.

use std::collections::BTreeSet;

use gpx_vm::{Cell, Scope, Variable};

use super::Debugger;
use crate::{
    Expression, Names, StackFrame,
    expression::{Context, no_variable},
    names::SymbolTable,
};

impl Debugger {
    pub(super) fn context(&self) -> Context<'_> {
        Context { machine: self.machine(), launch: &self.launch, symbols: &self.symbols }
    }

    /// Replaces the program's names. They last through a relaunch.
    pub fn set_names(&mut self, names: Names) {
        self.symbols = SymbolTable::new(names, self.machine());
    }

    pub fn evaluate(&self, text: &str) -> Result<f64, String> {
        Expression::parse(text)?.value(self.context()).map_err(no_variable)
    }

    /// The machine's scopes, with every variable that has a name.
    pub fn scopes(&self, limit: usize) -> Vec<Scope> {
        self.symbols.scopes(self.machine(), limit)
    }

    /// What to show beside a variable: its author's name for it, or else the machine's label. In an
    /// expression, it never means anything but that variable.
    pub fn label(&self, variable: &Variable) -> &str {
        self.symbols.label(variable, self.machine())
    }

    /// The machine's variable that a name means in an expression, so that it can be set or watched.
    pub fn variable<'a>(&'a self, name: &'a str) -> Result<&'a str, String> {
        self.context().variable(name)
    }

    /// The IP and then the open calls, the innermost first; at most `limit` in all.
    pub fn stack_frames(&self, limit: usize) -> Vec<StackFrame> {
        self.symbols.frames(self.machine(), limit)
    }

    /// Those of some cells at which a condition may hold, if it names the IP's column.
    pub fn cells_picked_by(
        &self,
        condition: &Expression,
        cells: &BTreeSet<Cell>,
    ) -> Option<BTreeSet<Cell>> {
        let context = self.context();
        let may_hold = |&cell: &Cell| condition.may_hold_at(cell, context);
        condition.names_column(context).then(|| cells.iter().copied().filter(may_hold).collect())
    }
}
