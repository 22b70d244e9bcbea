"""Arithmetic on whole functions, and their proved range and sign."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, Degree, Ranges, choice, degrees, name_of, numbers, places, pointer, whole
from ._context import call, fetch, make, output, own
from ._geometry import Geometry, Shape, domain_of, handle, wrap
from ._library import ffi, lib

Sign = Literal["undecided", "zero", "positive", "negative", "non-negative", "non-positive", "mixed"]


class Range(NamedTuple):
    """Proved bounds on a scalar function, and the parameters of the lowest and highest value found."""

    low: float
    high: float
    low_at: tuple[float, ...]
    high_at: tuple[float, ...]


@dataclass(frozen=True)
class Root:
    """An interval of parameters in which a field is zero, or may be."""

    interval: tuple[float, float]
    kind: Literal["possible", "at-least-one", "exactly-one", "everywhere"]
    """How many roots the interval is proved to hold. A double root is usually only possible."""


def to_range(info: Any, directions: int) -> Range:
    return Range(info.low, info.high, tuple(info.low_at)[:directions], tuple(info.high_at)[:directions])


class Field:
    """A function to compute with: `+ - * /` take fields, geometries, numbers and vectors.

    A field of a spline has a piece for each span. Two operands may have different knots, but must have one domain.
    """

    # Has NumPy leave `array * field` to the field.
    __array_ufunc__ = None

    def __init__(self, geometry: Geometry) -> None:
        self._hold(make(lib.bezkit_field_new, handle("geometry", geometry)))

    def _hold(self, made: Any) -> Field:
        self._handle, self._info = made, output(lib.bezkit_field_describe, made)
        return self

    @classmethod
    def _make(cls, function: Any, *arguments: object) -> Field:
        return object.__new__(cls)._hold(make(function, *arguments))

    @property
    def shape(self) -> Shape:
        shape: Shape = name_of(self._info.shape, "SHAPE")
        return shape

    @property
    def dimension(self) -> int:
        """The number of coordinates of a value."""
        return int(self._info.dimension)

    @property
    def is_rational(self) -> bool:
        """Whether some piece has a denominator."""
        return bool(self._info.is_rational)

    @property
    def degree(self) -> tuple[int, ...]:
        """The highest of any numerator or denominator."""
        return tuple(self._info.degree)[: 2 if self.shape == "surface" else 1]

    @property
    def domain(self) -> Ranges:
        """The first and last parameter of each direction."""
        if self.shape == "triangle":
            return ((0, 1), (0, 1))
        ends = (0, self._info.piece_count - 1)
        first, last = (domain_of(output(lib.bezkit_field_piece, self._handle, i, ffi.NULL), self.shape) for i in ends)
        return tuple(zip(first[:, 0].tolist(), last[:, 1].tolist(), strict=True))

    def pieces(self) -> list[tuple[Field, Array]]:
        """Each piece over the unit domain, with the parameters that it stands for, as in `Piece.domain`."""

        def piece(index: int) -> tuple[Field, Array]:
            made = ffi.new("bezkit_field **")
            info = output(lib.bezkit_field_piece, self._handle, index, made)
            return object.__new__(Field)._hold(own(made[0])), domain_of(info, self.shape)

        return [piece(index) for index in range(self._info.piece_count)]

    def __call__(self, *parameters: ArrayLike) -> Array:
        """The values at `t`, or at `u, v`, which broadcast. The coordinates are the last axis."""
        rows, shape = places(self.shape, parameters)
        values = fetch(lib.bezkit_field_evaluate, self._handle, pointer(rows), len(rows))
        return values.reshape(*shape, self.dimension)

    def _operand(self, other: Operand, spread: bool) -> Field:
        """With `spread`, a single number stands for every coordinate."""
        if isinstance(other, Field | Geometry):
            return other if isinstance(other, Field) else Field(other)
        value = numbers("a constant", other)
        value = np.full(self.dimension if spread else 1, value) if np.ndim(other) == 0 else value
        value = numbers("a constant", value, ("dimension",))
        return self._make(lib.bezkit_field_new_constant, self._info.shape, len(value), pointer(value))

    def _combine(self, operation: str, other: Operand, swap: bool = False) -> Field:
        operand = self._operand(other, spread=operation in ("sum", "difference"))
        a, b = (operand, self) if swap else (self, operand)
        return self._make(lib.bezkit_field_combine, a._handle, choice("operation", operation, "OPERATION"), b._handle)

    def __add__(self, other: Operand) -> Field:
        return self._combine("sum", other)

    def __sub__(self, other: Operand) -> Field:
        return self._combine("difference", other)

    def __rsub__(self, other: Operand) -> Field:
        return self._combine("difference", other, swap=True)

    def __mul__(self, other: Operand) -> Field:
        """The product by component, or that of a scalar and a vector."""
        return self._combine("product", other)

    def __truediv__(self, other: Operand) -> Field:
        """The divisor is a scalar that vanishes nowhere in the domain."""
        return self._combine("quotient", other)

    def __rtruediv__(self, other: Operand) -> Field:
        return self._combine("quotient", other, swap=True)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Field:
        return self * -1

    def dot(self, other: Operand) -> Field:
        return self._combine("dot", other)

    def cross(self, other: Operand) -> Field:
        """A vector in three dimensions, and a scalar in two."""
        return self._combine("cross", other)

    def component(self, index: int) -> Field:
        return self._make(lib.bezkit_field_component, self._handle, whole("index", index))

    def elevate(self, degree: Degree) -> Field:
        return self._make(lib.bezkit_field_elevate, self._handle, *degrees(degree))

    def derivative(self, order_u: int = 1, order_v: int = 0) -> Field:
        return self._make(
            lib.bezkit_field_derivative, self._handle, whole("order_u", order_u), whole("order_v", order_v)
        )

    def directional_derivative(self, direction: ArrayLike) -> Field:
        """`direction` has a number for each parameter, and is not normalised."""
        along = numbers("direction", direction, ("count",))
        return self._make(lib.bezkit_field_directional_derivative, self._handle, pointer(along), len(along))

    def antiderivative(self, axis: int = 0) -> Field:
        """Of a polynomial. It is zero at the start of the domain, and continuous across the knots."""
        return self._make(lib.bezkit_field_antiderivative, self._handle, whole("axis", axis))

    def integral(self) -> Array:
        """Of a polynomial, over the domain. A triangle has the area 1/2."""
        return fetch(lib.bezkit_field_integral, self._handle, size=self.dimension)

    def to_geometry(self, form: Literal["bezier", "spline", "numerator", "denominator"] | None = None) -> Geometry:
        """To read the control points, or to reduce. "spline" adds knots where "bezier" raises the degree.

        Only one piece over the unit domain can be a "bezier". That is its default, and "spline" is that of the others.
        """
        if form is None:
            form = "bezier" if self._info.piece_count == 1 and set(self.domain) == {(0, 1)} else "spline"
        made: Geometry = wrap(make(lib.bezkit_field_to_geometry, self._handle, choice("form", form, "OUTPUT")))
        return made

    def range(self, accuracy: float) -> Range:
        """Proved bounds on a scalar field, each within `accuracy` of a value that it takes."""
        return to_range(output(lib.bezkit_field_range, self._handle, accuracy), 1 if self.shape == "curve" else 2)

    def sign(self, tolerance: float = 0) -> Sign:
        """The proved sign of a scalar field. Values within `tolerance` of zero count as zero."""
        sign: Sign = name_of(output(lib.bezkit_field_sign, self._handle, tolerance), "SIGN")
        return sign

    def roots(self) -> list[Root]:
        """Separate intervals, in rising order, that hold all roots of a scalar field over a curve's domain."""
        count = output(lib.bezkit_field_roots, self._handle, ffi.NULL, 0)
        found = ffi.new("bezkit_root_info[]", count)
        call(lib.bezkit_field_roots, self._handle, found, count, ffi.new("size_t *"))
        return [Root(tuple(root.interval), name_of(root.kind, "ROOT")) for root in found]

    def __repr__(self) -> str:
        return f"<Field over a {self.shape} of degree {'x'.join(map(str, self.degree))} in {self.dimension}D>"


Operand = Field | Geometry | ArrayLike
