//! Reads of registers that nothing writes.

use std::collections::{BTreeMap, BTreeSet};

use gpx_vm::gammaplex::registers::RESERVED;

use crate::{
    Diagnostic, Rule, Severity,
    diagnostic::ENOUGH,
    gammaplex::Gammaplex,
    tracer::{Confidence, Event, StepId, Trace},
    write_cells,
};

pub static RULE: Rule = Rule {
    name: "unset-register",
    severity: Severity::Warning,
    summary: "A read of a register that nothing ever writes",
    explanation: "\
No instruction of the program stores into this register, so `(` always gives 0. Usually the address has \
a wrong digit, and in an editor the quick-fix offers a written register that is one digit away.

A counter that starts from 0 is fine, since something writes it. So are the registers of drawing, and \
those that a store with a computed address might reach.",
    language: "gammaplex",
    example: "7#16])17](iRE\n",
    corrected: "7#16])16](iRE\n",
    unnecessary: false,
};

/// How the program uses one register.
#[derive(Default)]
struct Uses {
    /// The first `(` that surely reads it.
    load: Option<StepId>,
    is_read: bool,
    is_written: bool,
}

struct Registers {
    /// Those above the registers of drawing.
    uses: BTreeMap<u32, Uses>,
    /// The first and last address of each store with a computed one.
    ranges: BTreeSet<(u32, u32)>,
}

impl Registers {
    fn of(trace: &Trace<Gammaplex>) -> Self {
        let (mut uses, mut ranges) = (BTreeMap::<u32, Uses>::new(), BTreeSet::new());
        for (step, event) in trace.events(Confidence::Doubtful) {
            if let Event::Access { address: address @ FIRST.., write, sure } = event {
                let uses = uses.entry(address).or_default();
                uses.is_written |= write;
                uses.is_read |= !write;
                uses.load = uses.load.or((sure && trace.step(step).byte == b'(').then_some(step));
            } else if let Event::AccessWithin { first, last, write: true } = event {
                ranges.insert((first, last));
            }
        }
        Self { uses, ranges }
    }

    /// The loads of registers that no store names, and whether a computed one might reach them.
    fn unnamed(&self) -> impl Iterator<Item = (u32, StepId, bool)> {
        let unwritten = self.uses.iter().filter(|(_, uses)| !uses.is_written);
        unwritten.filter_map(|(&address, uses)| {
            let mut ranges = self.ranges.range(..=(address, u32::MAX));
            Some((address, uses.load?, ranges.any(|&(_, last)| address <= last)))
        })
    }

    /// The nearest written register whose address differs in one digit.
    fn meant_for(&self, address: u32) -> Option<u32> {
        let digits = address.to_string();
        let is_near = |other: &u32| {
            let other = other.to_string();
            let differences = other.bytes().zip(digits.bytes()).filter(|(a, b)| a != b);
            other.len() == digits.len() && differences.count() == 1
        };
        let written = self.uses.iter().filter(|(_, uses)| uses.is_written).take(MOST_COMPARED);
        let near = written.filter(|(other, _)| is_near(other));
        near.min_by_key(|(other, uses)| (uses.is_read, other.abs_diff(address))).map(|it| *it.0)
    }
}

const FIRST: u32 = RESERVED.end;
const MOST_COMPARED: usize = 256;

/// The reads that only a store with a computed address might excuse.
pub(in crate::gammaplex) fn doubts(trace: &Trace<Gammaplex>) -> usize {
    let computed = |(_, event)| matches!(event, Event::AccessWithin { write: true, .. });
    match trace.events(Confidence::Doubtful).any(computed) {
        true => Registers::of(trace).unnamed().filter(|&(.., excused)| excused).count(),
        false => 0,
    }
}

pub(super) fn check(trace: &Trace<Gammaplex>, findings: &mut Vec<Diagnostic>) {
    if !trace.flow.caveats.is_empty() {
        return;
    }
    let registers = Registers::of(trace);
    for (address, load, _) in registers.unnamed().filter(|&(.., excused)| !excused).take(ENOUGH) {
        // A table has entries that stay 0, so the address must be a literal before the `]`.
        let mut before = StepId::each(StepId::new(0)..load)
            .rev()
            .take(16)
            .filter(|&it| trace.step(it).byte != b' ');
        let selects = before.next().is_some_and(|it| trace.step(it).byte == b']');
        let literal = before.next().and_then(|it| trace.literal_at(it));
        let Some(literal) = literal.filter(|it| selects && it.value == f64::from(address)) else {
            continue;
        };
        let message = format!("nothing ever writes {}", trace.register_name(address));
        let mut finding = RULE.report(trace.span(load), message).label("this always reads 0");
        if let Some(meant) = registers.meant_for(address)
            && let Some(cells) = trace.respelt(literal, meant.into())
        {
            let (name, edits) = (trace.register_name(meant), write_cells(&trace.source, cells));
            finding = finding.help(format!("did you mean {name}?")).fix(
                format!("Read {name}"),
                false,
                edits,
            );
        }
        findings.push(finding);
    }
}
