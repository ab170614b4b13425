//! Stack frames, variables and expressions.

use gpx_debugger::{Debugger, Status};
use gpx_vm::{Edit, Ip, ScopeKind, Value as Held, Variable, number};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Places;
use crate::wire::Request;

const MAX_VARIABLES: usize = 1000;
const MAX_CALLS: usize = 1024;
/// What the user types in the console to end the program's input.
pub(super) const END_OF_INPUT: &str = "^D";

pub(super) fn stack_trace(
    request: &Request,
    debugger: &Debugger,
    places: &Places,
) -> Result<Value, String> {
    #[derive(Default, Deserialize)]
    #[serde(default, rename_all = "camelCase")]
    struct Page {
        start_frame: usize,
        levels: usize,
    }
    let Page { start_frame, levels } = request.arguments()?;
    let (machine, launch) = (debugger.machine(), debugger.launch());
    let next = machine.instruction().map_or("Nothing", |instruction| instruction.name);
    let calls = machine.calls(MAX_CALLS);
    let stack = [(next, machine.ip())].into_iter().chain(calls.iter().map(|&call| ("Call", call)));
    let frame = |(index, (what, ip)): (usize, (&str, Ip))| {
        let name = format!("{what} at {} {}", launch.language.shown(ip.cell), ip.heading.arrow());
        places.frame(index + 1, name, &launch.source, ip.cell)
    };
    let page =
        stack.enumerate().skip(start_frame).take(if levels == 0 { usize::MAX } else { levels });
    Ok(
        json!({ "stackFrames": page.map(frame).collect::<Vec<_>>(), "totalFrames": calls.len() + 1 }),
    )
}

/// Calls have no variables of their own, so every frame has the same scopes.
pub(super) fn scopes(debugger: &Debugger) -> Value {
    let scopes = debugger.machine().scopes(0).into_iter().zip(1..).map(|(scope, reference)| {
        json!({ "name": scope.name, "variablesReference": reference, "expensive": false })
    });
    json!({ "scopes": scopes.collect::<Vec<_>>() })
}

pub(super) fn variables(request: &Request, debugger: &Debugger) -> Result<Value, String> {
    let reference = request.arguments["variablesReference"].as_u64();
    let index = reference.and_then(|reference| usize::try_from(reference.checked_sub(1)?).ok());
    let scopes = debugger.machine().scopes(MAX_VARIABLES);
    let scope = index.and_then(|index| scopes.get(index)).ok_or("there is no such scope")?;
    let mut variables: Vec<Value> =
        scope.variables.iter().map(|variable| describe(variable, scope.kind)).collect();
    if scope.total > variables.len() {
        let more = format!("{} more", scope.total - variables.len());
        variables.push(describe(&Variable::text("…", "", more), scope.kind));
    }
    Ok(json!({ "variables": variables }))
}

fn describe(variable: &Variable, kind: ScopeKind) -> Value {
    let Variable { name, label, value, .. } = variable;
    let title = if label.is_empty() { name.clone() } else { format!("{name} ({label})") };
    let mut body = json!({ "name": title, "value": value.to_string(), "variablesReference": 0 });
    match value {
        Held::Number(_) => body["evaluateName"] = name.as_str().into(),
        Held::Text(_) => body["presentationHint"] = json!({ "attributes": ["readOnly"] }),
    }
    if let Some(symbol) = value.character().filter(|_| kind != ScopeKind::Registers) {
        body["type"] = format!("{symbol:?}").into();
    }
    body
}

/// A variable's name, without the label that [`describe`] adds.
pub(super) fn identifier(title: &str) -> &str {
    title.split_whitespace().next().unwrap_or_default()
}

pub(super) fn set_variable(request: &Request, debugger: &mut Debugger) -> Result<Value, String> {
    #[derive(Deserialize)]
    struct Arguments {
        #[serde(alias = "expression")]
        name: String,
        value: String,
    }
    let Arguments { name, value } = request.arguments()?;
    Ok(json!({ "value": assign(identifier(&name), &value, debugger)? }))
}

fn assign(name: &str, expression: &str, debugger: &mut Debugger) -> Result<String, String> {
    if matches!(name, "x" | "y") {
        return Err(format!("`{name}` is the IP's place, which cannot be set"));
    }
    let value = debugger.evaluate(expression)?;
    debugger.edit(Edit::Set { name: name.into(), value }).map_err(|error| error.0)?;
    Ok(number::show(debugger.machine().value(name).unwrap_or(value)))
}

/// In the console, a line is input while the program waits for some, and `name = value` sets.
pub(super) fn evaluate(request: &Request, debugger: &mut Debugger) -> Result<Value, String> {
    let text = request.arguments["expression"].as_str().ok_or("`expression` is missing")?;
    let typed = request.arguments["context"] == "repl";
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
    Ok(json!({ "result": result, "variablesReference": 0 }))
}
