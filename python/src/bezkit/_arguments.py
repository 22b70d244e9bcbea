"""From Python's values to those of C, with the checks that C cannot make."""

import functools
import math
import operator
import sys
from collections.abc import Sequence
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidInputError
from ._library import ffi, lib

Array = NDArray[np.float64]
Triple = tuple[float, float, float]
Ranges = tuple[tuple[float, float], ...]
"""The start and the end in each parameter."""
Degree = int | Sequence[int]
"""One degree, or one each for u and v."""


def numbers(name: str, values: ArrayLike, shape: tuple[int | str, ...] | None = None) -> Array:
    """The values as contiguous doubles, without a copy if they are that. A word in `shape` stands for any length."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO" or np.ma.is_masked(values):
            raise TypeError(f"they are {'masked' if np.ma.is_masked(values) else array.dtype}")
        array = np.require(array, np.float64, ["C", "A"])
    except (TypeError, ValueError) as error:
        raise InvalidInputError(f"{name} must be an array of real numbers: {error}") from None
    if shape is not None:
        _check_shape(name, array, shape)
    return array


def _check_shape(name: str, array: Array, shape: tuple[int | str, ...]) -> None:
    fits = (isinstance(wanted, str) or found == wanted for found, wanted in zip(array.shape, shape, strict=True))
    if array.ndim != len(shape) or not all(fits):
        wanted = str(shape).replace("'", "")
        raise InvalidInputError(f"{name} has shape {array.shape}, but must have shape {wanted}")


def point_array(name: str, values: ArrayLike, axes: tuple[str, ...]) -> Array:
    """Points along these axes, with their coordinates on one more. Without that axis they are scalars."""
    array = numbers(name, values)
    array = numbers(name, array[..., None] if array.ndim == len(axes) else array, (*axes, "dimension"))
    if array.size == 0:
        raise InvalidInputError(f"{name} has shape {np.shape(values)}, but must not be empty")
    return array


def curve_or_grid(name: str, values: ArrayLike) -> Array:
    """A `point_array` with the axes of a curve, or with those of a surface if there are three."""
    array = numbers(name, values)
    return point_array(name, array, ("count",) if array.ndim < 3 else ("count_u", "count_v"))


def pointer(array: NDArray[Any] | None, element: str = "double") -> Any:
    """Keeps the array alive. None becomes NULL."""
    return ffi.NULL if array is None else ffi.from_buffer(f"{element}[]", array)


def vector(name: str, values: ArrayLike) -> Any:
    """A pointer to a point or a direction in space."""
    return pointer(numbers(name, values, (3,)))


def text(name: str, value: str) -> bytes:
    """A string as C takes it."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    if "\0" in value:
        raise InvalidInputError(f"{name} is {value!r}, but must not hold a NUL")
    return value.encode()


def whole(name: str, value: SupportsIndex, least: int = 0, most: int = sys.maxsize) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not least <= number <= most:
        rule = f"at least {least}" if number < least else f"at most {most}"
        raise InvalidInputError(f"{name} is {number}, but must be {rule}")
    return number


def or_zero(name: str, value: float | None) -> float:
    """A positive option as C takes it, where 0 stands for none."""
    if value == 0:
        raise InvalidInputError(f"{name} is 0, but must be positive")
    return value or 0


def unless_nan(value: float) -> float | None:
    """A number from C, where NaN stands for none."""
    return None if math.isnan(value) else value


def ranges(ends: Array) -> Ranges | None:
    """Ranges from C, which lists their ends, and has an empty list for none."""
    return tuple((start, end) for start, end in ends.reshape(-1, 2).tolist()) or None


def triple(values: Any) -> Triple | None:
    """A point or a colour from C, where NaN stands for none."""
    return None if math.isnan(values[0]) else (values[0], values[1], values[2])


def both(name: str, value: Any) -> tuple[Any, Any]:
    """Two values, from a pair or from one that stands for both."""
    values = list(value) if np.ndim(value) else [value]
    if len(values) not in (1, 2):
        raise InvalidInputError(f"{name} is {value!r}, but must be one value or two")
    return values[0], values[-1]


def degrees(degree: Degree) -> tuple[int, int]:
    u, v = both("degree", degree)
    return whole("degree", u), whole("degree", v)


def places(shape: str, parameters: Sequence[ArrayLike]) -> tuple[Array, tuple[int, ...]]:
    """The parameters with a row for each place, and the shape that they came in."""
    names = "t" if shape == "curve" else "uv"
    if len(parameters) != len(names):
        raise TypeError(f"a {shape} takes the parameters ({', '.join(names)}), but got {len(parameters)}")
    arrays = [numbers(name, values) for name, values in zip(names, parameters, strict=True)]
    if len(arrays) == 1:
        return arrays[0].reshape(-1, 1), arrays[0].shape
    try:
        pairs = np.stack(np.broadcast_arrays(*arrays), axis=-1)
    except ValueError:
        raise InvalidInputError(f"u has shape {arrays[0].shape}, which does not fit v's {arrays[1].shape}") from None
    return np.ascontiguousarray(pairs.reshape(-1, 2)), pairs.shape[:-1]


def grid(parameters: Sequence[ArrayLike]) -> tuple[Array, Array] | None:
    """u and v, if they are a column and a row, which broadcast to a grid."""
    if len(parameters) != 2:
        return None
    u, v = map(numbers, "uv", parameters)
    return (u, v) if u.size and v.size and u.shape == (u.size, 1) and v.shape in ((v.size,), (1, v.size)) else None


@functools.cache
def _choices(prefix: str) -> dict[str, int]:
    """The header's constants BEZKIT_<prefix>_*, by their names in lower case and with hyphens."""
    start = f"BEZKIT_{prefix}_"
    return {n.removeprefix(start).lower().replace("_", "-"): getattr(lib, n) for n in dir(lib) if n.startswith(start)}


def choice(name: str, value: str, prefix: str) -> int:
    """The constant that the argument `name` calls `value`."""
    table = _choices(prefix)
    if value not in table:
        raise InvalidInputError(f"{name} is {value!r}, but must be one of {', '.join(table)}")
    return table[value]


def name_of(number: int, prefix: str) -> Any:
    """The inverse of `choice`."""
    return next(name for name, value in _choices(prefix).items() if value == number)
