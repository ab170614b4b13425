//! The rules of Gammaplex alone.

pub(super) mod multiple_starts;
pub(super) mod oversized_grid;
pub(super) mod ragged_rows;
pub(super) mod reserved_register;
pub(super) mod return_without_gosub;
pub(super) mod skip_splits_extended;

use super::Gammaplex;
use crate::{Diagnostic, tracer::Trace};

pub(super) fn check(trace: &Trace<Gammaplex>, findings: &mut Vec<Diagnostic>) {
    multiple_starts::check(trace, findings);
    oversized_grid::check(&trace.source, findings);
    ragged_rows::check(&trace.source, findings);
    reserved_register::check(trace, findings);
    return_without_gosub::check(trace, findings);
    skip_splits_extended::check(trace, findings);
}
