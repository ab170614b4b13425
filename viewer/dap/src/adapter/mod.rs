//! One editor's session: its requests, each answered from the debugger.

mod breakpoints;
mod events;
mod inspect;
mod launch;
mod places;

use gpx_debugger::{Debugger, Goal};
use serde_json::{Value, json};

use self::{breakpoints::Breakpoints, events::Reporter, launch::Arguments, places::Places};
use crate::wire::{Outbox, Request};

/// The id of the only thread.
const THREAD: i64 = 1;

/// It borrows the debugger for each call, so that a window can drive the same one.
pub struct Adapter {
    outbox: Outbox,
    window: bool,
    places: Places,
    breakpoints: Breakpoints,
    reporter: Reporter,
    launched: Option<Arguments>,
    configured: bool,
    /// Whether the editor has left, and if so whether it wants the program ended.
    disconnected: Option<bool>,
}

impl Adapter {
    /// `window` says whether its runs are shown in one.
    pub fn new(outbox: Outbox, window: bool) -> Self {
        Self {
            outbox,
            window,
            places: Places::default(),
            breakpoints: Breakpoints::default(),
            reporter: Reporter::default(),
            launched: None,
            configured: false,
            disconnected: None,
        }
    }

    pub fn outbox(&mut self) -> &mut Outbox {
        &mut self.outbox
    }

    /// Once the editor has left: whether it wants the program ended.
    pub fn disconnected(&self) -> Option<bool> {
        self.disconnected
    }

    /// Answers a request. `launch` fills `debugger`.
    pub fn handle(&mut self, request: &Request, debugger: &mut Option<Debugger>) {
        let result = self.answer(request, debugger);
        let succeeded = result.is_ok();
        self.outbox.respond(request, result);
        // Events that a request causes must follow its response.
        match (request.command.as_str(), debugger) {
            ("initialize", _) => self.outbox.event("initialized", json!({})),
            ("terminate", _) => self.terminate(),
            ("launch" | "restart" | "configurationDone", Some(debugger)) if succeeded => {
                if request.command != "configurationDone" {
                    self.install_breakpoints(debugger);
                }
                self.begin(debugger);
            }
            _ => {}
        }
    }

    fn answer(&mut self, request: &Request, slot: &mut Option<Debugger>) -> Result<Value, String> {
        match request.command.as_str() {
            "initialize" => {
                self.places = request.arguments()?;
                return Ok(capabilities());
            }
            "launch" => self.launch(request.arguments()?, slot)?,
            "restart" => self.restart(request, slot)?,
            "configurationDone" => self.configured = true,
            "setBreakpoints" => return self.set_breakpoints(request, slot.as_mut()),
            "setExceptionBreakpoints" | "terminate" => {}
            "threads" => {
                let name = slot.as_ref().map_or("program", |debugger| &debugger.launch().name);
                return Ok(json!({ "threads": [{ "id": THREAD, "name": name }] }));
            }
            "disconnect" => {
                self.disconnected = Some(request.arguments["terminateDebuggee"] != false);
            }
            "attach" => return Err("gpx-dap cannot attach; use launch".into()),
            command => {
                let missing = || format!("{command} needs a program; send launch first");
                return self.control(request, slot.as_mut().ok_or_else(missing)?);
            }
        }
        Ok(json!({}))
    }

    fn control(&mut self, request: &Request, debugger: &mut Debugger) -> Result<Value, String> {
        let goal = match request.command.as_str() {
            "continue" => Goal::Continue,
            "stepIn" => Goal::Step,
            "next" => Goal::Over,
            "stepOut" => Goal::Out,
            "stepBack" => Goal::Back,
            "reverseContinue" => Goal::Reverse,
            "pause" => {
                debugger.pause();
                return Ok(json!({}));
            }
            "stackTrace" => return inspect::stack_trace(request, debugger, &self.places),
            "scopes" => return Ok(inspect::scopes(debugger)),
            "variables" => return inspect::variables(request, debugger),
            "setVariable" | "setExpression" => return inspect::set_variable(request, debugger),
            "evaluate" => return inspect::evaluate(request, debugger),
            "dataBreakpointInfo" => return Ok(breakpoints::watchable(request, debugger)),
            "setDataBreakpoints" => return self.set_watches(request, debugger),
            command => return Err(format!("gpx-dap does not support {command}")),
        };
        self.reporter.resumed(debugger, !matches!(goal, Goal::Back | Goal::Reverse));
        debugger.start(goal);
        Ok(json!({ "allThreadsContinued": true }))
    }
}

fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsDataBreakpoints": true,
        "supportsStepBack": true,
        "supportsSetVariable": true,
        "supportsSetExpression": true,
        "supportsRestartRequest": true,
        "supportsDelayedStackTraceLoading": true,
    })
}
