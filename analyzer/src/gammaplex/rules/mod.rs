//! The rules of Gammaplex alone.

mod multiple_starts;
mod oversized_grid;
mod reserved_register;
mod return_without_gosub;
mod skip_splits_extended;
mod undropped_value;
pub(super) mod unset_register;

use super::Gammaplex;
use crate::{Diagnostic, Rule, tracer::Trace};

pub(super) static RULES: &[&Rule] = &[
    &multiple_starts::RULE,
    &oversized_grid::RULE,
    &reserved_register::RULE,
    &return_without_gosub::RULE,
    &skip_splits_extended::RULE,
    &undropped_value::RULE,
    &unset_register::RULE,
];

pub(super) fn check(trace: &Trace<Gammaplex>, findings: &mut Vec<Diagnostic>) {
    multiple_starts::check(trace, findings);
    oversized_grid::check(&trace.source, findings);
    reserved_register::check(trace, findings);
    return_without_gosub::check(trace, findings);
    skip_splits_extended::check(trace, findings);
    undropped_value::check(trace, findings);
    unset_register::check(trace, findings);
}
