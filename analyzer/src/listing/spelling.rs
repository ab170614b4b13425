//! The names in a listing, and its expressions with no more parentheses than they need.

use gpx_vm::{
    Language, char_of,
    gammaplex::registers::{SECOND_COLOUR, STYLE},
};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Expr, Infix, Local, Operator, Routine, RoutineId, Statement};
use crate::{
    Names, is_name,
    tracer::{Dialect, as_written},
};

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Logic,
    Not,
    Comparison,
    Bits,
    Sum,
    Product,
    Prefix,
    Atom,
}

pub(super) struct Spelling {
    prefix: &'static str,
    registers: FxHashMap<u32, String>,
    pub routines: IndexVec<RoutineId, String>,
    /// The names that a local cannot have.
    taken: FxHashSet<String>,
    locals: FxHashMap<Local, String>,
    temporaries: usize,
    uses: IndexVec<Local, usize>,
}

fn identifier(words: &str) -> String {
    let words = words.replace(['\'', '’'], "");
    let parts = words.split(|symbol: char| !symbol.is_alphanumeric() && symbol != '_');
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_")
}

/// Takes a name, with a number after it if it is taken already.
fn claim(taken: &mut FxHashSet<String>, name: String) -> String {
    let mut candidates = [name.clone()].into_iter().chain((2..).map(|n| format!("{name}_{n}")));
    candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
}

pub(super) fn quoted(codes: impl IntoIterator<Item = u8>) -> String {
    format!("{:?}", codes.into_iter().map(char_of).collect::<String>())
}

impl Spelling {
    pub fn new<D: Dialect>(
        routines: &IndexVec<RoutineId, Routine>,
        names: &Names,
        language: &dyn Language,
    ) -> Self {
        let mut taken = FxHashSet::from_iter(["r", "rp", "pi", "_"].map(String::from));
        let mut used = FxHashSet::default();
        let (mut called, statements) =
            (FxHashSet::default(), routines.iter().flat_map(Routine::statements));
        for part in statements.flat_map(|own| own.targets.iter().chain([&own.value])) {
            part.walk(&mut |part| match *part {
                Expr::Register(address) => _ = used.insert(address),
                Expr::Apply(Operator::Builtin(builtin), _) => {
                    _ = called.insert(builtin.name.into())
                }
                _ => {}
            });
        }
        // Without a style nothing draws with the second colour, and programs keep other things there.
        let is_idle = |at| (SECOND_COLOUR..STYLE).contains(&at) && !used.contains(&STYLE);
        let own = (0..).zip(D::REGISTER_NAMES.iter().copied()).filter(|own| !is_idle(own.0));
        let noted = names.registers.iter().map(|register| (register.address, &*register.name.text));
        let named = own.filter(|own| names.register(own.0).is_none()).chain(noted);
        let registers = named.map(|(at, name)| (at, claim(&mut taken, identifier(name)))).collect();
        let name = |routine: &Routine| {
            let target = names.target(routine.entry);
            let note = target.and_then(|target| Some(identifier(&target.name.as_ref()?.text)));
            let title = || Some(identifier(names.label(routine.entry)?).to_lowercase());
            let name = note.or_else(title).filter(|name| is_name(name));
            name.unwrap_or_else(|| identifier(&format!("sub {}", language.shown(routine.entry))))
        };
        let subroutines = routines.iter().skip(1).map(|routine| claim(&mut called, name(routine)));
        let routines = [String::new()].into_iter().chain(subroutines).collect();
        let (locals, temporaries, uses) = Default::default();
        Self {
            prefix: D::REGISTER_PREFIXES[0],
            registers,
            routines,
            taken,
            locals,
            temporaries,
            uses,
        }
    }

    /// Begins a routine, and gives the names of its parameters: the declared ones, or letters.
    pub fn enter(&mut self, routine: &Routine, declared: &[String]) -> Vec<String> {
        self.locals.drain().for_each(|(_, name)| _ = self.taken.remove(&name));
        (self.temporaries, self.uses) = (0, routine.uses());
        let declared = if declared.len() == routine.parameters.len() { declared } else { &[] };
        let mut name = |(index, &parameter): (usize, &Local)| {
            let letter = || char::from(b'a' + (index % 16) as u8).to_string();
            let own = declared.get(index).map(|name| identifier(name)).filter(|name| is_name(name));
            let name = claim(&mut self.taken, own.unwrap_or_else(letter));
            self.locals.insert(parameter, name.clone());
            name
        };
        routine.parameters.iter().enumerate().map(&mut name).collect()
    }

    pub fn statement(&mut self, statement: &Statement) -> String {
        let Statement { targets, value, .. } = statement;
        if let ([target], Expr::Apply(Operator::Infix(infix), operands)) = (&targets[..], value)
            && let (sign, Binding::Bits | Binding::Sum | Binding::Product) = sign(*infix)
            && target.is(&operands[0])
        {
            return format!("{} {sign}= {}", self.text(target), self.text(&operands[1]));
        }
        match (&targets[..], value) {
            ([], _) => self.text(value),
            // An assignment to the pointer makes an address of any number.
            ([Expr::Pointer], Expr::Apply(Operator::Address(offset), base)) => {
                format!("rp = {}", self.offset(&base[0], *offset))
            }
            _ => format!("{} = {}", self.list(targets), self.text(value)),
        }
    }

    pub fn condition(&mut self, mut value: &Expr) -> String {
        while let Expr::Apply(Operator::Not, outer) = value
            && let Expr::Apply(Operator::Not, inner) = &outer[0]
        {
            value = &inner[0];
        }
        self.text(value)
    }

    fn text(&mut self, value: &Expr) -> String {
        self.spell(value).0
    }

    fn list(&mut self, values: &[Expr]) -> String {
        values.iter().map(|value| self.text(value)).collect::<Vec<_>>().join(", ")
    }

    fn enclosed(&mut self, value: &Expr, needs: impl Fn(Binding) -> bool) -> String {
        let (text, binding) = self.spell(value);
        if needs(binding) { format!("({text})") } else { text }
    }

    fn register(&self, address: u32) -> String {
        self.registers.get(&address).cloned().unwrap_or_else(|| format!("{}{address}", self.prefix))
    }

    fn local(&mut self, local: Local) -> String {
        if self.uses[local] == 0 {
            return "_".into();
        }
        let new = || {
            self.temporaries += 1;
            claim(&mut self.taken, format!("t{}", self.temporaries))
        };
        self.locals.entry(local).or_insert_with(new).clone()
    }

    fn offset(&mut self, base: &Expr, offset: i32) -> String {
        let infix = if offset < 0 { Infix::Subtract } else { Infix::Add };
        match offset {
            0 => self.text(base),
            _ => self.text(&base.clone().infix(infix, Expr::Number(offset.abs().into()))),
        }
    }

    fn spell(&mut self, value: &Expr) -> (String, Binding) {
        let text = match *value {
            Expr::Number(number) if number < 0.0 => return (as_written(number), Binding::Prefix),
            Expr::Number(std::f64::consts::PI) => "pi".into(),
            Expr::Number(number) => as_written(number),
            Expr::Character(code) => format!("{:?}", char_of(code)),
            Expr::Text(ref codes) => quoted(codes.iter().copied()),
            Expr::Local(local) => self.local(local),
            Expr::Register(address) | Expr::Stack(address) => self.register(address),
            Expr::Pointer => "rp".into(),
            Expr::Apply(operator, ref operands) => return self.apply(operator, operands),
        };
        (text, Binding::Atom)
    }

    fn apply(&mut self, operator: Operator, operands: &[Expr]) -> (String, Binding) {
        let text = match operator {
            Operator::Infix(infix) => return self.infix(infix, false, operands),
            Operator::Not => {
                return match &operands[0] {
                    Expr::Apply(Operator::Infix(test @ (Infix::Equal | Infix::Greater)), sides) => {
                        self.infix(*test, true, sides)
                    }
                    other => {
                        let operand = self.enclosed(other, |inner| inner < Binding::Prefix);
                        (format!("not {operand}"), Binding::Not)
                    }
                };
            }
            Operator::Negate => {
                let operand = self.enclosed(&operands[0], |inner| inner <= Binding::Prefix);
                return (format!("-{operand}"), Binding::Prefix);
            }
            Operator::Math(function) => {
                let name = function.formula.split('(').next().unwrap_or_default();
                format!("{name}({})", self.list(operands))
            }
            Operator::Index(offset) => format!("r[{}]", self.offset(&operands[0], offset)),
            Operator::Address(offset) => format!("address({})", self.offset(&operands[0], offset)),
            Operator::Set(address) => {
                format!("{} = {}", self.register(address), self.list(operands))
            }
            Operator::Digit(digit, counter) => {
                let (number, counter) = (self.list(operands), as_written(counter));
                format!("type_digit({number}, {}, counter = {counter})", char_of(digit))
            }
            Operator::Builtin(builtin) => format!("{}({})", builtin.name, self.list(operands)),
            Operator::Call(routine) => {
                let arguments = self.list(operands);
                format!("{}({arguments})", self.routines[routine])
            }
            Operator::Push => {
                let is_letter = |value: &Expr| matches!(value, Expr::Character(_));
                let group = |group: &[Expr]| match is_letter(&group[0]) {
                    true => quoted(group.iter().filter_map(Expr::constant).map(|code| code as u8)),
                    false => self.text(&group[0]),
                };
                let groups = operands.chunk_by(|a, b| is_letter(a) && is_letter(b));
                format!("push({})", groups.map(group).collect::<Vec<_>>().join(", "))
            }
            Operator::Pop => "pop()".into(),
            Operator::Return => format!("return {}", self.list(operands)).trim_end().into(),
            Operator::Halt => "end".into(),
            Operator::Unknown => format!("unknown {}", self.list(operands)).trim_end().into(),
            Operator::Unreachable => "unreachable".into(),
            Operator::Pass => "pass".into(),
        };
        (text, Binding::Atom)
    }

    fn infix(&mut self, infix: Infix, negated: bool, operands: &[Expr]) -> (String, Binding) {
        let (mut left, mut right) = (&operands[0], &operands[1]);
        let (sign, binding) = sign(infix);
        // `n < 9` reads better than `9 > n`.
        let flipped = binding == Binding::Comparison && left.constant().is_some();
        if flipped {
            (left, right) = (right, left);
        }
        let sign = match (infix, negated, flipped) {
            (Infix::Equal, true, _) => "!=",
            (Infix::Greater, true, false) => "<=",
            (Infix::Greater, true, true) => ">=",
            (Infix::Greater, false, true) => "<",
            _ => sign,
        };
        // Languages disagree on how bits and logic bind, so a mix of them is always enclosed.
        let mut side = |side: &Expr, is_left: bool| {
            let is_same = matches!(side, Expr::Apply(Operator::Infix(own), _) if *own == infix);
            self.enclosed(side, |inner| match binding {
                Binding::Logic => inner == binding && !is_same,
                Binding::Comparison => inner <= Binding::Bits,
                Binding::Bits => inner < Binding::Prefix && !is_same,
                _ => inner < binding || inner == binding && !is_left,
            })
        };
        (format!("{} {sign} {}", side(left, true), side(right, false)), binding)
    }
}

fn sign(infix: Infix) -> (&'static str, Binding) {
    match infix {
        Infix::Add => ("+", Binding::Sum),
        Infix::Subtract => ("-", Binding::Sum),
        Infix::Multiply => ("*", Binding::Product),
        Infix::Divide => ("/", Binding::Product),
        Infix::Remainder => ("%", Binding::Product),
        Infix::And => ("&", Binding::Bits),
        Infix::Or => ("|", Binding::Bits),
        Infix::Xor => ("^", Binding::Bits),
        Infix::Equal => ("==", Binding::Comparison),
        Infix::Greater => (">", Binding::Comparison),
        Infix::AndAlso => ("and", Binding::Logic),
        Infix::OrElse => ("or", Binding::Logic),
    }
}
