//! One direction of the source whose parameter may slide. Its corners stay, and cut it into stretches that are fitted alone.

use super::chain::Chain;
use super::ladder::Ladder;
use super::slide::Run;
use super::stretch::{Setting, Site, Stretch};
use crate::geometry::spline::Knots;
use crate::kernel::Side;
use crate::kernel::quad::{self, Quad};
use crate::reduce::End;
use crate::reduce::spline::source::joints::corner_rule;
use crate::reduce::spline::tuning::NOISY_LENGTH;
use crate::{Context, Result};

pub(super) struct Direction<'a>(Vec<Search<'a>>);

enum Search<'a> {
    Spline(Ladder),
    Pieces(Chain<'a>),
}

impl<'a> Direction<'a> {
    /// Starts from the `knots` of the fit at equal parameters. A spline has a condition for each `corner`, while pieces meet
    /// the `ends` at every joint. None if a stretch has no extent or no tangent.
    pub(super) fn new(
        setting: Setting<'a>,
        knots: &Knots,
        ends: [End; 2],
        corner: Option<End>,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let (domain, mut searches) = (knots.domain(), Vec::new());
        let sites = [(domain[0], 1)].into_iter().chain(knots.inside(domain)).chain([(domain[1], 1)]);
        let sites = cx.collect(sites.map(|(t, repeats)| Site { t, repeats }))?;
        let (mut first, mut is_uneven) = (0, false);
        for (i, site) in sites.iter().enumerate().skip(1) {
            let joint = match sites.get(i + 1) {
                None => Joint::Corner,
                Some(_) if site.repeats < knots.degree => Joint::Smooth,
                Some(next) => Joint::at(setting, site.t, (next.t - site.t).min(site.t - sites[i - 1].t)),
            };
            is_uneven |= joint == Joint::Tangent;
            cx.tick(256 * setting.bundle.width)?;
            if joint != Joint::Corner {
                continue;
            }
            let is_outer = [first == 0, i + 1 == sites.len()];
            let ends = Side::BOTH.map(|side| corner.filter(|_| !is_outer[side]).unwrap_or(ends[side]));
            let stretch = Stretch { setting, sites: cx.copied(&sites[first..=i])?, ends, is_uneven };
            let search = match corner {
                None => Some(Search::Pieces(Chain::new(stretch))),
                Some(_) => Ladder::new(&stretch, cx)?.map(Search::Spline),
            };
            let Some(search) = search else { return Ok(None) };
            cx.push(&mut searches, search)?;
            (first, is_uneven) = (i, false);
        }
        Ok(Some(Self(searches)))
    }

    /// Runs with few control points whose sampled errors are within `target`. Without one, the runs with the least errors
    /// and as many control points as there were.
    pub(super) fn fit(&mut self, target: Option<f64>, cx: &Context) -> Result<Option<Vec<Run>>> {
        let mut runs = Vec::new();
        for search in &mut self.0 {
            let found = match search {
                Search::Spline(ladder) => ladder.fit(target, cx)?.map(|run| vec![run]),
                Search::Pieces(chain) => chain.fit(target, cx)?,
            };
            let Some(found) = found else { return Ok(None) };
            cx.extend(&mut runs, found.into_iter())?;
        }
        Ok(Some(runs))
    }
}

/// What the source does at a knot where the fit at equal parameters is only C0.
#[derive(Clone, Copy, PartialEq)]
enum Joint {
    Smooth,
    /// Only the speed jumps, which a change of parameter undoes.
    Tangent,
    Corner,
}

impl Joint {
    /// The spans on both sides of `t` are at least `room` long.
    fn at(setting: Setting, t: f64, room: f64) -> Self {
        let (bundle, mut tracer) = (setting.bundle, setting.tracer());
        let [before, after] = [Side::End, Side::Start].map(|side| tracer.jet(t, side, 1)[bundle.width..].to_vec());
        let length = |vector: &[Quad]| quad::dot(vector, vector).sqrt();
        let (speeds, (angle, shortest)) =
            ([length(&before), length(&after)], corner_rule(setting.budget, setting.max_angle));
        let shortest = shortest.max(NOISY_LENGTH * bundle.values.noise);
        let reach = speeds[0].min(speeds[1]) * room;
        // The rows share one map, so each must go on at the same share of the speed.
        let turns = |(before, after): (&[Quad], &[Quad])| {
            let jump = before.iter().zip(after).map(|(&a, &b)| quad::mix(1.0 / speeds[0], a, -1.0 / speeds[1], b));
            let (jump, share) = (length(&jump.collect::<Vec<_>>()), length(before) / speeds[0]);
            jump * reach > setting.budget || (jump > angle * share && share * reach > shortest)
        };
        if reach <= shortest || before.chunks(bundle.values.blocks).zip(after.chunks(bundle.values.blocks)).any(turns) {
            Self::Corner
        } else if (speeds[0] - speeds[1]).abs() * room > setting.budget {
            Self::Tangent
        } else {
            Self::Smooth
        }
    }
}
