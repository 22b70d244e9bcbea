//! Writing a case as a STEP file, and finding the new splines in the converted one.

use std::collections::HashMap;

use crate::cases::Case;
use crate::shape::{Nurbs, Point, Step};

/// The instances are #1, #2 and so on.
struct Writer(Vec<String>);

fn list<T>(items: impl IntoIterator<Item = T>, show: impl FnMut(T) -> String) -> String {
    format!("({})", items.into_iter().map(show).collect::<Vec<_>>().join(","))
}

fn real(value: f64) -> String {
    format!("{value:.17E}")
}

impl Writer {
    fn add(&mut self, record: String) -> String {
        self.0.push(record);
        format!("#{}", self.0.len())
    }

    fn coordinates(&mut self, keyword: &str, values: &[f64]) -> String {
        self.add(format!("{keyword}('',{})", list(values, |&value| real(value))))
    }

    fn spline(&mut self, spline: &Nurbs, dimension: usize) -> String {
        let (kind, directions, columns) =
            if spline.is_curve() { ("CURVE", 1, 0) } else { ("SURFACE", 2, spline.counts()[1]) };
        let net = |words: Vec<String>| match columns {
            0 => list(words, |word| word),
            _ => list(words.chunks(columns), |row| list(row, String::clone)),
        };
        let points =
            net(spline.points.iter().map(|point| self.coordinates("CARTESIAN_POINT", &point[..dimension])).collect());
        let each = |show: &dyn Fn(usize) -> String| (0..directions).map(show).collect::<Vec<_>>().join(",");
        let runs = |axis: usize| spline.knots[axis].chunk_by(|a, b| a == b);
        self.add(format!(
            "(B_SPLINE_{kind}({},{points},.UNSPECIFIED.,{},.F.)\
             B_SPLINE_{kind}_WITH_KNOTS({},{},.UNSPECIFIED.)\
             RATIONAL_B_SPLINE_{kind}({})REPRESENTATION_ITEM(''))",
            each(&|axis| spline.degrees[axis].to_string()),
            each(&|_| ".F.".into()),
            each(&|axis| list(runs(axis), |run| run.len().to_string())),
            each(&|axis| list(runs(axis), |run| real(run[0]))),
            net(spline.weights.iter().map(|&weight| real(weight)).collect()),
        ))
    }

    /// A rotation about z, with the first column of its matrix.
    fn operator(&mut self, first: Point, shift: Point) -> String {
        let [x, y] = [first, [-first[1], first[0], 0.0]].map(|axis| self.coordinates("DIRECTION", &axis));
        let (origin, scale) = (self.coordinates("CARTESIAN_POINT", &shift), real(first[0].hypot(first[1])));
        self.add(format!("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,{x},{y},{origin},{scale},$)"))
    }

    fn step(&mut self, step: Step, basis: &str, is_surface: &mut bool) -> String {
        let record = match step {
            Step::Place { rows, shift } => {
                let operator = self.operator(rows.map(|row| row[0]), shift);
                format!("{}_REPLICA('',{basis},{operator})", if *is_surface { "SURFACE" } else { "CURVE" })
            }
            Step::OffsetCurve { distance, across } => {
                format!("OFFSET_CURVE_3D('',{basis},{},.F.,{})", real(distance), self.coordinates("DIRECTION", &across))
            }
            Step::OffsetSurface(distance) => format!("OFFSET_SURFACE('',{basis},{},.F.)", real(distance)),
            Step::Extrude(vector) => {
                let (direction, length) =
                    (self.coordinates("DIRECTION", &vector), vector.iter().map(|x| x * x).sum::<f64>().sqrt());
                format!(
                    "SURFACE_OF_LINEAR_EXTRUSION('',{basis},{})",
                    self.add(format!("VECTOR('',{direction},{})", real(length)))
                )
            }
            Step::Revolve => {
                let origin = self.coordinates("CARTESIAN_POINT", &[0.0; 3]);
                format!("SURFACE_OF_REVOLUTION('',{basis},{})", self.add(format!("AXIS1_PLACEMENT('',{origin},$)")))
            }
            Step::ExtrudeTo { .. } => unreachable!("STEP extrudes along a vector"),
        };
        *is_surface |= matches!(step, Step::Extrude(_) | Step::Revolve);
        self.add(record)
    }

    /// Shows the representation `part` at `scale` in another.
    fn instance(&mut self, mut part: String, (scale, way): (f64, usize), context: &str) {
        let origin = self.coordinates("CARTESIAN_POINT", &[0.0; 3]);
        let axes = self.add(format!("AXIS2_PLACEMENT_3D('',{origin},$,$)"));
        let operator = self.operator([scale, 0.0, 0.0], [0.0; 3]);
        if way == 1 {
            // The geometry is only related to the representation that is mapped.
            let frame = self.add(format!("SHAPE_REPRESENTATION('',({axes}),{context})"));
            self.add(format!("SHAPE_REPRESENTATION_RELATIONSHIP('','',{frame},{part})"));
            part = frame;
        }
        if way < 2 {
            let map = self.add(format!("REPRESENTATION_MAP({axes},{part})"));
            let item = self.add(format!("MAPPED_ITEM('',{map},{operator})"));
            self.add(format!("SHAPE_REPRESENTATION('',({item}),{context})"));
            return;
        }
        let whole = self.add(format!("SHAPE_REPRESENTATION('',({axes}),{context})"));
        let by =
            if way == 2 { operator } else { self.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{axes},{operator})")) };
        self.add(format!(
            "(REPRESENTATION_RELATIONSHIP('','',{part},{whole})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({by})\
             SHAPE_REPRESENTATION_RELATIONSHIP())"
        ));
    }
}

/// The base comes before the trimming curve.
pub fn write(case: &Case) -> String {
    let mut writer = Writer(Vec::new());
    let millimetre = writer.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))".into());
    let size = writer.add(format!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{millimetre})", real(case.unit)));
    let unit = writer.add(format!("(CONVERSION_BASED_UNIT('',{size})LENGTH_UNIT()NAMED_UNIT(*))"));
    let context = writer.add(format!(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({unit}))REPRESENTATION_CONTEXT('',''))"
    ));
    let (base, mut is_surface) = (writer.spline(&case.base, 3), !case.base.is_curve());
    let mut items = vec![case.steps.iter().fold(base, |basis, &step| writer.step(step, &basis, &mut is_surface))];
    if let Some((trim, _)) = &case.trim {
        let curve = writer.spline(trim, 2);
        let plane = writer.add(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()REPRESENTATION_CONTEXT('',''))"
                .into(),
        );
        let definition = writer.add(format!("DEFINITIONAL_REPRESENTATION('',({curve}),{plane})"));
        items.push(writer.add(format!("PCURVE('',{},{definition})", items[0])));
    }
    let set = writer.add(format!("GEOMETRIC_SET('',{})", list(items, |item| item)));
    let part = writer.add(format!("SHAPE_REPRESENTATION('',({set}),{context})"));
    if let Some(instance) = case.instance {
        writer.instance(part, instance, &context);
    }
    let data: String = writer.0.iter().zip(1..).map(|(record, number)| format!("#{number}={record};\n")).collect();
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// The words of `text` that are numbers or references.
fn numbers(text: &str) -> impl Iterator<Item = f64> {
    text.split(['(', ')', ',', '#']).filter_map(|word| word.trim().parse().ok())
}

/// The spline with this instance number.
pub fn read(file: &str, number: u64) -> Nurbs {
    let records = file.split(';').filter_map(|record| record.trim().strip_prefix('#')?.split_once('='));
    let records: HashMap<u64, &str> = records.map(|(number, body)| (number.trim().parse().unwrap(), body)).collect();
    // In a simple and in a complex instance alike, the numbers come in this order.
    let (record, mut values) = (records[&number], numbers(records[&number]));
    let directions = if record.contains("SURFACE") { 2 } else { 1 };
    let (mut degrees, mut knots) = ([0; 2], [Vec::new(), vec![0.0, 1.0]]);
    degrees[..directions].fill_with(|| values.next().unwrap() as usize);
    let point = |number: f64| {
        let mut coordinates = numbers(records[&(number as u64)]);
        [0; 3].map(|_| coordinates.next().unwrap_or(0.0))
    };
    let points: Vec<_> = values.take(record.matches('#').count()).map(point).collect();
    let lists: Vec<_> = record[record.rfind('#').unwrap()..]
        .split('(')
        .skip(1)
        .map(|list| numbers(list).collect::<Vec<_>>())
        .filter(|list| !list.is_empty())
        .collect();
    for axis in 0..directions {
        knots[axis] = lists[axis]
            .iter()
            .zip(&lists[directions + axis])
            .flat_map(|(&repeats, &knot)| vec![knot; repeats as usize])
            .collect();
    }
    let weights = if record.contains("RATIONAL") { lists[2 * directions..].concat() } else { vec![1.0; points.len()] };
    Nurbs { degrees, knots, points, weights }
}
