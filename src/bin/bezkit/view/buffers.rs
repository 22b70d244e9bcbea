//! A scene as the page's script takes it: arrays of numbers, and the bodies that say where theirs lie.
//! `page/data.d.ts` describes both.

use serde_json::{Value, json};

use super::exact::Vector;
use super::scene::{Body, Drawing, Element, Scene};
use crate::describe;

/// What stands for a curvature or a distance that is not known. A shader cannot be trusted with NaN.
const UNKNOWN: f32 = -1e30;

#[derive(Default)]
struct Buffers {
    positions: Vec<f32>,
    normals: Vec<f32>,
    values: Vec<f32>,
    indices: Vec<u32>,
}

/// The bodies, and the named arrays.
pub fn encode(scene: &Scene) -> (Value, [(&'static str, Vec<u8>); 4]) {
    let mut buffers = Buffers::default();
    let bodies = scene.bodies.iter().map(|body| buffers.body(body)).collect();
    let Buffers { positions, normals, values, indices } = buffers;
    let bytes = |numbers: Vec<f32>| numbers.into_iter().flat_map(f32::to_le_bytes).collect();
    let indices = indices.into_iter().flat_map(u32::to_le_bytes).collect();
    let arrays =
        [("positions", bytes(positions)), ("normals", bytes(normals)), ("values", bytes(values)), ("indices", indices)];
    (bodies, arrays)
}

impl Buffers {
    fn body(&mut self, body: &Body) -> Value {
        // Single precision is enough for points that are relative to the middle of their body.
        let [low, high] = body.bounds();
        let origin = 0.5 * (low + high);
        let elements: Vec<_> = body.elements.iter().map(|element| self.element(element, origin)).collect();
        let edges: Vec<_> = body.edges.iter().map(|edge| self.edge(edge, origin)).collect();
        let copies = body.copies.iter().map(|copy| {
            let shift = copy.turn * origin + copy.shift;
            json!({"name": copy.name, "turn": copy.turn.as_slice(), "shift": shift.as_slice()})
        });
        json!({
            "name": body.name, "part": body.part, "colour": body.colour, "stretch": body.stretch.as_slice(),
            "origin": origin.as_slice(), "reach": (high - origin).as_slice(), "elements": elements, "edges": edges,
            "copies": copies.collect::<Value>(),
        })
    }

    fn element(&mut self, element: &Element, origin: Vector) -> Value {
        let (first_index, first_vertex, drawing) = (self.indices.len(), self.vertices(), element.drawing.as_ref());
        for sample in drawing.iter().flat_map(|drawing| &drawing.samples) {
            let [low, high] = sample.curvatures.map_or([None; 2], |both| both.map(Some));
            self.vertex(sample.point - origin, sample.normal, [low, high, sample.distance]);
        }
        self.indices.extend(drawing.iter().flat_map(|drawing| &drawing.indices).map(|index| first_vertex + index));
        let furthest = drawing.ok().and_then(|drawing| drawing.furthest());
        json!({
            "name": element.name, "label": element.label, "kind": element.kind, "degrees": element.degrees,
            "colour": element.colour, "range": [first_index, self.indices.len()],
            "isFlat": drawing.is_ok_and(Drawing::is_flat),
            "bound": drawing.ok().map(|drawing| describe::decimals_at_most(drawing.bound)),
            "curvatures": drawing.ok().and_then(|drawing| drawing.curvatures()),
            "furthest": furthest.map(|(distance, at)| json!({"distance": distance, "at": (at - origin).as_slice()})),
            "fault": drawing.err().map(ToString::to_string), "unpaired": element.unpaired,
        })
    }

    /// Adds an edge as segments, and returns the range of its indices.
    fn edge(&mut self, points: &[Vector], origin: Vector) -> [usize; 2] {
        let (first_index, first_vertex) = (self.indices.len(), self.vertices());
        points.iter().for_each(|point| self.vertex(point - origin, Vector::zeros(), [None; 3]));
        self.indices.extend((first_vertex + 1..self.vertices()).flat_map(|end| [end - 1, end]));
        [first_index, self.indices.len()]
    }

    fn vertex(&mut self, position: Vector, normal: Vector, values: [Option<f64>; 3]) {
        self.positions.extend(position.iter().map(|&coordinate| coordinate as f32));
        self.normals.extend(normal.iter().map(|&coordinate| shortened(coordinate)));
        self.values.extend(values.map(|value| value.map_or(UNKNOWN, shortened)));
    }

    fn vertices(&self) -> u32 {
        (self.positions.len() / 3) as u32
    }
}

/// The number without its last byte, which leaves nearly five digits and compresses much better.
fn shortened(number: f64) -> f32 {
    let finite = (number as f32).clamp(0.1 * UNKNOWN, -0.1 * UNKNOWN);
    f32::from_bits(finite.to_bits().wrapping_add(0x80) & !0xff)
}
