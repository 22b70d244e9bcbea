"""What has become of a model in a second file. Lengths are in millimetres, and angles in degrees."""

from typing import Any, NamedTuple

from ._arguments import Ranges, Triple, ranges, triple, unless_nan
from ._context import fetch, fetch_bytes, make, output
from ._convert_options import GapLimit, KinkLimit, convert_options
from ._library import ffi, lib
from ._model import Counts
from ._storage import Location, contents_of


class Change(NamedTuple):
    """A figure of an edge in both files. It is None where a file lacks the edge, or the figure does not apply."""

    before: float | None
    after: float | None


class SplineChange(NamedTuple):
    """One spline before and after."""

    name: str
    """The entity's number, as in "#307" or "D391"."""
    part: str | None
    """The name of the part that uses it, or of the first of several. A spline of a wireframe has none."""
    faces: tuple[str, ...]
    """The names of the faces of that part that it shapes or bounds."""
    at: Triple | None
    """The place at which it has moved most, within `used`.

    None if it has not changed, or if its domain has and the comparison is not `geometric`.
    """
    used: Ranges | None
    """If it has changed and the two models use only a part of it, a range of each parameter that encloses that part."""


class EdgeChange(NamedTuple):
    """One edge before and after."""

    name: str
    part: str
    faces: tuple[str, ...]
    """The names of its faces. A seam has the same face twice."""
    gap: Change
    """Its largest distance from one of its faces."""
    vertex_gap: Change
    """The larger distance of its two ends from their vertices."""
    kink: Change
    """The largest angle between the normals of its two faces."""
    curvature_jump: Change
    gap_at: Triple | None
    """The place of the gap afterwards."""
    kink_at: Triple | None
    was_smooth: bool
    """Whether its faces met at less than 0.5°."""
    has_new_kink: bool
    """Whether it misses the limit on kinks."""
    has_new_gap: bool
    """Whether it or one of its vertices misses the limit on gaps."""
    has_lost_curvature: bool
    """Whether the curvature was continuous across it and no longer is."""


class Comparison:
    """What `compare` returns. Its figures are measured by sampling.

    A part counts once, however often it is placed. Places are in the coordinates of the whole model, at the first
    instance of their part.
    """

    counts: Counts
    """Those of the first file."""
    unit: float
    """The millimetres in the first file's unit of length."""
    analytic_faces: int
    """The faces whose surface holds no spline. A conversion leaves them exact."""
    analytic_curves: int
    """The edges whose curve holds no spline."""
    faulty_faces: int
    """The faces that cannot be understood, in the file that has more. No edge is measured against them."""
    splines: list[SplineChange]
    """One for each spline of the first file, in the order of a conversion's records."""
    edges: list[EdgeChange]
    """The edges of the first file, and then those that only the second has."""

    def __init__(self, made: Any) -> None:
        info = output(lib.bezkit_comparison_describe, made)
        self.counts, self.unit = Counts(info.placed_parts, info.placed_solids, info.placed_faces), info.unit
        self.analytic_faces, self.analytic_curves = info.analytic_faces, info.analytic_curves
        self.faulty_faces = info.faulty_faces
        self.splines = [_spline(made, index) for index in range(info.spline_count)]
        self.edges = [_edge(made, index) for index in range(info.edge_count)]


def _text(made: Any, kind: int, index: int, face: int = 0) -> str:
    return fetch_bytes(lib.bezkit_comparison_text, made, kind, index, face).decode()


def _faces(made: Any, kind: int, index: int, count: int) -> tuple[str, ...]:
    return tuple(_text(made, kind, index, face) for face in range(count))


def _change(figures: Any) -> Change:
    return Change(unless_nan(figures[0]), unless_nan(figures[1]))


def _spline(made: Any, index: int) -> SplineChange:
    info = ffi.new("bezkit_spline_change_info *")
    used = ranges(fetch(lib.bezkit_comparison_spline, made, index, info))
    return SplineChange(
        name=_text(made, lib.BEZKIT_COMPARISON_TEXT_SPLINE_NAME, index),
        part=_text(made, lib.BEZKIT_COMPARISON_TEXT_SPLINE_PART, index) if info.face_count else None,
        faces=_faces(made, lib.BEZKIT_COMPARISON_TEXT_SPLINE_FACE, index, info.face_count),
        at=triple(info.at),
        used=used,
    )


def _edge(made: Any, index: int) -> EdgeChange:
    info = output(lib.bezkit_comparison_edge, made, index)
    return EdgeChange(
        name=_text(made, lib.BEZKIT_COMPARISON_TEXT_EDGE_NAME, index),
        part=_text(made, lib.BEZKIT_COMPARISON_TEXT_EDGE_PART, index),
        faces=_faces(made, lib.BEZKIT_COMPARISON_TEXT_EDGE_FACE, index, info.face_count),
        gap=_change(info.gap),
        vertex_gap=_change(info.vertex_gap),
        kink=_change(info.kink),
        curvature_jump=_change(info.curvature_jump),
        gap_at=triple(info.gap_at),
        kink_at=triple(info.kink_at),
        was_smooth=bool(info.was_smooth),
        has_new_kink=bool(info.has_new_kink),
        has_new_gap=bool(info.has_new_gap),
        has_lost_curvature=bool(info.has_lost_curvature),
    )


def compare(
    before: Location | bytes,
    after: Location | bytes,
    *,
    max_kink: KinkLimit = None,
    max_gap: GapLimit = None,
    sewing: float | None = None,
    geometric: bool = False,
) -> Comparison:
    """Reads two STEP or two IGES files as models, and measures what has become of the first in the second.

    Splines and edges are paired by the numbers of their entities, which a conversion keeps. The edges are sewn and
    judged as the keywords say, so pass those that `convert` had. With `geometric`, the second file's splines may have
    other parameters, and their points are paired as by `matching`.
    """
    options = convert_options(max_kink, max_gap, sewing)
    options.matches_parameters = bool(geometric)
    return Comparison(make(lib.bezkit_cad_compare, *contents_of(before), *contents_of(after), options))
