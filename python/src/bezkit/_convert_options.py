"""What a conversion does for a model as a whole, and what a comparison holds it against."""

from typing import Any, Literal

from ._arguments import or_zero
from ._context import default_options
from ._errors import InvalidInputError
from ._library import lib

KinkLimit = float | Literal["off"] | None
"""In degrees. None is a limit of 0.1° for which no spline fails."""
GapLimit = float | Literal["resolution"] | None
"""In millimetres, or the resolution that the source states. None is no limit besides the tolerance."""


def _limit(name: str, value: float | str | None, word: str) -> tuple[float, bool]:
    """A limit as C takes it: its number, and whether it is the `word` instead."""
    if not isinstance(value, str):
        return or_zero(name, value), False
    if value != word:
        raise InvalidInputError(f"{name} is {value!r}, but must be a number or {word!r}")
    return 0, True


def convert_options(
    max_kink: KinkLimit,
    max_gap: GapLimit,
    sewing: float | None,
    keep_curvature: bool = False,
    trim: bool = False,
    resolution: float | None = None,
) -> Any:
    """The bezkit_convert_options for these arguments."""
    made = default_options(lib.bezkit_convert_options_init)
    made.max_kink, made.no_max_kink = _limit("max_kink", max_kink, "off")
    made.max_gap, made.max_gap_is_resolution = _limit("max_gap", max_gap, "resolution")
    made.keep_curvature, made.trim = bool(keep_curvature), bool(trim)
    made.resolution, made.sewing = resolution or 0, or_zero("sewing", sewing)
    return made
