"""Curves, surfaces and triangles. Each holds a handle of the library and never changes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, Degree, degrees, grid, name_of, numbers, places, point_array, pointer, whole
from ._context import call, fetch, make, output, own
from ._errors import InvalidInputError
from ._library import ffi, lib
from ._map import ParameterMap, fetch_maps

Shape = Literal["curve", "surface", "triangle"]


class Geometry:
    """What `Bezier` and `Spline` share. Values have any dimension, and control points are Cartesian."""

    _handle: Any
    _info: Any

    def __init__(self) -> None:
        raise TypeError("make geometry with Bezier.curve, .patch or .triangle, or with Spline.curve or .surface")

    @classmethod
    def _make(cls, function: Any, *arguments: object) -> Self:
        made: Self = wrap(make(function, *arguments))
        return made

    @property
    def shape(self) -> Shape:
        shape: Shape = name_of(self._info.shape, "SHAPE")
        return shape

    @property
    def dimension(self) -> int:
        """The number of coordinates of a value."""
        return int(self._info.dimension)

    @property
    def degree(self) -> tuple[int, ...]:
        """One entry for a curve or triangle, and two for a surface."""
        return tuple(self._info.degree)[: self._axes]

    @property
    def domain(self) -> tuple[tuple[float, float], ...]:
        """The first and last parameter of each direction."""
        return tuple((first, last) for first, last in self._info.domain)[: self._info.directions]

    @property
    def points(self) -> Array:
        """A copy of the control points: (count, dimension), or for a surface (count_u, count_v, dimension)."""
        return fetch(lib.bezkit_geometry_points, self._handle).reshape(*self._counts, self.dimension)

    @property
    def weights(self) -> Array | None:
        """A copy of the weights, one for each control point, or None for a polynomial."""
        if not self._info.is_rational:
            return None
        return fetch(lib.bezkit_geometry_weights, self._handle).reshape(self._counts)

    @property
    def knots(self) -> tuple[Array, ...]:
        """A copy of each direction's knots, with their repeats. A triangle has none."""
        axes = range(0 if self.shape == "triangle" else self._axes)
        return tuple(fetch(lib.bezkit_geometry_knots, self._handle, axis) for axis in axes)

    @property
    def _axes(self) -> int:
        return 2 if self.shape == "surface" else 1

    @property
    def _counts(self) -> tuple[int, ...]:
        return tuple(self._info.count) if self.shape == "surface" else (self._info.point_count,)

    def __call__(self, *parameters: ArrayLike) -> Array:
        """The values at `t`, or at `u, v`, which broadcast. The coordinates are the last axis."""
        return self._sample(lib.BEZKIT_QUANTITY_POINT, parameters, self.dimension)

    def derivatives(self, *parameters: ArrayLike, order: int = 1) -> Array:
        """The value and all derivatives up to `order` on the last axis but one: C, C', ... or S, Su, Sv, Suu, ..."""
        order = whole("order", order, most=2**31 - 1)
        count = order + 1 if self.shape == "curve" else (order + 1) * (order + 2) // 2
        return self._sample(order, parameters, count, self.dimension)

    def normal(self, *parameters: ArrayLike) -> Array:
        """The unit normals. At a pole they are the limit, or NaN if there is none."""
        return self._sample(lib.BEZKIT_QUANTITY_NORMAL, parameters, self.dimension)

    def curvature(self, *parameters: ArrayLike) -> Array:
        """A number for a curve. For a surface four: the Gaussian, the mean and the two principal curvatures."""
        return self._sample(lib.BEZKIT_QUANTITY_CURVATURE, parameters, *(() if self.shape == "curve" else (4,)))

    def _sample(self, quantity: int, parameters: Sequence[ArrayLike], *each: int) -> Array:
        if self.shape == "surface" and (lines := grid(parameters)):
            # The values are the same, but come sooner.
            u, v = lines
            arguments = self._handle, quantity, pointer(u), u.size, pointer(v), v.size
            return fetch(lib.bezkit_geometry_sample_grid, *arguments).reshape((u.size, v.size, *each))
        rows, shape = places(self.shape, parameters)
        values = fetch(lib.bezkit_geometry_sample, self._handle, quantity, pointer(rows), len(rows))
        return values.reshape((*shape, *each))

    def elevate(self, degree: Degree) -> Self:
        """The same geometry at a higher degree."""
        return self._make(lib.bezkit_geometry_elevate, self._handle, *degrees(degree))

    def split(self, at: float, axis: int = 0) -> tuple[Self, Self]:
        """The parts before and after a parameter. Those of a spline keep their parameters."""
        parts = ffi.new("bezkit_geometry *[2]")
        call(lib.bezkit_geometry_split, self._handle, whole("axis", axis), at, parts, parts + 1)
        return wrap(own(parts[0])), wrap(own(parts[1]))

    def insert_knots(self, knots: ArrayLike, axis: int = 0) -> Spline:
        """The same curve or surface with more knots."""
        values = numbers("knots", np.atleast_1d(knots), ("count",))
        function = lib.bezkit_geometry_insert_knots
        return Spline._make(function, self._handle, whole("axis", axis), pointer(values), len(values))

    def halve(self, axis: int = 0) -> Spline:
        """The same curve or surface with each span cut in two. Uniform knots stay so, and others become clamped."""
        return Spline._make(lib.bezkit_geometry_halve, self._handle, whole("axis", axis))

    def transform(self, matrix: ArrayLike) -> Self:
        """The image under a homogeneous matrix, which multiplies the column (point, 1).

        The last row gives the divisor, so the image has one dimension less than the matrix has rows. If that row is
        (0, ..., 0, 1), the map is affine and the weights stay.
        """
        values = numbers("matrix", matrix, ("rows", self.dimension + 1))
        return self._make(lib.bezkit_geometry_transform, self._handle, pointer(values), *values.shape)

    def decompose(self) -> list[Piece]:
        """The Bézier pieces between the knots, with v running fastest."""
        return pieces(make(lib.bezkit_geometry_decompose, self._handle))

    def __eq__(self, other: object) -> bool:
        """Whether every number is the same."""
        if not isinstance(other, Geometry):
            return NotImplemented
        a, b = self.__reduce__(), other.__reduce__()
        return a[0] == b[0] and _same(a[1], b[1])

    def __hash__(self) -> int:
        return hash((self.shape, self.degree, self._counts))

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        if isinstance(self, Bezier):
            return getattr(Bezier, self.shape.replace("surface", "patch")), (self.points, self.weights)
        if self.shape == "curve":
            return Spline.curve, (self.degree[0], self.knots[0], self.points, self.weights)
        return Spline.surface, (self.degree, self.knots, self.points, self.weights)

    def __repr__(self) -> str:
        kind = f"{'rational ' if self._info.is_rational else ''}{type(self).__name__} {self.shape}"
        degree, counts = ("x".join(map(str, sizes)) for sizes in (self.degree, self._counts))
        return f"<{kind} of degree {degree}, {counts} points in {self.dimension}D>"


class Bezier(Geometry):
    """A polynomial or rational Bézier function over the unit interval, square or triangle.

    Points without the last axis are scalars.
    """

    @classmethod
    def curve(cls, points: ArrayLike, weights: ArrayLike | None = None) -> Bezier:
        """From points of shape (degree + 1, dimension)."""
        net = _Net(points, weights, ("count",))
        return cls._make(lib.bezkit_geometry_new_bezier, lib.BEZKIT_SHAPE_CURVE, net.counts[0] - 1, 0, *net.arguments)

    @classmethod
    def patch(cls, points: ArrayLike, weights: ArrayLike | None = None) -> Bezier:
        """From points of shape (degree_u + 1, degree_v + 1, dimension)."""
        net = _Net(points, weights, ("count_u", "count_v"))
        u, v = net.counts
        return cls._make(lib.bezkit_geometry_new_bezier, lib.BEZKIT_SHAPE_SURFACE, u - 1, v - 1, *net.arguments)

    @classmethod
    def triangle(cls, points: ArrayLike, weights: ArrayLike | None = None) -> Bezier:
        """From points of shape (count, dimension), with (i, j, k) listed by falling i, then falling j."""
        net = _Net(points, weights, ("count",))
        degree = math.isqrt(2 * net.counts[0]) - 1
        if (degree + 1) * (degree + 2) != 2 * net.counts[0]:
            raise InvalidInputError(f"a triangle has 1, 3, 6, 10, 15... points, not {net.counts[0]}")
        return cls._make(lib.bezkit_geometry_new_bezier, lib.BEZKIT_SHAPE_TRIANGLE, degree, 0, *net.arguments)

    def sub_triangle(self, corners: ArrayLike) -> Bezier:
        """The part of a triangle between three points (u, v), which become (1, 0), (0, 1) and (0, 0)."""
        return self._make(lib.bezkit_geometry_sub_triangle, self._handle, pointer(numbers("corners", corners, (3, 2))))


class Spline(Geometry):
    """A NURBS curve or surface. Knots come with their repeats and may be unclamped.

    Points without the last axis are scalars.
    """

    @classmethod
    def curve(cls, degree: int, knots: ArrayLike, points: ArrayLike, weights: ArrayLike | None = None) -> Spline:
        """From points of shape (count, dimension) and count + degree + 1 knots."""
        net = _Net(points, weights, ("count",))
        direction = _direction("knots", degree, knots, net.counts[0])
        return cls._make(lib.bezkit_geometry_new_curve, *direction, *net.arguments)

    @classmethod
    def surface(
        cls, degree: Degree, knots: Sequence[ArrayLike], points: ArrayLike, weights: ArrayLike | None = None
    ) -> Spline:
        """From the knots of u and of v, and points of shape (count_u, count_v, dimension)."""
        net = _Net(points, weights, ("count_u", "count_v"))
        if len(knots) != 2:
            raise InvalidInputError(f"knots has {len(knots)} entries, but must have two: the knots of u and of v")
        u, v = map(_direction, ("knots[0]", "knots[1]"), degrees(degree), knots, net.counts)
        return cls._make(lib.bezkit_geometry_new_surface, *u, *v, *net.arguments)


class _PieceFields(NamedTuple):
    bezier: Bezier
    domain: Array
    """A row with the range of each parameter, or for a triangle a row (u, v) for each corner."""
    bound: float
    """The proved bound on its distance from the source. A decomposition proves none, and has 0."""


class Piece(_PieceFields):
    """A Bézier function that stands for a part of a geometry."""

    # This is no field of the tuple, since one more would break the programs that unpack a piece.
    maps: tuple[ParameterMap, ...] = ()
    """After a `geometric` reduction of a curve or surface, the map of each range [a, b] in `domain` onto itself.

    The source at t then corresponds to `bezier` at (φ(t) - a) / (b - a). Otherwise there are none.
    """


class _Net:
    """Control points and weights, as the constructors of the library take them."""

    def __init__(self, points: ArrayLike, weights: ArrayLike | None, axes: tuple[str, ...]) -> None:
        array = point_array("points", points, axes)
        self.counts = array.shape[:-1]
        factors = None if weights is None else numbers("weights", weights, self.counts)
        self.arguments = (array.shape[-1], pointer(array), pointer(factors), math.prod(self.counts))


def _direction(name: str, degree: int, knots: ArrayLike, count: int) -> tuple[object, ...]:
    degree, values = whole("degree", degree), numbers(name, knots, ("count",))
    if len(values) != count + degree + 1:
        needed = f"{count} points of degree {degree} need {count + degree + 1}"
        raise InvalidInputError(f"{name} has {len(values)} entries, but {needed}")
    return degree, pointer(values), len(values)


def _same(a: Any, b: Any) -> bool:
    return all(map(_same, a, b)) if isinstance(a, tuple) else np.array_equal(a, b)


def wrap(handle: Any) -> Any:
    """The `Bezier` or `Spline` for a handle that is freed with its last reference."""
    info = output(lib.bezkit_geometry_describe, handle)
    geometry = object.__new__(Spline if info.is_spline else Bezier)
    geometry._handle, geometry._info = handle, info
    return geometry


def handle(name: str, geometry: object) -> Any:
    if not isinstance(geometry, Geometry):
        raise TypeError(f"{name} must be a bezkit.Bezier or a bezkit.Spline, not {type(geometry).__name__}")
    return geometry._handle


def domain_of(info: Any, shape: Shape) -> Array:
    """Where the piece of a bezkit_piece_info lies."""
    rows = info.corners if shape == "triangle" else info.domain[0 : 1 if shape == "curve" else 2]
    return np.array([list(row) for row in rows])


def pieces(listed: Any) -> list[Piece]:
    def piece(index: int) -> Piece:
        borrowed = ffi.new("const bezkit_geometry **")
        info = output(lib.bezkit_pieces_get, listed, index, borrowed)
        bezier = Bezier._make(lib.bezkit_geometry_copy, borrowed[0])
        made = Piece(bezier, domain_of(info, bezier.shape), info.bound)
        made.maps = fetch_maps(lib.bezkit_pieces_maps, listed, index)
        return made

    return [piece(index) for index in range(output(lib.bezkit_pieces_count, listed))]
