//! The findings of a check and the figures of the edges, with the places to which they lead on the page.

use std::collections::HashMap;

use bezkit::cad::{Check, Finding};
use serde_json::{Value, json};

use super::exact::Vector;
use super::scene::{Body, Scene};
use crate::check::Entry;

/// One group for each kind, worst first.
pub fn groups(entries: &[Entry], check: &Check, scene: &Scene) -> Vec<Value> {
    let mut edges: HashMap<_, Vec<usize>> = HashMap::new();
    for run in check.edges.chunk_by(|a, b| a.part == b.part) {
        run.iter().enumerate().for_each(|(index, edge)| edges.entry((edge.part, &edge.name)).or_default().push(index));
    }
    let bodies: HashMap<_, _> = scene.bodies.iter().map(|body| (body.part, body)).collect();
    let edge = |finding: &Finding| {
        let (named, body) = (edges.get(&(finding.part?, &finding.name))?, bodies.get(&finding.part)?);
        nearest_edge(named, body, body.stretch * Vector::from(finding.at?))
    };
    let row = |entry: &Entry| {
        let place = entry.finding.filter(|finding| finding.part.is_some()).map(
            |finding| json!({"part": finding.part, "faces": finding.faces, "edge": edge(finding), "at": finding.at}),
        );
        let owner = entry.place.strip_suffix(": ").unwrap_or_default();
        json!({"name": entry.name, "owner": owner, "text": entry.message, "place": place})
    };
    let group = |run: &[Entry]| json!({"title": run[0].kind.name(), "rows": run.iter().map(row).collect::<Value>()});
    entries.chunk_by(|a, b| a.kind == b.kind).map(group).collect()
}

/// Sewing may cut one curve into several edges, which then have the same name.
fn nearest_edge(named: &[usize], body: &Body, point: Vector) -> Option<usize> {
    let detour = |ends: &[Vector]| (ends[0] - point).norm() + (ends[1] - point).norm() - (ends[1] - ends[0]).norm();
    let least = |edge: &usize| body.edges[*edge].windows(2).map(detour).fold(f64::INFINITY, f64::min);
    named.iter().copied().min_by(|a, b| least(a).total_cmp(&least(b)))
}

/// What was measured at each edge.
pub fn edges(check: &Check) -> Value {
    let each = check.edges.iter();
    each.map(|edge| json!({"part": edge.part, "faces": edge.faces, "gap": edge.gap})).collect()
}
