//! The analysis of Gemooy. A program has one run, so it follows that run.

mod period;
mod rules;
mod run;

use std::{collections::BTreeSet, sync::Arc};

use gpx_vm::{
    Cell, Edit, Ip, Language, Source,
    gemooy::{self, Action, Symbol, World},
};

use self::run::{Ending, Run};
use crate::{Analysis, Diagnostic, Flow, Highlight, Hover, HoverPart, Usage, languages::Support};

pub(crate) static SUPPORT: Support = Support {
    ids: &["gemooy"],
    analyze: |language, source, cancel| {
        let run = Run::follow(source.grid(), cancel)?;
        Ok(Arc::new(GemooyAnalysis { language, source, run }))
    },
    rules: &[rules::ALL],
};

struct GemooyAnalysis {
    language: &'static dyn Language,
    source: Arc<Source>,
    run: Run,
}

impl GemooyAnalysis {
    fn users(&self, cell: Cell, usage: Usage) -> Vec<Cell> {
        let references = self.references(cell).into_iter();
        references.filter(|found| found.usage == usage).map(|found| found.cell).collect()
    }

    /// What a `#` does on each heading that meets it.
    fn effects(&self, cell: Cell) -> Vec<String> {
        let effect = |heading| match Action::of(Symbol::Hash, heading) {
            Action::Increment => format!("heading {heading}, increments the data cell"),
            Action::Decrement => format!("heading {heading}, decrements the data cell"),
            Action::Move | Action::Turn | Action::Nothing => {
                format!("moves the data pointer {heading}")
            }
        };
        self.run.flow.mark(cell).entered.iter().map(effect).collect()
    }

    fn knowledge(&self) -> String {
        let steps = self.run.steps;
        match self.run.ending {
            Ending::Halts => format!("exact; the run halts after {steps} steps"),
            Ending::Repeats { period, drift: (0, 0) } => {
                format!("exact; the run repeats itself every {period} steps")
            }
            Ending::Repeats { period, drift: (dx, dy) } => format!(
                "exact; the run repeats itself every {period} steps, with the data pointer {dx},{dy} farther on"
            ),
            Ending::Unknown => format!("only the first {steps} steps"),
        }
    }
}

impl Analysis for GemooyAnalysis {
    fn language(&self) -> &'static dyn Language {
        self.language
    }

    fn source(&self) -> &Source {
        &self.source
    }

    fn flow(&self) -> &Flow {
        &self.run.flow
    }

    fn findings(&self) -> Vec<Diagnostic> {
        rules::check(&self.source, &self.run.flow)
    }

    fn hover(&self, cell: Cell) -> Option<Hover> {
        let (flow, symbol) = (self.flow(), self.source.grid().get(cell));
        let blank =
            || gemooy::instruction(' ').filter(|_| flow.traced(cell) || flow.mark(cell).data);
        let instruction = gemooy::instruction(symbol).filter(|_| symbol != ' ').or_else(blank)?;
        let mut hover = Hover::of(flow, cell, symbol, instruction);
        let writers = self.users(cell, Usage::Write);
        if !writers.is_empty() {
            hover.blocks.push(HoverPart::Prose("The program rewrites this cell.".into()));
        } else if symbol == '#' {
            hover.list("Here", &self.effects(cell));
        } else if symbol == '@' {
            hover.list("Leaves", &flow.mark(cell).left.iter().collect::<Vec<_>>());
        }
        hover.place(cell, flow.mark(cell).entered.iter());
        hover.list("Next symbol", &self.definitions(cell));
        hover.list("Read by", &self.users(cell, Usage::Read));
        hover.list("Written by", &writers);
        hover.fact("Analysis", self.knowledge());
        Some(hover)
    }

    /// The symbols that run next.
    fn definitions(&self, cell: Cell) -> Vec<Cell> {
        let leads = self.run.leads.iter().filter(|lead| lead.from == cell);
        leads.map(|lead| lead.to).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The symbols that lead here, and those that read or write this cell as data.
    fn references(&self, cell: Cell) -> Vec<Highlight> {
        let leads = self.run.leads.iter().filter(|lead| lead.to == cell);
        let leads = leads.map(|lead| Highlight { cell: lead.from, usage: Usage::Text });
        let accesses = self.run.accesses.iter().filter(|access| access.data == cell);
        let accesses = accesses.map(|access| Highlight {
            cell: access.by,
            usage: if access.writes { Usage::Write } else { Usage::Read },
        });
        leads.chain(accesses).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// A typed `@` turns clockwise, as it does while the data cell is blank.
    fn after_typing(&self, at: Ip, symbol: char) -> Ip {
        Action::of(Symbol::of(symbol), at.heading).next(at, Symbol::Blank)
    }

    /// The whole state in which the run first comes to the cell.
    fn entry(&self, cell: Cell) -> Vec<Edit> {
        if !self.flow().traced(cell) {
            return vec![Edit::Move { to: Ip::new(cell, self.heading_at(cell)) }];
        }
        let (mut world, mut written) = (World::new(self.source.grid()), BTreeSet::new());
        for _ in 0..self.run.steps {
            if world.ip().cell == cell {
                break;
            }
            written.extend(world.action().writes().then_some(world.data));
            world.perform(world.action());
        }
        let write = |cell| Edit::Write { cell, symbol: world.field().get(cell).character() };
        let set = |name: &str, value: i32| Edit::Set { name: name.into(), value: value.into() };
        let pointers = [
            Edit::Move { to: world.ip() },
            set("data_x", world.data.x),
            set("data_y", world.data.y),
        ];
        pointers.into_iter().chain(written.into_iter().map(write)).collect()
    }
}
