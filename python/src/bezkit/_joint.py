"""How smoothly two curves or two surfaces meet."""

from dataclasses import dataclass
from typing import Literal

from ._arguments import choice, name_of
from ._context import output
from ._geometry import Geometry, handle
from ._library import lib

Edge = Literal["u-start", "u-end", "v-start", "v-end"]


@dataclass(frozen=True)
class Joint:
    """The class of a joint, and the largest differences that were found along it."""

    continuity: Literal["none", "c0", "g1", "c1", "g2", "c2"]
    """The highest class that holds. Each includes those before it, except that a G2 joint need not be C1."""
    gap: float
    angle: float
    """Between the directions in which the joint is crossed, from 0 to π."""
    first_derivative: float
    """The relative difference of the first derivatives."""
    curvature: float
    """That of the curvature vectors. It is infinite if one of them is not defined."""
    second_derivative: float


def joint(
    geometry: Geometry,
    edge: Edge,
    other: Geometry,
    other_edge: Edge,
    *,
    distance: float,
    angle: float = 1e-6,
    relative: float = 1e-6,
) -> Joint:
    """Measures how two curves meet at their ends, "u-start" or "u-end", or two surfaces along an edge.

    The tolerances are a `distance`, an `angle` in radians, and a `relative` one for derivatives and curvature. Edges
    may run either way and with different parameters, but must cover each other. They are sampled, so nothing is proved.
    """
    first = handle("geometry", geometry), choice("edge", edge, "EDGE")
    second = handle("other", other), choice("other_edge", other_edge, "EDGE")
    info = output(lib.bezkit_geometry_joint, *first, *second, distance, angle, relative)
    differences = info.gap, info.angle, info.first_derivative, info.curvature, info.second_derivative
    return Joint(name_of(info.continuity, "CONTINUITY"), *differences)
