//! A quick proof that a result runs the way of its source over one cell. It settles nearly all cells on the way, while
//! the distance is proved, and leaves the others to `heading`.

use crate::kernel::quad::{self, Quad};
use crate::{Context, Result};

/// The squared cosine of an angle a little below 45°.
const NEAR_CHORD: f64 = 0.51;

/// The ranges of parameters in which a curve is not yet proved to run the way of its source.
#[derive(Default)]
pub(crate) struct Doubts(pub(crate) Vec<[f64; 2]>);

impl Doubts {
    /// Takes in a `cell`, over which the two curves in space have these homogeneous Bézier `nets`. The tangents of each
    /// lie in the cone of its legs, so it is settled if no leg of one points against a leg of the other.
    #[inline(never)]
    pub(super) fn examine(&mut self, nets: [&[Quad]; 2], cell: [f64; 2], cx: &Context) -> Result<()> {
        // The weights are positive, so this is a positive multiple of the Cartesian leg, and its last number is zero.
        let leg = |ends: &[Quad]| quad::mix(ends[0][3], ends[1], -ends[1][3], ends[0]);
        // Mostly all legs are within 45° of the chord, and so within a right angle of each other.
        let chord = leg(&[nets[0][0], nets[0][nets[0].len() - 1]]);
        let least = NEAR_CHORD * quad::dot(&[chord], &[chord]);
        let is_near = |own: Quad| {
            let along = quad::dot(&[own], &[chord]);
            along * along.abs() > least * quad::dot(&[own], &[own]) + f64::MIN_POSITIVE
        };
        if nets.iter().all(|net| net.windows(2).map(leg).all(is_near)) {
            return Ok(());
        }
        let agrees = |own: Quad| nets[0].windows(2).all(|ends| quad::dot(&[own], &[leg(ends)]) >= 0.0);
        if nets[1].windows(2).map(leg).all(agrees) { Ok(()) } else { self.add(cell, cx) }
    }

    pub(super) fn add(&mut self, cell: [f64; 2], cx: &Context) -> Result<()> {
        match self.0.last_mut() {
            Some(last) if last[1] == cell[0] => last[1] = cell[1],
            _ => cx.push(&mut self.0, cell)?,
        }
        Ok(())
    }
}
