//! The trail and the heat map. Both are found by replay, so a run at full speed pays nothing.

use std::{collections::HashMap, time::Duration};

use gpx_vm::{Cell, Frame, Ip};

use crate::Timeline;

/// A replay that would take longer is cut short, since steps can be very slow and checkpoints few.
const TIMEOUT: Duration = Duration::from_secs(1);
/// This many slices or steps are done however late it is.
const BATCH: usize = 128;

/// How often each cell was executed: exactly for short runs, by sampling for long ones.
pub type HeatMap = HashMap<Cell, f32>;

impl Timeline {
    /// Where the last `length` steps ran, the oldest first.
    pub(crate) fn trail(&mut self, length: u64) -> Vec<Ip> {
        let (present, deadline) = (self.steps(), self.clock().now() + TIMEOUT);
        self.explore(|timeline| timeline.walk(present.saturating_sub(length), present, deadline))
    }

    /// The canvas one recorded step later, with all that is drawn on it.
    pub(crate) fn canvas_after_step(&mut self) -> Option<Frame> {
        let next = Some(self.steps() + 1).filter(|&next| next <= self.frontier())?;
        self.explore(|timeline| {
            while !timeline.approach(next) {}
            timeline.machine().canvas().map(|canvas| canvas.pending().clone())
        })
    }

    /// The heat up to this step, from a replay of about `budget` steps.
    pub(crate) fn heat_map(&mut self, budget: u64) -> HeatMap {
        let (earliest, present, began) = (self.earliest(), self.steps(), self.clock().now());
        let starts = self.checkpoints().all().iter().map(|checkpoint| checkpoint.steps);
        let mut edges: Vec<u64> = starts.take_while(|&start| start < present).collect();
        edges.push(present);
        let length = (present - earliest).max(1) as f64;
        let mut heat = HeatMap::new();
        self.explore(|timeline| {
            for (&start, &end) in edges.iter().zip(&edges[1..]) {
                let sample = ((end - start) as f64 / length * budget as f64).ceil() as u64;
                let deadline = began + TIMEOUT.mul_f64((end - earliest) as f64 / length);
                let walked = timeline.walk(start, end.min(start + sample), deadline);
                let weight = (end - start) as f32 / walked.len() as f32;
                walked.iter().for_each(|ip| *heat.entry(ip.cell).or_default() += weight);
            }
        });
        heat
    }

    /// The IP before each step from `start` to `end`, or as many as there is time for.
    fn walk(&mut self, start: u64, end: u64, deadline: Duration) -> Vec<Ip> {
        let mut walked = Vec::new();
        for slices in 1.. {
            if self.approach(start) {
                break;
            } else if slices >= BATCH && self.clock().now() > deadline {
                return walked;
            }
        }
        while self.steps() < end.min(self.frontier()) {
            let (before, ip) = (self.steps(), self.machine().ip());
            self.approach(before + 1);
            walked.extend((self.steps() > before).then_some(ip));
            if walked.len() % BATCH == BATCH - 1 && self.clock().now() > deadline {
                break;
            }
        }
        walked
    }
}
