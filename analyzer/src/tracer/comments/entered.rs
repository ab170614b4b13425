//! Finds the comments that a path runs into.

use gpx_vm::{Cell, Class, Heading, Rect};
use rustc_hash::FxHashSet;

use super::judge::{Judge, Word};
use crate::{
    diagnostic::ENOUGH,
    tracer::{Action, Confidence, Dialect, NodeId, StepId, Trace},
};

/// Text that runs is code until there is this much evidence against it, in the whole phrase and
/// in the word that runs.
const PHRASE: f32 = -8.0;
const WORD: f32 = -2.0;
/// A longer run of characters is no word of a comment.
const LONGEST_WORD: usize = 100;

/// A path's first step into a comment.
pub(crate) struct Intrusion {
    /// The last instruction before it, which is usually a jump or a turn.
    pub from: StepId,
    pub into: Cell,
}

impl<D: Dialect> Trace<D> {
    /// Whether a path executes the cell as an instruction that does something.
    fn acts_at(&self, cell: Cell) -> bool {
        self.flow.mark(cell).class.is_some_and(|class| class != Class::String)
            && !matches!(self.source.grid().get(cell), ' ' | '#')
    }

    /// The phrases of prose in which a path executes a word.
    pub(crate) fn entered_comments(&self) -> Vec<Rect> {
        let mut comments = Vec::new();
        for (y, row) in (0..).zip(self.source.grid().rows()) {
            let cell = |x: usize| Cell::new(x as i32, y);
            let is_dead_text = |x: usize| {
                row.get(x).is_some_and(|&symbol| symbol != ' ') && !self.flow.traced(cell(x))
            };
            // Strings hold prose on purpose, and code that runs down columns spells nothing.
            let readable = |(x, &symbol): (usize, &char)| {
                let mark = self.flow.mark(cell(x));
                let along = [Heading::East, Heading::West].map(|way| mark.entered.contains(way));
                let reads = mark.entered.is_empty()
                    || along.contains(&true)
                    || is_dead_text(x + 1)
                    || is_dead_text(x.wrapping_sub(1));
                if reads && mark.class != Some(Class::String) { symbol } else { ' ' }
            };
            let line: Vec<char> = row.iter().enumerate().map(readable).collect();
            // Code has few blanks and prose has many, which spares most rows the weighing.
            let is_word = |word: &[char]| {
                word.len() <= LONGEST_WORD && word.first().is_some_and(|it| it.is_alphabetic())
            };
            let is_spaced = line.split(|&symbol| symbol == ' ').skip(1).any(is_word);
            let runs = |x: usize| line[x] != ' ' && self.acts_at(cell(x));
            if !is_spaced || !(0..line.len()).any(runs) {
                continue;
            }
            let has_letters = |word: &Word| {
                line[word.range.clone()].iter().filter(|it| it.is_alphabetic()).count() > 1
            };
            let words = D::judge().words(&line);
            for phrase in Judge::phrases(&words) {
                // A jump with unknown operands is what a `G` in a comment amounts to.
                let is_lost =
                    |x| self.flow.caveats.binary_search_by_key(&cell(x), |it| it.cell).is_ok();
                if phrase.odds >= if phrase.range.clone().any(is_lost) { WORD } else { PHRASE } {
                    continue;
                }
                let first = words.partition_point(|word| word.range.start < phrase.range.start);
                let within =
                    words[first..].iter().take_while(|word| word.range.end <= phrase.range.end);
                let mut prose = within.filter(|word| has_letters(word) && word.odds() < WORD);
                let is_entered = prose.any(|word| {
                    // A comment may follow the end of the code without a blank between.
                    let run: String =
                        word.range.clone().filter(|&x| runs(x)).map(|x| line[x]).collect();
                    let ends = |x: usize| self.flow.mark(cell(x)).left.contains(Heading::East);
                    let last = word.range.clone().rfind(|&x| runs(x));
                    last.is_some_and(|last| {
                        run.len() == word.range.len()
                            || D::judge().is_prose(&run) && (run.len() > 2 || !ends(last))
                    })
                });
                if is_entered {
                    comments
                        .push(Rect::spanning(cell(phrase.range.start), cell(phrase.range.end - 1)));
                }
            }
        }
        comments
    }

    /// Where paths that have kept out of these comments first run into one.
    pub(crate) fn intrusions(&self, cells: &FxHashSet<Cell>) -> Vec<Intrusion> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(NodeId::START, None)];
        while let Some((node, mut last)) = pending.pop().filter(|_| found.len() < ENOUGH) {
            if self.confidences[node] < Confidence::Sure || !seen.insert(node) {
                continue;
            }
            let written =
                StepId::each(self.steps_of(node)).filter(|&step| self.step(step).byte != b' ');
            let mut inside = written.skip_while(|&id| {
                let step = self.step(id);
                let is_harmless = step.action::<D>() == Action::Nothing && step.byte == b'#';
                let outside = !cells.contains(&step.cell) || is_harmless;
                last = if outside { Some(id) } else { last };
                outside
            });
            match inside.next() {
                Some(step) => {
                    found.push(Intrusion { from: last.unwrap_or(step), into: self.step(step).cell })
                }
                None => pending.extend(self.edges_from(node).iter().map(|edge| (edge.to, last))),
            }
        }
        found
    }
}
