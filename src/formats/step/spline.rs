//! Reading a spline in any of the forms of ISO 10303-42.

use super::file::StepFile;
use super::kind::{Kind, SplineForm, spline_form};
use super::record::{InstanceRecord, Value};
use crate::formats::periodic;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::{Axis, check};
use crate::model::{EntityId, ModelFile, SplineRecord};
use crate::{Context, Error, Result};

/// Where a spline's record holds what.
pub(super) struct SplineAttributes<'a> {
    pub(super) degrees: &'a [Value<'a>],
    pub(super) points: Value<'a>,
    /// Whether each direction is closed, and whether the spline intersects itself.
    pub(super) flags: &'a [Value<'a>],
    /// The kind of knots. Explicit ones come with the multiplicities, and then the values, of each direction.
    pub(super) form: Option<SplineForm>,
    lists: &'a [Value<'a>],
    pub(super) weights: Option<Value<'a>>,
}

impl<'a> SplineAttributes<'a> {
    pub(super) fn new(record: &'a InstanceRecord<'a>, kind: Kind) -> Result<Self> {
        let directions = if kind == Kind::SplineCurve { 1 } else { 2 };
        let base_length = 2 * directions + 3;
        let (mut base, mut knots, mut lists, mut weights) = (None, None, &[][..], None);
        for part in &record.parts {
            let Some((form, _)) = spline_form(&part.keyword) else { continue };
            let own_length = match form {
                SplineForm::Base if record.is_complex => base_length,
                SplineForm::Knots => 2 * directions + 1,
                SplineForm::Weights => 1,
                _ => 0,
            };
            let inherited = if record.is_complex { 0 } else { 1 + base_length };
            if part.attributes.len() != inherited + own_length {
                let (keyword, found) = (String::from_utf8_lossy(&part.keyword), part.attributes.len());
                let wanted = inherited + own_length;
                return Err(part.whole.fault(&format!("{keyword} has {found} attributes, but takes {wanted}")));
            }
            let (inherited, own) = part.attributes.split_at(inherited);
            base = base.or(inherited.get(1..));
            match form {
                SplineForm::Base => base = base.or(Some(own)),
                SplineForm::Weights => weights = Some(own[0]),
                _ if knots == Some(SplineForm::Knots) => {}
                _ => (knots, lists) = (Some(form), own),
            }
        }
        let base = base.ok_or_else(|| record.body.fault("it lacks the part with the degree and the control points"))?;
        let (degrees, points, flags) = (&base[..directions], base[directions], &base[directions + 2..]);
        Ok(Self { degrees, points, flags, form: knots, lists, weights })
    }

    /// Calls `visit` for each item of a list, or of a list of lists, and returns their numbers in each direction.
    pub(super) fn grid(&self, list: Value<'a>, mut visit: impl FnMut(Value<'a>) -> Result<()>) -> Result<[usize; 2]> {
        let mut count = |list: Value<'a>| list.items()?.try_fold(0, |count, item| visit(item).map(|()| count + 1));
        if self.degrees.len() == 1 {
            return Ok([count(list)?, 1]);
        }
        list.items()?.try_fold([0, 0], |[rows, columns], row| match count(row)? {
            length if rows == 0 || length == columns => Ok([rows + 1, length]),
            length => Err(row.fault(&format!("row {} has {length} items, but the first has {columns}", rows + 1))),
        })
    }

    /// The knots of a direction with `count` points. They call for more points if the spline is periodic.
    fn knots(&self, axis: Axis, degree: usize, count: usize, cx: &Context) -> Result<Option<Vec<f64>>> {
        let fault = |message: String| Err(self.points.fault(&message));
        let total = count + degree + 1;
        let implicit = |knot: &dyn Fn(usize) -> f64| cx.collect((0..total).map(knot)).map(Some);
        match self.form {
            Some(SplineForm::Knots) => self.explicit_knots(axis, degree, count, cx).map(Some),
            _ if count <= degree => fault(format!("degree {degree} needs more than {count} control points")),
            Some(SplineForm::Uniform) => implicit(&|i| i as f64 - degree as f64),
            Some(SplineForm::QuasiUniform) => implicit(&|i| (i.clamp(degree, count) - degree) as f64),
            Some(_) if degree == 0 || !(count - 1).is_multiple_of(degree) => {
                fault(format!("{count} control points do not make whole Bézier pieces of degree {degree}"))
            }
            Some(_) => implicit(&|i| ((i.clamp(1, count) - 1) / degree) as f64),
            None => Ok(None),
        }
    }

    fn explicit_knots(&self, axis: Axis, degree: usize, count: usize, cx: &Context) -> Result<Vec<f64>> {
        let (mut repeats, mut distinct) = (Vec::new(), Vec::new());
        self.lists[axis].items()?.try_for_each(|item| cx.push(&mut repeats, item.count()?))?;
        self.lists[self.degrees.len()..][axis].items()?.try_for_each(|item| cx.push(&mut distinct, item.real()?))?;
        if repeats.len() != distinct.len() {
            let (repeats, distinct) = (repeats.len(), distinct.len());
            return Err(self.points.fault(&format!("it has {repeats} multiplicities for {distinct} knots")));
        }
        let (sum, seam) = (repeats.iter().sum::<usize>(), repeats.first().copied().unwrap_or(0));
        // Some kernels write a periodic spline as they hold it: one period of knots, and each point once. The
        // flag may be unknown, but an open spline with such counts has a wrong degree.
        let is_periodic = !self.flags[axis].is(".F.")
            && (1..=degree).contains(&seam)
            && repeats.last() == Some(&seam)
            && sum == count + seam
            && count > degree;
        if !is_periodic && (sum != count + degree + 1 || count <= degree) {
            let (points, knots) = (count.max(degree + 1), count.max(degree + 1) + degree + 1);
            return Err(self.points.fault(&format!(
                "it has {count} control points and multiplicities that add up to {sum}, but degree {degree} then needs \
                 {points} points and {knots} knots"
            )));
        }
        let mut values = cx.with_capacity(sum)?;
        values.extend(distinct.iter().zip(&repeats).flat_map(|(&knot, &repeats)| std::iter::repeat_n(knot, repeats)));
        if is_periodic {
            periodic::unroll(&mut values, degree, seam, cx)?;
        }
        Ok(values)
    }
}

impl StepFile<'_> {
    pub(super) fn read_spline(&self, node: EntityId, record: &InstanceRecord, cx: &Context) -> Result<SplineRecord> {
        let fields = SplineAttributes::new(record, self.kind(node))?;
        let degrees = fields.degrees.iter().map(|degree| degree.count()).collect::<Result<Vec<_>>>()?;
        let (mut points, mut weights, mut dimension) =
            (cx.with_capacity(3 * self.children(node).len())?, Vec::new(), 0);
        let counts = fields.grid(fields.points, |item| {
            let (point, own_dimension) = item.control_point()?;
            dimension = dimension.max(own_dimension);
            points.extend(point);
            cx.tick(400)
        })?;
        if let Some(list) = fields.weights {
            let found = fields.grid(list, |item| cx.push(&mut weights, item.real()?))?;
            if found != counts {
                let [found, counts] = [found, counts].map(|sizes| format!("{:?}", &sizes[..degrees.len()]));
                return Err(self.fault(node, &format!("it has {found} weights for {counts} control points")));
            }
        }
        let knots = Axis::first(degrees.len()).map(|axis| fields.knots(axis, degrees[axis], counts[axis], cx));
        let knots = knots.collect::<Result<Vec<_>>>()?;
        let rational = fields.weights.is_some();
        let spline = checked_knots(&degrees, knots).and_then(|knots| {
            // The first points are repeated where the knots call for more, and unused coordinates are dropped.
            let (rows, columns) = (knots[0].count(), knots.get(1).map_or(1, Knots::count));
            if [rows, columns] != counts || dimension != 3 {
                let order = (0..rows * columns).map(|i| i / columns % counts[0] * counts[1] + i % columns % counts[1]);
                let listed = std::mem::replace(&mut points, cx.with_capacity(order.len() * dimension)?);
                order.clone().for_each(|index| points.extend_from_slice(&listed[3 * index..][..dimension]));
                weights = if rational { cx.collect(order.map(|index| weights[index]))? } else { weights };
            }
            Spline::new(knots, dimension, points, rational.then_some(weights))
        });
        Ok(SplineRecord::new(degrees, counts[0] * counts[1], rational, spline))
    }
}

/// An error here concerns this spline alone, unlike a fault in the syntax of its knots.
fn checked_knots(degrees: &[usize], knots: Vec<Option<Vec<f64>>>) -> Result<Vec<Knots>> {
    degrees.iter().try_for_each(|&degree| check::degree(degree))?;
    let missing = || Error::InvalidInput("the record gives no knots, nor a rule for them".into());
    degrees.iter().zip(knots).map(|(&degree, values)| Knots::new(degree, values.ok_or_else(missing)?)).collect()
}
