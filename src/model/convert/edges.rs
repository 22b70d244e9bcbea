//! The edges that a conversion may make worse, and measuring them with the new splines in place.

use std::collections::HashMap;
use std::sync::Arc;

use super::item::{Item, result_of};
use crate::geometry::exact::Patches;
use crate::geometry::vector::distance;
use crate::model::brep::{Edge, Model, Part};
use crate::model::check::edge::{Figure, Measures, measure, value_at};
use crate::model::rules::{Breach, ConvertOptions, Rules, SMOOTH};
use crate::{Context, Result};

/// Most edges are sharp, which a look at these shares tells.
const GLANCES: [f64; 3] = [0.48, 0.13, 0.9];
/// This share of a limit is held back, since a check of the new file samples each edge a little differently.
const RESERVE: f64 = 0.02;

/// An edge that is under a limit, and depends on a spline that has changed.
pub(super) struct RuledEdge<'a> {
    pub(super) part: &'a Part,
    pub(super) edge: &'a Edge,
    rules: &'a Rules,
    /// The source's splines on which it depends, and the edge with those.
    pub(super) splines: Vec<Arc<Patches>>,
    pub(super) source: Part,
    pub(super) wanted: Vec<Figure>,
    /// What the source measures. Most edges end so far below their limits that this is never needed.
    before: Option<Measures>,
}

/// The new splines as they are placed in the model.
pub(super) struct Substitutes(HashMap<(usize, [[u64; 3]; 4]), Arc<Patches>>);

impl Substitutes {
    /// Those for some of the `sources`, as far as the `items` have any.
    pub(super) fn new<'a>(
        sources: impl Iterator<Item = &'a Arc<Patches>>,
        items: &[Item],
        cx: &Context,
    ) -> Result<Self> {
        let mut changed = cx.collect(sources.filter_map(|old| Some((old, &result_of(items, old.key)?.spline))))?;
        cx.sort_by(&mut changed, |a, b| a.0.identity().cmp(&b.0.identity()))?;
        changed.dedup_by_key(|(old, _)| old.identity());
        let placed = cx.map(changed, |cx, (old, new)| Patches::new(new, old.key, &old.placement, cx))?;
        Ok(Self(placed.into_iter().map(|new| (new.identity(), Arc::new(new))).collect()))
    }

    pub(super) fn of(&self, old: &Arc<Patches>) -> Arc<Patches> {
        self.0.get(&old.identity()).unwrap_or(old).clone()
    }
}

impl<'a> RuledEdge<'a> {
    /// Those of a model, whose parts have these `rules`.
    pub(super) fn all(
        model: &'a Model,
        rules: &'a [Rules],
        items: &[Item],
        options: &ConvertOptions,
        cx: &Context,
    ) -> Result<Vec<Self>> {
        let edges = model
            .parts
            .iter()
            .zip(rules)
            .flat_map(|(part, rules)| part.edges.iter().map(move |edge| (part, edge, rules)));
        let found = cx.map(cx.collect(edges)?, |cx, (part, edge, rules)| {
            let may_be_smooth = edge.uses.len() == 2 && (rules.kink.is_some() || options.keep_curvature);
            let splines = if may_be_smooth || rules.gap.is_some() { part.splines_at(edge) } else { Vec::new() };
            if edge.uses.is_empty() || splines.iter().all(|spline| result_of(items, spline.key).is_none()) {
                return Ok(None);
            }
            let (source, mut wanted) = (part.excerpt(edge, &mut Arc::clone), Vec::new());
            if may_be_smooth && seems_smooth(&source, cx)? {
                wanted.push(Figure::Kink);
                wanted.extend(options.keep_curvature.then_some(Figure::CurvatureJump));
            }
            wanted.extend(rules.gap.iter().flat_map(|_| [Figure::Gap, Figure::VertexGap]));
            Ok((!wanted.is_empty()).then_some(Self { part, edge, rules, splines, source, wanted, before: None }))
        })?;
        cx.collect(found.into_iter().flatten())
    }

    /// Its length, once it has had a breach.
    pub(super) fn length(&self) -> f64 {
        self.before.map_or(0.0, |before| before.length)
    }

    /// The limits that it misses with the new splines, or nearly so.
    pub(super) fn breaches(&mut self, substitutes: &Substitutes, cx: &Context) -> Result<Vec<Breach>> {
        let new = self.part.excerpt(self.edge, &mut |old| substitutes.of(old));
        let (after, mut breaches) = (measure(&new, &new.edges[0], &self.wanted, cx)?, Vec::new());
        for &figure in &self.wanted {
            // A figure that is within the limit itself passes whatever it was before.
            let limit = [self.rules.gap, self.rules.kink, Some(0.0), self.rules.gap][figure as usize];
            if limit.zip(after.peak(figure)).is_none_or(|(limit, peak)| peak.value <= (1.0 - RESERVE) * limit) {
                continue;
            }
            let source = (&self.source, &self.source.edges[0]);
            let before = self.before.map_or_else(|| measure(source.0, source.1, &self.wanted, cx), Ok)?;
            self.before = Some(before);
            breaches.extend(self.rules.breach(figure, source, [&before, &after], RESERVE, cx)?);
        }
        Ok(breaches)
    }
}

fn seems_smooth(excerpt: &Part, cx: &Context) -> Result<bool> {
    let edge = &excerpt.edges[0];
    let length = 2.0 * distance(&edge.path.point(0.0), &edge.path.point(0.5));
    for share in GLANCES {
        if value_at(excerpt, edge, Figure::Kink, share, length, cx)?.is_some_and(|kink| kink >= SMOOTH) {
            return Ok(false);
        }
    }
    Ok(true)
}
