//! The scene of a file that is not shown as a model: its curves and surfaces, each whole and by itself.

use std::ops::Range;

use bezkit::cad::DocumentItem;
use bezkit::{Context, Error, Result};
use nalgebra::Matrix3;

use super::exact::{Exact, Vector, control_points, in_space};
use super::scene::{Body, Drawing, Element, Placed, Scene, bounds, size};
use crate::compare::pairing::Counterparts;
use crate::describe;

/// An item is mostly one face of many, so its mesh may be this much coarser for its size than that of a whole part. The
/// vertices of a polyline cost little, so it is finer.
const FOR_SURFACES: f64 = 4.0;
const FOR_CURVES: f64 = 0.25;
/// The sizes whose squares a browser can still hold in single precision.
const SIZES: Range<f64> = 1e-15..1e15;

/// An item to draw, and what stands for it in the other file or why nothing does.
pub struct Subject<'a> {
    item: &'a DocumentItem,
    sources: &'a [&'a DocumentItem],
    unpaired: Option<String>,
}

pub fn alone(items: &[DocumentItem]) -> Vec<Subject<'_>> {
    items.iter().map(|item| Subject { item, sources: &[], unpaired: None }).collect()
}

/// The items of the second file. One that only the first has is drawn from there, so that it is not overlooked.
pub fn paired<'a>(pairs: &'a [Counterparts<'a>]) -> Vec<Subject<'a>> {
    let of_pair = |pair: &'a Counterparts<'a>| {
        let ([first, second], unpaired) = (&pair.sides, mismatch(pair).err().map(|error| error.to_string()));
        let sources = if unpaired.is_none() { &first[..] } else { &[] };
        let shown = if second.is_empty() { first } else { second };
        shown.iter().map(move |&item| Subject { item, sources, unpaired: unpaired.clone() })
    };
    pairs.iter().flat_map(of_pair).collect()
}

/// Fails if no distance can be taken within a pair.
fn mismatch(pair: &Counterparts) -> Result<()> {
    let (whole, parts) = pair.whole_and_parts()?;
    let kinds = [describe::kind(whole.geometry()?), describe::kind(parts[0].geometry()?)];
    if kinds.contains(&"curve") && kinds[0] != kinds[1] {
        return Err(Error::InvalidInput("it is a curve in only one of the files".into()));
    }
    Ok(())
}

/// Each item is drawn within a `share` of its own size, since a text file may hold shapes of any size. The pieces of
/// one item form one body, and count with its size.
pub fn scene<'a>(subjects: &[Subject<'a>], share: f64, max_vertices: usize, cx: &Context) -> Result<Scene<'a>> {
    let whole = |item: &'a DocumentItem| Some((&item.parent.as_ref()?.name, kind(item)));
    let groups: Vec<_> = subjects.chunk_by(|a, b| whole(a.item).is_some() && whole(a.item) == whole(b.item)).collect();
    let bodies = cx.map(groups, |cx, group| {
        let geometries = group.iter().flat_map(|subject| subject.item.geometry()).map(control_points);
        let points = geometries.flat_map(|(dimension, coordinates)| coordinates.chunks_exact(dimension).map(in_space));
        let size = size(bounds(points));
        let elements = group.iter().map(|&Subject { item, sources, ref unpaired }| Element {
            name: &item.name,
            label: &item.label,
            kind: kind(item),
            degrees: item.geometry().map(describe::degrees).unwrap_or_default(),
            colour: None,
            exact: Exact::Item { item, sources },
            unpaired: unpaired.clone(),
            drawing: drawing(item, [share, size], max_vertices, cx),
        });
        let name = whole(group[0].item).map_or(&group[0].item.name, |(name, _)| name);
        Ok(Body {
            name,
            part: None,
            colour: None,
            stretch: Matrix3::identity(),
            elements: elements.collect(),
            edges: Vec::new(),
            copies: vec![Placed { name, turn: Matrix3::identity(), shift: Vector::zeros() }],
        })
    })?;
    Ok(Scene { bodies, ..Scene::default() })
}

fn kind(item: &DocumentItem) -> &'static str {
    item.geometry().map_or("unknown", describe::kind)
}

fn drawing(item: &DocumentItem, [share, size]: [f64; 2], max_vertices: usize, cx: &Context) -> Result<Drawing> {
    let geometry = item.geometry()?;
    if let (dimension @ 4.., _) = control_points(geometry) {
        return Err(Error::Unsupported(format!("it has {dimension} dimensions, but a page shows at most 3").into()));
    }
    if size == 0.0 {
        return Err(Error::Unattainable("it is a single point".into()));
    }
    if !SIZES.contains(&size) {
        return Err(Error::Unsupported(format!("its size of {size:.1e} is beyond what a page can draw").into()));
    }
    let tolerance = share * size;
    if geometry.shape().directions() == 1 {
        return Ok(Drawing::of_polyline(&geometry.polyline(FOR_CURVES * tolerance, max_vertices, cx)?));
    }
    let mesh = geometry.mesh(FOR_SURFACES * tolerance, max_vertices, cx)?;
    Ok(Drawing::of_mesh(&mesh, 0..mesh.triangles.len(), &Matrix3::identity(), mesh.bound))
}
