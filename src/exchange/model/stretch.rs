//! Bounds on the derivatives of a file's surfaces, which turn a distance in parameter space into a length.

use std::sync::{Mutex, PoisonError};

use super::affine::Point;
use super::motion::{Course, Motion};
use super::normals::{Bending, bending};
use super::polygon::polygon;
use super::speeds::{Window, ball, spline_speeds};
use super::{File, MAX_NESTING, Node, PRINTED_PRECISION};
use crate::evaluate::vector;
use crate::kernel::Context;
use crate::spline::{Knots, Spline};
use crate::{Error, Result};

/// Covers the rounding of the few operations that lead to a bound.
const SAFETY: f64 = 1.0 + 1e-9;
/// The most entities that one surface may be derived from.
const MOST_PARTS: usize = 1 << 14;
/// A spline that could run this many times its own radius is so fast only in a few spans, which most curves avoid.
const ERRATIC: f64 = 1000.0;

/// A curve, as far as its speed and position are concerned.
pub(crate) enum Curve {
    Spline,
    /// A curve that stays in a ball, at a bounded speed, over a range of parameters no longer than `span`.
    Bounded {
        centre: Point,
        radius: f64,
        speed: f64,
        span: f64,
        course: Course,
    },
    Line {
        origin: Point,
        direction: Point,
        speed: f64,
    },
    /// `centre + a cosh(t) x + b sinh(t) y`, where `size` is the length of (a, b).
    Hyperbola {
        centre: Point,
        size: f64,
        course: Course,
    },
    /// `vertex + focal (t² x + 2 t y)`.
    Parabola {
        vertex: Point,
        focal: f64,
        course: Course,
    },
    /// A part of another curve, whose parameter may start again at `start`, and which may end at `points`.
    Part {
        basis: Node,
        start: f64,
        points: Vec<Point>,
    },
    Chain(Vec<Node>),
    Unknown,
}

/// A surface, as far as its derivatives are concerned.
pub(crate) enum Surface {
    Spline,
    Plane,
    /// The radius grows by `slope` for each unit of v. A cylinder has none.
    Cone {
        radius: f64,
        slope: f64,
    },
    /// A sphere has no major radius.
    Torus {
        major: f64,
        minor: f64,
    },
    /// A curve moved along a vector, or, if `to` is given, from its start to that point with parameters in [0, 1].
    Extrusion {
        curve: Node,
        length: f64,
        to: Option<Point>,
        motion: Option<Motion>,
    },
    Revolution {
        curve: Node,
        origin: Point,
        direction: Point,
    },
    Ruled([Node; 2]),
    Offset {
        basis: Node,
        distance: f64,
    },
    /// Another surface, enlarged by `scale`, whose parameters may start again at `start`.
    Part {
        basis: Node,
        start: f64,
        scale: f64,
    },
    Unknown,
}

/// Where a curve or a spline surface lies, and how fast it moves with each parameter.
#[derive(Clone, Copy)]
struct Extent {
    centre: Point,
    radius: f64,
    speeds: [f64; 2],
    span: f64,
}

impl Extent {
    fn include(&mut self, point: Point, radius: f64) {
        self.radius = self.radius.max(vector::distance(&self.centre, &point) + radius);
    }

    /// The speed whether the parameter is the curve's own or is scaled to [0, 1]: exporters differ.
    fn speed_either_way(&self) -> f64 {
        self.speeds[0] * self.span.max(1.0)
    }
}

/// What has been measured of one spline.
#[derive(Clone, Copy, Default)]
struct Known {
    extent: Option<Extent>,
    is_erratic: bool,
    /// With the motion that sweeps it, if it is a curve.
    bending: Option<(Option<Motion>, Bending)>,
}

/// What has been measured of each spline, since a surface has many trimming curves.
pub(super) struct Extents(Mutex<Vec<Option<Box<Known>>>>);

impl Extents {
    pub(super) fn new(file: &dyn File, cx: &Context) -> Result<Self> {
        Ok(Self(Mutex::new(cx.filled(file.outline().splines.len(), None)?)))
    }
}

/// Measures one surface.
pub(super) struct Meter<'a> {
    file: &'a dyn File,
    extents: &'a Extents,
    /// Radians per unit of an angular parameter.
    angle: f64,
    parts: usize,
    /// The gaps that the creases of its basis leave in an offset, added up.
    jump: f64,
    cx: &'a Context,
}

impl<'a> Meter<'a> {
    pub(super) fn new(file: &'a dyn File, extents: &'a Extents, angle: f64, cx: &'a Context) -> Self {
        Self { file, extents, angle, parts: 0, jump: 0.0, cx }
    }

    /// A bound on how much `surface`, before its own placement, lengthens a path whose parameters stay within `reach`,
    /// and within `window`, and one on the gaps that the path may cross.
    pub(super) fn stretch(&mut self, surface: Node, reach: f64, window: Option<Window>) -> Result<(f64, f64)> {
        let mut speeds = self.speeds(surface, reach, 0.0, 0)?;
        let is_spline = self.file.outline().splines.binary_search(&surface).is_ok();
        if window.is_some() && is_spline && self.known(surface, &|_| {}).is_erratic {
            speeds = spline_speeds(&self.read(surface)?, window, self.cx)?;
        }
        Ok((libm::hypot(speeds[0], speeds[1]) * SAFETY, self.jump * SAFETY))
    }

    #[inline(never)]
    fn enter(&mut self, node: Node, depth: usize) -> Result<()> {
        self.parts += 1;
        if depth > MAX_NESTING || self.parts > MOST_PARTS {
            fail!(LimitExceeded, "its surface is derived from too many others, among them {}", self.file.name(node));
        }
        self.cx.tick(1000)
    }

    #[inline(never)]
    fn unknown(&self, node: Node) -> Error {
        let name = self.file.name(node);
        Error::Unsupported(
            format!("the curve lies in parameter space, and the derivatives of {name} have no bound").into(),
        )
    }

    /// Bounds on the lengths of the two derivatives of a surface that is moved by up to `offset` along its normal.
    fn speeds(&mut self, node: Node, reach: f64, offset: f64, depth: usize) -> Result<[f64; 2]> {
        self.enter(node, depth)?;
        let (angle, depth) = (self.angle, depth + 1);
        Ok(match self.file.surface(node, angle, self.cx)? {
            Surface::Plane => [1.0, 1.0],
            Surface::Cone { radius, slope } => {
                [angle * (radius.abs() + slope.abs() * reach + offset), libm::hypot(1.0, slope)]
            }
            Surface::Torus { major, minor } => [major.abs(), 0.0].map(|ring| angle * (ring + minor.abs() + offset)),
            Surface::Offset { basis, distance } => self.placed_speeds(basis, reach, offset + distance.abs(), depth)?,
            Surface::Part { basis, start, scale } => {
                let speeds = self.placed_speeds(basis, reach + start, offset / scale, depth)?;
                self.enlarged(speeds, scale)
            }
            Surface::Unknown => return Err(self.unknown(node)),
            Surface::Ruled(_) | Surface::Extrusion { motion: None, .. } if offset > 0.0 => {
                return Err(self.unknown(node));
            }
            Surface::Spline => {
                let (speeds, added) = (self.spline(node)?.speeds, self.offset_speeds(node, None, reach, offset)?);
                [speeds[0] + added[0], speeds[1] + added[1]]
            }
            Surface::Extrusion { curve: profile, length, to, motion } => {
                let mut curve = self.extent(profile, reach, depth)?;
                curve.speeds[0] += self.offset_speeds(profile, motion, reach, offset)?[0];
                to.map_or([curve.speeds[0], length], |to| {
                    [curve.speed_either_way(), (vector::distance(&curve.centre, &to) + curve.radius).max(1.0)]
                })
            }
            Surface::Revolution { curve: profile, origin, direction } => {
                let (curve, motion) = (self.extent(profile, reach, depth)?, Motion::About { origin, direction });
                let added = self.offset_speeds(profile, Some(motion), reach, offset)?[0];
                let radius = vector::length(&motion.velocity(curve.centre)) + curve.radius + offset;
                [angle * radius, curve.speeds[0] + added]
            }
            Surface::Ruled([first, second]) => {
                let (a, b) = (self.extent(first, reach, depth)?, self.extent(second, reach, depth)?);
                [
                    a.speed_either_way().max(b.speed_either_way()),
                    vector::distance(&a.centre, &b.centre) + a.radius + b.radius,
                ]
            }
        })
    }

    fn placed_speeds(&mut self, node: Node, reach: f64, offset: f64, depth: usize) -> Result<[f64; 2]> {
        let [least, most] = self.file.placement(node).map_or([1.0; 2], |placement| placement.scales());
        let offset = if offset > 0.0 { offset / least } else { 0.0 };
        let speeds = self.speeds(node, reach, offset, depth)?;
        Ok(self.enlarged(speeds, most))
    }

    fn enlarged(&mut self, speeds: [f64; 2], scale: f64) -> [f64; 2] {
        self.jump *= scale;
        speeds.map(|speed| speed * scale)
    }

    /// What `offset` adds to the speeds of `node`, which is a spline surface or else a profile that `motion` sweeps.
    fn offset_speeds(&mut self, node: Node, motion: Option<Motion>, reach: f64, offset: f64) -> Result<[f64; 2]> {
        if offset == 0.0 {
            return Ok([0.0; 2]);
        }
        let Bending { rates, jump } = match motion {
            Some(motion) => self.swept(node, motion, reach, 0)?,
            None => self.spline_bending(node, None)?,
        };
        if !(rates[0] + rates[1] + jump).is_finite() {
            let name = self.file.name(node);
            fail!(Unsupported, "the curve lies on an offset, and the turning of the normal of {name} has no bound");
        }
        self.jump += offset * jump;
        Ok(rates.map(|rate| offset * rate))
    }

    /// How the normal turns along a profile, in its place.
    fn swept(&mut self, node: Node, mut motion: Motion, reach: f64, depth: usize) -> Result<Bending> {
        self.enter(node, depth)?;
        let mut scale = 1.0;
        if let Some(placement) = self.file.placement(node) {
            let [least, most] = placement.scales();
            // Only a scaled rotation keeps angles.
            if most - least > PRINTED_PRECISION * most {
                return Err(self.unknown(node));
            }
            (motion, scale) = (motion.inside(placement), least);
        }
        let course = match self.file.curve(node, self.cx)? {
            Curve::Spline => return self.spline_bending(node, Some(motion)),
            Curve::Part { basis, start, .. } => return self.swept(basis, motion, reach + start, depth + 1),
            Curve::Chain(parts) if parts.len() == 1 => return self.swept(parts[0], motion, reach, depth + 1),
            Curve::Line { origin, direction, .. } => Course::Straight { origin, direction },
            Curve::Bounded { course, .. } | Curve::Hyperbola { course, .. } | Curve::Parabola { course, .. } => course,
            Curve::Chain(_) | Curve::Unknown => Course::Unknown,
        };
        let speed = self.extent(node, reach, depth)?.speeds[0] / scale;
        Ok(Bending { rates: [motion.curvature(course) * speed, 0.0], jump: 0.0 })
    }

    /// The extent of a curve, in its place, for parameters within `reach`.
    fn extent(&mut self, node: Node, reach: f64, depth: usize) -> Result<Extent> {
        self.enter(node, depth)?;
        let open = |centre, radius, speed| Extent { centre, radius, speeds: [speed, 0.0], span: 2.0 * reach };
        let mut extent = match self.file.curve(node, self.cx)? {
            Curve::Spline => self.spline(node)?,
            Curve::Bounded { centre, radius, speed, span, .. } => Extent { span, ..open(centre, radius, speed) },
            Curve::Line { origin, speed, .. } => open(origin, speed * reach, speed),
            Curve::Hyperbola { centre, size, .. } => open(centre, size * libm::cosh(reach), size * libm::cosh(reach)),
            Curve::Parabola { vertex, focal, .. } => {
                open(vertex, focal * reach * (reach + 2.0), 2.0 * focal * (reach + 1.0))
            }
            Curve::Part { basis, start, points } => {
                let mut extent = self.extent(basis, reach + start, depth + 1)?;
                points.into_iter().for_each(|point| extent.include(point, 0.0));
                extent
            }
            Curve::Chain(parts) => {
                let (&first, rest) = parts.split_first().ok_or_else(|| self.unknown(node))?;
                let mut whole = self.extent(first, reach, depth + 1)?;
                for &part in rest {
                    let part = self.extent(part, reach, depth + 1)?;
                    whole.include(part.centre, part.radius);
                    (whole.speeds[0], whole.span) = (whole.speeds[0].max(part.speeds[0]), whole.span + part.span);
                }
                whole
            }
            Curve::Unknown => return Err(self.unknown(node)),
        };
        if let Some(placement) = self.file.placement(node) {
            let scale = placement.scales()[1];
            extent.centre = placement.apply(extent.centre);
            (extent.radius, extent.speeds[0]) = (extent.radius * scale, extent.speeds[0] * scale);
        }
        Ok(extent)
    }

    /// Changes what is known of a spline, and returns that.
    #[inline(never)]
    fn known(&self, node: Node, change: &dyn Fn(&mut Known)) -> Known {
        let index = self.file.outline().splines.partition_point(|&spline| spline < node);
        let mut all = self.extents.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = all[index].get_or_insert_default();
        change(known);
        **known
    }

    fn spline_bending(&self, node: Node, motion: Option<Motion>) -> Result<Bending> {
        if let Some((_, found)) = self.known(node, &|_| {}).bending.filter(|known| known.0 == motion) {
            return Ok(found);
        }
        let spline = self.read(node)?;
        if spline.dimension() != 3 {
            return Err(self.unknown(node));
        }
        // A profile in a plane with its axis may touch that, and its normal is still known there.
        let level = motion.and_then(|motion| motion.level_direction(spline.points().as_chunks().0));
        let found = bending(&spline.into(), level.map(Motion::Along).or(motion), self.cx)?;
        self.known(node, &|known| known.bending = Some((motion, found)));
        Ok(found)
    }

    #[inline(never)]
    fn read(&self, node: Node) -> Result<Spline> {
        self.file.spline(node, self.cx)?.spline.map_err(|_| self.unknown(node))
    }

    fn spline(&self, node: Node) -> Result<Extent> {
        if let Some(extent) = self.known(node, &|_| {}).extent {
            return Ok(extent);
        }
        let spline = self.read(node)?;
        let (centre, radius) = ball(polygon(&spline));
        let [start, end] = spline.knots[0].domain();
        let extent = Extent { centre, radius, speeds: spline_speeds(&spline, None, self.cx)?, span: end - start };
        let mut domains = spline.knots.iter().map(Knots::domain).zip(extent.speeds);
        let is_erratic = domains.any(|([start, end], speed)| speed * (end - start) > ERRATIC * radius);
        self.known(node, &|known| (known.extent, known.is_erratic) = (Some(extent), is_erratic));
        Ok(extent)
    }
}
