"""Reads bezkit's text format and evaluates its geometry with SciPy, independently of the library."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.interpolate import BSpline


@dataclass
class Spline:
    """A NURBS curve (one direction) or tensor-product surface (two)."""

    name: str
    degrees: list[int]
    knots: list[np.ndarray]
    points: np.ndarray  # shape (*counts, 3)
    weights: np.ndarray | None

    @property
    def count(self) -> int:
        return self.points.size // 3

    def domain(self, axis: int) -> tuple[float, float]:
        knots, degree = self.knots[axis], self.degrees[axis]
        return knots[degree], knots[-degree - 1]

    def evaluate(self, *parameters: np.ndarray) -> np.ndarray:
        """Points on the grid spanned by one parameter array per direction."""
        weights = np.ones(self.points.shape[:-1]) if self.weights is None else self.weights
        net = np.concatenate([self.points * weights[..., None], weights[..., None]], axis=-1)
        for axis, values in enumerate(parameters):
            net = BSpline(self.knots[axis], net, self.degrees[axis], axis=axis)(values)
        return net[..., :3] / net[..., 3:]


def read(path: str | Path) -> list[Spline]:
    lines = Path(path).read_text().splitlines()
    words = (word for line in lines if not line.lstrip().startswith("#") for word in line.split())

    def numbers(count: int) -> np.ndarray:
        return np.array([float(next(words)) for _ in range(count)])

    splines = []
    for kind in words:
        directions = {"curve": 1, "surface": 2}[kind]
        name = next(words)
        degrees = [int(next(words)) for _ in range(directions)]
        counts = [int(next(words)) for _ in range(directions)]
        rational = next(words) == "1"
        knots = [numbers(count + degree + 1) for count, degree in zip(counts, degrees, strict=False)]
        net = numbers(int(np.prod(counts)) * (3 + rational)).reshape(*counts, 3 + rational)
        splines.append(Spline(name, degrees, knots, net[..., :3], net[..., 3] if rational else None))
    return splines


def deviation(source: Spline, result: Spline, per_span: int = 24, maps: Sequence[BSpline] = ()) -> float:
    """Largest sampled distance at equal parameters, or under a map for each: a lower bound on the true deviation."""
    grid = []
    for axis in range(len(source.degrees)):
        low, high = source.domain(axis)
        others = maps[axis].t if maps else result.knots[axis]
        breaks = np.unique(np.clip(np.concatenate([source.knots[axis], others]), low, high))
        steps = np.arange(per_span) / per_span
        grid.append(np.append((breaks[:-1, None] + np.diff(breaks)[:, None] * steps).ravel(), high))
    rows = max(1, 2_000_000 // int(np.prod([len(values) for values in grid[1:]])))
    worst = 0.0
    for start in range(0, len(grid[0]), rows):
        block = [grid[0][start : start + rows], *grid[1:]]
        carried = [own(values) for own, values in zip(maps, block, strict=True)] if maps else block
        distance = np.linalg.norm(source.evaluate(*block) - result.evaluate(*carried), axis=-1)
        worst = float(np.max([worst, distance.max()]))  # np.max keeps a NaN
    return worst
