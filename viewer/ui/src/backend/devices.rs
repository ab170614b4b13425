//! The keyboard and the mouse on their way to the program.

use std::{collections::VecDeque, time::Duration};

use gpx_debugger::{Debugger, Status};
use gpx_vm::{Mouse, PromptKind};

use super::answers::Answers;
use crate::session::Key;

/// The longest line that a prompt takes, and the most keys that wait for one.
const MAX_LINE: usize = 256;
const MAX_TYPEAHEAD: usize = 1 << 16;
/// The states before and after a press or a release last at least this long, so that a program that
/// polls sees a quick click, and sees it in the right place.
const MIN_HOLD: Duration = Duration::from_millis(20);

#[derive(Default)]
pub(super) struct Devices {
    /// Typed while the program ran and was not reading.
    typeahead: VecDeque<Key>,
    /// The line being typed at a prompt.
    pub line: Vec<u8>,
    pub answers: Answers,
    moves: VecDeque<Mouse>,
    mouse: Mouse,
    /// When the mouse got that state, and whether a button did it.
    since: Option<(Duration, bool)>,
}

fn same_buttons(a: Mouse, b: Mouse) -> bool {
    (a.left, a.right) == (b.left, b.right)
}

impl Devices {
    pub fn press(&mut self, key: Key, debugger: &mut Debugger) {
        match debugger.status() {
            Status::AnyKey => debugger.press_key(),
            Status::Running | Status::Prompting(_) if self.typeahead.len() < MAX_TYPEAHEAD => {
                self.typeahead.push_back(key);
            }
            _ => {}
        }
    }

    pub fn move_mouse(&mut self, mouse: Mouse) {
        // The newest move may take the place of a plain move, but not of a press or a release.
        let mut queued = self.moves.iter().rev().copied().chain([self.mouse]);
        if let (Some(last), Some(before)) = (queued.next(), queued.next())
            && same_buttons(last, before)
            && same_buttons(last, mouse)
        {
            self.moves.pop_back();
        }
        self.moves.push_back(mouse);
    }

    /// Hands the program what it is ready for.
    pub fn feed(&mut self, debugger: &mut Debugger, now: Duration) {
        self.answers.forget_after(debugger.timeline().frontier());
        let polling = *debugger.status() == Status::Running;
        while let Some(&next) = self.moves.front() {
            let click = !same_buttons(next, self.mouse);
            let held = |(at, clicked): (Duration, bool)| (click || clicked) && now < at + MIN_HOLD;
            if polling && self.since.is_some_and(held) {
                break;
            }
            self.since = Some((now, click));
            self.mouse = next;
            self.moves.pop_front();
            debugger.set_mouse(next);
        }
        while let Status::Prompting(prompt) = debugger.status()
            && let Some(key) = self.typeahead.pop_front()
        {
            match (key, prompt.kind) {
                (Key::EndOfInput, _) if self.line.is_empty() => debugger.type_text(None),
                (Key::Byte(byte), PromptKind::Character) => {
                    self.answers.give(debugger, "", vec![byte])
                }
                (Key::Byte(byte), PromptKind::Number) if !b"0123456789.-+eE".contains(&byte) => {}
                (Key::Byte(byte), _) if self.line.len() < MAX_LINE => self.line.push(byte),
                (Key::Backspace, _) => _ = self.line.pop(),
                (Key::Enter, PromptKind::Character) => self.answers.give(debugger, "", vec![b'\n']),
                (Key::Enter, _) => {
                    self.line.push(b'\n');
                    let message = prompt.message.to_string();
                    self.answers.give(debugger, &message, std::mem::take(&mut self.line));
                }
                _ => {}
            }
        }
    }

    /// Drops what was meant for a run that is over. The mouse is still where it was.
    pub fn reset(&mut self) {
        self.typeahead.clear();
        self.line.clear();
        self.answers = Answers::default();
    }

    /// Whether keys wait that a prompt would take at once.
    pub fn has_keys_for(&self, status: &Status) -> bool {
        matches!(status, Status::Prompting(_)) && !self.typeahead.is_empty()
    }
}
