//! Arithmetic on a machine's state, for conditions and for evaluation.

use gpx_vm::{Heading, Machine, number};

use crate::Launch;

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

/// What names in an expression refer to.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub machine: &'a dyn Machine,
    pub launch: &'a Launch,
}

impl Context<'_> {
    fn value(self, name: &str) -> Option<f64> {
        let ip = self.machine.ip();
        Some(match name {
            "x" => self.launch.language.shown(ip.cell).x.into(),
            "y" => self.launch.language.shown(ip.cell).y.into(),
            "column" => f64::from(self.launch.source.position(ip.cell).column) + 1.0,
            "heading" => (ip.heading as u8).into(),
            "step" => self.machine.steps() as f64,
            "calls" => self.machine.call_depth() as f64,
            _ => match name.parse::<Heading>() {
                Ok(heading) => (heading as u8).into(),
                Err(_) => return self.machine.value(name),
            },
        })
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
            Some(name) => Err(format!("there is no variable `{name}`")),
            None => Ok(()),
        }
    }

    /// Its value, or the name that has none at this step.
    pub(crate) fn value(&self, context: Context) -> Result<f64, &str> {
        self.root.value(context)
    }
}

impl Node {
    fn value(&self, context: Context) -> Result<f64, &str> {
        let (operator, left, right) = match self {
            Self::Number(value) => return Ok(*value),
            Self::Name(name) => return context.value(name).ok_or(name),
            Self::Negate(inner) => return Ok(-inner.value(context)?),
            Self::Not(inner) => return Ok((inner.value(context)? == 0.0).into()),
            Self::Binary(operator, left, right) => (*operator, left.value(context)?, right),
        };
        if (operator == "&&" && left == 0.0) || (operator == "||" && left != 0.0) {
            return Ok((left != 0.0).into());
        }
        let right = right.value(context)?;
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
    let in_word = |symbol: char| symbol.is_alphanumeric() || matches!(symbol, '_' | '.');
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = if in_word(first) {
            rest.find(|symbol| !in_word(symbol)).unwrap_or(rest.len())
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
        Some(first) if first.is_alphabetic() || first == '_' => Ok(match token {
            "NaN" => Node::Number(f64::NAN),
            "inf" => Node::Number(f64::INFINITY),
            name => Node::Name(name.into()),
        }),
        _ => Err(format!("expected a number or a name, not `{token}`")),
    }
}
