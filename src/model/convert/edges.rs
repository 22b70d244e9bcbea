//! The edges that a conversion may make worse, and measuring them with the new splines in place.

use std::collections::HashMap;
use std::sync::Arc;

use super::item::{Item, result_of};
use crate::certify::Mapped;
use crate::geometry::exact::{Patches, Path, Swap, splines_in};
use crate::model::brep::{Edge, Model, Part};
use crate::model::check::edge::{Figure, Measures, measure, measure_above};
use crate::model::rules::{Breach, ConvertOptions, Rules, may_be_smooth};
use crate::{Context, Result};

/// This share of a limit is held back, since a check of the new file samples each edge a little differently.
const RESERVE: f64 = 0.02;
/// Samples below this share of a limit are not followed to their peaks.
const HARMLESS: f64 = 0.4;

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
        let mut changed = cx.collect(sources.filter_map(|old| Some((old, result_of(items, old.key)?))))?;
        cx.sort_by(&mut changed, |a, b| a.0.identity().cmp(&b.0.identity()))?;
        changed.dedup_by_key(|(old, _)| old.identity());
        let placed = cx.map(changed, |cx, (old, new)| {
            Patches::new(&*Mapped { spline: &new.spline, maps: &new.maps }.stand_in(cx)?, old.key, &old.placement, cx)
        })?;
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
        let found =
            cx.map(cx.collect(edges)?, |cx, (part, edge, rules)| Self::of(part, edge, rules, items, options, cx))?;
        cx.collect(found.into_iter().flatten())
    }

    /// One for each curve that a reader may take for an `edge`, as far as that is under a limit and has changed.
    fn of(
        part: &'a Part,
        edge: &'a Edge,
        rules: &'a Rules,
        items: &[Item],
        options: &ConvertOptions,
        cx: &Context,
    ) -> Result<Vec<Self>> {
        let limits_angles = edge.uses.len() == 2 && (rules.kink.is_some() || options.keep_curvature);
        if edge.uses.is_empty() || !limits_angles && rules.gap.is_none() {
            return Ok(Vec::new());
        }
        let has_changed =
            |splines: &[Arc<Patches>]| splines.iter().any(|spline| result_of(items, spline.key).is_some());
        let (source, is_strict) = (part.excerpt(edge, &mut Arc::clone), options.insists_on_any());
        // A curve that stays as it is leads to much the same kinks as the edge, so only a strict limit has it measured.
        let is_due = |&(_, path): &(usize, &Path)| has_changed(&splines_in(|swap| drop(path.link.substituted(swap))));
        let others: Vec<_> = part.other_paths(edge).filter(|other| is_strict || is_due(other)).collect();
        if !has_changed(&source.splines()) && !others.iter().any(is_due) {
            return Ok(Vec::new());
        }
        let is_smooth = limits_angles && may_be_smooth(&source, &source.edges[0], cx)?;
        let is_wanted = |figure, is_first: bool| match figure {
            Figure::Gap => rules.gap.is_some(),
            Figure::Kink => is_smooth,
            Figure::CurvatureJump => is_smooth && options.keep_curvature,
            Figure::VertexGap => rules.gap.is_some() && is_first,
        };
        if !is_wanted(Figure::Gap, true) && !is_wanted(Figure::Kink, true) {
            return Ok(Vec::new());
        }
        let sources = [source].into_iter().chain(others.into_iter().map(|other| part.excerpt_along(edge, other)));
        let ruled = sources.enumerate().map(|(index, source)| {
            let wanted = Figure::ALL.into_iter().filter(|&figure| is_wanted(figure, index == 0)).collect();
            Self { part, edge, rules, splines: source.splines(), source, wanted, before: None }
        });
        Ok(ruled.filter(|ruled| has_changed(&ruled.splines)).collect())
    }

    /// The edge after `swap` has chosen its splines.
    pub(super) fn with(&self, swap: Swap) -> Part {
        self.source.excerpt(&self.source.edges[0], swap)
    }

    /// Its length, once it has had a breach.
    pub(super) fn length(&self) -> f64 {
        self.before.map_or(0.0, |before| before.length)
    }

    /// The limits that it misses with the new splines, or nearly so, and the gap of a loose edge if that is wide.
    pub(super) fn breaches(&mut self, substitutes: &Substitutes, cx: &Context) -> Result<Vec<Breach>> {
        let new = self.with(&mut |old| substitutes.of(old));
        let limits = [self.rules.gap, self.rules.kink, Some(0.0), self.rules.gap];
        let floor = [0, 1, 2].map(|figure| HARMLESS * limits[figure].unwrap_or(0.0));
        let (after, mut breaches) = (measure_above(&new, &new.edges[0], &self.wanted, floor, cx)?, Vec::new());
        for &figure in &self.wanted {
            // A figure that is within the limit itself passes whatever it was before.
            let Some((limit, now)) = limits[figure as usize].zip(after.peak(figure)) else { continue };
            if now.value <= (1.0 - RESERVE) * limit {
                continue;
            }
            let source = (&self.source, &self.source.edges[0]);
            let before = self.before.map_or_else(|| measure(source.0, source.1, &self.wanted, cx), Ok)?;
            self.before = Some(before);
            // One wide place hides any growth at the others, and a reader that sews in its own way may not have that place.
            let precaution = (figure == Figure::Gap && self.part.is_loose(self.edge))
                .then(|| Breach::precaution(figure, now, limit));
            breaches.extend(self.rules.breach(figure, source, [&before, &after], RESERVE, cx)?.or(precaution));
        }
        Ok(breaches)
    }
}
