//! Curves as the paths of an SVG file, at true size.

use std::fmt::Write;

use super::output::Output;
use crate::drawing::names::in_xml;
use crate::geometry::spline::Spline;
use crate::{Context, Result};

/// The highest degree that a command of a path has.
pub(crate) const HIGHEST_DEGREE: usize = 3;
/// The width of a line as a share of the page, which also leaves that much room around the curves.
const STROKE: f64 = 1.0 / 512.0;

/// The pieces of one path. Each is a polynomial curve in the plane, with a degree from 1 to 3. Its knots are clamped,
/// and are repeated at least as often as that degree, so that the control points of each span are its Bézier points.
pub(crate) struct Path<'a> {
    pub(crate) name: &'a str,
    pub(crate) pieces: Vec<Spline>,
}

impl Path<'_> {
    /// The Bézier points of each span.
    fn spans(&self) -> impl Iterator<Item = &[[f64; 2]]> {
        self.pieces.iter().flat_map(|piece| {
            let (knots, points) = (&piece.knots[0], piece.points().as_chunks().0);
            knots.spans().map(move |span| &points[span - knots.degree..=span])
        })
    }
}

/// A unit of the paths is a millimetre on the page. SVG has y downwards, so the sign of y is changed, which is exact.
pub(crate) fn write(paths: &[Path], cx: &Context) -> Result<Vec<u8>> {
    let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
        let extremes = paths.iter().flat_map(Path::spans).flat_map(|span| extremes(span, axis));
        extremes.map(|x| [x, x]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
    });
    let stroke = STROKE * Some((right - left).max(top - bottom)).filter(|&size| size > 0.0).unwrap_or(1.0);
    let [x, y, width, height] =
        [left - stroke, -top - stroke, right - left + 2.0 * stroke, top - bottom + 2.0 * stroke];
    if ![x, y, width, height].iter().all(|length| length.is_finite()) {
        fail!(LimitExceeded, "the curves lie too far apart for the size of a page to be stated");
    }
    let mut output = Output::new(0, cx);
    output.put(r#"<svg xmlns="http://www.w3.org/2000/svg" "#);
    output.put(format!(r#"width="{width}mm" height="{height}mm" viewBox="{x} {y} {width} {height}">"#));
    output.put(format!("\n<g fill=\"none\" stroke=\"black\" stroke-width=\"{stroke}\" stroke-linejoin=\"round\">\n"));
    for path in paths {
        output.put("<path d=\"");
        commands(path, &mut output);
        output.put(format!("\"><title>{}</title></path>\n", in_xml(path.name)));
        output.check()?;
    }
    output.put("</g>\n</svg>\n");
    output.finish()
}

/// A command for each span. Where the curve jumps, a new part of the path starts.
fn commands(path: &Path, output: &mut Output) {
    let (mut text, mut start, mut end) = (String::new(), None, None);
    let mut command = |letter: &str, points: &[[f64; 2]]| {
        text.replace_range(.., letter);
        // Writing to a string cannot fail. The digits read back to the same bits, and adding zero drops its sign.
        for [x, y] in points {
            let _ = write!(text, " {} {}", x + 0.0, 0.0 - y);
        }
        output.put(&text);
    };
    for span in path.spans() {
        if end != Some(span[0]) {
            command(if start.is_none() { "M" } else { " M" }, &span[..1]);
            start = Some(span[0]);
        }
        command([" L", " Q", " C"][span.len() - 2], &span[1..]);
        end = span.last().copied();
    }
    if start == end {
        command(" Z", &[]);
    }
}

/// The values of one coordinate at the ends of a span, and wherever its derivative may be zero between them.
fn extremes(span: &[[f64; 2]], axis: usize) -> impl Iterator<Item = f64> {
    let value = move |t: f64| {
        let mut values = [0.0; HIGHEST_DEGREE + 1];
        values.iter_mut().zip(span).for_each(|(value, point)| *value = point[axis]);
        for count in (1..span.len()).rev() {
            (0..count).for_each(|i| values[i] = (1.0 - t) * values[i] + t * values[i + 1]);
        }
        values[0]
    };
    let leg = |index: usize| span[index + 1][axis] - span[index][axis];
    // The derivative is a multiple of a t² + 2 b t + c. This form of its roots also holds where a is zero.
    let [a, b, c] = match span.len() {
        4 => [leg(0) - 2.0 * leg(1) + leg(2), leg(1) - leg(0), leg(0)],
        3 => [0.0, 0.5 * (leg(1) - leg(0)), leg(0)],
        _ => [0.0; 3],
    };
    let q = -b - (b * b - a * c).sqrt().copysign(b);
    [0.0, 1.0, q / a, c / q].into_iter().filter(|t| (0.0..=1.0).contains(t)).map(value)
}
