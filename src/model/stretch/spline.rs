//! The speeds of a spline near a path, which may run outside its domain.

use super::{Edges, Meter, Run};
use crate::Result;
use crate::certify::derived::continuation::{growth, is_far_out};
use crate::certify::derived::motion::unless_undefined;
use crate::certify::derived::region::{Beyond, WITHIN, either_way, overshoot};
use crate::model::Node;
use crate::model::measures::{Extent, Survey};

/// A trimming curve at the edge of a spline may move past it by this share of the outermost span, over the degree and
/// the spread of the weights. The bound on the speeds then grows by about an eighth.
const PAST_THE_EDGE: f64 = 1.0 / 16.0;

impl Meter<'_> {
    /// The extent of a spline curve over its domain and the range that its record states.
    pub(super) fn whole_spline(&mut self, node: Node) -> Result<Extent> {
        let survey = self.measures.survey(node, self.cx)?;
        self.found.jump += survey.tears;
        self.is_open |= survey.tears > 0.0;
        Ok(grown(&survey, survey.extent.speeds, [overshoot(survey.range[0], survey.domain[0]), [0.0; 2]]))
    }

    /// The extent of a spline near the path, and how far that may run outside its domain.
    pub(super) fn spline(&mut self, node: Node, runs: &[Run], has_offset: bool) -> Result<(Extent, Beyond)> {
        self.is_open = true;
        let survey = self.measures.survey(node, self.cx)?;
        self.found.jump += survey.tears;
        let (mut window, mut beyond) = (survey.domain, WITHIN);
        for (axis, run) in runs.iter().enumerate() {
            let ([start, end], stated) = (survey.domain[axis], survey.range[axis]);
            let range = if run.may_be_relative { either_way(run.range, stated, 1.0) } else { run.range };
            let pace = if run.may_be_relative { (stated[1] - stated[0]).max(1.0) } else { 1.0 };
            self.found.overshoot = overshoot(range, [start, end]).into_iter().fold(self.found.overshoot, f64::max);
            if is_far_out(range, [start, end])
                && let Some(gap) = self.measures.seam(node, axis, self.cx)?
            {
                if has_offset {
                    fail!(Unsupported, "the curve runs round the seam of an offset surface, which has no bound there");
                }
                (self.found.jump, self.found.is_cramped) = (self.found.jump + gap, true);
                self.found.allowance = 0.0;
                continue;
            }
            for (side, room) in [range[0] - start, end - range[1]].into_iter().enumerate() {
                let spread = survey.degrees[axis].max(1) as f64 * survey.spread;
                let (least, may_shrink) =
                    if let Edges::Leave(least) = self.edges { (least, true) } else { (0.0, false) };
                let step = (PAST_THE_EDGE * survey.outer_spans[axis][side] / spread).max(2.0 * least * pace);
                if room < self.found.margin * pace && (room < step || !may_shrink) {
                    // Few different distances occur, so that what is proved for one serves many curves.
                    beyond[axis][side] = step * libm::exp2(libm::ceil(libm::log2((0.5 - room / step).max(1.0))));
                    self.found.allowance = self.found.allowance.min(beyond[axis][side]);
                    self.found.is_cramped = true;
                }
                if may_shrink {
                    self.found.margin = self.found.margin.min((room + beyond[axis][side]) / pace);
                }
            }
            let margin = self.found.margin * pace;
            window[axis] = [(range[0] - margin).next_down(), (range[1] + margin).next_up()];
        }
        Ok((grown(&survey, survey.speeds.near(window), beyond), beyond))
    }
}

/// The extent of a spline with `speeds` within its domain, when it is continued `beyond` that. The magnitudes of the
/// B-splines add up to at most g there, and the negative ones to (g − 1) / 2.
fn grown(survey: &Survey, speeds: [f64; 2], beyond: Beyond) -> Extent {
    let share = |axis: usize| (0..2).map(|end| beyond[axis][end] / survey.outer_spans[axis][end]).fold(0.0, f64::max);
    let gain = growth(share(0), survey.degrees[0]) * growth(share(1), survey.degrees[1]);
    // The denominator is at least this share of the least weight, and the points stay in a ball this much larger.
    let lightest = (1.0 - (gain - 1.0) / 2.0 * (survey.spread - 1.0)).max(0.0);
    let swell = unless_undefined(1.0 + (gain - 1.0) * survey.spread / lightest);
    let factor = unless_undefined(if survey.spread > 1.0 { gain * swell / lightest } else { gain });
    Extent { radius: survey.extent.radius * swell, speeds: speeds.map(|speed| speed * factor), ..survey.extent }
}
