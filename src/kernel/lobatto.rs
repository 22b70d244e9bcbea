//! Gauss–Lobatto quadrature, whose nodes include both ends.

/// The nodes and weights on [0, 1] of the rule with `count` ≥ 2 nodes, which is exact up to degree 2 · `count` − 3.
pub(crate) fn rule(count: usize) -> Vec<(f64, f64)> {
    let n = (count - 1) as f64;
    // The Legendre polynomials of degrees n − 1 and n.
    let legendre = |x: f64| {
        (1..count - 1).map(|k| k as f64).fold((1.0, x), |(a, b), k| (b, ((2.0 * k + 1.0) * x * b - k * a) / (k + 1.0)))
    };
    let node = |i: usize| {
        let mut x = -libm::cos(std::f64::consts::PI * i as f64 / n);
        // Newton's method on x·Pₙ − Pₙ₋₁, whose derivative is (n + 1)·Pₙ.
        for _ in 0..8 {
            let (before, value) = legendre(x);
            x -= (x * value - before) / ((n + 1.0) * value);
        }
        let value = legendre(x).1;
        (0.5 * (x + 1.0), 1.0 / (n * (n + 1.0) * value * value))
    };
    (0..count).map(node).collect()
}
