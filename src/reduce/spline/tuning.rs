//! Every number that steers the fitter, with its reason. None of them can make a bound wrong, since `certify` decides
//! what is returned. They trade control points against time, and `docs/benchmarks.md` says how to measure both.

// The source

/// A joint that turns by more than this many radians is a corner. Exporters leave smaller kinks at smooth joints.
pub(crate) const CORNER_ANGLE: f64 = 0.01;
/// Knots that lie this many times closer together than to their neighbours act as one joint.
pub(super) const CLUSTER_RATIO: f64 = 64.0;
/// A cluster is not followed over more knots than this, so that the search for clusters takes linear time.
pub(super) const LONGEST_CLUSTER: usize = 64;
/// The highest derivative that is measured. Higher ones are mostly rounding.
pub(super) const HIGHEST_ORDER: usize = 5;
/// About the error, per unit of a jump in each Taylor coefficient, of a smooth spline with spans of unit length.
pub(super) const ERROR_PER_JUMP: [f64; HIGHEST_ORDER + 1] = [1.0, 0.14, 0.03, 0.02, 0.01, 0.01];
/// A length of up to this many roundings of a coordinate has no direction, and is no error.
pub(super) const NOISY_LENGTH: f64 = 4.0;
/// Two ends meet if they are within this many roundings of a coordinate, or within this share of the tolerance.
pub(super) const NOISY_GAP: f64 = 16.0;
pub(super) const CLOSED_GAP: f64 = 1e-3;
/// A seam is smooth if its derivatives differ by less than this share, as they do in a file with seven digits.
pub(super) const SEAM_ROUNDING: f64 = 1e-5;
/// A jump in the source is closed if it is below this share of the tolerance, since readers refuse a spline that jumps.
pub(super) const CLOSED_JUMP: f64 = 0.25;
/// Without a tolerance, a jump below this share of the size counts as the rounding of a file.
pub(super) const FILE_ROUNDING: f64 = 1e-7;
/// Weights that differ by less than this share are equal ones that a file has rounded.
pub(super) const EVEN_WEIGHTS: f64 = 1e-14;
/// A kink is no noise if smoothing it over the pieces beside it would cost this many tolerances. Noise within the
/// tolerance causes at most 0.56, and the vertices of a polygon whose sides stray by the tolerance from an arc cause 1.1.
pub(super) const PLAIN_CORNER: f64 = 2.0;
/// A kink is no noise either if it joins two stretches that are within this share of the tolerance of parabolas, and their
/// tangents part by so many tolerances over their length. They must also part by so many times the distance from the
/// parabolas, which a smooth curve does by about 30 times.
pub(super) const PLAIN_STRETCH: f64 = 0.6;
pub(super) const WEDGE: f64 = 12.0;
pub(super) const WEDGE_OVER_MISFIT: f64 = 48.0;

// Least squares

/// Factors on the quadrature nodes of small, usual and large cells: at first, after the proof has found a peak between
/// the nodes, and while the largest error is minimised, which would otherwise push the peaks there.
pub(super) const FIRST_NODES: [usize; 3] = [1, 1, 1];
pub(super) const CLOSER_NODES: [usize; 3] = [3, 3, 3];
pub(super) const MINIMAX_NODES: [usize; 3] = [2, 4, 3];
/// A cell is small below this share of its span, and large above this share of both its span and its piece.
pub(super) const SMALL_CELL: f64 = 0.25;
pub(super) const LARGE_CELL: f64 = 0.5;
/// A quotient is integrated like a polynomial of at least this degree.
pub(super) const QUOTIENT_DEGREE: usize = 9;
/// Each of more pieces than this is close to a low degree, so it needs fewer nodes than its own degree asks for.
pub(super) const MANY_PIECES: usize = 8;
/// The quick fit of a cubic has a group of four nodes for so many pieces of the source in a span, and at most
/// so many groups. It needs no more to find the shape of a span, and the proof finds the rest.
pub(super) const PIECES_PER_GROUP: usize = 3;
pub(super) const MOST_GROUPS: usize = 4;
/// The source *rests* at an end where its first derivative is zero. The result's first leg then follows the first
/// derivative that is not. It is scaled down by this, since its best length is zero and a long one costs accuracy.
pub(super) const RESTING_LEG: f64 = 0.01;
/// Two terms of the Taylor series stand for a source that rests, over this share of its first piece.
pub(super) const RESTING_REACH: f64 = 0.25;
/// A curve with fewer control points is always fitted as a whole.
pub(super) const LEAST_FOR_WINDOWS: usize = 32;
/// The control points that are refitted on each side of those whose B-splines have changed.
pub(super) const WINDOW_MARGIN: usize = 2;
/// Windows that are closer than this many degrees are cheaper as one.
pub(super) const WINDOW_GAP: usize = 3;
/// The control points of one window, for each degree. So many stay in the cache with their nodes.
pub(super) const WINDOW_LENGTH: usize = 400;
/// A window ends at points that are not fitted yet, so the next one starts this many control points for each degree
/// earlier. Over that distance, their influence falls below rounding.
pub(super) const WINDOW_OVERLAP: usize = 20;
/// About what is left of an error from one span to the next.
pub(super) const DECAY: f64 = 0.6;

// The choice of knots

/// A knot is rounded to about this part of its span, so that sources that differ only by rounding get the same knots.
pub(super) const KNOT_GRAIN: f64 = 1.37 / 256.0;
/// The forecast cuts the source into at least this many parts, into one for so many degrees that a piece loses, and
/// each piece into at most so many. More parts cost time and save no points.
pub(super) const FORECAST_PARTS: usize = 12;
pub(super) const DEGREES_PER_PART: usize = 6;
pub(super) const MOST_PARTS: usize = 8;
/// The factor from the Chebyshev coefficient of a part to the error of a spline. It is calibrated on CAD files.
pub(super) const FORECAST_FACTOR: f64 = 0.7;
/// Factors on the number of spans that a density asks for: before the first fit, and around spans that
/// failed. Smaller ones save points but take more fits.
pub(super) const FORECAST_MARGIN: f64 = 1.1;
pub(super) const LOCAL_MARGIN: f64 = 1.05;
/// The same after a fit, for a curve and for a direction of a surface. There each knot costs a whole row of points and
/// their proof, so a longer search pays.
pub(super) const MEASURED_MARGINS: [f64; 2] = [1.06, 1.04];
/// The least mass of a span, since a small error says little about a much longer one.
pub(super) const LEAST_MASS: f64 = 0.3;
/// The most mass of a span in one round. A huge error comes from a narrow feature, which few knots will follow.
pub(super) const MOST_MASS: f64 = 16.0;
/// This much mass is added evenly between two pins, so that knots spread evenly where there is no error.
pub(super) const EVEN_MASS: f64 = 1e-3;
/// A span is a sliver beside one that is this many times as long. It shares that one's error, if that is at least this
/// share of its own, and splitting it would not help.
pub(super) const SLIVER: f64 = 4.0;
pub(super) const SHARED_ERROR: f64 = 0.9;
/// A span causes the error of another if it is this many times as long, and this share of that error arrives from it.
pub(super) const CAUSE_LENGTH: f64 = 1.5;
pub(super) const CAUSE_SHARE: f64 = 0.5;
/// No error is traced further than this many spans for each degree, since it has decayed by then.
pub(super) const CAUSE_REACH: usize = 4;
/// So many knots on each side of a span that failed move, to share the new knot.
pub(super) const MOVING_NEIGHBOURS: usize = 2;
/// A jump is pinned beforehand only if spans of this many pieces would not follow it. Others may come near enough.
pub(super) const PIN_REACH: f64 = 2.0;
/// Simple knots that stand in for a repeated one take this share of the length over which the jump is harmless.
pub(super) const PIN_WIDTH: f64 = 0.125;
/// All knots are spread afresh at most this often. It rarely gains after the third time.
pub(super) const MOST_SPREADS: usize = 12;
/// Another spread is worth its time only if it promises fewer than this share of the best number of points so far.
pub(super) const WORTHWHILE: f64 = 0.97;
/// The spread has settled once it changes the number of points by no more than one in this many, for a curve
/// and for a surface.
pub(super) const SETTLED: [usize; 2] = [10, 30];
/// From a coarse start, a span that fails becomes at least this many. Its error says little while it is far too long.
pub(super) const COARSE_GROWTH: f64 = 1.5;
/// Beyond this many rounds of new knots the search is stuck.
pub(super) const MOST_REFINEMENTS: usize = 300;
/// A round gains if it brings an error or an angle below this share of the least so far.
pub(super) const CLEAR_GAIN: f64 = 0.8;
/// After this many rounds without a gain, the source's own knots are tried.
pub(super) const STALLS_FOR_OWN_KNOTS: usize = 3;
/// Beside a span that fails but cannot be split, knots are packed for so many steps. Further ones hardly reach it.
pub(super) const PACKED_STEPS: usize = 3;
/// After this many, a span that cannot be split is given up. Each round halves the spans beside it, and by then they
/// are as short.
pub(super) const STALLS_AT_FINEST: usize = 24;
/// A span with more of the source's knots than this is better split than pinned to them all.
pub(super) const FEW_KNOTS: usize = 8;
/// New knots aim this much below the target, so that a span that is only just above it counts as too long.
pub(super) const JUST_BELOW: f64 = 0.999;
/// Differences of up to this many roundings may be those of an elevated spline, since files often have twelve digits.
pub(super) const ELEVATION_NOISE: f64 = 1e4;
/// An elevation counts as undone if the error is within this many roundings, and this share of the target.
pub(super) const UNELEVATED_NOISE: f64 = 1e6;
pub(super) const UNELEVATED_SHARE: f64 = 0.1;
/// A lower degree than was asked for must stay within this share of the target, so that its proof needs no new knots.
pub(super) const LOWERED_SHARE: f64 = 0.9;
/// Simplifying tries cubics, and the degree that was asked for up to this. Higher ones seldom save points.
pub(super) const HIGHEST_SIMPLE_DEGREE: usize = 7;
/// A polyline has kinks that a smooth result lacks, so its points count this many times where both are allowed. A true
/// polygon still wins, since a cubic takes three points for each of its sides.
pub(super) const POLYLINE_COST: usize = 2;

// High effort

/// Each span has a weight of its own for so many equal parts. The error of a cubic has two peaks in a span.
pub(super) const BINS: usize = 8;
/// The weights tend to the errors to the power of 2 to this. A higher power is nearer to the largest error, but slower.
pub(super) const POWER_DOUBLINGS: usize = 4;
/// No weight falls below this share of the largest, so that the equations stay regular.
pub(super) const LEAST_EMPHASIS: f64 = 1e-4;
/// The most steps that move one set of knots, and the most in a row that do not bring the error below this share: for a
/// rung of the ladder, and for a given number of points, where every gain counts.
pub(super) const MOST_STEPS: [usize; 2] = [10, 60];
pub(super) const IDLE_STEPS: [usize; 2] = [3, 12];
pub(super) const STEP_GAIN: f64 = 0.99;
/// So many steps at the end change only the weights, since each move of the knots raises some peaks.
pub(super) const CALM_STEPS: usize = 2;
/// In a long spline, one span in this many may miss a goal by chance. Those get more knots, at most so often.
pub(super) const STRAGGLERS: usize = 25;
pub(super) const MOST_PATCHES: usize = 3;
/// After n steps, the error rarely falls by more than this over n². Steps that would not reach their goal are saved.
pub(super) const STEP_PROMISE: f64 = 6.0;
/// The damping of a step of the knots, relative to their own stiffness and to the error that they could remove.
pub(super) const DAMPING: f64 = 0.1;
pub(super) const DRAG: f64 = 0.7;
/// A knot moves over at most this share of a span in one step, so that knots never cross.
pub(super) const LONGEST_STEP: f64 = 0.4;
/// No step shrinks a span below this share of its longer neighbour, which would be a repeated knot in all but name.
pub(super) const LEAST_RATIO: f64 = 1.0 / 32.0;
/// A knot acts on so many others. Its influence on the next is below the damping.
pub(super) const COUPLED_KNOTS: usize = 8;
/// One rung of the ladder drops at most this share of the knots, since the error is foreseen only for small changes.
pub(super) const LARGEST_DROP: f64 = 0.25;
/// The ladder of a long spline ends once a step would save less than one point in this many.
pub(super) const FINEST_DROP: usize = 100;
/// The shares of the budget that the ladder of each direction of a surface aims at. The errors of the two directions
/// seldom peak at one place, so the best pair often takes more than half each.
pub(super) const RUNG_SHARES: [f64; 13] = [0.25, 0.35, 0.43, 0.5, 0.56, 0.62, 0.68, 0.74, 0.8, 0.85, 0.9, 0.95, 1.0];
/// High effort watches only the distance, so under `max_angle` it does not divide the points by more than this.
pub(super) const GAIN_UNDER_ANGLE: usize = 2;
/// For a given number of points, fast searches supply starts. Their targets fall by this factor, at most so often.
pub(super) const TARGET_STEP: f64 = 3.0;
pub(super) const MOST_TARGETS: usize = 32;

// Proof and repair

/// The share of the tolerance for sampled errors. The rest is for peaks between the samples.
pub(super) const SAMPLED_SHARE: f64 = 0.98;
/// The budget leaves this many times the proof's estimated rounding, and a tolerance below twice that is refused.
pub(super) const ROUNDING_RESERVE: f64 = 1.5;
/// Beyond this many proofs, more knots do not help.
pub(super) const MOST_PROOFS: usize = 60;
/// After this many proofs in a row that leave the bound above this share of the least, more knots only use up memory.
pub(super) const IDLE_PROOFS: usize = 8;
pub(super) const PROOF_GAIN: f64 = 0.99;
/// More knots are also given up once they have multiplied the points, or this few, by this without halving the bound.
pub(super) const MOST_GROWTH: usize = 16;
pub(super) const FEW_POINTS: usize = 64;
/// A search under `max_points` is hopeless above this many times those and the source's points, plus so many. Below
/// that the limit does not steer it, so that it finds what it would find without the limit.
pub(super) const HOPELESS_FACTOR: usize = 16;
pub(super) const HOPELESS_POINTS: usize = 4096;
/// If the samples of both directions explain less than this share of a distance, both get new knots.
pub(super) const EXPLAINED: f64 = 0.8;
/// The least factor by which a place that failed must improve, and the factor for one that has no measure.
pub(super) const LEAST_EXCESS: f64 = 1.01;
pub(super) const BLIND_EXCESS: f64 = 4.0;
/// Beside a place that failed, errors count as at least this share of the target, so that no span grows there.
pub(super) const KEPT_ERROR: f64 = 0.5;
/// A wrong direction or turn gets new knots for so many rounds, before control points are tied to the source there.
/// Knots are cheaper, but never cure a place where the source's speed or curvature is zero.
pub(super) const ROUNDS_BEFORE_TIES: usize = 2;
/// A surface that runs backwards somewhere is mended for so many rounds, and may grow by this factor for it. Those that
/// need more are slow across a whole strip, which is then narrower than the tolerance.
pub(super) const FOLD_ROUNDS: usize = 5;
pub(super) const FOLD_GROWTH: usize = 2;
/// The share of the tolerance for an edge of a watertight surface, without and with `max_angle`. The rest is for the
/// fit across it. With an angle the errors of the edges reach across the surface, where those of two directions add up.
pub(super) const EDGE_SHARES: [f64; 2] = [0.5, 0.25];
/// The share of `max_angle` for the tangents of such an edge.
pub(super) const EDGE_ANGLE_SHARE: f64 = 0.125;

// The angle

/// The share of the limit that the next fit aims at, if one direction is fitted and if two are. The rest covers the
/// peaks that the estimates miss, and keeps the proof short.
pub(super) const ANGLE_AIMS: [f64; 2] = [0.65, 0.5];
/// New knots disturb the spans beside them, so the aim falls by this factor in each of so many rounds.
pub(super) const AIM_DECAY: f64 = 0.6;
pub(super) const AIM_ROUNDS: usize = 5;
/// A place that was missed asks for at least this factor, so that each round gains something.
pub(super) const LEAST_TURN_FACTOR: f64 = 1.5;
/// The factor for a place of which only the failure is known. It cuts a cubic span in three.
pub(super) const BLIND_TURN_FACTOR: f64 = 27.0;
/// One round cuts a span into at most this many, since the turn may be confined to a part of it.
pub(super) const MOST_CUTS: f64 = 6.0;
/// After this many rounds without a gain, shorter spans do not help.
pub(super) const IDLE_ANGLE_ROUNDS: usize = 6;
/// If the places that fail multiply by this without a gain, rounding causes them.
pub(super) const SPREADING: usize = 4;
/// A forecast of the points may be too high by this factor.
pub(super) const FORECAST_DOUBT: f64 = 4.0;
/// The proofs that fail may together examine as many cells as a fit may have control points, or this many.
pub(super) const LEAST_ANGLE_EFFORT: usize = 1 << 17;

// A watch

/// New knots disturb the spans beside them, so the aim falls by this factor in each round.
pub(super) const WATCH_AIM_DECAY: f64 = 0.8;
/// A direction is refined unless its part in a lapse is below this share of the other's.
pub(super) const LESSER_CAUSE: f64 = 0.5;
/// A round gains if it lowers the logarithm of an excess by this much, or halves it. After so many rounds without a
/// gain, shorter spans do not help.
pub(super) const WATCH_GAIN: f64 = 0.15;
pub(super) const IDLE_WATCH_ROUNDS: usize = 3;
/// A watch may multiply the control points by at most this.
pub(super) const WATCH_GROWTH: usize = 64;
