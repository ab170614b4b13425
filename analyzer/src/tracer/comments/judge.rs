//! Cuts a line into phrases of code and of prose, by how its words are spelt.

use std::{ops::Range, sync::LazyLock};

use gpx_vm::byte_of;

use super::spelling::Spelling;
use crate::tracer::Dialect;

static PROSE: LazyLock<Spelling> = LazyLock::new(|| Spelling::learn(include_str!("comments.txt")));

/// The evidence that a phrase needs to count as code, since most dead text is comments.
pub(super) const DOUBT: f32 = 4.0;
/// The evidence that it takes to change between code and prose at a gap of 1, 2 or more blanks.
const CHANGE: [f32; 3] = [6.0, 2.0, 0.0];
/// Code that is read westward is this much rarer.
const BACKWARD: f32 = 4.0;

/// A string's length, and the cells that open and close it.
type Quoted<'a> = (usize, [&'a [char]; 2]);

pub(crate) struct Judge {
    code: Spelling,
    string: fn(&[char]) -> Option<Quoted<'_>>,
}

/// Text without blanks, except within strings.
#[derive(Clone)]
pub(super) struct Word {
    pub range: Range<usize>,
    /// Evidence that it is code, as a logarithm of odds, when it is read forward and backward.
    odds: [f32; 2],
}

impl Word {
    pub fn odds(&self) -> f32 {
        self.odds[0].max(self.odds[1] - BACKWARD)
    }
}

pub(super) struct Phrase {
    pub range: Range<usize>,
    pub odds: f32,
    pub is_backward: bool,
}

impl Phrase {
    fn of(words: &[Word]) -> Self {
        let [forward, backward] = [0, 1].map(|way| words.iter().map(|word| word.odds[way]).sum());
        Self {
            range: words[0].range.start..words[words.len() - 1].range.end,
            odds: f32::max(forward, backward - BACKWARD),
            is_backward: backward - BACKWARD > forward,
        }
    }
}

/// A string that opens at the start of a text and is closed in it.
fn string<D: Dialect>(text: &[char]) -> Option<Quoted<'_>> {
    let mut modes = text.iter().take(256).scan(0, |mode, &symbol| {
        *mode = D::read(*mode, byte_of(symbol)).next;
        Some(*mode)
    });
    let opening = modes.by_ref().take(2).take_while(|&mode| mode != 0).position(D::in_string)? + 1;
    let length = opening + modes.position(|mode| mode == 0)? + 1;
    Some((length, [&text[..opening], &text[length - D::STRING_END.len()..length]]))
}

impl Judge {
    /// The samples are lines of code with their strings emptied.
    pub fn learn<D: Dialect>(samples: &str) -> Self {
        Self { code: Spelling::learn(samples), string: string::<D> }
    }

    /// The first word's length, and its characters with the strings emptied.
    fn first_word(&self, text: &[char], word: &mut Vec<char>) -> usize {
        word.clear();
        let mut length = 0;
        while let Some(&symbol) = text.get(length).filter(|&&symbol| symbol != ' ') {
            let plain = (1, [std::slice::from_ref(&symbol), &[]]);
            let (cells, kept) = (self.string)(&text[length..]).unwrap_or(plain);
            word.extend(kept.into_iter().flatten());
            length += cells;
        }
        length
    }

    pub(super) fn words(&self, line: &[char]) -> Vec<Word> {
        let (mut words, mut spelt, mut start) = (Vec::new(), Vec::new(), 0);
        while let Some(blanks) = line[start..].iter().position(|&symbol| symbol != ' ') {
            start += blanks;
            let length = self.first_word(&line[start..], &mut spelt);
            let forward = || spelt.iter().copied();
            let prose = PROSE.likelihood(forward());
            let code = [self.code.likelihood(forward()), self.code.likelihood(forward().rev())];
            words.push(Word { range: start..start + length, odds: code.map(|code| code - prose) });
            start += length;
        }
        words
    }

    /// The most likely way to cut the words (Viterbi). Wide gaps always cut.
    pub(super) fn phrases(words: &[Word]) -> Vec<Phrase> {
        let gap = |at: usize| {
            words[at].range.start - words[at.max(1) - 1].range.end.min(words[at].range.start)
        };
        // The best evidence so far with the last word as prose and as code, and for each of
        // those, whether the word before was code.
        let (mut best, mut before) = ([0.0, -DOUBT], Vec::new());
        for (at, word) in words.iter().enumerate() {
            let change = CHANGE[gap(at).wrapping_sub(1).min(CHANGE.len() - 1)];
            let [prose, code] = best;
            let choices = [[prose, code - change], [prose - change - DOUBT, code]];
            before.push(choices.map(|[prose, code]| code > prose));
            best = choices.map(|[prose, code]| f32::max(prose, code));
            best[1] += word.odds();
        }
        let mut is_code = best[1] > best[0];
        let (mut phrases, mut end) = (Vec::new(), words.len());
        for at in (0..words.len()).rev() {
            let was_code = before[at][usize::from(is_code)];
            if at == 0 || was_code != is_code || gap(at) >= CHANGE.len() {
                phrases.push(Phrase::of(&words[at..end]));
                end = at;
            }
            is_code = was_code;
        }
        phrases.reverse();
        phrases
    }

    /// Whether a piece of text is more of a comment than code, by its spelling alone.
    pub fn is_prose(&self, text: &str) -> bool {
        let words = self.words(&text.chars().collect::<Vec<_>>());
        words.is_empty() || Phrase::of(&words).odds < DOUBT
    }
}
