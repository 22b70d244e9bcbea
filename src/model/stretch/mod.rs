//! Bounds on the derivatives of a file's surfaces, which turn a distance in parameter space into a length.

mod profile;
mod spline;

use super::measures::{Extent, Measures};
use super::shapes::Surface;
use super::{MAX_NESTING, Node};
use crate::Result;
use crate::certify::derived::continuation::growth;
use crate::certify::derived::motion::{Motion, Sweep, distance_from_axis, unless_undefined};
use crate::certify::derived::normals::Bending;
use crate::certify::derived::region::{Beyond, NO_RANGE, Region, either_way, overshoot};
use crate::geometry::vector;
use crate::kernel::Context;

/// Covers the rounding of the few operations that lead to a bound.
const SAFETY: f64 = 1.0 + 1e-9;
/// The most entities that one surface may be derived from.
const MOST_PARTS: usize = 1 << 14;

/// How a bound treats the edges of a spline's domain, outside which its speeds grow quickly.
#[derive(Clone, Copy)]
pub(crate) enum Edges {
    /// The margin shrinks so that a path gets only a little further outside than its box, but not below about this.
    Leave(f64),
    /// The margin stays, and the bound holds only for paths that get no further outside than an allowance.
    Hold,
}

/// What a surface makes of a path within `margin` of a box of its parameters.
pub(super) struct Stretch {
    /// A bound on how much it lengthens the path.
    pub(super) factor: f64,
    /// A bound on the gaps that the path may cross, added up.
    pub(super) jump: f64,
    pub(super) margin: f64,
    /// How far the box reaches outside the domain of a spline, and how far a path may where the edges hold.
    pub(super) overshoot: f64,
    pub(super) allowance: f64,
    /// Whether the box comes so near to the edge of a spline that a smaller one would give a better bound.
    pub(super) is_cramped: bool,
}

/// The offsets above a surface, in its coordinates.
#[derive(Clone, Copy)]
pub(super) struct Layers {
    /// The sum of their distances, and that without the uppermost.
    pub(super) total: f64,
    pub(super) inner: f64,
}

/// The parameters of one direction that a path runs over, apart from its margin.
#[derive(Clone, Copy)]
struct Run {
    range: [f64; 2],
    /// A bound on their magnitude however they are counted, margin included.
    reach: f64,
    /// Whether they count from the start of the curve or surface to 1, as some exporters have it.
    may_be_relative: bool,
}

impl Run {
    /// The run over the basis of a part between `limits`.
    fn within(self, limits: [f64; 2]) -> Self {
        if limits == NO_RANGE {
            return self;
        }
        let range = either_way(self.range, limits, limits[1] - limits[0]);
        Self { range, reach: self.reach + limits[0].abs().max(limits[1].abs()), ..self }
    }
}

/// Measures one surface.
pub(super) struct Meter<'a> {
    measures: &'a Measures<'a>,
    /// Radians per unit of an angular parameter.
    angle: f64,
    edges: Edges,
    parts: usize,
    /// Whether a curve has been measured whose extent depends on the path or leaves out a gap, and so cannot be kept.
    is_open: bool,
    /// All but the factor, as far as it is known.
    found: Stretch,
    cx: &'a Context,
}

impl<'a> Meter<'a> {
    /// The stretch of `surface`, before its own placement and under `layers`, within at most `margin` of `window`.
    pub(super) fn stretch(
        measures: &'a Measures<'a>,
        (surface, angle, layers): (Node, f64, Layers),
        (window, margin, edges): (Region, f64, Edges),
        cx: &'a Context,
    ) -> Result<Stretch> {
        let found =
            Stretch { factor: 0.0, jump: 0.0, margin, overshoot: 0.0, allowance: f64::INFINITY, is_cramped: false };
        let mut meter = Self { measures, angle, edges, parts: 0, is_open: false, found, cx };
        let run =
            |range: [f64; 2]| Run { range, reach: range[0].abs().max(range[1].abs()) + margin, may_be_relative: false };
        let [u, v] = meter.speeds(surface, window.map(run), layers, 0)?;
        let [factor, jump] = [libm::hypot(u, v), meter.found.jump].map(|bound| unless_undefined(bound * SAFETY));
        Ok(Stretch { factor, jump, margin: meter.found.margin / SAFETY, ..meter.found })
    }

    fn enter(&mut self, node: Node, depth: usize) -> Result<()> {
        self.parts += 1;
        if depth > MAX_NESTING || self.parts > MOST_PARTS {
            let name = self.measures.file.name(node);
            fail!(LimitExceeded, "its surface is derived from too many others, among them {name}");
        }
        self.cx.tick(1000)
    }

    /// Bounds on the lengths of the two derivatives of a surface under offsets.
    fn speeds(&mut self, node: Node, runs: [Run; 2], layers: Layers, depth: usize) -> Result<[f64; 2]> {
        self.enter(node, depth)?;
        let (angle, offset, depth) = (self.angle, layers.total, depth + 1);
        let relative = Run { may_be_relative: true, ..runs[0] };
        Ok(match *self.measures.surface(node, angle, self.cx)? {
            Surface::Plane => [1.0, 1.0],
            Surface::Cone { radius, slope } => {
                // The normal turns round at the apex.
                let [low, high] = runs[1].range;
                let radii = [low - self.found.margin, high + self.found.margin].map(|v| radius + slope * v);
                let least = if radii[0] * radii[1] > 0.0 { radii[0].abs().min(radii[1].abs()) } else { 0.0 };
                self.check_normal(node, layers, least > 0.0, 1.0 / least)?;
                [angle * (radius.abs() + slope.abs() * runs[1].reach + offset), libm::hypot(1.0, slope)]
            }
            Surface::Torus { major, minor } => {
                let ring = if major == 0.0 { minor.abs() } else { (major.abs() - minor.abs()).max(0.0) };
                self.check_normal(node, layers, true, 1.0 / minor.abs().min(ring))?;
                [major.abs(), 0.0].map(|ring| angle * (ring + minor.abs() + offset))
            }
            Surface::Offset { basis, distance } => {
                let inner = if offset > 0.0 { layers.inner + distance.abs() } else { 0.0 };
                self.placed_speeds(basis, runs, Layers { total: offset + distance.abs(), inner }, 1.0, depth)?
            }
            Surface::Part { basis, limits, scale } => {
                self.placed_speeds(basis, [0, 1].map(|axis| runs[axis].within(limits[axis])), layers, scale, depth)?
            }
            Surface::Unknown => return Err(self.measures.unknown(node)),
            Surface::Ruled(_) | Surface::Extrusion { motion: None, .. } if offset > 0.0 => {
                return Err(self.measures.unknown(node));
            }
            Surface::Spline => {
                let (extent, beyond) = self.spline(node, &runs, offset > 0.0)?;
                let added = self.spline_offset(node, None, beyond, layers)?;
                [extent.speeds[0] + added[0], extent.speeds[1] + added[1]]
            }
            Surface::Extrusion { curve: profile, length, to, motion } => {
                let run = if to.is_some() { relative } else { runs[0] };
                let mut curve = self.extent(profile, Some(run), run.reach, depth)?;
                if let Some(motion) = motion.filter(|_| offset > 0.0) {
                    curve.speeds[0] += self.swept(profile, Sweep::new(motion), run, layers, depth)?;
                }
                to.map_or([curve.speeds[0], length], |to| {
                    [speed_either_way(&curve), (vector::distance(&curve.centre, &to) + curve.radius).max(1.0)]
                })
            }
            Surface::Revolution { curve: profile, axis, origin, direction } => {
                let mut curve = self.extent(profile, Some(runs[axis]), runs[axis].reach, depth)?;
                if offset > 0.0 {
                    let sweep = Sweep::new(Motion::About { origin, direction });
                    curve.speeds[0] += self.swept(profile, sweep, runs[axis], layers, depth)?;
                }
                [angle * (distance_from_axis(curve.centre, origin, direction) + curve.radius + offset), curve.speeds[0]]
            }
            Surface::Ruled([first, second]) => {
                // Either rail may run backwards, so each is continued at both ends.
                let a = self.extent(first, Some(relative), relative.reach, depth)?;
                let b = self.extent(second, Some(relative), relative.reach, depth)?;
                let [low, high] = runs[1].range;
                let outside = overshoot([low - self.found.margin, high + self.found.margin], [0.0, 1.0]);
                [
                    speed_either_way(&a).max(speed_either_way(&b)) * growth(outside[0].max(outside[1]), 1),
                    vector::distance(&a.centre, &b.centre) + a.radius + b.radius,
                ]
            }
        })
    }

    /// The speeds of a basis in its place, enlarged by `scale`.
    fn placed_speeds(
        &mut self,
        node: Node,
        runs: [Run; 2],
        layers: Layers,
        scale: f64,
        depth: usize,
    ) -> Result<[f64; 2]> {
        let scales = self.measures.file.placement(node).map_or([1.0; 2], |placement| placement.scales());
        let [least, most] = scales.map(|factor| factor * scale);
        let inside =
            |distance: f64, factor: f64| if distance > 0.0 { unless_undefined(distance * factor) } else { 0.0 };
        let layers =
            Layers { total: inside(layers.total, 1.0 / least), inner: inside(layers.inner, most / (least * least)) };
        let speeds = self.speeds(node, runs, layers, depth)?;
        self.found.jump *= most;
        Ok(speeds.map(|speed| speed * most))
    }

    /// An offset needs a normal. An offset of an offset needs the lower one to stay short of the centres of curvature,
    /// where its normal turns round.
    fn check_normal(&self, node: Node, layers: Layers, has_normal: bool, curvature: f64) -> Result<()> {
        if (layers.total == 0.0 || has_normal) && (layers.inner == 0.0 || layers.inner * curvature * SAFETY < 1.0) {
            return Ok(());
        }
        let name = self.measures.file.name(node);
        fail!(Unsupported, "the curve lies on an offset, and the turning of the normal of {name} has no bound")
    }

    /// What offsets add to the speeds of a spline surface, or of a spline that is swept.
    fn spline_offset(&mut self, node: Node, sweep: Option<Sweep>, beyond: Beyond, layers: Layers) -> Result<[f64; 2]> {
        if layers.total == 0.0 {
            return Ok([0.0; 2]);
        }
        let Bending { rates, jump } = self.measures.bending(node, sweep, beyond, self.cx)?;
        let curvature = if layers.inner > 0.0 { self.measures.curvature(node, sweep, beyond, self.cx)? } else { 0.0 };
        self.check_normal(node, layers, (rates[0] + rates[1] + jump).is_finite(), curvature)?;
        self.found.jump += layers.total * jump;
        Ok(rates.map(|rate| layers.total * rate))
    }
}

/// The speed whether the parameter is the curve's own or is scaled to [0, 1]: exporters differ.
fn speed_either_way(curve: &Extent) -> f64 {
    curve.speeds[0] * curve.span.max(1.0)
}
