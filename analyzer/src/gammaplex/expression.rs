//! The expressions of pseudo-code, with no more parentheses than they need.

use gpx_vm::{
    char_of,
    gammaplex::{Binary, Unary},
};

use crate::tracer::as_written;

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    Comparison,
    Bits,
    Sum,
    Product,
    Prefix,
    Atom,
}

#[derive(Clone)]
pub(super) struct Expression {
    pub text: String,
    pub binding: Binding,
    /// Its value, if it is a plain number or character.
    pub number: Option<f64>,
    pub in_string: bool,
    /// The registers that it reads.
    pub reads: Vec<u32>,
}

impl Expression {
    pub fn atom(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            binding: Binding::Atom,
            number: None,
            in_string: false,
            reads: Vec::new(),
        }
    }

    pub fn number(number: f64) -> Self {
        Self { number: Some(number), ..Self::atom(as_written(number)) }
    }

    pub fn of(text: String, binding: Binding, parts: &[&Self]) -> Self {
        let reads = parts.iter().flat_map(|part| part.reads.iter().copied()).collect();
        Self { binding, reads, ..Self::atom(text) }
    }

    pub fn call(name: &str, arguments: &[&Self]) -> Self {
        let texts: Vec<&str> = arguments.iter().map(|argument| &*argument.text).collect();
        Self::of(format!("{name}({})", texts.join(", ")), Binding::Atom, arguments)
    }

    fn infix(a: &Self, operator: &str, binding: Binding, b: &Self) -> Self {
        let left = a.enclosed_if(a.binding < binding || a.binding <= Binding::Bits);
        Self::of(
            format!("{left} {operator} {}", b.enclosed_if(b.binding <= binding)),
            binding,
            &[a, b],
        )
    }

    fn enclosed_if(&self, needed: bool) -> String {
        if needed { format!("({})", self.text) } else { self.text.clone() }
    }
}

pub(super) fn quoted<'a>(characters: impl Iterator<Item = &'a Expression>) -> String {
    let text: String = characters.filter_map(|code| Some(char_of(code.number? as u8))).collect();
    format!("{text:?}")
}

pub(super) fn unary(op: Unary, a: &Expression) -> Expression {
    let prefix = |sign: char| {
        Expression::of(
            format!("{sign}{}", a.enclosed_if(a.binding <= Binding::Prefix)),
            Binding::Prefix,
            &[a],
        )
    };
    match op {
        Unary::SquareRoot => Expression::call("sqrt", &[a]),
        Unary::Cosine => Expression::call("cos", &[a]),
        Unary::Truncate => Expression::call("int", &[a]),
        Unary::Not => prefix('!'),
        Unary::Negate => prefix('-'),
        Unary::Increment => binary(Binary::Add, a, &Expression::number(1.0)),
        Unary::Decrement => binary(Binary::Subtract, a, &Expression::number(1.0)),
        Unary::Zero => Expression::number(0.0),
    }
}

pub(super) fn binary(op: Binary, a: &Expression, b: &Expression) -> Expression {
    let (operator, binding) = match op {
        Binary::Power => return Expression::call("pow", &[a, b]),
        Binary::Remainder => return Expression::infix(b, "%", Binding::Product, a),
        Binary::Add => ("+", Binding::Sum),
        Binary::Subtract => ("-", Binding::Sum),
        Binary::Multiply => ("*", Binding::Product),
        Binary::Divide => ("/", Binding::Product),
        Binary::And => ("&", Binding::Bits),
        Binary::Or => ("|", Binding::Bits),
        Binary::Xor => ("^", Binding::Bits),
        Binary::Equal => ("==", Binding::Comparison),
        Binary::Greater => (">", Binding::Comparison),
    };
    Expression::infix(a, operator, binding, b)
}
