//! Decides in integers, without any rounding, whether two functions are anywhere further apart than a given length.
//!
//! All nets are homogeneous, so a factor common to a whole net changes nothing. That keeps fractions out.

use bezkit::{Bezier, Knots, ParameterMap, Shape, Spline};
use num_bigint::BigInt;
use num_traits::{Float, One, ToPrimitive, Zero};

type Point = Vec<BigInt>;

/// The numbers as integers, after multiplying all by the least power of two that allows it, and its exponent.
fn integers(numbers: impl IntoIterator<Item = f64>) -> (Vec<BigInt>, i32) {
    let decode = |number: f64| {
        assert!(number.is_finite());
        let (mantissa, exponent, sign) = number.integer_decode();
        let zeros = mantissa.trailing_zeros() % 64;
        (i64::from(sign) * (mantissa >> zeros) as i64, i32::from(exponent) + zeros as i32)
    };
    let parts: Vec<_> = numbers.into_iter().map(decode).collect();
    let least = parts.iter().filter(|part| part.0 != 0).map(|part| part.1).min().unwrap_or(0);
    (parts.iter().map(|&(mantissa, exponent)| BigInt::from(mantissa) << (exponent - least).max(0)).collect(), -least)
}

fn factorial(n: usize) -> BigInt {
    (1..=n).product()
}

fn binomials(n: usize) -> Vec<BigInt> {
    (0..n).fold(vec![BigInt::one()], |mut row, k| {
        row.push(&row[k] * (n - k) / (k + 1));
        row
    })
}

fn combination(terms: &[(&BigInt, &Point)]) -> Point {
    (0..terms[0].1.len()).map(|c| terms.iter().map(|(factor, point)| *factor * &point[c]).sum()).collect()
}

/// A grid of homogeneous points, by rows, with the weight last in each point.
#[derive(Clone)]
struct Grid(Vec<Vec<Point>>);

impl Grid {
    fn degrees(&self) -> [usize; 2] {
        [self.0.len() - 1, self.0[0].len() - 1]
    }

    fn transposed(self) -> Self {
        let mut columns = vec![Vec::new(); self.0[0].len()];
        self.0.into_iter().for_each(|row| columns.iter_mut().zip(row).for_each(|(column, point)| column.push(point)));
        Self(columns)
    }

    /// Multiplies each point by `factors(degree)` at its row and at its column.
    fn times(mut self, factors: impl Fn(usize) -> Vec<BigInt>) -> Self {
        let [outer, inner] = self.degrees().map(factors);
        for (row, outer) in self.0.iter_mut().zip(outer) {
            for (point, inner) in row.iter_mut().zip(&inner) {
                let factor = &outer * inner;
                point.iter_mut().for_each(|value| *value *= &factor);
            }
        }
        self
    }

    /// The Bézier rows over `range`, within one span of `knots`. Row i is the blossom at `local[i..i + degree]`, and
    /// each level of de Boor's scheme exchanges one argument for the start of the range. Then the same in mirror.
    fn cut(&self, knots: &Knots, range: [f64; 2]) -> Self {
        let (degree, span) = (knots.degree(), knots.values().partition_point(|&knot| knot <= range[0]) - 1);
        let (mut local, _) = integers(knots.values()[span + 1 - degree..=span + degree].iter().copied().chain(range));
        let mut rows = self.0[span - degree..=span].to_vec();
        let (end, start) = (local.pop().unwrap(), local.pop().unwrap());
        for t in [start, -end] {
            while degree > 0 && local[0] != t {
                let open = (0..degree).filter(|&i| local[i] != t).count();
                let mut widths: Vec<_> = (0..open).map(|i| &local[i + degree] - &local[i]).collect();
                widths.sort();
                widths.dedup();
                let common: BigInt = widths.iter().product();
                for i in 0..=degree {
                    rows[i] = if i < open {
                        let rest = &common / (&local[i + degree] - &local[i]);
                        let (low, high) = ((&local[i + degree] - &t) * &rest, (&t - &local[i]) * &rest);
                        rows[i].iter().zip(&rows[i + 1]).map(|(a, b)| combination(&[(&low, a), (&high, b)])).collect()
                    } else {
                        rows[i].iter().map(|point| combination(&[(&common, point)])).collect()
                    };
                }
                local.remove(0);
                local.insert(degree - 1, t.clone());
            }
            rows.reverse();
            local = local.iter().rev().map(|knot| -knot).collect();
        }
        Self(rows)
    }

    /// The Bézier rows of a spline on `knots` as a function of another parameter, over one `piece` of a map. This is de
    /// Casteljau's algorithm with polynomials for its two factors, all of which carry their binomials.
    fn composed(&self, knots: &Knots, piece: &[f64]) -> Self {
        let span = knots.values().partition_point(|&knot| knot <= piece[0] && knot < knots.domain()[1]) - 1;
        let range = [knots.values()[span], knots.values()[span + 1]];
        assert!(piece.iter().all(|value| (range[0]..=range[1]).contains(value)));
        let (numbers, _) = integers(range.into_iter().chain(piece.iter().copied()));
        let factors = numbers[2..].iter().zip(binomials(piece.len() - 1));
        let factors: Vec<_> =
            factors.map(|(s, binomial)| [(&numbers[1] - s) * &binomial, (s - &numbers[0]) * &binomial]).collect();
        let mut level: Vec<Vec<Vec<Point>>> = self.cut(knots, range).0.into_iter().map(|row| vec![row]).collect();
        let zero: Vec<Point> = level[0][0].iter().map(|point| vec![BigInt::zero(); point.len()]).collect();
        while level.len() > 1 {
            let blend = |pair: &[Vec<Vec<Point>>]| {
                let mut sums = vec![zero.clone(); pair[0].len() + factors.len() - 1];
                for (side, (i, row), (j, factor)) in (0..2).flat_map(|side| {
                    let factors = &factors;
                    pair[side]
                        .iter()
                        .enumerate()
                        .flat_map(move |row| factors.iter().enumerate().map(move |own| (side, row, own)))
                }) {
                    sums[i + j]
                        .iter_mut()
                        .flatten()
                        .zip(row.iter().flatten())
                        .for_each(|(sum, x)| *sum += x * &factor[side]);
                }
                sums
            };
            level = level.windows(2).map(blend).collect();
        }
        let mut rows = level.remove(0);
        let (all, divisors) = (factorial(rows.len() - 1), binomials(rows.len() - 1));
        for (row, divisor) in rows.iter_mut().zip(divisors) {
            let factor = &all / divisor;
            row.iter_mut().flatten().for_each(|x| *x *= &factor);
        }
        Self(rows)
    }

    /// The halves of the rows' direction.
    fn halves(self) -> [Self; 2] {
        let (mut level, mut low, mut high) = (self.0, Vec::new(), Vec::new());
        let degree = level.len() - 1;
        for depth in 0..=degree {
            let raised =
                |row: &Vec<Point>| row.iter().map(|p| p.iter().map(|x| x << (degree - depth)).collect()).collect();
            low.push(raised(&level[0]));
            high.push(raised(&level[degree - depth]));
            for i in 0..degree - depth {
                let (before, after) = level.split_at_mut(i + 1);
                before[i].iter_mut().flatten().zip(after[0].iter().flatten()).for_each(|(a, b)| *a += b);
            }
        }
        high.reverse();
        [Self(low), Self(high)]
    }

    /// The difference of two grids whose points carry their binomials, as a plain Bézier grid.
    fn difference(sides: [&Self; 2], polynomial: bool) -> Self {
        let [a, b] = sides.map(Self::degrees);
        let [p, q] = [0, 1].map(|axis| if polynomial { a[axis].max(b[axis]) } else { a[axis] + b[axis] });
        let weight = sides[0].0[0][0].len() - 1;
        let mut sum = vec![vec![vec![BigInt::zero(); weight + 1]; q + 1]; p + 1];
        for (side, own) in [a, b].into_iter().enumerate() {
            let other = &sides[1 - side].0;
            // The constant denominator of a polynomial can be written at any degree.
            let denominator = if polynomial {
                let constant = vec![vec![vec![other[0][0][weight].clone()]; q - own[1] + 1]; p - own[0] + 1];
                Self(constant).times(binomials).0
            } else {
                other.iter().map(|row| row.iter().map(|point| vec![point[weight].clone()]).collect()).collect()
            };
            for ((i, j), point) in entries(&sides[side].0) {
                for ((k, l), factor) in entries(&denominator) {
                    for (total, value) in sum[i + k][j + l].iter_mut().zip(&point[..weight + 1 - side]) {
                        if side == 0 { *total += value * &factor[0] } else { *total -= value * &factor[0] }
                    }
                }
            }
        }
        Self(sum).times(|n| {
            let (row, all) = (binomials(n), factorial(n));
            row.iter().map(|binomial| &all / binomial).collect()
        })
    }
}

fn entries<T>(rows: &[Vec<T>]) -> impl Iterator<Item = ((usize, usize), &T)> {
    rows.iter().enumerate().flat_map(|(i, row)| row.iter().enumerate().map(move |(j, entry)| ((i, j), entry)))
}

/// The difference of two functions, cell by cell.
pub struct Difference {
    cells: Vec<Grid>,
    /// The coordinates have been multiplied by 2 to this power.
    exponent: i32,
}

/// The homogeneous points of two nets, at one scale, and whether both are polynomial.
fn lift(nets: [(&[f64], Option<&[f64]>); 2], dimension: usize) -> ([Vec<Point>; 2], i32, bool) {
    let (all, exponent) = integers(nets[0].0.iter().chain(nets[1].0).copied());
    let coordinates: [&[BigInt]; 2] = all.split_at(nets[0].0.len()).into();
    let points = [0, 1].map(|side| {
        let count = nets[side].0.len() / dimension;
        let (weights, _) = integers((0..count).map(|i| nets[side].1.map_or(1.0, |weights| weights[i])));
        let pairs = coordinates[side].chunks(dimension).zip(weights);
        pairs.map(|(point, weight)| point.iter().map(|x| x * &weight).chain([weight.clone()]).collect()).collect()
    });
    (points, exponent, nets.iter().all(|net| net.1.is_none()))
}

/// The part of a triangle between `corners`, as a patch with one edge collapsed, whose points carry their binomials.
fn triangle_as_patch(net: &[Point], degree: usize, corners: &[[f64; 2]]) -> Grid {
    let (numbers, _) = integers(corners.iter().flatten().copied().chain([1.0]));
    let corners: Vec<_> =
        numbers.chunks_exact(2).map(|c| [c[0].clone(), c[1].clone(), &numbers[6] - &c[0] - &c[1]]).collect();
    let step = |rows: &[Vec<Point>], [u, v, w]: &[BigInt; 3]| -> Vec<Vec<Point>> {
        let blend =
            |r: usize, k: usize| combination(&[(u, &rows[r][k]), (v, &rows[r + 1][k]), (w, &rows[r + 1][k + 1])]);
        (0..rows.len() - 1).map(|r| (0..=r).map(|k| blend(r, k)).collect()).collect()
    };
    let mut first: Vec<_> = (0..=degree).map(|r| net[r * (r + 1) / 2..][..=r].to_vec()).collect();
    let mut patch = vec![vec![vec![BigInt::zero(); net[0].len()]; degree + 1]; degree + 1];
    for r in (0..=degree).rev() {
        let mut second = first.clone();
        for k in (0..=r).rev() {
            let point = (0..k).fold(second.clone(), |rows, _| step(&rows, &corners[2])).swap_remove(0).swap_remove(0);
            let multinomial = &binomials(degree)[r] * &binomials(r)[k];
            for (total, binomial) in patch[r][k..].iter_mut().zip(binomials(degree - r)) {
                *total = combination(&[(&BigInt::one(), total), (&(&multinomial * binomial), &point)]);
            }
            second = step(&second, &corners[1]);
        }
        first = step(&first, &corners[0]);
    }
    Grid(patch)
}

impl Difference {
    /// Over the domain of `result`.
    pub fn of_splines(source: &Spline, result: &Spline) -> Self {
        Self::of_mapped([source, result], &[], &Self::cells([source, result], &[]))
    }

    /// The ranges of the cells between the knots of a source and those of a result, or those of its `maps`.
    pub fn cells([source, result]: [&Spline; 2], maps: &[ParameterMap]) -> Vec<Vec<[f64; 2]>> {
        let mut cells = vec![Vec::new()];
        for (axis, knots) in source.knots().iter().enumerate() {
            let other = moving(maps, axis).map_or(&result.knots()[axis], |map| &map.knots()[0]);
            let [start, end] = other.domain();
            let mut breaks: Vec<_> =
                knots.values().iter().chain(other.values()).map(|knot| knot.clamp(start, end)).collect();
            breaks.sort_by(f64::total_cmp);
            breaks.dedup();
            cells = cells
                .iter()
                .flat_map(|cell| breaks.windows(2).map(move |pair| [cell, &[[pair[0], pair[1]]][..]].concat()))
                .collect();
        }
        cells
    }

    /// A source less a result at the parameters that the `maps` give, over some of their `cells`.
    pub fn of_mapped(splines: [&Spline; 2], maps: &[ParameterMap], cells: &[Vec<[f64; 2]>]) -> Self {
        let (points, exponent, polynomial) = lift(splines.map(|s| (s.points(), s.weights())), splines[0].dimension());
        let grids = [0, 1].map(|side| {
            let columns = splines[side].knots().get(1).map_or(1, Knots::count);
            Grid(points[side].chunks(columns).map(<[Point]>::to_vec).collect())
        });
        let cut = |side: usize, grid: &Grid, axis: usize, range: [f64; 2]| {
            let knots = &splines[side].knots()[axis];
            let Some(map) = moving(maps, axis).filter(|_| side == 1) else {
                return grid.cut(knots, range).transposed();
            };
            let (own, degree) = (map.knots()[0].values(), map.knots()[0].degree());
            let span = own.partition_point(|&knot| knot <= range[0]) - 1;
            let whole = grid.composed(knots, &map.points()[span - degree..=span]);
            let ends = [own[span], own[span + 1]].map(|end| vec![end; whole.0.len()]);
            whole.cut(&Knots::new(whole.0.len() - 1, ends.concat()).unwrap(), range).transposed()
        };
        let mut differences = Vec::new();
        for strip in cells.chunk_by(|a, b| a[0] == b[0]) {
            let rows = [0, 1].map(|side| cut(side, &grids[side], 0, strip[0][0]));
            for cell in strip {
                let own = |side: usize| {
                    cell.get(1).map_or_else(|| rows[side].clone(), |&range| cut(side, &rows[side], 1, range))
                };
                differences
                    .push(Grid::difference([0, 1].map(|side| own(side).times(binomials)).each_ref(), polynomial));
            }
        }
        Self { cells: differences, exponent }
    }

    /// `result` stands for the part of `source` between `corners`.
    pub fn of_triangles(source: &Bezier, corners: &[[f64; 2]], result: &Bezier) -> Self {
        let nets = [source, result].map(|bezier| (bezier.points(), bezier.weights()));
        let ([a, b], exponent, polynomial) = lift(nets, source.dimension());
        let a = triangle_as_patch(&a, source.shape().degrees()[0], corners);
        let b = triangle_as_patch(&b, result.shape().degrees()[0], &WHOLE);
        Self { cells: vec![Grid::difference([&a, &b], polynomial)], exponent }
    }

    pub fn of_beziers(a: &Bezier, b: &Bezier) -> Self {
        if let Shape::Triangle(_) = a.shape() {
            return Self::of_triangles(a, &WHOLE, b);
        }
        Self::of_splines(&as_spline(a), &as_spline(b))
    }

    /// Whether it is somewhere longer than `length`.
    pub fn exceeds(&self, length: f64) -> bool {
        if length == f64::INFINITY {
            return false;
        }
        let (mantissa, exponent) = integers([length]);
        let limit = Limit { mantissa: mantissa[0].clone(), exponent: self.exponent - exponent };
        let mut pending: std::collections::BinaryHeap<_> =
            self.cells.iter().map(|cell| limit.survey(cell.clone())).collect();
        // A length within 1e-12 of the height of a ridge takes millions of cells.
        for _ in 0..20_000_000 {
            let Some(cell) = pending.pop().filter(|cell| cell.rank.1) else { return false };
            if cell.rank.0 {
                return true;
            }
            let grid = if cell.along_columns { cell.grid.transposed() } else { cell.grid };
            pending.extend(grid.halves().map(|half| limit.survey(half)));
        }
        panic!("undecided");
    }
}

/// The map of a direction, unless its parameter stays.
fn moving(maps: &[ParameterMap], axis: usize) -> Option<&Spline> {
    maps.get(axis).filter(|map| !map.is_identity()).map(ParameterMap::spline)
}

pub const WHOLE: [[f64; 2]; 3] = [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0]];

pub fn as_spline(bezier: &Bezier) -> Spline {
    Spline::from_bezier(bezier, &[[0.0, 1.0]; 2][..bezier.shape().directions()]).unwrap()
}

/// `mantissa` times 2 to the `exponent`, in the units of the coordinates.
struct Limit {
    mantissa: BigInt,
    exponent: i32,
}

struct Cell {
    /// Whether a corner is beyond the limit, whether any point is, and the bits of about the longest corner.
    rank: (bool, bool, u64),
    along_columns: bool,
    grid: Grid,
}

impl Limit {
    /// Whether the point is beyond the limit, exactly, and about where it lies in units of the limit.
    fn place(&self, point: &Point) -> (bool, Vec<f64>) {
        let (weight, coordinates) = point.split_last().unwrap();
        let radius = weight * &self.mantissa;
        let dropped = radius.bits() as i64 - 64;
        let shifted = |x: &BigInt, right: i64| if right >= 0 { x >> right } else { x << -right };
        let rough = |x: &BigInt, right| shifted(x, right).to_f64().unwrap();
        let unit = rough(&radius, dropped).max(1.0);
        let place: Vec<_> = coordinates
            .iter()
            .map(|x| (rough(x, dropped + i64::from(self.exponent)) / unit).clamp(-1e99, 1e99))
            .collect();
        let squared: f64 = place.iter().map(|x| x * x).sum();
        if (squared - 1.0).abs() > 1e-9 && !radius.is_zero() {
            return (squared > 1.0, place);
        }
        let squared: BigInt = coordinates.iter().map(|x| x * x).sum();
        (squared << (-2 * self.exponent).max(0) > (&radius * &radius) << (2 * self.exponent).max(0), place)
    }

    fn survey(&self, grid: Grid) -> Cell {
        let places: Vec<Vec<_>> =
            grid.0.iter().map(|row| row.iter().map(|point| self.place(point)).collect()).collect();
        let [p, q] = grid.degrees();
        let corners = [&places[0][0], &places[0][q], &places[p][0], &places[p][q]];
        let squared = |place: &[f64]| place.iter().map(|x| x * x).sum::<f64>();
        let longest = corners.iter().map(|corner| squared(&corner.1)).fold(0.0, f64::max);
        // Halve where the weights are most uneven, and otherwise where the net bends most.
        let unrest = |step: [usize; 2]| {
            let (mut weights, mut bend) = (0, 0.0);
            for ((i, j), (_, here)) in entries(&places).filter(|((i, j), _)| *i >= step[0] && *j >= step[1]) {
                let (k, l) = (i - step[0], j - step[1]);
                let bits = |i: usize, j: usize| grid.0[i][j].last().unwrap().bits();
                weights = weights.max(bits(i, j).abs_diff(bits(k, l)) / 3);
                let before = &places[k.saturating_sub(step[0])][l.saturating_sub(step[1])].1;
                let second = here.iter().zip(&places[k][l].1).zip(before).map(|((a, b), c)| (a - 2.0 * b + c).abs());
                bend = second.fold(bend, f64::max);
            }
            (weights, bend)
        };
        let rank =
            (corners.iter().any(|corner| corner.0), places.iter().flatten().any(|place| place.0), longest.to_bits());
        Cell { rank, along_columns: unrest([0, 1]) > unrest([1, 0]), grid }
    }
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.rank.cmp(&other.rank)
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.rank == other.rank
    }
}

impl Eq for Cell {}
