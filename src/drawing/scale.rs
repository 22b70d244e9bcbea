//! Round levels, the colours between them, and the legend.

use super::canvas::{Canvas, Colour, INK, Paint, TextAlign};

const MOST_BANDS: f64 = 14.0;
/// The colours from the lowest value to the highest. The diverging ones serve fields that change sign, and are palest
/// at zero.
const DIVERGING: [Colour; 5] = [[30, 70, 160], [120, 175, 220], [248, 246, 240], [240, 150, 100], [170, 25, 40]];
const SEQUENTIAL: [Colour; 5] = [[252, 250, 215], [180, 225, 170], [80, 180, 190], [50, 120, 185], [65, 60, 150]];
const GREYS: [Colour; 2] = [[150, 156, 165], [244, 246, 250]];

/// Band `i` lies between `levels[i]` and `levels[i + 1]`, and the outer bands go on without end.
pub(super) struct Scale {
    pub(super) levels: Vec<f64>,
    pub(super) colours: Vec<Colour>,
    /// Whether there are values beyond the first and the last level.
    is_clipped: [bool; 2],
}

fn blend(stops: &[Colour], position: f64) -> Colour {
    let place = position.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let index = (place as usize).min(stops.len() - 2);
    let (from, to, part) = (stops[index], stops[index + 1], place - index as f64);
    [0, 1, 2].map(|k| (f64::from(from[k]) * (1.0 - part) + f64::from(to[k]) * part).round() as u8)
}

/// A number in at most six digits.
pub(super) fn label(value: f64) -> String {
    let rounded = format!("{value:.5e}").parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// Multiples of 1, 2 or 5 times a power of ten that span a range in about `most` steps or fewer.
pub(super) fn round_levels([low, high]: [f64; 2], most: f64) -> Vec<f64> {
    let least = ((high - low) / most).max(f64::MIN_POSITIVE);
    let decade = libm::exp10(libm::log10(least).floor());
    let step = [1.0, 2.0, 5.0].map(|m| m * decade).into_iter().find(|&step| step >= least).unwrap_or(10.0 * decade);
    let first = (low / step).floor();
    let count = ((high / step).ceil() - first).clamp(1.0, most + 2.0) as usize;
    (0..=count.max(1)).map(|i| (first + i as f64) * step).collect()
}

impl Scale {
    /// A scale for the values. If a few extreme ones, as near a pole, would leave all others one colour, it covers only
    /// the bulk.
    pub(super) fn new(values: &[f64], noise: f64) -> Self {
        let mut sorted: Vec<_> = values.iter().copied().filter(|value| value.is_finite()).collect();
        sorted.sort_by(f64::total_cmp);
        let (Some(&low), Some(&high)) = (sorted.first(), sorted.last()) else { return Self::whole(&[], noise) };
        let bulk = [sorted[sorted.len() / 25], sorted[sorted.len() - 1 - sorted.len() / 25]];
        if high - low <= 50.0 * (bulk[1] - bulk[0]) {
            return Self::whole(&[low, high], noise);
        }
        let scale = Self::whole(&bulk, noise);
        Self { is_clipped: [low < scale.levels[0], high > scale.levels[scale.colours.len()]], ..scale }
    }

    /// A scale for all the values, in which differences below `noise` do not show.
    pub(super) fn whole(values: &[f64], noise: f64) -> Self {
        let low = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let high = values.iter().copied().reduce(f64::max).unwrap_or(0.0);
        let noise = noise.max(1e-4 * low.abs().max(high.abs()));
        if high - low <= noise {
            let middle = if low.abs().max(high.abs()) <= noise { 0.0 } else { 0.5 * (low + high) };
            let levels = vec![middle - noise, middle + noise];
            return Self { levels, colours: vec![SEQUENTIAL[1]], is_clipped: [false; 2] };
        }
        // Noise around zero gets no band of its own.
        let levels = round_levels([low, high].map(|end| if end.abs() <= noise { 0.0 } else { end }), MOST_BANDS);
        let (first, last) = (levels[0], levels[levels.len() - 1]);
        let colour = |band: &[f64]| match 0.5 * (band[0] + band[1]) {
            middle if first >= 0.0 => blend(&SEQUENTIAL, (middle - first) / (last - first)),
            middle => blend(&DIVERGING, 0.5 + (0.06 + 0.44 * middle.abs() / last.max(-first)).copysign(middle)),
        };
        Self { colours: levels.windows(2).map(colour).collect(), levels, is_clipped: [false; 2] }
    }

    /// Shading for brightnesses from 0 to 1.
    pub(super) fn greys() -> Self {
        let levels: Vec<_> = (0..=12).map(|i| f64::from(i) / 12.0).collect();
        let colours = levels[1..].iter().map(|&level| blend(&GREYS, level)).collect();
        Self { levels, colours, is_clipped: [false; 2] }
    }

    pub(super) fn band(&self, value: f64) -> usize {
        self.levels[1..self.colours.len()].partition_point(|&level| level <= value)
    }

    pub(super) fn draw_legend(&self, canvas: &mut Canvas) {
        let (left, right, bands) = (525.0, 545.0, self.colours.len());
        let y = |level: usize| 470.0 - 420.0 * level as f64 / bands as f64;
        for (i, &colour) in self.colours.iter().enumerate() {
            canvas.path(Paint::Fill(colour), &[[left, y(i)], [right, y(i)], [right, y(i + 1)], [left, y(i + 1)]]);
        }
        for (i, &level) in self.levels.iter().enumerate() {
            let more = match self.is_clipped {
                [true, _] if i == 0 => " and less",
                [_, true] if i == bands => " and more",
                _ => "",
            };
            canvas.path(Paint::Line(INK, 0.6), &[[left, y(i)], [right + 3.0, y(i)]]);
            canvas.text([right + 6.0, y(i) + 4.0], TextAlign::Start, &(label(level) + more));
        }
    }
}
