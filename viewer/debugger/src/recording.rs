//! The inputs of a run, each with the step at which it was sent.

use std::collections::VecDeque;

use gpx_vm::{Edit, Input};

/// Entries are numbered from the start of the run, also after the first ones are forgotten.
#[derive(Default)]
pub(crate) struct Recording {
    entries: VecDeque<(u64, Input)>,
    forgotten: usize,
    payloads: usize,
}

impl Recording {
    /// The number that the next entry will get.
    pub fn end(&self) -> usize {
        self.forgotten + self.entries.len()
    }

    pub fn get(&self, number: usize) -> Option<&(u64, Input)> {
        self.entries.get(number.checked_sub(self.forgotten)?)
    }

    /// Every entry, unless some are forgotten.
    pub fn whole(&self) -> Option<Vec<(u64, Input)>> {
        (self.forgotten == 0).then(|| self.entries.iter().cloned().collect())
    }

    pub fn push(&mut self, step: u64, input: Input) {
        self.payloads += payload(&input);
        self.entries.push_back((step, input));
    }

    /// Drops the entries from this number on.
    pub fn truncate(&mut self, end: usize) {
        let kept = end.saturating_sub(self.forgotten).min(self.entries.len());
        self.payloads -=
            self.entries.drain(kept..).map(|(_, input)| payload(&input)).sum::<usize>();
    }

    /// Drops the entries before this number.
    pub fn forget(&mut self, start: usize) {
        let count = start.saturating_sub(self.forgotten).min(self.entries.len());
        self.payloads -=
            self.entries.drain(..count).map(|(_, input)| payload(&input)).sum::<usize>();
        self.entries.shrink_to_fit();
        self.forgotten += count;
    }

    pub fn bytes(&self) -> usize {
        self.entries.capacity() * size_of::<(u64, Input)>() + self.payloads
    }
}

fn payload(input: &Input) -> usize {
    match input {
        Input::Text(bytes) | Input::File(Ok(bytes)) => bytes.len(),
        Input::File(Err(text))
        | Input::Edit(Edit::Set { name: text, .. } | Edit::Execute { symbol: text }) => text.len(),
        _ => 0,
    }
}
