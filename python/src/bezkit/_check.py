"""Whether a model can be delivered. Places are in the coordinates of their part."""

from typing import Any, NamedTuple

import numpy as np

from ._arguments import Triple, triple, unless_nan
from ._context import fetch, fetch_bytes, output
from ._library import ffi, lib


class EdgeCheck(NamedTuple):
    """What was measured along one edge, by sampling."""

    part: int
    name: str
    faces: tuple[int, ...]
    """Indices into the faces of the part."""
    length: float
    gap: float
    """Its largest distance from its faces."""
    kink: float | None
    """The largest angle between the normals of its faces in degrees, or None without two faces."""
    curvature_jump: float | None
    at: Triple
    """The place of the gap."""
    kink_at: Triple | None
    curvature_at: Triple | None


class Finding(NamedTuple):
    """A fault that a receiver may reject."""

    kind: str
    """As in the command's report."""
    part: int | None
    name: str
    faces: tuple[int, ...]
    value: float | None
    limit: float | None
    at: Triple | None
    message: str


class Check:
    """What `Model.check` returns."""

    edges: list[EdgeCheck]
    """Those of a part are listed once, however often it is placed."""
    findings: list[Finding]
    """The worst comes first."""

    def __init__(self, made: Any) -> None:
        info = output(lib.bezkit_check_describe, made)
        self.edges = [_edge(made, index) for index in range(info.edge_count)]
        self.findings = [_finding(made, index) for index in range(info.finding_count)]


def _text(made: Any, kind: int, index: int) -> str:
    return fetch_bytes(lib.bezkit_check_text, made, kind, index).decode()


def _with_faces(function: Any, made: Any, index: int) -> tuple[Any, tuple[int, ...]]:
    info = ffi.new(ffi.typeof(function).args[3])
    return info, tuple(fetch(function, made, index, info, dtype=np.uintp).tolist())


def _edge(made: Any, index: int) -> EdgeCheck:
    info, faces = _with_faces(lib.bezkit_check_edge, made, index)
    name = _text(made, lib.BEZKIT_CHECK_TEXT_EDGE_NAME, index)
    measures = info.length, info.gap, unless_nan(info.kink), unless_nan(info.curvature_jump)
    places = tuple(info.at), triple(info.kink_at), triple(info.curvature_at)
    return EdgeCheck(info.part, name, faces, *measures, *places)


def _finding(made: Any, index: int) -> Finding:
    info, faces = _with_faces(lib.bezkit_check_finding, made, index)
    return Finding(
        kind=_text(made, lib.BEZKIT_CHECK_TEXT_FINDING_KIND, index),
        part=None if info.part < 0 else info.part,
        name=_text(made, lib.BEZKIT_CHECK_TEXT_FINDING_NAME, index),
        faces=faces,
        value=unless_nan(info.value),
        limit=unless_nan(info.limit),
        at=triple(info.at),
        message=_text(made, lib.BEZKIT_CHECK_TEXT_FINDING_MESSAGE, index),
    )
