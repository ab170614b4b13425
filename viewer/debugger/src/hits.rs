//! Hit counts: which arrivals at a breakpoint or a watchpoint stop the run.

use std::{collections::BTreeSet, fmt, str::FromStr};

/// With more samples than this, every other one is dropped.
const MAX_SAMPLES: usize = 4096;

/// Which arrivals stop the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HitCount {
    Exactly(u64),
    From(u64),
    Every(u64),
}

impl FromStr for HitCount {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (operator, digits) =
            text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        match (operator.trim(), digits.trim().parse::<u64>()) {
            ("" | "=" | "==", Ok(count @ 1..)) => Ok(Self::Exactly(count)),
            (">=", Ok(count)) => Ok(Self::From(count)),
            (">", Ok(count)) => Ok(Self::From(count.saturating_add(1))),
            ("%", Ok(count @ 1..)) => Ok(Self::Every(count)),
            _ => Err(format!("{text:?} is not a hit count; write 5, >= 5 or % 5")),
        }
    }
}

impl fmt::Display for HitCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(count) => write!(f, "{count}"),
            Self::From(count) => write!(f, ">= {count}"),
            Self::Every(count) => write!(f, "% {count}"),
        }
    }
}

/// The arrivals since a breakpoint was set. A replay stops where the first pass did.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct HitCounter {
    count: u64,
    /// The step of the last arrival counted.
    last: Option<u64>,
    /// The steps that stopped.
    stops: BTreeSet<u64>,
    /// The step and the count of the first arrival, and of every `2^thinned`th after it.
    samples: Vec<(u64, u64)>,
    thinned: u32,
}

impl HitCounter {
    pub fn stops_at(&mut self, step: u64, hits: HitCount, forward: bool) -> bool {
        if forward && self.last.is_none_or(|last| step > last) {
            if self.count.is_multiple_of(1 << self.thinned) {
                self.sample(step);
            }
            (self.count, self.last) = (self.count + 1, Some(step));
            let due = match hits {
                HitCount::Exactly(count) => self.count == count,
                HitCount::From(count) => self.count >= count,
                HitCount::Every(count) => self.count.is_multiple_of(count),
            };
            if due {
                self.stops.insert(step);
            }
        }
        self.stops.contains(&step)
    }

    fn sample(&mut self, step: u64) {
        self.samples.push((step, self.count + 1));
        if self.samples.len() > MAX_SAMPLES {
            self.samples = self.samples.iter().copied().step_by(2).collect();
            self.thinned += 1;
        }
    }

    /// Takes back the arrivals after `step`. If it had to take back earlier ones too, it gives the
    /// step from which a replay must count them again.
    pub fn forget_after(&mut self, step: u64) -> Option<u64> {
        if self.last <= Some(step) {
            return None;
        }
        self.samples.retain(|&(sampled, _)| sampled <= step);
        self.stops.retain(|&stop| stop <= step);
        let Some(&(last, count)) = self.samples.last() else {
            *self = Self::default();
            return None;
        };
        (self.last, self.count) = (Some(last), count);
        (self.thinned > 0).then_some(last)
    }
}
