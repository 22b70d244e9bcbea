"""Reduction of the degree and of the knots, and the proved distance."""

import re
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, Degree, both, choice, degrees, numbers, or_zero, pointer, whole
from ._context import call, default_options, make, output, own
from ._errors import InvalidInputError
from ._geometry import Bezier, Geometry, Piece, Shape, handle, pieces, wrap
from ._library import ffi, lib
from ._map import ParameterMap, fetch_maps

Method = Literal["optimal", "perturbation", "pseudo-inverse", "chebyshev", "hermite", "forrest", "farin", "minimax"]
_MOST_ORDER = 2**31 - 1


class Options(TypedDict, total=False):
    """The keywords of a reduction, named as in the C interface."""

    polynomial: bool
    """Remove the weights too."""
    exact_degree: bool
    """Return exactly the degree, rather than at most that."""
    watertight: bool
    """Reduce each boundary of a surface from that boundary alone, so that neighbours still meet."""
    ends: str | Sequence[str]
    """What the ends keep: "free", "g1", "c0", "c1" and so on, or a pair of these."""
    method: Method
    splitting: Literal["longest", "halving"]
    """Where Bézier pieces end."""
    continuity: int
    """The order of continuity required at every knot, even where the source has less."""
    max_points: int
    max_angle: float
    """The largest angle between tangents or normals, in radians. It is proved."""
    effort: Literal["fast", "high"]
    """How long to search for a spline with few control points."""
    simplify: bool
    """Also refit what conforms already, wherever that saves control points. It needs a tolerance."""
    points: int | Sequence[int]
    """The number of control points, or one each for u and v. The tolerance must then be None."""
    keep_convex: bool
    """Give a planar curve no more inflections than it has. It is proved."""
    geometric: bool
    """Let the parameters slide along the shape, wherever that saves control points. The bound holds under `maps`."""


class _ReducedFields(NamedTuple):
    geometry: Geometry
    bound: float
    """It is proved to be nowhere further from the source, at equal parameters or under `maps`, rounding included."""
    changed: bool
    """False if the source already conformed."""


class Reduced(_ReducedFields):
    """A result, and how it relates to its source."""

    # This is no field of the tuple, since one more would break the programs that unpack a result.
    maps: tuple[ParameterMap, ...] = ()
    """After a `geometric` reduction of a curve or surface, the map from the source's parameter in each direction.

    It is the identity if sliding gains nothing. Otherwise there are none, and the parameters have stayed.
    """


class Matching(NamedTuple):
    """Maps between the parameters of two shapes, and a proved bound on the distance under them."""

    maps: tuple[ParameterMap, ...]
    """For each direction, the map φ from the first shape's parameter to the second's. Triangles have none."""
    bound: float
    """The first shape at t is nowhere further than this from the second at φ(t). Other maps might give less."""


class Distance(NamedTuple):
    """Proved bounds on the largest distance at equal parameters."""

    lower: float
    upper: float


class SquaredError(NamedTuple):
    """The squared distance at equal parameters, and its integral over the domain."""

    function: Bezier
    integral: float


def _end(name: str) -> int:
    if order := re.fullmatch(r"c(\d+)", str(name)):
        return whole("the order of an end", int(order[1]), most=_MOST_ORDER)
    if name not in ("free", "g1"):
        raise InvalidInputError(f"an end is {name!r}, but must be free, g1, c0, c1, c2 and so on")
    return choice("ends", name, "END")


def request(degree: Degree, tolerance: float | None, options: Options) -> Any:
    """The bezkit_options for these arguments."""
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"there is no option {min(unknown)!r}; the options are {', '.join(Options.__annotations__)}")
    # To the library, 0 means that there is none.
    for name, value in (("tolerance", tolerance), ("max_angle", options.get("max_angle"))):
        if value == 0:
            raise InvalidInputError(f"{name} is 0, but must be positive")
    made = default_options(lib.bezkit_options_init)
    made.degree = degrees(degree)
    made.tolerance, made.no_split = tolerance or 0, tolerance is None and "points" not in options
    for name in ("polynomial", "exact_degree", "watertight", "simplify", "keep_convex", "geometric"):
        setattr(made, name, bool(options.get(name)))
    made.method = choice("method", options.get("method", "optimal"), "METHOD")
    made.splitting = choice("splitting", options.get("splitting", "longest"), "SPLITTING")
    made.effort = choice("effort", options.get("effort", "fast"), "EFFORT")
    made.max_angle = options.get("max_angle", 0)
    if "ends" in options:
        made.ends = [_end(end) for end in both("ends", options["ends"])]
    if "continuity" in options:
        made.continuity = whole("continuity", options["continuity"], most=_MOST_ORDER)
    if "max_points" in options:
        made.max_points = whole("max_points", options["max_points"], least=1)
    if "points" in options:
        made.points = [whole("points", count, least=2) for count in both("points", options["points"])]
    return made


def _reduced(function: Any, geometry: Geometry, argument: object) -> Reduced:
    result = ffi.new("bezkit_geometry **")
    info = output(function, handle("geometry", geometry), argument, result)
    return Reduced(wrap(own(result[0])), info.bound, bool(info.changed))


def _to_spline(geometry: Geometry, wanted: Any) -> Reduced:
    result, info = ffi.new("bezkit_geometry **"), ffi.new("bezkit_reduction_info *")
    maps = fetch_maps(lib.bezkit_geometry_reduce_with_maps, handle("geometry", geometry), wanted, result, info)
    reduced = Reduced(wrap(own(result[0])), info.bound, bool(info.changed))
    reduced.maps = maps
    return reduced


def _to_sliding_bezier(bezier: Bezier, wanted: Any) -> Reduced:
    """Maps come only with a spline. Since nothing is split, that has one span over the unit domain."""
    span = _to_spline(bezier, wanted)
    build = Bezier.curve if bezier.shape == "curve" else Bezier.patch
    reduced = Reduced(build(span.geometry.points, span.geometry.weights), span.bound, span.changed)
    reduced.maps = span.maps
    return reduced


def reduce(geometry: Geometry, degree: Degree, tolerance: float | None, **options: Unpack[Options]) -> Reduced:
    """One spline of at most `degree` within `tolerance`, as smooth as its degree allows.

    With a tolerance of None nothing is split, a `Bezier` stays one, and the bound tells the error. With `points`
    as well, the result is the best spline with that many control points.
    """
    wanted = request(degree, tolerance, options)
    if not isinstance(geometry, Bezier) or not wanted.no_split:
        return _to_spline(geometry, wanted)
    if wanted.geometric and geometry.shape != "triangle":
        return _to_sliding_bezier(geometry, wanted)
    # A triangle has no maps, so it keeps its parameters.
    wanted.geometric = False
    return _reduced(lib.bezkit_geometry_reduce_bezier, geometry, wanted)


def reduce_to_pieces(
    geometry: Geometry, degree: Degree, tolerance: float | None, **options: Unpack[Options]
) -> list[Piece]:
    """Separate Bézier pieces of at most `degree`, each within `tolerance`. It takes triangles too."""
    wanted = request(degree, tolerance, options)
    return pieces(make(lib.bezkit_geometry_reduce_to_pieces, handle("geometry", geometry), wanted))


def remove_knots(geometry: Geometry, tolerance: float) -> Reduced:
    """The same degree, without the knots that `tolerance` can spare."""
    return _reduced(lib.bezkit_geometry_remove_knots, geometry, tolerance)


def true_degree(geometry: Geometry, tolerance: float) -> tuple[int, ...]:
    """The lowest degrees that represent the geometry within `tolerance` without more spans."""
    found = ffi.new("size_t[2]")
    call(lib.bezkit_geometry_true_degree, handle("geometry", geometry), tolerance, found, found + 1)
    return tuple(found)[: len(geometry.degree)]


def distance(geometry: Geometry, other: Geometry) -> Distance:
    """How far apart two geometries over the same domain are. Degrees, knots and weights may differ."""
    info = output(lib.bezkit_geometry_distance, handle("geometry", geometry), handle("other", other))
    return Distance(info.lower, info.upper)


def matching(geometry: Geometry, other: Geometry, tolerance: float | None = None) -> Matching:
    """Finds maps onto the parameters of another curve or surface, and proves a bound on the distance under them.

    Domains, degrees, knots and weights may differ. The maps rise, so both shapes must run the same way from the same
    start. If the bound is just above a `tolerance`, the proof works harder to bring it below.
    """
    shapes, bound = (handle("geometry", geometry), handle("other", other)), ffi.new("double *")
    maps = fetch_maps(lib.bezkit_geometry_matching, *shapes, or_zero("tolerance", tolerance), bound)
    return Matching(maps, bound[0])


def squared_error(geometry: Bezier, other: Bezier) -> SquaredError:
    """The error curve or surface between two Bézier functions of one shape."""
    result = ffi.new("bezkit_geometry **")
    integral = output(lib.bezkit_geometry_squared_error, handle("geometry", geometry), handle("other", other), result)
    return SquaredError(wrap(own(result[0])), integral)


class Plan:
    """The reduction from one degree to another, prepared for whole arrays of polynomial Bézier functions."""

    def __init__(
        self, shape: Shape, source_degree: Degree, degree: Degree, dimension: int = 3, **options: Unpack[Options]
    ) -> None:
        source = degrees(source_degree)
        arguments = choice("shape", shape, "SHAPE"), *source, whole("dimension", dimension)
        self._handle = make(lib.bezkit_plan_new, *arguments, request(degree, None, options))
        info = output(lib.bezkit_plan_describe, self._handle)

        def layout(u: int, v: int, length: int) -> tuple[int, ...]:
            return (u + 1, v + 1, dimension) if shape == "surface" else (length // dimension, dimension)

        self._source = layout(*source, info.input_length)
        self._result = layout(info.degree[0], info.degree[1], info.output_length)

    def apply(self, points: ArrayLike) -> Array:
        """Reduces each entry of `points`, which is shaped as `Bezier.points`, and proves nothing."""
        return self._apply(self._sources(points), None)

    def apply_with_bounds(self, points: ArrayLike) -> tuple[Array, Array]:
        """As `apply`, with a proved bound for each."""
        sources = self._sources(points)
        bounds = np.empty(len(sources))
        return self._apply(sources, bounds), bounds

    def _sources(self, points: ArrayLike) -> Array:
        return numbers("points", points, ("count", *self._source))

    def _apply(self, sources: Array, bounds: Array | None) -> Array:
        results = np.empty((len(sources), *self._result))
        arrays = pointer(sources), sources.size, pointer(results), results.size
        call(lib.bezkit_plan_apply, self._handle, *arrays, ffi.NULL, pointer(bounds), len(sources))
        return results
