//! The rules of Omegaplex alone.

mod lost_zero;
mod point_splits_number;

use super::Omegaplex;
use crate::{Diagnostic, Rule, tracer::Trace};

pub(super) static RULES: &[&Rule] = &[&lost_zero::RULE, &point_splits_number::RULE];

pub(super) fn check(trace: &Trace<Omegaplex>, findings: &mut Vec<Diagnostic>) {
    lost_zero::check(trace, findings);
    point_splits_number::check(trace, findings);
}
