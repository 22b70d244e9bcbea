#!/usr/bin/env python3
"""Judges what `bezkit mesh` wrote for a text file of curves and surfaces, with SciPy as the evaluator.

Usage: check_mesh.py IN.txt OUT.obj REPORT.json TOLERANCE
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline
from scipy.spatial import cKDTree

Array = NDArray[np.float64]
Records = dict[str, list[str]]

# Barycentric places at which each triangle is compared with the surface.
SHARES = np.array([[3, 3, 0], [0, 3, 3], [3, 0, 3], [2, 2, 2], [6, 0, 0], [1, 4, 1]]) / 6
MOST_TRIANGLES = 3000


@dataclass
class Spline:
    name: str
    degrees: list[int]
    knots: list[Array]
    homogeneous: Array

    def domain(self, axis: int) -> Array:
        return self.knots[axis][[self.degrees[axis], -1 - self.degrees[axis]]]

    def __call__(self, places: Array) -> Array:
        bases = [
            BSpline.design_matrix(np.clip(places[:, axis], *self.domain(axis)), self.knots[axis], degree)
            for axis, degree in enumerate(self.degrees)
        ]
        values = bases[0] @ self.homogeneous.reshape(len(self.homogeneous), -1)
        if len(bases) == 2:
            values = np.einsum("pj,pjc->pc", bases[1].toarray(), values.reshape(len(places), -1, 4))
        return np.asarray(values[:, :3] / values[:, 3:])


def read_splines(path: Path) -> Iterator[Spline]:
    words = (word for line in path.read_text().splitlines() if not line.startswith("#") for word in line.split())
    for kind in words:
        name, axes = next(words), range(1 if kind == "curve" else 2)
        degrees, counts = [int(next(words)) for _ in axes], [int(next(words)) for _ in axes]
        width = 3 + int(next(words))
        knots = [np.fromiter(words, float, count + degree + 1) for count, degree in zip(counts, degrees, strict=True)]
        net = np.fromiter(words, float, int(np.prod(counts)) * width).reshape(*counts, width)
        weights = net[..., 3:] if width == 4 else np.ones((*counts, 1))
        yield Spline(name, degrees, knots, np.concatenate([net[..., :3] * weights, weights], axis=-1))


def read_objects(path: Path) -> Iterator[Records]:
    for block in ("\n" + path.read_text()).split("\no ")[1:]:
        records: Records = {keyword: [] for keyword in ("v", "vt", "vn", "f", "l")}
        for line in block.splitlines()[1:]:
            keyword, _, rest = line.partition(" ")
            records[keyword].append(rest)
        yield records


def table(lines: list[str], width: int) -> Array:
    return np.array(" ".join(lines).replace("/", " ").split(), float).reshape(-1, width)


def polyline_faults(curve: Spline, segments: Array, bound: float) -> Iterator[str]:
    offsets = curve(np.linspace(*curve.domain(0), 101)[:, None])[:, None] - segments[:, 0]
    along = segments[:, 1] - segments[:, 0]
    shares = np.clip((offsets * along).sum(-1) / np.maximum((along * along).sum(-1), 1e-300), 0, 1)
    worst = np.linalg.norm(offsets - shares[..., None] * along, axis=-1).min(axis=1).max()
    if worst > bound:
        yield f"the curve is {worst:g} from its polyline, above the bound {bound:g}"


def mesh_faults(surface: Spline, points: Array, faces: NDArray[np.int64], at: Array, bound: float) -> Iterator[str]:
    corners, some = points[faces], slice(None, None, 1 + len(faces) // MOST_TRIANGLES)
    exact = surface((SHARES @ at[some]).reshape(-1, 2))
    worst = np.linalg.norm(exact - (SHARES @ corners[some]).reshape(-1, 3), axis=1).max()
    if worst > bound:
        yield f"the mesh is {worst:g} from the surface, above the bound {bound:g}"
    size = float(np.linalg.norm(np.ptp(points, axis=0)))
    if cKDTree(points).query_pairs(1e-12 * size):
        yield "two vertices coincide"
    sides = np.roll(corners, -1, axis=1) - corners
    heights = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1) / np.linalg.norm(sides, axis=2).max(axis=1)
    if not heights.min() > 1e-15 * size:
        yield "a triangle has no area"

    following = np.roll(faces, -1, axis=1)
    is_open = ~np.isin(faces * len(points) + following, following * len(points) + faces)
    ends = np.stack([at, np.roll(at, -1, axis=1)], axis=2)[is_open].reshape(-1, 2)
    extremes = np.transpose([surface.domain(0), surface.domain(1)])
    # Vertices closer than this may have been merged, so an edge counts as on the boundary if it is that close.
    merged = min(
        2e-6 * np.linalg.norm(np.ptp(surface.homogeneous[..., :3] / surface.homogeneous[..., 3:], (0, 1))), bound
    )
    on_boundary = np.zeros(len(ends) // 2, bool)
    for axis in range(2 if len(ends) else 0):
        first, last = (np.where(np.arange(2) == axis, side, ends) for side in extremes)
        is_seam = np.linalg.norm(surface(first) - surface(last), axis=1).max() < 1e-9 * size
        for side in () if is_seam else (first, last):
            # Both ends are compared in space, also with the side's corners: a pole may have any of its parameters.
            near = [side, *(np.where(np.arange(2) == axis, side, extreme) for extreme in extremes)]
            gaps = np.min([np.linalg.norm(surface(place) - surface(ends), axis=1) for place in near], axis=0)
            on_boundary |= (gaps <= merged).reshape(-1, 2).all(axis=1)
    if not on_boundary.all():
        yield f"there is a crack at {ends[::2][~on_boundary][0]}"


def main(source: str, drawing: str, report: str, tolerance: str) -> int:
    objects, vertices, nodes, faults = read_objects(Path(drawing)), 1, 1, 0
    items = json.loads(Path(report).read_text())["items"]
    for spline, item in zip(read_splines(Path(source)), items, strict=True):
        if item["status"] != "done":
            found = [item["message"]]
        else:
            records, bound = next(objects), item["bound"]
            points, parameters = table(records["v"], 3), table(records["vt"], 2)
            found = [f"the bound {bound:g} is above the tolerance"] if bound > float(tolerance) else []
            if len(spline.degrees) == 1:
                found += polyline_faults(spline, points[table(records["l"], 2).astype(int) - vertices], bound)
            else:
                faces = table(records["f"], 9).astype(np.int64)
                found += mesh_faults(
                    spline, points, faces[:, ::3] - vertices, parameters[faces[:, 1::3] - nodes], bound
                )
                if not np.allclose(np.linalg.norm(table(records["vn"], 3), axis=1), 1):
                    found.append("a normal is not of length 1")
            vertices, nodes = vertices + len(points), nodes + len(parameters)
        for fault in found:
            print(f"{spline.name}: {fault}")
        faults += len(found)
    print(f"{len(items)} items, {vertices - 1} vertices, {faults} faults")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 5 else __doc__)
