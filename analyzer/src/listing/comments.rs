//! Puts the author's comments among the lines of a listing.

use std::collections::BTreeMap;

use gpx_vm::{Cell, Grid};

use super::{ListingLine, print::INDENT};
use crate::Names;

/// A comment goes above the first line for its own row, or else for the next row of code.
pub(super) fn interleave(lines: Vec<ListingLine>, grid: &Grid, names: &Names) -> Vec<ListingLine> {
    // Arrows only lead to code, and a line's last steps may lead far away.
    let is_code = |cell: &&Cell| !" <>^v/\\{}".contains(grid.get(**cell));
    let mut first_lines: BTreeMap<i32, usize> = BTreeMap::new();
    for (index, line) in lines.iter().enumerate() {
        let is_header = line.run.is_none();
        for cell in line.cells.iter().filter(|cell| is_header || is_code(cell)) {
            let first = first_lines.entry(cell.y).or_insert(index);
            if is_header && lines[*first].run.is_some() {
                *first = index;
            }
        }
    }
    let top = first_lines.keys().next().copied();
    let mut above: BTreeMap<usize, Vec<ListingLine>> = BTreeMap::new();
    for comment in names.remarks() {
        let Cell { x, y } = comment.start;
        let mut index = first_lines.range(y..).next().map_or(lines.len(), |first| *first.1);
        // What is said of a loop's first statement on a row above it is mostly said of the loop.
        while !first_lines.contains_key(&y) && index > 0 && lines[index - 1].text.ends_with("loop:")
        {
            index -= 1;
        }
        let index = if Some(y) <= top { 0 } else { index };
        let text = lines.get(index).map_or("", |line| &line.text);
        let depth = (text.len() - text.trim_start().len()) / INDENT.len();
        let cells = (x..).take(comment.text.chars().count()).map(|x| Cell::new(x, y)).collect();
        let line = ListingLine::new(depth, &format!("# {}", comment.text), cells);
        above.entry(index).or_default().push(line);
    }
    let mut all = Vec::new();
    for (index, line) in lines.into_iter().enumerate() {
        all.extend(above.remove(&index).into_iter().flatten().chain([line]));
    }
    all.extend(
        above.into_values().flat_map(|last| [ListingLine::default()].into_iter().chain(last)),
    );
    all
}
