//! Whether a function is of a lower degree than it is written in.

use super::approximate::{approximate, pick};
use crate::certify::{Goal, bezier_distance};
use crate::geometry::bezier::{Bezier, EDGES, Shape, triangle};
use crate::geometry::spline::Geometry;
use crate::kernel::{Axis, check};
use crate::reduce::factor::cancelled_degree;
use crate::reduce::operator::triangle_products;
use crate::reduce::request::boundary_places;
use crate::reduce::{End, Options};
use crate::{Context, Error, Result};

/// Every degree up to this one is tried in turn. A fit of degree m magnifies the source's rounding about 2ᵐ times, so a
/// higher degree can be proved only if it is near the source's own. Those are searched from the top down.
const SCANNED_DEGREE: usize = 64;
/// The most products that are spent on the least squares of a triangle at one degree, which is some tenths of a second.
const TRIANGLE_PRODUCTS: f64 = 1e8;

/// Takes forward differences `order` times, in place, of points that have `width` numbers.
fn difference(values: &mut [f64], width: usize, order: usize) {
    for round in 1..=order {
        (0..values.len() - round * width).for_each(|i| values[i] = values[i + width] - values[i]);
    }
}

impl Bezier {
    /// The highest differences of the control points, one vector after the other. They are all zero exactly if the
    /// function is an elevation from one degree less, and they do not depend on the origin.
    ///
    /// A curve of degree n has the one vector ΔⁿP₀. A patch of degrees p and q has Δᵖ along u for each of its q + 1
    /// columns, and then Δ^q along v for each of its p + 1 rows. A triangle has Δᵤᵏ Δᵥⁿ⁻ᵏ for k from 0 to n. A rational
    /// function has those of its homogeneous points (w·P, w), which are one number longer and do depend on the origin.
    pub fn degeneracy_invariants(&self) -> Result<Vec<f64>> {
        let (width, [p, q]) = (self.dimension() + usize::from(self.weights().is_some()), self.shape.degrees());
        let cx = Context::new();
        let mut net = cx.with_capacity(self.shape.count() * width)?;
        for place in 0..self.shape.count() {
            let weight = self.net.weight(place);
            net.extend(self.net.point(place).iter().map(|value| value * weight).chain([weight]).take(width));
        }
        let mut invariants = Vec::new();
        if let Shape::Triangle(n) = self.shape {
            // Each round takes one more difference along u; those along v then run over the edge u = 0.
            for k in 0..=n {
                let mut edge = net[triangle::position([0, n - k, 0]) * width..][..(n - k + 1) * width].to_vec();
                difference(&mut edge, width, n - k);
                invariants.extend(edge[..width].iter().map(|&value| if (n - k) % 2 == 0 { value } else { -value }));
                triangle::step(&mut net, n - k, width, [1.0, 0.0, -1.0]);
            }
        } else {
            let (mut columns, row) = (cx.copied(&net)?, (q + 1) * width);
            difference(&mut columns, row, p);
            invariants.extend_from_slice(&columns[..row]);
            for row in net.chunks_exact_mut(row).filter(|_| self.shape.directions() == 2) {
                difference(row, width, q);
                invariants.extend_from_slice(&row[..width]);
            }
        }
        check::finite("invariants", &invariants).map_err(|error| Error::LimitExceeded(error.to_string().into()))?;
        Ok(invariants)
    }

    /// Whether least squares at `degree` in `axis`, with fixed end points, is proved to be within `tolerance`.
    fn fits(&self, axis: Axis, degree: usize, tolerance: f64, cx: &Context) -> Result<bool> {
        if let Shape::Triangle(own) = self.shape {
            if triangle_products(own, degree) > TRIANGLE_PRODUCTS {
                return Ok(false);
            }
            // The edges are fitted as curves of their own, which rules most degrees out at little cost.
            for edge in EDGES.into_iter().take(3) {
                let curve = pick(self, Shape::Curve(own), boundary_places(self.shape, edge));
                if !curve.fits(Axis::U, degree, tolerance, cx)? {
                    return Ok(false);
                }
            }
        }
        let mut options = Options { degree: self.shape.degrees().map(|n| n.max(1)), ..Options::new(1, None) };
        (options.degree[axis], options.ends) = (degree, Some([End::C(0); 2]));
        match approximate(self, &options, cx) {
            Ok(lower) => Ok(bezier_distance(self, &lower, Goal::decide(tolerance), cx)?.upper <= tolerance),
            Err(Error::Unattainable(_)) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// The lowest degree in `axis`, from `least` on, that the function fits.
    fn lowest_fit(&self, axis: Axis, least: usize, tolerance: f64, cx: &Context) -> Result<usize> {
        let own = self.shape.degrees()[axis];
        let mut open = least..own;
        while !open.is_empty() && (open.start == least || open.start <= SCANNED_DEGREE) {
            if self.fits(axis, open.start, tolerance, cx)? {
                return Ok(open.start);
            }
            open.start += 1;
        }
        while !open.is_empty() {
            // A fit costs least near the function's own degree, so the steps start there and double until one fails.
            let degree = open.end - (own - open.end).min(open.len() / 2).max(1);
            if self.fits(axis, degree, tolerance, cx)? { open.end = degree } else { open.start = degree + 1 }
        }
        Ok(open.end)
    }

    /// Raises each of `degrees` until the function fits it.
    fn raise_to_fit(&self, degrees: &mut [usize], tolerance: f64, cx: &Context) -> Result<()> {
        for (degree, axis) in degrees.iter_mut().zip(Axis::BOTH) {
            let least = *degree;
            *degree = self.lowest_fit(axis, least, tolerance, cx)?;
            if *degree > least
                && let Some(cancelled) = cancelled_degree(self, tolerance, cx)?
            {
                *degree = cancelled.clamp(least, *degree);
            }
        }
        Ok(())
    }
}

impl Geometry {
    /// The lowest degree of each direction at which least squares on every Bézier piece, with its end points fixed, is
    /// proved to be within `tolerance`. A triangle has one entry. Each direction is judged with the other as it is, and
    /// a constant counts as degree 1. A factor that the numerator and the denominator of a curve share does not count.
    ///
    /// Degrees above 64 are searched by bisection, and a triangle passes over those whose fit would take seconds, which
    /// begins with triangles of degree 35. There the result is proved too, but may not be the lowest.
    pub fn true_degree(&self, tolerance: f64, cx: &Context) -> Result<Vec<usize>> {
        check::positive("tolerance", tolerance)?;
        let shape = self.shape();
        let entries = if let Shape::Patch(..) = shape { 2 } else { 1 };
        let own = &shape.degrees()[..entries];
        let mut degrees: Vec<usize> = own.iter().map(|&degree| degree.min(1)).collect();
        match self {
            Self::Bezier(bezier) => bezier.raise_to_fit(&mut degrees, tolerance, cx)?,
            Self::Spline(spline) => {
                let knots = &spline.knots[0];
                for span in knots.spans() {
                    if degrees == own {
                        break;
                    }
                    for (piece, _) in spline.restrict(Axis::U, knots.range(span), cx)?.decompose(cx)? {
                        piece.raise_to_fit(&mut degrees, tolerance, cx)?;
                    }
                }
            }
        }
        Ok(degrees)
    }
}
