"""The angle between a surface and a direction, and its plane sections."""

from numpy.typing import ArrayLike

from ._analysis import _polylines
from ._arguments import Array, vector
from ._context import make
from ._field import Field
from ._geometry import Geometry, handle
from ._library import lib


def squared_draft_sine(surface: Geometry, direction: ArrayLike) -> Field:
    """The squared sine of the angle between `direction` and the tangent plane of a surface in space."""
    along = vector("direction", direction)
    return Field._make(lib.bezkit_geometry_squared_draft_sine, handle("surface", surface), along)


def isophotes(surface: Geometry, direction: ArrayLike, angle: float, *, loop_size: float = 0.01) -> list[Array]:
    """Where a surface has this draft angle, as `level_curves` returns them. The angle 0 gives the silhouette.

    The angle is in radians, and positive where the normal leans towards `direction`.
    """
    along = vector("direction", direction)
    return _polylines(make(lib.bezkit_geometry_isophotes, handle("surface", surface), along, angle, loop_size))


def sections(surface: Geometry, point: ArrayLike, normal: ArrayLike, *, loop_size: float = 0.01) -> list[Array]:
    """Where a surface crosses the plane through `point` with this `normal`, as `level_curves` returns them."""
    plane = vector("point", point), vector("normal", normal)
    return _polylines(make(lib.bezkit_geometry_sections, handle("surface", surface), *plane, loop_size))
