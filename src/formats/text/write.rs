//! From items to text.

use super::{Item, PLAIN_DIMENSION, VERSION, VERSION_COMMENT, printable};
use crate::{Context, Error, Geometry, Knots, Result, Shape};

/// The most bytes that a number and the separator after it take.
const NUMBER_LENGTH: usize = 25;

/// Writes the items as UTF-8, each number in the shortest form that reads back to the same bits. A Bézier curve or
/// patch is written as a spline over the unit domain. A control character in a name is spelled out, as in `\u{1b}`,
/// and reads back as that spelling.
///
/// # Errors
/// [`Error::InvalidInput`] if a name is not one word, or if a piece's corners do not suit its geometry.
pub fn write(items: &[Item], cx: &Context) -> Result<Vec<u8>> {
    let mut unlimited = Context::new();
    unlimited.set_memory_limit(usize::MAX);
    let mut writer = TextWriter { text: format!("{VERSION_COMMENT}{VERSION}\n").into_bytes(), cx, unlimited };
    for (index, item) in items.iter().enumerate() {
        check(item).map_err(|error| Error::InvalidInput(format!("items[{index}]: {error}").into()))?;
        writer.item(item)?;
    }
    Ok(writer.text)
}

fn check(item: &Item) -> Result<()> {
    check_name(&item.name)?;
    item.parent.iter().try_for_each(|parent| check_name(&parent.name).and_then(|()| parent.check(&item.geometry)))
}

pub(crate) fn check_name(name: &str) -> Result<()> {
    let is_word = !name.is_empty() && !name.contains(|letter: char| letter.is_ascii_whitespace());
    require!(is_word, "the name {name:?} must be one word, without white space");
    Ok(())
}

struct TextWriter<'a> {
    text: Vec<u8>,
    cx: &'a Context,
    /// The text is a small multiple of what the caller already holds, so the caller's memory limit does not apply.
    unlimited: Context,
}

impl TextWriter<'_> {
    fn item(&mut self, Item { name, geometry, parent }: &Item) -> Result<()> {
        if let Some(parent) = parent {
            let corners = parent.corners.as_ref().map_or(&[][..], |corners| corners.as_flattened());
            self.line(&format!("piece {} ", printable(&parent.name)), corners, None)?;
        }
        let (shape, net) = (geometry.shape(), geometry.net());
        let unit = shape.degrees().map(|degree| Knots::bezier(degree, [0.0, 1.0]));
        let knots = match (geometry, shape) {
            (Geometry::Spline(spline), _) => spline.knots(),
            (_, Shape::Triangle(_)) => &[],
            _ => &unit[..shape.directions()],
        };
        let (kind, sizes) = match shape {
            Shape::Curve(n) => ("curve", format!("{n} {}", net.count())),
            Shape::Patch(p, q) => ("surface", format!("{p} {q} {} {}", knots[0].count(), knots[1].count())),
            Shape::Triangle(n) => ("triangle", n.to_string()),
        };
        let suffix = if net.dimension == PLAIN_DIMENSION { String::new() } else { format!("{}d", net.dimension) };
        let name = printable(name);
        self.line(&format!("{kind}{suffix} {name} {sizes} {} ", u8::from(net.weights.is_some())), &[], None)?;
        knots.iter().try_for_each(|knots| self.line("", knots.values(), None))?;
        (0..net.count()).try_for_each(|i| self.line("", net.point(i), net.weights.as_ref().map(|weights| &weights[i])))
    }

    /// Appends `words`, which are empty or end in a space, and the numbers.
    fn line(&mut self, words: &str, numbers: &[f64], weight: Option<&f64>) -> Result<()> {
        self.unlimited.reserve(&mut self.text, words.len() + (numbers.len() + 1) * NUMBER_LENGTH)?;
        self.text.extend_from_slice(words.as_bytes());
        let mut digits = zmij::Buffer::new();
        for &number in numbers.iter().chain(weight) {
            self.text.extend_from_slice(digits.format_finite(number).as_bytes());
            self.text.push(b' ');
            self.cx.tick(100)?;
        }
        self.text.pop();
        self.text.push(b'\n');
        Ok(())
    }
}
