"""Maps between the parameters of two shapes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from numpy.typing import ArrayLike

from ._arguments import Array, numbers, pointer
from ._context import call, fetch, make, output, own
from ._library import ffi, lib

# The pieces of a geometry have maps, so that module imports this one, and this one imports it only when called.
if TYPE_CHECKING:
    from ._geometry import Geometry, Spline


class ParameterMap:
    """A continuous rising map φ from the parameters of a source onto those of a result, in one direction.

    The result at φ(t) stands for the source at t. A map never changes.
    """

    _handle: Any

    def __init__(self, curve: Geometry) -> None:
        """Makes a map again from its `spline`, for instance after you have stored that."""
        from ._geometry import handle

        self._handle = make(lib.bezkit_map_new, handle("curve", curve))

    @overload
    def forward(self, parameters: float) -> float: ...
    @overload
    def forward(self, parameters: Array) -> Array: ...
    @overload
    def forward(self, parameters: ArrayLike) -> Array | float: ...
    def forward(self, parameters: ArrayLike) -> Array | float:
        """φ(t) to rounding, for a number or an array of any shape. The ends of the domain are carried over exactly."""
        return self._carry(lib.bezkit_map_forward, parameters)

    @overload
    def backward(self, parameters: float) -> float: ...
    @overload
    def backward(self, parameters: Array) -> Array: ...
    @overload
    def backward(self, parameters: ArrayLike) -> Array | float: ...
    def backward(self, parameters: ArrayLike) -> Array | float:
        """As `forward`, but carries parameters of the result back to the source."""
        return self._carry(lib.bezkit_map_backward, parameters)

    def _carry(self, function: Any, parameters: ArrayLike) -> Array | float:
        given = numbers("parameters", parameters)
        carried = fetch(function, self._handle, pointer(given), given.size, size=given.size)
        return carried.reshape(given.shape) if given.ndim else float(carried[0])

    @property
    def is_identity(self) -> bool:
        """Whether each parameter stays as it is."""
        return bool(output(lib.bezkit_map_is_identity, self._handle))

    @property
    def spline(self) -> Spline:
        """φ itself, as a polynomial curve of dimension 1. A bound holds for this function in exact arithmetic."""
        from ._geometry import Spline

        return Spline._make(lib.bezkit_map_spline, self._handle)

    def __eq__(self, other: object) -> bool:
        """Whether every number is the same."""
        return self.spline == other.spline if isinstance(other, ParameterMap) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.spline)

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return ParameterMap, (self.spline,)

    def __repr__(self) -> str:
        spline = self.spline
        source, result = list(spline.domain[0]), spline.points[[0, -1], 0].tolist()
        return f"<{'identity ' if self.is_identity else ''}ParameterMap from {source} onto {result}>"


def fetch_maps(function: Any, *arguments: object) -> tuple[ParameterMap, ...]:
    """Calls a function that ends in `map_u, map_v`, and returns the maps that there are."""
    made = ffi.new("bezkit_map *[2]")
    call(function, *arguments, made, made + 1)
    return tuple(_wrap(own(handle)) for handle in made if handle)


def _wrap(handle: Any) -> ParameterMap:
    wrapped = object.__new__(ParameterMap)
    wrapped._handle = handle
    return wrapped
