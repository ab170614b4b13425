//! Where the IP has been, found by replay so that running at full speed pays nothing for it.

use std::collections::HashMap;

use gpx_vm::{Cell, Ip};

use crate::Timeline;

/// How often each cell was executed: exactly for short runs, by sampling for long ones.
pub type Heat = HashMap<Cell, f32>;

impl Timeline {
    /// Where the last `length` steps ran, the oldest first.
    pub(crate) fn trail(&mut self, length: u64) -> Vec<Ip> {
        let present = self.steps();
        self.excursion(|timeline| {
            while !timeline.approach(present.saturating_sub(length)) {}
            let mut trail = Vec::new();
            timeline.walk(present, |ip| trail.push(ip));
            trail
        })
    }

    /// The heat up to this step, from a replay of about `budget` steps.
    pub(crate) fn heat(&mut self, budget: u64) -> Heat {
        let (earliest, present) = (self.earliest(), self.steps());
        let starts = self.checkpoints().all().iter().map(|checkpoint| checkpoint.steps);
        let mut edges: Vec<u64> = starts.take_while(|&start| start < present).collect();
        edges.push(present);
        let share = budget as f64 / (present - earliest).max(1) as f64;
        let mut heat = Heat::new();
        self.excursion(|timeline| {
            for (&start, &end) in edges.iter().zip(&edges[1..]) {
                let sample = (((end - start) as f64 * share).ceil() as u64).clamp(1, end - start);
                let weight = (end - start) as f32 / sample as f32;
                while !timeline.approach(start) {}
                timeline.walk(start + sample, |ip| *heat.entry(ip.cell).or_default() += weight);
            }
        });
        heat
    }

    /// Replays up to a step, showing `visit` the IP before each.
    fn walk(&mut self, end: u64, mut visit: impl FnMut(Ip)) {
        while self.steps() < end.min(self.frontier()) {
            let (before, ip) = (self.steps(), self.machine().ip());
            self.approach(before + 1);
            if self.steps() > before {
                visit(ip);
            }
        }
    }
}
