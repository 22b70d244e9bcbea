"""What is proved about the curvature of a surface, and its level curves and reflection lines."""

from typing import Any, Literal, NamedTuple

from numpy.typing import ArrayLike

from ._arguments import Array, Triple, choice, name_of, or_zero, vector
from ._context import default_options, fetch, make, output
from ._field import Field, Range, to_range
from ._geometry import Geometry, handle
from ._library import ffi, lib

SurfaceField = Literal["normal", "e", "f", "g", "l", "m", "n", "gaussian", "umbilic", "flat"]


class Curvature(NamedTuple):
    """Proved bounds on a curvature, which is positive where the surface bends towards its normal."""

    bounds: tuple[float, float]
    """Over the whole surface. A side is infinite if it has no bound near a singular place."""
    regular: Range
    """Outside the singular regions."""
    is_accurate: bool
    """Whether `regular` has the accuracy that was asked for. It is a true bound in any case."""


class Extremum(NamedTuple):
    """A smallest radius or an extreme angle: proved bounds on it, and where it was found."""

    low: float
    high: float
    parameters: tuple[float, float]
    point: Triple
    is_beside_singular: bool
    """Whether the place is next to a singular one, such as an apex. The figure may go on changing towards that."""


def to_extremum(info: Any) -> Extremum | None:
    place = tuple(info.parameters), tuple(info.point)
    return Extremum(info.low, info.high, *place, bool(info.is_beside_singular)) if info.is_present else None


class _Findings(NamedTuple):
    point_class: Literal["undecided", "elliptic", "hyperbolic", "parabolic", "flat", "mixed"]
    convex: Literal["yes", "no", "undecided"]
    witness: tuple[float, float] | None
    """If it is not convex: the (u, v) of a saddle, or of a point that bends against the rest."""
    tolerance: float
    smallest_radius: float
    gaussian: Curvature
    mean: Curvature
    principal: Curvature
    umbilics: Array
    flat_points: Array
    singular: Array
    doubt: Array
    """Where convexity is undecided."""


class Analysis(_Findings):
    """The findings about one surface. Regions have the shape (count, 2, 2): the range of u and of v for each box."""

    # It is no field of the tuple, since programs may unpack that.
    radius: Extremum | None = None
    """The smallest radius between two bounds, with its place. It is None if the surface has no area."""


def surface_field(surface: Geometry, kind: SurfaceField) -> Field:
    """A function of a surface in space, exact but for rounding, with a piece for each span."""
    return Field._make(lib.bezkit_geometry_field, handle("surface", surface), choice("kind", kind, "FIELD"))


def analyze(surface: Geometry, *, tolerance: float | None = None, accuracy: float | None = None) -> Analysis:
    """Proves the ranges of curvature, the class and the convexity of a surface in space.

    A Gaussian curvature within `tolerance` counts as zero; by default that is 1e-6 over the size squared. The ranges
    are within `accuracy` times their largest magnitude, by default 0.01.
    """
    options = default_options(lib.bezkit_analysis_options_init)
    options.tolerance = or_zero("tolerance", tolerance)
    options.accuracy = options.accuracy if accuracy is None else accuracy
    made = make(lib.bezkit_geometry_analyze, handle("surface", surface), options)
    info = output(lib.bezkit_analysis_describe, made)

    def curvature(found: Any) -> Curvature:
        return Curvature(tuple(found.bounds), to_range(found.regular, 2), bool(found.is_accurate))

    def regions(kind: str) -> Array:
        return fetch(lib.bezkit_analysis_regions, made, choice("kind", kind, "REGIONS")).reshape(-1, 2, 2)

    convex = name_of(info.convexity, "CONVEX")
    found = Analysis(
        point_class=name_of(info.point_class, "CLASS"),
        convex=convex,
        witness=tuple(info.witness) if convex == "no" else None,
        tolerance=info.tolerance,
        smallest_radius=info.smallest_radius,
        gaussian=curvature(info.gaussian),
        mean=curvature(info.mean),
        principal=curvature(info.principal),
        umbilics=regions("umbilic"),
        flat_points=regions("flat"),
        singular=regions("singular"),
        doubt=regions("doubt"),
    )
    found.radius = to_extremum(output(lib.bezkit_analysis_radius, made))
    return found


def _polylines(made: Any) -> list[Array]:
    indices = range(output(lib.bezkit_level_curves_count, made))
    return [fetch(lib.bezkit_level_curves_vertices, made, index, ffi.NULL).reshape(-1, 2) for index in indices]


def level_curves(field: Field, level: float, *, loop_size: float = 0.01) -> list[Array]:
    """Where a scalar field crosses `level`, as polylines with a row (u, v) for each vertex.

    A closed one ends with its first vertex. No loop is missed that extends over more than `loop_size` of the domain.
    """
    if not isinstance(field, Field):
        raise TypeError(f"field must be a bezkit.Field, not {type(field).__name__}")
    return _polylines(make(lib.bezkit_field_level_curves, field._handle, level, loop_size))


def reflection_lines(
    surface: Geometry, eye: ArrayLike, light_point: ArrayLike, light_direction: ArrayLike, *, loop_size: float = 0.01
) -> list[Array]:
    """Where a surface mirrors an endless straight light into the eye, as `level_curves` returns them."""
    given = {"eye": eye, "light_point": light_point, "light_direction": light_direction}
    vectors = [vector(name, values) for name, values in given.items()]
    return _polylines(make(lib.bezkit_geometry_reflection_lines, handle("surface", surface), *vectors, loop_size))
