//! The normal, the fundamental forms and the curvatures as Bézier functions.

use crate::algebra::forms::{ScaledSurface, minor};
use crate::algebra::span::KnotSpan;
use crate::algebra::{Field, PiecewiseField};
use crate::geometry::spline::Geometry;
use crate::{Context, Result};

/// A function of a surface X(u, v) that is rational in its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SurfaceField {
    /// Y = Xu × Xv, not normalised.
    Normal,
    /// Xu · Xu.
    E,
    /// Xu · Xv.
    F,
    /// Xv · Xv.
    G,
    /// Xuu · Y.
    L,
    /// Xuv · Y.
    M,
    /// Xvv · Y.
    N,
    /// The Gaussian curvature κ1 κ2.
    Gaussian,
    /// (κ1 − κ2)², which is zero at umbilics.
    Umbilic,
    /// κ1² + κ2², which is zero at flat points.
    Flat,
}

impl SurfaceField {
    /// The powers of length, of 1/u and of 1/v in the field's unit.
    fn unit(self) -> (i32, [usize; 2]) {
        match self {
            Self::Normal | Self::F => (2, [1, 1]),
            Self::E => (2, [2, 0]),
            Self::G => (2, [0, 2]),
            Self::L => (3, [3, 1]),
            Self::M => (3, [2, 2]),
            Self::N => (3, [1, 3]),
            Self::Gaussian | Self::Umbilic | Self::Flat => (-2, [0, 0]),
        }
    }
}

impl ScaledSurface<'_> {
    fn field(&self, span: &KnotSpan, kind: SurfaceField, cx: &Context) -> Result<Field> {
        let forms = self.span::<f64>(span, cx)?;
        let (first, normal, place) = (&forms.first, forms.first.normal(cx)?, kind as usize);
        let unweighted = |field: Field, power: usize| match &first.position.weight {
            Some(weight) => field.over(&weight.components[0], power),
            None => Ok(field),
        };
        let mut field = match kind {
            SurfaceField::Normal => unweighted(normal, 3)?,
            SurfaceField::E | SurfaceField::F | SurfaceField::G => {
                unweighted(forms.first_form(cx)?[place - SurfaceField::E as usize].clone(), 4)?
            }
            SurfaceField::L | SurfaceField::M | SurfaceField::N => {
                unweighted(forms.second_form(&normal, cx)?[place - SurfaceField::L as usize].clone(), 4)?
            }
            SurfaceField::Gaussian => {
                let [l, m, n] = &forms.second_form(&normal, cx)?;
                first.weighted(minor([l, n, m, m], cx)?, 4, cx)?.over(&normal.dot(&normal, cx)?.into_scalar(), 2)?
            }
            SurfaceField::Umbilic | SurfaceField::Flat => {
                let [trace, a, b, c] = &forms.shape_operator(&forms.second_form(&normal, cx)?, cx)?;
                let mut numerator = minor([b, b, &(a * 4.0), c], cx)?;
                if kind == SurfaceField::Flat {
                    numerator = numerator.sum(&trace.product(trace, cx)?, cx)? * 0.5;
                }
                first.weighted(numerator, 2, cx)?.over(&normal.dot(&normal, cx)?.into_scalar(), 3)?
            }
        };
        // So far the surface was scaled, and its parameters ran from 0 to 1 over the span.
        let (length, orders) = kind.unit();
        let lengths =
            std::iter::repeat_n(libm::pow(self.scale, -f64::from(length.signum())), length.unsigned_abs() as usize);
        let rates = span.widths().into_iter().zip(orders).flat_map(|(width, n)| std::iter::repeat_n(1.0 / width, n));
        for factor in lengths.chain(rates).filter(|&factor| factor != 1.0) {
            field = field * factor;
        }
        field.check_finite().map(|()| field)
    }
}

impl Geometry {
    /// A field of a surface in space, exact but for rounding, with a piece for each span. Derivatives are by the
    /// surface's own parameters. Where the normal vanishes, as at a pole, so does the denominator of a curvature.
    pub fn field(&self, kind: SurfaceField, cx: &Context) -> Result<PiecewiseField> {
        let surface = ScaledSurface::new(self)?;
        PiecewiseField::from_spans(self, cx, |span, cx| surface.field(span, kind, cx))
    }
}
