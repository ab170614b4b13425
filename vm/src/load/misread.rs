//! Tells when a file that was read as Windows-1252 was saved in another encoding.

use std::fmt;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, SHIFT_JIS, UTF_8};

use crate::{Position, Source, byte_of};

/// How many bytes a guess looks at.
const SAMPLE: usize = 16 << 10;
/// With fewer bytes than this outside ASCII, the detector often errs.
const SHORT: usize = 16;

/// The signs that a file's bytes are not Windows-1252. It displays as a sentence for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misread {
    /// The first byte that is not ASCII; in broken UTF-8, the first that is not valid.
    pub at: Position,
    likely: &'static Encoding,
    second: Option<&'static Encoding>,
}

impl Misread {
    pub(super) fn find(source: &Source) -> Option<Self> {
        // Lines of plain ASCII say nothing about the encoding.
        let lines = (0..source.line_count()).filter(|&line| !source.line(line).is_ascii());
        let bytes_of = |line| source.line(line).chars().map(byte_of).collect::<Vec<u8>>();
        let sample: Vec<u8> =
            lines.clone().flat_map(|line| bytes_of(line).into_iter().chain(*b"\n")).collect();
        let [Some(likely), second] = guess(&sample) else { return None };
        let at = lines.into_iter().find_map(|line| {
            let bytes = bytes_of(line);
            let column = match likely == UTF_8 {
                true => str::from_utf8(&bytes).err()?.valid_up_to(),
                false => Encoding::ascii_valid_up_to(&bytes),
            };
            Some(Position::new(line, column as u32))
        })?;
        Some(Self { at, likely, second })
    }
}

impl fmt::Display for Misread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let second = self.second.map(|it| format!(" or {}", it.name())).unwrap_or_default();
        match self.likely == UTF_8 {
            true => write!(f, "this byte is not valid UTF-8, so the whole file")?,
            false => {
                write!(f, "the file's encoding looks like {}{second}, but it", self.likely.name())?
            }
        }
        write!(f, " is read as Windows-1252, one cell for each byte")
    }
}

/// The likely encoding, and a second one if the text is too short to tell them apart. Neither if
/// the bytes may well be Windows-1252, or another code page for Latin letters.
fn guess(bytes: &[u8]) -> [Option<&'static Encoding>; 2] {
    let high = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let valid = high - invalid;
    if valid >= 2 * invalid {
        return [Some(UTF_8), None];
    }
    let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(16);
    let sample = &bytes[start..bytes.len().min(start + SAMPLE)];
    let short = (high < SHORT).then(|| east_asian(sample)).flatten();
    let likely = detected(sample).or(short).or((valid >= invalid).then_some(UTF_8));
    [likely, short.filter(|&other| Some(other) != likely)]
}

/// What a statistical detector makes of the bytes, if that spells a word in a non-Latin script.
fn detected(sample: &[u8]) -> Option<&'static Encoding> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let text = encoding.decode_without_bom_handling(sample).0;
    let mut words = text.split(|symbol: char| !symbol.is_alphabetic() || symbol < '\u{370}');
    let length = if encoding.is_single_byte() { 3 } else { 2 };
    words.any(|word| is_word(word, length)).then_some(encoding)
}

/// The encoding in which the bytes are valid and spell a word of kana or ideographs. The detector
/// takes a single such word for accented Latin.
fn east_asian(sample: &[u8]) -> Option<&'static Encoding> {
    let is_cjk = |word: &&str| word.chars().all(|it| ('\u{3040}'..='\u{9fff}').contains(&it));
    [SHIFT_JIS, GBK].into_iter().find(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(sample);
        let text = text.unwrap_or_default();
        text.split(|it: char| !it.is_alphabetic()).filter(is_cjk).any(|word| is_word(word, 2))
    })
}

/// A lone `°`, or a row of them, is made of letters in most other encodings, but is no word.
fn is_word(letters: &str, length: usize) -> bool {
    letters.chars().count() >= length && letters.chars().any(|it| !letters.starts_with(it))
}

#[cfg(test)]
mod tests {
    use encoding_rs::{BIG5, EUC_KR, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

    use super::*;
    use crate::{Layout, decode};

    fn misread(comment: &[u8]) -> Option<Misread> {
        let stored = decode(&[b"1iRE\nE ", comment, b"\n"].concat()).unwrap();
        let source = Source::new(stored.text, Layout::Lines).unwrap().stored_as(stored.encoding);
        source.misread()
    }

    #[test]
    fn other_encodings_are_named() {
        for (encoding, comment) in [
            (GBK, "打印数字一"),
            (GBK, "你好"),
            (SHIFT_JIS, "数字を表示する"),
            (GBK, "结束"),
            (GBK, "计数器"),
            (SHIFT_JIS, "テスト"),
            (SHIFT_JIS, "日本語"),
            (SHIFT_JIS, "表示"),
            (BIG5, "這是一個測試程式"),
            (EUC_KR, "숫자를 출력한다"),
            (WINDOWS_1251, "печатает число"),
        ] {
            let found = misread(&encoding.encode(comment).0).expect(comment);
            assert!(found.to_string().contains(encoding.name()), "{comment}: {found}");
            assert_eq!(found.at, Position::new(1, 2));
        }
    }

    #[test]
    fn broken_utf8_is_shown_where_it_breaks() {
        let broken = |x| Some(Misread { at: Position::new(1, x), likely: UTF_8, second: None });
        assert_eq!(misread(b"caf\xc3\xa9 \xff"), broken(8));
        assert_eq!(misread(b"\xe2\x86\x92 \xe2\x86"), broken(6));
    }

    #[test]
    fn latin_text_and_symbols_are_left_alone() {
        for comment in [
            "café",
            "é",
            "Größe",
            "größer als",
            "ação, coração",
            "90°",
            "±1 × 2 ÷ ½",
            "© 2005 “me” — ok…",
            "¿Qué? ¡Sí!",
            "x² + y²",
            "«été»",
            "§§§§",
            "°°°°",
            "······",
            "1\u{a0}2\u{a0}\u{a0}\u{a0}\u{a0}3",
            "it’s",
            "Ärger Übung",
            "æøå",
            "äöü",
            "éléphant, élève",
        ] {
            assert_eq!(misread(&WINDOWS_1252.encode(comment).0), None, "{comment}");
        }
        assert_eq!(misread(&WINDOWS_1250.encode("příliš žluťoučký").0), None);
        assert_eq!(misread("ÄãºÃ 你好".as_bytes()), None, "valid UTF-8 is never in doubt");
    }
}
