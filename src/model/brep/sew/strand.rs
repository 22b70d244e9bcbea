//! Open edges, sampled so that it is cheap to tell what lies near them.

use rstar::primitives::CachedEnvelope;
use rstar::{AABB, PointDistance, RTree, RTreeObject};

use crate::geometry::affine::{Point, at_share, difference, mixed};
use crate::geometry::exact::{Foot, Path};
use crate::geometry::vector::{distance, dot};
use crate::model::brep::topology::{CoedgeId, Part};
use crate::{Context, Result};

/// Only so many of the chords near a point are searched. An edge with more winds about within the sewing distance.
const MOST_PASSES: usize = 32;
/// Where a stretch is probed between its ends. Uneven shares do not hit a shape's symmetries.
pub(super) const PROBES: [f64; 3] = [0.23, 0.52, 0.79];
/// The probes may miss where a path is furthest from its chord, so their distance counts this many times.
const SAG_MARGIN: f64 = 2.0;
/// A point is compared with this many of the nearest chords at most. Otherwise the time would be quadratic where many
/// edges meet, or if the sewing distance is large.
const MOST_NEIGHBOURS: usize = 32;
/// The cells in which twins are sought are this many times as wide as they may be apart, so that few straddle a border.
/// The number is not round, since coordinates often are.
const CELL: f64 = 31.7;
/// The squares of coordinates below this are finite, which the tree relies on.
const FARTHEST: f64 = 1e100;

/// An edge that only one loop uses.
pub(super) struct Strand {
    pub(super) edge: usize,
    pub(super) user: CoedgeId,
    pub(super) path: Path,
    /// There is at least one.
    pub(super) chords: Vec<Chord>,
}

/// A straight line between two points of a path, which stays within `sag` of it.
#[derive(Clone, Copy)]
pub(super) struct Chord {
    strand: usize,
    pub(super) shares: [f64; 2],
    pub(super) ends: [Point; 2],
    sag: f64,
}

impl Chord {
    /// The share of the chord that is nearest to a point, and how far the point is from the path at least.
    fn nearest(&self, point: Point) -> Foot<f64> {
        let along = difference(self.ends[1], self.ends[0]);
        let at = dot(&difference(point, self.ends[0]), &along) / dot(&along, &along);
        let at = if at > 0.0 { at.min(1.0) } else { 0.0 };
        Foot { at, distance: (distance(&mixed(self.ends[0], self.ends[1], at), &point) - self.sag).max(0.0) }
    }
}

impl RTreeObject for Chord {
    type Envelope = AABB<Point>;

    fn envelope(&self) -> AABB<Point> {
        let bounds = AABB::from_corners(self.ends[0], self.ends[1]);
        AABB::from_corners(bounds.lower().map(|x| x - self.sag), bounds.upper().map(|x| x + self.sag))
    }
}

impl PointDistance for Chord {
    fn distance_2(&self, point: &Point) -> f64 {
        let distance = self.nearest(*point).distance;
        distance * distance
    }
}

/// The length of a polygon through a stretch of a path, which is enough to tell whether that is short.
pub(super) fn rough_length(path: &Path, range: [f64; 2]) -> f64 {
    let points = [0.0, PROBES[0], PROBES[1], PROBES[2], 1.0].map(|share| path.point(at_share(range, share)));
    points.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum()
}

impl Strand {
    /// Samples `edges`, each of which has one use. Those that cannot be evaluated are left out.
    pub(super) fn all(part: &Part, edges: &[usize], cx: &Context) -> Result<Vec<Self>> {
        let mut strands = cx.with_capacity(edges.len())?;
        for &edge in edges {
            let (path, strand) = (part.edges[edge].path.clone(), strands.len());
            let chords = cx.collect(path.stations(part.precision, cx)?.windows(2).map(|pair| {
                let chord = Chord { strand, shares: [pair[0].0, pair[1].0], ends: [pair[0].1, pair[1].1], sag: 0.0 };
                let away = |share| chord.nearest(path.point(at_share(chord.shares, share))).distance;
                let sag = if path.is_straight() { 0.0 } else { PROBES.map(away).into_iter().fold(0.0, f64::max) };
                Chord { sag: SAG_MARGIN * sag, ..chord }
            }))?;
            let is_finite = |chord: &Chord| chord.ends.as_flattened().iter().all(|x| x.abs() + chord.sag < FARTHEST);
            if chords.iter().all(is_finite) {
                strands.push(Self { edge, user: part.edges[edge].uses[0], path, chords });
            }
        }
        Ok(strands)
    }

    pub(super) fn ends(&self) -> [Point; 2] {
        [self.chords[0].ends[0], self.chords[self.chords.len() - 1].ends[1]]
    }

    /// About the shares at which the path comes within `reach` of a point, without evaluating it.
    pub(super) fn passes(&self, point: Point, reach: f64) -> impl Iterator<Item = f64> {
        self.chords.iter().filter_map(move |chord| {
            let near = chord.nearest(point);
            (near.distance <= reach).then(|| at_share(chord.shares, near.at))
        })
    }

    /// The places in a rising `range` where the path comes within `reach` of a point. One may be found twice. A search
    /// ends once it is within `enough`.
    pub(super) fn feet(
        &self,
        point: Point,
        range: [f64; 2],
        reach: f64,
        enough: f64,
    ) -> impl Iterator<Item = Foot<f64>> {
        let is_in_range = move |chord: &&Chord| chord.shares[1] > range[0] && chord.shares[0] < range[1];
        let foot = move |chord: &Chord| {
            let near = Some(chord.nearest(point)).filter(|near| near.distance <= reach)?;
            let mut ends =
                (0..2).map(|end| Foot { at: chord.shares[end], distance: distance(&chord.ends[end], &point) });
            let at_end = ends.find(|end| end.distance <= enough && (range[0]..=range[1]).contains(&end.at));
            at_end.or_else(|| {
                // A spline may stand still at its end, where a descent would not get away.
                let start = (at_share(chord.shares, near.at.clamp(0.01, 0.99)) - range[0]) / (range[1] - range[0]);
                let foot = self.path.part(range).foot_from(point, start, enough);
                Some(Foot { at: at_share(range, foot.at), ..foot })
            })
        };
        self.chords
            .iter()
            .filter(is_in_range)
            .filter_map(foot)
            .take(MOST_PASSES)
            .filter(move |foot| foot.distance <= reach)
    }
}

/// The diagonal of the box around some strands.
pub(super) fn extent(strands: &[Strand]) -> f64 {
    let bounds = AABB::from_points(strands.iter().flat_map(|strand| &strand.chords).flat_map(|chord| &chord.ends));
    distance(&bounds.lower(), &bounds.upper())
}

/// Pairs of strands whose ends are within `reach` of each other, and not close to those of a third. Some are missed.
pub(super) fn twins(strands: &[Strand], reach: f64, cx: &Context) -> Result<Vec<[usize; 2]>> {
    let mut cells = cx.collect(strands.iter().enumerate().map(|(index, strand)| {
        let [a, b] = strand.ends().map(|end| end.map(|x| libm::round(x / (CELL * reach)) as i64));
        ([a.min(b), a.max(b)], index)
    }))?;
    cx.sort_by(&mut cells, Ord::cmp)?;
    cx.collect(cells.chunk_by(|a, b| a.0 == b.0).filter_map(|cell| {
        let &[(_, first), (_, second)] = cell else { return None };
        let [[a, b], [c, d]] = [first, second].map(|index| strands[index].ends());
        let meet = |c: Point, d: Point| distance(&a, &c) <= reach && distance(&b, &d) <= reach;
        (meet(c, d) || meet(d, c)).then_some([first, second])
    }))
}

/// The pairs of strands of which one has an end or its middle near the other, in rising order.
pub(super) fn neighbours(strands: &[Strand], reach: f64, cx: &Context) -> Result<Vec<[usize; 2]>> {
    let chords = strands.iter().flat_map(|strand| &strand.chords);
    let tree = RTree::bulk_load(cx.collect(chords.clone().copied().map(CachedEnvelope::new))?);
    // The shape of a tree decides between chords that are equally near, and that of one loaded in bulk depends on the
    // system's logarithm. So the nearest ones come from a tree that is grown chord by chord, when it is first needed.
    let (mut grown, mut waiting) = (RTree::new(), chords);
    let (mut pairs, mut found) = (Vec::new(), Vec::new());
    for (index, strand) in strands.iter().enumerate() {
        cx.tick(8192)?;
        let middle = Some(strand.path.point(PROBES[1])).filter(|point| point.iter().all(|x| x.abs() < FARTHEST));
        for point in strand.ends().into_iter().chain(middle) {
            let (known, near) = (found.len(), tree.locate_within_distance(point, reach * reach));
            found.extend(near.take(MOST_NEIGHBOURS + 1).map(|chord| chord.strand));
            // Sorting by distance is slower, so it is done only where some have to be left out.
            if found.len() - known > MOST_NEIGHBOURS {
                found.truncate(known);
                for &chord in waiting.by_ref() {
                    cx.tick(8192)?;
                    grown.insert(chord);
                }
                found.extend(grown.nearest_neighbor_iter(point).take(MOST_NEIGHBOURS).map(|chord| chord.strand));
            }
        }
        found.sort_unstable();
        found.dedup();
        for other in found.drain(..).filter(|&other| other != index) {
            cx.push(&mut pairs, [index.min(other), index.max(other)])?;
        }
    }
    cx.sort_by(&mut pairs, Ord::cmp)?;
    pairs.dedup();
    Ok(pairs)
}
