//! The four edges of a span, and the lines of coefficients that run beside them.

use super::span::{Region, bounding};
use crate::geometry::bezier::Shape;
use crate::kernel::{Axis, Side};

/// The edge of the unit square on which the parameter of `axis` is at one `side` of its range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpanEdge {
    pub(crate) axis: Axis,
    pub(crate) side: Side,
}

impl SpanEdge {
    pub(crate) const ALL: [Self; 4] = [
        Self { axis: Axis::U, side: Side::Start },
        Self { axis: Axis::U, side: Side::End },
        Self { axis: Axis::V, side: Side::Start },
        Self { axis: Axis::V, side: Side::End },
    ];

    /// The value of that parameter, 0 or 1.
    pub(crate) fn parameter(self) -> f64 {
        self.side.index() as f64
    }

    /// The point of the unit square at `t` along the edge.
    pub(crate) fn point(self, t: f64) -> [f64; 2] {
        if self.axis == Axis::U { [self.parameter(), t] } else { [t, self.parameter()] }
    }

    /// A part of the edge, as a box of the unit square.
    pub(crate) fn part(self, range: [f64; 2]) -> Region {
        bounding(range.map(|t| self.point(t)))
    }

    /// The places in the net of a patch or curve that lie `offset` steps in from the edge. That line of coefficients
    /// acts on the function with the same power of the distance from the edge.
    pub(crate) fn line(self, shape: Shape, offset: usize) -> impl Iterator<Item = usize> + Clone {
        let (degrees, along) = (shape.degrees(), self.axis.other());
        let (line, strides) = ([offset, degrees[self.axis] - offset][self.side], [degrees[1] + 1, 1]);
        (0..=degrees[along]).map(move |i| line * strides[self.axis] + i * strides[along])
    }
}
