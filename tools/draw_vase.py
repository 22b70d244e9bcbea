#!/usr/bin/env python3
"""Converts samples/vase.stp as the README does, and draws the source, the result and their distance.

Usage, in the root of the repository: draw_vase.py BEZKIT docs/vase.png
Needs SciPy and Matplotlib.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import geom
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from PIL import Image

SOURCE = "samples/vase.stp"
TOLERANCE = 0.001
GRID = np.linspace(0, 1, 61), np.linspace(0, 1, 181)
TURN, TILT = np.radians(54), np.radians(18)
# The rows are the directions to the right, upwards and towards the viewer.
RIGHT = np.array([-np.sin(TURN), np.cos(TURN), 0])
TOWARDS = np.array([np.cos(TURN) * np.cos(TILT), np.sin(TURN) * np.cos(TILT), np.sin(TILT)])
VIEW = np.array([RIGHT, np.cross(TOWARDS, RIGHT), TOWARDS])
LIGHT = np.array([-0.48, 0.6, 0.64])
CLAY = np.array([0.90, 0.91, 0.93])


def convert(bezkit: str) -> tuple[list[geom.Spline], list[geom.Spline], float]:
    """Returns the surfaces of the source, those of the result, and the largest bound that bezkit reports."""

    def reduce(source: str, result: str, degree: int, *flags: str) -> None:
        request = ["--degree", str(degree), "--tolerance", str(TOLERANCE), "--quiet", *flags]
        subprocess.run([bezkit, "reduce", source, "-o", result, *request], check=True)

    with tempfile.TemporaryDirectory() as folder:
        cubic, report, text = (str(Path(folder, name)) for name in ("cubic.stp", "report.json", "splines.txt"))

        def surfaces(path: str) -> list[geom.Spline]:
            # No spline is above this degree, so this only copies them into the text format.
            reduce(path, text, 7)
            return [spline for spline in geom.read(text) if len(spline.degrees) == 2]

        reduce(SOURCE, cubic, 3, "--report", report)
        bound = max(item["bound"] for item in json.loads(Path(report).read_text())["items"])
        return surfaces(SOURCE), surfaces(cubic), bound


def quads(grid: np.ndarray) -> np.ndarray:
    corners = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
    return corners.reshape(-1, *corners.shape[2:])


def draw_solid(axes: plt.Axes, surfaces: list[geom.Spline], colours: np.ndarray | None = None) -> None:
    """Paints small quadrilaterals from back to front. `colours` has one for each of those on the spline faces."""
    grids = [surface.evaluate(*GRID) @ VIEW.T for surface in surfaces]
    # The flat rim lies between the top edges of the outer faces, which come first, and those of the inner ones.
    half = len(grids) // 2
    rim = [np.stack([a[:, -1], b[:, -1]], axis=1) for a, b in zip(grids[:half], grids[half:], strict=True)]
    cells = np.concatenate([quads(grid) for grid in grids + rim])
    normals = np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1])
    normals *= np.sign(normals[:, 2:]) / np.linalg.norm(normals, axis=1, keepdims=True)
    paint = np.tile(CLAY, (len(cells), 1))
    if colours is not None:
        paint[: len(colours)] = colours
    paint *= 0.62 + 0.38 * np.clip(normals @ LIGHT, 0, 1)[:, None]
    order = np.argsort(cells[..., 2].mean(axis=1))
    axes.add_collection(PolyCollection(cells[order, :, :2], color=paint[order], linewidths=0.4))
    axes.set(xlim=(-58, 58), ylim=(-12, 136), aspect="equal")
    axes.axis("off")


def draw_net(axes: plt.Axes, surface: geom.Spline, colour: str) -> None:
    net = (surface.points @ VIEW.T)[..., :2]
    axes.add_collection(LineCollection([*net, *net.swapaxes(0, 1)], colors=colour, linewidths=0.7))
    axes.plot(net[..., 0].ravel(), net[..., 1].ravel(), "o", color=colour, markersize=2.6)


def main(bezkit: str, picture: str) -> None:
    sources, results, bound = convert(bezkit)
    figure, panels = plt.subplots(1, 3, figsize=(9.6, 4.4), dpi=125)
    figure.subplots_adjust(left=0, right=0.9, bottom=0.01, top=0.87, wspace=0)
    for axes, name, surfaces, colour in zip(
        panels[:2], ("Source", "Result"), (sources, results), ("#c2410c", "#0057b8"), strict=True
    ):
        face = surfaces[0]
        draw_solid(axes, surfaces)
        draw_net(axes, face, colour)
        degrees, counts = (" × ".join(map(str, pair)) for pair in (face.degrees, face.points.shape[:2]))
        axes.set_title(f"{name}: degree {degrees}\n{counts} control points on this face", fontsize=11)

    pairs = zip(sources, results, strict=True)
    distances = [quads(np.linalg.norm(a.evaluate(*GRID) - b.evaluate(*GRID), axis=-1)).mean(axis=1) for a, b in pairs]
    scale = plt.cm.ScalarMappable(plt.Normalize(0, TOLERANCE), "YlGnBu")
    draw_solid(panels[2], results, scale.to_rgba(np.concatenate(distances))[:, :3])
    panels[2].set_title(f"Distance between them\nproved to be at most {np.ceil(bound * 1e5) / 1e5:.5f} mm", fontsize=11)
    legend = figure.colorbar(scale, cax=figure.add_axes((0.885, 0.12, 0.014, 0.62)))
    legend.set_ticks([0, TOLERANCE / 2, TOLERANCE], labels=["0", f"{TOLERANCE / 2}", f"{TOLERANCE} mm\n(tolerance)"])

    # A palette makes the file several times smaller.
    figure.canvas.draw()
    image = Image.fromarray(np.asarray(figure.canvas.buffer_rgba())).convert("RGB")
    image.quantize(255, Image.Quantize.MEDIANCUT).save(picture, optimize=True)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
