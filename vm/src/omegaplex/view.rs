//! The state by name: for debuggers, for "run from here", and for `gpx-run --state`.

use serde_json::{Map, Value};

use super::{
    GRAPHIC_POINTERS, Mode, STACK_SIZE, STACKS,
    screen::{COLOUR_A, COLOUR_B},
    stack_named,
    state::State,
};
use crate::{
    EditError, Scope, ScopeKind, Variable,
    canvas::Pen,
    numeric::number::{integer, json},
};

/// How many stacks besides the current one get a scope.
const OTHER_STACKS: usize = 16;

/// A variable: `s0` on the current stack, `stack3_0` on any, `g1` to `g6`, `depth`, `sp`,
/// `decimal`, `mode`, `style` or `file_byte`.
#[derive(Clone, Copy)]
enum Name {
    Slot { stack: u16, beneath: usize },
    GraphicPointer(usize),
    Depth,
    Pointer,
    Decimal,
    Mode,
    Style,
    FileByte,
}

impl State {
    fn name(&self, text: &str) -> Option<Name> {
        let slot = |stack: u16, beneath: &str| {
            let beneath = beneath.parse().ok().filter(|&beneath| beneath < STACK_SIZE)?;
            (1..=STACKS).contains(&stack).then_some(Name::Slot { stack, beneath })
        };
        if let Some((stack, beneath)) = text.strip_prefix("stack").and_then(|t| t.split_once('_')) {
            return slot(stack.parse().ok()?, beneath);
        }
        Some(match (text, text.as_bytes()) {
            ("depth", _) => Name::Depth,
            ("sp", _) => Name::Pointer,
            ("decimal", _) => Name::Decimal,
            ("mode", _) => Name::Mode,
            ("style", _) => Name::Style,
            ("file_byte", _) => Name::FileByte,
            (_, [b'g', digit @ b'1'..=b'6']) => Name::GraphicPointer((digit - b'1').into()),
            _ => return slot(self.stacks.pointer, text.strip_prefix('s')?),
        })
    }

    pub fn value(&self, name: &str) -> Option<f64> {
        Some(match self.name(name)? {
            Name::Slot { stack, beneath } => {
                self.stacks.values(stack).iter().rev().nth(beneath).copied().unwrap_or(0.0)
            }
            Name::GraphicPointer(setting) => self.screen.pointers[setting].into(),
            Name::Depth => self.stacks.values(self.stacks.pointer).len() as f64,
            Name::Pointer => self.stacks.pointer.into(),
            Name::Decimal => self.decimal.into(),
            Name::Mode => self.mode.number().into(),
            Name::Style => self.screen.style.into(),
            Name::FileByte => self.file_offset as f64 + 1.0,
        })
    }

    pub fn absolute_name(&self, name: &str) -> Option<String> {
        let Name::Slot { stack, beneath } = self.name(name)? else { return None };
        Some(format!("stack{stack}_{beneath}"))
    }

    pub fn set(&mut self, name: &str, value: f64) -> Result<(), EditError> {
        let within = |low: i64, high: i64| {
            let whole = Some(integer(value)).filter(|whole| (low..=high).contains(whole));
            whole.ok_or_else(|| EditError(format!("{name} goes from {low} to {high}")))
        };
        let stack = stack_named(value, self.stacks.pointer);
        match self.name(name) {
            None | Some(Name::Depth) => return Err(EditError::unknown_variable(name)),
            Some(Name::Slot { stack, beneath }) => {
                self.stacks.get_mut(stack).top(beneath + 1)[0] = value;
            }
            Some(Name::GraphicPointer(setting)) => self.screen.pointers[setting] = stack,
            Some(Name::Pointer) => self.stacks.pointer = stack,
            Some(Name::Decimal) => self.decimal = within(-2, 2)? as i8,
            Some(Name::Mode) => self.mode = Mode::ALL[within(0, 11)? as usize],
            Some(Name::Style) => {
                self.screen.style = within(0, (1 << Pen::STYLES.len()) - 1)? as u32
            }
            Some(Name::FileByte) => self.file_offset = within(1, i32::MAX.into())? as usize - 1,
        }
        Ok(())
    }

    pub fn scopes(&self, limit: usize) -> Vec<Scope> {
        let current = self.stacks.pointer;
        let stack = |number: u16| {
            let (title, prefix) = if number == current {
                (format!("Stack {number} (current)"), "s".into())
            } else {
                (format!("Stack {number}"), format!("stack{number}_"))
            };
            let values = self.stacks.values(number).iter().rev().enumerate();
            let slots =
                values.map(|(at, &value)| Variable::number(format!("{prefix}{at}"), "", value));
            Scope::of(&title, ScopeKind::Stack, slots.collect(), limit)
        };
        let others = self.stacks.in_use().map(|(number, _)| number).filter(|&n| n != current);
        let mut scopes: Vec<_> =
            [current].into_iter().chain(others.take(OTHER_STACKS)).map(stack).collect();

        let named =
            |name: &str, label| Variable::number(name, label, self.value(name).unwrap_or(0.0));
        let pointer = |(setting, label)| Variable {
            swatch: matches!(setting, COLOUR_A | COLOUR_B)
                .then(|| self.screen.colour(setting, &self.stacks)),
            ..named(&format!("g{}", setting + 1), label)
        };
        let mut graphics: Vec<_> = GRAPHIC_POINTERS.into_iter().enumerate().map(pointer).collect();
        graphics.push(named("style", "style bits"));
        scopes.push(Scope::of("Graphic pointers", ScopeKind::Registers, graphics, limit));

        let file = self.file.as_ref().map_or("none".into(), |file| format!("{:?}", file.name));
        let machine = vec![
            named("sp", "stack pointer"),
            named("decimal", "DecimalNumber"),
            named("mode", self.mode.name()),
            Variable::text("file", "open file", file),
            named("file_byte", "FileByte"),
        ];
        scopes.push(Scope::of("Machine", ScopeKind::Registers, machine, limit));
        scopes
    }

    pub fn to_json(&self) -> Map<String, Value> {
        let list = |values: &[f64]| values.iter().copied().map(json::value).collect::<Value>();
        let stacks = self.stacks.in_use().map(|(at, stack)| (at.to_string(), list(stack.values())));
        Map::from_iter([
            ("stack_pointer".into(), self.stacks.pointer.into()),
            ("stack".into(), list(self.stacks.values(self.stacks.pointer))),
            ("stacks".into(), Value::Object(stacks.collect())),
        ])
    }
}
