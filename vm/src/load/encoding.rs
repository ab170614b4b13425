//! Turns a file's bytes into text and back, and characters into the bytes that programs see.

use encoding_rs::WINDOWS_1252;

use crate::{LoadError, MAX_BYTES, is_xml};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

/// A file's text, without its byte-order mark, and how it was stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    pub bom: bool,
}

impl Decoded {
    /// The bytes of `text`, stored as this file was. `None` if its encoding lacks a character.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let marked = if self.bom { format!("\u{feff}{text}") } else { text.to_owned() };
        Some(match self.encoding {
            Encoding::Utf8 => marked.into_bytes(),
            Encoding::Utf16Le => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Windows1252 => match WINDOWS_1252.encode(text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => return None,
            },
        })
    }
}

/// Reads UTF-8, UTF-16 of either order, or else Windows-1252.
///
/// A host need pass no more than `MAX_BYTES + 1` bytes of a file. XML is recognised before the
/// size is checked, so that a long GPS track is still a GPS track.
pub fn decode(bytes: &[u8]) -> Result<Decoded, LoadError> {
    let (declared, body) = match bytes {
        [0xef, 0xbb, 0xbf, body @ ..] => (Some(Encoding::Utf8), body),
        [0xff, 0xfe, body @ ..] => (Some(Encoding::Utf16Le), body),
        [0xfe, 0xff, body @ ..] => (Some(Encoding::Utf16Be), body),
        _ => (None, bytes),
    };
    let head = &body[..body.len().min(4096)];
    let wide = declared.or_else(|| unmarked_utf16(head)).unwrap_or(Encoding::Utf8);
    if is_xml(&codec(wide).decode_without_bom_handling(head).0) {
        return Err(LoadError::Xml);
    }
    if bytes.len() > MAX_BYTES {
        return Err(LoadError::TooManyBytes);
    }
    let strict = |encoding| {
        let text = codec(encoding).decode_without_bom_handling_and_without_replacement(body)?;
        Some(Decoded { text: text.into_owned(), encoding, bom: declared.is_some() })
    };
    let decoded = match strict(wide) {
        None if declared.is_some() => return Err(LoadError::Malformed(codec(wide).name())),
        None => strict(Encoding::Windows1252),
        decoded => decoded,
    };
    decoded.filter(|decoded| !is_binary(&decoded.text)).ok_or(LoadError::Binary)
}

fn codec(encoding: Encoding) -> &'static encoding_rs::Encoding {
    match encoding {
        Encoding::Utf8 => encoding_rs::UTF_8,
        Encoding::Utf16Le => encoding_rs::UTF_16LE,
        Encoding::Utf16Be => encoding_rs::UTF_16BE,
        Encoding::Windows1252 => WINDOWS_1252,
    }
}

/// Programs are mostly ASCII, so in UTF-16 most of their high bytes are zero.
fn unmarked_utf16(head: &[u8]) -> Option<Encoding> {
    let pairs = head.len() / 2;
    let mostly_ascii = |low: usize| {
        let ascii = |pair: &&[u8]| pair[1 - low] == 0 && (9..127).contains(&pair[low]);
        head.chunks_exact(2).filter(ascii).count() * 2 > pairs
    };
    [Encoding::Utf16Le, Encoding::Utf16Be]
        .into_iter()
        .enumerate()
        .find_map(|(low, encoding)| mostly_ascii(low).then_some(encoding))
}

/// A stray control character is a lint; a NUL, or control characters throughout, is not text.
fn is_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|&byte| byte < 32 && !b"\t\n\r\x0c".contains(&byte)).count();
    text.contains('\0') || (controls > 8 && controls * 20 > text.len())
}

/// The byte that a program sees for a character: its Latin-1 or Windows-1252 code.
///
/// Any other character reads as `¿`. Its low 8 bits would make an emoji act as an instruction.
#[inline]
pub fn byte_of(symbol: char) -> u8 {
    u8::try_from(symbol).unwrap_or_else(|_| {
        match WINDOWS_1252.encode(symbol.encode_utf8(&mut [0; 4])) {
            (bytes, _, false) => bytes[0],
            _ => 0xbf,
        }
    })
}

/// The character that stands for a program's byte.
pub fn char_of(byte: u8) -> char {
    match byte {
        0x80..0xa0 => {
            WINDOWS_1252.decode_without_bom_handling(&[byte]).0.chars().next().unwrap_or('¿')
        }
        _ => char::from(byte),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_reads_the_same_and_is_written_back_alike() {
        let text = "1#2+iRE café €\r\n";
        for encoding in
            [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be, Encoding::Windows1252]
        {
            for bom in [false, encoding != Encoding::Windows1252] {
                let saved = Decoded { text: text.into(), encoding, bom };
                assert_eq!(decode(&saved.encode(text).unwrap()), Ok(saved));
            }
        }
    }

    #[test]
    fn what_is_no_program_is_refused_by_name() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), Err(LoadError::Binary));
        assert_eq!(decode(b"\xef\xbb\xbfa\xff"), Err(LoadError::Malformed("UTF-8")));
        assert_eq!(decode(&vec![b'E'; MAX_BYTES + 1]), Err(LoadError::TooManyBytes));
        let mut track = b"<?xml version=\"1.0\"?>".to_vec();
        track.resize(MAX_BYTES + 1, b' ');
        assert_eq!(decode(&track), Err(LoadError::Xml));
    }

    #[test]
    fn bytes_survive_being_shown_as_characters() {
        assert!((0..=255).all(|byte| byte_of(char_of(byte)) == byte));
        assert_eq!(byte_of('\u{1f645}'), 0xbf, "its low byte is `E`");
    }
}
