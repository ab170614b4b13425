//! The analysis of Grawlix and brainfuck: brackets, functions, and what is known of the tape.

mod calls;
mod explore;
mod rules;
mod state;
mod value;

use std::sync::Arc;

use gpx_vm::{
    Cell, Edit, Heading, Ip, Language, Rect, Source,
    grawlix::{Dialect, MAX_FUNCTIONS, Op, Program},
};

use self::{explore::Survey, state::State};
use crate::{
    Analysis, Cancel, Cancelled, Caveat, Diagnostic, Flow, Highlight, Hover, HoverPart, Jump,
    JumpKind, Routine, TextEdit, Usage, languages::Support,
};

pub(crate) static GRAWLIX: Support = Support {
    ids: &["grawlix"],
    analyze: |language, source, cancel| {
        Ok(Arc::new(TapeAnalysis::new(language, Dialect::Grawlix, source, cancel)?))
    },
    rules: &[rules::ALL],
};

pub(crate) static BRAINFUCK: Support = Support {
    ids: &["brainfuck"],
    analyze: |language, source, cancel| {
        Ok(Arc::new(TapeAnalysis::new(language, Dialect::Brainfuck, source, cancel)?))
    },
    rules: &[rules::ALL.split_at(rules::FOR_BRAINFUCK).0],
};

struct TapeAnalysis {
    /// With the user's tape options.
    language: &'static dyn Language,
    dialect: Dialect,
    source: Arc<Source>,
    program: Program,
    survey: Survey,
    flow: Flow,
}

impl TapeAnalysis {
    fn new(
        language: &'static dyn Language,
        dialect: Dialect,
        source: Arc<Source>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let program = Program::parse(source.grid(), dialect);
        let survey = Survey::of(&program, State::start(language), cancel)?;
        let start = program.commands.first().map(|first| first.cell).unwrap_or_default();
        let flow = Flow::new(source.grid(), Ip::new(start, Heading::East));
        let mut analysis = Self { language, dialect, source, program, survey, flow };
        analysis.mark_cells();
        analysis.flow.jumps = analysis.jumps();
        if !analysis.survey.complete && analysis.program.check().is_ok() {
            let message =
                "the program has too many paths to trace, so any command might run".into();
            analysis.flow.caveats.push(Caveat { cell: start, message });
        }
        Ok(analysis)
    }

    fn mark_cells(&mut self) {
        for (index, command) in self.program.commands.iter().enumerate() {
            let class = command.op.instruction().class;
            let is_called = command.op == Op::Define && self.is_called(index);
            if self.survey.reaches(index) {
                self.flow.visit(Ip::new(command.cell, Heading::East), Heading::East, class);
            } else if is_called || !self.survey.complete {
                let possible = !self.survey.complete;
                self.flow.update(command.cell, |mark| {
                    (mark.possible, mark.data, mark.class) = (possible, is_called, Some(class));
                });
            }
        }
    }

    /// Whether a traced call enters the function whose `{` has this index.
    fn is_called(&self, open: usize) -> bool {
        self.program
            .function_number(open)
            .is_some_and(|number| self.survey.called.contains(&number))
    }

    fn jumps(&self) -> Vec<Jump> {
        let jump = |(&from, targets): (&usize, &explore::Targets)| {
            let cells = targets.known.iter().filter_map(|&to| self.program.commands.get(to));
            let is_call = self.program.commands[from].op == Op::Call;
            Jump {
                from: self.cell(from),
                kind: if is_call { JumpKind::Call } else { JumpKind::Return },
                to: cells.map(|command| command.cell).collect(),
                complete: self.survey.complete && !targets.open,
            }
        };
        self.survey.jumps.iter().map(jump).collect()
    }

    fn cell(&self, index: usize) -> Cell {
        self.program.commands[index].cell
    }

    /// The `{` of each function that the `@` with this index is known to call.
    fn callees(&self, call: usize) -> impl Iterator<Item = usize> {
        let targets =
            self.survey.jumps.get(&call).filter(|_| self.program.commands[call].op == Op::Call);
        targets.into_iter().flat_map(|targets| &targets.known).map(|first| first - 1)
    }

    fn callers(&self, open: usize) -> impl Iterator<Item = usize> {
        self.survey
            .jumps
            .keys()
            .copied()
            .filter(move |&call| self.callees(call).any(|to| to == open))
    }

    /// The `{` of the innermost function around a command, braces included.
    fn function_around(&self, index: usize) -> Option<usize> {
        let before = self.program.functions.partition_point(|&open| open <= index);
        let encloses = |&open: &usize| self.program.commands[open].partner() >= Some(index);
        self.program.functions[..before].iter().copied().rfind(encloses)
    }

    fn routine(&self, name: String, entry: Cell, last: Cell) -> Routine {
        let right = if last.y == entry.y { last.x } else { self.source.grid().width() - 1 };
        let left = if last.y == entry.y { entry.x } else { 0 };
        let bounds = Rect::spanning(Cell::new(left, entry.y), Cell::new(right, last.y));
        Routine { name, entry, bounds, calls: Vec::new() }
    }

    /// The first command outside every function, which stands for the main program.
    fn main_entry(&self) -> Option<usize> {
        let commands = &self.program.commands;
        let past = |&index: &usize| {
            commands
                .get(index)
                .filter(|command| command.op == Op::Define)?
                .partner()
                .map(|end| end + 1)
        };
        std::iter::successors(Some(0), past).last().filter(|&index| index < commands.len())
    }
}

impl Analysis for TapeAnalysis {
    fn language(&self) -> &'static dyn Language {
        self.language
    }

    fn source(&self) -> &Source {
        &self.source
    }

    fn flow(&self) -> &Flow {
        &self.flow
    }

    fn findings(&self) -> Vec<Diagnostic> {
        rules::check(self)
    }

    fn hover(&self, cell: Cell) -> Option<Hover> {
        let index = self.program.index_at(cell)?;
        let command = self.program.commands[index];
        let symbol = self.source.grid().get(cell);
        let mut hover = Hover::of(&self.flow, cell, symbol, command.op.instruction());
        let position = |index| {
            let at = self.source.position(self.cell(index));
            format!("line {}, column {}", at.line + 1, at.column + 1)
        };
        let number = |open| self.program.function_number(open);
        if let Some(partner) = command.partner() {
            hover.fact("Matches", position(partner));
        }
        if let Some(open) =
            self.function_around(index).filter(|&open| open == index || command.op == Op::Return)
        {
            hover.list("Function", number(open).as_slice());
            hover.list("Called from", &self.callers(open).map(position).collect::<Vec<_>>());
        }
        if command.op == Op::Call {
            let numbers = self.callees(index).filter_map(number);
            hover.list("Calls", &numbers.map(|n| format!("function {n}")).collect::<Vec<_>>());
            if self.survey.jumps.get(&index).is_some_and(|targets| targets.open) {
                hover.blocks.push(HoverPart::Prose(
                    "The number is not known, so it may call any function.".into(),
                ));
            }
        }
        hover.fact("Cell", cell);
        if let Some(fact) = self.survey.facts[index].filter(|_| self.survey.complete) {
            hover.fact("Pointer", fact.pointer);
            hover.fact("Value", fact.value);
            if self.dialect == Dialect::Grawlix {
                hover.fact("Stack depth", fact.depth);
            }
        }
        Some(hover)
    }

    /// A bracket's partner, or the `{` of each function that a call is known to enter.
    fn definitions(&self, cell: Cell) -> Vec<Cell> {
        let Some(index) = self.program.index_at(cell) else { return Vec::new() };
        let partner = self.program.commands[index].partner();
        partner.into_iter().chain(self.callees(index)).map(|to| self.cell(to)).collect()
    }

    /// The calls of the function that this cell opens, closes or calls.
    fn references(&self, cell: Cell) -> Vec<Highlight> {
        let Some(index) = self.program.index_at(cell) else { return Vec::new() };
        let opens: Vec<usize> =
            if matches!(self.program.commands[index].op, Op::Define | Op::Return) {
                self.function_around(index).into_iter().collect()
            } else {
                self.callees(index).collect()
            };
        let mut calls: Vec<usize> = opens.into_iter().flat_map(|open| self.callers(open)).collect();
        calls.sort_unstable();
        calls.dedup();
        calls
            .into_iter()
            .map(|call| Highlight { cell: self.cell(call), usage: Usage::Text })
            .collect()
    }

    fn highlights(&self, cell: Cell) -> Vec<Highlight> {
        let mut cells = self.definitions(cell);
        if !cells.is_empty() {
            cells.insert(cells.partition_point(|&other| other < cell), cell);
        }
        cells.into_iter().map(|cell| Highlight { cell, usage: Usage::Text }).collect()
    }

    fn routines(&self) -> Vec<Routine> {
        let commands = &self.program.commands;
        let main = self.main_entry().map(|first| {
            self.routine("start".into(), self.cell(first), self.cell(commands.len() - 1))
        });
        let function = |(number, &open): (usize, &usize)| {
            let close = commands[open].partner().unwrap_or(open);
            self.routine(format!("function {number}"), self.cell(open), self.cell(close))
        };
        let offset = usize::from(main.is_some());
        let functions = self.program.functions.iter().take(MAX_FUNCTIONS).enumerate().map(function);
        let mut routines: Vec<Routine> = main.into_iter().chain(functions).collect();
        for &call in self.survey.jumps.keys() {
            let owner =
                self.function_around(call).and_then(|open| self.program.function_number(open));
            let calls = self.callees(call).map(|open| (self.cell(call), self.cell(open)));
            routines[owner.map_or(0, |number| number + offset)].calls.extend(calls);
        }
        routines
    }

    fn routines_at(&self, cell: Cell) -> Vec<Cell> {
        let index = self.program.index_at(cell);
        let entry =
            index.and_then(|index| self.function_around(index).or_else(|| self.main_entry()));
        entry.map(|entry| self.cell(entry)).into_iter().collect()
    }

    fn folds(&self) -> Vec<(Cell, Cell)> {
        let opens = self.program.commands.iter().filter(|command| command.op.opens());
        opens.filter_map(|open| Some((open.cell, self.cell(open.partner()?)))).collect()
    }

    /// With the tape and the stack as they are when the run first gets there, if that is certain.
    fn entry(&self, cell: Cell) -> Vec<Edit> {
        let state = explore::first_visit(
            &self.program,
            State::start(self.language),
            self.program.index_from(cell),
        );
        let mut edits = vec![Edit::Move { to: Ip::new(cell, Heading::East) }];
        edits.extend(state.iter().flat_map(State::edits));
        edits
    }

    /// The text is not a grid, so there is nothing to pad.
    fn format(&self) -> Vec<TextEdit> {
        Vec::new()
    }
}
