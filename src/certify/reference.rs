//! A source that is made ready once, for all the fits of it and their proofs. A fit may read it, but nothing can
//! change it, so a proof may rely on it.

use crate::geometry::bezier::frame::{LocalFrame, SubNet};
use crate::geometry::spline::Spline;
use crate::geometry::spline::pieces::Pieces;
use crate::kernel::quad::Quad;
use crate::{Context, Result};

pub(crate) struct Reference<'a> {
    spline: &'a Spline,
    frame: LocalFrame<'a>,
    weight_scale: Option<f64>,
    lifted: Vec<Quad>,
    radius: f64,
    pieces: Option<Pieces>,
}

impl<'a> Reference<'a> {
    pub(crate) fn new(spline: &'a Spline, cx: &Context) -> Result<Self> {
        let whole = SubNet::whole(&spline.net);
        let frame = LocalFrame::new(spline.net.point(0), &[&whole]);
        let weight_scale = whole.is_rational().then(|| whole.weight_scale());
        let (lifted, radius) = frame.lift(&whole, weight_scale, cx)?;
        let pieces = if let [knots] = spline.knots() { Some(Pieces::new(knots, &lifted, cx)?) } else { None };
        Ok(Self { spline, frame, weight_scale, lifted, radius, pieces })
    }

    pub(crate) fn spline(&self) -> &'a Spline {
        self.spline
    }

    pub(crate) fn frame(&self) -> &LocalFrame<'a> {
        &self.frame
    }

    /// The factor on the weights, unless they are all equal.
    pub(crate) fn weight_scale(&self) -> Option<f64> {
        self.weight_scale
    }

    /// The homogeneous control points in the frame.
    pub(crate) fn lifted(&self) -> &[Quad] {
        &self.lifted
    }

    /// The largest distance of a control point from the origin of the frame.
    pub(crate) fn radius(&self) -> f64 {
        self.radius
    }

    /// The Bézier pieces, if the source is a curve.
    pub(crate) fn pieces(&self) -> Option<&Pieces> {
        self.pieces.as_ref()
    }
}
