//! Seeded geometry that is hard on rounding.

use bezkit::Context;
use bezkit::{Bezier, End, Knots, Method, Options, Result, Shape, Spline, Splitting};
use fastrand::Rng;

/// One case's source of randomness, and what all its geometry has in common.
pub struct Case {
    pub rng: Rng,
    pub dimension: usize,
    /// The extent of the geometry.
    pub size: f64,
    origin: Vec<f64>,
    /// The weights spread over this many decades. None is polynomial.
    pub decades: Option<f64>,
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let mut case = Self { rng: Rng::with_seed(seed), dimension: 0, size: 1.0, origin: Vec::new(), decades: None };
        case.dimension = case.pick(&[1, 2, 2, 3, 3, 3, 4, 5]);
        let [least, most] = case.pick(&[[-3.0, 3.0], [-3.0, 3.0], [-300.0, 280.0], [-322.0, -295.0], [270.0, 283.0]]);
        case.size = case.power_of_ten(least, most);
        let away = if case.rng.bool() { 0.0 } else { case.size * case.power_of_ten(0.0, 15.0) };
        case.origin = (0..case.dimension).map(|_| away * case.signed()).collect();
        case.decades = case.pick(&[None, None, None, None, Some(1e-13), Some(0.5), Some(0.5), Some(6.0), Some(59.0)]);
        case
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn signed(&mut self) -> f64 {
        2.0 * self.rng.f64() - 1.0
    }

    pub fn power_of_ten(&mut self, least: f64, most: f64) -> f64 {
        libm::pow(10.0, least + (most - least) * self.rng.f64())
    }

    /// Mostly low, and now and then up to `most`.
    pub fn degree(&mut self, least: usize, most: usize) -> usize {
        let most = if self.rng.usize(..16) == 0 { most } else { most.min(least + 1 + most / 8) };
        self.rng.usize(least..=most.max(least))
    }

    pub fn shape(&mut self, least: usize) -> Shape {
        // The exact proof would take long for a large net with very uneven weights.
        let share = self.decades.map_or(1, |decades| if decades > 1.0 { 5 } else { 2 });
        match self.rng.usize(..5) {
            0 => Shape::Patch(self.degree(least, 14 / share), self.degree(least, 14 / share)),
            1 => Shape::Triangle(self.degree(least, 12 / share)),
            _ => Shape::Curve(self.degree(least, 64 / share)),
        }
    }

    fn net(&mut self, count: usize, flat: bool) -> (Vec<f64>, Option<Vec<f64>>) {
        let points =
            (0..count * self.dimension).map(|i| self.origin[i % self.dimension] + self.size * self.signed()).collect();
        let unit = if self.rng.bool() { 1.0 } else { self.power_of_ten(-250.0, 240.0) };
        let decades = self.decades.map(|decades| if flat { decades } else { decades.min(6.0) });
        (points, decades.map(|decades| (0..count).map(|_| unit * self.power_of_ten(0.0, decades)).collect()))
    }

    pub fn bezier(&mut self, shape: Shape) -> Result<Bezier> {
        let (points, weights) = self.net(shape.count(), shape.directions() == 1 || shape.count() <= 4);
        Bezier::new(shape, self.dimension, points, weights)
    }

    /// Short and long domains, near and far from zero.
    pub fn domain(&mut self) -> [f64; 2] {
        let length = if self.rng.bool() { 1.0 } else { self.power_of_ten(-290.0, 280.0) };
        let start = self.pick(&[0.0, 0.0, -0.3, 1.0, 1e6, -1e12]) * length;
        [start, start + length]
    }

    /// Up to `most` distinct parameters within `domain`, some of them very close to the one before.
    pub fn parameters(&mut self, [start, end]: [f64; 2], most: usize) -> Vec<f64> {
        let mut last = start;
        let count = self.rng.usize(..=most);
        let values = (0..count).map(|_| {
            last = match self.rng.usize(..6) {
                0 => last.next_up().max(last + (end - start) * 1e-40),
                1 => last + (end - start) * self.power_of_ten(-16.0, -3.0),
                _ => last + (end - last) * self.rng.f64(),
            };
            last
        });
        let mut values: Vec<_> = values.filter(|&t| start < t && t < end).collect();
        values.dedup();
        values
    }

    fn knots(&mut self, degree: usize, domain @ [start, end]: [f64; 2], most: usize) -> Result<Knots> {
        let reach = if self.rng.usize(..4) == 0 && degree < 12 { end - start } else { 0.0 };
        let mut values = domain.to_vec();
        values.extend(
            (0..2 * degree)
                .map(|i| if i < degree { start - reach * self.rng.f64() } else { end + reach * self.rng.f64() }),
        );
        for t in self.parameters(domain, most) {
            let repeats = self.pick(&[1, 1, 1, 2.min(degree), degree, degree, degree + 1]);
            values.extend(vec![t; repeats]);
        }
        values.sort_by(f64::total_cmp);
        Knots::new(degree, values)
    }

    pub fn spline(&mut self, degrees: [usize; 2], domain: &[[f64; 2]]) -> Result<Spline> {
        let most = if domain.len() == 1 && degrees[0] < 12 { 4 } else { 1 };
        let knots = domain.iter().zip(degrees).map(|(&range, degree)| self.knots(degree, range, most));
        let knots = knots.collect::<Result<Vec<_>>>()?;
        let (points, weights) = self.net(knots.iter().map(Knots::count).product(), domain.len() == 1);
        Spline::new(knots, self.dimension, points, weights)
    }

    /// A spline that neither jumps nor nearly does.
    pub fn continuous_spline(&mut self, degrees: [usize; 2], domain: &[[f64; 2]]) -> Result<Spline> {
        let is_sound = |knots: &Knots| {
            let ([start, end], values) = (knots.domain(), knots.values());
            let mut inner = values.windows(knots.degree() + 1).filter(|own| start < own[0] && own[own.len() - 1] < end);
            inner.all(|own| own[own.len() - 1] - own[0] > 1e-3 * (end - start))
        };
        loop {
            let spline = self.spline(degrees, domain)?;
            if spline.knots().iter().all(is_sound) {
                return Ok(spline);
            }
        }
    }

    /// The degrees and the domain of a curve or surface.
    pub fn layout(&mut self, least: usize) -> ([usize; 2], Vec<[f64; 2]>) {
        match self.shape(least) {
            Shape::Patch(p, q) => ([p.min(6), q.min(6)], vec![self.domain(), self.domain()]),
            shape => ([shape.degrees()[0].min(30), 0], vec![self.domain()]),
        }
    }

    /// A small length: often near the rounding of the coordinates, and otherwise anything up to the size.
    pub fn small(&mut self) -> f64 {
        let magnitude = self.origin.iter().fold(self.size, |most, x| x.abs().max(most));
        let length = if self.rng.bool() {
            magnitude * self.power_of_ten(-16.5, -12.0)
        } else {
            self.size * self.power_of_ten(-12.0, 0.0)
        };
        length.max(f64::from_bits(1))
    }

    /// Moves no point, one, or all of them, by up to `amount`.
    pub fn shaken(&mut self, points: &[f64], amount: f64) -> Vec<f64> {
        let (mode, chosen) = (self.rng.usize(..4), self.rng.usize(..points.len()));
        let moved =
            |(i, x): (usize, &f64)| if mode > 1 || mode == 1 && i == chosen { x + amount * self.signed() } else { *x };
        points.iter().enumerate().map(moved).collect()
    }

    pub fn shaken_bezier(&mut self, bezier: &Bezier, amount: f64) -> Result<Bezier> {
        Bezier::new(
            bezier.shape(),
            self.dimension,
            self.shaken(bezier.points(), amount),
            bezier.weights().map(Vec::from),
        )
    }

    pub fn shaken_spline(&mut self, spline: &Spline, amount: f64) -> Result<Spline> {
        let points = self.shaken(spline.points(), amount);
        Spline::new(spline.knots().to_vec(), self.dimension, points, spline.weights().map(Vec::from))
    }

    /// The spline with its rows of points drawn apart along the first axis, and a surface's columns along the second.
    pub fn drawn_out(&mut self, spline: &Spline) -> Result<Spline> {
        let (columns, mut points) = (spline.knots().get(1).map_or(1, Knots::count), spline.points().to_vec());
        for (i, point) in points.chunks_mut(self.dimension).enumerate() {
            point
                .iter_mut()
                .zip([i / columns, i % columns])
                .for_each(|(x, steps)| *x += 2.0 * self.size * steps as f64);
        }
        Spline::new(spline.knots().to_vec(), self.dimension, points, spline.weights().map(Vec::from))
    }

    /// The same spline with more knots, apart from rounding.
    pub fn bloated(&mut self, spline: &Spline) -> Result<Spline> {
        let axis = self.rng.usize(..spline.knots().len());
        let knots = self.parameters(spline.knots()[axis].domain(), 3);
        spline.insert_knots(axis, &knots, &Context::new())
    }

    /// Degrees a little higher, and at times much higher for a curve.
    pub fn higher(&mut self, [p, q]: [usize; 2], directions: usize) -> [usize; 2] {
        [p + self.degree(1, if directions == 1 { 24 } else { 2 }), q + self.rng.usize(..3)]
    }

    pub fn options(&mut self, degrees: [usize; 2], tolerance: Option<f64>) -> Options {
        let mut options = Options::new(1, tolerance);
        options.degree = degrees.map(|degree| degree.max(1));
        options.polynomial = self.rng.usize(..4) == 0;
        options.watertight = self.rng.usize(..4) == 0;
        options.splitting = self.pick(&[Splitting::Longest, Splitting::Halving]);
        options.max_points = Some(300);
        options
    }

    /// As `options`, with any method.
    pub fn piece_options(&mut self, degrees: [usize; 2], tolerance: Option<f64>) -> Options {
        use Method::*;
        let mut options = self.options(degrees, tolerance);
        options.method =
            self.pick(&[Optimal, Optimal, Perturbation, PseudoInverse, Chebyshev, Forrest, Farin, Minimax]);
        if options.method == Optimal && self.rng.bool() {
            options.ends = Some([self.pick(&[End::Free, End::C(0)]); 2]);
        }
        options
    }
}
