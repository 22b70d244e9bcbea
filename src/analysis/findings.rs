//! Findings about the curvature of a surface, drawn from the bounds that `certify::curvature` proves.

use super::extremum::Extremum;
use super::regions::{Merging, tidied};
use crate::algebra::forms::ScaledSurface;
use crate::algebra::span::{KnotSpan, bounding, domain};
use crate::algebra::{Region, SpanEdge};
use crate::certify::curvature::{
    Bend, Creases, CurvatureRange, Curvatures, FLAT, GAUSSIAN, Layout, MEAN, PRINCIPAL, UMBILIC,
};
use crate::certify::range::{CellTree, HIGH, LOW, Sign};
use crate::geometry::affine::{point, scaled};
use crate::geometry::bezier::Shape;
use crate::geometry::evaluate::GeometryView;
use crate::geometry::spline::Geometry;
use crate::kernel::{Side, check};
use crate::{Context, Result};

/// The default curvature tolerance, times the size squared.
const RELATIVE_TOLERANCE: f64 = 1e-6;
/// The halvings that one question may spend: so many for the surface, and so many more for each span.
const EFFORT: [usize; 2] = [50_000, 32];
/// The same for umbilics and for flat points, which may fill curves that no effort would resolve.
const COVER_EFFORT: [usize; 2] = [1500, 64];
/// Where a halving costs more than on a polynomial patch of this degree, the efforts shrink in proportion.
const FULL_EFFORT_DEGREE: usize = 12;
/// The most control points of a polynomial span. The work on its fields grows with the square of their number.
const LARGEST_SPAN: f64 = 2500.0;
/// A radius below this part of the size is taken for a cusp. Above it, the singular boxes stay as narrow as they can be.
const CUSP: f64 = 1e-9;
/// A surface has no area if that is below this part of its size squared. No CAD system resolves so thin a strip.
pub(super) const NO_AREA: f64 = 1e-9;
/// The width to which umbilics and flat points are narrowed down, as a part of their span.
const COVER_WIDTH: f64 = 1.0 / 1024.0;

/// How closely [`Geometry::analyze`] looks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AnalysisOptions {
    /// A Gaussian curvature within this counts as zero, and so does a principal curvature within its root. By default
    /// 1e-6 over the square of the diagonal of the control points' box.
    pub tolerance: Option<f64>,
    /// How near the ranges are to the true ones, as a part of their largest magnitude. By default 0.01.
    pub accuracy: f64,
}

impl Default for AnalysisOptions {
    fn default() -> Self {
        Self { tolerance: None, accuracy: 0.01 }
    }
}

/// The kind of all regular points of a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// The Gaussian curvature is positive.
    Elliptic,
    /// It is negative.
    Hyperbolic,
    /// It is within the tolerance of zero, but the surface is not flat.
    Parabolic,
    /// Both principal curvatures are within the root of the tolerance.
    Flat,
    /// There are points of more than one of these kinds.
    Mixed,
    /// Rounding hides the answer, or there is no regular point.
    Undecided,
}

/// Whether a surface bends to one side only, creases included. That is local convexity: it may still cross itself.
#[derive(Clone, Debug, PartialEq)]
pub enum Convexity {
    /// Proved within the tolerance, except where [`Analysis::singular`] lists a place at the boundary of the domain,
    /// such as a pole. What is left out is within 0.4% of the surface's size from that boundary.
    Yes,
    /// The surface is saddle-shaped at these parameters, or bends there against the way it bends elsewhere.
    No([f64; 2]),
    /// No such point was found, but these regions could hold one.
    Undecided(Vec<Region>),
}

/// What [`Geometry::analyze`] has proved. Curvature is positive where the surface bends towards Xu × Xv.
///
/// ```
/// use bezkit::{AnalysisOptions, Bezier, Class, Context, Geometry, Shape};
/// let corners = vec![0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0];
/// let saddle = Geometry::from(Bezier::new(Shape::Patch(1, 1), 3, corners, None)?);
/// let analysis = saddle.analyze(&AnalysisOptions::default(), &Context::new())?;
/// assert_eq!(analysis.class, Class::Hyperbolic);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// The curvature tolerance that was used.
    pub tolerance: f64,
    /// The Gaussian curvature.
    pub gaussian: CurvatureRange,
    /// The mean curvature.
    pub mean: CurvatureRange,
    /// From the least of the lower principal curvature to the greatest of the higher.
    pub principal: CurvatureRange,
    /// No radius of curvature outside the singular regions is smaller. Creases do not count.
    pub smallest_radius: f64,
    /// The smallest radius between two bounds, with its place. There is none if the surface has no area, so that all of
    /// it is singular.
    pub radius: Option<Extremum>,
    /// The kind of the points outside the singular regions. Creases do not count.
    pub class: Class,
    /// Whether the surface bends to one side only.
    pub convexity: Convexity,
    /// Boxes around all regular points where (κ1 − κ2)² is below a quarter of the tolerance.
    pub umbilics: Vec<Region>,
    /// Boxes around all regular points where κ1² + κ2² is below a quarter of the tolerance.
    pub flat_points: Vec<Region>,
    /// Boxes around the poles, and all other points where the normal vanishes or cannot be told from zero. Where
    /// the radius falls below 1e-9 of the size, they take in the surroundings, to about 0.4% of the size.
    pub singular: Vec<Region>,
}

/// An analysis under way. Its curvatures are those of the surface after scaling to a size of about 1.
struct Inquiry<'a> {
    tree: CellTree<'a, Curvatures<'a>>,
    tolerance: f64,
    /// The part of the efforts that may be spent.
    share: f64,
}

impl Geometry {
    /// Proves the ranges of curvature, the class and the convexity of a surface in space, and finds its umbilics, flat
    /// points and singular places. Every statement holds at all parameters, not at samples, and includes rounding.
    pub fn analyze(&self, options: &AnalysisOptions, cx: &Context) -> Result<Analysis> {
        let (surface, accuracy) = (ScaledSurface::new(self)?, options.accuracy);
        check::positive("accuracy", accuracy)?;
        options.tolerance.map_or(Ok(()), |tolerance| check::positive("tolerance", tolerance))?;
        require!(surface.size > 0.0, "all control points are equal, so the surface has no area and no normal");
        let (scale, size) = (surface.scale, surface.size * surface.scale);
        if !(scale * scale).is_normal() {
            fail!(LimitExceeded, "the surface has the size {:e}, whose square is out of range", surface.size);
        }
        let tolerance = options.tolerance.map_or(RELATIVE_TOLERANCE / (size * size), |given| given / (scale * scale));
        let share = effort_share(self)?;
        let spans = KnotSpan::list(self, cx)?;
        let problem = Curvatures::new(&surface, &spans, cx)?;
        let effort = ((EFFORT[0] + EFFORT[1] * spans.len()) as f64 * share) as usize;
        let mut inquiry = Inquiry { tree: CellTree::new(problem, spans.len(), effort, cx)?, tolerance, share };

        // The divisor is the squared normal times the sixth power of the weight.
        let [[least, most]] = bounding((0..self.net().count()).map(|index| [self.net().weight(index)]));
        let area = inquiry.tree.largest_divisor().sqrt() * libm::pow(most / least, 3.0) * spans.len() as f64;
        if area <= NO_AREA * size * size {
            inquiry.tree.set_apart(&[domain(self)])?;
        }
        // Convexity comes first, since it can do without setting the surroundings of cusps apart.
        let convexity = inquiry.convexity()?;
        let (view, is_triangle) = (GeometryView::from(self), matches!(self.shape(), Shape::Triangle(_)));
        let point = |[u, v]: [f64; 2]| {
            let jet = view.jet(&[u, if is_triangle { v.min(1.0 - u) } else { v }], [false; 2], 0);
            jet.map_or([f64::NAN; 3], |jet| scaled(scale, point(&jet)))
        };
        let layout = Layout { point: &point, domain: domain(self), size };
        inquiry.tree.set_cusps_apart(&layout, CUSP)?;

        let floor = accuracy * tolerance.sqrt();
        let (gaussian, _) = inquiry.tree.curvature_range([GAUSSIAN; 2], accuracy, tolerance, scale * scale)?;
        let (mean, _) = inquiry.tree.curvature_range([MEAN; 2], accuracy, floor, scale)?;
        let (principal, sides) = inquiry.tree.curvature_range(PRINCIPAL, accuracy, floor, scale)?;
        let singular = inquiry.singular()?;
        let radius = inquiry.tree.has_regular_cells().then(|| {
            let [low, high] = sides.each_ref().map(|side| Extremum::radius(side, &layout, &singular));
            let sharpest = low.least(high);
            Extremum { point: scaled(1.0 / scale, sharpest.point), ..sharpest.scaled([1.0 / scale; 2]) }
        });
        Ok(Analysis {
            tolerance: tolerance * (scale * scale),
            gaussian,
            mean,
            principal,
            smallest_radius: principal.smallest_radius(),
            radius,
            class: inquiry.class()?,
            convexity,
            umbilics: inquiry.zeros(UMBILIC)?,
            flat_points: inquiry.zeros(FLAT)?,
            singular,
        })
    }
}

/// The part of the efforts that suits a surface's degrees, or an error if even its fields would take too long.
fn effort_share(geometry: &Geometry) -> Result<f64> {
    // Weights raise the degree of the mean curvature's numerator from five times the surface's to eight times.
    let (shape, growth) = (geometry.shape(), if geometry.net().has_uneven_weights() { 1.6 } else { 1.0 });
    let (count, most) = (shape.count(), (LARGEST_SPAN / (growth * growth)) as usize);
    if count > most {
        fail!(LimitExceeded, "a span has {count} control points, but analysis takes at most {most}; reduce it first");
    }
    let halving = |[p, q]: [f64; 2]| p * q * (p + q);
    let full = halving([FULL_EFFORT_DEGREE as f64; 2]);
    Ok((full / halving(shape.degrees().map(|degree| growth * degree as f64))).min(1.0))
}

impl Inquiry<'_> {
    fn class(&mut self) -> Result<Class> {
        if !self.tree.has_regular_cells() {
            return Ok(Class::Undecided);
        }
        let (tolerance, limit) = (self.tolerance, self.tolerance.sqrt());
        match self.tree.sign(GAUSSIAN, tolerance)? {
            Sign::Positive => return Ok(Class::Elliptic),
            Sign::Negative => return Ok(Class::Hyperbolic),
            Sign::Mixed => return Ok(Class::Mixed),
            Sign::Zero => {
                let mut class = Class::Flat;
                for side in [LOW, HIGH] {
                    let bend = self.tree.compare(PRINCIPAL[side], side, limit)?;
                    if bend.attained > limit {
                        return Ok(Class::Parabolic);
                    } else if bend.bound > limit {
                        class = Class::Undecided;
                    }
                }
                return Ok(class);
            }
            Sign::NonNegative | Sign::NonPositive | Sign::Undecided => {}
        }
        // It takes two points to prove a mix: one beyond the tolerance, and one that is not beyond it on that side.
        for side in [LOW, HIGH] {
            if self.tree.compare(GAUSSIAN, side, tolerance)?.attained > tolerance
                && self.tree.compare(GAUSSIAN, side.other(), -tolerance)?.attained > -tolerance
            {
                return Ok(Class::Mixed);
            }
        }
        Ok(Class::Undecided)
    }

    /// Without saddles, the sign of the mean curvature tells the side to which a point bends.
    fn convexity(&mut self) -> Result<Convexity> {
        let (tolerance, limit) = (self.tolerance, 0.5 * self.tolerance.sqrt());
        let saddle = self.tree.compare(GAUSSIAN, LOW, tolerance)?;
        if saddle.attained > tolerance {
            // A deep saddle is a better witness than the first that was seen.
            let deepest = self.tree.extreme(GAUSSIAN, LOW, |attained, bound| attained > tolerance.max(0.5 * bound))?;
            return Ok(Convexity::No(if deepest.attained > tolerance { deepest.at } else { saddle.at }));
        }
        // The angle through which the tolerated curvature turns over the whole size.
        let Curvatures { surface, spans, .. } = self.tree.problem;
        let angle = (tolerance.sqrt() * surface.size * surface.scale).min(0.5);
        let creases = Creases::new(&self.tree.problem, angle, self.tree.cx)?;

        let (mut witnesses, mut doubts) = (Vec::new(), Vec::new());
        for (side, Bend { witness, mut open }) in Side::BOTH.into_iter().zip(creases.bends) {
            let bend = self.tree.compare(MEAN, side, limit)?;
            let found = (bend.attained > limit).then_some(bend.at).or(witness);
            open.extend(self.tree.beyond(&bend, limit));
            // The witness should be the exception, so it is taken from the side that bends less. A smooth bend counts
            // for more than creases do, and many creases for more than a few.
            witnesses.extend(found.map(|at| ((bend.attained.max(limit), open.len()), at)));
            open.extend(self.doubtful_singular_cells(MEAN, side, limit));
            doubts.push((found.is_some(), open));
        }
        if let [low, high] = witnesses[..] {
            return Ok(Convexity::No(if low.0 < high.0 { low.1 } else { high.1 }));
        }
        let mut doubt = doubts.into_iter().min_by_key(|(bends, open)| (*bends, open.len())).unwrap_or_default().1;
        doubt.extend(self.tree.beyond(&saddle, tolerance));
        doubt.extend(self.doubtful_singular_cells(GAUSSIAN, LOW, tolerance));
        doubt.extend(creases.doubts);
        // Across a pole inside the domain the normal may jump, even if each side is smooth up to it.
        for chart in 0..spans.len() {
            let inner = self.tree.problem.poles(chart).filter(|&(pole, _)| !self.tree.problem.is_boundary(chart, pole));
            doubt.extend(inner.map(|(_, region)| region));
        }
        Ok(if doubt.is_empty() { Convexity::Yes } else { Convexity::Undecided(self.tidied(doubt)) })
    }

    /// The singular cells that may hide a crease or a fold, which no curvature shows. Those in a thin strip at the
    /// boundary are left out if that is a pole, or if the quantity stays within `limit`.
    fn doubtful_singular_cells(&self, quantity: usize, side: Side, limit: f64) -> Vec<Region> {
        let (cells, problem) =
            (self.tree.singular_cells().zip(self.tree.singular_ranges(quantity)), &self.tree.problem);
        let doubtful = cells.filter(|&((chart, _, cell), [low, high])| {
            let is_within = (if side == LOW { -low } else { high }) <= limit;
            let is_left_out =
                |edge| (is_within || problem.is_pole(chart, edge)) && problem.is_in_strip(chart, edge, cell[edge.axis]);
            !SpanEdge::ALL.into_iter().any(is_left_out)
        });
        doubtful.map(|((_, region, _), _)| region).collect()
    }

    /// Boxes around the regular points where a quantity is next to zero.
    fn zeros(&mut self, quantity: usize) -> Result<Vec<Region>> {
        let effort = COVER_EFFORT[0] / self.tree.problem.spans.len() + COVER_EFFORT[1];
        let cells = self.tree.cover(quantity, self.tolerance, COVER_WIDTH, (effort as f64 * self.share) as usize)?;
        Ok(tidied(cells, domain(self.tree.problem.surface.geometry), Merging::POINTS))
    }

    /// The singular cells, and the poles that needed none.
    fn singular(&self) -> Result<Vec<Region>> {
        let mut cells: Vec<_> = self.tree.singular_cells().map(|(_, region, _)| region).collect();
        let mut has_cells = self.tree.cx.filled(self.tree.problem.spans.len(), false)?;
        self.tree.singular_cells().for_each(|(chart, ..)| has_cells[chart] = true);
        for chart in (0..has_cells.len()).filter(|&chart| !has_cells[chart]) {
            cells.extend(self.tree.problem.poles(chart).map(|(_, region)| region));
        }
        Ok(self.tidied(cells))
    }

    fn tidied(&self, cells: Vec<Region>) -> Vec<Region> {
        tidied(cells, domain(self.tree.problem.surface.geometry), Merging::TIGHT)
    }
}
