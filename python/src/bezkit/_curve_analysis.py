"""The curvature of a curve: as a field, and as proved findings."""

from dataclasses import dataclass

from ._arguments import Array, Triple, choice, triple
from ._context import fetch, make, output
from ._field import Field, Range, to_range
from ._geometry import Geometry, handle
from ._library import lib


@dataclass(frozen=True, eq=False)
class CurveAnalysis:
    """What is proved about a curve outside its singular intervals. Intervals have the shape (count, 2)."""

    normal: Triple | None
    """The unit normal of the curve's plane, if it is planar. Its largest coordinate is positive."""
    curvature: Range
    """With a normal it is signed, and positive where the curve turns anticlockwise around that."""
    smallest_radius: tuple[float, float]
    """A lower and an upper bound. The upper one is infinite if the curve may be straight."""
    smallest_radius_at: float
    """A parameter at which the radius is at most the upper bound."""
    inflections: Array
    """With a normal, the intervals across which the curvature changes its sign."""
    singular: Array
    """The intervals around the cusps, and all other points where the tangent vanishes, or nearly."""


def analyze_curve(curve: Geometry, *, accuracy: float = 0.01) -> CurveAnalysis:
    """Proves the curvature, the smallest radius and the inflections of a curve in the plane or in space.

    The bounds are within `accuracy` times the largest curvature, unless rounding or the limit on work prevents that.
    """
    made = make(lib.bezkit_geometry_analyze_curve, handle("curve", curve), accuracy)
    info = output(lib.bezkit_curve_analysis_describe, made)

    def intervals(kind: str) -> Array:
        return fetch(lib.bezkit_curve_analysis_intervals, made, choice("kind", kind, "INTERVALS")).reshape(-1, 2)

    return CurveAnalysis(
        normal=triple(info.normal),
        curvature=to_range(info.curvature, 1),
        smallest_radius=tuple(info.smallest_radius),
        smallest_radius_at=info.smallest_radius_at,
        inflections=intervals("inflections"),
        singular=intervals("singular"),
    )


def squared_curvature(curve: Geometry) -> Field:
    """The square of a curve's curvature. Where the tangent vanishes, so does the denominator."""
    return Field._make(lib.bezkit_geometry_squared_curvature, handle("curve", curve))
