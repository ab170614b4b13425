//! The event file: a run's inputs as text, one a line, each after the step at which it arrives.
//!
//! ```text
//! # A comment
//! 0 seed 7
//! 120 mouse 40 25 left
//! 300 clock 16
//! 310 text "yes\n"
//! 400 end
//! 500 file "contents\xff"
//! 510 refusal "why the file cannot be had"
//! 600 edit {"edit":"push","value":2}
//! ```

use std::{fmt, str::FromStr};

use crate::{Input, Mouse};

/// An input, to be sent once `step` steps have run. It displays as its line, without a line end.
#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub step: u64,
    pub input: Input,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct EventError {
    /// From 1.
    pub line: usize,
    pub message: String,
}

/// The events of a file, by step. Those of one step keep their order.
pub fn parse(text: &str) -> Result<Vec<Event>, EventError> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let lines = text.lines().flat_map(|line| line.split('\r')).map(str::trim).zip(1..);
    let mut events = lines
        .filter(|(text, _)| !text.is_empty() && !text.starts_with('#'))
        .map(|(text, line)| text.parse().map_err(|message| EventError { line, message }))
        .collect::<Result<Vec<Event>, _>>()?;
    events.sort_by_key(|event| event.step);
    Ok(events)
}

/// The text that [`parse`] reads back as these events.
pub fn write<'a>(events: impl IntoIterator<Item = &'a Event>) -> String {
    events.into_iter().map(|event| format!("{event}\n")).collect()
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", self.step)?;
        match &self.input {
            Input::Mouse(Mouse { x, y, left, right }) => {
                let left = if *left { " left" } else { "" };
                let right = if *right { " right" } else { "" };
                write!(f, "mouse {x} {y}{left}{right}")
            }
            Input::Clock(now) => write!(f, "clock {now}"),
            Input::Seed(seed) => write!(f, "seed {seed}"),
            Input::Text(bytes) => write!(f, "text \"{}\"", bytes.escape_ascii()),
            Input::End => f.write_str("end"),
            Input::File(Ok(bytes)) => write!(f, "file \"{}\"", bytes.escape_ascii()),
            Input::File(Err(why)) => write!(f, "refusal \"{}\"", why.as_bytes().escape_ascii()),
            Input::Edit(edit) => {
                write!(f, "edit {}", serde_json::to_string(edit).map_err(|_| fmt::Error)?)
            }
        }
    }
}

impl FromStr for Event {
    type Err = String;

    fn from_str(line: &str) -> Result<Self, String> {
        let mut words = Words(line);
        let step = words.number("the number of a step")?;
        let input = match words.next() {
            "mouse" => Input::Mouse(words.mouse()?),
            "clock" => Input::Clock(words.number("a time in milliseconds")?),
            "seed" => Input::Seed(words.number("a seed")?),
            "text" => Input::Text(unquote(words.rest())?),
            "end" => Input::End,
            "file" => Input::File(Ok(unquote(words.rest())?)),
            "refusal" => Input::File(Err(String::from_utf8_lossy(&unquote(words.rest())?).into())),
            "edit" => Input::Edit(
                serde_json::from_str(words.rest())
                    .map_err(|error| format!("this is not an edit: {error}"))?,
            ),
            word => {
                return Err(expected("mouse, clock, seed, text, end, file, refusal or edit", word));
            }
        };
        match words.next() {
            "" => Ok(Self { step, input }),
            word => Err(expected("the end of the line", word)),
        }
    }
}

/// What is left of a line.
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    /// Empty at the end of the line, or at a comment.
    fn next(&mut self) -> &'a str {
        let text = Some(self.rest()).filter(|text| !text.starts_with('#')).unwrap_or("");
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        self.0 = rest;
        word
    }

    fn rest(&mut self) -> &'a str {
        std::mem::take(&mut self.0).trim()
    }

    fn number<T: FromStr>(&mut self, meaning: &str) -> Result<T, String> {
        let word = self.next();
        word.parse().map_err(|_| expected(meaning, word))
    }

    fn mouse(&mut self) -> Result<Mouse, String> {
        let x = self.number("the mouse's X, a whole number")?;
        let y = self.number("the mouse's Y, a whole number")?;
        let mut mouse = Mouse { x, y, ..Mouse::default() };
        loop {
            match self.next() {
                "" => return Ok(mouse),
                "left" => mouse.left = true,
                "right" => mouse.right = true,
                word => return Err(expected("left or right", word)),
            }
        }
    }
}

fn expected(what: &str, found: &str) -> String {
    match found.chars().take(40).collect::<String>() {
        found if found.is_empty() => format!("expected {what}, but the line ends"),
        found => format!("expected {what}, but found {found:?}"),
    }
}

fn unquote(text: &str) -> Result<Vec<u8>, String> {
    let inner = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    let mut rest = inner.ok_or_else(|| expected("text in double quotes", text))?.bytes();
    let mut bytes = Vec::new();
    while let Some(byte) = rest.next() {
        let byte = if byte == b'\\' { unescape(&mut rest) } else { Some(byte) };
        bytes.push(byte.ok_or(r#"a backslash must start one of \n \r \t \\ \" \' \xHH"#)?);
    }
    Ok(bytes)
}

fn unescape(rest: &mut impl Iterator<Item = u8>) -> Option<u8> {
    match rest.next()? {
        b'n' => Some(b'\n'),
        b'r' => Some(b'\r'),
        b't' => Some(b'\t'),
        byte @ (b'\\' | b'"' | b'\'') => Some(byte),
        b'x' => {
            let mut digit = || char::from(rest.next()?).to_digit(16);
            Some((digit()? * 16 + digit()?) as u8)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Cell, Edit, Heading, Ip};

    #[test]
    fn every_input_reads_back_as_it_was_written() {
        let inputs = [
            Input::Mouse(Mouse { x: -3, y: 4, left: true, right: true }),
            Input::Mouse(Mouse::default()),
            Input::Clock(u64::MAX),
            Input::Seed(7),
            Input::Text((0..=255).collect()),
            Input::Text(b" # \\".to_vec()),
            Input::End,
            Input::File(Ok(Vec::new())),
            Input::File(Err("no \"café\"\n".into())),
            Input::Edit(Edit::Move { to: Ip::new(Cell::new(1, 2), Heading::West) }),
            Input::Edit(Edit::Set { name: "r1".into(), value: 256.229_999_999_999_96 }),
            Input::Edit(Edit::Push { value: f64::NEG_INFINITY }),
            Input::Edit(Edit::Write { cell: Cell::new(0, 0), symbol: '\r' }),
        ];
        let events: Vec<_> = inputs.map(|input| Event { step: 5, input }).into();
        assert_eq!(parse(&write(&events)), Ok(events));
    }

    #[test]
    fn a_file_written_by_hand_may_be_untidy() {
        let events = parse("\u{feff}# clicks\r\n9\tend\r\r 2 mouse 1  2 right left # down\n\x1a");
        assert_eq!(write(&events.unwrap()), "2 mouse 1 2 left right\n9 end\n");
    }

    #[test]
    fn errors_name_the_line_and_the_word() {
        for (text, error) in [
            ("\r\n\rx end", "line 3: expected the number of a step, but found \"x\""),
            ("1 mouse 1", "line 1: expected the mouse's Y, a whole number, but the line ends"),
            ("1 mouse 1 2 middle", "line 1: expected left or right, but found \"middle\""),
            ("1 end now", "line 1: expected the end of the line, but found \"now\""),
            ("1 text \"", r#"line 1: expected text in double quotes, but found "\"""#),
            (r#"1 text "\x4""#, r#"line 1: a backslash must start one of \n \r \t \\ \" \' \xHH"#),
        ] {
            assert_eq!(parse(text).unwrap_err().to_string(), error);
        }
    }
}
