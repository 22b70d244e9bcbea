//! The analysis of every face of a model, and its totals for each part.

use super::draft::checked_unit;
use super::extremum::Extremum;
use super::face::{FaceAnalysis, Questions};
use super::findings::AnalysisOptions;
use crate::error::unless_cancelled;
use crate::geometry::affine::{Affine, Point, unit};
use crate::geometry::vector::dot;
use crate::kernel::check;
use crate::kernel::rounding::gamma;
use crate::model::brep::{Model, Part};
use crate::{Context, Error, Result};

/// What [`Model::analyze`] looks for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ModelAnalysisOptions {
    /// How far apart the bounds on a radius may be, as a part of it. By default 0.01. Those on a draft angle may be a
    /// tenth of that part of the angle apart, or twice that many degrees if that is more.
    pub accuracy: f64,
    /// The direction of pull in the model's coordinates, of any length but zero. Without one, no draft is found.
    pub direction: Option<[f64; 3]>,
    /// The least draft angle that a face should have, in degrees. By default 1.
    pub min_draft: f64,
}

impl Default for ModelAnalysisOptions {
    fn default() -> Self {
        Self { accuracy: AnalysisOptions::default().accuracy, direction: None, min_draft: 1.0 }
    }
}

/// The result of [`Model::analyze`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ModelAnalysis {
    /// One for each of the model's parts, in their order.
    pub parts: Vec<PartAnalysis>,
}

/// The analysis of one part, however often it is placed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartAnalysis {
    /// For each of its faces, what is proved or why nothing is.
    pub faces: Vec<Result<FaceAnalysis>>,
    /// The smallest convex radius of the faces that have not failed, and the index of the face that holds its place.
    pub convex: Option<(Extremum, usize)>,
    /// The same for the concave radii.
    pub concave: Option<(Extremum, usize)>,
}

impl Model {
    /// Proves the smallest convex and concave radius of every face within its trimming, and its draft angles if the
    /// options give a direction. A face that cannot be analysed gets an error, and the others are still done.
    ///
    /// The outside of a closed solid is where its mesh faces. That of an open sheet is the side that the file gives it.
    pub fn analyze(&self, options: &ModelAnalysisOptions, cx: &Context) -> Result<ModelAnalysis> {
        let ModelAnalysisOptions { accuracy, direction, min_draft } = *options;
        check::positive("accuracy", accuracy)?;
        require!(
            (0.0..90.0).contains(&min_draft),
            "min_draft is {min_draft:?}, but must be from 0 to below 90 degrees"
        );
        let pull = direction.map(|direction| checked_unit("direction", direction)).transpose()?;
        let mut placements = cx.filled(self.parts.len(), Vec::new())?;
        for instance in &self.instances {
            cx.push(&mut placements[instance.part], instance.affine())?;
        }
        let analyze = |index: usize, part: &Part| {
            PartAnalysis::new(part, questions(part, &placements[index], pull, options, cx), cx)
        };
        self.each_part(cx, analyze).map(|parts| ModelAnalysis { parts })
    }
}

/// What the options and the unit direction of `pull` ask of a part with these `placements`, in its own coordinates.
fn questions(
    part: &Part,
    placements: &[Affine],
    pull: Option<Point>,
    options: &ModelAnalysisOptions,
    cx: &Context,
) -> Result<Questions> {
    let placements = if placements.is_empty() { &[Affine::IDENTITY] } else { placements };
    if placements.iter().any(|placement| placement.even_scale().is_none()) {
        return Err(Error::Unsupported("its part is placed with an uneven scale, which changes its shape".into()));
    }
    // Files round their matrices. Scales that differ by some ratio change a radius by that ratio more than they do a length.
    let (mut scale, mut skew) = ([f64::INFINITY; 2], 0.0_f64);
    for [least, most] in placements.iter().map(Affine::scales) {
        let ratio = most / least * if [least, most] == [1.0; 2] { 1.0 } else { 1.0 + gamma(16) };
        (scale, skew) = ([scale[0].min(least / ratio), scale[1].min(most * ratio)], skew.max(2.0 * (ratio - 1.0)));
    }
    let mut directions = Vec::new();
    if let Some(direction) = pull {
        // Adding 0 makes the two zeros equal in the order that follows.
        let local =
            |own: &Affine| unit([0, 1, 2].map(|k| dot(&own.rows.map(|row| row[k]), &direction))).map(|x| x + 0.0);
        directions = cx.collect(placements.iter().map(local))?;
        cx.sort_by(&mut directions, |a: &Point, b| a.map(f64::to_bits).cmp(&b.map(f64::to_bits)))?;
        directions.dedup();
    }
    let (ModelAnalysisOptions { accuracy, min_draft, .. }, Part { precision, size, .. }) = (*options, part);
    Ok(Questions { accuracy, directions, min_draft, scale, skew, precision: *precision, size: *size })
}

impl PartAnalysis {
    fn new(part: &Part, questions: Result<Questions>, cx: &Context) -> Result<Self> {
        let (questions, covers) = (unless_cancelled(questions)?, cx.step([0.0, 0.3], || part.covers(cx))?);
        let analyze = |cx: &Context, index: usize| {
            let surface = part.faces[index].surface.as_ref().map_err(Clone::clone)?;
            let cover = covers[index].as_ref().map_err(Clone::clone)?;
            FaceAnalysis::new(surface, cover, questions.as_ref().map_err(Clone::clone)?, cx)
        };
        let faces =
            cx.step([0.3, 1.0], || cx.map(0..covers.len(), |cx, index| unless_cancelled(analyze(cx, index))))?;
        let [convex, concave] = [0, 1].map(|side| {
            let done = faces.iter().enumerate().filter_map(|(index, face)| Some((face.as_ref().ok()?, index)));
            let floor = done.clone().map(|(face, _)| face.floors[side]).fold(f64::INFINITY, f64::min);
            let radii = done.filter_map(|(face, index)| Some(([face.convex, face.concave][side]?, index)));
            radii
                .min_by(|a, b| a.0.high.total_cmp(&b.0.high))
                .map(|(own, index)| (Extremum { low: floor, ..own }, index))
        });
        Ok(Self { faces, convex, concave })
    }
}
