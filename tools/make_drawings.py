#!/usr/bin/env python3
"""Writes drawings with awkward splines into a folder, as text and binary. Needs ezdxf, which does all the writing."""

import math
import sys
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.math import Vec3, closed_uniform_bspline

WAVE = [(0, 0), (4, 12), (9, -3), (14, 11), (19, -8), (25, 2), (30, 0)]


def add_hatch(layout: BaseLayout, normal: tuple[float, float, float], height: float) -> None:
    """Two spline edges and a line around a hole that is one closed spline."""
    hatch = layout.add_hatch(color=8, dxfattribs={"extrusion": normal, "elevation": (0, 0, height)})
    outline = hatch.paths.add_edge_path()
    outline.add_spline(control_points=WAVE, degree=5)
    top = outline.add_spline(control_points=[(30, 0), (40, 20), (20, 45), (10, 20), (0, 30)], degree=4)
    top.weights, top.rational = [1, 2, 0.5, 3, 1], 1
    outline.add_line((0, 30), (0, 0))
    ring = closed_uniform_bspline([(15 + 4 * math.cos(i), 20 + 6 * math.sin(i)) for i in range(6)], order=5)
    hole = hatch.paths.add_edge_path(flags=0)
    hole.add_spline(control_points=ring.control_points, knot_values=ring.knots(), degree=4, periodic=1)


def flat(version: str, unit: int) -> Drawing:
    """Nested, mirrored, uneven and repeated inserts in the xy plane."""
    drawing = new(version, units=unit)
    leaf, twig, model = drawing.blocks.new("Leaf", base_point=(5, 1)), drawing.blocks.new("twig"), drawing.modelspace()
    leaf.add_open_spline(WAVE, degree=6, dxfattribs={"layer": "Blätter"})
    add_hatch(leaf, (0, 0, -1), 0)
    twig.add_blockref("LEAF", (10, 0), dxfattribs={"xscale": -3, "yscale": 0.5, "rotation": 30})
    model.add_blockref("Twig", (0, 100), dxfattribs={"xscale": 2, "yscale": 2, "extrusion": (0, 0, -1)})
    model.add_blockref("Leaf", (80, 0), dxfattribs={"rotation": 15, "xscale": 0.5}).grid((2, 2), (60, 50))
    drawing.blocks.new("spare").add_open_spline(WAVE, degree=4)
    drawing.paperspace().add_open_spline(WAVE, degree=5)

    model.add_line((-150, -50), (150, -50))
    corners = Vec3.list([(-100, 0), (-60, -30), (-40, 20), (-70, 10), (-80, 50), (-120, 30)])
    model.add_spline().set_closed(corners, degree=5)
    model.add_rational_spline([(x - 20, y - 30) for x, y in WAVE], [1] * len(WAVE), degree=3)
    fitted = model.add_open_spline([(x + 30, y - 30) for x, y in WAVE], degree=5)
    fitted.fit_points = [(30, -30), (45, -27), (60, -30)]
    fitted.update_dxf_attribs({"start_tangent": (1, 3), "end_tangent": (5, -2), "knot_tolerance": 0.01})
    fitted.set_xdata("ACAD", [(1000, "kept"), (1010, (1, 2, 3)), (1040, 0.5)])
    model.add_spline([(0, -45), (10, -40), (20, -45), (30, -40)])
    return drawing


def spatial() -> Drawing:
    """A helix, and a hatch and an insert in slanting planes."""
    drawing = new("R2013", units=ezdxf.units.CM)
    model, block = drawing.modelspace(), drawing.blocks.new("coil")
    block.add_helix(radius=5, pitch=2, turns=2)
    model.add_blockref("coil", (1, 2, 3), dxfattribs={"zscale": 7, "extrusion": (1, 2, 2)})
    add_hatch(model, (3, 0, 4), 12)
    return drawing


def main() -> None:
    folder = Path(sys.argv[1])
    flat("R2000", ezdxf.units.MM).saveas(folder / "flat_2000.dxf")
    flat("R2018", 0).saveas(folder / "flat_2018_binary.dxf", fmt="bin")
    spatial().saveas(folder / "spatial.dxf")


if __name__ == "__main__":
    main()
