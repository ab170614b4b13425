//! Takes samples in turn, so that a change in the machine's load falls on both sides of a ratio.

use std::time::{Duration, Instant};

use crate::Result;

/// Sampling goes on for about this long, within the counts below.
const BUDGET: Duration = Duration::from_secs(3);
const FEWEST: usize = 7;
const MOST: usize = 301;

/// The median of each of the figures that a round gives. The first round only warms caches.
pub fn medians<const N: usize>(mut round: impl FnMut() -> Result<[f64; N]>) -> Result<[f64; N]> {
    round()?;
    let (start, mut rounds) = (Instant::now(), Vec::new());
    while rounds.len() < FEWEST || (rounds.len() < MOST && start.elapsed() < BUDGET) {
        rounds.push(round()?);
    }
    Ok(std::array::from_fn(|figure| {
        rounds.sort_by(|a, b| a[figure].total_cmp(&b[figure]));
        rounds[rounds.len() / 2][figure]
    }))
}

/// The seconds that some work takes.
pub fn seconds<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64())
}
