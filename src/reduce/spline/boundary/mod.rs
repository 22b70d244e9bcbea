//! The boundary of a result, which neighbours must go on meeting.

pub(crate) mod edges;
pub(crate) mod watertight;
