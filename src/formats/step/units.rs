//! Units and uncertainties.

use super::file::StepFile;
use super::kind::Kind;
use super::record::Value;
use crate::formats::bytes::parse_real;
use crate::model::{EntityId, MAX_NESTING, ModelFile, Units};
use crate::{Context, Result};

const PREFIXES: [(&str, f64); 17] = [
    ("$", 1.0),
    (".EXA.", 1e18),
    (".PETA.", 1e15),
    (".TERA.", 1e12),
    (".GIGA.", 1e9),
    (".MEGA.", 1e6),
    (".KILO.", 1e3),
    (".HECTO.", 1e2),
    (".DECA.", 1e1),
    (".DECI.", 1e-1),
    (".CENTI.", 1e-2),
    (".MILLI.", 1e-3),
    (".MICRO.", 1e-6),
    (".NANO.", 1e-9),
    (".PICO.", 1e-12),
    (".FEMTO.", 1e-15),
    (".ATTO.", 1e-18),
];

/// A unit, with its size in millimetres or radians.
#[derive(Clone, Copy)]
enum Unit {
    Length(f64),
    Angle(f64),
    Other,
}

/// What a context assigns.
pub(super) struct Assigned<'a> {
    /// The entity and the millimetres of its unit of length.
    pub(super) length: Option<(EntityId, f64)>,
    angle: Option<f64>,
    /// The number of each uncertainty that is a length, and the millimetres of its unit.
    pub(super) uncertainties: Vec<(Value<'a>, f64)>,
}

impl Assigned<'_> {
    /// The least uncertainty in millimetres. One that is not a positive number states nothing.
    pub(super) fn resolution(&self) -> Option<f64> {
        let stated = self.uncertainties.iter().filter_map(|(value, unit)| Some(parse_real(value.text())? * unit));
        stated.filter(|&stated| stated > 0.0).reduce(f64::min)
    }
}

impl StepFile<'_> {
    pub(super) fn read_units(&mut self, cx: &Context) -> Result<()> {
        let (mut contexts, mut resolution) = (Vec::new(), None::<f64>);
        for node in self.all(Kind::Context).filter(|&node| !self.is_incomplete(node)) {
            let assigned = self.assigned(node, cx)?;
            if let Some((_, length)) = assigned.length {
                cx.push(&mut contexts, (node, Units { length, angle: assigned.angle.unwrap_or(1.0), scale: 1.0 }))?;
            }
            resolution = resolution.into_iter().chain(assigned.resolution()).reduce(f64::min);
        }
        // For geometry outside every context, the largest unit is the safe guess.
        let length = contexts.iter().map(|(_, units)| units.length).reduce(f64::max).unwrap_or(1.0);
        (self.contexts, self.outline.units.length, self.outline.resolution) = (contexts, length, resolution);
        Ok(())
    }

    pub(super) fn assigned(&self, context: EntityId, cx: &Context) -> Result<Assigned<'_>> {
        let record = self.record(context, cx)?;
        let listed = |keyword| record.part(keyword).map(|part| part.last::<1>()?[0].items()).transpose();
        let mut assigned = Assigned { length: None, angle: None, uncertainties: Vec::new() };
        for unit in listed("GLOBAL_UNIT_ASSIGNED_CONTEXT")?.into_iter().flatten().filter_map(Value::target) {
            match self.unit(unit, cx)? {
                Unit::Length(size) => assigned.length = assigned.length.or(Some((unit, size))),
                Unit::Angle(size) => assigned.angle = Some(size),
                Unit::Other => {}
            }
        }
        for measure in listed("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT")?.into_iter().flatten().filter_map(Value::target) {
            if let Some((value, unit)) = self.measure(measure, cx)?
                && let Unit::Length(size) = self.unit(unit, cx)?
            {
                cx.push(&mut assigned.uncertainties, (value.untyped(), size))?;
            }
        }
        Ok(assigned)
    }

    /// The number and the unit of a `MEASURE_WITH_UNIT` of any subtype.
    fn measure(&self, node: EntityId, cx: &Context) -> Result<Option<(Value<'_>, EntityId)>> {
        let record = self.record(node, cx)?;
        let mut pairs = record.parts.iter().flat_map(|part| part.attributes.windows(2));
        Ok(pairs.find_map(|pair| Some((pair[0], pair[1].target()?))).filter(|(value, _)| !value.is("$")))
    }

    fn unit(&self, unit: EntityId, cx: &Context) -> Result<Unit> {
        let (mut node, mut factor) = (unit, 1.0);
        for _ in 0..MAX_NESTING {
            let record = self.record(node, cx)?;
            if let Some(part) = record.part("SI_UNIT") {
                let [prefix, name] = part.last()?;
                let is_length = name.is(".METRE.") || name.is(".METER.");
                if !is_length && !name.is(".RADIAN.") {
                    return Ok(Unit::Other);
                }
                let power =
                    PREFIXES.iter().find(|(word, _)| prefix.is(word)).ok_or_else(|| prefix.mismatch("a prefix"))?.1;
                let size = factor * (power * if is_length { 1000.0 } else { 1.0 });
                if !(size > 0.0 && size.is_finite()) {
                    return Err(self.fault(unit, &format!("the unit has the size {size:?}, which is not positive")));
                }
                return Ok(if is_length { Unit::Length(size) } else { Unit::Angle(size) });
            }
            let conversion =
                record.part("CONVERSION_BASED_UNIT").map(|part| part.last::<1>()?[0].node()).transpose()?;
            let Some((value, base)) = conversion.map(|measure| self.measure(measure, cx)).transpose()?.flatten() else {
                if record.part("LENGTH_UNIT").is_some() {
                    return Err(self.fault(node, "this unit of length is not defined in terms of the metre"));
                }
                return Ok(Unit::Other);
            };
            (node, factor) = (base, factor * value.real()?);
        }
        Err(self.fault(unit, &format!("the unit's definition is circular, or longer than {MAX_NESTING} steps")))
    }
}
