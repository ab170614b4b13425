//! Checks that each value of a run lies in what the analysis claims at that cell.

#[path = "../../tests/analysis/programs.rs"]
mod programs;

use std::sync::Arc;

use gpx_vm::{Input, Ip, Layout, Machine, Options, Source, language_named};
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed, TestRunner},
};
use rustc_hash::FxHashMap;

use super::{
    Confidence, Dialect, State, StepId, Value, Visit,
    solving::{solver::solve, survey::survey},
};
use crate::{Cancel, budget::Budget, gammaplex::Gammaplex, omegaplex::Omegaplex};

const STEPS: usize = 300;

/// The machine's variables outside the stack in use, each with what a state claims of it.
type Claims<D> = fn(&State<D>) -> Vec<(String, Value)>;

fn admits(claim: &Value, number: f64) -> bool {
    let same = |known: f64| known == number || known.is_nan() && number.is_nan();
    match claim {
        Value::Any => true,
        Value::Range(it) => {
            it.contains(number) && (!it.whole || number.trunc() == number || number.is_nan())
        }
        Value::One(_) | Value::Set(_) => claim.numbers().any(same),
    }
}

/// Gives the number of steps that were checked.
fn check<D: Dialect>(
    language: &str,
    text: &str,
    ranges: bool,
    claims: Claims<D>,
) -> Result<usize, TestCaseError> {
    let (language, cancel) = (language_named(language).unwrap(), &Cancel::default());
    let source = Arc::new(Source::new(text, Layout::Lines).unwrap());
    let graph =
        solve::<D>(source.grid(), &Default::default(), ranges, &mut Budget::new(100_000, cancel))
            .unwrap();
    let trace = survey(language, source.clone(), graph, 0, cancel).unwrap();
    if !trace.flow.caveats.is_empty() {
        return Ok(0);
    }
    let mut visits: FxHashMap<Ip, Vec<Visit>> = FxHashMap::default();
    for node in trace.nodes(Confidence::Speculative) {
        for step in StepId::each(trace.steps_of(node)) {
            visits.entry(trace.step(step).ip()).or_default().push(Visit { node, step });
        }
    }
    let all_claims = |&visit: &Visit| {
        let state = trace.state(visit);
        let depth = state.stack.values().len().min(8) + 2;
        let stack = (0..depth).map(|beneath| (format!("s{beneath}"), state.stack.peek(beneath)));
        stack.chain(claims(&state)).collect::<Vec<_>>()
    };
    let mut machine: Box<dyn Machine> = language.machine(&source, &Options::default()).unwrap();
    for input in [Input::Text(b"3\nNaN\n-0.5\nE\n2\n1e99\n".to_vec()), Input::End] {
        machine.send(&input).unwrap();
    }
    let mut known = FxHashMap::default();
    for step in 0..STEPS {
        let ip = machine.ip();
        let ways = || visits.get(&ip).into_iter().flatten().map(all_claims).collect::<Vec<_>>();
        let ways = known.entry(ip).or_insert_with(ways);
        let wrong = |(name, claim): &&(String, Value)| !admits(claim, machine.value(name).unwrap());
        let faults: Option<Vec<_>> = ways.iter().map(|way| way.iter().find(wrong)).collect();
        prop_assert!(faults.is_none(), "at {ip:?}, in step {step}, ranges {ranges}: {faults:?}");
        if machine.run(1).is_final() {
            return Ok(step);
        }
    }
    Ok(STEPS)
}

fn check_all<D: Dialect>(vocabulary: &'static programs::Vocabulary, claims: Claims<D>) {
    let (cases, checked) = (600, std::cell::Cell::new(0));
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(2005),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&programs::program(vocabulary, 50), |text| {
        for ranges in [false, true] {
            checked.set(checked.get() + check(vocabulary.language, &text, ranges, claims)?);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(checked.get() > 50_000, "only {} steps were checked", checked.get());
}

#[test]
fn gammaplex_values_lie_within_their_claims() {
    check_all::<Gammaplex>(&programs::GAMMAPLEX, |State { memory, .. }| {
        let addresses = [0, 1, 2, 20, 21].into_iter().chain(memory.known().map(|known| known.0));
        let registers = addresses.map(|address| (format!("r{address}"), memory.get(address)));
        registers.chain([("rp".into(), memory.selected())]).collect()
    });
}

#[test]
fn omegaplex_values_lie_within_their_claims() {
    check_all::<Omegaplex>(&programs::OMEGAPLEX, |State { memory, .. }| {
        let known = |number: Option<u32>| number.map_or(Value::Any, Value::of);
        let others = (1..4).filter(|&number| memory.pointer.is_some_and(|it| it != number));
        let tops = others.map(|number| (format!("stack{number}_0"), memory.other(number).peek(0)));
        let settings = [("sp", memory.pointer.map(u32::from)), ("style", memory.style)];
        tops.chain(settings.map(|(name, value)| (name.into(), known(value)))).collect()
    });
}
