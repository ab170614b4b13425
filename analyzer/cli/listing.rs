//! `--listing`: the program as structured pseudo-code.

use std::{
    io::{self, Write},
    path::Path,
};

use annotate_snippets::renderer::Style;
use gpx_analyzer::{Analysis, Cancel, Listing};
use gpx_host::terminal;

use crate::{Error, paint::Paint};

pub fn of(analysis: &dyn Analysis, path: &Path) -> Result<Listing, Error> {
    if !analysis.has_listing() {
        let (path, language) = (terminal::path(path), analysis.language().name());
        return Err(
            format!("{path} is {language}; only Gammaplex and Omegaplex have listings").into()
        );
    }
    analysis.listing(&Cancel::default()).map_err(|_| "the listing was cancelled".into())
}

pub fn write(out: &mut dyn Write, listing: &Listing, paint: Paint) -> io::Result<()> {
    listing.lines.iter().try_for_each(|line| {
        let style = match line.text.trim_start() {
            text if text.starts_with('#') => Style::new().dimmed(),
            text if text.starts_with("sub ") => Style::new().bold(),
            _ => Style::new(),
        };
        writeln!(out, "{}", paint.with(style, terminal::safe(&line.text)))
    })
}
