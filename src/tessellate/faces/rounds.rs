//! Meshing all faces of a part, in rounds, until none asks for more points on its edges.

use super::edges::EdgePoints;
use super::node::Request;
use super::refine::{self, Attempt, Triangles};
use crate::error::unless_cancelled;
use crate::model::brep::Part;
use crate::{Context, Error, Result};

/// How often a face may ask for more points where its polygons cross. Edges that really cross would go on for ever.
const ROUNDS_FOR_CROSSINGS: usize = 6;
/// How often it may ask at all. Each round halves a segment.
const ROUNDS: usize = 30;

/// The points of each edge of a part, and the triangles of each face.
pub(super) type Sheets = (Vec<Result<EdgePoints>>, Vec<Result<Triangles>>);

pub(super) fn sheets(part: &Part, request: Request, cx: &Context) -> Result<Sheets> {
    let divide = |cx: &Context, edge| unless_cancelled(EdgePoints::new(part, edge, request, cx));
    let mut edges = cx.step([0.0, 0.2], || cx.map(&part.edges, divide))?;
    let mut sheets = cx.collect(part.faces.iter().map(|_| None))?;
    let mut asking = cx.collect(0..part.faces.len())?;
    for round in 0.. {
        // The faces that asked come first, so that their neighbours start again only once.
        let faces = if asking.is_empty() {
            cx.collect((0..sheets.len()).filter(|&face| sheets[face].is_none()))?
        } else {
            asking
        };
        if faces.is_empty() {
            break;
        }
        let attempt = |cx: &Context, &face: &usize| {
            unless_cancelled(refine::attempt(part, face, &edges, request, round < ROUNDS_FOR_CROSSINGS, cx))
        };
        let attempts = cx.step(if round == 0 { [0.2, 0.95] } else { [0.95; 2] }, || cx.map(&faces, attempt))?;
        let mut wanted = Vec::new();
        asking = Vec::new();
        for (face, attempt) in faces.into_iter().zip(attempts) {
            match attempt {
                Ok(Attempt::Coarse(segments)) if round < ROUNDS => {
                    cx.extend(&mut wanted, segments.into_iter())?;
                    cx.push(&mut asking, face)?;
                }
                Ok(Attempt::Coarse(segments)) => {
                    let message =
                        format!("no bound can be proved along its edge {}", part.edges[segments[0].edge].name);
                    sheets[face] = Some(Err(Error::Unattainable(message.into())));
                }
                Ok(Attempt::Done(mesh)) => sheets[face] = Some(Ok(mesh)),
                Err(error) => sheets[face] = Some(Err(error)),
            }
        }
        cx.sort_by(&mut wanted, Ord::cmp)?;
        wanted.dedup();
        for segments in wanted.chunk_by(|a, b| a.edge == b.edge) {
            let (edge, points) = (&part.edges[segments[0].edge], &mut edges[segments[0].edge]);
            if let Ok(old) = points {
                *points = unless_cancelled(old.halved(part, edge, segments, request, cx))?;
            }
            edge.uses.iter().for_each(|id| sheets[id.face] = None);
        }
    }
    Ok((edges, cx.collect(sheets.into_iter().flatten())?))
}
