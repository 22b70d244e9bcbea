//! From text to items.

use super::words::{WordCursor, decode, parse, quote, real, without_utf16};
use super::{Item, PLAIN_DIMENSION, Parent};
use crate::kernel::check;
use crate::{Bezier, Context, Error, Geometry, Knots, Result, Shape, Spline};

/// Reads all items of a file. No array is larger than the rest of the file could fill, whatever the counts claim.
///
/// # Errors
/// [`Error::Malformed`] names the line and the item at fault. [`Error::LimitExceeded`] if an array would pass the
/// memory limit.
pub fn read(bytes: &[u8], cx: &Context) -> Result<Vec<Item>> {
    let bytes = without_utf16(bytes, cx)?;
    let mut words = WordCursor::new(&bytes);
    let mut items: Vec<Item> = Vec::new();
    loop {
        let mut keyword = words.word()?;
        if keyword.is_empty() {
            return Ok(items);
        }
        let mut parent = None;
        if is_piece(keyword) {
            let mut reader = ItemReader::open(&mut words, keyword, cx)?;
            parent = Some((reader.parent()?, reader.line));
            keyword = words.word()?;
        }
        let Some((kind, dimension)) = classify(keyword) else {
            let mut message = format!("expected curve, surface or triangle, but found {}", quote(keyword));
            if let (Some(_), Some(last), None) = (real(keyword), items.last(), &parent) {
                message += &format!(": {} has more numbers than its counts call for", quote(last.name.as_bytes()));
            }
            return Err(Error::malformed(words.line, message));
        };
        let mut reader = ItemReader::open(&mut words, keyword, cx)?;
        let mut item = Item::new(decode(reader.name), reader.geometry(kind, dimension)?);
        if let Some((parent, line)) = parent {
            parent.check(&item.geometry).map_err(|error| reader.fault_at(line, error))?;
            item.parent = Some(parent);
        }
        cx.push(&mut items, item)?;
    }
}

#[derive(Clone, Copy)]
enum ItemKind {
    Spline { directions: usize },
    Triangle,
}

fn is_piece(keyword: &[u8]) -> bool {
    keyword.eq_ignore_ascii_case(b"piece")
}

/// The kind and the dimension that a keyword such as `curve` or `SURFACE1D` stands for.
fn classify(keyword: &[u8]) -> Option<(ItemKind, usize)> {
    let keyword = keyword.to_ascii_lowercase();
    let (stem, suffix) = keyword.split_at(keyword.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
    let kind = match stem {
        b"curve" => ItemKind::Spline { directions: 1 },
        b"surface" => ItemKind::Spline { directions: 2 },
        b"triangle" => ItemKind::Triangle,
        _ => return None,
    };
    let dimension = if suffix.is_empty() { PLAIN_DIMENSION } else { parse(suffix.strip_suffix(b"d")?)? };
    (dimension > 0).then_some((kind, dimension))
}

/// Reads the numbers of one item. It keeps the item's keyword, name and first line for the messages.
struct ItemReader<'a, 'b> {
    words: &'b mut WordCursor<'a>,
    keyword: &'a [u8],
    name: &'a [u8],
    line: usize,
    cx: &'b Context,
}

impl<'a, 'b> ItemReader<'a, 'b> {
    fn open(words: &'b mut WordCursor<'a>, keyword: &'a [u8], cx: &'b Context) -> Result<Self> {
        let (line, name) = (words.line, words.name()?);
        if name.is_empty() {
            return Err(Error::malformed(line, "expected a name, but found the end of the file".into()));
        }
        Ok(Self { words, keyword, name, line, cx })
    }

    /// Reads the rest of a `piece` line, which has six numbers if the piece is a triangle.
    fn parent(&mut self) -> Result<Parent> {
        let mut corners = None;
        if real(self.words.clone().word()?).is_some() {
            for value in corners.insert([[0.0; 2]; 3]).as_flattened_mut() {
                *value = self.number("a parameter of a corner")?;
            }
        }
        Ok(Parent { name: decode(self.name), corners })
    }

    fn geometry(&mut self, kind: ItemKind, dimension: usize) -> Result<Geometry> {
        let ItemKind::Spline { directions } = kind else {
            let (shape, rational) = (Shape::Triangle(self.degree()?), self.rational()?);
            let (points, weights) = self.net(shape.count(), dimension, rational)?;
            let triangle = Bezier::new(shape, dimension, points, weights);
            return triangle.map(Geometry::from).map_err(|error| self.fault_at(self.line, error));
        };
        let degrees = (0..directions).map(|_| self.degree()).collect::<Result<Vec<_>>>()?;
        let counts = degrees.iter().map(|&degree| self.count(degree)).collect::<Result<Vec<_>>>()?;
        let rational = self.rational()?;
        let knots = degrees.iter().zip(&counts).map(|(&degree, &count)| self.knots(degree, count));
        let knots = knots.collect::<Result<_>>()?;
        let (points, weights) = self.net(counts.into_iter().fold(1, usize::saturating_mul), dimension, rational)?;
        let spline = Spline::new(knots, dimension, points, weights);
        spline.map(Geometry::from).map_err(|error| self.fault_at(self.line, error))
    }

    fn degree(&mut self) -> Result<usize> {
        let degree = self.whole_number("a degree")?;
        check::degree(degree).map_err(|error| self.fault(error))?;
        Ok(degree)
    }

    fn count(&mut self, degree: usize) -> Result<usize> {
        match self.whole_number("a count of points")? {
            count if count > degree => Ok(count),
            count => Err(self.fault(format!("degree {degree} needs at least {} points, not {count}", degree + 1))),
        }
    }

    fn rational(&mut self) -> Result<bool> {
        match self.words.word()? {
            b"0" => Ok(false),
            b"1" => Ok(true),
            word => Err(self.unexpected("0 or 1 for RATIONAL", word)),
        }
    }

    fn knots(&mut self, degree: usize, count: usize) -> Result<Knots> {
        let count = count.saturating_add(degree + 1);
        let mut values = self.room(count)?;
        for _ in 0..count {
            let knot = self.number("a knot")?;
            if let Some(last) = values.last().filter(|&&last| knot < last) {
                let index = values.len();
                return Err(self.fault(format!("knots[{index}] of {count} is {knot:?}, below {last:?} before it")));
            }
            values.push(knot);
        }
        Knots::new(degree, values).map_err(|error| self.fault(error))
    }

    fn net(&mut self, count: usize, dimension: usize, rational: bool) -> Result<(Vec<f64>, Option<Vec<f64>>)> {
        let mut points = self.room(count.saturating_mul(dimension))?;
        let mut weights = rational.then(|| self.room(count)).transpose()?;
        for index in 0..count {
            for _ in 0..dimension {
                points.push(self.number("a coordinate")?);
            }
            if let Some(weights) = &mut weights {
                match self.number("a weight")? {
                    weight if weight > 0.0 => weights.push(weight),
                    weight => return Err(self.fault(format!("weights[{index}] is {weight:?}, but must be positive"))),
                }
            }
        }
        Ok((points, weights))
    }

    /// An empty array for `count` numbers, or for as many as the file can still hold.
    fn room(&self, count: usize) -> Result<Vec<f64>> {
        self.cx.with_capacity(count.min(self.words.most_left()))
    }

    fn whole_number(&mut self, what: &str) -> Result<usize> {
        let word = self.words.word()?;
        parse(word).ok_or_else(|| self.unexpected(what, word))
    }

    #[inline]
    fn number(&mut self, what: &str) -> Result<f64> {
        self.cx.tick(100)?;
        let word = self.words.word()?;
        real(word).filter(|value| value.abs() <= check::LARGEST).ok_or_else(|| self.not_a_number(what, word))
    }

    #[cold]
    fn not_a_number(&self, what: &str, word: &[u8]) -> Error {
        let cause = if word.is_empty() || is_piece(word) || classify(word).is_some() {
            format!(": the counts on line {} call for more numbers", self.line)
        } else if real(word).is_some() {
            format!(": numbers must be finite and within ±{:e}", check::LARGEST)
        } else if word.contains(&b',') || word.contains(&b';') {
            ": numbers have a decimal point, and white space between them".into()
        } else {
            String::new()
        };
        self.fault(format!("expected {what}, but found {}{cause}", quote(word)))
    }

    fn unexpected(&self, what: &str, word: &[u8]) -> Error {
        self.fault(format!("expected {what}, but found {}", quote(word)))
    }

    /// An error at the line of the word that was read last.
    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        self.fault_at(self.words.line, cause)
    }

    fn fault_at(&self, line: usize, cause: impl std::fmt::Display) -> Error {
        Error::malformed(line, format!("{} {}: {cause}", decode(self.keyword), quote(self.name)))
    }
}
