//! Printed text as a terminal would show it: with its colours, cursor moves and erasures.

use anstyle_parse::{Params, Parser, Perform};

/// The size of the screen within which escape sequences can move the cursor.
const ROWS: usize = 200;
const COLUMNS: usize = 400;
const TAB: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// One of a terminal's 256.
    Indexed(u8),
    Rgb([u8; 3]),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub foreground: Option<Colour>,
    pub background: Option<Colour>,
    pub underline: bool,
    pub inverse: bool,
    /// Typed by the user, and not printed.
    pub typed: bool,
}

pub type Line = Vec<(char, Style)>;

#[derive(Default)]
pub struct Terminal {
    pub lines: Vec<Line>,
    row: usize,
    column: usize,
    style: Style,
}

impl Terminal {
    /// Interprets text that a program printed.
    pub fn write(&mut self, text: &str) {
        let mut parser: Parser = Parser::default();
        text.bytes().for_each(|byte| parser.advance(self, byte));
    }

    /// Shows text that the user typed. Escape sequences in it stay text.
    pub fn echo(&mut self, text: &str) {
        let printing =
            std::mem::replace(&mut self.style, Style { typed: true, ..Style::default() });
        for symbol in text.chars() {
            if symbol == '\n' { self.execute(b'\n') } else { self.print(symbol) }
        }
        self.style = printing;
    }

    /// All that it shows, without styles.
    pub fn text(&self) -> String {
        let plain = |line: &Line| line.iter().map(|&(symbol, _)| symbol).collect::<String>();
        self.lines.iter().map(plain).collect::<Vec<_>>().join("\n")
    }

    fn line(&mut self) -> &mut Line {
        if self.lines.len() <= self.row {
            self.lines.resize(self.row + 1, Line::new());
        }
        &mut self.lines[self.row]
    }

    fn move_to(&mut self, row: usize, column: usize) {
        let top = self.top();
        (self.row, self.column) = (row.clamp(top, top + ROWS - 1), column.min(COLUMNS - 1));
    }

    /// The first line that has not scrolled off the screen.
    fn top(&self) -> usize {
        self.lines.len().max(self.row + 1).saturating_sub(ROWS)
    }

    /// Mode 0 erases from the cursor on, 1 up to the cursor, and 2 all.
    fn erase_in_line(&mut self, mode: usize) {
        let (column, line) = (self.column, self.line());
        match mode {
            0 => line.truncate(column),
            1 => line.iter_mut().take(column + 1).for_each(|cell| *cell = (' ', Style::default())),
            _ => line.clear(),
        }
    }

    fn erase_in_screen(&mut self, mode: usize) {
        self.erase_in_line(mode);
        let top = self.top();
        match mode {
            0 => self.lines.truncate(self.row + 1),
            1 => self.lines.iter_mut().take(self.row).skip(top).for_each(Line::clear),
            _ => (self.lines, self.row) = (Vec::new(), self.row - top),
        }
    }

    fn set_style(&mut self, mut codes: impl Iterator<Item = u16>) {
        while let Some(code) = codes.next() {
            let basic = |first: u16| Some(Colour::Indexed((code - first) as u8));
            match code {
                0 => self.style = Style::default(),
                4 | 24 => self.style.underline = code == 4,
                7 | 27 => self.style.inverse = code == 7,
                30..=37 => self.style.foreground = basic(30),
                90..=97 => self.style.foreground = basic(90 - 8),
                40..=47 => self.style.background = basic(40),
                100..=107 => self.style.background = basic(100 - 8),
                38 => self.style.foreground = extended_colour(&mut codes),
                48 => self.style.background = extended_colour(&mut codes),
                39 => self.style.foreground = None,
                49 => self.style.background = None,
                _ => {}
            }
        }
    }
}

/// Reads `5;INDEX` or `2;RED;GREEN;BLUE`.
fn extended_colour(codes: &mut impl Iterator<Item = u16>) -> Option<Colour> {
    let mut next = || u8::try_from(codes.next()?).ok();
    match next()? {
        5 => Some(Colour::Indexed(next()?)),
        2 => Some(Colour::Rgb([next()?, next()?, next()?])),
        _ => None,
    }
}

impl Perform for Terminal {
    fn print(&mut self, symbol: char) {
        let (column, style, line) = (self.column, self.style, self.line());
        if line.len() <= column {
            line.resize(column + 1, (' ', Style::default()));
        }
        line[column] = (gpx_host::terminal::visible(symbol), style);
        self.column += 1;
    }

    fn execute(&mut self, byte: u8) {
        match byte {
            b'\n' | b'\x0b' | b'\x0c' => {
                self.line();
                (self.row, self.column) = (self.row + 1, 0);
            }
            b'\r' => self.column = 0,
            b'\t' => self.column = (self.column + 1).next_multiple_of(TAB),
            b'\x08' => self.column = self.column.saturating_sub(1),
            b'\x07' => {}
            _ => self.print(byte.into()),
        }
    }

    fn csi_dispatch(&mut self, params: &Params, intermediates: &[u8], ignore: bool, action: u8) {
        let codes = || params.iter().flatten().copied();
        let param = |index| usize::from(codes().nth(index).unwrap_or(0));
        let (row, column, count) = (self.row, self.column, param(0).max(1));
        match action {
            _ if ignore || !intermediates.is_empty() => {}
            b'A' => self.move_to(row.saturating_sub(count), column),
            b'B' => self.move_to(row + count, column),
            b'C' => self.move_to(row, column + count),
            b'D' => self.move_to(row, column.saturating_sub(count)),
            b'G' => self.move_to(row, count - 1),
            b'H' | b'f' => self.move_to(self.top() + count - 1, param(1).max(1) - 1),
            b'J' => self.erase_in_screen(param(0)),
            b'K' => self.erase_in_line(param(0)),
            b'm' => self.set_style(codes()),
            _ => {}
        }
    }
}
