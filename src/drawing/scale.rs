//! Round levels, the colours between them, and the legend.

use super::canvas::{Canvas, Colour, INK, Paint, TextAlign};
use super::grid::quantile;
use crate::kernel::rounding::gamma;

const MOST_BANDS: f64 = 14.0;
/// The share of the area at each end of the values that counts as outliers.
const OUTLIERS: f64 = 0.02;
/// Less than this share of the area never sets the scale, even if all the rest has one value.
const SPECK: f64 = 5e-4;
/// Outliers are left out only if they would widen the scale by more than this factor.
const WIDENING: f64 = 1.5;
/// A value within its noise of a level is drawn as the level, but it moves by at most this share of a band. A plane or
/// a cylinder whose curvature is a level would be speckled otherwise.
const SNAP: f64 = 1e-3;
/// The colours from the lowest value to the highest. The diverging ones serve fields that change sign, and are palest
/// at zero.
const DIVERGING: [Colour; 5] = [[30, 70, 160], [120, 175, 220], [248, 246, 240], [240, 150, 100], [170, 25, 40]];
const SEQUENTIAL: [Colour; 5] = [[252, 250, 215], [180, 225, 170], [80, 180, 190], [50, 120, 185], [65, 60, 150]];
/// The colours of values below and above the scale.
const BEYOND: [Colour; 2] = [[0, 105, 75], [255, 205, 0]];
const GREYS: [Colour; 2] = [[150, 156, 165], [244, 246, 250]];

/// Band `i` lies between `levels[i]` and `levels[i + 1]`, and the outer bands go on without end.
pub(super) struct Scale {
    pub(super) levels: Vec<f64>,
    pub(super) colours: Vec<Colour>,
    /// Whether the first and the last band hold what is beyond the scale. Their outer levels are then the extremes.
    is_clipped: [bool; 2],
}

fn blend(stops: &[Colour], position: f64) -> Colour {
    let place = position.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let index = (place as usize).min(stops.len() - 2);
    let (from, to, part) = (stops[index], stops[index + 1], place - index as f64);
    [0, 1, 2].map(|k| libm::round(f64::from(from[k]) * (1.0 - part) + f64::from(to[k]) * part) as u8)
}

/// A number in at most six digits.
pub(super) fn label(value: f64) -> String {
    in_digits(value, 6)
}

fn in_digits(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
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

/// The least difference that a scale over this range shows.
fn resolution([low, high]: [f64; 2], noise: f64) -> f64 {
    noise.max(1e-4 * low.abs().max(high.abs()))
}

/// The range of some `sorted` values with their areas, without the outliers.
fn bulk(sorted: &[(f64, f64)], noise: f64) -> [f64; 2] {
    let inner = |values: &[(f64, f64)]| [OUTLIERS, 1.0 - OUTLIERS].map(|share| quantile(values, share).unwrap_or(0.0));
    let area = |values: &[(f64, f64)]| values.iter().map(|value| value.1).sum::<f64>();
    let [low, high] = inner(sorted);
    // Where one value fills nearly all the area, as on large planes with small fillets, the rest is what is of interest.
    let least = resolution([low, high], noise);
    let rest: Vec<_> = sorted.iter().copied().filter(|value| (value.0 - low).abs() > least).collect();
    if high - low > least || area(&rest) <= SPECK * area(sorted) {
        return [low, high];
    }
    let [lower, higher] = inner(&rest);
    [low.min(lower), high.max(higher)]
}

impl Scale {
    /// A scale over `range`, or else over the bulk of the values, which come with their areas. A few extreme ones, as
    /// near a pole, would leave all others one colour. Differences below `noise` do not show.
    pub(super) fn new(mut values: Vec<(f64, f64)>, noise: f64, range: Option<[f64; 2]>) -> Self {
        values.retain(|value| value.0.is_finite());
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        let whole = [values.first(), values.last()].map(|end| end.map_or(0.0, |value| value.0));
        let bulk = bulk(&values, noise);
        let mut scale = match range {
            Some(range) => Self::exactly(range),
            None => {
                Self::around(if whole[1] - whole[0] > WIDENING * (bulk[1] - bulk[0]) { bulk } else { whole }, noise)
            }
        };
        let (bands, slack) = (scale.colours.len(), scale.snap());
        scale.is_clipped = [whole[0] < scale.levels[0] - slack, whole[1] > scale.levels[bands] + slack];
        for end in [1, 0].into_iter().filter(|&end| scale.is_clipped[end]) {
            scale.levels.insert(end * (bands + 1), whole[end]);
            scale.colours.insert(end * bands, BEYOND[end]);
        }
        scale
    }

    /// A scale with round levels that covers a range.
    fn around([low, high]: [f64; 2], noise: f64) -> Self {
        let noise = resolution([low, high], noise);
        if high - low <= noise {
            let middle = if low.abs().max(high.abs()) <= noise { 0.0 } else { 0.5 * (low + high) };
            let levels = vec![middle - noise, middle + noise];
            return Self { levels, colours: vec![SEQUENTIAL[1]], is_clipped: [false; 2] };
        }
        // Noise around zero gets no band of its own.
        Self::between(round_levels([low, high].map(|end| if end.abs() <= noise { 0.0 } else { end }), MOST_BANDS))
    }

    /// A scale that ends where a range does, with round levels in between.
    fn exactly([low, high]: [f64; 2]) -> Self {
        let gap = SNAP * (high - low);
        let inner = round_levels([low, high], MOST_BANDS).into_iter().filter(|&x| low + gap < x && x < high - gap);
        Self::between([low].into_iter().chain(inner).chain([high]).collect())
    }

    fn between(levels: Vec<f64>) -> Self {
        let (first, last) = (levels[0], levels[levels.len() - 1]);
        let colour = |band: &[f64]| match 0.5 * (band[0] + band[1]) {
            middle if first >= 0.0 => blend(&SEQUENTIAL, (middle - first) / (last - first)),
            middle => blend(&DIVERGING, 0.5 + (0.06 + 0.44 * middle.abs() / last.max(-first)).copysign(middle)),
        };
        Self { colours: levels.windows(2).map(colour).collect(), levels, is_clipped: [false; 2] }
    }

    /// The levels without the extremes that are beyond the scale.
    fn own_levels(&self) -> &[f64] {
        &self.levels[usize::from(self.is_clipped[0])..self.levels.len() - usize::from(self.is_clipped[1])]
    }

    fn snap(&self) -> f64 {
        let levels = self.own_levels();
        SNAP * (levels[levels.len() - 1] - levels[0]) / (levels.len() - 1) as f64
    }

    /// The value as it is drawn. One at the top of the scale stays within it.
    pub(super) fn snapped(&self, value: f64, noise: f64) -> f64 {
        let (levels, snap) = (self.own_levels(), noise.max(gamma(1024) * value.abs()).min(self.snap()));
        match levels.iter().position(|level| (value - level).abs() <= snap) {
            Some(top) if top + 1 == levels.len() => levels[top].next_down(),
            found => found.map_or(value, |index| levels[index]),
        }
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

    /// Draws the bands as a bar. Those beyond the scale are its pointed ends.
    pub(super) fn draw_legend(&self, canvas: &mut Canvas) {
        let (left, right, bands) = (515.0, 535.0, self.colours.len());
        let y = |level: usize| 470.0 - 420.0 * level as f64 / bands as f64;
        let tip = |level: usize| [0, bands].iter().zip(self.is_clipped).position(|(&end, is)| is && end == level);
        let sides = |level: usize| if tip(level).is_some() { [0.5 * (left + right); 2] } else { [left, right] };
        for (i, &colour) in self.colours.iter().enumerate() {
            let ([a, b], [d, c]) = (sides(i), sides(i + 1));
            canvas.path(Paint::Fill(colour), &[[a, y(i)], [b, y(i)], [c, y(i + 1)], [d, y(i + 1)]]);
        }
        let differ = |&digits: &usize| {
            self.own_levels()
                .windows(2)
                .all(|pair| pair[0] == pair[1] || in_digits(pair[0], digits) != in_digits(pair[1], digits))
        };
        let digits = (6..17).find(differ).unwrap_or(17);
        for (i, &level) in self.levels.iter().enumerate() {
            let text = match tip(i) {
                Some(end) => format!("{} to {}", ["down", "up"][end], in_digits(level, digits - 2)),
                None => in_digits(level, digits),
            };
            canvas.path(Paint::Line(INK, 0.6), &[[sides(i)[0], y(i)], [right + 3.0, y(i)]]);
            canvas.text([right + 6.0, y(i) + 4.0], TextAlign::Start, &text);
        }
    }
}
