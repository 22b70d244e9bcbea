//! What the edges of a model demand of one spline, as a watch for its fit.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use super::edges::RuledEdge;
use crate::geometry::exact::{Patches, Swap};
use crate::geometry::spline::Spline;
use crate::model::check::drift::{Drift, Trial};
use crate::model::check::edge::Figure;
use crate::model::graph::EntityId;
use crate::reduce::watch::{Lapse, WATCH_AIM, Watch};
use crate::{Context, Result};

/// How far one spline may move the figures of one edge.
pub(super) struct Demand {
    /// An index into the ruled edges.
    pub(super) edge: usize,
    /// One for each `Figure`. It is infinite where there is no limit.
    pub(super) budgets: [f64; 4],
    /// The shares of the edge at which a check has found a peak.
    pub(super) peaks: Vec<f64>,
}

pub(super) struct Demands<'a> {
    pub(super) node: EntityId,
    pub(super) demands: &'a [Demand],
    pub(super) edges: &'a [RuledEdge<'a>],
    pub(super) is_surface: bool,
}

impl RuledEdge<'_> {
    /// How the figures of the edge drift if `swap` replaces the spline `node` and no other.
    pub(super) fn drifts(&self, node: EntityId, swap: Swap, peaks: &[f64], cx: &Context) -> Result<Vec<Drift>> {
        let new = self.with(&mut |old| if old.key == node { swap(old) } else { old.clone() });
        Trial { excerpts: [&self.source, &new], key: node, edge_length: self.length(), wanted: &self.wanted }
            .drifts(peaks, cx)
    }
}

impl Demand {
    fn figures(&self) -> impl Iterator<Item = Figure> + '_ {
        Figure::ALL.into_iter().filter(|&figure| self.budgets[figure as usize].is_finite())
    }
}

impl Demands<'_> {
    /// The order of the spline's derivatives that decides a figure. A curve that is no profile moves the normals only
    /// by leading to another place on the faces.
    fn order_of(&self, figure: Figure, drift: &Drift) -> usize {
        if self.is_surface || drift.tilts.is_some() { figure.order() } else { 0 }
    }
}

impl Watch for Demands<'_> {
    fn order(&self) -> usize {
        let shapes_face = |demand: &&Demand| {
            let (part, edge) = (self.edges[demand.edge].part, self.edges[demand.edge].edge);
            edge.uses.iter().flat_map(|id| &part.faces[id.face].splines).any(|spline| spline.entity == self.node)
        };
        self.demands.iter().filter(shapes_face).flat_map(Demand::figures).map(Figure::order).max().unwrap_or(0)
    }

    fn lapses(&self, result: &Spline, cx: &Context) -> Result<Vec<Lapse>> {
        let (mut placed, mut lapses) = (HashMap::new(), Vec::new());
        for (index, demand) in self.demands.iter().enumerate() {
            let edge = &self.edges[demand.edge];
            for old in edge.splines.iter().filter(|old| old.key == self.node) {
                if let Entry::Vacant(entry) = placed.entry(old.identity()) {
                    entry.insert(Arc::new(Patches::new(result, old.key, &old.placement, cx)?));
                }
            }
            let drifts = edge.drifts(self.node, &mut |old| placed[&old.identity()].clone(), &demand.peaks, cx)?;
            for (figure, drift) in demand.figures().flat_map(|figure| drifts.iter().map(move |drift| (figure, drift))) {
                let excess = drift.figures[figure as usize] / demand.budgets[figure as usize];
                if excess > WATCH_AIM {
                    let (limit, order) = (Figure::ALL.len() * index + figure as usize, self.order_of(figure, drift));
                    let tilts = drift.tilts.filter(|_| figure == Figure::Kink);
                    cx.push(&mut lapses, Lapse { limit, at: drift.at, excess, order, tilts })?;
                }
            }
        }
        Ok(lapses)
    }
}
