//! What the compiled engines of all languages share.

#[cfg(feature = "native")]
pub(crate) mod jit;
pub(crate) mod tuning;
