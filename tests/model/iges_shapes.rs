//! Small shapes in IGES, and what the tests ask of their models.

use std::collections::BTreeMap;

use bezkit::Context;
use bezkit::cad::{Model, ModelOptions};

use crate::Point;
pub use crate::common::iges::{Writer, reals};

pub const MILLIMETRE: &str = "1.,2,2HMM";
pub const UNTURNED: [Point; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// The corners of each side of a box, anticlockwise from outside. Bit k of a corner's number is its coordinate k.
const SIDES: [[usize; 4]; 6] = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

fn corners(low: Point, high: Point) -> [Point; 8] {
    std::array::from_fn(|corner| [0, 1, 2].map(|k| if corner >> k & 1 == 0 { low[k] } else { high[k] }))
}

/// The bottom, the top, the front, the back, the left and the right side of a box.
pub fn sides(low: Point, high: Point) -> [[Point; 4]; 6] {
    SIDES.map(|side| side.map(|corner| corners(low, high)[corner]))
}

/// A count, and then the pointers.
pub fn counted(pointers: &[usize]) -> String {
    pointers.iter().fold(pointers.len().to_string(), |list, pointer| format!("{list},{pointer}"))
}

impl Writer {
    pub fn line(&mut self, from: Point, to: Point) -> usize {
        self.add(110, 0, reals(from.into_iter().chain(to)))
    }

    /// A closed polyline.
    pub fn outline(&mut self, points: &[Point]) -> usize {
        let coordinates = points.iter().chain(&points[..1]).flatten().copied();
        self.add(106, 12, format!("2,{},{}", points.len() + 1, reals(coordinates)))
    }

    /// A whole circle around the z axis, which starts at an angle.
    pub fn circle(&mut self, radius: f64, z: f64, angle: f64) -> usize {
        let [x, y] = [radius * angle.cos(), radius * angle.sin()];
        self.add(100, 0, reals([z, 0.0, 0.0, x, y, x, y]))
    }

    /// A bilinear spline whose normal sees its corners anticlockwise.
    pub fn patch(&mut self, [a, b, c, d]: [Point; 4]) -> usize {
        let points = reals([a, b, d, c].into_iter().flatten());
        self.add(128, 0, format!("1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,{points},0.,1.,0.,1."))
    }

    /// The part of a level plane inside a curve.
    pub fn level(&mut self, z: f64, curve: usize) -> usize {
        self.add(108, 1, format!("0.,0.,1.,{z:?},{curve},0.,0.,0.,0."))
    }

    /// The shell of a box, which faces outwards.
    pub fn shell(&mut self, low: Point, high: Point) -> usize {
        let points = corners(low, high);
        let vertices = self.add(502, 1, format!("8,{}", reals(points.into_iter().flatten())));
        let steps = |side: [usize; 4]| [0, 1, 2, 3].map(|k| [side[k], side[(k + 1) % 4]]);
        let ends: Vec<_> = SIDES.into_iter().flat_map(steps).filter(|[a, b]| a < b).collect();
        let edge = |&[a, b]: &[usize; 2]| {
            format!(",{},{vertices},{},{vertices},{}", self.line(points[a], points[b]), a + 1, b + 1)
        };
        let list: String = ends.iter().map(edge).collect();
        let edges = self.add(504, 1, format!("12{list}"));
        let faces = SIDES.map(|side| {
            let uses = steps(side).map(|[a, b]| {
                let place = ends.iter().position(|&edge| edge == [a.min(b), a.max(b)]).unwrap();
                format!(",0,{edges},{},{},0", place + 1, u8::from(a < b))
            });
            let ring = self.add(508, 1, format!("4{}", uses.concat()));
            let surface = self.patch(side.map(|corner| points[corner]));
            format!(",{},1", self.add(510, 1, format!("{surface},1,1,{ring}")))
        });
        self.add(514, 1, format!("6{}", faces.concat()))
    }

    /// A solid cube with one corner in the origin.
    pub fn cube(&mut self, size: f64) -> usize {
        let shell = self.shell([0.0; 3], [size; 3]);
        self.add(186, 0, format!("{shell},1,0"))
    }

    pub fn model(&self) -> Model {
        self.sewn(None)
    }

    pub fn sewn(&self, sewing: Option<f64>) -> Model {
        read(&self.file(MILLIMETRE, 1e-6), sewing).unwrap()
    }
}

pub fn read(file: &str, sewing: Option<f64>) -> bezkit::Result<Model> {
    let mut options = ModelOptions::default();
    options.sewing = sewing;
    Model::read(file.as_bytes(), &options, &Context::new())
}

/// The solids and the faces as placed, and the edges as defined.
pub fn census(model: &Model) -> [usize; 3] {
    [model.counts().solids, model.counts().faces, model.parts().iter().map(|part| part.edge_count()).sum()]
}

/// What the placed triangles of a model add up to.
#[derive(Debug)]
pub struct Measures {
    pub volume: f64,
    pub area: f64,
    /// The length of the triangles' sides that no other triangle runs along the other way.
    pub rim: f64,
    pub bounds: [Point; 2],
}

pub fn measures(model: &Model) -> Measures {
    let meshes = model.mesh(1e-3, 1 << 20, &Context::new()).unwrap();
    let mut all = Measures { volume: 0.0, area: 0.0, rim: 0.0, bounds: [[f64::MAX; 3], [f64::MIN; 3]] };
    for instance in model.instances() {
        let (part, mut balances) = (&meshes.parts[instance.part], BTreeMap::<[u32; 2], i32>::new());
        assert!(part.faces.iter().all(Result::is_ok), "{:?}", part.faces);
        let placed = |vertex: u32| {
            let [x, y, z] = part.mesh.points[vertex as usize];
            nalgebra::Vector3::from(instance.placement.map(|row| row[0] * x + row[1] * y + row[2] * z + row[3]))
        };
        for triangle in &part.mesh.triangles {
            let [a, b, c] = triangle.map(placed);
            all.volume += a.dot(&b.cross(&c)) / 6.0;
            all.area += (b - a).cross(&(c - a)).norm() / 2.0;
            all.bounds[0] = a.inf(&b).inf(&c).inf(&all.bounds[0].into()).into();
            all.bounds[1] = a.sup(&b).sup(&c).sup(&all.bounds[1].into()).into();
            for [from, to] in [0, 1, 2].map(|k| [triangle[k], triangle[(k + 1) % 3]]) {
                *balances.entry([from.min(to), from.max(to)]).or_default() += if from < to { 1 } else { -1 };
            }
        }
        let open = balances.into_iter().filter(|&(_, balance)| balance != 0);
        all.rim += open.map(|([from, to], _)| (placed(from) - placed(to)).norm()).sum::<f64>();
    }
    all
}

/// The mesh's tolerance allows a relative error of this size in shapes that are a few millimetres across.
#[track_caller]
pub fn assert_about(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 2e-3 * expected.abs(), "{found} is not {expected}");
}

#[track_caller]
pub fn assert_encloses(model: &Model, volume: f64) {
    let measures = measures(model);
    assert_eq!(measures.rim, 0.0, "{measures:?}");
    assert_about(measures.volume, volume);
}
