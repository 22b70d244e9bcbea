#!/usr/bin/env python3
"""Runs `bezkit reduce` on DXF drawings, and judges the results as ezdxf reads them. Needs ezdxf, NumPy and SciPy.

Each drawing is converted in place, to cubics and to polynomial quadratics. It must keep its entities and their other
groups, gain no audit error, and have each spline within its bound under every insert. Its curves are then written as a
new DXF and as SVG, which must show them where its inserts put them. The exit status is 0 if nothing is at fault.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import geom
import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.boundary_paths import EdgePath, SplineEdge
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.entities.spline import Spline
from ezdxf.filemanagement import readfile
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.math import Matrix44, Vec3
from ezdxf.math.bspline import round_knots
from scipy.spatial import KDTree

MILLIMETRES = {0: 1.0, 1: 25.4, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1000.0}
SPLINE_CODES = {10, 20, 30, 11, 21, 31, 12, 22, 32, 13, 23, 33, 40, 41, 42, 43, 70, 71, 72, 73, 74}
EDGE_CODES = {10, 20, 11, 21, 12, 22, 13, 23, 40, 42, 73, 74, 94, 95, 96, 97}
SVG = "{http://www.w3.org/2000/svg}"


@dataclass
class Curve:
    """A spline of a drawing, with the coordinates of its block. One that has only fit points has no shape."""

    name: str
    shape: geom.Spline | None
    is_closed: bool = False
    has_fit_points: bool = False
    knot_tolerance: float | None = None

    def rounding(self) -> float:
        """How far it moves when its knots are rounded to their tolerance, as ezdxf does to draw it."""
        if self.shape is None or self.knot_tolerance is None:
            return 0
        knots = np.array(round_knots(self.shape.knots[0].tolist(), self.knot_tolerance))
        return geom.deviation(self.shape, replace(self.shape, knots=[knots]), per_span=4)

    def placed(self, matrix: Matrix44) -> "Curve":
        if self.shape is None:
            return self
        points = np.array([point.xyz for point in matrix.transform_vertices(self.shape.points)])
        return replace(self, shape=replace(self.shape, points=points))


def shape_of(degree: int, knots: Any, points: list[Vec3], weights: Any) -> geom.Spline | None:
    if not points:
        return None
    knots, order = np.array(knots), np.arange(len(points))
    if len(knots) == len(points) + 1:
        # One period of a periodic spline.
        period = knots[-1] - knots[0]
        knots = np.concatenate([knots[-degree - 1 : -1] - period, knots, knots[1 : degree + 1] + period])
        order = np.arange(len(points) + degree) % len(points)
    net = np.array([point.xyz for point in points])[order]
    return geom.Spline("", [degree], [knots], net, np.array(weights)[order] if len(weights) else None)


def curves_of(entity: DXFEntity) -> Iterator[Curve]:
    name = f"#{entity.dxf.handle}"
    if isinstance(entity, Spline):
        shape = shape_of(entity.dxf.degree, entity.knots, Vec3.list(entity.control_points), entity.weights)
        has_fit_points = len(entity.fit_points) > 0 or entity.dxf.hasattr("start_tangent")
        yield Curve(name, shape, entity.closed, has_fit_points, entity.dxf.knot_tolerance)
    elif isinstance(entity, DXFPolygon):
        edges = [edge for path in entity.paths if isinstance(path, EdgePath) for edge in path.edges]
        for number, edge in enumerate([edge for edge in edges if isinstance(edge, SplineEdge)], 1):
            points = [
                entity.ocs().to_wcs((*point.xy.vec2, entity.dxf.elevation.z))
                for point in Vec3.list(edge.control_points)
            ]
            shape = shape_of(edge.degree, edge.knot_values, points, edge.weights)
            yield Curve(f"{name}:{number}", shape, has_fit_points=len(edge.fit_points) > 0)


def placed(entities: Any, matrix: Matrix44) -> Iterator[Curve]:
    """The curves among some entities and in the blocks that they insert, as often as they are shown."""
    for entity in entities:
        yield from (curve.placed(matrix) for curve in curves_of(entity))
        if isinstance(entity, Insert) and (block := entity.block()) is not None:
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from placed(block, copy.matrix44() @ matrix)


def in_millimetres(drawing: Drawing) -> Matrix44:
    return Matrix44.scale(MILLIMETRES[drawing.header.get("$INSUNITS", 0)])


def all_curves(drawing: Drawing) -> list[Curve]:
    """The curves of each layout and of each block that is never inserted, in millimetres."""
    inserted = {entity.dxf.name.lower() for block in drawing.blocks for entity in block if isinstance(entity, Insert)}
    roots = [block for block in drawing.blocks if block.name.lower() not in inserted]
    return [curve for block in roots for curve in placed(block, in_millimetres(drawing))]


def parameters(curve: geom.Spline, per_span: int) -> np.ndarray:
    breaks = np.unique(np.clip(curve.knots[0], *curve.domain(0)))
    count = max(per_span, 512 // len(breaks))
    return np.append(np.linspace(breaks[:-1], breaks[1:], count, endpoint=False, axis=1).ravel(), breaks[-1])


def farthest_from(curve: geom.Spline, other: geom.Spline) -> float:
    """How far the samples of a curve lie from their nearest points on another, at most."""
    targets, dense = curve.evaluate(parameters(curve, 6))[:, None, None], parameters(other, 16)
    _, nearest = KDTree(other.evaluate(dense)).query(targets[:, 0, 0], k=4)
    low, high = dense[np.maximum(nearest - 1, 0)], dense[np.minimum(nearest + 1, len(dense) - 1)]
    for _ in range(4):
        tried = np.linspace(low, high, 9, axis=-1)
        points = other.evaluate(tried.ravel()).reshape(*tried.shape, 3)
        best = np.linalg.norm(points - targets, axis=-1).argmin(axis=-1)[..., None]
        low, high = (np.take_along_axis(tried, np.clip(best + step, 0, 8), -1)[..., 0] for step in (-1, 1))
    # The last samples are so close together that the chords between them stand for the curve.
    starts, chords = points[..., :-1, :], np.diff(points, axis=-2)
    shares = ((targets - starts) * chords).sum(axis=-1) / np.maximum((chords**2).sum(axis=-1), np.finfo(float).tiny)
    feet = starts + np.clip(shares, 0, 1)[..., None] * chords
    return float(np.linalg.norm(feet - targets, axis=-1).min(axis=(1, 2)).max())


def distance(source: geom.Spline, result: geom.Spline, geometric: bool) -> float:
    """The largest sampled distance, less what the judge's own rounding and chords can explain."""
    noise = float(np.abs(source.points).max()) * (1e-9 if geometric else 1e-13)
    if geometric:
        return max(farthest_from(source, result), farthest_from(result, source)) - noise
    return geom.deviation(source, result) - noise


def other_groups(path: Path) -> list[tuple[int, Any]]:
    """The groups of a file, without those that define a spline."""
    contents, kept, skipped = path.read_bytes(), [], set[int]()
    is_binary = contents.startswith(b"AutoCAD Binary DXF")
    with path.open(encoding="latin-1") as text:
        for code, value in binary_tags_loader(contents) if is_binary else ascii_tags_loader(text, skip_comments=False):
            if code not in skipped:
                kept.append((code, value))
                if code in (0, 100):
                    skipped = SPLINE_CODES if value == "AcDbSpline" else set()
                elif skipped is not SPLINE_CODES:
                    skipped = EDGE_CODES if code == 72 and int(value) == 4 else set()
    return kept


def entities(drawing: Drawing) -> list[tuple[str, str, str]]:
    return [(block.name, entity.dxftype(), entity.dxf.handle) for block in drawing.blocks for entity in block]


def audit(drawing: Drawing) -> Counter[int]:
    """The codes of the faults that ezdxf finds. It mends or removes the entities at fault, so this comes last."""
    auditor = drawing.audit()
    return Counter(fault.code for fault in auditor.errors + auditor.fixes)


def path_of(commands: str) -> geom.Spline:
    """An SVG path of one degree, with y upwards again."""
    spans = re.findall(r"([LQC])([^A-Z]+)", commands)
    [degree] = {"LQC".index(letter) + 1 for letter, _ in spans}
    points = np.array(re.sub("[A-Z]", " ", commands).split(), float).reshape(len(spans) * degree + 1, 2) * [1, -1]
    knots = np.concatenate([[0], np.repeat(np.arange(len(spans) + 1.0), degree), [len(spans)]])
    return geom.Spline("", [degree], [knots], np.pad(points, [(0, 0), (0, 1)]), None)


class Judge:
    """The runs on one drawing. Each method yields the faults that it finds."""

    def __init__(self, source: Path, folder: Path, arguments: argparse.Namespace) -> None:
        self.source, self.folder, self.arguments, self.measured = source, folder, arguments, 0
        drawing = readfile(source)
        self.entities, self.curves, self.groups = entities(drawing), all_curves(drawing), other_groups(source)
        self.shown = [curve.shape for curve in placed(drawing.modelspace(), in_millimetres(drawing)) if curve.shape]
        self.faults = audit(drawing)

    def reduce(self, source: Path, name: str, *flags: str) -> tuple[Path, dict[str, Any], str]:
        """Returns the output, the items of the report by their names, and the messages."""
        output, geometric = self.folder / name, ["--geometric"] if self.arguments.geometric else []
        request = [*flags, *geometric, "--tolerance", str(self.arguments.tolerance), "--report", "-"]
        run = subprocess.run([self.arguments.bezkit, "reduce", source, "-o", output, *request], capture_output=True)
        items = json.loads(run.stdout)["items"] if run.returncode in (0, 1) else []
        return output, {item["name"]: item for item in items}, run.stderr.decode()

    def within(
        self, name: str, source: geom.Spline, result: geom.Spline, bound: float, geometric: bool
    ) -> Iterator[str]:
        found = distance(source, result, geometric or self.arguments.geometric)
        self.measured += 1
        if not found <= bound <= self.arguments.tolerance:
            yield f"{name} moved by {found}, and its bound is {bound}"

    def in_place(self, degree: int, polynomial: bool) -> Iterator[str]:
        flags = ["--degree", str(degree), *(["--polynomial"] if polynomial else [])]
        output, items, _ = self.reduce(self.source, "once.dxf", *flags)
        drawing = readfile(output)
        if entities(drawing) != self.entities or other_groups(output) != self.groups:
            yield "something other than a spline has changed"
        if self.reduce(output, "twice.dxf", *flags)[0].read_bytes() != output.read_bytes():
            yield "a second conversion changes the file"
        if set(items) != {curve.name for curve in self.curves}:
            yield "the report does not list the splines of the drawing"
        for old, new in zip(self.curves, all_curves(drawing), strict=True):
            item = items[old.name]
            if (item["status"] == "failed") != (old.shape is None):
                yield f"{old.name} has the status {item['status']}: {item.get('message')}"
            elif old.shape and new.shape:
                yield from self.within(old.name, old.shape, new.shape, item["bound"], geometric=False)
                if new.shape.degrees[0] > degree or (polynomial and new.shape.weights is not None):
                    yield f"{old.name} does not conform"
                if item["status"] == "reduced" and not new.rounding() <= 0.01 * self.arguments.tolerance:
                    yield f"{old.name} moves by {new.rounding()} if its knots are rounded to their tolerance"
                if new.is_closed != old.is_closed or (item["status"] == "reduced" and new.has_fit_points):
                    yield f"{old.name} has flags or fit points that contradict it"
        if new_faults := audit(drawing) - self.faults:
            yield f"the audit has new errors: {new_faults}"

    def new_drawing(self) -> Iterator[str]:
        # A drawing is only written afresh from another format. This degree leaves each spline as it is.
        curves = self.reduce(self.source, "curves.txt", "--degree", "500")[0]
        output, items, _ = self.reduce(curves, "new.dxf", "--degree", "3")
        drawing = readfile(output)
        names = [entity.get_xdata("BEZKIT")[0].value for entity in drawing.modelspace()]
        if names != list(items):
            yield f"the new drawing has the names {names}"
        for name, old, new in zip(names, self.shown, all_curves(drawing), strict=True):
            assert new.shape
            yield from self.within(name, old, new.shape, items[name]["bound"], geometric=False)
        if faults := audit(drawing):
            yield f"the new drawing has audit errors: {faults}"

    def picture(self) -> Iterator[str]:
        output, items, messages = self.reduce(self.source, "paths.svg")
        if any(np.ptp(shape.points[:, 2]) > self.arguments.tolerance for shape in self.shown):
            yield from [] if "not planar" in messages else ["no error says that a curve is not planar"]
            return
        page = ElementTree.parse(output).getroot()
        left, top, width, height = page.attrib["viewBox"].split()
        if (page.get("width"), page.get("height")) != (f"{width}mm", f"{height}mm"):
            yield "the picture is not at true size"
        for shape, path in zip(self.shown, page.iter(f"{SVG}path"), strict=True):
            name, drawn = path.findtext(f"{SVG}title", ""), path_of(path.attrib["d"])
            flat = replace(shape, points=shape.points * [1, 1, 0])
            yield from self.within(name, flat, drawn, items[name]["bound"], geometric=True)
            on_page = drawn.evaluate(parameters(drawn, 8))[:, :2] * [1, -1] - [float(left), float(top)]
            if on_page.min() < 0 or (on_page > [float(width), float(height)]).any():
                yield f"{name} leaves the page"

    def all(self) -> Iterator[str]:
        yield from self.in_place(3, polynomial=False)
        yield from self.in_place(2, polynomial=True)
        if self.shown:
            yield from self.new_drawing()
            yield from self.picture()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bezkit", help="the command to run")
    parser.add_argument("drawings", nargs="+", type=Path)
    parser.add_argument("--tolerance", type=float, default=1e-3, help="in millimetres")
    parser.add_argument("--geometric", action="store_true", help="pass that flag on, and measure to nearest points")
    arguments, failed = parser.parse_args(), False
    for source in arguments.drawings:
        with tempfile.TemporaryDirectory() as folder:
            judge = Judge(source, Path(folder), arguments)
            faults = list(judge.all())
        print(f"{source.name}: {judge.measured} distances measured, {len(faults)} faults", *faults, sep="\n  ")
        failed |= bool(faults) or judge.measured == 0
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
