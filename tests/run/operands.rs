//! NaN, infinity and 10¹⁵ as every operand of every instruction.

use gpx_vm::{Edit, Engine, Input, LANGUAGES, Language, Layout, Machine, Options, Source, Value};

use crate::sandbox::{Outcome, Sandbox};

const EXTREMES: [f64; 5] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e15, -1e15];
const CAPPED: &str = "GPX_TEST_CAPPED";

/// Tens of thousands of processes would be slow, so this test starts itself again under the cap.
#[test]
fn no_operand_makes_an_instruction_hang_or_crash() {
    if std::env::var_os(CAPPED).is_some() {
        return try_every_instruction();
    }
    let sandbox = Sandbox::new(std::env::current_exe().unwrap());
    let child = sandbox.command("operands:: --nocapture").env(CAPPED, "1").spawn().unwrap();
    assert!(Outcome::of(child).exits(0).stdout.contains("1 passed"));
}

fn try_every_instruction() {
    for language in LANGUAGES {
        for instruction in language.instructions() {
            let source =
                Source::new(format!("{}  \n  ", instruction.symbol), Layout::Lines).unwrap();
            for engine in [Engine::Step, Engine::Compiled] {
                let options = Options { engine, ..Options::default() };
                // A lone bracket is refused before it runs.
                let Ok(mut machine) = language.machine(&source, &options) else { continue };
                machine.send(&Input::Text(b"1e999\n".into())).unwrap();
                let start = machine.snapshot();
                let slots = slots(*language, &*machine);
                for value in EXTREMES {
                    // Each slot by itself among ordinary values, and then all at once.
                    for chosen in (0..slots.len()).map(Some).chain([None]) {
                        machine.restore(&start);
                        for (index, slot) in slots.iter().enumerate() {
                            let extreme = chosen.is_none_or(|chosen| chosen == index);
                            slot.set(&mut *machine, if extreme { value } else { 5.0 });
                        }
                        let fuel = instruction.symbol.len() as u64 + 1;
                        machine.run(fuel);
                        assert!(machine.steps() <= fuel, "{language:?} {instruction:?} {value}");
                    }
                }
            }
        }
    }
}

/// Somewhere that an instruction can take an operand from.
enum Slot {
    Stack,
    /// One of the stacks that Omegaplex's drawing commands read.
    OtherStack(f64),
    Variable(String),
}

impl Slot {
    fn set(&self, machine: &mut dyn Machine, value: f64) {
        let choose = |value| [Edit::Push { value }, Edit::Execute { symbol: "s".into() }];
        let push = Edit::Push { value };
        let edits = match self {
            Self::Stack => vec![push],
            Self::OtherStack(number) => [&choose(*number)[..], &[push], &choose(1.0)].concat(),
            Self::Variable(name) => vec![Edit::Set { name: name.clone(), value }],
        };
        for edit in edits {
            // Only a language that computes with floating point must take every value.
            let taken = machine.edit(&edit).is_ok();
            assert!(taken || machine.canvas().is_none());
        }
    }
}

fn slots(language: &dyn Language, machine: &dyn Machine) -> Vec<Slot> {
    let mut slots: Vec<_> = std::iter::repeat_with(|| Slot::Stack).take(4).collect();
    if language.id() == "omegaplex" {
        slots.extend([2.0, 2.0, 3.0, 3.0, 3.0, 4.0, 5.0, 6.0].map(Slot::OtherStack));
    }
    let variables = machine.scopes(16).into_iter().flat_map(|scope| scope.variables);
    let numbers = variables.filter(|variable| matches!(variable.value, Value::Number(_)));
    // A mode or a stack pointer is no operand: it would change which instruction runs, or on what.
    let is_register = |name: &str| name.strip_prefix('r').is_some_and(|n| n.parse::<u32>().is_ok());
    let names = numbers.map(|variable| variable.name);
    let operands = names.filter(|name| machine.canvas().is_none() || is_register(name));
    slots.extend(operands.map(Slot::Variable));
    slots
}
