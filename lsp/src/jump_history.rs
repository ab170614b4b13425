//! Shows a document's jump tracker every version of the text, also those whose analysis was cut off.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex},
};

use gpx_analyzer::{Analysis, Cancel, Cancelled, JumpTracker, Links};
use gpx_vm::{Position, Source};
use ropey::Rope;

use crate::{lock::lock, snapshot::SMALL};

/// If more versions than this wait, some are left out.
const MOST_WAITING: usize = 64;

#[derive(Default)]
pub struct JumpHistory {
    /// The oldest first.
    waiting: Mutex<VecDeque<Replaced>>,
    progress: Mutex<Progress>,
}

/// A version of the text that an edit has replaced.
#[derive(Clone)]
pub struct Replaced {
    pub revision: u64,
    pub rope: Rope,
    /// The edit added or removed lines.
    pub moved_rows: bool,
    /// The digits that the edit overwrote with themselves.
    pub retyped: Vec<Position>,
}

#[derive(Default)]
struct Progress {
    tracker: JumpTracker,
    language: &'static str,
    /// The last revision whose analysis the tracker has seen.
    learnt: Option<u64>,
}

impl JumpHistory {
    /// A large text is followed only from one finished analysis to the next.
    pub fn record(&self, replaced: Replaced) {
        let mut waiting = lock(&self.waiting);
        if replaced.rope.len_bytes() <= SMALL || !replaced.retyped.is_empty() {
            waiting.push_back(replaced);
        }
        if waiting.len() > MOST_WAITING {
            waiting.remove(1);
        }
    }

    /// The links of an analysed revision. Calls must come in the order of the revisions.
    pub fn links(
        &self,
        revision: u64,
        analysis: &dyn Analysis,
        cancel: &Cancel,
    ) -> Result<Links, Cancelled> {
        let (language, layout) = (analysis.language(), analysis.source().layout());
        let mut progress = lock(&self.progress);
        if progress.language != language.id() {
            *progress = Progress { language: language.id(), ..Progress::default() };
        }
        while let Some(old) = self.oldest_before(revision) {
            if let Ok(source) = Source::new(&old.rope, layout).map(Arc::new) {
                // What a jump points at must be known before that moves.
                let is_due = progress.learnt.is_none_or(|at| old.moved_rows && at != old.revision);
                if is_due && source.grid().torus().area() <= SMALL {
                    progress.tracker.learn(&*gpx_analyzer::analyze(
                        language,
                        source.clone(),
                        cancel,
                    )?);
                    progress.learnt = Some(old.revision);
                }
                progress.tracker.follow(source.grid());
                let digits = old.retyped.iter().filter_map(|&at| source.cell_at(at));
                digits.for_each(|digit| progress.tracker.confirm(digit));
            }
            lock(&self.waiting).pop_front();
            cancel.check()?;
        }
        progress.tracker.learn(analysis);
        progress.learnt = Some(revision);
        Ok(progress.tracker.links())
    }

    fn oldest_before(&self, revision: u64) -> Option<Replaced> {
        lock(&self.waiting).front().filter(|old| old.revision < revision).cloned()
    }
}
