"""Splines made from points, from conics, by revolution and from Bézier pieces."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from numpy.typing import ArrayLike

from ._arguments import both, choice, curve_or_grid, numbers, pointer, vector
from ._errors import InvalidInputError
from ._geometry import Bezier, Geometry, Spline, handle
from ._library import ffi, lib

Conic = Literal["ellipse", "parabola", "hyperbola"]
Spacing = Literal["chord", "centripetal", "uniform"]


def interpolate(
    points: ArrayLike,
    *,
    closed: bool | Sequence[bool] = False,
    local: bool | Sequence[bool] = False,
    spacing: Spacing | Sequence[Spacing] = "chord",
) -> Spline:
    """The cubic curve through points of shape (count, dimension), or surface through (count_u, count_v, dimension).

    It is C2, and its open ends have no second derivative. A `closed` one returns smoothly to the first point, which the
    list may repeat at its end. With `local`, each point takes the slope of the chord between its neighbours, which
    gives C1. The parameters of the points start at 0 and become the knots. By `spacing`, they advance by the distance,
    by its square root or by 1. For a surface, each keyword may be a pair for u and v.
    """
    net = curve_or_grid("points", points)
    *counts, dimension = net.shape

    def each(name: str, value: Any, axis: int) -> Any:
        pair = both(name, value)
        if len(counts) == 1 and pair[0] != pair[1]:
            raise InvalidInputError(f"{name} is {value!r}, but must be one value for a curve")
        return pair[axis]

    directions = ffi.new("bezkit_interpolation[]", len(counts))
    for axis, direction in enumerate(directions):
        direction.count = counts[axis]
        direction.closed, direction.local = bool(each("closed", closed, axis)), bool(each("local", local, axis))
        direction.spacing = choice("spacing", each("spacing", spacing, axis), "SPACING")
    arguments = directions, len(counts), dimension, pointer(net), math.prod(counts)
    return Spline._make(lib.bezkit_geometry_interpolate, *arguments)


def conic(kind: Conic, origin: ArrayLike, x: ArrayLike, y: ArrayLike, start: float, end: float) -> Spline:
    """The exact arc of a conic for t from `start` to `end`, in the dimension of `origin`.

    An ellipse is origin + x cos t + y sin t, a parabola origin + x t² + 2 y t, and a hyperbola
    origin + x cosh t + y sinh t. The spline's parameter agrees with t at its knots and midway between them.
    """
    point = numbers("origin", origin, ("dimension",))
    frame = map(pointer, (point, numbers("x", x, point.shape), numbers("y", y, point.shape)))
    return Spline._make(lib.bezkit_geometry_new_conic, choice("kind", kind, "CONIC"), len(point), *frame, start, end)


def circle(centre: ArrayLike, normal: ArrayLike, radius: float) -> Spline:
    """An exact circle in space over [0, 2π], anticlockwise about `normal`."""
    return Spline._make(lib.bezkit_geometry_new_circle, vector("centre", centre), vector("normal", normal), radius)


def revolve(profile: Geometry, origin: ArrayLike, axis: ArrayLike, angle: float = math.tau) -> Spline:
    """The exact surface that a curve in space sweeps as it turns about the line through `origin` along `axis`.

    It turns anticlockwise by `angle` radians, which may be negative. u runs from 0 to |angle|, and v is the curve's
    parameter.
    """
    line = vector("origin", origin), vector("axis", axis)
    return Spline._make(lib.bezkit_geometry_revolve, handle("profile", profile), *line, angle)


def join(
    pieces: Iterable[Bezier], breaks_u: ArrayLike, breaks_v: ArrayLike | None = None, *, tolerance: float = 0
) -> Spline:
    """One spline from Bézier curves, or from a grid of patches that is listed with v running fastest.

    The breaks are the rising parameters at which the pieces start and end, and only patches have `breaks_v`. The pieces
    are elevated to a common degree, and none moves by more than `tolerance`.
    """
    handles = [handle(f"pieces[{index}]", piece) for index, piece in enumerate(pieces)]
    u = numbers("breaks_u", breaks_u, ("count",))
    v = numbers("breaks_v", () if breaks_v is None else breaks_v, ("count",))
    breaks = pointer(u), len(u), pointer(v), len(v)
    return Spline._make(lib.bezkit_geometry_join, handles, len(handles), *breaks, tolerance)
