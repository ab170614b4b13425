//! Grid refactors.

use super::{Dialect, Trace};
use crate::{Cancel, Refactor, Refusal, TextEdit};

pub(super) fn carry_out<D: Dialect>(
    _: &Trace<D>,
    _: Refactor,
    _: &Cancel,
) -> Result<Vec<TextEdit>, Refusal> {
    Err(Refusal { reason: "grid refactors are not built yet".into(), cell: None })
}
