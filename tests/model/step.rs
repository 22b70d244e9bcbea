//! A writer of small STEP models. Each method adds records, and returns the name of the last, such as `#12`.
#![allow(dead_code)]

use std::cell::RefCell;

use crate::Point;

pub const O: Point = [0.0; 3];
pub const X: Point = [1.0, 0.0, 0.0];
pub const Y: Point = [0.0, 1.0, 0.0];
pub const Z: Point = [0.0, 0.0, 1.0];

pub struct Step {
    records: RefCell<Vec<String>>,
    /// The context that holds the units.
    pub context: String,
    /// The file's units of angle in one radian.
    pub per_radian: f64,
}

pub struct Vertex {
    pub name: String,
    pub point: Point,
}

/// A part or an assembly.
pub struct Product {
    pub definition: String,
    pub representation: String,
    origin: String,
}

pub fn real(number: f64) -> String {
    format!("{number:.15E}")
}

pub fn reals(numbers: &[f64]) -> String {
    numbers.iter().map(|&number| real(number)).collect::<Vec<_>>().join(",")
}

pub fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// A file in millimetres with one part, which is one solid of the faces that `faces` adds.
pub fn solid_file(faces: impl FnOnce(&Step) -> Vec<String>) -> String {
    let step = Step::new();
    step.part("part", &[step.solid(&faces(&step))]);
    step.text()
}

impl Step {
    /// A file in millimetres and radians.
    pub fn new() -> Self {
        Self::with_units(false, false)
    }

    pub fn with_units(in_inches: bool, in_degrees: bool) -> Self {
        let per_radian = if in_degrees { 1.0_f64.to_degrees() } else { 1.0 };
        let mut step = Self { records: RefCell::default(), context: String::new(), per_radian };
        step.context = step.units(in_inches, in_degrees);
        step
    }

    /// A context whose resolution is a millionth of its unit.
    pub fn units(&self, in_inches: bool, in_degrees: bool) -> String {
        let unit = |kind: &str, base: &str, other: Option<(&str, f64)>| {
            let base = self.add(format!("({kind}_UNIT()NAMED_UNIT(*)SI_UNIT({base}))"));
            let Some((name, size)) = other else { return base };
            let measure = self.add(format!("{kind}_MEASURE_WITH_UNIT({kind}_MEASURE({}),{base})", real(size)));
            let exponents =
                self.add(format!("DIMENSIONAL_EXPONENTS({}.,0.,0.,0.,0.,0.,0.)", u8::from(kind == "LENGTH")));
            self.add(format!("(CONVERSION_BASED_UNIT('{name}',{measure}){kind}_UNIT()NAMED_UNIT({exponents}))"))
        };
        let length = unit("LENGTH", ".MILLI.,.METRE.", in_inches.then_some(("INCH", 25.4)));
        let angle = unit("PLANE_ANGLE", "$,.RADIAN.", in_degrees.then_some(("DEGREE", 1.0_f64.to_radians())));
        let resolution = self.add(format!("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-6),{length},'','')"));
        self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({resolution}))\
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))REPRESENTATION_CONTEXT('',''))"
        ))
    }

    pub fn add(&self, record: String) -> String {
        let mut records = self.records.borrow_mut();
        let name = format!("#{}", records.len() + 1);
        records.push(format!("{name}={record};\n"));
        name
    }

    pub fn text(&self) -> String {
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
             FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
            self.records.borrow().concat()
        )
    }

    pub fn point(&self, point: Point) -> String {
        self.add(format!("CARTESIAN_POINT('',({}))", reals(&point)))
    }

    pub fn direction(&self, direction: Point) -> String {
        self.add(format!("DIRECTION('',({}))", reals(&direction)))
    }

    pub fn vector(&self, direction: Point) -> String {
        self.add(format!("VECTOR('',{},1.)", self.direction(direction)))
    }

    pub fn axes(&self, origin: Point, z: Point, x: Point) -> String {
        self.add(format!("AXIS2_PLACEMENT_3D('',{},{},{})", self.point(origin), self.direction(z), self.direction(x)))
    }

    /// A conic or an elementary surface, with its origin, its z and its x.
    pub fn shape(&self, keyword: &str, [origin, z, x]: [Point; 3], sizes: &[f64]) -> String {
        let sizes: String = sizes.iter().map(|&size| format!(",{}", real(size))).collect();
        self.add(format!("{keyword}('',{}{sizes})", self.axes(origin, z, x)))
    }

    pub fn plane(&self, origin: Point, normal: Point) -> String {
        self.shape("PLANE", [origin, normal, if normal[0] == 0.0 { X } else { Y }], &[])
    }

    pub fn bezier(&self, points: &[Point]) -> String {
        let (count, points) =
            (points.len(), points.iter().map(|&point| self.point(point)).collect::<Vec<_>>().join(","));
        let knots = format!("({count},{count}),(0.,1.),.UNSPECIFIED.");
        self.add(format!("B_SPLINE_CURVE_WITH_KNOTS('',{},({points}),.UNSPECIFIED.,.F.,.F.,{knots})", count - 1))
    }

    pub fn vertex(&self, point: Point) -> Vertex {
        Vertex { name: self.add(format!("VERTEX_POINT('',{})", self.point(point))), point }
    }

    pub fn edge(&self, from: &Vertex, to: &Vertex, curve: &str, is_with_curve: bool) -> String {
        self.add(format!("EDGE_CURVE('',{},{},{curve},{})", from.name, to.name, flag(is_with_curve)))
    }

    /// A straight edge.
    pub fn line(&self, from: &Vertex, to: &Vertex) -> String {
        let direction = self.vector([0, 1, 2].map(|i| to.point[i] - from.point[i]));
        self.edge(from, to, &self.add(format!("LINE('',{},{direction})", self.point(from.point))), true)
    }

    /// An edge that runs anticlockwise about `axis`. With one vertex at both ends it is a whole circle.
    pub fn arc(&self, from: &Vertex, to: &Vertex, centre: Point, axis: Point) -> String {
        let (x, radius) = ([0, 1, 2].map(|i| from.point[i] - centre[i]), crate::common::distance(&from.point, &centre));
        self.edge(from, to, &self.shape("CIRCLE", [centre, axis, x], &[radius]), true)
    }

    /// A whole circle through `start`, with a vertex of its own.
    pub fn circle(&self, start: Point, centre: Point, axis: Point) -> String {
        let vertex = self.vertex(start);
        self.arc(&vertex, &vertex, centre, axis)
    }

    /// A loop of edges, each with whether it is used in its own direction.
    pub fn bound(&self, edges: &[(&str, bool)]) -> String {
        let used =
            |&(edge, is_forward): &(&str, bool)| self.add(format!("ORIENTED_EDGE('',*,*,{edge},{})", flag(is_forward)));
        let edges = self.add(format!("EDGE_LOOP('',({}))", edges.iter().map(used).collect::<Vec<_>>().join(",")));
        self.add(format!("FACE_BOUND('',{edges},.T.)"))
    }

    pub fn vertex_bound(&self, point: Point) -> String {
        let vertex = self.add(format!("VERTEX_LOOP('',{})", self.vertex(point).name));
        self.add(format!("FACE_BOUND('',{vertex},.T.)"))
    }

    pub fn face(&self, surface: &str, is_with_surface: bool, bounds: &[String]) -> String {
        self.add(format!("ADVANCED_FACE('',({}),{surface},{})", bounds.join(","), flag(is_with_surface)))
    }

    /// A plane face with one loop.
    pub fn flat(&self, origin: Point, normal: Point, edges: &[(&str, bool)]) -> String {
        self.face(&self.plane(origin, normal), true, &[self.bound(edges)])
    }

    pub fn closed_shell(&self, faces: &[String]) -> String {
        self.add(format!("CLOSED_SHELL('',({}))", faces.join(",")))
    }

    pub fn solid(&self, faces: &[String]) -> String {
        self.add(format!("MANIFOLD_SOLID_BREP('',{})", self.closed_shell(faces)))
    }

    /// A surface model of one open shell.
    pub fn sheet(&self, faces: &[String]) -> String {
        let shell = self.add(format!("OPEN_SHELL('',({}))", faces.join(",")));
        self.add(format!("SHELL_BASED_SURFACE_MODEL('',({shell}))"))
    }

    /// A part with some solids or sheets, or an assembly with none.
    pub fn part(&self, name: &str, items: &[String]) -> Product {
        self.part_in(&self.context, name, items)
    }

    pub fn part_in(&self, context: &str, name: &str, items: &[String]) -> Product {
        let application = self.add("APPLICATION_CONTEXT('')".into());
        let discipline = self.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let product = self.add(format!("PRODUCT('{name}','{name}','',({discipline}))"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let stage = self.add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        let definition = self.add(format!("PRODUCT_DEFINITION('design','',{formation},{stage})"));
        let (shape, origin) = (self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})")), self.axes(O, Z, X));
        let items = [std::slice::from_ref(&origin), items].concat().join(",");
        let representation = self.add(format!("SHAPE_REPRESENTATION('',({items}),{context})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({shape},{representation})"));
        Product { definition, representation, origin }
    }

    /// Places a part in an assembly, with its origin, its z and its x as given.
    pub fn place(&self, assembly: &Product, part: &Product, name: &str, [origin, z, x]: [Point; 3]) {
        let (parent, child) = (&assembly.definition, &part.definition);
        let usage = self.add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','{name}','',{parent},{child},$)"));
        let shape = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
        let motion =
            self.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{},{})", part.origin, self.axes(origin, z, x)));
        let relationship = self.add(format!(
            "(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({motion})\
             SHAPE_REPRESENTATION_RELATIONSHIP())",
            part.representation, assembly.representation
        ));
        self.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relationship},{shape})"));
    }
}
