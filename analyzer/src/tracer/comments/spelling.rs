//! How likely each character is to follow another, learnt from samples of one kind of text.

/// Printable ASCII, and one more for all other characters.
const SYMBOLS: usize = 96;
/// Spaces, small letters, capitals, digits, punctuation, and all else.
const CLASSES: usize = 6;

/// A bigram model: for each symbol, the logarithm of the chance that each other one follows it.
pub(super) struct Spelling(Vec<[f32; SYMBOLS]>);

/// What the samples hold. Pairs that they lack fall back on pairs of classes (Witten-Bell).
struct Counts {
    pairs: Box<[[u16; SYMBOLS]; SYMBOLS]>,
    /// For each symbol, how often it occurs, and how many different ones follow it.
    counts: [(u32, u32); SYMBOLS],
    class_pairs: [[u32; CLASSES]; CLASSES],
    class_counts: [u32; CLASSES],
}

/// All digits are one symbol, since which number is written says nothing.
fn index(symbol: char) -> usize {
    match symbol {
        '0'..='9' => usize::from(b'0' - b' '),
        ' '..='~' => symbol as usize - usize::from(b' '),
        _ => SYMBOLS - 1,
    }
}

fn class(symbol: char) -> usize {
    match symbol {
        ' ' => 0,
        'a'..='z' => 1,
        'A'..='Z' => 2,
        '0'..='9' => 3,
        '!'..='~' => 4,
        _ => 5,
    }
}

/// Each character of a word with the one before it. Spaces stand for the word's ends.
fn pairs(word: impl Iterator<Item = char>) -> impl Iterator<Item = (char, char)> {
    word.chain([' ']).scan(' ', |before, next| Some((std::mem::replace(before, next), next)))
}

impl Counts {
    fn of(samples: &str) -> Self {
        let mut model = Self {
            pairs: Box::new([[0; SYMBOLS]; SYMBOLS]),
            counts: [(0, 0); SYMBOLS],
            class_pairs: [[0; CLASSES]; CLASSES],
            class_counts: [0; CLASSES],
        };
        for (a, b) in samples.split_ascii_whitespace().flat_map(|word| pairs(word.chars())) {
            let (pair, counts) =
                (&mut model.pairs[index(a)][index(b)], &mut model.counts[index(a)]);
            *counts = (counts.0 + 1, counts.1 + u32::from(*pair == 0));
            *pair += 1;
            model.class_pairs[class(a)][class(b)] += 1;
            model.class_counts[class(a)] += 1;
        }
        model
    }

    fn chance(&self, a: char, b: char) -> f32 {
        let share =
            |part: u32, whole: u32, kinds: f32| (part as f32 + 0.5) / (whole as f32 + kinds);
        let by_class =
            share(self.class_pairs[class(a)][class(b)], self.class_counts[class(a)], 3.0)
                * share(self.counts[index(b)].0, self.class_counts[class(b)], 13.0);
        let (count, followers) = self.counts[index(a)];
        // Samples this small say little of one pair, so the classes get twice the usual weight.
        let doubt = 2.0 * followers as f32 + 1.0;
        (f32::from(self.pairs[index(a)][index(b)]) + doubt * by_class) / (count as f32 + doubt)
    }
}

impl Spelling {
    pub fn learn(samples: &str) -> Self {
        let counts = Counts::of(samples);
        let symbols: [char; SYMBOLS] = std::array::from_fn(|at| char::from(b' ' + at as u8));
        Self(symbols.iter().map(|&a| symbols.map(|b| counts.chance(a, b).ln())).collect())
    }

    /// The logarithm of the chance that a word is this one.
    pub fn likelihood(&self, word: impl Iterator<Item = char>) -> f32 {
        pairs(word).map(|(a, b)| self.0[index(a)][index(b)]).sum()
    }
}
