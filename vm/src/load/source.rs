//! Lays a text out as a grid, and maps between its positions and the grid's cells.

use std::{ops::Range, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{Cell, Encoding, Grid, Language, Misread, is_xml};

/// The largest file that loads.
pub const MAX_BYTES: usize = 16 << 20;
/// The most cells that a grid may have once it is padded.
pub const MAX_CELLS: usize = 4 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoadError {
    #[error("the file is over the limit of 16 MiB")]
    TooManyBytes,
    #[error("the grid is {width} × {height} once padded, over the limit of 4,194,304 cells")]
    TooManyCells { width: usize, height: usize },
    #[error("this is XML, such as a GPS Exchange Format track, and not a program")]
    Xml,
    #[error("this is a binary file and not a program")]
    Binary,
    #[error("the file is marked as {0}, but is not valid {0}")]
    Malformed(&'static str),
}

/// How a text's characters are put into rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    /// One line is one row, and short rows are padded with spaces.
    #[default]
    Lines,
    /// As in the original Gammaplex interpreter: the first line sets the width, the rest is poured
    /// into rows of that width, and an incomplete last row is dropped.
    Classic,
}

impl FromStr for Layout {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "lines" => Ok(Self::Lines),
            "classic" => Ok(Self::Classic),
            _ => Err(format!("{text:?} is not a layout; use lines or classic")),
        }
    }
}

/// A place in a text, from 0. The column counts characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const fn new(line: u32, column: u32) -> Self {
        Self { line, column }
    }
}

/// A stretch of text. The end is not included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

impl Span {
    pub const fn on_line(line: u32, columns: Range<u32>) -> Self {
        Self { start: Position::new(line, columns.start), end: Position::new(line, columns.end) }
    }
}

/// A program's text together with its grid.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    /// The bytes of each line that holds program text, without its line end.
    lines: Vec<Range<u32>>,
    /// 1 if the text opens with a byte-order mark, which takes a column and is no cell.
    mark: u32,
    layout: Layout,
    grid: Grid,
    /// In the classic layout, where each cell came from.
    poured: Vec<Position>,
    misread: Option<Misread>,
}

impl Source {
    /// No-break spaces become spaces in the grid, since web pages swap the one for the other.
    pub fn new(text: impl Into<String>, layout: Layout) -> Result<Self, LoadError> {
        Self::lay_out(text.into(), layout, true)
    }

    /// As [`Self::new`], except that a language with one dimension gets its lines as they are:
    /// without padding, and so without [`MAX_CELLS`].
    pub fn for_language(
        language: &dyn Language,
        text: impl Into<String>,
        layout: Layout,
    ) -> Result<Self, LoadError> {
        match language.is_one_dimensional() {
            true => Self::lay_out(text.into(), Layout::Lines, false),
            false => Self::new(text, layout),
        }
    }

    fn lay_out(text: String, layout: Layout, padded: bool) -> Result<Self, LoadError> {
        if is_xml(&text) {
            return Err(LoadError::Xml);
        }
        if text.len() > MAX_BYTES {
            return Err(LoadError::TooManyBytes);
        }
        let start = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let body = text[start..].trim_end_matches(['\r', '\n', '\x1a']);
        let (width, height) = measure(body, layout);
        let grid = if !padded && height > 0 {
            Grid::ragged(line_ranges(body).map(|line| body[line].chars().count()))
        } else if width.max(1).saturating_mul(height) <= MAX_CELLS {
            Grid::blank(width as i32, height as i32)
        } else {
            return Err(LoadError::TooManyCells { width, height });
        };
        let lines =
            line_ranges(body).map(|line| (start + line.start) as u32..(start + line.end) as u32);
        let mut source = Self {
            lines: lines.collect(),
            mark: u32::from(start > 0),
            layout,
            grid,
            poured: Vec::new(),
            misread: None,
            text,
        };
        source.fill(width.saturating_mul(height));
        Ok(source)
    }

    fn fill(&mut self, cells: usize) {
        for (y, line) in self.lines.iter().enumerate() {
            let indent = if y == 0 { self.mark } else { 0 };
            for (x, symbol) in self.text[line.start as usize..line.end as usize].chars().enumerate()
            {
                let cell = match self.layout {
                    Layout::Lines => Cell::new(x as i32, y as i32),
                    Layout::Classic if symbol < ' ' || self.poured.len() == cells => continue,
                    Layout::Classic => {
                        self.poured.push(Position::new(y as u32, x as u32 + indent));
                        self.grid.torus().cell(self.poured.len() - 1)
                    }
                };
                let blank = matches!(symbol, '\u{a0}' | '\u{2007}' | '\u{202f}');
                self.grid.set(cell, if blank { ' ' } else { symbol });
            }
        }
    }

    /// Notes the encoding in which the text was read, for [`Self::misread`].
    pub fn stored_as(self, encoding: Encoding) -> Self {
        let is_guess = encoding == Encoding::Windows1252 && !self.text.is_ascii();
        Self { misread: is_guess.then(|| Misread::find(&self)).flatten(), ..self }
    }

    /// Whether the file seems to have been saved in an encoding that gpx does not read.
    pub fn misread(&self) -> Option<Misread> {
        self.misread
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// Whether the text gave no cell at all. The grid is then one space.
    pub fn is_empty(&self) -> bool {
        match self.layout {
            Layout::Lines => self.lines.is_empty(),
            Layout::Classic => self.poured.is_empty(),
        }
    }

    /// The number of lines, leaving out empty ones at the end.
    pub fn line_count(&self) -> u32 {
        self.lines.len() as u32
    }

    /// A line as its columns count it, without its line end. Empty past the last one.
    pub fn line(&self, line: u32) -> &str {
        self.lines.get(line as usize).map_or("", |bytes| {
            let start = if line == 0 { 0 } else { bytes.start as usize };
            &self.text[start..bytes.end as usize]
        })
    }

    /// The line end that the text uses first, for edits that add lines.
    pub fn line_end(&self) -> &'static str {
        match self.text.find(['\r', '\n']).map(|at| &self.text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        }
    }

    /// The byte offset of a position, held to its line and to the end of the last line.
    pub fn offset(&self, position: Position) -> usize {
        let Some(bytes) = self.lines.get(position.line as usize) else {
            return self.lines.last().map_or(0, |last| last.end as usize);
        };
        let line = self.line(position.line);
        let within = line.char_indices().nth(position.column as usize).map_or(line.len(), |c| c.0);
        bytes.end as usize - line.len() + within
    }

    /// Where a cell is written. For padding, that lies past the end of its line.
    pub fn position(&self, cell: Cell) -> Position {
        match self.layout {
            Layout::Lines => {
                let indent = if cell.y == 0 { self.mark } else { 0 };
                Position::new(cell.y.max(0) as u32, cell.x.max(0) as u32 + indent)
            }
            Layout::Classic => {
                let index = self.grid.torus().index(cell);
                index.and_then(|index| self.poured.get(index).copied()).unwrap_or_default()
            }
        }
    }

    /// The text of one cell.
    pub fn span(&self, cell: Cell) -> Span {
        let Position { line, column } = self.position(cell);
        Span::on_line(line, column..column + 1)
    }

    /// The text of some cells, in reading order, with neighbours on a line merged.
    pub fn spans(&self, cells: impl IntoIterator<Item = Cell>) -> Vec<Span> {
        let mut spans: Vec<Span> = cells.into_iter().map(|cell| self.span(cell)).collect();
        spans.sort_unstable();
        spans.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = next.end;
            }
            touches
        });
        spans
    }

    /// The cell at a position, padding included.
    pub fn cell_at(&self, position: Position) -> Option<Cell> {
        match self.layout {
            Layout::Lines => {
                let indent = if position.line == 0 { self.mark } else { 0 };
                let x = position.column.saturating_sub(indent).try_into().ok()?;
                let cell = Cell::new(x, position.line.try_into().ok()?);
                self.grid.bounds().contains(cell).then_some(cell)
            }
            Layout::Classic => {
                self.poured.binary_search(&position).ok().map(|index| self.grid.torus().cell(index))
            }
        }
    }
}

/// The grid's width and height, found without allocating.
fn measure(body: &str, layout: Layout) -> (usize, usize) {
    match layout {
        Layout::Lines => line_ranges(body).fold((0, 0), |(width, height), line| {
            (width.max(body[line].chars().count()), height + 1)
        }),
        Layout::Classic => {
            let width = body.chars().take_while(|&symbol| symbol >= ' ').count();
            let cells = body.chars().filter(|&symbol| symbol >= ' ').count();
            (width, cells.checked_div(width).unwrap_or(0))
        }
    }
}

/// Lines end at LF, CRLF or CR, as they do for editors.
fn line_ranges(body: &str) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = body.as_bytes().get(start..).filter(|rest| !rest.is_empty())?;
        let length = rest.iter().position(|&byte| byte == b'\n' || byte == b'\r');
        let line = start..start + length.unwrap_or(rest.len());
        start = line.end + if rest[line.len()..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(line)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str, layout: Layout) -> Vec<String> {
        Source::new(text, layout).unwrap().grid().rows().map(String::from_iter).collect()
    }

    #[test]
    fn texts_as_people_save_them_give_one_grid() {
        for text in [
            "a b\n\nc  \n",
            "a b\r\n\r\nc",
            "a b\r\rc\r\r\r",
            "\u{feff}a\u{a0}b\n\nc\n\n",
            "a b\r\n\r\nc\r\n\x1a",
        ] {
            assert_eq!(rows(text, Layout::Lines), ["a b", "   ", "c  "], "{text:?}");
        }
    }

    #[test]
    fn the_classic_layout_pours_and_drops_the_rest() {
        let text = "abc\nd\n\tefghi\nj";
        assert_eq!(rows(text, Layout::Classic), ["abc", "def", "ghi"]);
        let source = Source::new(text, Layout::Classic).unwrap();
        assert_eq!(source.position(Cell::new(1, 1)), Position::new(2, 1));
        assert_eq!(source.cell_at(Position::new(2, 3)), Some(Cell::new(0, 2)));
        assert_eq!(source.cell_at(Position::new(3, 0)), None);
    }

    #[test]
    fn a_byte_order_mark_takes_a_column_and_no_cell() {
        let source = Source::new("\u{feff}é😀\nx", Layout::Lines).unwrap();
        assert_eq!(source.position(Cell::new(1, 0)), Position::new(0, 2));
        assert_eq!(source.cell_at(Position::new(0, 2)), Some(Cell::new(1, 0)));
        assert_eq!(source.offset(Position::new(0, 2)), 5);
        assert_eq!(source.offset(Position::new(1, 9)), 11);
    }

    #[test]
    fn one_long_line_above_many_short_ones_is_refused() {
        let text = "E".repeat(100_000) + &"\nE".repeat(99_999);
        let refusal = LoadError::TooManyCells { width: 100_000, height: 100_000 };
        assert_eq!(Source::new(text, Layout::Lines).unwrap_err(), refusal);
    }

    #[test]
    fn a_language_with_one_dimension_is_not_padded() {
        let text = "+".repeat(100_000) + &"\n\n-".repeat(50_000);
        let brainfuck = crate::language_named("brainfuck").unwrap();
        let source = Source::for_language(brainfuck, text, Layout::Classic).unwrap();
        let grid = source.grid();
        assert_eq!(
            (grid.width(), grid.height(), grid.symbols().len()),
            (100_000, 100_001, 150_000)
        );
        assert_eq!(
            [(0, 1), (0, 2), (1, 2)].map(|(x, y)| grid.get(Cell::new(x, y))),
            [' ', '-', ' ']
        );
        assert_eq!(grid.iter().last(), Some((Cell::new(0, 100_000), '-')));
    }
}
