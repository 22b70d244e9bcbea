#!/usr/bin/env python3
"""Judges one run of `bezkit reduce` on a text file, sharing no code with it. Needs NumPy and SciPy.

It checks the bound of each item and all else that a reduction promises to keep, and prints the totals last. The exit
status is 0 if no item is at fault. It reads curves and surfaces in space, and no triangles. Where the report
gives maps of the parameters, as after `--geometric`, it judges those too and measures the distance under them.
"""

import argparse
import csv
import itertools
import json
import sys
from collections.abc import Iterator

import geom
import numpy as np
from scipy.interpolate import BSpline

SPEED_RATIO = 20


def continuity(spline: geom.Spline, axis: int) -> dict[float, int]:
    """Order of continuity, by multiplicity, at each interior knot."""
    low, high = spline.domain(axis)
    knots, counts = np.unique(spline.knots[axis], return_counts=True)
    return {t: spline.degrees[axis] - c for t, c in zip(knots, counts, strict=True) if low < t < high}


def corners(spline: geom.Spline) -> np.ndarray:
    return spline.points[np.ix_(*[[0, -1]] * len(spline.degrees))]


def is_clamped(spline: geom.Spline) -> bool:
    return all(k[0] == k[p] and k[-1] == k[-1 - p] for k, p in zip(spline.knots, spline.degrees, strict=True))


def rounding(spline: geom.Spline) -> float:
    return 64 * np.finfo(float).eps * np.abs(spline.points).max()


def turn(a: np.ndarray, b: np.ndarray, noise: float) -> float:
    """How far two legs differ in direction (about the angle), less what noise in their ends explains."""
    lengths = np.linalg.norm(a), np.linalg.norm(b)
    return np.linalg.norm(a / lengths[0] - b / lengths[1]) - noise / min(lengths) if min(lengths) else 2.0


def turned_tangent(source: geom.Spline, result: geom.Spline, shortest: float) -> bool:
    """Whether a control leg at an end or corner changed direction. Legs below `shortest` have none to keep."""
    for corner in itertools.product((0, -1), repeat=len(source.degrees)):
        for axis, end in enumerate(corner):
            inner = (*corner[:axis], 1 if end == 0 else -2, *corner[axis + 1 :])
            a, b = (spline.points[inner] - spline.points[corner] for spline in (source, result))
            if np.linalg.norm(a) >= shortest and turn(a, b, rounding(source)) > 1e-9:
                return True
    return False


def joints(curve: geom.Spline) -> dict[float, tuple[np.ndarray, np.ndarray]]:
    """The control legs before and after each knot at which a curve may have a corner."""
    legs, knots = np.diff(curve.points, axis=0), curve.knots[0]
    return {
        t: (legs[np.searchsorted(knots, t) - 2], legs[np.searchsorted(knots, t, "right") - curve.degrees[0] - 1])
        for t, order in continuity(curve, 0).items()
        if order <= 0
    }


def curve_faults(source: geom.Spline, result: geom.Spline, args: argparse.Namespace) -> Iterator[str]:
    noise, kept = rounding(source), joints(result)
    for t, legs in joints(source).items():
        if min(map(np.linalg.norm, legs)) < args.tolerance:
            continue
        if turn(*legs, noise) > 0.1 and t not in kept:
            yield f"the corner at {t} was rounded off"
        if turn(*legs, noise) < 1e-7 and t in kept and turn(*kept[t], noise) > 1e-5:
            yield f"a new corner at {t}"
    polynomial = source.weights is None or np.ptp(source.weights) == 0
    if polynomial and is_clamped(source) and source.count == source.degrees[0] + 1 and result.count > args.degree + 1:
        if np.abs(np.diff(source.points, args.degree + 1, axis=0)).max(initial=0) <= noise:
            yield "an elevation was not undone"


def shape_faults(source: geom.Spline, result: geom.Spline) -> Iterator[str]:
    """What was closed, collapsed or planar to rounding must stay so, allowing for rounding to grow."""

    def measures(spline: geom.Spline) -> Iterator[tuple[str, float]]:
        yield "plane", np.ptp(spline.points @ normal)
        for axis in range(len(spline.degrees)):
            grid = [
                np.linspace(*spline.domain(other), 2 if other == axis else 50) for other in range(len(spline.degrees))
            ]
            first, last = np.moveaxis(spline.evaluate(*grid), axis, 0).reshape(2, -1, 3)
            yield "seam", np.abs(first - last).max()
            yield from (("pole", np.ptp(edge, axis=0).max()) for edge in (first, last))

    points = source.points.reshape(-1, 3)
    normal = np.linalg.svd(np.vstack([points - points[0], np.zeros(3)]), full_matrices=False)[2][-1]
    for (what, before), (_, after) in zip(measures(source), measures(result), strict=True):
        if before <= rounding(source) and after > 1000 * rounding(source):
            yield f"a {what} is off by {after:.1e}"


def map_faults(result: geom.Spline, maps: list[BSpline]) -> Iterator[str]:
    for axis, own in enumerate(maps):
        knots, degree = result.knots[axis], result.degrees[axis]
        if (np.diff(own.c) < 0).any() or not (own.c[0], own.c[-1]) == (own.t[0], own.t[-1]) == result.domain(axis):
            yield "a map does not rise through the domain"
        if len(own.c) == 2:
            continue
        rows = BSpline(knots, np.moveaxis(result.points, axis, 0).reshape(result.points.shape[axis], -1), degree)
        breaks = np.unique(knots)
        places = (breaks[:-1, None] + np.diff(breaks)[:, None] * np.linspace(1e-6, 1 - 1e-6, 12)).ravel()
        sharp = [t for t, order in continuity(result, axis).items() if order <= 0]
        for speeds in np.split(np.linalg.norm(rows(places, nu=1), axis=1), np.searchsorted(places, sharp)):
            if not speeds.max() <= SPEED_RATIO * speeds.min():
                yield f"the speed varies by a factor of {speeds.max() / speeds.min():.1f}"


def faults(
    source: geom.Spline, result: geom.Spline, bound: float, maps: list[BSpline], args: argparse.Namespace
) -> Iterator[str]:
    if max(result.degrees) > args.degree:
        yield f"degree {result.degrees}"
    if args.polynomial and result.weights is not None:
        yield "still rational"
    if result.weights is not None and not result.weights.min() > 0:
        yield "a weight is not positive"
    for axis in range(len(source.degrees)):
        if source.domain(axis) != result.domain(axis):
            yield "domain changed"
            return
        had = continuity(source, axis)
        for knot, order in continuity(result, axis).items():
            if order < min(args.degree - 1, had.get(knot, args.degree)):
                yield f"only C{order} at {knot}, where the source is smoother"
                break
    if is_clamped(source) and not np.array_equal(corners(source), corners(result)):
        yield "an end or corner moved"
    if is_clamped(source) and args.degree >= 3 and turned_tangent(source, result, args.tolerance):
        yield "an end tangent turned"
    yield from shape_faults(source, result)
    if len(source.degrees) == 1 and args.degree >= 3:
        yield from curve_faults(source, result, args)
    if max(source.degrees) <= args.degree and not (args.polynomial and source.weights is not None):
        pairs = [
            (source.points, result.points),
            (source.weights, result.weights),
            *zip(source.knots, result.knots, strict=True),
        ]
        if not all(np.array_equal(a, b) for a, b in pairs):
            yield "conforming input was changed"

    yield from map_faults(result, maps)
    sampled = geom.deviation(source, result, 8 if len(maps) == 2 else 24, maps)
    if not bound <= args.tolerance:
        yield f"bound {bound:.3e} is over the tolerance"
    if not sampled <= bound + rounding(source):
        yield f"FALSE BOUND {bound:.6e}: sampled {sampled:.6e}"
    if bound > max(1.1 * sampled, args.tolerance / 100) and bound > 1.11 * geom.deviation(source, result, 96, maps):
        yield f"loose bound {bound:.3e}: sampled {sampled:.3e}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("source", "result", "report"):
        parser.add_argument(name)
    parser.add_argument("--degree", type=int, required=True)
    parser.add_argument("--tolerance", type=float, required=True)
    parser.add_argument("--polynomial", action="store_true")
    parser.add_argument("--peer", help="a table from occt_reduce.cpp; compared on the items that it got right")
    parser.add_argument("--most", type=float, default=np.inf, help="largest ratio of points to the peer's")
    args = parser.parse_args()

    sources, results = geom.read(args.source), geom.read(args.result)
    with open(args.report) as file:
        items = json.load(file)["items"]
    if not sources or not [s.name for s in sources] == [r.name for r in results] == [i["name"] for i in items]:
        print("source, result and report do not list the same items in the same order")
        return 1
    failed = 0
    for source, result, item in zip(sources, results, items, strict=True):
        if item["status"] == "failed":
            found = [f"failed: {item.get('message')}"]
        else:
            maps = [BSpline(own["knots"], own["values"], own["degree"]) for own in item.get("maps", [[]])[0]]
            found = list(faults(source, result, item["bound"], maps, args))
        if found:
            failed += 1
            print(f"{source.name}: {'; '.join(found)}")

    summary, ratio = f"{failed} of {len(sources)} items at fault, {sum(r.count for r in results)} points", 0.0
    if args.peer:
        with open(args.peer) as file:
            rows = list(csv.DictReader(file, delimiter="\t"))
        right = {r["name"]: r for r in rows if r["status"] == "done" and float(r["measured"]) <= args.tolerance}
        ratio = sum(r.count for r in results if r.name in right) / sum(int(r["points_out"]) for r in right.values())
        summary += f", {ratio:.3f} of the peer's on {len(right)} items"
    print(summary)
    return int(failed > 0 or ratio > args.most)


if __name__ == "__main__":
    sys.exit(main())
