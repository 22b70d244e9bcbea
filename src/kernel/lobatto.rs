//! Gauss–Lobatto quadrature, whose nodes include both ends.

/// The first guess has two digits, and each step triples them.
const NEWTON_STEPS: usize = 3;

/// The nodes and weights on [0, 1] of the rule with `count` ≥ 2 nodes, which is exact up to degree 2 · `count` − 3.
pub(crate) fn rule(count: usize) -> Vec<(f64, f64)> {
    let n = (count - 1) as f64;
    // The Legendre polynomials of degrees n − 1 and n.
    let legendre = |x: f64| {
        (1..count - 1).map(|k| k as f64).fold((1.0, x), |(a, b), k| (b, ((2.0 * k + 1.0) * x * b - k * a) / (k + 1.0)))
    };
    let node = |i: usize| {
        // The inner nodes are the roots of a Jacobi polynomial, which lie at nearly even angles.
        let angle = if i == 0 { 0.0 } else { (i as f64 + 0.25) / (n + 0.5) };
        let mut x = -libm::cos(std::f64::consts::PI * angle);
        // Newton's method on x·Pₙ − Pₙ₋₁, whose derivative is (n + 1)·Pₙ.
        for _ in 0..NEWTON_STEPS {
            let (before, value) = legendre(x);
            x -= (x * value - before) / ((n + 1.0) * value);
        }
        let value = legendre(x).1;
        (0.5 * (x + 1.0), 1.0 / (n * (n + 1.0) * value * value))
    };
    let mut nodes: Vec<_> = (0..count.div_ceil(2)).map(node).collect();
    (0..count / 2).rev().for_each(|i| nodes.push((1.0 - nodes[i].0, nodes[i].1)));
    nodes
}

#[cfg(test)]
mod tests {
    #[test]
    fn rules_integrate_powers_exactly() {
        for count in (2..40).chain([301]) {
            for power in 0..2 * count as i32 - 2 {
                let sum: f64 = super::rule(count).iter().map(|(t, weight)| weight * t.powi(power)).sum();
                assert!((sum * f64::from(power + 1) - 1.0).abs() < 1e-12, "{count} nodes, power {power}");
            }
        }
    }
}
