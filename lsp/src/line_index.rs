//! Converts between the analyzer's columns, which count characters, and the client's.

use gpx_vm::{Position, Source};
use tower_lsp::lsp_types::{self as lsp, PositionEncodingKind};

/// What the client's columns count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first of the client's offers that we know.
    pub fn negotiate(offers: &[PositionEncodingKind]) -> Self {
        let known = |offer| {
            [Self::Utf8, Self::Utf16, Self::Utf32]
                .into_iter()
                .find(|encoding| encoding.kind() == offer)
        };
        offers.iter().cloned().find_map(known).unwrap_or_default()
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    pub fn width(self, symbol: char) -> u32 {
        match self {
            Self::Utf8 => symbol.len_utf8() as u32,
            Self::Utf16 => symbol.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }
}

/// The columns of one text. A conversion costs a search, however long the line is.
pub struct LineIndex {
    /// Each line's length in characters.
    lengths: Vec<u32>,
    /// The characters that take more than one unit, in reading order.
    wide: Vec<Wide>,
}

struct Wide {
    at: Position,
    /// The client's columns of its start and its end.
    start: u32,
    end: u32,
}

impl LineIndex {
    pub fn new(source: &Source, encoding: Encoding) -> Self {
        let mut wide = Vec::new();
        let measure = |line| {
            let text = source.line(line);
            if text.is_ascii() {
                return text.len() as u32;
            }
            let (mut column, mut start) = (0, 0);
            for symbol in text.chars() {
                let end = start + encoding.width(symbol);
                if end > start + 1 {
                    wide.push(Wide { at: Position::new(line, column), start, end });
                }
                (column, start) = (column + 1, end);
            }
            column
        };
        let lengths = (0..source.line_count()).map(measure).collect();
        Self { lengths, wide }
    }

    /// A line's length in characters.
    pub fn length(&self, line: u32) -> u32 {
        self.lengths.get(line as usize).copied().unwrap_or(0)
    }

    /// Clamped to the end of its line and of the text, as in [`Source::offset`].
    pub fn to_client(&self, at: Position) -> lsp::Position {
        let last = (self.lengths.len() as u32).saturating_sub(1);
        let at = if at.line > last { Position::new(last, u32::MAX) } else { at };
        self.to_client_padded(Position::new(at.line, at.column.min(self.length(at.line))))
    }

    /// Not clamped: past a line's end, each cell of padding counts as one unit.
    pub fn to_client_padded(&self, at: Position) -> lsp::Position {
        let before = self.wide[..self.wide.partition_point(|wide| wide.at < at)].last();
        let before = before.filter(|wide| wide.at.line == at.line);
        let extra = before.map_or(0, |wide| wide.end - wide.at.column - 1);
        lsp::Position::new(at.line, at.column.saturating_add(extra))
    }

    /// Past a line's end, each unit is a cell of padding. Inside a character, it is that character.
    pub fn to_source(&self, at: lsp::Position) -> Position {
        let lsp::Position { line, character } = at;
        let count =
            self.wide.partition_point(|wide| (wide.at.line, wide.start) <= (line, character));
        let column = match self.wide[..count].last().filter(|wide| wide.at.line == line) {
            Some(wide) if character < wide.end => wide.at.column,
            Some(wide) => wide.at.column + 1 + (character - wide.end),
            None => character,
        };
        Position::new(line, column)
    }
}
