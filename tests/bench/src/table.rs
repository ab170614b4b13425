//! A measured ratio, as a row of a Markdown table.

use std::fmt;

pub const HEADER: &str = "| work | against | medians | ratio | target | holds |\n\
                          |---|---|---|---|---|---|";

pub struct Row {
    pub work: String,
    pub against: String,
    /// Of the work, and of what it is measured against.
    pub medians: [f64; 2],
    pub unit: Unit,
    pub target: Target,
}

#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    Bytes,
}

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    /// So many times faster.
    Faster(f64),
    Percent(f64),
}

impl Row {
    pub fn timed(work: impl ToString, against: &str, medians: [f64; 2], target: Target) -> Self {
        Self {
            work: work.to_string(),
            against: against.into(),
            medians,
            unit: Unit::Seconds,
            target,
        }
    }

    /// The geometric mean of some rows' times, and so of their ratios.
    pub fn mean(rows: &[Self], target: Target) -> Self {
        let medians = [0, 1].map(|side| {
            let logarithms = rows.iter().map(|row| row.medians[side].ln());
            (logarithms.sum::<f64>() / rows.len() as f64).exp()
        });
        Self::timed(format!("the mean of these {}", rows.len()), "their twins", medians, target)
    }

    fn ratio(&self) -> f64 {
        self.medians[0] / self.medians[1]
    }

    pub fn holds(&self) -> bool {
        match self.target {
            Target::AtMost(times) => self.ratio() <= times,
            Target::Faster(times) => self.ratio().recip() >= times,
            Target::Percent(percent) => self.ratio() * 100.0 <= percent,
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [work, against] = self.medians.map(|median| match self.unit {
            Unit::Bytes => format!("{:.0} MiB", median / f64::from(1 << 20)),
            Unit::Seconds if median < 1e-3 => format!("{:.0} µs", median * 1e6),
            Unit::Seconds if median < 0.1 => format!("{:.1} ms", median * 1e3),
            Unit::Seconds => format!("{:.0} ms", median * 1e3),
        });
        write!(f, "| {} | {} | {work} / {against} | ", self.work, self.against)?;
        let ratio = self.ratio();
        match self.target {
            Target::AtMost(times) => write!(f, "{ratio:.2}× | at most {times}×"),
            Target::Faster(times) => write!(f, "{:.0}× faster | at least {times}×", ratio.recip()),
            Target::Percent(percent) => write!(f, "{:.2}% | at most {percent}%", ratio * 100.0),
        }?;
        write!(f, " | {} |", if self.holds() { "yes" } else { "**no**" })
    }
}
