//! What the proofs of the angle report where they fail.

/// A place at which the angle is not proved to be within the limit. Its figures are estimates, which steer a search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub(crate) at: [f64; 2],
    /// The tangent of the angle over that of the limit. It is at least 1.
    pub(crate) excess: f64,
    /// The largest excess nearby that the error in the derivative along each direction causes alone, if it is known.
    pub(crate) parts: Option<[f64; 2]>,
}

/// The turn with the largest angle.
pub(crate) fn worst(turns: &[Turn]) -> Option<Turn> {
    turns.iter().copied().max_by(|a, b| a.excess.total_cmp(&b.excess))
}
