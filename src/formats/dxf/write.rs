//! A new drawing, with a `SPLINE` for each curve.

use super::record::{APPLICATION, EXTENDED_TEXT, HANDLE, LAYER, NAME, NORMAL, SUBCLASS, TYPE};
use super::spline::{ENTITY, FLAGS};
use super::statements::{KNOT_TOLERANCE, POINT_TOLERANCE, USUAL_TOLERANCE, measured_flags, narrowed_tolerance};
use super::strings;
use super::writer::GroupWriter;
use crate::certify::derived::polygon::polygon;
use crate::formats::output::Output;
use crate::geometry::affine::Point;
use crate::geometry::spline::Spline;
use crate::model::facts::plane;
use crate::{Context, Result};

const OWNER: u16 = 330;
/// The handles of the records to which others point. All others count from the first free one.
const MODEL_SPACE: u64 = 1;
const PAPER_SPACE: u64 = 2;
const ROOT_DICTIONARY: u64 = 3;
const GROUP_DICTIONARY: u64 = 4;
const PLOT_STYLES: u64 = 5;
const NORMAL_PLOT_STYLE: u64 = 6;
const FIRST_FREE: u64 = 7;
/// The tables and the blocks take fewer handles than this.
const FIRST_CURVE: u64 = 0x100;
const SPACES: [(&str, u64); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];
/// The first view shows this much more than the curves, in a window of this shape.
const VIEW_MARGIN: f64 = 1.1;
const VIEW_ASPECT: f64 = 1.5;

/// A drawing in millimetres in the form of release 2000, which is the oldest that has both splines and a unit. The
/// curves have three dimensions.
pub(crate) fn write(curves: &[(&str, Spline)], cx: &Context) -> Result<Vec<u8>> {
    let mut drawing = Drawing { groups: GroupWriter::text(Output::new(0, cx)), next_handle: FIRST_FREE };
    let extents = extents(curves);
    drawing.section("HEADER", |drawing| drawing.header(FIRST_CURVE + curves.len() as u64, extents));
    drawing.section("CLASSES", Drawing::classes);
    drawing.section("TABLES", |drawing| drawing.tables(extents));
    drawing.section("BLOCKS", Drawing::blocks);
    drawing.section("ENTITIES", |drawing| {
        (FIRST_CURVE..).zip(curves).try_for_each(|(handle, (name, curve))| drawing.spline(handle, name, curve, cx))
    })?;
    drawing.section("OBJECTS", Drawing::objects);
    drawing.strings(&[(TYPE, "EOF")]);
    drawing.groups.output.finish()
}

/// The lowest and the highest corner of a box around the control points.
fn extents(curves: &[(&str, Spline)]) -> [Point; 2] {
    let points = || curves.iter().flat_map(|(_, curve)| polygon(curve));
    [f64::min, f64::max].map(|pick| [0, 1, 2].map(|axis| points().map(|point| point[axis]).reduce(pick).unwrap_or(0.0)))
}

struct Drawing<'a> {
    groups: GroupWriter<'a>,
    next_handle: u64,
}

impl Drawing<'_> {
    fn strings(&mut self, groups: &[(u16, &str)]) {
        groups.iter().for_each(|&(code, text)| self.groups.string(code, text));
    }

    fn point(&mut self, code: u16, coordinates: &[f64]) {
        (code..).step_by(10).zip(coordinates).for_each(|(code, &coordinate)| self.groups.real(code, coordinate));
    }

    fn pointer(&mut self, code: u16, handle: u64) {
        self.groups.string(code, &format!("{handle:X}"));
    }

    fn new_handle(&mut self) -> u64 {
        self.next_handle += 1;
        self.next_handle - 1
    }

    /// Starts a record with its type, its handle and its owner.
    fn record(&mut self, kind: &str, handle: u64, owner: u64) {
        self.groups.string(TYPE, kind);
        // In a dimension style, the usual code of the handle is that of a setting.
        self.pointer(if kind == "DIMSTYLE" { 105 } else { HANDLE }, handle);
        self.pointer(OWNER, owner);
    }

    fn entity(&mut self, kind: &str, handle: u64, space: u64, subclass: &str) {
        self.record(kind, handle, space);
        self.groups.string(SUBCLASS, "AcDbEntity");
        if space == PAPER_SPACE {
            self.groups.whole(67, 1);
        }
        self.strings(&[(LAYER, "0"), (SUBCLASS, subclass)]);
    }

    fn section<T>(&mut self, name: &str, contents: impl FnOnce(&mut Self) -> T) -> T {
        self.strings(&[(TYPE, "SECTION"), (NAME, name)]);
        let result = contents(self);
        self.strings(&[(TYPE, "ENDSEC")]);
        result
    }

    fn header(&mut self, first_unused_handle: u64, [low, high]: [Point; 2]) {
        self.strings(&[(9, "$ACADVER"), (1, "AC1015"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")]);
        for (variable, corner) in [("$EXTMIN", low), ("$EXTMAX", high)] {
            self.groups.string(9, variable);
            self.point(10, &corner);
        }
        // The unit is the millimetre, and line types and patterns are the metric ones.
        self.strings(&[(9, "$INSUNITS"), (70, "4"), (9, "$MEASUREMENT"), (70, "1"), (9, "$HANDSEED")]);
        self.pointer(HANDLE, first_unused_handle);
    }

    /// The two types of `objects` that are not built into the format.
    fn classes(&mut self) {
        for [kind, class] in
            [["ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"], ["ACDBPLACEHOLDER", "AcDbPlaceHolder"]]
        {
            self.strings(&[(TYPE, "CLASS"), (1, kind), (NAME, class), (3, "ObjectDBX Classes")]);
            self.strings(&[(90, "0"), (280, "0"), (281, "0")]);
        }
    }

    /// AutoCAD refuses a drawing that lacks one of these tables or entries.
    fn tables(&mut self, [low, high]: [Point; 2]) {
        self.table("VPORT", "AcDbViewportTableRecord", &["*Active"], |drawing| {
            let [width, height] = [0, 1].map(|axis| high[axis] - low[axis]);
            let height = VIEW_MARGIN * height.max(width / VIEW_ASPECT);
            drawing.strings(&[(10, "0.0"), (20, "0.0"), (11, "1.0"), (21, "1.0")]);
            drawing.point(12, &[0, 1].map(|axis| 0.5 * low[axis] + 0.5 * high[axis]));
            drawing.point(16, &[0.0, 0.0, 1.0]);
            drawing.groups.real(40, if height.is_normal() { height } else { 1.0 });
            drawing.groups.real(41, VIEW_ASPECT);
        });
        self.table("LTYPE", "AcDbLinetypeTableRecord", &["ByBlock", "ByLayer", "Continuous"], |drawing| {
            drawing.strings(&[(3, ""), (72, "65"), (73, "0"), (40, "0.0")]);
        });
        self.table("LAYER", "AcDbLayerTableRecord", &["0"], |drawing| {
            drawing.strings(&[(62, "7"), (6, "Continuous"), (370, "-3")]);
            drawing.pointer(390, NORMAL_PLOT_STYLE);
        });
        self.table("STYLE", "AcDbTextStyleTableRecord", &["Standard"], |drawing| {
            drawing.strings(&[(40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, "")]);
        });
        self.table("VIEW", "AcDbViewTableRecord", &[], |_| ());
        self.table("UCS", "AcDbUCSTableRecord", &[], |_| ());
        self.table("APPID", "AcDbRegAppTableRecord", &["ACAD", strings::OWNER], |_| ());
        self.table("DIMSTYLE", "AcDbDimStyleTableRecord", &["Standard"], |_| ());
        self.table("BLOCK_RECORD", "AcDbBlockTableRecord", &SPACES.map(|space| space.0), |_| ());
    }

    fn table(&mut self, kind: &str, subclass: &str, names: &[&str], settings: impl Fn(&mut Self)) {
        let table = self.new_handle();
        self.strings(&[(TYPE, "TABLE"), (NAME, kind)]);
        self.pointer(HANDLE, table);
        self.strings(&[(OWNER, "0"), (SUBCLASS, "AcDbSymbolTable"), (70, &names.len().to_string())]);
        if kind == "DIMSTYLE" {
            self.groups.string(SUBCLASS, "AcDbDimStyleTable");
        }
        for &name in names {
            let space = SPACES.iter().find(|space| space.0 == name);
            let handle = space.map_or_else(|| self.new_handle(), |space| space.1);
            self.record(kind, handle, table);
            self.strings(&[(SUBCLASS, "AcDbSymbolTableRecord"), (SUBCLASS, subclass), (NAME, name)]);
            if space.is_none() {
                self.groups.whole(FLAGS, 0);
            }
            settings(self);
        }
        self.strings(&[(TYPE, "ENDTAB")]);
    }

    fn blocks(&mut self) {
        for (name, space) in SPACES {
            let [start, end] = [self.new_handle(), self.new_handle()];
            self.entity("BLOCK", start, space, "AcDbBlockBegin");
            self.strings(&[(NAME, name), (FLAGS, "0"), (10, "0.0"), (20, "0.0"), (30, "0.0"), (3, name), (1, "")]);
            self.entity("ENDBLK", end, space, "AcDbBlockEnd");
        }
    }

    fn spline(&mut self, handle: u64, name: &str, curve: &Spline, cx: &Context) -> Result<()> {
        let Some(name) = strings::encode(name) else {
            fail!(LimitExceeded, "a name of {} bytes is too long for the extended data of a DXF entity", name.len());
        };
        self.entity("SPLINE", handle, MODEL_SPACE, "AcDbSpline");
        if let Some(normal) = plane(curve) {
            // Readers of flat drawings mirror an entity whose normal points down.
            self.point(NORMAL, &normal.map(|coordinate| coordinate * 1_f64.copysign(normal[2]) + 0.0));
        }
        self.groups.whole(FLAGS, measured_flags(curve, cx)?);
        self.groups.whole(ENTITY.degree, curve.knots[0].degree);
        self.groups.whole(ENTITY.knot_count, curve.knots[0].values.len());
        self.groups.whole(ENTITY.point_count, curve.count());
        self.groups.whole(ENTITY.fit_count, 0);
        for code in [KNOT_TOLERANCE, POINT_TOLERANCE] {
            self.groups.real(code, narrowed_tolerance(code, None, curve).unwrap_or(USUAL_TOLERANCE));
        }
        self.groups.curve(curve, &ENTITY);
        self.groups.string(APPLICATION, strings::OWNER);
        name.iter().for_each(|part| self.groups.string(EXTENDED_TEXT, part));
        self.groups.output.check()
    }

    /// The dictionaries that every drawing has, and the plot style of the layer.
    fn objects(&mut self) {
        let members = [("ACAD_GROUP", GROUP_DICTIONARY), ("ACAD_PLOTSTYLENAME", PLOT_STYLES)];
        self.dictionary("DICTIONARY", ROOT_DICTIONARY, 0, &members);
        self.dictionary("DICTIONARY", GROUP_DICTIONARY, ROOT_DICTIONARY, &[]);
        self.dictionary("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT_DICTIONARY, &[("Normal", NORMAL_PLOT_STYLE)]);
        self.groups.string(SUBCLASS, "AcDbDictionaryWithDefault");
        self.pointer(340, NORMAL_PLOT_STYLE);
        self.record("ACDBPLACEHOLDER", NORMAL_PLOT_STYLE, PLOT_STYLES);
    }

    fn dictionary(&mut self, kind: &str, handle: u64, owner: u64, members: &[(&str, u64)]) {
        self.record(kind, handle, owner);
        self.strings(&[(SUBCLASS, "AcDbDictionary"), (281, "1")]);
        for &(name, member) in members {
            self.groups.string(3, name);
            self.pointer(350, member);
        }
    }
}
