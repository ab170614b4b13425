//! Runs a block on a stack of variables and constants, and writes down a statement for each effect.
//!
//! That stack lies on top of the machine's. Where code needs the machine's own, as a string of
//! unknown length does, the variables are pushed there, and popped again when they are needed.

use gpx_vm::{
    math::Function,
    number::{byte, integer},
};

use super::{
    Resource,
    access::Access,
    code::{Builtin, Expr, Infix, Local, Operator, Statement},
};
use crate::tracer::Step;

/// An instruction that rearranges more values than this works on the machine's stack.
const MOST_REARRANGED: i64 = 64;

/// What is known of the settings that instructions use without naming them.
#[derive(Default)]
pub(crate) struct Settings {
    /// The register that is selected, as a value and an offset from it, or else Omegaplex's stack.
    pub pointer: Option<(Expr, i32)>,
    /// The registers of the stack program, or else the stacks from which Omegaplex draws.
    pub list: Option<Vec<u32>>,
}

/// What chooses among the successors of a branch.
pub(crate) enum Selector {
    Condition(Expr),
    Target(Expr),
}

#[derive(Default)]
pub(crate) struct Lifter {
    pub settings: Settings,
    pub selector: Option<Selector>,
    /// The steps so far, the present one included.
    pub steps: Vec<Step>,
    /// Only constants and locals, the top last.
    pub(super) stack: Vec<Expr>,
    /// Whether the machine's stack is known to hold only zeros.
    pub(super) is_bare: bool,
    pub(super) uses_stack: bool,
    /// How many of the values that the block began with are untouched, and how many it took.
    pub(super) untouched: usize,
    pub(super) taken: usize,
    pub(super) statements: Vec<Statement>,
    /// How many locals the routine has, and how many it had when the block began.
    pub(super) locals: usize,
    pub(super) inherited: usize,
}

impl Lifter {
    pub(super) fn fresh(&mut self) -> Expr {
        self.locals += 1;
        Expr::Local(Local::new(self.locals - 1))
    }

    /// Evaluates something now, into so many new locals.
    pub fn emit(&mut self, value: Expr, results: usize) -> Vec<Expr> {
        let is_call = matches!(value, Expr::Apply(Operator::Call(_), _));
        if !is_call && Access::of_value(&value).reads.contains(&Resource::Stack) {
            (self.uses_stack, self.is_bare) = (true, false);
        }
        let targets: Vec<Expr> = (0..results).map(|_| self.fresh()).collect();
        self.statements.push(Statement::new(targets.clone(), value, self.steps.len()));
        targets
    }

    pub fn assign(&mut self, target: Expr, value: Expr) {
        self.statements.push(Statement::new(vec![target], value, self.steps.len()));
    }

    /// Pops a value into a register. Copies of a new value then read as that register.
    pub fn store(&mut self, register: Expr) {
        let value = self.pop();
        self.assign(register.clone(), value.clone());
        let is_new = value.local().is_some_and(|local| local.index() >= self.inherited);
        let has_copies = self.stack.iter().rev().take(4).any(|other| other.is(&value));
        if is_new && has_copies && matches!(register, Expr::Register(_)) {
            let loaded = self.emit(register, 1).remove(0);
            let copies = self.stack.iter_mut().rev().take(4).filter(|other| other.is(&value));
            copies.for_each(|copy| *copy = loaded.clone());
        }
    }

    pub fn push(&mut self, value: Expr) {
        let is_plain = value.constant().is_some() || value.local().is_some();
        let value = if is_plain { value } else { self.emit(value, 1).remove(0) };
        self.stack.push(value);
    }

    /// Pushes a character of a string, or else a small constant.
    pub fn push_byte(&mut self, code: u8) {
        let in_string = self.steps.last().is_some_and(|step| step.mode != 0);
        self.push(if in_string { Expr::Character(code) } else { Expr::Number(code.into()) });
    }

    /// The top values, the top last.
    pub fn top(&mut self, count: usize) -> &mut [Expr] {
        while self.stack.len() < count {
            let value = match self.is_bare {
                true => Expr::Number(0.0),
                false => self.emit(Expr::Apply(Operator::Pop, Vec::new()), 1).remove(0),
            };
            self.stack.insert(0, value);
        }
        let start = self.stack.len() - count;
        self.taken += self.untouched.saturating_sub(start);
        self.untouched = self.untouched.min(start);
        &mut self.stack[start..]
    }

    /// Pops values, and gives them with the top last.
    pub fn take(&mut self, count: usize) -> Vec<Expr> {
        self.top(count);
        self.stack.split_off(self.stack.len() - count)
    }

    pub fn pop(&mut self) -> Expr {
        self.take(1).remove(0)
    }

    /// Pops values, and gives them with the top first.
    pub fn pop_many(&mut self, count: usize) -> Vec<Expr> {
        self.take(count).into_iter().rev().collect()
    }

    pub fn duplicate(&mut self, count: usize) {
        let copies = self.top(count).to_vec();
        self.stack.extend(copies);
    }

    /// Moves all but the top `kept` values to the machine's stack.
    pub fn spill(&mut self, kept: usize) {
        let spilled: Vec<Expr> = self.stack.drain(..self.stack.len() - kept).collect();
        if !spilled.is_empty() {
            self.emit(Expr::Apply(Operator::Push, spilled), 0);
            (self.uses_stack, self.is_bare, self.untouched) = (true, false, 0);
        }
    }

    pub fn unary(&mut self, operator: Operator) {
        let operand = self.take(1);
        self.push(Expr::Apply(operator, operand));
    }

    /// Adds or subtracts 1.
    pub fn count(&mut self, infix: Infix) {
        let value = self.pop().infix(infix, Expr::Number(1.0));
        self.push(value);
    }

    pub fn math(&mut self, function: &'static Function) {
        let mut operands = self.pop_many(function.operands);
        if function.formula.contains("(v") {
            operands.reverse();
        }
        self.push(Expr::Apply(Operator::Math(function), operands));
    }

    /// An instruction that pops and pushes a fixed number of values.
    pub fn call(&mut self, builtin: Builtin, operands: usize, results: usize) {
        let operands = self.pop_many(operands);
        self.call_with(builtin, operands, results);
    }

    pub fn call_with(&mut self, builtin: Builtin, operands: Vec<Expr>, results: usize) {
        if builtin.reads.contains(&Resource::Stack) {
            self.spill(0);
        }
        let results = self.emit(builtin.of(operands), results);
        self.stack.extend(results.into_iter().rev());
    }

    /// The value on top, if it is a constant.
    pub fn constant(&self) -> Option<f64> {
        self.stack.last().map_or(self.is_bare.then_some(0.0), Expr::constant)
    }

    /// Pops a small constant count. With any other, the instruction is written as a call.
    pub fn pop_count(&mut self, name: &'static str, count_of: fn(i64) -> i64) -> Option<usize> {
        let count = self.constant().map(|count| count_of(integer(count)));
        let count = count.filter(|count| (0..=MOST_REARRANGED).contains(count));
        match count {
            Some(_) => _ = self.pop(),
            None => self.call(Builtin::on_stack(name), 1, 0),
        }
        count.map(|count| count as usize)
    }

    /// The string on top, from the top down, if it and its end are constants.
    pub fn string(&self, is_character: fn(f64) -> bool) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        for value in self.stack.iter().rev() {
            match value.constant()? {
                code if is_character(code) => text.push(byte(code)),
                _ => return Some(text),
            }
        }
        self.is_bare.then_some(text)
    }

    pub fn reverse_string(&mut self, is_character: fn(f64) -> bool) {
        match self.string(is_character) {
            Some(text) => self.top(text.len()).reverse(),
            None => self.call(Builtin::on_stack("reverse_string"), 0, 0),
        }
    }

    pub fn duplicate_string(&mut self, is_character: fn(f64) -> bool) {
        let Some(text) = self.string(is_character).filter(|text| text.len() < 1024) else {
            return self.call(Builtin::on_stack("duplicate_string"), 0, 0);
        };
        self.stack.push(Expr::Number(0.0));
        self.stack.extend(text.into_iter().rev().map(Expr::Character));
    }

    pub fn branch_if(&mut self) {
        self.selector = Some(Selector::Condition(self.pop()));
    }

    /// Pops x and y, and perhaps a direction.
    pub fn jump(&mut self, operands: usize) {
        let target = Builtin::pure("cell_at").of(self.pop_many(operands));
        self.selector = Some(Selector::Target(target));
    }

    pub fn halt(&mut self) {
        self.emit(Expr::Apply(Operator::Halt, Vec::new()), 0);
    }
}
