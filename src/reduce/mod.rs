//! One Bézier piece to a lower degree.

mod options;

pub use options::{End, Method, Options, Splitting};
