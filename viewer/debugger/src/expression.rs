//! Arithmetic on a machine's state, for conditions and for evaluation.

use gpx_vm::{Cell, Heading, Machine, number};

use crate::{Launch, names::SymbolTable};

/// Longer expressions are refused, which bounds the depth of the tree.
const MAX_TOKENS: usize = 256;

/// Binary operators from the loosest to the tightest.
const LEVELS: [&[&str]; 6] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<=", ">=", "<", ">"],
    &["&", "|"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// A name that expressions have in every language.
#[derive(Clone, Copy)]
enum BuiltIn {
    X,
    Y,
    Column,
    Heading,
    Step,
    Calls,
    Compass(Heading),
}

impl BuiltIn {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "x" => Self::X,
            "y" => Self::Y,
            "column" => Self::Column,
            "heading" => Self::Heading,
            "step" => Self::Step,
            "calls" => Self::Calls,
            _ => Self::Compass(name.parse().ok()?),
        })
    }
}

pub(crate) fn is_built_in(name: &str) -> bool {
    BuiltIn::named(name).is_some()
}

/// The nearest spelling of a word that an expression reads as one name.
pub(crate) fn identifier(word: &str) -> String {
    let name = word.replace(|symbol: char| !symbol.is_alphanumeric(), "_");
    if matches!(operand(&mut &[name.as_str()][..]), Ok(Node::Name(_))) {
        name
    } else {
        format!("_{name}")
    }
}

pub(crate) fn no_variable(name: &str) -> String {
    format!("there is no variable `{name}`")
}

/// What names in an expression refer to.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub machine: &'a dyn Machine,
    pub launch: &'a Launch,
    pub symbols: &'a SymbolTable,
}

impl<'a> Context<'a> {
    fn value(self, name: &str) -> Option<f64> {
        match self.built_in(name) {
            Some(built_in) => Some(self.built_in_value(built_in, self.machine.ip().cell)),
            None => self.machine.value(self.symbols.variable(name).unwrap_or(name)),
        }
    }

    /// The program's own names hide the built-in ones, except behind a `$`.
    fn built_in(self, name: &str) -> Option<BuiltIn> {
        match name.strip_prefix('$') {
            Some(name) => BuiltIn::named(name),
            None => BuiltIn::named(name).filter(|_| self.symbols.variable(name).is_none()),
        }
    }

    /// With the IP on `cell`.
    fn built_in_value(self, built_in: BuiltIn, cell: Cell) -> f64 {
        match built_in {
            BuiltIn::X => self.launch.language.shown(cell).x.into(),
            BuiltIn::Y => self.launch.language.shown(cell).y.into(),
            BuiltIn::Column => f64::from(self.launch.source.position(cell).column) + 1.0,
            BuiltIn::Heading => (self.machine.ip().heading as u8).into(),
            BuiltIn::Step => self.machine.steps() as f64,
            BuiltIn::Calls => self.machine.call_depth() as f64,
            BuiltIn::Compass(heading) => (heading as u8).into(),
        }
    }

    pub fn variable(self, name: &'a str) -> Result<&'a str, String> {
        if self.built_in(name).is_some() {
            return Err(format!("`{name}` is built in, and cannot be set or watched"));
        }
        let variable = self.symbols.variable(name).unwrap_or(name);
        self.machine.value(variable).map(|_| variable).ok_or_else(|| no_variable(name))
    }

    /// A text with the value of each `{expression}` in its place.
    pub fn fill(self, template: &str) -> String {
        let (mut text, mut rest) = (String::new(), template);
        while let Some((before, after)) = rest.split_once('{')
            && let Some((inside, after)) = after.split_once('}')
        {
            let value = Expression::parse(inside).ok().and_then(|parsed| parsed.value(self).ok());
            text.push_str(before);
            text.push_str(&value.map_or_else(|| format!("{{{inside}}}"), number::show));
            rest = after;
        }
        text + rest
    }
}

/// A parsed expression such as `s0 > 3 && heading == west`. Comparisons give 1 or 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    text: String,
    root: Node,
}

#[derive(Clone, Debug, PartialEq)]
enum Node {
    Number(f64),
    Name(String),
    Negate(Box<Node>),
    Not(Box<Node>),
    Binary(&'static str, Box<Node>, Box<Node>),
}

impl Expression {
    pub fn parse(text: &str) -> Result<Self, String> {
        let tokens = tokens(text)?;
        let mut rest = tokens.as_slice();
        let root = binary(&mut rest, 0)?;
        match rest.first() {
            Some(&"=") => Err("write `==` to compare".into()),
            Some(extra) => Err(format!("expected an operator before `{extra}`")),
            None => Ok(Self { text: text.trim().into(), root }),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Every name that it uses.
    pub fn names(&self) -> Vec<&str> {
        let (mut names, mut unseen) = (Vec::new(), vec![&self.root]);
        while let Some(node) = unseen.pop() {
            match node {
                Node::Number(_) => {}
                Node::Name(name) => names.push(name.as_str()),
                Node::Negate(inner) | Node::Not(inner) => unseen.push(inner),
                Node::Binary(_, left, right) => unseen.extend([&**right, &**left]),
            }
        }
        names
    }

    /// Refuses names that can never have a value.
    pub(crate) fn check(&self, context: Context) -> Result<(), String> {
        match self.names().into_iter().find(|name| context.value(name).is_none()) {
            Some(name) => Err(no_variable(name)),
            None => Ok(()),
        }
    }

    /// Its value, or the name that has none at this step.
    pub(crate) fn value(&self, context: Context) -> Result<f64, &str> {
        self.root.value(&|name| context.value(name))
    }

    pub(crate) fn names_column(&self, context: Context) -> bool {
        let is_column = |name| matches!(context.built_in(name), Some(BuiltIn::X | BuiltIn::Column));
        self.names().into_iter().any(is_column)
    }

    /// False if the IP's being on this cell is enough to make it 0.
    pub(crate) fn may_hold_at(&self, cell: Cell, context: Context) -> bool {
        let known = |name: &str| {
            let built_in = context.built_in(name)?;
            matches!(built_in, BuiltIn::X | BuiltIn::Y | BuiltIn::Column)
                .then(|| context.built_in_value(built_in, cell))
        };
        self.root.value(&known) != Ok(0.0)
    }
}

impl Node {
    fn value(&self, lookup: &impl Fn(&str) -> Option<f64>) -> Result<f64, &str> {
        let (operator, left, right) = match self {
            Self::Number(value) => return Ok(*value),
            Self::Name(name) => return lookup(name).ok_or(name),
            Self::Negate(inner) => return Ok(-inner.value(lookup)?),
            Self::Not(inner) => return Ok((inner.value(lookup)? == 0.0).into()),
            Self::Binary(operator, left, right) => (*operator, left.value(lookup)?, right),
        };
        if (operator == "&&" && left == 0.0) || (operator == "||" && left != 0.0) {
            return Ok((left != 0.0).into());
        }
        let right = right.value(lookup)?;
        Ok(match operator {
            "&&" | "||" => (right != 0.0).into(),
            "==" => (left == right).into(),
            "!=" => (left != right).into(),
            "<=" => (left <= right).into(),
            ">=" => (left >= right).into(),
            "<" => (left < right).into(),
            ">" => (left > right).into(),
            "&" => (left as i64 & right as i64) as f64,
            "|" => (left as i64 | right as i64) as f64,
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "/" => left / right,
            _ => left % right,
        })
    }
}

fn tokens(text: &str) -> Result<Vec<&str>, String> {
    let in_word = |symbol: char| symbol.is_alphanumeric() || matches!(symbol, '_' | '.' | '$');
    let word = |text: &str| text.find(|symbol| !in_word(symbol)).unwrap_or(text.len());
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = if in_word(first) {
            let (head, tail) = rest.split_at(word(rest));
            // The sign of an exponent, as in `1e-8`, is part of the number.
            let is_mantissa = matches!(first, '0'..='9' | '.') && head.ends_with(['e', 'E']);
            let exponent = tail.strip_prefix(['-', '+']).filter(|_| is_mantissa);
            head.len() + exponent.map_or(0, |digits| 1 + word(digits))
        } else if first == '\'' {
            let close = rest.char_indices().nth(2).filter(|&(_, symbol)| symbol == '\'');
            close.ok_or("write one character between quotes, as in 'A'")?.0 + 1
        } else {
            let operator = LEVELS.iter().copied().flatten().find(|known| rest.starts_with(**known));
            operator.map_or(first.len_utf8(), |known| known.len())
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
        if tokens.len() > MAX_TOKENS {
            return Err(format!("the expression has more than {MAX_TOKENS} parts"));
        }
    }
    Ok(tokens)
}

fn binary(tokens: &mut &[&str], level: usize) -> Result<Node, String> {
    let Some(operators) = LEVELS.get(level) else { return operand(tokens) };
    let mut left = binary(tokens, level + 1)?;
    while let Some(operator) = operators.iter().find(|known| tokens.first() == Some(known)) {
        tokens.split_off_first();
        left = Node::Binary(operator, left.into(), binary(tokens, level + 1)?.into());
    }
    Ok(left)
}

fn operand(tokens: &mut &[&str]) -> Result<Node, String> {
    let token = *tokens.split_off_first().ok_or("expected a number or a name at the end")?;
    let mut symbols = token.chars();
    match symbols.next() {
        Some('-') => Ok(Node::Negate(operand(tokens)?.into())),
        Some('!') if token == "!" => Ok(Node::Not(operand(tokens)?.into())),
        Some('(') => {
            let inner = binary(tokens, 0)?;
            tokens.split_off_first().filter(|close| **close == ")").ok_or("expected `)`")?;
            Ok(inner)
        }
        Some('\'') => Ok(Node::Number(symbols.next().map_or(0, u32::from).into())),
        Some('0'..='9' | '.') => {
            token.parse().map(Node::Number).map_err(|_| format!("`{token}` is not a number"))
        }
        Some(first) if first.is_alphabetic() || matches!(first, '_' | '$') => Ok(match token {
            "NaN" => Node::Number(f64::NAN),
            "inf" => Node::Number(f64::INFINITY),
            name => Node::Name(name.into()),
        }),
        _ => Err(format!("expected a number or a name, not `{token}`")),
    }
}
