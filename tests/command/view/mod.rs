//! `bezkit view`, judged by the data in its page. `tests/page` has the tests that need a browser.

mod distances;
mod listing;
mod shapes;

use base64::Engine;
use nalgebra::{Matrix3, Vector3};
use serde_json::Value;

use crate::{Desk, Run, number};

type Vector = Vector3<f64>;

const PAIR: &str = include_str!("../../data/pair.stp");

struct Page {
    html: String,
    facts: Value,
    report: Value,
    run: Run,
    /// The positions, normals and values.
    arrays: [Vec<Vector>; 3],
    indices: Vec<usize>,
}

/// A vertex where a copy of its body places it.
struct Vertex {
    point: Vector,
    normal: Vector,
    curvatures: [f64; 2],
    distance: Option<f64>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn vector(value: &Value) -> Vector {
    Vector::from_iterator(list(value).iter().map(number))
}

impl Page {
    #[track_caller]
    fn new(desk: &Desk, arguments: &str, status: i32) -> Self {
        let run = desk.run(&format!("view {arguments} -o page.html --report report.json"), status);
        let html = desk.read("page.html");
        let block = |id: &str| {
            let text = html.split_once(&format!("id=\"{id}\">")).unwrap().1.split_once('<').unwrap().0;
            let bytes = base64::engine::general_purpose::STANDARD.decode(text).unwrap();
            miniz_oxide::inflate::decompress_to_vec_zlib(&bytes).unwrap()
        };
        let arrays = ["positions", "normals", "values"].map(|id| {
            let numbers: Vec<_> = block(id).as_chunks().0.iter().map(|&own| f32::from_le_bytes(own).into()).collect();
            numbers.chunks(3).map(Vector::from_column_slice).collect()
        });
        let indices = block("indices").as_chunks().0.iter().map(|&own| u32::from_le_bytes(own) as usize).collect();
        let facts = serde_json::from_slice(&block("facts")).unwrap();
        Self { facts, report: serde_json::from_str(&desk.read("report.json")).unwrap(), run, arrays, indices, html }
    }

    fn bodies(&self) -> &[Value] {
        list(&self.facts["bodies"])
    }

    /// The corners of one cell after the other in a range of indices. There are some.
    fn corners(&self, copy: &Value, range: &Value) -> Vec<Vertex> {
        let (turn, shift) = (Matrix3::from_iterator(list(&copy["turn"]).iter().map(number)), vector(&copy["shift"]));
        let indices = &self.indices[number(&range[0]) as usize..number(&range[1]) as usize];
        assert!(!indices.is_empty());
        let vertex = |&index: &usize| {
            let [point, normal, values] = self.arrays.each_ref().map(|array| array[index]);
            let (curvatures, distance) = ([values.x, values.y], (values.z >= 0.0).then_some(values.z));
            Vertex { point: turn * point + shift, normal: turn * normal, curvatures, distance }
        };
        indices.iter().map(vertex).collect()
    }

    /// Those of one element, in the first copy of its body.
    fn element(&self, body: usize, element: usize) -> Vec<Vertex> {
        let body = &self.bodies()[body];
        self.corners(&body["copies"][0], &body["elements"][element]["range"])
    }

    /// The rows of a group of problems or findings.
    fn rows(&self, groups: &str, title: &str) -> &[Value] {
        list(&list(&self.facts[groups]).iter().find(|group| group["title"] == title).unwrap()["rows"])
    }
}

fn desk_with(files: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    files.iter().for_each(|(name, text)| desk.write(name, text));
    desk
}

/// A ball about the origin. Its entities have the same numbers at any radius.
fn ball(radius: f64) -> String {
    use crate::step::{O, X, Z, solid_file};
    solid_file(|step| {
        let sphere = step.shape("SPHERICAL_SURFACE", [O, Z, X], &[radius]);
        vec![step.face(&sphere, true, &[step.vertex_bound([0.0, 0.0, radius])])]
    })
}
