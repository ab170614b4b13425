//! The editor's breakpoints and data breakpoints, as the debugger's.

use std::{collections::BTreeSet, path::PathBuf};

use gpx_analyzer::Flow;
use gpx_debugger::{Breakpoint, Debugger, Expression, HitCount, Id, Location, Watch, Watchpoint};
use gpx_vm::Cell;

use super::{Adapter, Positions, inspect::identifier};
use crate::protocol::{
    arguments::{
        DataBreakpoint, DataBreakpointInfo, SetBreakpoints, SetDataBreakpoints, SourceBreakpoint,
    },
    bodies::{self, Body},
    events::Event,
};

/// What the editor has asked for. It may ask before the launch.
#[derive(Default)]
pub(super) struct Breakpoints {
    requested: Vec<RequestedBreakpoint>,
    last_number: u64,
}

impl Breakpoints {
    /// The editor's numbers for some of the debugger's breakpoints and watchpoints.
    pub fn numbers(&self, ids: &[Id]) -> Vec<u64> {
        let is_hit = |one: &&RequestedBreakpoint| one.installed.is_some_and(|id| ids.contains(&id));
        self.requested.iter().filter(is_hit).map(|one| one.number).collect()
    }
}

struct RequestedBreakpoint {
    number: u64,
    kind: Kind,
    installed: Option<Id>,
    /// Why it is not verified.
    problem: Option<String>,
}

#[derive(PartialEq)]
enum Kind {
    Source(PathBuf, SourceBreakpoint),
    Data(DataBreakpoint),
}

/// Editors send an empty text for a field that the user has cleared.
fn given(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|text| !text.trim().is_empty())
}

fn condition(text: &Option<String>) -> Result<Option<Expression>, String> {
    given(text).map(Expression::parse).transpose()
}

fn hit_count(text: &Option<String>) -> Result<Option<HitCount>, String> {
    given(text).map(str::parse).transpose()
}

fn breakpoint(
    asked: &SourceBreakpoint,
    debugger: &Debugger,
    positions: &Positions,
) -> Result<Breakpoint, String> {
    let (source, condition) = (&debugger.launch().source, condition(&asked.condition)?);
    let outside = "this is outside the grid";
    let place = if let Some(column) = asked.column {
        Location::Cell(positions.cell(source, asked.line, column).ok_or(outside)?)
    } else {
        let row =
            Some(positions.row(source, asked.line)).filter(|row| !row.is_empty()).ok_or(outside)?;
        // This is how an editor without column breakpoints picks one cell of a row.
        match condition.as_ref().and_then(|condition| debugger.cells_picked_by(condition, &row)) {
            Some(cells) if cells.is_empty() => {
                return Err("the condition holds on no cell of this line".into());
            }
            Some(cells) => Location::Any(cells),
            None => Location::Entry(row),
        }
    };
    let (hits, message) =
        (hit_count(&asked.hit_condition)?, given(&asked.log_message).map(String::from));
    Ok(Breakpoint { place, heading: None, condition, hits, message })
}

fn watchpoint(asked: &DataBreakpoint) -> Result<Watchpoint, String> {
    let mut watchpoint = Watchpoint::on(Watch::Variable(asked.data_id.clone()));
    watchpoint.condition = condition(&asked.condition)?;
    watchpoint.hits = hit_count(&asked.hit_condition)?;
    Ok(watchpoint)
}

/// Says so if the analysis proves that no run executes any of a location's cells.
fn unreachable(location: &Location, flow: &Flow) -> Option<&'static str> {
    let is_dead = |cells: &BTreeSet<Cell>| !cells.iter().any(|&cell| flow.reachable(cell));
    match location {
        Location::Cell(cell) => (!flow.reachable(*cell)).then_some("no run executes this cell"),
        Location::Any(cells) => {
            is_dead(cells).then_some("no run executes the cells that the condition picks")
        }
        Location::Entry(cells) => is_dead(cells).then_some("no run executes this line"),
    }
}

impl RequestedBreakpoint {
    fn install(&mut self, debugger: &mut Debugger, positions: &Positions, flow: Option<&Flow>) {
        self.installed.take().into_iter().for_each(|id| debugger.remove(id));
        let mut warning = None;
        let result = match &self.kind {
            Kind::Data(asked) => watchpoint(asked).and_then(|made| debugger.add_watchpoint(made)),
            Kind::Source(path, _) if !positions.is_program(path) => {
                Err("this file is not the program that is being debugged".into())
            }
            // An unreachable one is set all the same, since an edit can move the IP anywhere.
            Kind::Source(_, asked) => breakpoint(asked, debugger, positions).and_then(|made| {
                warning = flow.and_then(|flow| unreachable(&made.place, flow));
                debugger.add_breakpoint(made)
            }),
        };
        self.installed = result.as_ref().ok().copied();
        self.problem = result.err().or(warning.map(String::from));
    }

    fn describe(&self) -> bodies::Breakpoint {
        let (line, column) = match &self.kind {
            Kind::Source(_, asked) => (Some(asked.line), asked.column),
            Kind::Data(_) => (None, None),
        };
        let (verified, message) = (self.problem.is_none(), self.problem.clone());
        bodies::Breakpoint { id: self.number, verified, message, line, column }
    }
}

impl Adapter {
    pub(super) fn set_breakpoints(
        &mut self,
        arguments: SetBreakpoints,
        debugger: Option<&mut Debugger>,
    ) -> Body {
        let path = arguments.source.path.unwrap_or_default();
        let new = arguments.breakpoints.into_iter().map(|asked| Kind::Source(path.clone(), asked));
        self.replace_breakpoints(
            |old| matches!(old, Kind::Source(file, _) if *file == path),
            new,
            debugger,
        )
    }

    pub(super) fn set_data_breakpoints(
        &mut self,
        arguments: SetDataBreakpoints,
        debugger: Option<&mut Debugger>,
    ) -> Body {
        let new = arguments.breakpoints.into_iter().map(Kind::Data);
        self.replace_breakpoints(|old| matches!(old, Kind::Data(_)), new, debugger)
    }

    fn replace_breakpoints(
        &mut self,
        is_replaced: impl Fn(&Kind) -> bool,
        new: impl Iterator<Item = Kind>,
        debugger: Option<&mut Debugger>,
    ) -> Body {
        let mut debugger = debugger.filter(|_| self.is_debugging());
        let flow = self.analysis.as_ref().map(|analysis| analysis.flow());
        let Breakpoints { requested, last_number } = &mut self.breakpoints;
        let mut old: Vec<_> = requested.extract_if(.., |one| is_replaced(&one.kind)).collect();
        let mut breakpoints = Vec::new();
        for kind in new {
            // One that stays as it was keeps its count of hits.
            let kept = old.iter().position(|one| one.kind == kind);
            let one = kept.map(|index| old.swap_remove(index)).unwrap_or_else(|| {
                *last_number += 1;
                let mut one = RequestedBreakpoint {
                    number: *last_number,
                    kind,
                    installed: None,
                    problem: None,
                };
                debugger
                    .iter_mut()
                    .for_each(|debugger| one.install(debugger, &self.positions, flow));
                one
            });
            breakpoints.push(one.describe());
            requested.push(one);
        }
        if let Some(debugger) = debugger {
            old.iter().filter_map(|one| one.installed).for_each(|id| debugger.remove(id));
        }
        Body::Breakpoints { breakpoints }
    }

    /// Sets every breakpoint in a program that has just been read, and reports what that changes.
    pub(super) fn install_breakpoints(&mut self, debugger: &mut Debugger) {
        if !self.is_debugging() {
            return;
        }
        let flow = self.analysis.as_ref().map(|analysis| analysis.flow());
        for one in &mut self.breakpoints.requested {
            let before = one.problem.clone();
            one.install(debugger, &self.positions, flow);
            if one.problem != before {
                self.outbox
                    .emit(Event::Breakpoint { reason: "changed", breakpoint: one.describe() });
            }
        }
    }
}

pub(super) fn data_breakpoint_info(arguments: &DataBreakpointInfo, debugger: &Debugger) -> Body {
    let (data_id, description) = match debugger.variable(identifier(&arguments.name)) {
        Ok(variable) => (Some(variable.into()), arguments.name.clone()),
        Err(_) => (None, "only the program's numbers can be watched".into()),
    };
    Body::DataBreakpointInfo { data_id, description, access_types: ["write"] }
}
