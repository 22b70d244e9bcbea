//! Conic arcs and surfaces of revolution, exact as rational quadratics.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::ROUNDING;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::{cross, length, normalise, reject};
use crate::kernel::{check, rounding};
use crate::{Context, Result};

/// The widest range of a hyperbola's parameter, beyond which cosh overflows.
const HYPERBOLA_REACH: f64 = 690.0;

/// A kind of conic, with the formula of its points.
///
/// ```
/// # use bezkit::{Conic, Spline};
/// let parabola = Spline::conic(Conic::Parabola, &[0.0, 0.0], &[1.0, 0.0], &[0.0, 1.0], [0.0, 2.0])?;
/// assert_eq!(parabola.evaluate(&[1.0])?, [1.0, 2.0]);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conic {
    /// origin + x cos t + y sin t. A circle, if x and y are perpendicular and equally long.
    Ellipse,
    /// origin + x t² + 2 y t. If x and y are perpendicular and equally long, origin + x is the focus.
    Parabola,
    /// origin + x cosh t + y sinh t.
    Hyperbola,
}

impl Conic {
    /// The knots over `range`, and for each control point its factors of x and y and its weight.
    fn standard(self, [start, end]: [f64; 2]) -> Result<(Knots, Vec<[f64; 3]>)> {
        let sweep = end - start;
        let spans = if self == Self::Parabola { 1.0 } else { (sweep * (1.0 - 8.0 * ROUNDING) / FRAC_PI_2).ceil() };
        let (half, last) = (0.5 * sweep / spans, 2 * spans as usize);
        let at = |i: usize| if i == last { end } else { start + half * i as f64 };
        let control = |i: usize| {
            // The tangents of an arc meet on the ray through its middle.
            let weight = |of_half: f64| if i % 2 == 1 { of_half } else { 1.0 };
            let ([x, y], weight) = match self {
                Self::Ellipse => (cos_sin(at(i)), weight(libm::cos(half))),
                Self::Parabola => ([at(i - i % 2) * at(i + i % 2), 2.0 * at(i)], 1.0),
                Self::Hyperbola => ([libm::cosh(at(i)), libm::sinh(at(i))], weight(libm::cosh(half))),
            };
            [x / weight, y / weight, weight]
        };
        let mut controls: Vec<_> = (0..=last).map(control).collect();
        if self == Self::Ellipse && sweep >= TAU * (1.0 - 4.0 * ROUNDING) {
            controls[last] = controls[0];
        }
        let inner = (2..last).step_by(2).map(|i| (at(i), 2));
        Ok((Knots::from_breaks(2, [start, end], inner, &Context::new())?, controls))
    }
}

/// The cosine and the sine. They are exactly 0 or ±1 where the angle is a small multiple of π/2, up to rounding.
fn cos_sin(angle: f64) -> [f64; 2] {
    let nearest = libm::round(angle / FRAC_PI_2);
    if nearest.abs() <= 16.0 && (angle - nearest * FRAC_PI_2).abs() <= f64::EPSILON * angle.abs() {
        return [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]][(nearest as i64).rem_euclid(4) as usize];
    }
    [libm::cos(angle), libm::sin(angle)]
}

fn direction(name: &str, vector: &[f64]) -> Result<Vec<f64>> {
    check::finite(name, vector)?;
    let mut unit = Context::new().copied(vector)?;
    require!(normalise(&mut unit) > 0.0, "{name} has length zero");
    Ok(unit)
}

impl Spline {
    /// The arc of a conic over a `range` of its parameter t, for an ellipse at most a full turn. The three vectors have
    /// any dimension from 2 up. The spline's parameter agrees with t at the knots and midway between them.
    pub fn conic(kind: Conic, origin: &[f64], x: &[f64], y: &[f64], range: [f64; 2]) -> Result<Self> {
        let (dimension, [start, end]) = (origin.len(), range);
        require!(
            dimension >= 2 && x.len() == dimension && y.len() == dimension,
            "origin, x and y have {dimension}, {} and {} coordinates, but must have equally many, and at least 2",
            x.len(),
            y.len()
        );
        check::finite("origin", origin)?;
        check::finite("range", &range)?;
        let mut across = direction("y", y)?;
        reject(&mut across, &direction("x", x)?);
        require!(length(&across) > ROUNDING, "x and y are parallel");
        require!(start < end, "the range from {start:?} to {end:?} is empty; negate y to run the other way");
        match kind {
            Conic::Ellipse => check_turn(end - start)?,
            Conic::Hyperbola => require!(start.abs().max(end.abs()) <= HYPERBOLA_REACH, "cosh overflows in {range:?}"),
            Conic::Parabola => {}
        }
        let (knots, controls) = kind.standard(range)?;
        let mut points = Context::new().with_capacity(controls.len() * dimension)?;
        points.extend(
            controls.iter().flat_map(|[a, b, _]| (0..dimension).map(move |c| origin[c] + (a * x[c] + b * y[c]))),
        );
        let weights = (kind != Conic::Parabola).then(|| controls.iter().map(|control| control[2]).collect());
        Self::new(vec![knots], dimension, points, weights)
    }

    /// A full circle in space over [0, 2π], anticlockwise about `normal`. It starts towards the coordinate axis that is
    /// most nearly perpendicular to the normal, the first of them in a tie.
    pub fn circle(centre: [f64; 3], normal: [f64; 3], radius: f64) -> Result<Self> {
        check::finite("centre", &centre)?;
        check::positive("radius", radius)?;
        let (normal, mut x) = (direction("normal", &normal)?, [0.0; 3]);
        x[(0..3).fold(0, |least, c| if normal[c].abs() < normal[least].abs() { c } else { least })] = 1.0;
        reject(&mut x, &normal);
        normalise(&mut x);
        let [x, y] = [x, cross(&normal, &x)].map(|axis| axis.map(|value| value * radius));
        Self::conic(Conic::Ellipse, &centre, &x, &y, [0.0, TAU])
    }

    /// The surface that a curve in space sweeps as it turns about the line through `origin` along `axis`, by `angle`
    /// radians anticlockwise, or clockwise if that is negative. u runs from 0 to |`angle`|, and v is the curve's
    /// parameter. A full turn closes bit for bit, and a control point on the axis stays one point.
    pub fn revolve(&self, origin: [f64; 3], axis: [f64; 3], angle: f64, cx: &Context) -> Result<Self> {
        let (kind, dimension) = (self.shape().kind(), self.dimension());
        require!(
            self.knots.len() == 1 && dimension == 3,
            "the profile is a {kind} of dimension {dimension}, but must be a curve of dimension 3"
        );
        check::finite("origin", &origin)?;
        let axis = direction("axis", &axis)?;
        require!(angle != 0.0 && angle.is_finite(), "angle is {angle:?}, but must be finite and not zero");
        check_turn(angle.abs())?;
        let (around, controls) = Conic::Ellipse.standard([0.0, angle.abs()])?;
        let mut points = cx.with_capacity(controls.len() * self.points().len())?;
        let mut weights = cx.with_capacity(controls.len() * self.count())?;
        let on_axis = ROUNDING * rounding::largest(self.points()).max(rounding::largest(&origin));
        for [cos, sin, weight] in controls {
            for (index, point) in self.points().chunks_exact(3).enumerate() {
                cx.tick(100)?;
                let mut radial = [0, 1, 2].map(|c| point[c] - origin[c]);
                reject(&mut radial, &axis);
                if length(&radial) <= on_axis {
                    radial = [0.0; 3];
                }
                let onward = cross(&axis, &radial).map(|value| value * angle.signum());
                points.extend((0..3).map(|c| point[c] + ((cos - 1.0) * radial[c] + sin * onward[c])));
                weights.push(weight * self.net.weight(index));
            }
        }
        Self::new(vec![around, self.knots[0].clone()], 3, points, Some(weights))
    }
}

fn check_turn(sweep: f64) -> Result<()> {
    require!(
        sweep <= TAU * (1.0 + 4.0 * ROUNDING),
        "the angle {sweep:?} is more than a full turn; angles are in radians"
    );
    Ok(())
}
