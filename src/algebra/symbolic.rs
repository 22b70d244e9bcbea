//! Formulas as coefficients: the control points of a result in terms of those of the operands.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt::{self, Write};
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Coefficient, Field, Polynomial};
use crate::geometry::bezier::{Shape, triangle};
use crate::kernel::check;
use crate::{Context, Result};

/// The most coordinates that an operand may have in all.
const MOST_SYMBOLS: usize = 10_000;

/// A field whose control points are formulas. It has the operations of any [`Field`].
///
/// ```
/// use bezkit::{Context, Shape, Symbolic};
/// let cx = Context::new();
/// let a = Symbolic::operand("a", Shape::Curve(1), 1, false)?;
/// let b = Symbolic::operand("b", Shape::Curve(1), 1, false)?;
/// let text = a.product(&b, &cx)?.formulas("c", &cx)?;
/// assert_eq!(text.lines().nth(1), Some("c[1] = 1/2*a[0]*b[1] + 1/2*a[1]*b[0]"));
/// # Ok::<(), bezkit::Error>(())
/// ```
pub type Symbolic = Field<Formula>;

/// A polynomial in the operands' coordinates and weights, with exact rational coefficients. `Display` writes it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formula {
    /// Each product of symbols is sorted, and no coefficient is zero.
    terms: BTreeMap<Vec<Arc<str>>, BigRational>,
    /// Set once a number that is not finite has gone in.
    undefined: bool,
}

impl Formula {
    fn term(symbols: Vec<Arc<str>>, coefficient: BigRational) -> Self {
        let mut formula = Self::default();
        formula.add_term(symbols, coefficient);
        formula
    }

    fn add_term(&mut self, symbols: Vec<Arc<str>>, coefficient: BigRational) {
        match self.terms.entry(symbols) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }
}

impl Coefficient for Formula {
    const WORK_LIMIT: usize = 1_000_000;
    const COST: usize = 500;

    fn number(value: f64) -> Self {
        let undefined = Self { undefined: true, ..Self::default() };
        BigRational::from_float(value).map_or(undefined, |value| Self::term(Vec::new(), value))
    }

    fn plus(&self, other: &Self) -> Self {
        let mut sum = Self { terms: self.terms.clone(), undefined: self.undefined || other.undefined };
        other.terms.iter().for_each(|(symbols, coefficient)| sum.add_term(symbols.clone(), coefficient.clone()));
        sum
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }

    fn over(&self, divisor: &Self) -> Self {
        let reciprocal = divisor.terms.values().next().map(|value| Self::term(Vec::new(), value.recip()));
        self.times(&reciprocal.unwrap_or_else(|| Self::number(f64::NAN)))
    }

    fn negated(&self) -> Self {
        self.times(&Self::number(-1.0))
    }

    fn is_zero(&self) -> bool {
        self.terms.is_empty() && !self.undefined
    }

    fn binomials(n: usize) -> Vec<Self> {
        let mut row = vec![BigRational::one()];
        (0..n).for_each(|k| row.push(&row[k] * BigRational::new((n - k).into(), (k + 1).into())));
        row.into_iter().map(|value| Self::term(Vec::new(), value)).collect()
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        self.undefined |= a.undefined || b.undefined;
        for (left, x) in &a.terms {
            for (right, y) in &b.terms {
                let mut symbols = [left.as_slice(), right].concat();
                symbols.sort();
                self.add_term(symbols, x * y);
            }
        }
    }

    fn is_constant(&self) -> bool {
        self.terms.keys().all(Vec::is_empty)
    }

    fn is_finite(&self) -> bool {
        !self.undefined
    }

    /// The number of terms. A term with many symbols or digits counts as several, since it costs as much.
    fn size(&self) -> usize {
        let digits = |value: &BigRational| (value.numer().bits() + value.denom().bits()) as usize / 128;
        self.terms.iter().map(|(symbols, value)| 1 + symbols.len() / 8 + digits(value)).sum::<usize>().max(1)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.undefined || self.terms.is_empty() {
            return out.write_str(if self.undefined { "NaN" } else { "0" });
        }
        for (index, (symbols, coefficient)) in self.terms.iter().enumerate() {
            out.write_str([["", "-"], [" + ", " - "]][index.min(1)][usize::from(coefficient.is_negative())])?;
            let number = Some(coefficient.abs()).filter(|value| symbols.is_empty() || !value.is_one());
            let powers = symbols.chunk_by(|a, b| a == b).map(|run| match run.len() {
                1 => run[0].to_string(),
                power => format!("{}^{power}", run[0]),
            });
            out.write_str(&number.iter().map(ToString::to_string).chain(powers).collect::<Vec<_>>().join("*"))?;
        }
        Ok(())
    }
}

/// `name[i]`, `name[i,j]` or `name[i,j,k]` for each control point.
fn point_names(name: &str, shape: Shape) -> Result<Vec<String>> {
    let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    require!(is_word && name.len() <= 32, "name is {name:?}, but must be a word of at most 32 bytes");
    Ok(match shape {
        Shape::Curve(n) => (0..=n).map(|i| format!("{name}[{i}]")).collect(),
        Shape::Patch(p, q) => (0..=p).flat_map(|i| (0..=q).map(move |j| format!("{name}[{i},{j}]"))).collect(),
        Shape::Triangle(n) => triangle::indices(n).map(|[i, j, k]| format!("{name}[{i},{j},{k}]")).collect(),
    })
}

fn coordinate_suffix(index: usize, dimension: usize) -> String {
    match dimension {
        1 => String::new(),
        2 | 3 => [".x", ".y", ".z"][index].to_owned(),
        _ => format!(".{index}"),
    }
}

impl Symbolic {
    /// An operand with the Cartesian control points `name[i]`, `name[i,j]` or `name[i,j,k]`. Coordinates are `.x`,
    /// `.y` and `.z`, or numbered beyond three dimensions, and the weight is `.w`.
    pub fn operand(name: &str, shape: Shape, dimension: usize, rational: bool) -> Result<Self> {
        require!(dimension > 0, "dimension is 0, but must be at least 1");
        shape.degrees().into_iter().try_for_each(check::degree)?;
        let count = shape.count().saturating_mul(dimension);
        if count > MOST_SYMBOLS {
            fail!(LimitExceeded, "the operand has {count} coordinates, above the limit of {MOST_SYMBOLS}");
        }
        let points = point_names(name, shape)?;
        let symbols = |suffix: &str| {
            let symbol = |point: &String| Formula::term(vec![format!("{point}{suffix}").into()], BigRational::one());
            Polynomial { shape, values: points.iter().map(symbol).collect() }
        };
        let mut components: Vec<_> = (0..dimension).map(|k| symbols(&coordinate_suffix(k, dimension))).collect();
        let factors = Vec::from_iter(rational.then(|| (symbols(".w"), 1)));
        for (weights, _) in &factors {
            let coordinates = components.iter_mut().flat_map(|c| c.values.iter_mut().zip(&weights.values));
            coordinates.for_each(|(value, weight)| *value = value.times(weight));
        }
        Self::checked(components, factors)
    }

    /// One line for each coordinate of each control point, named as an operand called `name` would be. A rational
    /// result has a line for each weight, and its coordinates are divided by that.
    pub fn formulas(&self, name: &str, cx: &Context) -> Result<String> {
        self.check_finite()?;
        let (shape, mut text) = (self.shape(), String::new());
        let numerator = self.numerator_at(shape, cx)?;
        let denominator = self.expanded_denominator(cx)?;
        let weights = self.is_rational().then(|| denominator.elevated(shape, cx)).transpose()?;
        for (index, point) in point_names(name, shape)?.iter().enumerate() {
            // Writing to a string cannot fail.
            if let Some(weights) = &weights {
                let _ = writeln!(text, "{point}.w = {}", weights.values[index]);
            }
            for (k, component) in numerator.iter().enumerate() {
                let (suffix, value) = (coordinate_suffix(k, numerator.len()), &component.values[index]);
                cx.tick(value.size() * Formula::COST)?;
                let _ = match weights {
                    Some(_) => writeln!(text, "{point}{suffix} = ({value}) / {point}.w"),
                    None => writeln!(text, "{point}{suffix} = {value}"),
                };
            }
        }
        Ok(text)
    }
}
