#!/usr/bin/env python3
"""Draws the pictures of docs/fitting.md from results of the command.

Usage, in the root of the repository: draw_fitting.py BEZKIT docs
Needs SciPy and Matplotlib.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import geom
import matplotlib.pyplot as plt
import numpy as np


def reduce(bezkit: str, degree: int, knots: np.ndarray, points: np.ndarray, *flags: str) -> list[geom.Spline]:
    """A planar curve, and the cubic that the command makes of it."""
    lines = [f"curve drawn {degree} {len(points)} 0", " ".join(map(str, knots)), *(f"{x} {y} 0" for x, y in points)]
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "source.txt"), Path(folder, "result.txt")
        source.write_text("\n".join(lines) + "\n")
        subprocess.run([bezkit, "reduce", source, "-o", result, "--degree", "3", *flags], check=True)
        return geom.read(source) + geom.read(result)


def draw_errors(bezkit: str, path: Path) -> None:
    points = np.array([[0, 0], [1, 6], [2, -3], [5, 7], [6, 6], [9, -4], [9, 3], [12, 1]])
    figure, rows = plt.subplots(2, figsize=(8, 3.8), sharex=True, layout="constrained")
    along = np.linspace(0, 1, 2000)
    for axes, effort in zip(rows, ["fast", "high"], strict=True):
        source, result = reduce(bezkit, 7, np.repeat([0, 1], 8), points, "--tolerance", "0.001", "--effort", effort)
        axes.plot(along, 1000 * np.linalg.norm(source.evaluate(along) - result.evaluate(along), axis=1))
        axes.plot(result.knots[0], np.zeros_like(result.knots[0]), "k^", clip_on=False)
        axes.axhline(1, color="tab:red", linestyle="--")
        axes.set(xlim=(0, 1), ylim=(0, 1.1), ylabel="error / tolerance")
        axes.set_title(f"--effort {effort}: {result.count} control points", loc="left")
    rows[1].set_xlabel("parameter")
    figure.savefig(path, dpi=100)


def draw_corner(bezkit: str, path: Path) -> None:
    along = np.linspace(-6, 6, 241)
    points = np.column_stack([along, 0.5 * np.cos(1.2 * along) - 0.8 * np.abs(along) + 0.06 * along**2])
    points += np.random.default_rng(1).uniform(-0.03, 0.03, points.shape)
    knots = np.concatenate([along[:1], along, along[-1:]])
    source, result = reduce(bezkit, 1, knots, points, "--tolerance", "0.1", "--simplify")
    figure, axes = plt.subplots(figsize=(8, 2.4), layout="constrained")
    axes.plot(*points.T, ".-", color="0.6", markersize=3, label=f"the source: {source.count} points")
    axes.plot(*result.evaluate(np.linspace(-6, 6, 2001))[:, :2].T, label="the result")
    axes.plot(*result.points[:, :2].T, "o:", color="tab:orange", label=f"its {result.count} control points")
    axes.set_aspect("equal")
    axes.set_axis_off()
    axes.legend(frameon=False, loc="upper right")
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    draw_errors(sys.argv[1], Path(sys.argv[2], "fitting-errors.png"))
    draw_corner(sys.argv[1], Path(sys.argv[2], "fitting-corner.png"))
