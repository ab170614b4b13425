//! What the user typed at prompts, set among the program's output.

use std::collections::VecDeque;

use gpx_debugger::{Debugger, printed_text};

use crate::terminal::Terminal;

const MAX_ANSWERS: usize = 4096;
const MAX_OUTPUT: usize = 32 << 10;

struct Answer {
    step: u64,
    /// How many bytes had been printed before it.
    printed: u64,
    text: String,
}

#[derive(Default)]
pub(super) struct Answers(VecDeque<Answer>);

impl Answers {
    /// Gives the program text to read, and remembers it after the prompt's `message`.
    pub fn give(&mut self, debugger: &mut Debugger, message: &str, bytes: Vec<u8>) {
        if self.0.len() == MAX_ANSWERS {
            self.0.pop_front();
        }
        let (machine, text) = (debugger.machine(), format!("{message}{}", printed_text(&bytes)));
        self.0.push_back(Answer {
            step: machine.steps(),
            printed: machine.ports().printed(),
            text,
        });
        debugger.type_text(Some(bytes));
    }

    /// Drops the answers of a future that the run no longer has.
    pub fn forget_after(&mut self, frontier: u64) {
        self.0.truncate(self.0.partition_point(|answer| answer.step <= frontier));
    }

    /// The output and the answers up to the debugger's step.
    ///
    /// A program that reads by the character may print after each. As in a terminal, which hands
    /// over whole lines, that output comes below the typed line and not between its characters.
    pub fn with_output(&self, debugger: &Debugger) -> Terminal {
        let (machine, output) = (debugger.machine(), debugger.timeline().output());
        let mut rest = &output[output.len().saturating_sub(MAX_OUTPUT)..];
        let start = |rest: &[u8]| machine.ports().printed() - rest.len() as u64;
        let (mut terminal, mut line_is_open) = (Terminal::default(), false);
        let write = |terminal: &mut Terminal, bytes: &[u8], line_is_open: bool| {
            if line_is_open && bytes.first().is_some_and(|&byte| byte != b'\n') {
                terminal.write("\n");
            }
            terminal.write(&printed_text(bytes));
        };
        for answer in self.0.iter().take_while(|answer| answer.step <= machine.steps()) {
            let length = answer.printed.checked_sub(start(rest));
            let parts = length.and_then(|length| rest.split_at_checked(length as usize));
            let Some((before, after)) = parts else { continue };
            if !line_is_open || before.contains(&b'\n') {
                write(&mut terminal, before, line_is_open);
                rest = after;
            }
            terminal.echo(&answer.text);
            line_is_open = !answer.text.ends_with('\n');
        }
        write(&mut terminal, rest, line_is_open);
        terminal
    }
}
