//! Following one edge across a surface.

use crate::geometry::affine::{Point, mixed};
use crate::geometry::exact::{Foot, Path, Pole, Surface, SurfaceForm, Uv, place};
use crate::geometry::vector::distance;
use crate::model::brep::topology::{Coedge, Edge, Station};
use crate::{Context, Result};

/// A step of a trail is halved while the straight line in parameters misses the edge by more than this share of the
/// step's length. So a trail has the shape of its edge, and a descent from it finds the edge's own sheet of the surface.
const STRAYING: f64 = 0.15;
const HALVINGS: usize = 10;
/// A descent that ends within this multiple of the face's known gaps needs no search of the whole surface.
const USUAL_GAP: f64 = 3.0;
/// The direction at a pole is taken this share of a step away, unless the gaps would turn it by more than this angle.
const BESIDE_POLE: f64 = 0.01;
/// Places are found to this share of the precision.
const ACCURACY: f64 = 1e-3;

/// Finds the trails of one face.
pub(super) struct Tracker<'a> {
    surface: &'a Surface,
    precision: f64,
    /// The largest distance of an edge from the surface that a search has confirmed.
    gap: f64,
    /// The last place found, from which the next edge is usually close.
    last: Option<Uv>,
}

/// A station with the edge's point there.
type Stop = (Station, Point);

impl<'a> Tracker<'a> {
    pub(super) fn new(surface: &'a Surface, precision: f64) -> Self {
        Self { surface, precision, gap: 0.0, last: None }
    }

    /// The trail of an edge through the `stations` of its path, and along its `trim` if it has one.
    pub(super) fn trail(
        &mut self,
        edge: &Edge,
        stations: &[(f64, Point)],
        trim: Option<&Path>,
        cx: &Context,
    ) -> Result<Vec<Station>> {
        let (path, mut trail) = (&edge.path, Vec::new());
        if let Some(trim) = trim {
            let start = self.on_trim(trim, stations[0], 0.0, cx)?;
            cx.push(&mut trail, start.0)?;
            self.march(path, Some(trim), start, stations[1..].iter().copied(), &mut trail, cx)?;
        } else if let SurfaceForm::Plane { .. } = *self.surface.form {
            for &station in stations {
                cx.push(&mut trail, self.on_surface(station, None, cx)?.0)?;
            }
        } else {
            // The ends may lie at poles or seams, so each stretch between poles is followed from its middle.
            for ends in self.cuts_at_poles(path, stations, cx)?.windows(2) {
                let (from, to, first) = (ends[0].0, ends[1].0, trail.len());
                let between = |low: f64, high: f64| stations.iter().copied().filter(move |s| low < s.0 && s.0 < high);
                let share = 0.5 * (from + to);
                let middle = self.on_surface((share, path.point(share)), self.last, cx)?;
                self.march(path, None, middle, between(from, share).rev().chain([ends[0]]), &mut trail, cx)?;
                trail[first..].reverse();
                cx.push(&mut trail, middle.0)?;
                self.march(path, None, middle, between(share, to).chain([ends[1]]), &mut trail, cx)?;
                self.last = Some(middle.0.at);
            }
        }
        let is_finite = |station: &Station| station.at.iter().all(|t| t.is_finite());
        require!(trail.iter().all(is_finite), "its edge {} has no place on its surface", edge.name);
        Ok(trail)
    }

    /// The ends of a path, and between them the places where it passes through a pole.
    fn cuts_at_poles(&self, path: &Path, stations: &[(f64, Point)], cx: &Context) -> Result<Vec<(f64, Point)>> {
        let mut cuts = vec![stations[0]];
        for pair in stations.windows(2) {
            let ([from, to], reach) = ([pair[0], pair[1]], distance(&pair[0].1, &pair[1].1));
            for pole in self.surface.poles.iter().filter(|pole| distance(&pole.point, &from.1) <= 2.0 * reach) {
                let foot = path.foot_from(pole.point, 0.5 * (from.0 + to.0), ACCURACY * self.precision);
                // A cut is new unless the path stays at the pole all the way to the last one, or to its end.
                let is_away = |other: f64| {
                    distance(&path.point(0.5 * (foot.at + other)), &pole.point) > 4.0 * (self.precision + self.gap)
                };
                let last = cuts[cuts.len() - 1].0;
                if foot.distance <= self.precision && foot.at > last && is_away(last) && is_away(1.0) {
                    cx.push(&mut cuts, (foot.at, path.point(foot.at)))?;
                }
            }
        }
        cx.push(&mut cuts, stations[stations.len() - 1])?;
        Ok(cuts)
    }

    /// Adds stations from just after `start` through all `targets`, with more where the trail would stray.
    fn march(
        &mut self,
        path: &Path,
        trim: Option<&Path>,
        mut start: Stop,
        targets: impl Iterator<Item = (f64, Point)>,
        trail: &mut Vec<Station>,
        cx: &Context,
    ) -> Result<()> {
        let mut pending = Vec::new();
        for target in targets {
            pending.push((target, 0));
            while let Some((target, depth)) = pending.pop() {
                let (from, share) = (start.0, 0.5 * (start.0.share + target.0));
                let end = match trim {
                    Some(trim) => {
                        let rest = (target.0 - from.share) / (1.0 - from.share);
                        self.on_trim(trim, target, from.on_trim + rest * (1.0 - from.on_trim), cx)?
                    }
                    None => self.arrive(path, from, target, cx)?,
                };
                let (middle, straight) = (path.point(share), mixed(from.at, end.0.at, 0.5));
                let allowed = STRAYING * distance(&start.1, &end.1) + self.usual_gap();
                if depth < HALVINGS && distance(&self.surface.point(straight), &middle) > allowed {
                    pending.extend([(target, depth + 1), ((share, middle), depth + 1)]);
                } else {
                    cx.push(trail, end.0)?;
                    start = end;
                }
                cx.tick(4096)?;
            }
        }
        Ok(())
    }

    /// The station that follows `from`. One at a pole takes the direction in which the path arrives.
    fn arrive(&mut self, path: &Path, from: Station, target: (f64, Point), cx: &Context) -> Result<Stop> {
        let end = self.on_surface(target, Some(from.at), cx)?;
        let share = target.0 + BESIDE_POLE * (from.share - target.0);
        if !end.0.is_pole || BESIDE_POLE * distance(&path.point(share), &target.1) <= self.gap {
            return Ok(end);
        }
        let beside = self.on_surface((share, path.point(share)), Some(mixed(end.0.at, from.at, BESIDE_POLE)), cx)?;
        self.on_surface(target, Some(beside.0.at), cx)
    }

    fn usual_gap(&self) -> f64 {
        self.precision.max(USUAL_GAP * self.gap)
    }

    /// The result of a descent if it is as close as usual, and otherwise that of a `search` if it is clearly closer.
    fn confirmed<At>(&mut self, near: Option<Foot<At>>, search: impl FnOnce() -> Result<Foot<At>>) -> Result<Foot<At>> {
        let foot = match near {
            Some(near) if near.distance <= self.usual_gap() => return Ok(near),
            Some(near) => Some(search()?).filter(|far| far.distance < 0.9 * near.distance).unwrap_or(near),
            None => search()?,
        };
        self.gap = self.gap.max(foot.distance);
        Ok(foot)
    }

    /// The pole at which a point lies, if it is no further from that than its `gap` from the surface explains.
    fn pole_at(&self, point: Point, gap: f64) -> Option<&'a Pole> {
        self.surface.poles.iter().find(|pole| distance(&pole.point, &point) <= self.precision + 2.0 * gap)
    }

    /// The station for a point of the edge, in the period of the place `near` it.
    fn on_surface(&mut self, (share, point): (f64, Point), near: Option<Uv>, cx: &Context) -> Result<Stop> {
        let (surface, enough) = (self.surface, ACCURACY * self.precision);
        let descent = near.map(|near| surface.foot_from(point, near, enough));
        let foot = self.confirmed(descent, || surface.foot(point, enough, cx))?;
        let (near, pole) = (near.unwrap_or(foot.at), self.pole_at(point, foot.distance));
        // Any place along a pole is the same point, so the trail keeps the direction from which it comes.
        let at = pole.map_or(foot.at, |pole| place(pole.along, near[pole.along], pole.at));
        Ok((Station { share, at: surface.beside(at, near), on_trim: share, is_pole: pole.is_some() }, point))
    }

    /// The station for a point of the edge on its trim, from a `guess` of the trim's share.
    fn on_trim(&mut self, trim: &Path, (share, point): (f64, Point), guess: f64, cx: &Context) -> Result<Stop> {
        let enough = ACCURACY * self.precision;
        let on_trim = match share {
            0.0 | 1.0 => share,
            _ => self.confirmed(Some(trim.foot_from(point, guess, enough)), || trim.foot(point, enough, cx))?.at,
        };
        let at = self.surface.clamp(trim.place(on_trim));
        Ok((Station { share, at, on_trim, is_pole: self.pole_at(point, 0.0).is_some() }, point))
    }
}

impl Coedge {
    /// The place of the edge's `point` at a `share`: on the trim if there is one, and else between two stations.
    pub(crate) fn guess(&self, share: f64, point: Point, precision: f64) -> Uv {
        let after = self.trail.partition_point(|station| station.share <= share).clamp(1, self.trail.len() - 1);
        let (from, to) = (self.trail[after - 1], self.trail[after]);
        let part =
            if from.share < to.share { ((share - from.share) / (to.share - from.share)).clamp(0.0, 1.0) } else { 0.0 };
        let between = mixed(from.at, to.at, part);
        let Some((trim, surface)) = self.trim.as_ref().and_then(|trim| Some((trim, trim.surface.as_ref()?))) else {
            return between;
        };
        // The search stays between the stations, so that the places keep their order.
        let stretch = trim.part([from.on_trim, to.on_trim]);
        surface.beside(surface.clamp(stretch.place(stretch.foot_from(point, part, ACCURACY * precision).at)), between)
    }

    /// The place on the boundary of the face's region for the edge's `point` at a `share`. Where the edge passes through
    /// a pole, it is the one before the pole unless `is_after`.
    pub(crate) fn place(&self, surface: &Surface, share: f64, point: Point, is_after: bool, precision: f64) -> Uv {
        let first = self.trail.partition_point(|station| station.share < share);
        let mut here = self.trail[first..].iter().take_while(|station| station.share == share);
        if let Some(station) = if is_after { here.last() } else { here.next() } {
            return station.at;
        }
        let guess = self.guess(share, point, precision);
        let descend = || surface.beside(surface.foot_from(point, guess, ACCURACY * precision).at, guess);
        if self.trim.is_some() { guess } else { descend() }
    }
}
