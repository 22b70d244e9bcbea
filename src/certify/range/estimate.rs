//! What a search needs to know of a quantity over a cell, drawn from its Taylor model.

use std::array::from_fn;

use super::bicubic::ROUNDINGS;
use super::taylor::EVERYTHING;
use super::{PoleRemainder, TaylorModel};
use crate::algebra::span::{UNIT_SQUARE, corners};
use crate::algebra::{Region, Subpatch};
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;

/// A divisor vanishes at a corner if its value there is below this part of its variation over the cell.
const VANISHING: f64 = 1e-3;

/// A model is not worth refining once its other terms are below about this part of its linear one.
const NEARLY_LINEAR: f64 = 1e-6;

/// What is known of one quantity over one cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub(super) range: [f64; 2],
    /// The quantity is at most the first of these at one place, and at least the second at another.
    pub(super) attained: [f64; 2],
    /// Those two places, as shares of the cell.
    pub(super) places: [[f64; 2]; 2],
    /// The axis to halve for a better bound, unless only rounding is left.
    pub(super) axis: Option<Axis>,
    /// How much of the quantity's variation is along u, from 0 to 1.
    pub(super) along_u: f32,
    pub(super) vanishes_at_corner: bool,
}

impl Estimate {
    /// For a cell that does not count. It is regular, and has no values.
    pub(crate) const OUTSIDE: Self = Self {
        range: [f64::INFINITY, f64::NEG_INFINITY],
        attained: [f64::INFINITY, f64::NEG_INFINITY],
        places: [[0.0; 2]; 2],
        axis: None,
        along_u: 0.0,
        vanishes_at_corner: false,
    };

    pub(super) fn new(model: TaylorModel, at_corners: [[f64; 2]; 4]) -> Self {
        let lowest = (0..4).min_by(|&a, &b| at_corners[a][1].total_cmp(&at_corners[b][1])).unwrap_or(0);
        let highest = (0..4).max_by(|&a, &b| at_corners[a][0].total_cmp(&at_corners[b][0])).unwrap_or(0);
        // The hull of the bicubic overestimates too, by a part of its terms that are not linear.
        let (model, curved) = (model.tightened(), model.bicubic.beyond(2));
        let ([u, v], spread) = (Axis::BOTH.map(|axis| model.bend[axis] + 0.25 * curved[axis]), model.spread());
        Self {
            range: model.range,
            attained: [at_corners[lowest][1], at_corners[highest][0]],
            places: [lowest, highest].map(|corner| corners(UNIT_SQUARE)[corner]),
            axis: (u + v > model.noise / 8.0).then_some(if v > u { Axis::V } else { Axis::U }),
            along_u: (spread[0] / (spread[0] + spread[1] + f64::MIN_POSITIVE)) as f32,
            vanishes_at_corner: at_corners.iter().any(|corner| corner[0] <= 0.0),
        }
    }

    /// For quantity 0, if its values at the corners are known only from the `model`.
    pub(crate) fn of_divisor(model: TaylorModel) -> Self {
        let at_corner = |corner| {
            let value = model.bicubic.at(corner) - VANISHING * model.spread().iter().sum::<f64>() - model.noise;
            [if model.is_unknown() { 0.0 } else { value }, f64::INFINITY]
        };
        Self::new(model, corners([[-1.0, 1.0]; 2]).map(at_corner))
    }

    /// The same, with the advice to halve an `axis`.
    pub(crate) fn halving(self, axis: Axis) -> Self {
        Self { axis: Some(axis), ..self }
    }

    /// For a quantity that counts only within some convex polygons. They lie in the `region` of the `model`, and that in
    /// the `cell`. Each of their `corners` comes with how far it is at most from a place that counts, if that is known.
    ///
    /// The linear part of the model is furthest out at a corner. Without that, a bound would close in on an extreme at a
    /// slanting edge only as fast as the cells shrink.
    pub(crate) fn over(
        model: TaylorModel,
        [cell, region]: [Region; 2],
        corners: &[([f64; 2], Option<[f64; 2]>)],
    ) -> Self {
        let share =
            |region: Region, at: [f64; 2]| [0, 1].map(|k| (at[k] - region[k][0]) / (region[k][1] - region[k][0]));
        let (terms, spread, tight) = (model.bicubic.terms, model.spread(), model.tightened().range);
        let (mut linear, mut attained, mut places) = (Self::OUTSIDE.range, Self::OUTSIDE.attained, [[0.0; 2]; 2]);
        let remainder = model.remainder() + gamma(ROUNDINGS) * model.bicubic.norm();
        for &(corner, slack) in corners {
            let [x, y] = share(region, corner).map(|t| 2.0 * t - 1.0);
            let (plane, value) = (terms[0][0] + terms[1][0] * x + terms[0][1] * y, model.bicubic.at([x, y]));
            linear = [linear[0].min(plane), linear[1].max(plane)];
            let Some(slack) = slack else { continue };
            let slack: f64 = (0..2).map(|k| 2.0 * spread[k] * slack[k] / (region[k][1] - region[k][0])).sum();
            for (side, outwards) in [-1.0, 1.0].into_iter().enumerate() {
                let reached = (outwards * value - remainder).max(outwards * tight[1 - side]) - slack;
                if reached > outwards * attained[side] {
                    (attained[side], places[side]) = (outwards * reached, share(cell, corner));
                }
            }
        }
        let rest = model.bicubic.reach() - terms[1][0].abs() - terms[0][1].abs() + remainder;
        let range = [tight[0].max(linear[0] - rest), tight[1].min(linear[1] + rest)];
        // The twist is in that rest too. Halving either axis reduces it, so the one that varies more is blamed.
        let mut bend = model.bend;
        bend[usize::from(spread[1] > spread[0])] += 0.25 * terms[1][1].abs();
        // Once the model is nearly linear, what is left between the bound and a value comes from the polygons.
        let steering = Self::new(TaylorModel { bend, ..model }, [EVERYTHING; 4]);
        let is_linear = rest <= NEARLY_LINEAR * (linear[1] - linear[0]);
        Self { range, attained, places, axis: steering.axis.filter(|_| !is_linear), ..steering }
    }

    /// The estimates of the quantities that `formula` makes of the polynomials.
    pub(crate) fn of_formula<const N: usize, const M: usize>(
        Subpatch { polynomials, region, .. }: &Subpatch,
        remainders: &[PoleRemainder; N],
        formula: impl Fn([TaylorModel; N]) -> [TaylorModel; M],
    ) -> Vec<Self> {
        let corner =
            |i: usize, k: usize| TaylorModel::unknown(remainders[i].corner(&polynomials[i], *region, k).ends());
        let at_corners = [0, 1, 2, 3].map(|k| formula(from_fn(|i| corner(i, k))));
        let models = formula(from_fn(|i| TaylorModel::of(&polynomials[i], &remainders[i], *region)));
        let mut estimates: Vec<_> = (0..M).map(|i| Self::new(models[i], from_fn(|k| at_corners[k][i].range))).collect();
        // Beside a pole the remainder has no bound, so the divisor counts as vanishing all along that edge.
        if let Some(axis) = remainders.iter().find_map(|remainder| remainder.pole_axis(*region)) {
            (estimates[0].range[0], estimates[0].axis, estimates[0].vanishes_at_corner) = (0.0, Some(axis), true);
        }
        estimates
    }
}
