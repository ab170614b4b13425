//! A program's listing, made in the background, and the way from a cell to its lines.

use std::{
    collections::HashMap,
    sync::{Arc, OnceLock},
};

use gpx_analyzer::{Analysis, Cancel, Listing};
use gpx_vm::{Cell, Ip};

use crate::{Session, View};

/// How many cells of a path are searched for one that has a line.
const MAX_LOOKAHEAD: usize = 4096;

pub struct IndexedListing {
    pub listing: Listing,
    /// The length of the longest line.
    pub columns: usize,
    lines_by_cell: HashMap<Cell, Vec<usize>>,
    analysis: Arc<dyn Analysis>,
}

impl IndexedListing {
    fn new(listing: Listing, analysis: Arc<dyn Analysis>) -> Self {
        let mut lines_by_cell = HashMap::<Cell, Vec<usize>>::new();
        for (index, line) in listing.lines.iter().enumerate() {
            line.cells.iter().for_each(|&cell| lines_by_cell.entry(cell).or_default().push(index));
        }
        let lengths = listing.lines.iter().map(|line| line.text.chars().count());
        Self { columns: lengths.max().unwrap_or(0), listing, lines_by_cell, analysis }
    }

    pub fn lines_at(&self, cell: Cell) -> &[usize] {
        self.lines_by_cell.get(&cell).map_or(&[], Vec::as_slice)
    }

    /// The lines of code for the IP's cell, or else for the next cell on its path that has any.
    pub fn lines_ahead(&self, ip: Ip) -> Vec<usize> {
        let (flow, torus) = (self.analysis.flow(), self.analysis.source().grid().torus());
        let next = |ip: &Ip| {
            let left = flow.mark(ip.cell).left;
            let heading =
                Some(ip.heading).filter(|&same| left.contains(same)).or(left.iter().next())?;
            let Cell { x, y } = ip.cell.toward(heading);
            Some(Ip::new(torus.wrap(x.into(), y.into()), heading))
        };
        let path = std::iter::successors(Some(ip), next).take(MAX_LOOKAHEAD);
        let is_code = |&line: &usize| self.listing.lines[line].breakpoint.is_some();
        let code_at =
            |ip: Ip| Vec::from_iter(self.lines_at(ip.cell).iter().copied().filter(is_code));
        path.map(code_at).find(|lines| !lines.is_empty()).unwrap_or_default()
    }
}

/// Keeps a listing up with the view's analysis.
#[derive(Default)]
pub struct ListingJob {
    program_id: u64,
    /// The analysis that was last asked for, and where its listing arrives.
    analysis: Option<Arc<dyn Analysis>>,
    result: Arc<OnceLock<Arc<IndexedListing>>>,
    cancel: Cancel,
    /// That of an earlier text is shown meanwhile, so that typing does not make the panel flicker.
    latest: Option<Arc<IndexedListing>>,
}

impl ListingJob {
    pub fn latest(&self) -> Option<Arc<IndexedListing>> {
        self.latest.clone()
    }

    /// Says whether a new listing has arrived.
    pub fn update(&mut self, session: &Session, view: &View) -> bool {
        if self.program_id != view.program_id {
            self.cancel.cancel();
            *self = Self { program_id: view.program_id, ..Self::default() };
        }
        if let Some(analysed) = &view.analysed
            && self.analysis.as_ref().is_none_or(|asked| !Arc::ptr_eq(asked, &analysed.analysis))
        {
            self.spawn(session, analysed.analysis.clone());
        }
        let is_new = |result: &&_| self.latest.as_ref().is_none_or(|old| !Arc::ptr_eq(old, result));
        let arrived = self.result.get().filter(is_new).cloned();
        arrived.map(|listing| self.latest = Some(listing)).is_some()
    }

    fn spawn(&mut self, session: &Session, analysis: Arc<dyn Analysis>) {
        std::mem::take(&mut self.cancel).cancel();
        (self.analysis, self.result) = (Some(analysis.clone()), Arc::default());
        let (cancel, result) = (self.cancel.clone(), self.result.clone());
        let context = session.context.clone();
        session.shell.spawn(Box::new(move || {
            if let Ok(listing) = analysis.listing(&cancel) {
                _ = result.set(Arc::new(IndexedListing::new(listing, analysis)));
                context.request_repaint();
            }
        }));
    }
}
