//! Each enclosure must hold the points of its shape, and must shrink with the square of its box.

use std::sync::Arc;

use super::formulas::Enclosed;
use crate::Context;
use crate::algebra::span::{Region, within};
use crate::geometry::affine::{Affine, Point, unit};
use crate::geometry::exact::{ConicKind, Curve, CurveForm, Link, Patches, Path, Surface, SurfaceForm, Uv};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::distance;

struct Shapes(fastrand::Rng);

impl Shapes {
    fn point(&mut self) -> Point {
        [(); 3].map(|()| 2.0 * self.0.f64() - 1.0)
    }

    /// A rational spline over the unit domain that stays near the plane of its parameters, so that it has a normal.
    fn patches(&mut self, directions: usize) -> Patches {
        let knots = |degree: usize| Knots::clamped_uniform(degree, degree + 3).unwrap();
        let knots: Vec<_> = (0..directions).map(|_| knots(self.0.usize(2..6))).collect();
        let (rows, columns) = (knots[0].count(), knots.get(1).map_or(1, Knots::count));
        let mut points = Vec::new();
        for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
            points.extend([knots[0].greville(i), knots.get(1).map_or(0.3, |v| v.greville(j)), 0.3 * self.0.f64()]);
        }
        let weights = (0..rows * columns).map(|_| 1.0 + self.0.f64()).collect();
        Patches::new(&Spline::new(knots, 3, points, Some(weights)).unwrap(), 0, &Affine::IDENTITY, &Context::new())
            .unwrap()
    }

    fn curve(&mut self, kind: usize) -> Curve {
        let form = match kind {
            0 => CurveForm::Line { origin: self.point(), direction: self.point() },
            1..4 => {
                let kind = [ConicKind::Ellipse, ConicKind::Hyperbola, ConicKind::Parabola][kind - 1];
                CurveForm::Conic { kind, centre: self.point(), x: self.point(), y: self.point() }
            }
            4 => CurveForm::Spline(self.patches(1).into()),
            5 => {
                let links =
                    [(4, [0.9, 0.1]), (1, [1.0, 3.0])].map(|(kind, range)| Link { curve: self.curve(kind), range });
                CurveForm::Chain { links: links.into(), breaks: vec![0.0, 0.4, 1.0] }
            }
            _ => CurveForm::Offset { basis: self.curve(4), distance: 0.1, normal: [0.0, 1.0, 0.0] },
        };
        Curve::new(form, 0.0)
    }

    fn surface(&mut self, kind: usize, profile: usize) -> Surface {
        let form = match kind {
            0 => SurfaceForm::Plane { origin: self.point(), x: self.point(), y: self.point() },
            1 => SurfaceForm::Extrusion { profile: self.curve(profile), direction: self.point() },
            2 => {
                SurfaceForm::Revolution { profile: self.curve(profile), origin: self.point(), axis: unit(self.point()) }
            }
            3 => SurfaceForm::Ruled { rails: [self.curve(4), self.curve(5)] },
            4 => SurfaceForm::Spline(self.patches(2).into()),
            _ => SurfaceForm::Offset { basis: self.surface(kind - 5, profile % 6), distance: 0.2 },
        };
        Surface::new(Arc::new(form), [None; 2], 0.0)
    }

    /// Checks boxes of three sizes around one place, and tells whether the two smaller ones shrink as they should.
    fn check(&mut self, shape: &impl Enclosed, point: impl Fn(Uv) -> Point) -> bool {
        let start = [(); 2].map(|()| 0.6 * self.0.f64());
        let [_, small, tiny] = [0.4, 1e-3, 1e-4].map(|size| {
            let region: Region = start.map(|start| [start, start + size]);
            let enclosure = shape.enclose(region);
            for at in (0..121).map(|k| [k / 11, k % 11].map(|step| f64::from(step) / 10.0)) {
                let apart = distance(&point(within(region, at)), &enclosure.at(at.map(|share| 2.0 * share - 1.0)));
                assert!(apart <= enclosure.radius || !enclosure.radius.is_finite(), "{apart} is outside {enclosure:?}");
            }
            enclosure.radius
        });
        // Beyond its domain a shape stands still, and only rounding is left.
        tiny < (small / 50.0).max(1e-9)
    }
}

#[test]
fn enclosures_hold_their_shapes_and_converge() {
    let mut shapes = Shapes(fastrand::Rng::with_seed(1));
    for kind in 0..10 {
        let converges = |round: &usize| {
            let (surface, trim) = (shapes.surface(kind, round % 7), shapes.curve(round % 7));
            let paths = [None, Some(surface.clone())].map(|host| Path::new(trim.clone(), [0.9, 0.1], host));
            let of_paths = paths.map(|path| shapes.check(&path, |[share, _]| path.point(share)));
            shapes.check(&surface, |at| surface.point(at)) && of_paths == [true; 2]
        };
        // A few of the boxes lie across a joint, or beside a place without a normal.
        let count = (0..70).filter(converges).count();
        assert!(count >= 60, "{count} of the surfaces of kind {kind} converge");
    }
}
