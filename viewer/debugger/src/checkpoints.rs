//! Saved states. To stay within a cap on memory, those far from the present step are dropped first.

use gpx_vm::{Machine, Snapshot};

const MAX_COUNT: usize = 384;

pub(crate) struct Checkpoint {
    pub steps: u64,
    /// How many recorded inputs the machine had received.
    pub received: usize,
    pub strokes: u64,
    pub snapshot: Snapshot,
    /// Its share of the memory when it was last measured.
    bytes: usize,
}

impl Checkpoint {
    pub fn of(machine: &dyn Machine, received: usize) -> Self {
        let strokes = machine.canvas().map_or(0, |canvas| canvas.strokes());
        Self { steps: machine.steps(), received, strokes, snapshot: machine.snapshot(), bytes: 0 }
    }
}

/// In the order of their steps, and never empty.
pub(crate) struct Checkpoints {
    list: Vec<Checkpoint>,
}

impl Checkpoints {
    pub fn new(first: Checkpoint) -> Self {
        Self { list: vec![first] }
    }

    pub fn all(&self) -> &[Checkpoint] {
        &self.list
    }

    pub fn first(&self) -> &Checkpoint {
        &self.list[0]
    }

    /// The last one that passes `test`, or else the first. Those that pass must come before the rest.
    pub fn last_with(&self, test: impl Fn(&Checkpoint) -> bool) -> &Checkpoint {
        &self.list[self.list.partition_point(test).saturating_sub(1)]
    }

    /// Adds the present state, and thins the others to fit `cap` bytes.
    pub fn insert(&mut self, checkpoint: Checkpoint, cap: usize) {
        let present = checkpoint.steps;
        let Err(index) = self.list.binary_search_by_key(&present, |known| known.steps) else {
            return;
        };
        // A new snapshot shares its rows with the machine, so it looks small until the machine
        // changes them. The snapshot before it gives a better estimate.
        let bytes = self.measure(index.saturating_sub(1)).max(checkpoint.snapshot.bytes());
        self.list.insert(index, Checkpoint { bytes, ..checkpoint });
        if self.list.len() > MAX_COUNT {
            self.drop_least_useful(present);
        }
        // The sizes go out of date as shared rows are copied. Thinning from 60% of the cap down to
        // 50% leaves room for that error, and makes it rare to measure every snapshot again.
        if self.estimate() > cap / 10 * 6 {
            loop {
                (0..self.list.len()).for_each(|index| _ = self.measure(index));
                let before = self.list.len();
                while self.estimate() > cap / 2 && self.drop_least_useful(present) {}
                if self.list.len() == before {
                    break;
                }
            }
        }
    }

    fn measure(&mut self, index: usize) -> usize {
        let checkpoint = &mut self.list[index];
        checkpoint.bytes = checkpoint.snapshot.bytes();
        checkpoint.bytes
    }

    fn estimate(&self) -> usize {
        self.list.iter().map(|checkpoint| checkpoint.bytes).sum()
    }

    /// Drops the one whose loss leaves the smallest gap for its distance from the present. The one
    /// at the present goes last, and the first never.
    fn drop_least_useful(&mut self, present: u64) -> bool {
        let usefulness = |index: usize| {
            let steps = self.list[index].steps;
            let next = self.list.get(index + 1).map_or(u64::MAX, |next| next.steps);
            let gap = (next - self.list[index - 1].steps) as f64;
            gap / (steps.abs_diff(present) as f64).sqrt()
        };
        let scores = (1..self.list.len()).map(|index| (index, usefulness(index)));
        let Some((index, _)) = scores.min_by(|a, b| a.1.total_cmp(&b.1)) else { return false };
        self.list.remove(index);
        true
    }

    /// Drops those after this step.
    pub fn truncate(&mut self, steps: u64) {
        self.list.truncate(self.list.partition_point(|known| known.steps <= steps).max(1));
    }

    /// Drops those that were taken before this many inputs had been received, but never the last.
    pub fn forget(&mut self, received: usize) {
        let count = self.list.partition_point(|known| known.received < received);
        self.list.drain(..count.min(self.list.len() - 1));
    }

    pub fn bytes(&self) -> usize {
        self.list.iter().map(|checkpoint| checkpoint.snapshot.bytes()).sum()
    }
}
