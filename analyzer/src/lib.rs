//! Static analysis of two-dimensional programs: paths, lints, queries and refactors.
//!
//! [`analyze`] gives an [`Analysis`], whose answers are plain data in cells and text positions.

mod analysis;
mod budget;
mod cancel;
mod diagnostic;
mod edit;
mod fix;
mod flow;
mod gamelang;
mod gammaplex;
mod gemooy;
mod grawlix;
mod hover;
mod ignore;
mod interval;
mod languages;
mod links;
mod lint;
mod listing;
mod names;
mod omegaplex;
mod query;
pub mod rules;
mod tracer;
pub mod typing;

pub use analysis::Analysis;
pub use cancel::{Cancel, Cancelled};
pub use diagnostic::{Diagnostic, Fix, Label, Rule, Severities, Severity};
pub use edit::{TextEdit, apply_edits, pad_to_rectangle, write_cells};
pub use fix::{Fixed, fix_all};
pub use flow::{Caveat, Flow, Jump, JumpKind, Mark};
pub use ignore::silence;
pub use languages::{analyze, rules_of};
pub use links::{JumpTracker, Link, Links, LiteralValues};
pub use lint::{diagnose, lint};
pub use listing::{Listing, ListingLine};
pub use names::{DeclaredEffect, NamedRegister, Names, Note, Target, TargetKind, is_name};
/// The name that [`HoverPart`] was released under.
pub use query::HoverPart as Block;
pub use query::{
    Completion, Highlight, Hover, HoverPart, NameCompletion, Refactor, Refusal, Renamable, Routine,
    Usage,
};
