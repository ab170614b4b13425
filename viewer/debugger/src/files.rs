//! Where a program's files come from.

use gpx_vm::{Input, Stop};

/// The files that a program may read and write. Answers are recorded, so a replay never asks.
pub trait Files: Send + Sync {
    /// Carries out [`Stop::ReadFile`] or [`Stop::WriteFile`], and gives an [`Input::File`].
    /// With `None`, the debugger refuses the request.
    fn answer(&self, stop: &Stop) -> Option<Input>;
}
