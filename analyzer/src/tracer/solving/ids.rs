//! The indices of steps, blocks and nodes, each with a type of its own.

use std::ops::Range;

index_vec::define_index_type! {
    /// One cell of one block. The steps of a block have consecutive ids.
    pub(crate) struct StepId = u32;
}

index_vec::define_index_type! {
    pub(crate) struct BlockId = u32;
}

index_vec::define_index_type! {
    /// One block in one call context.
    pub(crate) struct NodeId = u32;
}

impl StepId {
    /// It lies after every step.
    pub const END: Self = Self::from_raw_unchecked(u32::MAX);

    pub fn each(steps: Range<Self>) -> impl DoubleEndedIterator<Item = Self> {
        (steps.start.raw()..steps.end.raw()).map(Self::from_raw_unchecked)
    }
}

impl NodeId {
    /// Where the program starts.
    pub const START: Self = Self::from_raw_unchecked(0);
}
