//! Every number that steers the geometric fit, with its reason. Only `SPEED_RATIO` is part of the promise.

// The promise

/// Between two corners, the highest speed of a result is proved to be at most this many times its lowest. Real airfoils are
/// slower at the nose by 10 or more, and holding them to less costs more points than sliding saves.
pub(super) const SPEED_RATIO: f64 = 20.0;
/// The ratio that the samples may show, which leaves room for the proof. Beyond the second a step pulls the speed back, and
/// a start keeps to the third.
pub(super) const SAMPLED_RATIO: f64 = 18.5;
pub(super) const FREE_RATIO: f64 = 13.0;
pub(super) const STARTING_RATIO: f64 = 12.0;
/// A result is proved within this share of the tolerance, so that a comparison which finds its own map passes too.
pub(super) const PROVED_SHARE: f64 = 0.99;
/// The samples aim at this share, since the error peaks between them.
pub(super) const SAMPLED_SHARE: f64 = 0.96;
/// A map is made as fine as an error of this share needs, even where the samples show less.
pub(super) const LEAST_MAP_SHARE: f64 = 0.05;

// The source

/// The powers of a span's share lose too many digits above this degree.
pub(super) const HIGHEST_DEGREE: usize = 7;
/// Weights count as the products of one for each row and one for each column within this share, as in a file with 12 digits.
pub(super) const SEPARABLE: f64 = 1e-10;
/// What lies within this share of the tolerance of the axes needs no axis of its own.
pub(super) const FLAT_SHARE: f64 = 0.03;
/// The time of a step grows with the cube of the axes, and further ones hardly change the map.
pub(super) const MOST_AXES: usize = 8;
/// A dense source gets this many samples for each of its pieces, and a track of one span those of this many spans.
pub(super) const SAMPLES_PER_PIECE: usize = 2;
pub(super) const LONE_SPAN: f64 = 3.0;
/// A repeated knot that goes leaves short spans and sharp peaks beside it, so further spans start at these shares from it.
pub(super) const NEAR_REPEAT: [f64; 2] = [0.1, 0.35];
/// Where the source rests, a start counts its speed as this share of the highest.
pub(super) const LEAST_SPEED: f64 = 1e-9;
/// On an arc the even speed is a saddle point, so further starts let the speed change by this share towards each end.
pub(super) const SKEW: f64 = 0.4;

// Steps

#[derive(Clone, Copy)]
pub(super) struct Steps {
    pub(super) count: usize,
    /// As in `Stride`. Less lets a step overshoot, and more makes it creep.
    pub(super) damping: f64,
    /// Whether the knots shift, and the largest error is minimised.
    pub(super) is_thorough: bool,
}

/// The first step slides far, and the second mends what that has bent.
pub(super) const QUICK_STEPS: Steps = Steps { count: 2, damping: 5.0, is_thorough: false };
pub(super) const THOROUGH_STEPS: Steps = Steps { count: 20, damping: 3.0, is_thorough: true };
/// So many thorough steps leave the knots alone at the end, and the emphasis at the start. One in so many tells the true error.
pub(super) const CALM_STEPS: usize = 2;
pub(super) const CHECK_INTERVAL: usize = 4;
/// The factor on the damping after a step has failed.
pub(super) const RECOIL: f64 = 8.0;
/// An error along the tangent counts at least this much, or rounding would decide the step.
pub(super) const LEAST_DAMPING: f64 = 1e-10;
/// The shift of a knot is damped by this share of what a slide is.
pub(super) const KNOT_DAMPING: f64 = 0.5;
/// A knot shifts by at most this share of a span, and leaves it no shorter than this share of its neighbours.
pub(super) const LONGEST_SHIFT: f64 = 0.3;
pub(super) const LEAST_SPAN_RATIO: f64 = 0.05;
/// A speed that is off by its own size counts as this many squared errors, which must outweigh the damping.
pub(super) const SPEED_PULL: f64 = 100.0;
/// No sample's emphasis falls below this share of the highest, or its error would be the next peak.
pub(super) const LEAST_EMPHASIS: f64 = 0.08;

// Knots

/// The search starts with this share of the spans at equal parameters. Too few are better than too many, since a fit that
/// passes at once has not been pushed to slide.
pub(super) const FIRST_SHARE: f64 = 0.55;
/// With sliding, the error grows with the length of a span to the power of the degree plus about this.
pub(super) const EXTRA_ORDER: usize = 2;
/// A span counts as having at least this share of the largest error, since a small one is mostly luck.
pub(super) const LEAST_ERROR: f64 = 0.1;
/// The spans that the masses ask for are multiplied by this. Beside a span that fails, none counts as lighter than the second.
pub(super) const MASS_MARGIN: f64 = 1.02;
pub(super) const LEAST_REFINED_MASS: f64 = 0.87;
/// The knots are spread afresh at most so often once a fit has passed, and so often in all.
pub(super) const ROUNDS: usize = 2;
pub(super) const MOST_ROUNDS: usize = 12;
/// A round is not worth its time unless it promises less than this share of the spans.
pub(super) const WORTHWHILE: f64 = 0.9;
/// After so many rounds, a fit of at least so many spans is only refined where it fails.
pub(super) const SPREADING_ROUNDS: usize = 1;
pub(super) const MANY_SPANS: usize = 8;
/// A fit that misses by less than this factor gets more emphasis on the samples that are above this share of the target.
pub(super) const NEAR_MISS: f64 = 1.5;
pub(super) const HIGH_SAMPLE: f64 = 0.85;
/// High effort first tries to drop one in so many knots, and gives up at one in so many.
pub(super) const COARSEST_THINNING: usize = 8;
pub(super) const FINEST_THINNING: usize = 100;
/// It spreads all knots afresh, or else takes one from windows of so many spans.
pub(super) const WINDOWS: [Option<usize>; 3] = [None, Some(4), Some(2)];
/// Further starts pay only below so many spans. A long fit has too many local optima to find the best by chance.
pub(super) const FEW_SPANS: usize = 30;
/// Quick steps do badly on tight bends. If they keep more than this share of so many spans, some thorough steps start again
/// from the second share.
pub(super) const POOR_SHARE: f64 = 0.8;
pub(super) const RESCUED_SPANS: std::ops::Range<usize> = 6..FEW_SPANS;
pub(super) const RESCUE_SHARE: f64 = 0.7;
pub(super) const RESCUE_STEPS: Steps = Steps { count: 12, ..THOROUGH_STEPS };

// Bézier pieces

/// The first piece is tried over so many of those at equal parameters.
pub(super) const FIRST_LINK: f64 = 2.0;
/// Its length is sought to within this factor, in at most so many trials.
pub(super) const LINK_RESOLUTION: f64 = 1.02;
pub(super) const MOST_LINK_TRIALS: usize = 16;
/// The pieces are then evened out at most so often, and none counts as lighter than this.
pub(super) const EVENINGS: usize = 3;
pub(super) const LEAST_LINK_MASS: f64 = 0.01;

// The search

/// After a proof has failed, the samples aim lower by as much as it has missed, and by this factor more. If it cannot tell
/// by how much, they aim at this share. That is done at most so often.
pub(super) const RETREAT_MARGIN: f64 = 0.97;
pub(super) const BLIND_RETREAT: f64 = 0.5;
pub(super) const MOST_RETREATS: usize = 6;
/// Sliding is not tried where the fit at equal parameters has this many times the points that `max_points` allows.
pub(super) const GREATEST_SAVING: usize = 32;
/// If the default effort then leaves no more than this many times those points, high effort is tried.
pub(super) const HIGH_EFFORT_SAVING: usize = 2;

/// What an effort decides.
pub(super) struct Pace {
    /// The samples for each span of the fit at equal parameters.
    pub(super) samples: usize,
    /// How many starts are tried on a short stretch, and whether knots are then taken out one by one.
    pub(super) starts: usize,
    pub(super) thins: bool,
    /// The steps for one Bézier piece, or for a spline of one span.
    pub(super) piece: Steps,
    /// The shares of the tolerance that are tried for the first direction of a surface.
    pub(super) shares: &'static [f64],
    /// The errors of two directions seldom peak in one place, so a pair is tried if they add up to this many tolerances.
    pub(super) hopes: &'static [f64],
}

pub(super) const FAST: Pace = Pace {
    samples: 4,
    starts: 1,
    thins: false,
    piece: Steps { count: 4, damping: 3.0, is_thorough: false },
    shares: &[0.5],
    hopes: &[1.0],
};
pub(super) const HIGH: Pace = Pace {
    samples: 8,
    starts: 4,
    thins: true,
    piece: RESCUE_STEPS,
    shares: &[0.1, 0.3, 0.5, 0.7, 0.9],
    hopes: &[1.0, 1.25],
};
