//! Stack frames, variables, expressions and faults.

use gpx_debugger::{Debugger, StackFrame, Status};
use gpx_vm::{Edit, Fault, ScopeKind, Stop, Value, Variable, number};

use super::Positions;
use crate::protocol::{
    arguments::{Evaluate, SetVariable, StackTrace, Variables},
    bodies::{self, Body, PresentationHint},
};

const MAX_VARIABLES: usize = 1000;
const MAX_FRAMES: usize = 1025;
/// What the user types in the console to end the program's input.
pub(super) const END_OF_INPUT: &str = "^D";

pub(super) fn stack_trace(page: &StackTrace, debugger: &Debugger, positions: &Positions) -> Body {
    let (launch, frames) = (debugger.launch(), debugger.stack_frames(MAX_FRAMES));
    let next = debugger.machine().instruction().map_or("Nothing", |instruction| instruction.name);
    let describe = |(index, StackFrame { ip, routine, .. }): (usize, &StackFrame)| {
        let routine = routine.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        let (what, cell) = (if index == 0 { next } else { "Call" }, launch.language.shown(ip.cell));
        let name = format!("{routine}{what} at {cell} {}", ip.heading.arrow());
        positions.frame(index + 1, name, &launch.source, ip.cell)
    };
    let levels = if page.levels == 0 { usize::MAX } else { page.levels };
    let page = frames.iter().enumerate().skip(page.start_frame).take(levels);
    Body::StackTrace { stack_frames: page.map(describe).collect(), total_frames: frames.len() }
}

/// Calls have no variables of their own, so every frame has the same scopes.
pub(super) fn scopes(debugger: &Debugger) -> Body {
    let scopes = debugger.machine().scopes(0).into_iter().zip(1..).map(|(scope, reference)| {
        bodies::Scope { name: scope.name, variables_reference: reference, expensive: false }
    });
    Body::Scopes { scopes: scopes.collect() }
}

pub(super) fn variables(arguments: &Variables, debugger: &Debugger) -> Result<Body, String> {
    let index = arguments.variables_reference.checked_sub(1);
    let scopes = debugger.scopes(MAX_VARIABLES);
    let scope = index.and_then(|index| scopes.get(index)).ok_or("there is no such scope")?;
    let left_out = scope.total.saturating_sub(scope.variables.len());
    let more = (left_out > 0).then(|| Variable::text("…", "", format!("{left_out} more")));
    let describe = |variable| describe(variable, debugger.label(variable), scope.kind);
    Ok(Body::Variables { variables: scope.variables.iter().chain(&more).map(describe).collect() })
}

fn describe(
    Variable { name, value, .. }: &Variable,
    label: &str,
    kind: ScopeKind,
) -> bodies::Variable {
    let is_number = matches!(value, Value::Number(_));
    let character = value.character().filter(|_| kind != ScopeKind::Registers);
    bodies::Variable {
        name: if label.is_empty() { name.clone() } else { format!("{name} ({label})") },
        value: value.to_string(),
        variables_reference: 0,
        evaluate_name: is_number.then(|| name.clone()),
        presentation_hint: (!is_number).then_some(PresentationHint { attributes: ["readOnly"] }),
        r#type: character.map(|symbol| format!("{symbol:?}")),
    }
}

/// A variable's name, without the label that [`describe`] adds.
pub(super) fn identifier(title: &str) -> &str {
    title.split_whitespace().next().unwrap_or_default()
}

pub(super) fn set_variable(
    arguments: &SetVariable,
    debugger: &mut Debugger,
) -> Result<Body, String> {
    Ok(Body::SetVariable {
        value: assign(identifier(&arguments.name), &arguments.value, debugger)?,
    })
}

fn assign(name: &str, expression: &str, debugger: &mut Debugger) -> Result<String, String> {
    let (name, value) = (debugger.variable(name)?.to_owned(), debugger.evaluate(expression)?);
    debugger.edit(Edit::Set { name: name.clone(), value }).map_err(|error| error.0)?;
    Ok(number::show(debugger.machine().value(&name).unwrap_or(value)))
}

/// In the console, a line is input while the program waits for some, and `name = value` sets.
pub(super) fn evaluate(arguments: &Evaluate, debugger: &mut Debugger) -> Result<Body, String> {
    let text = arguments.expression.as_str();
    let typed = arguments.context.as_deref() == Some("repl");
    let is_name = |name: &str| name.trim().chars().all(|c| c.is_alphanumeric() || c == '_');
    let assignment =
        text.split_once('=').filter(|(name, value)| is_name(name) && !value.starts_with('='));
    let result = if typed && matches!(debugger.status(), Status::Prompting(_)) {
        debugger.type_text((text != END_OF_INPUT).then(|| format!("{text}\n").into_bytes()));
        String::new()
    } else if let Some((name, value)) = assignment.filter(|_| typed) {
        assign(name.trim(), value, debugger)?
    } else {
        number::show(debugger.evaluate(text)?)
    };
    Ok(Body::Evaluate { result, variables_reference: 0 })
}

/// What the run has ended in, if it failed.
pub(super) fn fault(debugger: &Debugger) -> Option<&Fault> {
    match debugger.status() {
        Status::Ended(Stop::Error(fault) | Stop::Died(fault)) => Some(fault),
        _ => None,
    }
}

pub(super) fn exception_info(debugger: &Debugger) -> Result<Body, String> {
    let description = fault(debugger).ok_or("the program has not failed")?.message.clone();
    Ok(Body::ExceptionInfo { exception_id: "fault", description, break_mode: "always" })
}
