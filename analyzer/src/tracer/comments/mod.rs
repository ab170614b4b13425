//! Tells comments from code. A grid has no syntax for comments, so all here weighs evidence.
//!
//! `judge` knows only the text: `spelling` and `dry_run` are its two witnesses. `dead` adds where
//! the text stands, and `entered` looks for comments that a path runs into.

mod dead;
mod dry_run;
mod entered;
mod judge;
mod spelling;

pub(crate) use entered::Intrusion;
pub(crate) use judge::Judge;
