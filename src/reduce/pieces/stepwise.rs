//! Halving and perturbation by turns, one degree at a time.

use super::Piece;
use crate::certify::{Goal, spline_distance};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::Spline;
use crate::kernel::rounding::{gamma, largest};
use crate::reduce::Options;
use crate::{Context, Result};

/// The part of the tolerance that the steps share. The rest is left to rounding and to the final proof.
const SHARED: f64 = 0.99;

impl Bezier {
    /// Reduces a polynomial curve as Hu, Sun, Jin and Wang do: each step down by one degree gets an equal share of
    /// `tolerance`, halves each piece [as often as that needs](Self::halvings_needed), and perturbs the parts. The
    /// pieces share their end points, without common tangents, and each has a proved bound.
    ///
    /// It serves to match other systems: [`Geometry::reduce_to_pieces`](crate::Geometry::reduce_to_pieces) takes far
    /// fewer pieces.
    pub fn reduce_stepwise(&self, degree: usize, tolerance: f64, cx: &Context) -> Result<Vec<Piece>> {
        Options::new(degree, Some(tolerance)).check()?;
        let (Shape::Curve(own), false) = (self.shape, self.net.has_uneven_weights()) else {
            fail!(Unsupported, "stepwise reduction is defined for polynomial curves only");
        };
        let mut pieces = vec![Piece { bezier: self.clone(), domain: vec![[0.0, 1.0]], bound: 0.0, maps: Vec::new() }];
        if own <= degree {
            return Ok(pieces);
        }
        let (steps, rounding) = (own - degree, gamma(own) * largest(self.points()));
        if tolerance < rounding {
            fail!(Unattainable, "the tolerance {tolerance:e} is below the rounding of the points, about {rounding:e}");
        }
        for _ in 0..steps {
            let mut lower = Vec::new();
            for piece in pieces {
                let halvings = piece.bezier.halvings_needed(SHARED * tolerance / steps as f64, cx)?;
                // The parts are allocated one by one, so ask for their total first.
                let parts = 2_usize.saturating_pow(halvings as u32).saturating_add(lower.len());
                cx.reserve(&mut Vec::<f64>::new(), parts.saturating_mul(piece.bezier.points().len()))?;
                perturb_parts(&piece.bezier, piece.domain[0], halvings, &mut lower, cx)?;
            }
            pieces = lower;
        }
        let source = Spline::from_bezier(self, &[[0.0, 1.0]])?;
        for piece in &mut pieces {
            let result = Spline::from_bezier(&piece.bezier, &piece.domain)?;
            piece.bound = spline_distance(&source, &result, Goal::tolerance(tolerance), cx)?.upper;
            if piece.bound > tolerance {
                fail!(Unattainable, "the tolerance {tolerance:e} is too near the rounding of the points");
            }
        }
        Ok(pieces)
    }
}

fn perturb_parts(
    curve: &Bezier,
    [start, end]: [f64; 2],
    halvings: usize,
    parts: &mut Vec<Piece>,
    cx: &Context,
) -> Result<()> {
    if halvings == 0 {
        return cx.push(
            parts,
            Piece { bezier: curve.perturbed(cx)?, domain: vec![[start, end]], bound: 0.0, maps: Vec::new() },
        );
    }
    let ([first, second], middle) = (curve.split(0, 0.5, cx)?, 0.5 * (start + end));
    cx.tick(curve.points().len() * curve.shape.count())?;
    perturb_parts(&first, [start, middle], halvings - 1, parts, cx)?;
    perturb_parts(&second, [middle, end], halvings - 1, parts, cx)
}
