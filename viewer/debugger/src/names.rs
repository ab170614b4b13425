//! The names that a program's comments give to its variables and subroutines.

use std::collections::{BTreeMap, BTreeSet};

use gpx_vm::{Cell, Ip, Machine, Rect, Scope, Variable};

use crate::expression;

/// How many variables of each scope are searched for labels that clash with a built-in name.
const LABELLED: usize = 16;

/// Names as plain data, so that the debugger needs no analyzer.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Names {
    /// Each variable, such as `r16`, with the name that its author gave it.
    variables: Vec<(String, String)>,
    routines: Vec<Routine>,
}

#[derive(Clone, Debug, PartialEq)]
struct Routine {
    name: String,
    bounds: Rect,
    callers: BTreeSet<Cell>,
}

impl Names {
    /// `variable` is a [`Variable::name`].
    pub fn add_variable(&mut self, variable: &str, name: &str) {
        self.variables.push((variable.into(), name.into()));
    }

    /// A routine whose cells lie within `bounds`, and the cells that may call it. The first one
    /// added is the program's start.
    pub fn add_routine(&mut self, name: &str, bounds: Rect, callers: BTreeSet<Cell>) {
        self.routines.push(Routine { name: name.into(), bounds, callers });
    }

    /// The names that an analysis found.
    #[cfg(feature = "analysis")]
    pub fn of(analysis: &dyn gpx_analyzer::Analysis) -> Self {
        let (mut names, routines) = (Self::default(), analysis.routines());
        for (variable, name) in analysis.named_variables() {
            names.add_variable(&variable, name);
        }
        let mut callers = BTreeMap::<Cell, BTreeSet<Cell>>::new();
        for &(caller, entry) in routines.iter().flat_map(|routine| &routine.calls) {
            callers.entry(entry).or_default().insert(caller);
        }
        for routine in &routines {
            let callers = callers.get(&routine.entry).cloned().unwrap_or_default();
            names.add_routine(&routine.name, routine.bounds, callers);
        }
        names
    }
}

/// The IP or an open call, and the routine that it is in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StackFrame {
    pub ip: Ip,
    /// `None` where it is not certain, and in a program that has no subroutines.
    pub routine: Option<String>,
}

/// [`Names`] as one machine can use them: each name stands for exactly one variable.
#[derive(Default)]
pub(crate) struct SymbolTable {
    variable_by_name: BTreeMap<String, String>,
    name_by_variable: BTreeMap<String, String>,
    routines: Vec<Routine>,
}

impl SymbolTable {
    /// An author's name hides a built-in one, such as `x`. A machine's label does not, so
    /// Gammaplex's register `x` becomes `x1`.
    pub fn new(names: Names, machine: &dyn Machine) -> Self {
        let mut table = Self { routines: names.routines, ..Self::default() };
        for (variable, name) in names.variables {
            let name = expression::identifier(&name);
            let is_free = expression::is_built_in(&name) || machine.value(&name).is_none();
            table.insert(variable, &name, is_free, machine);
        }
        for variable in machine.scopes(LABELLED).into_iter().flat_map(|scope| scope.variables) {
            if expression::is_built_in(variable.label) {
                table.insert(variable.name, variable.label, false, machine);
            }
        }
        table
    }

    /// A name that is taken gets the first number that makes it free.
    fn insert(&mut self, variable: String, name: &str, is_free: bool, machine: &dyn Machine) {
        if self.name_by_variable.contains_key(&variable) || machine.value(&variable).is_none() {
            return;
        }
        // `r1`, `r2` and so on are all registers, so a register named `r` becomes `r_1`.
        let stem =
            if machine.value(&format!("{name}1")).is_some() { &format!("{name}_") } else { name };
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let numbered = numbered.filter(|name| machine.value(name).is_none());
        let mut candidates = is_free.then(|| name.to_owned()).into_iter().chain(numbered);
        if let Some(name) = candidates.find(|name| !self.variable_by_name.contains_key(name)) {
            self.variable_by_name.insert(name.clone(), variable.clone());
            self.name_by_variable.insert(variable, name);
        }
    }

    /// The machine's variable that has been given this name.
    pub fn variable(&self, name: &str) -> Option<&str> {
        self.variable_by_name.get(name).map(String::as_str)
    }

    pub fn label(&self, variable: &Variable, machine: &dyn Machine) -> &str {
        let absolute = machine.absolute_name(&variable.name);
        let name = self.name_by_variable.get(absolute.as_ref().unwrap_or(&variable.name));
        name.map_or(variable.label, String::as_str)
    }

    /// A machine leaves out registers that hold 0. Those with a name are put among their neighbours.
    pub fn scopes(&self, machine: &dyn Machine, limit: usize) -> Vec<Scope> {
        let mut scopes = machine.scopes(limit);
        for scope in scopes.iter_mut().filter(|scope| scope.variables.len() == scope.total) {
            let variables = &mut scope.variables;
            let Some(family) = variables.first().map(|first| split(&first.name).0.to_owned())
            else {
                continue;
            };
            for name in self.name_by_variable.keys().filter(|name| split(name).0 == family) {
                let listed = variables.binary_search_by_key(&split(name), |one| split(&one.name));
                if let (Err(index), Some(value)) = (listed, machine.value(name)) {
                    variables.insert(index, Variable::number(name, "", value));
                }
            }
            scope.total = variables.len();
            variables.truncate(limit);
        }
        scopes
    }

    pub fn frames(&self, machine: &dyn Machine, limit: usize) -> Vec<StackFrame> {
        let calls = machine.calls(limit);
        let frame = |(index, ip): (usize, Ip)| {
            let routine = match calls.get(index) {
                Some(call) => self.called_from(call.cell, ip.cell),
                None if index as u64 == machine.call_depth() && self.routines.len() > 1 => {
                    self.routines.first()
                }
                None => None,
            };
            StackFrame { ip, routine: routine.map(|routine| routine.name.clone()) }
        };
        let ips = [machine.ip()].into_iter().chain(calls.iter().copied());
        ips.take(limit).enumerate().map(frame).collect()
    }

    /// The only routine that `caller` may have called and that holds `cell`.
    fn called_from(&self, caller: Cell, cell: Cell) -> Option<&Routine> {
        let fits =
            |routine: &&Routine| routine.callers.contains(&caller) && routine.bounds.contains(cell);
        let mut fitting = self.routines.iter().filter(fits);
        fitting.next().filter(|_| fitting.next().is_none())
    }
}

/// `r16` as `r` and 16.
fn split(variable: &str) -> (&str, Option<u64>) {
    let family = variable.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
    (family, variable[family.len()..].parse().ok())
}
