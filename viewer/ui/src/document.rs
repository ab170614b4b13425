//! The open program's text while it is edited: its cursor, its selection and its undo history.
//!
//! What typing, erasing and pasting do to the cells is the analyzer's, as it is for the editors.

use std::{collections::VecDeque, sync::Arc};

use gpx_analyzer::{Analysis, Diagnostic, Refactor, TextEdit, apply_edits, typing, write_cells};
use gpx_vm::{Cell, Encoding, Heading, Ip, Language, Layout, MAX_CELLS, Rect, Source};

use crate::findings::Analysed;

/// The oldest undo steps are dropped once their texts take more bytes than this.
const MAX_HISTORY: usize = 64 << 20;

/// What the user does to the grid.
pub enum GridCommand {
    /// Overwrites the cell, and goes on along the path.
    Type(char),
    /// Blanks the selection, or else the cell behind the cursor.
    Backspace,
    /// Blanks the selection, or else the cell under the cursor.
    Delete,
    /// Lays lines over the grid as a rectangle.
    Paste(String),
    Copy,
    Move {
        to: Motion,
        select: bool,
    },
    /// Sets the heading in which typing goes on.
    Turn(Heading),
    SelectAll,
    Undo,
    Redo,
    /// A finding's fix or a refactor's result, for the text that it was made for.
    Apply {
        base: Arc<dyn Analysis>,
        edits: Vec<TextEdit>,
    },
    FixAtCursor,
    Refactor(Refactor),
    /// Writes a `gpx:ignore` note for a finding.
    Silence(Box<Diagnostic>),
    /// Passes a request on to the shell, once all that was typed before it is in the text.
    Request(crate::Request),
}

impl GridCommand {
    pub fn changes_text(&self) -> bool {
        !matches!(
            self,
            Self::Move { .. } | Self::Turn(_) | Self::SelectAll | Self::Copy | Self::Request(_)
        )
    }
}

#[derive(Clone, Copy)]
pub enum Motion {
    Toward(Heading),
    To(Cell),
    RowStart,
    RowEnd,
    NextRow,
}

/// What the panels see of a document.
#[derive(Clone)]
pub struct Draft {
    pub source: Arc<Source>,
    pub cursor: Ip,
    /// The selection's other corner.
    pub anchor: Option<Cell>,
    pub unsaved: bool,
    pub can_undo: bool,
    pub can_redo: bool,
}

impl Draft {
    /// The cursor's cell if nothing more is selected.
    pub fn selection(&self) -> Rect {
        Rect::spanning(self.anchor.unwrap_or(self.cursor.cell), self.cursor.cell)
    }

    /// The selected cells, a line a row.
    pub fn selected_text(&self) -> Result<String, String> {
        let (Rect { min, max }, grid) = (self.selected_cells()?, self.source.grid());
        let row = |y| (min.x..=max.x).map(|x| grid.get(Cell::new(x, y))).collect::<String>();
        Ok((min.y..=max.y).map(row).collect::<Vec<_>>().join("\n"))
    }

    /// A language with one dimension has no limit on its grid, so a selection needs its own.
    fn selected_cells(&self) -> Result<Rect, String> {
        let fits = |cells: &Rect| cells.width() * cells.height() <= MAX_CELLS as i64;
        let refusal = || "The selection is over the limit of 4,194,304 cells".into();
        Some(self.selection()).filter(fits).ok_or_else(refusal)
    }
}

struct Revision {
    text: String,
    cursor: Ip,
}

pub struct Document {
    /// It decides whether the lines are padded to a grid.
    pub language: &'static dyn Language,
    draft: Draft,
    saved: Option<Arc<Source>>,
    undo: VecDeque<Revision>,
    redo: Vec<Revision>,
    /// Whether more typing belongs to the last undo step. A step ends at a blank or a turn.
    in_word: bool,
}

impl Document {
    pub fn new(language: &'static dyn Language, source: Arc<Source>) -> Self {
        let draft = Draft {
            source: source.clone(),
            cursor: Ip::new(Cell::default(), Heading::East),
            anchor: None,
            unsaved: false,
            can_undo: false,
            can_redo: false,
        };
        Self {
            language,
            draft,
            saved: Some(source),
            undo: VecDeque::new(),
            redo: Vec::new(),
            in_word: false,
        }
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// The text as it was last opened or saved.
    pub fn saved_text(&self) -> Option<&str> {
        self.saved.as_deref().map(Source::text)
    }

    pub fn mark_saved(&mut self) {
        (self.saved, self.draft.unsaved, self.in_word) =
            (Some(self.draft.source.clone()), false, false);
    }

    pub fn mark_unsaved(&mut self) {
        self.saved = None;
        self.draft.unsaved = true;
    }

    /// Takes the file's new text. Undo brings the old one back.
    pub fn reload(&mut self, source: Arc<Source>) {
        if source.text() != self.draft.source.text() {
            self.push_undo();
        }
        self.show(source, self.draft.cursor);
        self.mark_saved();
    }

    /// `analysed` must be of the present text. The backend handles copies, refactors and requests.
    pub fn execute(&mut self, command: GridCommand, analysed: &Analysed) -> Result<(), String> {
        let analysis = &*analysed.analysis;
        let in_word = std::mem::take(&mut self.in_word);
        let cursor = self.draft.cursor;
        let corner = Ip { cell: self.draft.selection().min, ..cursor };
        match command {
            GridCommand::Type(symbol) => {
                let typed = typing::type_text(analysis, cursor, &symbol.to_string())?;
                self.apply(&typed.edits, typed.cursor, in_word)?;
                self.in_word = typed.cursor.heading == cursor.heading && symbol != ' ';
            }
            GridCommand::Backspace if self.draft.anchor.is_none() => {
                let erased = typing::erase(analysis, cursor)?;
                self.apply(&erased.edits, erased.cursor, false)?;
            }
            GridCommand::Backspace | GridCommand::Delete => {
                let source = analysis.source();
                let written = self
                    .draft
                    .selected_cells()?
                    .cells()
                    .filter(|&cell| source.grid().get(cell) != ' ');
                self.apply(&write_cells(source, written.map(|cell| (cell, ' '))), corner, false)?;
            }
            GridCommand::Paste(text) => {
                let pasted = typing::paste(analysis, corner, &text)?;
                self.apply(&pasted.edits, pasted.cursor, false)?;
            }
            GridCommand::Move { to, select } => {
                let cell = self.reachable(self.target(to));
                let anchor = self.draft.anchor.unwrap_or(cursor.cell);
                self.draft.anchor = (select && anchor != cell).then_some(anchor);
                self.draft.cursor = Ip::new(cell, typing::heading(analysis, cell));
            }
            GridCommand::Turn(heading) => self.draft.cursor.heading = heading,
            GridCommand::SelectAll => {
                let Rect { min, max } = self.draft.source.grid().bounds();
                (self.draft.anchor, self.draft.cursor.cell) = (Some(max), min);
            }
            GridCommand::Undo => {
                let Some(revision) = self.undo.pop_back() else { return Ok(()) };
                self.redo.push(self.revision());
                self.restore(revision)?;
            }
            GridCommand::Redo => {
                let Some(revision) = self.redo.pop() else { return Ok(()) };
                self.undo.push_back(self.revision());
                self.restore(revision)?;
            }
            GridCommand::FixAtCursor => {
                let mut findings = analysed.findings_at(cursor.cell);
                let fix = findings.find_map(|finding| finding.diagnostic.fix.as_ref());
                self.apply(
                    &fix.ok_or("There is nothing to fix at the cursor")?.edits,
                    cursor,
                    false,
                )?;
            }
            GridCommand::Apply { base, .. } if base.source().text() != self.draft.source.text() => {
                return Err("The program has changed since that was offered".into());
            }
            GridCommand::Apply { edits, .. } => self.apply(&edits, cursor, false)?,
            GridCommand::Copy
            | GridCommand::Refactor(_)
            | GridCommand::Silence(_)
            | GridCommand::Request(_) => {}
        }
        Ok(())
    }

    fn target(&self, motion: Motion) -> Cell {
        let (cell, grid) = (self.draft.cursor.cell, self.draft.source.grid());
        match motion {
            Motion::Toward(heading) => cell.toward(heading),
            Motion::To(cell) => cell,
            Motion::RowStart => Cell::new(0, cell.y),
            Motion::RowEnd => {
                let last = (0..grid.width()).rfind(|&x| grid.get(Cell::new(x, cell.y)) != ' ');
                Cell::new(last.map_or(0, |x| x + 1), cell.y)
            }
            Motion::NextRow => Cell::new(0, cell.y + 1),
        }
    }

    /// The nearest cell on which the cursor can stand. Typing beyond the grid's edge grows it.
    fn reachable(&self, cell: Cell) -> Cell {
        const MARGIN: i32 = 64;
        let source = &self.draft.source;
        let margin = if source.layout() == Layout::Classic { 0 } else { MARGIN };
        let last = source.grid().bounds().max;
        Cell::new(cell.x.clamp(0, last.x + margin), cell.y.clamp(0, last.y + margin))
    }

    fn apply(&mut self, edits: &[TextEdit], cursor: Ip, joins_last: bool) -> Result<(), String> {
        let mut source = self.draft.source.clone();
        let text = apply_edits(&source, edits);
        if text != source.text() {
            source = self.load(text)?;
            if !joins_last {
                self.push_undo();
            }
        }
        self.show(source, cursor);
        Ok(())
    }

    fn load(&self, text: String) -> Result<Arc<Source>, String> {
        let source = Source::for_language(self.language, text, self.draft.source.layout());
        // Only a file that was read as Windows-1252 can have been misread.
        let was_misread = self.saved.as_ref().unwrap_or(&self.draft.source).misread().is_some();
        let encoding = if was_misread { Encoding::Windows1252 } else { Encoding::Utf8 };
        let source = source.map(|source| source.stored_as(encoding));
        source.map(Arc::new).map_err(|error| format!("Cannot edit: {error}"))
    }

    fn revision(&self) -> Revision {
        Revision { text: self.draft.source.text().into(), cursor: self.draft.cursor }
    }

    fn push_undo(&mut self) {
        self.redo.clear();
        self.undo.push_back(self.revision());
        let mut bytes: usize = self.undo.iter().map(|revision| revision.text.len()).sum();
        while bytes > MAX_HISTORY {
            bytes -= self.undo.pop_front().map_or(bytes, |oldest| oldest.text.len());
        }
    }

    fn restore(&mut self, Revision { text, cursor }: Revision) -> Result<(), String> {
        self.show(self.load(text)?, cursor);
        Ok(())
    }

    fn show(&mut self, source: Arc<Source>, cursor: Ip) {
        self.draft = Draft {
            unsaved: Some(source.text()) != self.saved_text(),
            source,
            cursor,
            anchor: None,
            can_undo: !self.undo.is_empty(),
            can_redo: !self.redo.is_empty(),
        };
        self.draft.cursor.cell = self.reachable(cursor.cell);
    }
}
