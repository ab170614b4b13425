//! From a file's bytes to a grid of cells.

pub(crate) mod encoding;
pub(crate) mod foreign;
pub(crate) mod geometry;
pub(crate) mod grid;
pub(crate) mod misread;
pub(crate) mod source;
