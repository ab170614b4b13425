//! Gammaplex, and through it the tracer.

mod hover;
mod navigation;
mod paths;
mod refactors;
mod rules;

use std::sync::Arc;

use gpx_analyzer::Analysis;

/// The analysis of a grid that is drawn a row a line.
fn grid(rows: &[&str]) -> Arc<dyn Analysis> {
    crate::harness::analysis("gammaplex", &rows.join("\n"))
}
