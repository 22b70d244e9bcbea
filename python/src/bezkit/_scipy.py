"""To and from SciPy's splines. SciPy is imported only when one of these is called."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ._errors import UnsupportedError
from ._geometry import Geometry, Spline, handle

if TYPE_CHECKING:
    from scipy.interpolate import BSpline, NdBSpline


def from_scipy(spline: BSpline | NdBSpline) -> Spline:
    """A curve from a `BSpline`, or a surface from an `NdBSpline` of two variables, over its base interval."""
    from scipy.interpolate import BSpline, NdBSpline

    if isinstance(spline, BSpline):
        # FITPACK pads the coefficients to the length of the knots.
        return Spline.curve(spline.k, spline.t, spline.c[: len(spline.t) - spline.k - 1])
    if not isinstance(spline, NdBSpline):
        raise TypeError(f"spline must be a BSpline or an NdBSpline, not {type(spline).__name__}")
    if len(spline.t) == 1:
        return Spline.curve(spline.k[0], spline.t[0], spline.c)
    return Spline.surface(spline.k, spline.t, spline.c)


def to_scipy(geometry: Geometry) -> BSpline | NdBSpline:
    """A `BSpline` for a polynomial curve, or an `NdBSpline` for a polynomial surface. Dimension 1 becomes scalar."""
    from scipy.interpolate import BSpline, NdBSpline

    handle("geometry", geometry)
    if geometry.shape == "triangle":
        raise UnsupportedError("SciPy has no Bézier triangles")
    weights, points = geometry.weights, geometry.points
    if weights is not None and np.ptp(weights) > 0:
        raise UnsupportedError("SciPy has no rational splines: reduce with polynomial=True first")
    values = points[..., 0] if geometry.dimension == 1 else points
    if geometry.shape == "curve":
        return BSpline(geometry.knots[0], values, geometry.degree[0])
    return NdBSpline(geometry.knots, values, geometry.degree)
