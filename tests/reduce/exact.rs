//! Each method derived again in exact arithmetic, as the papers state it. A polynomial is its Bernstein coefficients.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

pub type Number = BigRational;
pub type Scalar = Vec<Number>;

fn whole(value: usize) -> Number {
    Number::from_integer(value.into())
}

fn choose(n: usize, k: usize) -> Number {
    Number::from_integer((0..k).fold(BigInt::one(), |product, i| product * (n - i) / (i + 1)))
}

fn signed(value: Number, power: usize) -> Number {
    if power.is_multiple_of(2) { value } else { -value }
}

pub fn coordinates(points: &[f64], dimension: usize) -> Vec<Scalar> {
    (0..dimension)
        .map(|c| points[c..].iter().step_by(dimension).map(|&x| Number::from_float(x).unwrap()).collect())
        .collect()
}

pub fn rounded(coordinates: &[Scalar]) -> Vec<f64> {
    (0..coordinates[0].len()).flat_map(|i| coordinates.iter().map(move |c| c[i].to_f64().unwrap())).collect()
}

/// The integral of the product of two basis functions.
fn integral(n: usize, i: usize, m: usize, j: usize) -> Number {
    choose(n, i) * choose(m, j) / (choose(n + m, i + j) * whole(n + m + 1))
}

/// Control point `i` of basis function `k` of degree `m`, elevated to `n`.
fn raised(m: usize, k: usize, n: usize, i: usize) -> Number {
    if i < k || i - k > n - m { Number::zero() } else { choose(m, k) * choose(n - m, i - k) / choose(n, i) }
}

fn elevated(b: &[Number], n: usize) -> Scalar {
    (0..=n).map(|i| b.iter().enumerate().map(|(k, point)| raised(b.len() - 1, k, n, i) * point).sum()).collect()
}

fn reversed(a: &[Number]) -> Scalar {
    a.iter().rev().cloned().collect()
}

/// Degree `m`, with the first and last `fixed` points set by the derivatives of `a`, and the others zero.
pub fn hermite(a: &[Number], m: usize, fixed: [usize; 2]) -> Scalar {
    let n = a.len() - 1;
    let head = |a: &[Number], i: usize| -> Number {
        let difference = |k: usize| (0..=k).map(|j| signed(choose(k, j) * &a[j], k - j)).sum::<Number>();
        (0..=i).map(|k| choose(i, k) * choose(n, k) / choose(m, k) * difference(k)).sum()
    };
    let point = |i: usize| match i {
        _ if i < fixed[0] => head(a, i),
        _ if m - i < fixed[1] => head(&reversed(a), m - i),
        _ => Number::zero(),
    };
    (0..=m).map(point).collect()
}

/// Least squares by the normal equations, in the L2 norm or on the control points. The ends that `slide` are G1, with
/// no floor; their `fixed` is 2.
pub fn least_squares(a: &[Scalar], m: usize, fixed: [usize; 2], slide: [bool; 2], on_points: bool) -> Vec<Scalar> {
    let n = a[0].len() - 1;
    let mut b: Vec<Scalar> = a.iter().map(|a| hermite(a, m, fixed)).collect();
    let mut moves: Vec<(usize, Scalar)> = Vec::new();
    for i in fixed[0]..m + 1 - fixed[1] {
        moves.extend((0..a.len()).map(|c| (i, (0..a.len()).map(|d| whole(usize::from(c == d))).collect())));
    }
    for (_, (i, end, next)) in slide.into_iter().zip([(1, 0, 1), (m - 1, n, n - 1)]).filter(|(slides, _)| *slides) {
        moves.push((i, a.iter().map(|a| &a[next] - &a[end]).collect()));
    }
    let cross = |k: usize, i: usize| if on_points { raised(m, k, n, i) } else { integral(m, k, n, i) };
    let against = |k: usize, f: &[Number]| (0..=n).map(|i| cross(k, i) * &f[i]).sum::<Number>();
    let gram = |k: usize, l: usize| match on_points {
        true => (k.max(l)..=k.min(l) + n - m).map(|i| cross(k, i) * cross(l, i)).sum(),
        false => integral(m, k, m, l),
    };
    let errors: Vec<Scalar> =
        a.iter().zip(&b).map(|(a, b)| a.iter().zip(elevated(b, n)).map(|(a, b)| a - b).collect()).collect();
    let equation = |(k, u): &(usize, Scalar)| -> Scalar {
        let left = moves.iter().map(|(l, v)| gram(*k, *l) * u.iter().zip(v).map(|(u, v)| u * v).sum::<Number>());
        left.chain([u.iter().zip(&errors).map(|(u, error)| u * against(*k, error)).sum()]).collect()
    };
    let mut rows: Vec<Scalar> = moves.iter().map(equation).collect();
    for k in 0..rows.len() {
        let pivot: Scalar = rows[k].iter().map(|entry| entry / &rows[k][k]).collect();
        for row in rows.iter_mut().filter(|row| !row[k].is_zero()) {
            let factor = row[k].clone();
            row.iter_mut().zip(&pivot).filter(|(_, p)| !p.is_zero()).for_each(|(entry, p)| *entry -= &factor * p);
        }
        rows[k] = pivot;
    }
    for ((i, direction), row) in moves.iter().zip(&rows) {
        b.iter_mut().zip(direction).for_each(|(b, direction)| b[*i] += direction * &row[moves.len()]);
    }
    b
}

/// One elevation undone from the start.
fn from_start(a: &[Number]) -> Scalar {
    let n = a.len() - 1;
    let mut b = vec![a[0].clone()];
    (1..n).for_each(|i| b.push((whole(n) * &a[i] - whole(i) * &b[i - 1]) / whole(n - i)));
    b
}

pub fn perturbation_step(a: &[Number]) -> Scalar {
    let n = a.len() - 1;
    let term = |i: usize| signed(choose(n, i), n - i);
    let amount = (0..=n).map(|i| term(i) * &a[i]).sum::<Number>() / (choose(2 * n, n) - whole(2));
    from_start(&(0..=n).map(|i| if i % n == 0 { a[i].clone() } else { &a[i] - term(i) * &amount }).collect::<Scalar>())
}

pub fn forrest_step(a: &[Number]) -> Scalar {
    let (m, first, second) = (a.len() - 2, from_start(a), reversed(&from_start(&reversed(a))));
    let point = |i: usize| match (2 * i).cmp(&m) {
        std::cmp::Ordering::Less => first[i].clone(),
        std::cmp::Ordering::Equal => (&first[i] + &second[i]) / whole(2),
        std::cmp::Ordering::Greater => second[i].clone(),
    };
    (0..=m).map(point).collect()
}

pub fn farin_step(a: &[Number]) -> Scalar {
    let (m, first, second) = (a.len() - 2, from_start(a), reversed(&from_start(&reversed(a))));
    (0..=m).map(|i| (whole(m - i) * &first[i] + whole(i) * &second[i]) / whole(m)).collect()
}

/// Takes out the ends, divides by t^r (1 − t)^p, and drops the top terms of the Chebyshev series one by one.
pub fn chebyshev(a: &[Number], m: usize, fixed: [usize; 2]) -> Scalar {
    let (n, taken, mut b) = (a.len() - 1, fixed[0] + fixed[1], hermite(a, m, fixed));
    if taken > m {
        return b;
    }
    let ends = elevated(&b, n);
    let inner = |i: usize| (&a[fixed[0] + i] - &ends[fixed[0] + i]) * choose(n, fixed[0] + i) / choose(n - taken, i);
    let mut rest: Scalar = (0..=n - taken).map(inner).collect();
    for k in (m - taken + 1..=n - taken).rev() {
        let top: Scalar = (0..=k).map(|i| signed(choose(2 * k, 2 * i) / choose(k, i), k - i)).collect();
        let leading = |f: &[Number]| (0..=k).map(|i| signed(choose(k, i) * &f[i], k - i)).sum::<Number>();
        let amount = leading(&rest) / leading(&top);
        rest = from_start(&rest.iter().zip(&top).map(|(rest, top)| rest - top * &amount).collect::<Scalar>());
    }
    for (i, rest) in rest.iter().enumerate() {
        b[fixed[0] + i] = rest * choose(m - taken, i) / choose(m, fixed[0] + i);
    }
    b
}

/// The square of the distance between two polynomial curves at `t`.
pub fn squared_distance(a: &[Scalar], b: &[Scalar], t: f64) -> Number {
    let t = Number::from_float(t).unwrap();
    let value = |f: &Scalar| {
        let step = |f: Scalar, _| f.windows(2).map(|pair| &pair[0] + &t * (&pair[1] - &pair[0])).collect();
        (1..f.len()).fold(f.clone(), step).remove(0)
    };
    a.iter().zip(b).map(|(a, b)| (value(a) - value(b)).pow(2)).sum()
}
