//! The listing, with the text that each of its lines stands for.

use gpx_analyzer::{Cancel, ListingLine};

use crate::{protocol, snapshot::Snapshot};

/// `None` in a language that has no listing.
pub fn listing(snapshot: &Snapshot, cancel: &Cancel) -> Option<protocol::Listing> {
    let analysis = &snapshot.analysis;
    let listing = analysis.has_listing().then(|| analysis.listing(cancel))?.ok()?;
    let convert = |line: ListingLine| {
        let first = line.breakpoint.or(line.cells.first().copied());
        let ranges = snapshot.source().spans(line.cells).into_iter();
        let ranges = ranges.map(|span| snapshot.range(span));
        protocol::ListingLine {
            text: line.text,
            ranges: ranges.filter(|range| range.start != range.end).collect(),
            position: first.map(|cell| snapshot.cell_range(cell).start),
        }
    };
    Some(protocol::Listing { lines: listing.lines.into_iter().map(convert).collect() })
}
