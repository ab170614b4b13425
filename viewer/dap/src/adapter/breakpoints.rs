//! The editor's breakpoints and data breakpoints, as the debugger's.

use std::path::PathBuf;

use gpx_debugger::{Breakpoint, Debugger, Expression, Id, Location, Watch};
use gpx_vm::Source;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Adapter, Places, inspect::identifier};
use crate::wire::Request;

/// What the editor has asked for. It may ask before the launch.
#[derive(Default)]
pub(super) struct Breakpoints {
    wishes: Vec<RequestedBreakpoint>,
    last_number: u64,
    watches: Vec<Id>,
}

impl Breakpoints {
    /// The editor's numbers for some of the debugger's breakpoints.
    pub fn numbers(&self, ids: &[Id]) -> Vec<u64> {
        let met = |wish: &&RequestedBreakpoint| wish.installed.is_some_and(|id| ids.contains(&id));
        self.wishes.iter().filter(met).map(|wish| wish.number).collect()
    }
}

struct RequestedBreakpoint {
    number: u64,
    path: PathBuf,
    asked: Asked,
    installed: Option<Id>,
    /// Why it is not installed.
    refusal: Option<String>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
struct Asked {
    line: u32,
    column: Option<u32>,
    condition: Option<String>,
    hit_condition: Option<String>,
    log_message: Option<String>,
}

impl Asked {
    fn resolve(&self, source: &Source, places: &Places) -> Result<Breakpoint, String> {
        let given = |text: &Option<String>| text.clone().filter(|text| !text.trim().is_empty());
        let condition = given(&self.condition).map(|text| Expression::parse(&text)).transpose()?;
        // This is how an editor without column breakpoints picks one cell of a row.
        let picks_cells = |condition: &Expression| {
            condition.names().iter().any(|name| matches!(*name, "x" | "column"))
        };
        let place = match self.column {
            Some(column) => places.cell(source, self.line, column).map(Location::Cell),
            None if condition.as_ref().is_some_and(picks_cells) => {
                Some(Location::Any(places.row(source, self.line)))
            }
            None => Some(Location::Entry(places.row(source, self.line))),
        };
        Ok(Breakpoint {
            place: place
                .filter(|place| place.first().is_some())
                .ok_or("this is outside the grid")?,
            heading: None,
            condition,
            hits: given(&self.hit_condition).map(|text| text.parse()).transpose()?,
            message: given(&self.log_message),
        })
    }
}

impl RequestedBreakpoint {
    fn install(&mut self, debugger: &mut Debugger, places: &Places) {
        self.installed.take().into_iter().for_each(|id| debugger.remove(id));
        let result = if places.is_program(&self.path) {
            let breakpoint = self.asked.resolve(&debugger.launch().source, places);
            breakpoint.and_then(|breakpoint| debugger.add_breakpoint(breakpoint))
        } else {
            Err("this file is not the program that is being debugged".into())
        };
        (self.installed, self.refusal) = (result.clone().ok(), result.err());
    }

    fn describe(&self) -> Value {
        let verified = self.refusal.is_none();
        let mut body = json!({ "id": self.number, "verified": verified, "line": self.asked.line });
        if let Some(column) = self.asked.column {
            body["column"] = column.into();
        }
        if let Some(refusal) = &self.refusal {
            body["message"] = refusal.as_str().into();
        }
        body
    }
}

impl Adapter {
    fn is_debugging(&self) -> bool {
        self.launched.as_ref().is_some_and(|arguments| !arguments.no_debug)
    }

    pub(super) fn set_breakpoints(
        &mut self,
        request: &Request,
        debugger: Option<&mut Debugger>,
    ) -> Result<Value, String> {
        #[derive(Deserialize)]
        struct Arguments {
            #[serde(default)]
            breakpoints: Vec<Asked>,
        }
        let Arguments { breakpoints } = request.arguments()?;
        let path = PathBuf::from(request.arguments["source"]["path"].as_str().unwrap_or_default());
        let mut debugger = debugger.filter(|_| self.is_debugging());
        let Breakpoints { wishes, last_number, .. } = &mut self.breakpoints;
        let mut old: Vec<RequestedBreakpoint> =
            wishes.extract_if(.., |wish| wish.path == path).collect();
        let mut answers = Vec::new();
        for asked in breakpoints {
            // One that stays as it was keeps its count of hits.
            let kept = old.iter().position(|wish| wish.asked == asked);
            let wish = kept.map(|index| old.swap_remove(index)).unwrap_or_else(|| {
                *last_number += 1;
                let (number, path) = (*last_number, path.clone());
                let mut wish =
                    RequestedBreakpoint { number, path, asked, installed: None, refusal: None };
                debugger.iter_mut().for_each(|debugger| wish.install(debugger, &self.places));
                wish
            });
            answers.push(wish.describe());
            wishes.push(wish);
        }
        if let Some(debugger) = debugger {
            old.iter().filter_map(|wish| wish.installed).for_each(|id| debugger.remove(id));
        }
        Ok(json!({ "breakpoints": answers }))
    }

    /// Sets every breakpoint in a program that has just been read, and reports what that changes.
    pub(super) fn install_breakpoints(&mut self, debugger: &mut Debugger) {
        if !self.is_debugging() {
            return;
        }
        for wish in &mut self.breakpoints.wishes {
            let before = wish.refusal.clone();
            wish.install(debugger, &self.places);
            if wish.refusal != before {
                let body = json!({ "reason": "changed", "breakpoint": wish.describe() });
                self.outbox.event("breakpoint", body);
            }
        }
    }

    pub(super) fn set_watches(
        &mut self,
        request: &Request,
        debugger: &mut Debugger,
    ) -> Result<Value, String> {
        let asked =
            request.arguments["breakpoints"].as_array().ok_or("`breakpoints` is missing")?;
        self.breakpoints.watches.drain(..).for_each(|id| debugger.remove(id));
        let answers = asked.iter().map(|asked| {
            let name = asked["dataId"].as_str().unwrap_or_default();
            match debugger.add_watch(Watch::Variable(name.into())) {
                Ok(id) => {
                    self.breakpoints.watches.push(id);
                    json!({ "verified": true })
                }
                Err(message) => json!({ "verified": false, "message": message }),
            }
        });
        Ok(json!({ "breakpoints": answers.collect::<Vec<_>>() }))
    }
}

/// Answers `dataBreakpointInfo`.
pub(super) fn watchable(request: &Request, debugger: &Debugger) -> Value {
    let name = identifier(request.arguments["name"].as_str().unwrap_or_default());
    match debugger.machine().value(name) {
        Some(_) => json!({ "dataId": name, "description": name, "accessTypes": ["write"] }),
        None => json!({ "dataId": null, "description": "only numbers can be watched" }),
    }
}
