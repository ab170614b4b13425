//! What a dialect's operations work with: the stack, the grid, and a log of what they did.

use gpx_vm::{
    Cell, Ip,
    math::Function,
    number::{byte, integer},
};

use super::{
    log::{Entry, Log, Reference},
    narrowing::Test,
};
use crate::tracer::{
    Dialect, Effect, Event, NodeId, Purpose, Stack, StepId, Value, Widening,
    domain::{
        bounds::MOST_NAMED,
        code::{Code, Writes},
        value::Origin,
    },
};

pub(crate) struct Probe<'a> {
    pub(crate) stack: Stack,
    pub(crate) code: &'a Code,
    pub(crate) origin: i64,
    pub(crate) writes: &'a mut Writes,
    pub(crate) log: Option<&'a mut Log>,
    pub(crate) node: NodeId,
    pub(crate) step: StepId,
    pub(crate) ip: Ip,
    /// What the block has done to the stack so far, while that is known.
    pub(crate) effect: Option<Effect>,
    /// Whether a jump or a write named a cell that is not known.
    pub(crate) lost: bool,
    /// How many cells its jumps, reads and writes may name.
    pub(crate) named: usize,
    /// The comparisons so far. `None` while no ranges are made.
    pub(crate) tests: Option<Vec<Test>>,
    /// Those that the block's condition stands for.
    pub(crate) decided: Vec<Test>,
    /// The constants that values were compared with.
    pub(crate) limits: Vec<f64>,
}

impl<'a> Probe<'a> {
    /// One that makes no ranges and keeps no log.
    pub fn new<D: Dialect>(stack: Stack, code: &'a Code, writes: &'a mut Writes, ip: Ip) -> Self {
        Self {
            stack,
            code,
            origin: D::ORIGIN,
            writes,
            log: None,
            node: NodeId::START,
            step: StepId::new(0),
            ip,
            effect: Some(Effect::NONE),
            lost: false,
            named: 0,
            tests: None,
            decided: Vec::new(),
            limits: Vec::new(),
        }
    }

    /// The step's own cell and heading.
    pub fn ip(&self) -> Ip {
        self.ip
    }

    /// A range, if ranges are being made.
    #[inline]
    pub fn ranged(&self, range: impl FnOnce() -> Value) -> Value {
        if self.tests.is_some() { range() } else { Value::Any }
    }

    #[inline]
    pub fn note(&mut self, event: Event) {
        if let Some(log) = &mut self.log {
            log.entries.push(Entry { node: self.node, step: self.step, event });
        }
    }

    /// Says that the program may depend on this value in any way.
    #[inline]
    pub fn escape(&mut self, value: &Value) {
        if let Some(log) = &mut self.log {
            log.escape(value);
        }
    }

    #[inline]
    fn affect(&mut self, next: Effect) {
        self.effect = self.effect.map(|effect| effect.then(next));
    }

    #[inline]
    pub fn push(&mut self, value: Value) {
        self.affect(Effect::PUSH);
        self.stack.values.push(if self.tests.is_some() { value.narrowable() } else { value });
        if self.stack.values.len() > Stack::LIMIT {
            self.forget_beneath(Stack::LIMIT / 2);
        }
    }

    /// Pops a value that is dropped or only moved.
    #[inline]
    pub fn pop(&mut self) -> Value {
        if self.stack.whole && self.stack.values.is_empty() {
            self.note(Event::Underflow);
        }
        self.pop_or_zero()
    }

    /// Pops where programs rely on the zeros beneath the bottom.
    #[inline]
    pub fn pop_or_zero(&mut self) -> Value {
        self.affect(Effect::POP);
        self.stack.values.pop().unwrap_or_else(|| self.stack.floor())
    }

    /// Pops a value that is put to use.
    #[inline]
    pub fn take(&mut self) -> Value {
        let value = self.pop();
        self.escape(&value);
        value
    }

    /// Pops the address of a register.
    #[inline]
    pub fn take_address(&mut self) -> Value {
        let value = self.take();
        if let Some(log) = &mut self.log {
            log.addresses.extend(value.origins());
        }
        value
    }

    /// Pops a count. If it is unknown or too large to follow, so is the stack from here on.
    pub fn take_count(&mut self, convert: impl Fn(i64) -> i64) -> Option<usize> {
        let count = self.take().map(|number| convert(integer(number)).max(0) as f64).constant();
        let count = count.map(|count| count as usize).filter(|&count| count < Stack::LIMIT);
        if count.is_none() {
            self.forget();
        }
        count
    }

    /// The top values, to be rearranged.
    pub fn top(&mut self, count: usize) -> &mut [Value] {
        self.affect(Effect { takes: count as u32, gives: count as u32 });
        let missing = count.saturating_sub(self.stack.values.len());
        if missing > 0 && self.stack.whole {
            self.note(Event::Underflow);
        }
        let floor = std::iter::repeat_n(self.stack.floor(), missing);
        self.stack.values.splice(..0, floor);
        let start = self.stack.values.len() - count;
        &mut self.stack.values[start..]
    }

    pub fn duplicate(&mut self, count: usize) {
        let copies = self.top(count).to_vec();
        copies.into_iter().for_each(|value| self.push(value));
    }

    /// How many values from the top down pass a test. If that is unknown, so is the stack from
    /// here on.
    pub fn run_length(&mut self, test: impl Fn(f64) -> bool) -> Option<usize> {
        let length = self.stack.values.iter().rev().take_while(|v| v.is_always(&test)).count();
        (0..=length).for_each(|beneath| self.escape(&self.stack.peek(beneath)));
        let ends = self.stack.peek(length).is_always(|number| !test(number));
        if !ends {
            self.forget();
        }
        ends.then_some(length)
    }

    pub fn reverse_string(&mut self, is_character: fn(f64) -> bool) {
        self.run_length(is_character).into_iter().for_each(|length| self.top(length).reverse());
    }

    /// Pushes 0, and then the bytes of the string on top again.
    pub fn duplicate_string(&mut self, is_character: fn(f64) -> bool) {
        if let Some(length) = self.run_length(is_character) {
            let copy = self.top(length).to_vec();
            self.push(Value::of(0));
            copy.iter().for_each(|value| self.push(value.map(|code| byte(code).into())));
        }
    }

    /// Pops the string on top, and leaves the value that ends it.
    pub fn take_string(&mut self, is_character: fn(f64) -> bool) {
        (0..self.run_length(is_character).unwrap_or(0)).for_each(|_| _ = self.pop());
    }

    pub fn stack(&self) -> &Stack {
        &self.stack
    }

    /// Pushes all the values of another stack.
    pub fn append(&mut self, other: &Stack) {
        if !other.whole {
            self.forget();
        }
        other.values.iter().for_each(|value| self.push(value.clone()));
    }

    /// Gives up on the stack.
    pub fn forget(&mut self) {
        self.forget_beneath(0);
        self.effect = None;
    }

    fn forget_beneath(&mut self, kept: usize) {
        self.stack.whole = false;
        for value in self.stack.values.drain(..self.stack.values.len() - kept) {
            if let Some(log) = &mut self.log {
                log.escape(&value);
            }
        }
    }

    /// Puts another stack to use, and gives the one that was.
    pub fn switch(&mut self, stack: Stack) -> Stack {
        self.effect = None;
        std::mem::replace(&mut self.stack, stack)
    }

    pub(crate) fn type_symbol<D: Dialect>(&mut self, counter: f64, byte: u8) {
        if D::type_symbol(0.0, counter, byte).top.is_some() {
            let typed = |top| D::type_symbol(top, counter, byte).top.unwrap_or(top);
            let top = self.take().map(typed);
            self.push(top);
        }
    }

    /// Pushes the result of a math function, popping its second operand if it has one.
    pub fn call(&mut self, function: &Function, u: &Value) {
        let v = if function.operands == 2 { self.take() } else { Value::of(0) };
        self.push(u.combine(&v, function.apply));
    }

    /// Converts the three channels on top, of which the first is topmost.
    pub fn convert_colour(&mut self, convert: fn([f64; 3]) -> [f64; 3]) {
        let converted = match [(); 3].map(|()| self.take().constant()) {
            [Some(a), Some(b), Some(c)] => convert([a, b, c]).map(Value::of),
            _ => [const { Value::Any }; 3],
        };
        converted.into_iter().rev().for_each(|channel| self.push(channel));
    }

    /// The step's own x and y, as the program counts them.
    pub fn position(&self) -> [Value; 2] {
        let Cell { x, y } = self.ip.cell;
        [(x, false), (y, true)].map(|(at, second)| {
            Value::written(
                (i64::from(at) + self.origin) as f64,
                Origin::position(self.step, second),
            )
        })
    }

    /// The cells that two coordinates may name, if they are known.
    pub fn locate(&mut self, purpose: Purpose, x: Value, y: Value) -> Option<Vec<Cell>> {
        let cells = cells_named(&x, &y, self.origin, self.code);
        self.named += cells.as_ref().map_or(0, Vec::len);
        if cells.is_none() && purpose != Purpose::Read {
            self.note(Event::Lost);
            self.lost = true;
        }
        if let Some(log) = &mut self.log {
            log.references.push(Reference { node: self.node, step: self.step, purpose, x, y });
        }
        cells
    }

    /// All that the cell at these coordinates may hold.
    pub fn read_cell(&mut self, x: Value, y: Value) -> Value {
        let cells = self.locate(Purpose::Read, x, y).unwrap_or_default();
        Value::any_of(cells.into_iter().map(|cell| self.code.value(cell)))
    }

    pub fn write_cell(&mut self, x: Value, y: Value, value: &Value) {
        let bytes = value.map(|number| byte(number).into());
        for cell in self.locate(Purpose::Write, x, y).unwrap_or_default() {
            self.writes
                .entry(cell)
                .or_insert_with(|| bytes.clone())
                .join(&bytes, Widening::default());
        }
    }
}

/// Every pairing of two known coordinates, wrapped onto the grid, in reading order.
pub(crate) fn cells_named(x: &Value, y: &Value, origin: i64, code: &Code) -> Option<Vec<Cell>> {
    let cell = |x: i64, y: i64| code.size.wrap(x.saturating_sub(origin), y.saturating_sub(origin));
    if let Some((x, y)) = x.constant().zip(y.constant()) {
        return Some(vec![cell(integer(x), integer(y))]);
    }
    let (xs, ys) = (x.truncations()?, y.truncations()?);
    if xs.len() * ys.len() > MOST_NAMED {
        return None;
    }
    let mut cells: Vec<Cell> =
        ys.iter().flat_map(|&y| xs.iter().map(move |&x| cell(x, y))).collect();
    cells.sort_unstable();
    cells.dedup();
    Some(cells)
}
