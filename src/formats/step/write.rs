//! Writing splines, and new files.

use super::strings;
use crate::formats::output::{Output, real, real_in};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::model::facts::Closure;
use crate::{Context, Result};

/// A line is broken at the first comma past this column.
const WIDTH: usize = 64;

/// What a spline's record holds besides its numbers.
pub(super) struct Wording<'a> {
    pub(super) label: &'a [u8],
    /// Whether each direction is closed, and whether the spline intersects itself.
    pub(super) flags: Vec<&'a [u8]>,
    /// The parts of a complex instance that are not a spline's, each with its keyword.
    pub(super) foreign: Vec<(&'a [u8], &'a [u8])>,
}

pub(super) struct RecordWriter<'a> {
    pub(super) output: Output<'a>,
    line_break: &'a [u8],
    line_start: usize,
    digits: String,
}

impl<'a> RecordWriter<'a> {
    pub(super) fn new(line_break: &'a [u8], cx: &'a Context) -> Self {
        Self { output: Output::new(0, cx), line_break, line_start: 0, digits: String::new() }
    }

    fn new_line(&mut self) {
        self.output.put(self.line_break);
        self.line_start = self.output.len();
    }

    fn comma(&mut self) {
        self.output.put(",");
        if self.output.len() - self.line_start > WIDTH {
            self.new_line();
        }
    }

    fn reference(&mut self, number: u64) {
        self.output.put("#");
        self.output.integer(number, 0, b' ');
    }

    fn real(&mut self, value: f64) {
        self.output.put(real_in(value, &mut self.digits));
    }

    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        self.output.put("(");
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.comma();
            }
            write(self, item);
        }
        self.output.put(")");
    }

    /// One item for each control point: a list for a curve, and a list of lists for a surface.
    fn grid(&mut self, spline: &Spline, write: impl Fn(&mut Self, usize)) {
        match (spline.knots().len(), spline.counts()) {
            (1, [count, _]) => self.list(0..count, &write),
            (_, [rows, columns]) => self.list(0..rows, |this, i| this.list(i * columns..(i + 1) * columns, &write)),
        }
    }

    /// Writes a line for each control point, numbered from `first`.
    pub(super) fn points(&mut self, spline: &Spline, first: u64) {
        for (number, point) in (first..).zip(spline.points().chunks_exact(spline.dimension())) {
            self.reference(number);
            self.output.put("=CARTESIAN_POINT('',");
            for (index, &coordinate) in point.iter().enumerate() {
                self.output.put(if index == 0 { "(" } else { "," });
                self.real(coordinate);
            }
            self.output.put("));");
            self.new_line();
        }
    }

    fn base(&mut self, spline: &Spline, first: u64, wording: &Wording) {
        for knots in spline.knots() {
            self.output.integer(knots.degree() as u64, 0, b' ');
            self.comma();
        }
        self.grid(spline, |this, index| this.reference(first + index as u64));
        for flag in [&b".UNSPECIFIED."[..]].iter().chain(&wording.flags) {
            self.comma();
            self.output.put(flag);
        }
    }

    fn knots(&mut self, spline: &Spline) {
        let runs = spline.knots().iter().map(|knots| knots.values().chunk_by(|a, b| a == b));
        for runs in runs.clone() {
            self.list(runs, |this, run| this.output.integer(run.len() as u64, 0, b' '));
            self.comma();
        }
        for runs in runs {
            self.list(runs, |this, run| this.real(run[0]));
            self.comma();
        }
        self.output.put(".UNSPECIFIED.");
    }

    /// Writes what stands between the equals sign and the semicolon, for control points numbered from `first`.
    pub(super) fn spline(&mut self, spline: &Spline, first: u64, wording: &Wording) {
        let kind = if spline.knots().len() == 1 { "CURVE" } else { "SURFACE" };
        if spline.weights().is_none() && wording.foreign.is_empty() {
            self.output.put(format!("B_SPLINE_{kind}_WITH_KNOTS("));
            self.output.put(wording.label);
            self.comma();
            self.base(spline, first, wording);
            self.comma();
            self.knots(spline);
            return self.output.put(")");
        }
        type Content<'c, 'w> = &'c dyn Fn(&mut RecordWriter<'w>);
        let weights = |this: &mut Self| this.grid(spline, |this, index| this.real(spline.net.weight(index)));
        let own: [(String, Content); 7] = [
            (format!("BOUNDED_{kind}"), &|_| {}),
            (format!("B_SPLINE_{kind}"), &|this| this.base(spline, first, wording)),
            (format!("B_SPLINE_{kind}_WITH_KNOTS"), &|this| this.knots(spline)),
            (kind.into(), &|_| {}),
            ("GEOMETRIC_REPRESENTATION_ITEM".into(), &|_| {}),
            ("REPRESENTATION_ITEM".into(), &|this| this.output.put(wording.label)),
            (format!("RATIONAL_B_SPLINE_{kind}"), &weights),
        ];
        let own = own[..6 + usize::from(spline.weights().is_some())].iter();
        let foreign = wording.foreign.iter().map(|&(keyword, text)| (keyword, Err(text)));
        let mut parts: Vec<_> =
            own.map(|(keyword, content)| (keyword.as_bytes(), Ok(content))).chain(foreign).collect();
        // The standard puts the parts in the order of their keywords.
        parts.sort_by_key(|part| part.0);
        self.output.put("(");
        for (keyword, content) in parts {
            self.new_line();
            match content {
                Ok(content) => {
                    self.output.put([keyword, b"("].concat());
                    content(self);
                    self.output.put(")");
                }
                Err(text) => self.output.put(text),
            }
        }
        self.output.put(")");
    }
}

pub(super) fn logical(value: bool) -> &'static [u8] {
    if value { b".T." } else { b".F." }
}

/// One product whose shape is a set of the named splines, in three dimensions.
pub(crate) fn write<'a>(
    splines: impl Iterator<Item = Result<(&'a str, Spline)>>,
    resolution: f64,
    cx: &Context,
) -> Result<Vec<u8>> {
    let mut writer = RecordWriter::new(b"\n", cx);
    let resolution = real(resolution);
    writer.output.put(format!(
        "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('Curves and surfaces'),'2;1');
FILE_NAME('','1970-01-01T00:00:00',(''),(''),'bezkit','bezkit','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));
ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#2=APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#1);
#3=PRODUCT_CONTEXT('',#1,'mechanical');
#4=PRODUCT('geometry','geometry','',(#3));
#5=PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#4));
#6=PRODUCT_DEFINITION_FORMATION('','',#4);
#7=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#8=PRODUCT_DEFINITION('design','',#6,#7);
#9=PRODUCT_DEFINITION_SHAPE('','',#8);
#10=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#11=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#12=(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT());
#13=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({resolution}),#10,'distance_accuracy_value','');
#14=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#13))
GLOBAL_UNIT_ASSIGNED_CONTEXT((#10,#11,#12))REPRESENTATION_CONTEXT('',''));
"
    ));
    let (mut members, mut next, mut has_surface) = (Vec::new(), 18, false);
    for item in splines {
        let (name, spline) = item?;
        let number = next + spline.count() as u64;
        let closed = Axis::first(spline.knots().len())
            .map(|axis| Closure::whole(&spline, axis).is_closed(&spline, cx).map(logical));
        let (label, flags) = (strings::encode(name), closed.chain([Ok(&b".U."[..])]).collect::<Result<_>>()?);
        writer.points(&spline, next);
        writer.output.put(format!("#{number}="));
        writer.spline(&spline, next, &Wording { label: label.as_bytes(), flags, foreign: Vec::new() });
        writer.output.put(";");
        writer.new_line();
        cx.push(&mut members, number)?;
        (next, has_surface) = (number + 1, has_surface || spline.knots().len() == 2);
    }
    if !members.is_empty() {
        let (set, shape) =
            if has_surface { ("GEOMETRIC_SET", "SURFACE") } else { ("GEOMETRIC_CURVE_SET", "WIREFRAME") };
        writer.output.put(format!("#15={set}('',"));
        writer.list(members, RecordWriter::reference);
        writer.output.put(format!(");\n#16=GEOMETRICALLY_BOUNDED_{shape}_SHAPE_REPRESENTATION('',(#15),#14);\n"));
        writer.output.put("#17=SHAPE_DEFINITION_REPRESENTATION(#9,#16);\n");
    }
    // The schema's rule product_requires_id_owner asks for an organisation, though none is known.
    let [organisation, role, assignment] = [next, next + 1, next + 2];
    writer.output.put(format!(
        "#{organisation}=ORGANIZATION($,'unspecified',$);
#{role}=ORGANIZATION_ROLE('id owner');
#{assignment}=APPLIED_ORGANIZATION_ASSIGNMENT(#{organisation},#{role},(#4));
ENDSEC;
END-ISO-10303-21;
"
    ));
    writer.output.finish()
}
