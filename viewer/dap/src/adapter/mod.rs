//! One editor's session: its requests, each answered from the debugger.

mod breakpoints;
mod events;
mod inspect;
mod launch;
mod panel;
mod positions;

use std::sync::Arc;

use gpx_analyzer::Analysis;
use gpx_debugger::{Debugger, Goal};

use self::{
    breakpoints::Breakpoints,
    events::Reporter,
    panel::{Device, Panel},
    positions::Positions,
};
use crate::{
    protocol::{
        arguments::{self, Disconnect},
        bodies::{Body, Capabilities, Thread},
        events::Event,
    },
    wire::{Outbox, Request},
};

/// The id of the only thread.
const THREAD: i64 = 1;

const CAPABILITIES: Capabilities = Capabilities(&[
    "supportsConditionalBreakpoints",
    "supportsConfigurationDoneRequest",
    "supportsDataBreakpoints",
    "supportsDelayedStackTraceLoading",
    "supportsExceptionInfoRequest",
    "supportsHitConditionalBreakpoints",
    "supportsLogPoints",
    "supportsRestartRequest",
    "supportsSetExpression",
    "supportsSetVariable",
    "supportsStepBack",
]);

/// It borrows the debugger for each call, so that a window can drive the same one.
pub struct Adapter {
    outbox: Outbox,
    window: bool,
    /// Where the screen goes, if there is no window and the editor can show it.
    panel: Option<Panel>,
    positions: Positions,
    breakpoints: Breakpoints,
    reporter: Reporter,
    launched: Option<arguments::Launch>,
    /// Tells which cells the run can execute. It knows only of runs from the program's start.
    analysis: Option<Arc<dyn Analysis>>,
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
            panel: None,
            positions: Positions::default(),
            breakpoints: Breakpoints::default(),
            reporter: Reporter::default(),
            launched: None,
            analysis: None,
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
        self.outbox.answer(request, result);
        // Events that a request causes must follow its response.
        match (request.command.as_str(), debugger) {
            ("initialize", _) => self.outbox.emit(Event::Initialized {}),
            ("terminate", _) => self.terminate(),
            ("launch" | "restart", Some(debugger)) if succeeded => {
                self.report_restart();
                self.install_breakpoints(debugger);
                self.begin(debugger);
            }
            ("configurationDone", Some(debugger)) => self.begin(debugger),
            _ => {}
        }
    }

    fn is_debugging(&self) -> bool {
        self.launched.as_ref().is_some_and(|arguments| !arguments.no_debug)
    }

    fn answer(&mut self, request: &Request, slot: &mut Option<Debugger>) -> Result<Body, String> {
        match request.command.as_str() {
            "initialize" => {
                self.positions.client = request.arguments()?;
                return Ok(Body::Capabilities(CAPABILITIES));
            }
            "launch" => self.launch(request.arguments()?, slot)?,
            "restart" => self.restart(request.arguments()?, slot)?,
            "configurationDone" => self.configured = true,
            "setBreakpoints" => {
                return Ok(self.set_breakpoints(request.arguments()?, slot.as_mut()));
            }
            "setDataBreakpoints" => {
                return Ok(self.set_data_breakpoints(request.arguments()?, slot.as_mut()));
            }
            "setExceptionBreakpoints" | "terminate" => {}
            "threads" => {
                let name = slot.as_ref().map_or("program", |debugger| &debugger.launch().name);
                return Ok(Body::Threads { threads: [Thread { id: THREAD, name: name.into() }] });
            }
            "disconnect" => {
                let arguments: Disconnect = request.arguments().unwrap_or_default();
                self.disconnected = Some(arguments.terminate_debuggee != Some(false));
            }
            "attach" => return Err("gpx-dap cannot attach; use launch".into()),
            command => {
                let missing = || format!("{command} needs a program; send launch first");
                return self.control(request, slot.as_mut().ok_or_else(missing)?);
            }
        }
        Ok(Body::Empty {})
    }

    fn control(&mut self, request: &Request, debugger: &mut Debugger) -> Result<Body, String> {
        let goal = match request.command.as_str() {
            "continue" => Goal::Continue,
            "stepIn" => Goal::Step,
            "next" => Goal::Over,
            "stepOut" => Goal::Out,
            "stepBack" => Goal::Back,
            "reverseContinue" => Goal::Reverse,
            "pause" => {
                debugger.pause();
                return Ok(Body::Empty {});
            }
            "gpxDevice" => {
                request.arguments::<Device>()?.deliver(debugger);
                return Ok(Body::Empty {});
            }
            "stackTrace" => {
                return Ok(inspect::stack_trace(&request.arguments()?, debugger, &self.positions));
            }
            "scopes" => return Ok(inspect::scopes(debugger)),
            "variables" => return inspect::variables(&request.arguments()?, debugger),
            "setVariable" | "setExpression" => {
                return inspect::set_variable(&request.arguments()?, debugger);
            }
            "evaluate" => return inspect::evaluate(&request.arguments()?, debugger),
            "exceptionInfo" => return inspect::exception_info(debugger),
            "dataBreakpointInfo" => {
                return Ok(breakpoints::data_breakpoint_info(&request.arguments()?, debugger));
            }
            command => return Err(format!("gpx-dap does not support {command}")),
        };
        self.reporter.resumed(debugger, !matches!(goal, Goal::Back | Goal::Reverse));
        debugger.start(goal);
        Ok(Body::Continue { all_threads_continued: true })
    }
}
