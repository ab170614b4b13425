//! Cuts the IP's paths into blocks: runs of cells without a branch, with their literals folded.

use std::ops::Range;

use gpx_vm::{Cell, Class, Heading, Ip, Rect, Torus};
use index_vec::IndexVec;

use super::ids::{BlockId, StepId};
use crate::tracer::{Action, Dialect, Reading, domain::code::Code};

/// Blocks are never split, so a path that joins one repeats its tail. This bounds the repetition.
const LONGEST_BLOCK: usize = 192;

/// All that decides what the next cells mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub ip: Ip,
    pub mode: u8,
    counter: u64,
    /// On a rewritten cell, which of its bytes is meant.
    pub choice: Option<u8>,
}

impl Point {
    /// In the normal mode, between numbers.
    pub fn plain<D: Dialect>(ip: Ip) -> Self {
        Self { ip, mode: 0, counter: D::IDLE.to_bits(), choice: None }
    }

    pub fn moved(self, ip: Ip) -> Self {
        Self { ip, ..self }
    }

    pub fn choosing(self, byte: u8) -> Self {
        Self { choice: Some(byte), ..self }
    }

    pub fn counter(self) -> f64 {
        f64::from_bits(self.counter)
    }

    /// The point after a cell. For a branch it is still on that cell.
    #[inline(always)]
    pub fn after<D: Dialect>(self, byte: u8, reading: &Reading<D::Op>, size: Torus) -> Self {
        let counter = match reading.action {
            Action::Number => D::type_symbol(0.0, self.counter(), byte).counter.to_bits(),
            _ if reading.keeps_number => self.counter,
            _ => D::IDLE.to_bits(),
        };
        let ip = match reading.action {
            Action::Branch(_) => self.ip,
            Action::Turn(turn) => {
                size.advance(Ip { heading: turn.apply(self.ip.heading), ..self.ip })
            }
            Action::Skip(cells) => size.leap(self.ip, i64::from(cells) + 1),
            _ => size.advance(self.ip),
        };
        Self { ip, mode: reading.next, counter, choice: None }
    }
}

/// One cell of a block, as it is entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub cell: Cell,
    pub heading: Heading,
    pub mode: u8,
    pub byte: u8,
    pub class: Class,
}

impl Step {
    pub fn ip(self) -> Ip {
        Ip::new(self.cell, self.heading)
    }

    #[inline]
    pub fn action<D: Dialect>(self) -> Action<D::Op> {
        D::read(self.mode, self.byte).action
    }
}

/// If the first step is a prefix, such as `X`, how many steps later its instruction comes.
#[inline]
pub(crate) fn completion<D: Dialect>(steps: &[Step]) -> Option<usize> {
    let mode = steps.get(1).filter(|next| steps[0].mode == 0 && next.mode != 0)?.mode;
    let ends = |step: &Step| step.mode == mode && D::read(mode, step.byte).next != mode;
    if D::in_string(mode) { None } else { steps.iter().position(ends) }
}

/// A number as the IP reads it.
#[derive(Clone, Debug)]
pub(crate) struct Literal {
    /// From its first digit to its last, with the blanks and turns between them.
    pub steps: Range<StepId>,
    pub value: f64,
}

/// What a step does to the values.
#[derive(Clone, Copy)]
pub(crate) enum Act<Op> {
    /// Pushes the whole of this literal.
    Literal(u32),
    /// Goes on with a number that was begun before the block.
    Type,
    Op(Op),
}

#[derive(Clone, Copy)]
pub(crate) enum End<Op> {
    /// The block has not been walked yet.
    Pending,
    /// It runs into this point.
    Into(Point),
    /// It has no steps: its cell is rewritten, and each of the cell's bytes has a block.
    Choose,
    /// Its last step is a branch, after which this is the point.
    Branch(Op, Point),
}

pub(crate) struct Block<Op> {
    pub start: Point,
    pub steps: Range<StepId>,
    pub acts: Range<u32>,
    pub end: End<Op>,
    /// The block before it that starts on the same cell.
    earlier: Option<BlockId>,
}

pub(crate) struct Blocks<D: Dialect> {
    pub list: IndexVec<BlockId, Block<D::Op>>,
    /// Round each block's cells. Apart from the list, so that looking for a cell is a short scan.
    pub bounds: IndexVec<BlockId, Rect>,
    pub steps: IndexVec<StepId, Step>,
    /// With the step of each.
    pub acts: Vec<(StepId, Act<D::Op>)>,
    /// In the order of their steps.
    pub literals: Vec<Literal>,
    size: Torus,
    /// For each cell, the latest block that starts on it.
    latest: Vec<Option<BlockId>>,
}

impl<D: Dialect> Blocks<D> {
    pub fn new(size: Torus) -> Self {
        Self {
            list: IndexVec::new(),
            bounds: IndexVec::new(),
            steps: IndexVec::with_capacity(size.area()),
            acts: Vec::with_capacity(size.area()),
            literals: Vec::new(),
            size,
            latest: vec![None; size.area()],
        }
    }

    #[inline]
    pub fn find(&self, start: Point) -> Option<BlockId> {
        let mut index = self.latest[self.size.index(start.ip.cell)?]?;
        while self.list[index].start != start {
            index = self.list[index].earlier?;
        }
        Some(index)
    }

    /// The block that starts at a point, made pending if it is new.
    pub fn at(&mut self, start: Point) -> BlockId {
        self.find(start).unwrap_or_else(|| {
            let (index, cell) = (self.list.next_idx(), start.ip.cell);
            let latest = &mut self.latest[self.size.index(cell).unwrap_or(0)];
            let earlier = latest.replace(index);
            self.list.push(Block {
                start,
                steps: StepId::new(0)..StepId::new(0),
                acts: 0..0,
                end: End::Pending,
                earlier,
            });
            self.bounds.push(Rect::spanning(cell, cell));
            index
        })
    }

    pub fn steps_of(&self, steps: &Range<StepId>) -> &[Step] {
        &self.steps.raw[steps.start.index()..steps.end.index()]
    }

    pub fn acts_of(&self, block: BlockId) -> &[(StepId, Act<D::Op>)] {
        let acts = &self.list[block].acts;
        &self.acts[acts.start as usize..acts.end as usize]
    }

    /// The literal that a step lies within.
    pub fn literal_at(&self, step: StepId) -> Option<&Literal> {
        let after = self.literals.partition_point(|literal| literal.steps.start <= step);
        self.literals[..after].last().filter(|literal| step < literal.steps.end)
    }

    /// The point on which a step of a block begins.
    pub fn point_of(&self, block: BlockId, step: StepId) -> Point {
        let block = &self.list[block];
        self.steps_of(&(block.steps.start..step)).iter().fold(block.start, |point, step| {
            point.after::<D>(step.byte, &D::read(step.mode, step.byte), self.size)
        })
    }

    /// Walks a pending block, and says how many steps that took.
    pub fn walk(&mut self, block: BlockId, code: &Code) -> usize {
        let (first_step, first_act) = (self.steps.next_idx(), self.acts.len());
        let mut point = self.list[block].start;
        let mut bounds = self.bounds[block];
        // Brent's cycle test: a loop without a branch comes back to this point.
        let mut checkpoint = point;
        let mut in_literal = false;
        let end = loop {
            let Point { ip: Ip { cell, heading }, mode, choice, .. } = point;
            let walked = self.steps.len() - first_step.index();
            if choice.is_none() && code.is_rewritten(cell) {
                break if walked == 0 { End::Choose } else { End::Into(point) };
            }
            let long = walked >= LONGEST_BLOCK && point.counter() == D::IDLE;
            if walked > 0 && (long || point == checkpoint || self.find(point).is_some()) {
                break End::Into(point);
            }
            if walked.is_power_of_two() {
                checkpoint = point;
            }
            let byte = choice.unwrap_or_else(|| code.byte(cell));
            let reading = D::read(mode, byte);
            let step = self.steps.push(Step { cell, heading, mode, byte, class: reading.class });
            bounds = bounds.including(cell);
            let counter = point.counter();
            point = point.after::<D>(byte, &reading, code.size);
            match reading.action {
                Action::Number => {
                    in_literal = self.type_symbol(step, byte, counter, in_literal);
                    if let Some(&value) = code.assumed.get(&Ip::new(cell, heading))
                        && let Some(open) = self.literals.last_mut().filter(|_| in_literal)
                    {
                        open.value = value as f64;
                    }
                }
                Action::Op(op) => self.acts.push((step, Act::Op(op))),
                Action::Branch(op) => break End::Branch(op, point),
                _ => {}
            }
            in_literal &= reading.keeps_number && !matches!(reading.action, Action::Op(_));
        };
        self.bounds[block] = bounds;
        let block = &mut self.list[block];
        block.steps = first_step..self.steps.next_idx();
        block.acts = first_act as u32..self.acts.len() as u32;
        block.end = end;
        (block.steps.end - block.steps.start).index()
    }

    /// Folds a part of a number into its literal, and says whether there is one.
    #[inline]
    fn type_symbol(&mut self, step: StepId, byte: u8, counter: f64, in_literal: bool) -> bool {
        let open = self.literals.last_mut().filter(|_| in_literal);
        let typed = D::type_symbol(open.as_ref().map_or(0.0, |open| open.value), counter, byte);
        match (open, typed.top) {
            (_, Some(value)) if typed.pushes => {
                self.acts.push((step, Act::Literal(self.literals.len() as u32)));
                self.literals.push(Literal { steps: step..step + 1, value });
            }
            (Some(open), top) => {
                (open.steps.end, open.value) = (step + 1, top.unwrap_or(open.value))
            }
            (None, _) => {
                self.acts.push((step, Act::Type));
                return false;
            }
        }
        true
    }
}
