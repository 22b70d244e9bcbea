//! Extrusions, revolutions and ruled surfaces.

use std::f64::consts::TAU;

use super::analytic::DEGREE;
use super::sheet::{Convention, SAME, Sheet};
use super::stretch::Stretch;
use super::walk::Walk;
use crate::Result;
use crate::geometry::affine::{Affine, Point, at_share, difference, unit};
use crate::geometry::exact::{Curve, CurveForm, Link, SurfaceForm};
use crate::geometry::vector::length;
use crate::kernel::Axis;
use crate::model::EntityId;

/// A rail that is ruled by arc length and changes its speed is cut into this many links of measured length.
const RAIL_LINKS: usize = 128;
/// Its speed counts as constant if their lengths differ by less than this share.
const EVEN_SPEED: f64 = 1e-6;

/// The convention by which a parameter runs over `range` from 0 to 1.
fn relative(range: [f64; 2]) -> Convention {
    [range[0], range[1] - range[0]]
}

impl Walk<'_> {
    /// A stretch as a curve of its own, and the ways in which exporters count along it. `scale` is that of lengths.
    fn profile(&self, stretch: &Stretch, scale: f64) -> (Curve, Vec<Convention>) {
        let (Link { curve, range }, rate) = (&stretch.link, stretch.rate);
        if !stretch.is_bounded() || range[0] == range[1] {
            return (curve.clone(), vec![[0.0, rate], [0.0, scale]]);
        }
        let breaks = if stretch.is_falling() { range.map(|t| -t) } else { *range };
        let mut conventions = vec![[0.0, rate], [breaks[0], rate], relative(breaks)];
        match curve.analytic() {
            Some((CurveForm::Line { .. }, _)) => {
                let speed = length(&curve.jet(range[0])[1]);
                conventions.extend([scale, 1.0].map(|unit| [breaks[0], unit / speed]));
            }
            Some(_) => conventions.extend([[TAU, rate], [-TAU, rate], [0.0, DEGREE]]),
            None => {}
        }
        let chain = || self.closing(CurveForm::Chain { links: vec![stretch.link.clone()], breaks: breaks.to_vec() });
        (if *range == curve.domain.ends { curve.clone() } else { chain() }, conventions)
    }

    /// A profile that moves by the placed `step` for each unit of v.
    pub(super) fn extrusion(&self, node: EntityId, stretch: Stretch, step: Point, to: &Affine) -> Result<Sheet> {
        if !length(&step).is_normal() {
            return Err(self.invalid(node, "is an extrusion without a direction"));
        }
        let scale = to.scales()[1];
        let (profile, along) = self.profile(&stretch, scale);
        let form = SurfaceForm::Extrusion { profile, direction: unit(step) };
        let conventions = [along, vec![[0.0, length(&step)], [0.0, scale]]];
        Ok(Sheet { splines: stretch.splines, ..Sheet::new("extrusion", form, conventions) })
    }

    /// A profile whose start moves to the point `end`.
    pub(super) fn tabulated(&self, node: EntityId, stretch: Stretch, end: Point, to: &Affine) -> Result<Sheet> {
        let step = difference(to.apply(end), stretch.ends()[0]);
        let range = if stretch.is_falling() { stretch.link.range.map(|t| -t) } else { stretch.link.range };
        let mut sheet = self.extrusion(node, stretch, step, to)?;
        sheet.conventions[0].insert(0, relative(range));
        Ok(Sheet { limits: [None, Some([0.0, length(&step)])], ..sheet })
    }

    /// A profile that turns about the origin and the direction in `axis`. The file's parameter `along` is the profile's.
    pub(super) fn revolution(
        &self,
        node: EntityId,
        stretch: Stretch,
        (axis, along, angles): ([Point; 2], Axis, Option<[f64; 2]>),
        to: &Affine,
    ) -> Result<Sheet> {
        let (profile, on_profile) = self.profile(&stretch, to.scales()[1]);
        // Angles beyond two turns can only be degrees.
        let is_large = angles.is_some_and(|[start, end]| (end - start).abs() > 2.0 * TAU);
        let angles = angles.map(|angles| angles.map(|angle| angle * if is_large { DEGREE } else { 1.0 }));
        let angles = angles.map(|[start, end]| [start, if end <= start { end + TAU } else { end }]);
        let mut around = vec![[0.0, self.angle], [0.0, DEGREE]];
        around.extend(angles.into_iter().flat_map(|angles| [[angles[0], 1.0], relative(angles)]));
        let sheet = Sheet::new("revolution", self.revolved(node, profile, axis, to)?, [around, on_profile]);
        let is_swapped = along == Axis::U;
        Ok(Sheet { limits: [angles, None], is_swapped, is_flipped: is_swapped, splines: stretch.splines, ..sheet })
    }

    pub(super) fn ruled(&self, node: EntityId, rails: [Stretch; 2], by_length: bool) -> Result<Sheet> {
        if !rails.iter().all(Stretch::is_bounded) {
            return Err(self.invalid(node, "has a rail without ends"));
        }
        // Some exporters count as the first rail does.
        let [start, width] = relative(rails[0].link.range);
        let conventions = [vec![SAME, [-start / width, rails[0].rate / width]], vec![SAME]];
        let form = SurfaceForm::Ruled { rails: rails.each_ref().map(|rail| self.rail(&rail.link, by_length)) };
        let splines = self.cx.collect(rails.into_iter().flat_map(|rail| rail.splines))?;
        Ok(Sheet { splines, ..Sheet::new("ruled", form, conventions) })
    }

    /// A rail from 0 to 1, by its parameter or by its arc length.
    fn rail(&self, whole: &Link, by_length: bool) -> Curve {
        let at = |step: f64| at_share(whole.range, step / RAIL_LINKS as f64);
        // This is Gauss's rule with two points.
        let speeds = |link: usize| {
            let nodes = [-1.0, 1.0].map(|side| link as f64 + 0.5 + side / 12.0_f64.sqrt());
            nodes.iter().map(|&node| length(&whole.curve.jet(at(node))[1])).sum::<f64>()
        };
        let lengths: Vec<f64> = (0..if by_length { RAIL_LINKS } else { 0 }).map(speeds).collect();
        let total: f64 = lengths.iter().sum();
        let is_uneven = |own: &f64| (own * RAIL_LINKS as f64 - total).abs() > EVEN_SPEED * total;
        if !lengths.iter().any(is_uneven) {
            return self.closing(CurveForm::Chain { links: vec![whole.clone()], breaks: vec![0.0, 1.0] });
        }
        let (mut links, mut breaks, mut sum) = (Vec::new(), vec![0.0], 0.0);
        for (link, own) in lengths.into_iter().enumerate() {
            sum += own;
            if sum / total > breaks[links.len()] {
                links.push(Link { curve: whole.curve.clone(), range: [link, link + 1].map(|end| at(end as f64)) });
                breaks.push(sum / total);
            }
        }
        self.closing(CurveForm::Chain { links, breaks })
    }
}
