//! The smallest radii and the draft of one face of a model.

use super::extremum::Extremum;
use super::findings::NO_AREA;
use super::regions::{Merging, tidied};
use crate::algebra::Region;
use crate::algebra::span::{bounding, corners, within};
use crate::certify::curvature::{DRAFT, FaceCurvatures, Layout, PRINCIPAL, Trimmed};
use crate::certify::range::{CellTree, Extreme, HIGH, LOW};
use crate::geometry::affine::{Point, scaled};
use crate::geometry::exact::{Surface, SurfaceForm};
use crate::kernel::Side;
use crate::tessellate::Cover;
use crate::{Context, Result};

/// A radius above this multiple of a face's size counts as flat, so that rounded planes and cylinders get an answer.
const FLAT: f64 = 1e3;
/// A face counts as at least this part of its part's size there, so that no radius which matters to the part is flat.
const SMALL: f64 = 0.01;
/// An answer is not accurate if more than this part of the parameters is singular.
const LITTLE: f64 = 0.1;
/// A cell is left out as singular if rounding alone takes its bound beyond this multiple of all curvature that is found.
const HIDDEN: f64 = 1.1;
/// A radius below this part of its size is taken for a cusp. No CAD system resolves it.
const CUSP: f64 = 1e-7;
/// The halvings that one question may spend: so many for the face, and so many more for each span.
const EFFORT: [usize; 2] = [10_000, 32];
/// Faces are designed with exactly the least draft, and files round that. So angles within this many degrees are equal.
const SAME_ANGLE: f64 = 1e-3;
/// A search may stall this many degrees from an extreme that lies on a curved edge. A wider doubt counts against the face.
const STALLED: f64 = 0.02;
/// A surface whose curvature depends on one parameter needs few cells, so its accuracy is finer by this factor.
const SWEPT: f64 = 1e-4;

/// The angles between a face and a direction of pull, in degrees. An angle is 0 where the face runs along the direction,
/// 90 where it looks that way, and negative where it looks the other way.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Draft {
    /// The lowest angle.
    pub lowest: Extremum,
    /// The highest angle.
    pub highest: Extremum,
    /// Whether the face falls short of the least draft, or has angles of both signs. If not, it is proved to have that
    /// draft towards one side, to within 0.02°.
    pub is_below: bool,
}

/// What is proved about one face within its trimming, and outside its singular places. Creases do not count. Radii are
/// in millimetres as the part is placed, and points are in the part's own coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FaceAnalysis {
    /// The smallest radius with which it bulges outwards. If there is none, it has none below 1000 times its own size.
    pub convex: Option<Extremum>,
    /// The same for a hollow.
    pub concave: Option<Extremum>,
    /// Its draft in all placements of its part, if a direction was given and it has an area.
    pub draft: Option<Draft>,
    /// A point of each place that is left out, because its normal vanishes, it is a cusp, or rounding hides its curvature.
    pub singular: Vec<[f64; 3]>,
    /// A face without area has no figures.
    pub has_area: bool,
    /// Whether the bounds are as close as was asked for, and little of it is singular. They are true in any case.
    pub accurate: bool,
    /// Lower bounds on the convex and the concave radius, also where it has none to speak of.
    pub(super) floors: [f64; 2],
}

/// What is asked of all faces of a part.
pub(super) struct Questions {
    pub(super) accuracy: f64,
    /// The distinct directions of pull of its placements, as unit vectors in its own coordinates.
    pub(super) directions: Vec<Point>,
    pub(super) min_draft: f64,
    /// Bounds on the smallest factor by which a placement scales it.
    pub(super) scale: [f64; 2],
    /// By how much a placement may turn a normal, because its scales differ.
    pub(super) skew: f64,
    /// The precision and the size of the part.
    pub(super) precision: f64,
    pub(super) size: f64,
}

/// The analysis of one face under way.
struct Inquiry<'a> {
    face: &'a Trimmed<'a>,
    layout: Layout<'a>,
    questions: &'a Questions,
    is_reversed: bool,
    accurate: bool,
    cx: &'a Context,
}

type Tree<'a> = CellTree<'a, FaceCurvatures<'a>>;

impl FaceAnalysis {
    pub(super) fn new(surface: &Surface, cover: &Cover, questions: &Questions, cx: &Context) -> Result<Self> {
        let size = cover.size;
        if surface.is_point || cover.tiles.is_empty() || cover.area <= NO_AREA * size * size {
            return Ok(Self { accurate: true, floors: [f64::INFINITY; 2], ..Self::default() });
        }
        let face = &Trimmed::new(surface, &cover.tiles, questions.precision, cx)?;
        let domain = bounding(face.charts.iter().copied().flat_map(corners));
        let layout = Layout { point: &|at| surface.point(at), domain, size };
        let mut inquiry = Inquiry { face, layout, questions, is_reversed: cover.is_reversed, accurate: true, cx };

        let (mut tree, singular) = inquiry.tree(questions.directions.first().copied().unwrap_or_default())?;
        // A face bulges where it bends away from its outward normal.
        let bulging = if cover.is_reversed { HIGH } else { LOW };
        let [convex, concave] = [bulging, bulging.other()].map(|side| inquiry.radius(&mut tree, side, &singular));
        let radii = [convex?, concave?];
        let [convex, concave] = radii.map(|(radius, is_worth_giving)| is_worth_giving.then_some(radius));
        let area = |boxes: &[Region]| boxes.iter().map(area).sum::<f64>();
        inquiry.accurate &= area(&singular) <= LITTLE * area(&face.charts);
        let mut draft = None;
        for (index, &direction) in questions.directions.iter().enumerate() {
            if index > 0 {
                tree = inquiry.tree(direction)?.0;
            }
            let own = inquiry.draft(&mut tree, &singular)?;
            draft = Some(draft.map_or(own, |other: Draft| Draft {
                lowest: other.lowest.least(own.lowest),
                highest: other.highest.greatest(own.highest),
                is_below: other.is_below || own.is_below,
            }));
        }
        let singular = singular_points(surface, tidied(singular, domain, Merging::ALL), &tree);
        let floors = radii.map(|(radius, _)| radius.low);
        Ok(Self { convex, concave, draft, singular, has_area: true, accurate: inquiry.accurate, floors })
    }
}

fn area([u, v]: &Region) -> f64 {
    (u[1] - u[0]) * (v[1] - v[0])
}

/// For each of the `boxes` around the singular cells, the middle of the smallest cell in it. The box may be much larger
/// than the place, and its own middle need not be singular.
fn singular_points(surface: &Surface, boxes: Vec<Region>, tree: &Tree) -> Vec<Point> {
    let middle = |region: Region| within(region, [0.5; 2]);
    let smallest = |whole: Region| {
        let is_inside = |cell: &Region| (0..2).all(|k| whole[k][0] <= cell[k][0] && cell[k][1] <= whole[k][1]);
        let cells = tree.singular_cells().map(|(_, region, _)| region).filter(is_inside);
        cells.min_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or(whole)
    };
    boxes.into_iter().map(|whole| surface.point(middle(smallest(whole)))).collect()
}

impl<'a> Inquiry<'a> {
    /// The cells for one direction of pull, and the boxes around the singular ones.
    fn tree(&self, direction: Point) -> Result<(Tree<'a>, Vec<Region>)> {
        let (direction, charts) =
            (scaled(if self.is_reversed { -1.0 } else { 1.0 }, direction), self.face.charts.len());
        let problem = FaceCurvatures { face: self.face, direction };
        let mut tree = CellTree::new(problem, charts, EFFORT[0] + EFFORT[1] * charts, self.cx)?;
        tree.set_cusps_apart(&self.layout, CUSP)?;
        for side in [LOW, HIGH] {
            let found = self.sharpest(&mut tree, side)?;
            tree.set_hidden_apart(&found, PRINCIPAL[side], side, HIDDEN * found.attained.max(self.flat()));
        }
        if !tree.has_regular_cells() {
            fail!(Unattainable, "its curvature cannot be bounded anywhere");
        }
        let singular = tree.singular_cells().map(|(_, region, _)| region).collect();
        Ok((tree, tidied(singular, self.layout.domain, Merging::TIGHT)))
    }

    /// The curvature that counts as none.
    fn flat(&self) -> f64 {
        1.0 / (FLAT * self.layout.size.max(SMALL * self.questions.size))
    }

    fn sharpest(&self, tree: &mut Tree, side: Side) -> Result<Extreme> {
        let aim = self.questions.accuracy * if is_swept(self.face.surface) { SWEPT } else { 1.0 };
        tree.extreme(PRINCIPAL[side], side, |attained, bound| {
            bound <= self.flat() || bound - attained <= aim * attained
        })
    }

    /// The smallest radius on one side, and whether the face bends enough that way to give it.
    fn radius(&mut self, tree: &mut Tree, side: Side, singular: &[Region]) -> Result<(Extremum, bool)> {
        let (found, flat) = (self.sharpest(tree, side)?, self.flat());
        let is_tight = found.bound - found.attained <= self.questions.accuracy * found.attained;
        self.accurate &= is_tight || found.bound <= flat;
        // A small face of a large cylinder counts as flat, but its radius is known all the same.
        let is_known = found.bound > flat || is_tight && found.attained > flat / FLAT;
        Ok((Extremum::radius(&found, &self.layout, singular).scaled(self.questions.scale), is_known))
    }

    fn draft(&mut self, tree: &mut Tree, singular: &[Region]) -> Result<Draft> {
        let Questions { accuracy, min_draft, skew, .. } = *self.questions;
        let degrees = |sine: f64| libm::asin(sine.clamp(-1.0, 1.0)).to_degrees();
        let allowed = |angle: f64| accuracy * (0.1 * angle.abs()).max(2.0);
        // In a search the further angle is the greater, so on either side the face falls short beyond this one.
        let limit = SAME_ANGLE - min_draft;
        let is_enough = |attained: f64, bound: f64| {
            let [attained, bound] = [attained, bound].map(degrees);
            bound - attained <= if (attained..bound).contains(&limit) { SAME_ANGLE } else { allowed(attained) }
        };
        let mut search = |side: Side| -> Result<(Extremum, bool)> {
            let found = tree.extreme(DRAFT, side, is_enough)?;
            // The direction and the surface's axis are unit vectors only to a few roundings.
            let [inner, outer] = [found.attained - 1e-14 - skew, found.bound + 1e-14 + skew].map(degrees);
            self.accurate &= degrees(found.bound) - degrees(found.attained) <= allowed(degrees(found.attained));
            let bounds = if side == LOW { [-outer, -inner] } else { [inner, outer] };
            let falls_short = degrees(found.attained) > limit || degrees(found.bound) > limit + STALLED;
            Ok((Extremum::new(bounds, found.at, &self.layout, singular), falls_short))
        };
        let ((lowest, on_front), (highest, on_back)) = (search(LOW)?, search(HIGH)?);
        Ok(Draft { lowest, highest, is_below: on_front && on_back })
    }
}

fn is_swept(surface: &Surface) -> bool {
    match &*surface.form {
        SurfaceForm::Plane { .. } | SurfaceForm::Extrusion { .. } | SurfaceForm::Revolution { .. } => true,
        SurfaceForm::Ruled { .. } | SurfaceForm::Spline(_) => false,
        SurfaceForm::Offset { basis, .. } => is_swept(basis),
    }
}
