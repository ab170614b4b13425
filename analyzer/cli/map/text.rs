//! The map on a terminal.

use std::io::{self, Write};

use annotate_snippets::renderer::Style;
use gpx_analyzer::{Analysis, JumpKind};
use gpx_host::terminal;
use gpx_vm::{Cell, Heading, Headings};
use unicode_width::UnicodeWidthChar;

use super::Role;
use crate::paint::Paint;

const FAINT: Style = Style::new().dimmed();

pub fn write(out: &mut dyn Write, analysis: &dyn Analysis, paint: Paint) -> io::Result<()> {
    let (grid, flow, language) = (analysis.source().grid(), analysis.flow(), analysis.language());
    let origin = language.origin();
    let gutter = (grid.height() - 1 + origin).to_string().len();
    let ruler: String =
        (0..grid.width()).step_by(10).map(|x| format!("{:<10}", x + origin)).collect();
    writeln!(out, "{:gutter$}  {}", "", paint.with(FAINT, ruler.trim_end()))?;

    for (y, row) in (0..).zip(grid.rows()) {
        let role = |x| Role::of(flow, Cell::new(x, y));
        let draw = |(x, &symbol)| match (symbol, role(x)) {
            (' ', Role::Executed(_)) => (path(flow.mark(Cell::new(x, y)).entered), FAINT),
            (' ', _) => (' ', Style::new()),
            (symbol, role) => (one_column(symbol), role.look().0),
        };
        let mut cells: Vec<(char, Style)> = (0..).zip(row).map(draw).collect();
        while cells.pop_if(|cell| cell.0 == ' ').is_some() {}
        write!(out, "{}", paint.with(FAINT, format_args!("{:>gutter$} │", y + origin)))?;
        for run in cells.chunk_by(|a, b| a.1 == b.1) {
            write!(
                out,
                "{}",
                paint.with(run[0].1, run.iter().map(|cell| cell.0).collect::<String>())
            )?;
        }
        writeln!(out)?;
        if !paint.is_on() {
            let mark =
                |(x, &symbol)| if symbol != ' ' && role(x) == Role::Dead { '~' } else { ' ' };
            let marks: String = (0..).zip(row).map(mark).collect();
            if marks.contains('~') {
                writeln!(out, "{:gutter$} │{}", "", marks.trim_end())?;
            }
        }
    }

    writeln!(out)?;
    let roles = Role::legend(flow, grid.iter());
    if paint.is_on() {
        let names = roles.iter().map(|role| paint.with(role.look().0, role.name()).to_string());
        writeln!(out, "{}", names.collect::<Vec<_>>().join(" · "))?;
    } else if roles.contains(&Role::Dead) {
        writeln!(out, "~ marks what is unreachable")?;
    }
    write_jumps(out, analysis)
}

fn write_jumps(out: &mut dyn Write, analysis: &dyn Analysis) -> io::Result<()> {
    let (flow, shown) = (analysis.flow(), |cell| analysis.language().shown(cell));
    writeln!(out, "start   {} {}", shown(flow.start.cell), flow.start.heading)?;
    for jump in &flow.jumps {
        let kind = match jump.kind {
            JumpKind::Goto => "jump",
            JumpKind::Call => "call",
            JumpKind::Return => "return",
        };
        write!(out, "{kind:7} {} →", shown(jump.from))?;
        for &target in &jump.to {
            write!(out, " {}", shown(target))?;
            if let Some(label) = analysis.names().label(target) {
                write!(out, " ({})", terminal::safe(label))?;
            }
        }
        writeln!(out, "{}", if jump.complete { "" } else { " ?" })?;
    }
    flow.caveats.iter().try_for_each(|caveat| {
        writeln!(out, "unknown {}: {}", shown(caveat.cell), terminal::safe(&caveat.message))
    })
}

/// What a blank cell shows of the paths that cross it.
fn path(headings: Headings) -> char {
    use Heading::*;
    match headings.iter().collect::<Vec<_>>()[..] {
        [only] => only.arrow(),
        [East, West] => '↔',
        [South, North] => '↕',
        ref many if many.iter().all(|heading| heading.is_cardinal()) => '┼',
        _ => '╳',
    }
}

/// A wide or combining character would put the rest of its row out of line.
fn one_column(symbol: char) -> char {
    Some(terminal::visible(symbol)).filter(|shown| shown.width() == Some(1)).unwrap_or('¿')
}
