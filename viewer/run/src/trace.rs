//! `--trace`: a line for each step, with the state that the step finds.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use gpx_host::{cannot_write, terminal};
use gpx_vm::{Language, Machine, ScopeKind};

use crate::Error;

/// How many values of the stack or tape a line shows.
const VALUES: usize = 6;

pub struct Trace {
    writer: BufWriter<Box<dyn Write>>,
    name: PathBuf,
    language: &'static dyn Language,
}

impl Trace {
    pub fn new(path: Option<&Path>, language: &'static dyn Language) -> Result<Self, Error> {
        let writer: Box<dyn Write> = match path {
            Some(path) => Box::new(File::create(path).map_err(|error| cannot_write(path, &error))?),
            None => Box::new(io::stderr()),
        };
        let name = path.unwrap_or("standard error".as_ref()).into();
        Ok(Self { writer: BufWriter::new(writer), name, language })
    }

    /// The line for the machine's next step.
    pub fn describe(&self, machine: &dyn Machine) -> String {
        let (step, ip) = (machine.steps() + 1, machine.ip());
        let cell = self.language.shown(ip.cell).to_string();
        let (heading, symbol) = (ip.heading.name(), terminal::visible(machine.symbol(ip.cell)));
        let name = machine.instruction().map_or("", |instruction| instruction.name);
        let line =
            format!("{step:>8}  {cell:<9} {heading:<9} {symbol}  {name:<24} {}", values(machine));
        line.trim_end().into()
    }

    pub fn add(&mut self, line: &str) -> Result<(), Error> {
        writeln!(self.writer, "{line}").map_err(|error| cannot_write(&self.name, &error).into())
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        self.writer.flush().map_err(|error| cannot_write(&self.name, &error).into())
    }
}

/// The stack with its top last, or the tape with the pointer's cell marked.
fn values(machine: &dyn Machine) -> String {
    let scopes = machine.scopes(VALUES);
    let Some(scope) = scopes.iter().find(|scope| scope.kind != ScopeKind::Registers) else {
        return String::new();
    };
    let mut values: Vec<String> = Vec::new();
    for variable in &scope.variables {
        let pointer = if variable.current && scope.kind == ScopeKind::Tape { "*" } else { "" };
        values.push(format!("{pointer}{}", variable.value));
    }
    if scope.kind == ScopeKind::Stack {
        values.extend((scope.total > values.len()).then(|| "…".into()));
        values.reverse();
    }
    format!("[{}]", terminal::safe(&values.join(" ")))
}
