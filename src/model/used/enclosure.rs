//! A box of parameters around all that a model uses of one spline.
//!
//! Samples of the edges suggest the box. Each edge is then proved to stay clear of every side of the box that lies
//! inside the domain, by more than its gap. So the edge's nearest point on the surface, which starts inside the box,
//! cannot cross such a side, and the faces lie within their edges.

use super::users::{Use, User, Users};
use crate::algebra::span::bounding;
use crate::certify::derived::region::{NOWHERE, Region, between, domain, union};
use crate::certify::derived::sensitivity::StatedSpline;
use crate::certify::facets::is_clear;
use crate::geometry::affine::at_share;
use crate::geometry::bezier::EDGES;
use crate::geometry::exact::Domain;
use crate::geometry::vector::distance;
use crate::kernel::{Axis, Side};
use crate::model::brep::{Face, Part, Rim, SplineShape};
use crate::model::file::unless_fatal;
use crate::model::graph::EntityId;
use crate::model::parameters::search_used;
use crate::{Context, Result};

/// Each step of an edge's trail is sampled so many times.
const SAMPLES: usize = 4;
/// No margin is below this share of the domain, so that a face without width has one too.
const LEAST_MARGIN: f64 = 1e-5;
/// No gap counts as less than this share of the part's precision, so that a clearance is well above rounding.
const LEAST_GAP: f64 = 1e-3;

/// How far a box reaches beyond what is used.
#[derive(Clone, Copy)]
pub(in crate::model) struct Margin {
    /// It is at least this share of the used range.
    share: f64,
    /// Its sides stay away from the edges by this many times their largest gap, and by so many millimetres more.
    gaps: f64,
    length: f64,
    /// A side goes to the end of the domain if less than this share of the box would be left beyond it.
    remnant: f64,
}

impl Margin {
    /// For finding out where two files have to agree.
    pub(in crate::model) const NARROW: Self = Self { share: 0.004, gaps: 1.5, length: 0.0, remnant: 0.0 };

    /// For a conversion that moves edges and faces by up to `tolerance`. It has room for the narrow box of the result,
    /// whose gaps may be two tolerances wider, and whose margin may have been doubled once more than it needed.
    pub(in crate::model) fn for_fitting(tolerance: f64) -> Self {
        Self { share: 0.02, gaps: 6.0, length: 12.0 * tolerance, remnant: 0.05 }
    }
}

/// What samples show of the uses of one spline.
struct Sketch {
    region: Region,
    whole: Region,
    /// The ranges that a box must not leave, since it would run round a seam.
    seams: [Option<[f64; 2]>; 2],
    gap: f64,
}

impl Users<'_> {
    /// About the box that `enclosed` would give, without its proof and its margin.
    pub(in crate::model) fn estimated(&self, node: EntityId, cx: &Context) -> Result<Option<Region>> {
        let Some(uses) = self.only_direct(node) else { return Ok(None) };
        let mut sketch = Sketch::new(uses);
        uses.iter().try_for_each(|own| sketch.add(self, own, 0, cx))?;
        Ok(Some(sketch.widened([[0.0; 2]; 2], 0.0)))
    }

    /// A box around all that the model uses of a spline, unless that is the whole domain or is not known.
    pub(in crate::model) fn enclosed(&self, node: EntityId, margin: Margin, cx: &Context) -> Result<Option<Region>> {
        let Some(uses) = self.only_direct(node) else { return Ok(None) };
        let mut sketch = Sketch::new(uses);
        uses.iter().try_for_each(|own| sketch.add(self, own, 0, cx))?;
        if sketch.widened([[0.0; 2]; 2], margin.remnant) == sketch.whole {
            return Ok(None);
        }
        uses.iter().try_for_each(|own| sketch.add(self, own, SAMPLES, cx))?;
        // Readers may go by the trimming curves and by the ranges that the file states, rather than by the edges.
        let record = self.usage.file.spline(node, cx)?;
        let Ok(spline) = &record.spline else { return Ok(None) };
        let stated =
            StatedSpline { spline, range: if spline.knots.len() == 1 { record.range } else { NOWHERE }, slack: 0.0 };
        let Ok(named) = unless_fatal(search_used(self.usage, node, stated, true, cx))? else { return Ok(None) };
        sketch.region = union(sketch.region, named.region);

        let width = |[start, end]: [f64; 2]| (end - start).max(0.0);
        let least =
            |axis: Axis| (margin.share * width(sketch.region[axis])).max(LEAST_MARGIN * width(sketch.whole[axis]));
        let (mut margins, clearance) =
            (Axis::BOTH.map(|axis| [least(axis); 2]), margin.gaps * sketch.gap + margin.length);
        loop {
            let (region, mut has_grown) = (sketch.widened(margins, margin.remnant), false);
            for (axis, side) in EDGES.into_iter().filter(|&(axis, side)| region[axis][side] != sketch.whole[axis][side])
            {
                if !self.is_clear_of(uses, (region, axis, side), clearance, cx)? {
                    (margins[axis][side], has_grown) = (2.0 * margins[axis][side], true);
                }
            }
            if !has_grown {
                return Ok(Some(region).filter(|&region| region != domain(spline)));
            }
        }
    }

    /// Whether all users stay clear of the `side` of a `region` at which an `axis` ends.
    fn is_clear_of(
        &self,
        uses: &[Use],
        (region, axis, side): (Region, Axis, Side),
        clearance: f64,
        cx: &Context,
    ) -> Result<bool> {
        let mut line = region;
        line[axis] = [region[axis][side]; 2];
        for own in uses {
            let part = &self.parts[own.part];
            match (own.user, &own.spline.shape) {
                (User::Face(face), SplineShape::Surface(surface)) => {
                    for coedge in face.loops.iter().flat_map(|ring| &ring.coedges) {
                        let path = coedge.copy.as_ref().unwrap_or(&part.edges[coedge.edge].path);
                        if !is_clear(path, (surface, line, axis.other()), clearance, cx)? {
                            return Ok(false);
                        }
                    }
                }
                (User::Edge(edge), SplineShape::Curve(curve)) => {
                    let end = curve.point(region[axis][side]);
                    if edge.vertices.iter().any(|&vertex| distance(&part.vertices[vertex], &end) <= clearance) {
                        return Ok(false);
                    }
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}

impl Sketch {
    fn new(uses: &[Use]) -> Self {
        let knots = &uses[0].spline.knots;
        let whole = Axis::BOTH.map(|axis| knots.get(axis.index()).map_or(NOWHERE[axis], |knots| knots.domain()));
        Self { region: NOWHERE, whole, seams: [None; 2], gap: 0.0 }
    }

    /// Adds one use, with so many `samples` between the stations of each trail.
    fn add(&mut self, users: &Users, own: &Use, samples: usize, cx: &Context) -> Result<()> {
        let part = &users.parts[own.part];
        self.gap = self.gap.max(LEAST_GAP * part.precision);
        match own.user {
            User::Face(face) => return self.add_face(part, face, samples, cx),
            User::Edge(edge) if part.is_loose(edge) => {
                self.cover([own.spline.range[0], NOWHERE[1]], [Domain::ENDLESS; 2])
            }
            User::Edge(edge) => {
                let (path, [start, end]) = (&edge.path, edge.path.link.range);
                self.cover([between(start, end), NOWHERE[1]], [path.link.curve.domain, Domain::ENDLESS]);
                for (vertex, share) in edge.vertices.into_iter().zip([0.0, 1.0]) {
                    self.gap = self.gap.max(distance(&part.vertices[vertex], &path.point(share)));
                }
            }
        }
        Ok(())
    }

    fn add_face(&mut self, part: &Part, face: &Face, samples: usize, cx: &Context) -> Result<()> {
        let Ok(surface) = &face.surface else { return Ok(()) };
        let mut places = Vec::new();
        for coedge in face.loops.iter().flat_map(|ring| &ring.coedges) {
            let path = &part.edges[coedge.edge].path;
            cx.extend(&mut places, coedge.trail.iter().map(|station| station.at))?;
            for pair in coedge.trail.windows(2) {
                for step in 0..samples {
                    cx.tick(2000)?;
                    let share = at_share([pair[0].share, pair[1].share], (step as f64 + 0.5) / samples as f64);
                    let (point, guess) = (path.point(share), coedge.guess(share, path.point(share), part.precision));
                    let foot = surface.foot_from(point, guess, 0.0);
                    self.gap = self.gap.max(foot.distance);
                    cx.push(&mut places, surface.beside(foot.at, guess))?;
                }
            }
        }
        let mut region = bounding(places);
        // A face that goes round the surface, or reaches a pole without an edge, is not within the box of its edges.
        for rim in Rim::of(&face.loops, surface).unwrap_or_default() {
            region = union(region, bounding([rim.start, [0, 1].map(|axis| rim.start[axis] + rim.advance[axis])]));
        }
        for axis in Axis::BOTH {
            if region[axis][0] > region[axis][1] || face.loops.iter().any(|ring| ring.advance[axis] != 0.0) {
                region[axis] = self.whole[axis];
            }
        }
        // Only the direction of the loops tells which cap of a sphere or which band of a torus is meant, and readers
        // disagree on that. A loop that is a vertex may also stand for a side that no edge leads to.
        let rounds = face.loops.iter().filter(|ring| ring.advance != [0.0; 2]).count();
        let is_in_doubt = rounds % 2 == 1 || rounds > 0 && surface.domain.iter().all(|own| own.is_closed);
        let has_vertex = face.loops.iter().any(|ring| ring.vertex.is_some());
        self.cover(if is_in_doubt || has_vertex { self.whole } else { region }, surface.domain);
        Ok(())
    }

    /// Adds a `region` of a shape with these `domains`, in any period.
    fn cover(&mut self, mut region: Region, domains: [Domain; 2]) {
        for (axis, domain) in Axis::BOTH.into_iter().zip(domains).filter(|(_, domain)| domain.is_closed) {
            let shift = domain.excess(0.5 * (region[axis][0] + region[axis][1]));
            (region[axis], self.seams[axis]) = (region[axis].map(|end| end - shift), Some(domain.ends));
        }
        self.region = union(self.region, region);
    }

    /// The region with these `margins`, within the domain.
    fn widened(&self, margins: [[f64; 2]; 2], remnant: f64) -> Region {
        Axis::BOTH.map(|axis| {
            let [start, end] = [self.region[axis][0] - margins[axis][0], self.region[axis][1] + margins[axis][1]];
            let ([first, last], least) = (self.whole[axis], remnant * (end - start));
            match self.seams[axis] {
                Some([low, high]) if start <= low || high <= end => [first, last],
                _ if !(first < end && start < last) => [first, last],
                _ => [if start - first > least { start } else { first }, if last - end > least { end } else { last }],
            }
        })
    }
}
