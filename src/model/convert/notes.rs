//! What the user of a conversion should know about the model.

use super::item::Item;
use super::trim::{USUAL_OUTER_KNOTS, points_if_trimmed, promises_saving};
use crate::model::brep::Model;
use crate::model::rules::Breach;
use crate::model::usage::Usage;
use crate::model::used::Users;
use crate::{Context, Result};

/// Trimming is worth a note if it would save this share of the file's control points, and this many.
const WORTHY_SHARE: f64 = 0.2;
const WORTHY_POINTS: usize = 100;

/// The note on the faces whose edges could not be measured.
pub(super) fn unchecked(model: &Model) -> Option<String> {
    let mut faulty = model.parts.iter().flat_map(|part| &part.faces).filter(|face| face.fault().is_some());
    let first = &faulty.next()?.name;
    Some(match faulty.count() {
        0 => format!("the face {first} cannot be understood, so its edges were not checked against it"),
        more => format!(
            "the faces {first} and {more} more cannot be understood, so their edges were not checked against them"
        ),
    })
}

/// The note on the edges that miss a limit for which no spline fails.
pub(super) fn missed(edges: &[(String, Breach)]) -> Option<String> {
    let excess = |breach: &Breach| breach.now.value / breach.allowed;
    let (name, worst) = edges.iter().max_by(|a, b| excess(&a.1).total_cmp(&excess(&b.1)))?;
    Some(match edges.len() - 1 {
        0 => format!("the edge {name} now has {}", worst.words()),
        more => format!("the edge {name} now has {}, and {more} more missed a limit by less", worst.words()),
    })
}

/// The note on what trimming would save, if that is a lot. It counts the knots of the results where the model uses them.
pub(super) fn saving(usage: &Usage, model: &Model, items: &[Item], cx: &Context) -> Result<Option<String>> {
    let points = |item: &Item| item.result.as_ref().map_or(item.points, |result| result.spline.count());
    let (all, users, mut saved) = (items.iter().map(points).sum::<usize>(), Users::new(usage, model, cx)?, 0);
    for item in items {
        let Some((used, own)) = users.estimated(item.node, cx)?.zip(users.of(item.node).first()) else { continue };
        let knots = item.result.as_ref().map_or(&own.spline.knots, |result| &result.spline.knots);
        if item.result.is_some() || promises_saving(knots, used) {
            saved += points(item).saturating_sub(points_if_trimmed(knots, used, USUAL_OUTER_KNOTS));
        }
    }
    let share = saved as f64 / all as f64;
    Ok((saved >= WORTHY_POINTS && share >= WORTHY_SHARE).then(|| {
        let percent = 100.0 * share;
        format!("about {percent:.0}% of the {all} control points serve no face or edge, and trimming would save them (--trim)")
    }))
}
