//! Seeded models: a spline that may be degenerate, what is derived from it, and perhaps a trimming curve on that.

use bezkit::cad::Format;
use fastrand::Rng;

use crate::shape::{Nurbs, Point, Step, derived};

#[derive(Debug)]
pub struct Case {
    pub format: Format,
    /// Millimetres per unit.
    pub unit: f64,
    pub base: Nurbs,
    /// The range of u that the file states.
    pub range: [f64; 2],
    pub steps: Vec<Step>,
    /// A curve in the parameters of the shape that the first so many steps make.
    pub trim: Option<(Nurbs, usize)>,
    /// The scale of the instance in which the model shows all that, and which of a format's ways places it.
    pub instance: Option<(f64, usize)>,
    pub degree: usize,
    pub tolerance: Option<f64>,
}

impl Case {
    pub fn is_surface(&self) -> bool {
        !self.base.is_curve()
            || self.steps.iter().any(|step| matches!(step, Step::Extrude(_) | Step::ExtrudeTo { .. } | Step::Revolve))
    }

    pub fn offsets(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step, Step::OffsetCurve { .. } | Step::OffsetSurface(_))).count()
    }

    /// The parameters of [`derived`] for which a point of the trimming curve stands.
    pub fn parameters(&self, [u, v, _]: Point) -> [f64; 2] {
        let convention = self.steps.iter().find_map(|step| match step {
            Step::Revolve if self.format == Format::Step => Some([v, u]),
            Step::ExtrudeTo { .. } => Some([self.range[0] + u * (self.range[1] - self.range[0]), v]),
            _ => None,
        });
        convention.unwrap_or([u, v])
    }

    pub fn new(seed: u64) -> Self {
        let mut dice = Dice(Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
        let format = if dice.chance(0.5) { Format::Step } else { Format::Iges };
        let kind = [Kind::Curve, Kind::Extrusion, Kind::Revolution, Kind::Surface, Kind::Surface][dice.0.usize(..5)];
        let (is_level, is_trimmed) = (dice.chance(0.6), kind != Kind::Curve && dice.chance(0.4));
        let degree = if is_trimmed && dice.chance(0.6) { 3 } else { dice.0.usize(4..=6) };
        let mut base = dice.base(kind, degree, is_level);
        dice.degenerate(&mut base, kind);
        let range = match dice.0.usize(..8) {
            0 if format == Format::Iges => [dice.power(-9.0, -0.5), 1.0 - dice.power(-2.0, -0.5)],
            1 if format == Format::Iges => [-dice.power(-12.0, -1.5), 1.0 + dice.power(-12.0, -1.5)],
            _ => [0.0, 1.0],
        };
        let (unit, instance) = (if dice.chance(0.2) { 25.4 } else { 1.0 }, (dice.power(-1.0, 2.0), dice.0.usize(..4)));
        let instance = dice.chance(0.4).then_some(instance);
        let degree = [1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3][dice.0.usize(..12)];
        let mut case =
            Self { format, unit, base, range, steps: Vec::new(), trim: None, instance, degree, tolerance: None };
        case.sweep(&mut dice, kind, is_level);
        let swept = case.steps.len();
        for _ in 0..[0, 1, 1, 1, 1, 2, 2, 3][dice.0.usize(..8)] {
            let distance = dice.power(-2.0, 0.7) * dice.sign();
            let across = if is_level { [0.0, 1.0, 0.0] } else { [0.6, 0.8, 0.0] };
            case.steps.push(if kind == Kind::Curve {
                Step::OffsetCurve { distance, across }
            } else {
                Step::OffsetSurface(distance)
            });
            if dice.chance(0.2) {
                case.steps.push(dice.placement(format));
            }
        }
        if is_trimmed {
            // In IGES a trimmed face may be offset in turn, but not between an entity and its own matrix.
            let level = dice.0.usize(swept..=case.steps.len());
            let level = level + usize::from(matches!(case.steps.get(level), Some(Step::Place { .. })));
            case.trim = Some((dice.trim(), if format == Format::Iges { level } else { case.steps.len() }));
        }
        let enlarged = |step: &Step| {
            if let Step::Place { rows, .. } = step { rows[0].iter().map(|x| x * x).sum::<f64>().sqrt() } else { 1.0 }
        };
        let scale = unit
            * instance.map_or(1.0, |instance| instance.0.max(1.0))
            * case.steps.iter().map(enlarged).product::<f64>();
        case.tolerance = dice.chance(0.95).then(|| scale * dice.power(-2.3, -0.7));
        case
    }

    fn sweep(&mut self, dice: &mut Dice, kind: Kind, is_level: bool) {
        if dice.chance(if self.format == Format::Iges { 0.4 } else { 0.1 }) {
            // A profile stays near its place, so that the sweep still crosses it.
            let gentle = Step::Place { rows: [[2.0, 0.0, 0.25], [0.0, 1.0, 0.0], [0.0, 0.0, 1.5]], shift: [0.0; 3] };
            let keeps_place = self.format == Format::Iges && kind != Kind::Surface && dice.chance(0.7);
            self.steps.push(if keeps_place { gentle } else { dice.placement(self.format) });
        }
        let vector =
            if is_level && dice.chance(0.5) { [0.0, 4.0, 0.0] } else { [3.0 * dice.spread(), 4.0, dice.spread()] };
        match (kind, self.format) {
            (Kind::Revolution, _) => self.steps.push(Step::Revolve),
            (Kind::Extrusion, Format::Step) => self.steps.push(Step::Extrude(vector)),
            (Kind::Extrusion, _) => {
                let from = derived(&self.base, &self.steps, [self.range[0], 0.0], 0);
                self.steps.push(Step::ExtrudeTo {
                    start: self.range[0],
                    to: [0, 1, 2].map(|k| from[k].value().0 + vector[k]),
                });
            }
            _ => {}
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Curve,
    Extrusion,
    Revolution,
    Surface,
}

struct Dice(Rng);

impl Dice {
    fn chance(&mut self, share: f64) -> bool {
        self.0.f64() < share
    }

    /// Between −1 and 1.
    fn spread(&mut self) -> f64 {
        2.0 * self.0.f64() - 1.0
    }

    fn sign(&mut self) -> f64 {
        self.spread().signum()
    }

    /// Between two powers of ten.
    fn power(&mut self, low: f64, high: f64) -> f64 {
        10.0_f64.powf(low + (high - low) * self.0.f64())
    }

    /// Clamped knots over [0, 1], with at most one inner knot that may repeat.
    fn knots(&mut self, degree: usize) -> Vec<f64> {
        let repeats = if degree > 1 && self.chance(0.25) { self.0.usize(1..degree) } else { 0 };
        [vec![0.0; degree + 1], vec![0.5 + 0.3 * self.spread(); repeats], vec![1.0; degree + 1]].concat()
    }

    /// A spline over the unit square whose points `place` gives from their mean knots.
    fn spline(&mut self, degrees: [usize; 2], mut place: impl FnMut(&mut Self, f64, f64) -> Point) -> Nurbs {
        let knots = degrees.map(|degree| self.knots(degree));
        let [u, v] = [0, 1].map(|axis| {
            let mean = |window: &[f64]| window[1..=degrees[axis]].iter().sum::<f64>() / degrees[axis].max(1) as f64;
            knots[axis].windows(degrees[axis] + 2).map(mean).collect::<Vec<_>>()
        });
        let points: Vec<_> =
            u.iter().flat_map(|&u| v.iter().map(move |&v| (u, v))).map(|(u, v)| place(self, u, v)).collect();
        let amount = if self.chance(0.25) { 0.15 } else { 0.0 };
        let weights = u.iter().flat_map(|_| vec![1.0 + amount * self.spread(); v.len()]).collect();
        Nurbs { degrees, knots, points, weights }
    }

    /// A curve rises along z and away from that axis, in the plane y = 0 if it is level.
    fn base(&mut self, kind: Kind, degree: usize, is_level: bool) -> Nurbs {
        let (wave, bulge) = (self.power(-1.5, 0.0), 2.0 * self.spread());
        if kind != Kind::Surface {
            let depth = if is_level { 0.0 } else { wave };
            return self.spline([degree, 0], |dice, u, _| {
                [2.0 + 4.0 * u + wave * dice.spread(), depth * dice.spread(), 8.0 * u]
            });
        }
        let (across, is_fan) = (self.0.usize(1..=3), self.chance(0.3));
        self.spline([degree, across], |dice, u, v| {
            let width = if is_fan { 8.0 * u } else { 8.0 };
            [8.0 * u, width * (v - 0.5), width / 8.0 * (0.5 * wave * dice.spread() + bulge * (u * u - v * v))]
        })
    }

    /// Makes a leg or a row at one end vanish, or all but vanish.
    fn degenerate(&mut self, base: &mut Nurbs, kind: Kind) {
        let ([rows, columns], points) = (base.counts(), &mut base.points);
        let [end, next] = if self.chance(0.6) { [0, 1] } else { [rows - 1, rows - 2] }.map(|row| row * columns);
        let share = if self.chance(0.5) { 0.0 } else { self.power(-12.0, -0.5) };
        let toward = |from: Point, to: Point| [0, 1, 2].map(|k| from[k] + share * (to[k] - from[k]));
        match self.0.usize(..8) {
            0 | 1 => (0..columns).for_each(|j| points[next + j] = toward(points[end + j], points[next + j])),
            // The short leg points another way than the one after it.
            2 => (0..columns).for_each(|j| {
                let [x, y, z] = points[next + j];
                points[next + j] = toward(points[end + j], [x + 0.3, y, z - 0.3]);
            }),
            3 if kind == Kind::Revolution => points[end] = toward([0.0, 0.0, points[end][2]], points[end]),
            3 => (1..columns).for_each(|j| points[end + j] = toward(points[end], points[end + j])),
            _ => {}
        }
    }

    /// A curve in the unit square, which may touch its edges or pass them.
    fn trim(&mut self) -> Nurbs {
        let (inset, degree) = (
            match self.0.usize(..6) {
                0 => 0.0,
                1 => -self.power(-9.0, -1.3),
                _ => self.power(-3.0, -0.7),
            },
            self.0.usize(3..=6),
        );
        self.spline([degree, 0], |dice, t, _| [inset + t * (1.0 - 2.0 * inset), 0.5 + 0.3 * dice.spread(), 0.0])
    }

    /// A rotation about z with a scale. A matrix of IGES may be skew too, by little or by much.
    fn placement(&mut self, format: Format) -> Step {
        let (scale, (sin, cos)) = (self.power(-1.0, 1.3), (3.0 * self.spread()).sin_cos());
        let skew = if format == Format::Iges && self.chance(0.5) { self.power(-3.0, -0.5) } else { 0.0 };
        let rows = [[cos, -sin, 0.0], [sin, cos, skew], [0.0, 0.0, 1.0 + skew]].map(|row| row.map(|x| x * scale));
        Step::Place { rows, shift: [0; 3].map(|_| 20.0 * self.spread()) }
    }
}
