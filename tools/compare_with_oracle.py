#!/usr/bin/env python3
"""Compares `bezkit reduce --no-split` with least squares in exact arithmetic.

Usage: compare_with_oracle.py BEZKIT
"""

import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import comb, dist
from pathlib import Path

import oracle

Index = tuple[int, ...]
Net = dict[Index, list[Fraction]]

LAMBDA_FLOOR = Fraction(1, 10)
SIZE = 100
LIMIT = 1e-10
PARAMETERS = [i / 24 for i in range(25)]

generator = random.Random(1)


def indices(kind: str, degrees: Sequence[int]) -> list[Index]:
    """The control points' indices, in the order of the text format."""
    n = degrees[0]
    if kind == "curve":
        return [(i,) for i in range(n + 1)]
    if kind == "surface":
        return [(i, j) for i in range(n + 1) for j in range(degrees[1] + 1)]
    return [(i, j, n - i - j) for i in range(n, -1, -1) for j in range(n - i, -1, -1)]


def wavy(kind: str, degrees: Sequence[int]) -> Net:
    """A regular net with noise of about half its spacing, so that few λ meet the floor."""
    spacing = SIZE // max(degrees)
    return {
        index: [Fraction(4 * spacing * i + generator.randint(-spacing, spacing), 4) for i in (*index, 0, 0)[:3]]
        for index in indices(kind, degrees)
    }


def reduce(kind: str, degrees: Sequence[int], net: Net, target: Sequence[int], ends: str) -> list[list[float]]:
    header = [kind, "item", *degrees, *([] if kind == "triangle" else [n + 1 for n in degrees]), 0]
    knots = [] if kind == "triangle" else [end for n in degrees for end in [0] * (n + 1) + [1] * (n + 1)]
    rows = [header, knots, *([float(x) for x in point] for point in net.values())]
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "in.txt"), Path(folder, "out.txt")
        source.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
        flags = ["--degree", "x".join(map(str, target)), "--no-split", "--ends", ends, "--quiet"]
        subprocess.run([sys.argv[1], "reduce", str(source), "-o", str(result), *flags], check=True)
        words = result.read_text().split()
    numbers = [float(word) for word in words[-3 * len(indices(kind, target)) :]]
    return [numbers[i : i + 3] for i in range(0, len(numbers), 3)]


def bases(kind: str, degrees: Sequence[int]) -> Iterator[list[float]]:
    """The value of each basis function, at each point of a grid."""

    def bernstein(n: int, i: int, t: float) -> float:
        return comb(n, i) * t**i * (1 - t) ** (n - i)

    for s in [0.0] if kind == "curve" else PARAMETERS:
        for t in PARAMETERS:
            row = []
            for i, *rest in indices(kind, degrees):
                across = degrees[0] - i if kind == "triangle" else degrees[-1]
                row.append(bernstein(degrees[0], i, t) * (bernstein(across, rest[0], s) if rest else 1.0))
            yield row


def check(kind: str, degrees: Sequence[int], net: Net, target: Sequence[int], ends: str, expected: Net) -> float:
    result = reduce(kind, degrees, net, target, ends)
    errors = [
        [float(Fraction(x) - y) for x, y in zip(point, expected[index], strict=True)]
        for point, index in zip(result, indices(kind, target), strict=True)
    ]
    worst = max(
        dist([sum(b * e[c] for b, e in zip(basis, errors, strict=True)) for c in range(3)], [0, 0, 0])
        for basis in bases(kind, target)
    )
    if not worst <= LIMIT * SIZE:
        sys.exit(f"{kind} from {degrees} to {target} with {ends}: off by {worst / SIZE:.1e} of its size")
    return worst / SIZE


def comparisons() -> Iterator[float]:
    for n, m in [(old, new) for old in range(4, 26) for new in sorted({3, max(3, old // 2), old - 1})]:
        net = wavy("curve", [n])
        points, lambdas = oracle.reduce_g1(list(net.values()), m)
        if min(lambdas) > LAMBDA_FLOOR:
            yield check("curve", [n], net, [m], "g1", dict(zip(indices("curve", [m]), points, strict=True)))
        orders = generator.choice([(-1, -1), (0, 0), (1, 1), (2, 0), (-1, 1)])
        ends = ",".join("free" if order < 0 else f"c{order}" for order in orders)
        points = oracle.reduce_parametric(list(net.values()), m, *orders)
        yield check("curve", [n], net, [m], ends, dict(zip(indices("curve", [m]), points, strict=True)))
    for n, k, p, q in [(5, 5, 3, 3), (9, 4, 4, 4), (12, 10, 7, 5), (25, 6, 4, 3), (4, 25, 3, 24)]:
        net = wavy("surface", [n, k])
        rows = [[net[i, j] for j in range(k + 1)] for i in range(n + 1)]
        yield check("surface", [n, k], net, [p, q], "g1", oracle.reduce_patch(rows, p, q)[0])
    for n, m in [(4, 3), (8, 5), (12, 11), (20, 6)]:
        net = wavy("triangle", [n])
        yield check("triangle", [n], net, [m], "g1", oracle.reduce_triangle(net, m)[0])


if __name__ == "__main__":
    differences = list(comparisons())
    if len(differences) < 120:
        sys.exit(f"only {len(differences)} cases were above the floor")
    print(f"{len(differences)} reductions agree with the oracle to {max(differences):.1e} of their size")
