"""The mesh of a whole model."""

from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array, choice
from ._context import fetch, fetch_bytes, make, output
from ._errors import Error, from_status
from ._library import lib
from ._mesh import mesh_arrays
from ._storage import Location, refuse_foreign, save

MeshFormat = Literal["obj", "stl", "glb"]
_BY_SUFFIX: dict[str, MeshFormat] = {".obj": "obj", ".stl": "stl", ".glb": "glb"}


class FaceMesh(NamedTuple):
    """The share of one face in the mesh of its part."""

    triangles: slice
    """Its rows among the triangles of the part."""
    bound: float | None
    """A proved bound on their distance from the face's surface, or None if it failed. It includes the `gap`."""
    gap: float | None
    """The largest distance from the surface of a vertex that lies on one of the face's edges."""
    error: Error | None
    """Why it has no triangles."""


class PartMesh(NamedTuple):
    """The mesh of one part, in the part's own coordinates."""

    points: Array
    triangles: NDArray[np.uint32]
    """Indices into `points`, anticlockwise as seen from outside."""
    normals: Array
    parameters: Array
    corners: NDArray[np.uint32]
    """For each triangle, indices into `normals` and `parameters`. A point on an edge has several of each."""
    faces: list[FaceMesh]


class ModelMesh:
    """What `Model.mesh` returns: each part's mesh once. The model's instances place them."""

    bound: float
    """The largest bound of a face. It passes the tolerance only where the file's edges lie off their surfaces."""
    failure_count: int
    """The number of faces that have an `error`."""

    def __init__(self, made: Any, face_counts: list[int]) -> None:
        info = output(lib.bezkit_model_mesh_describe, made)
        self._handle, self._face_counts = made, face_counts
        self.bound, self.failure_count = info.bound, info.failure_count

    @cached_property
    def parts(self) -> list[PartMesh]:
        """One for each of the model's parts, in their order."""
        return [self._part(index) for index in range(len(self._face_counts))]

    def _part(self, index: int) -> PartMesh:
        arrays = mesh_arrays(make(lib.bezkit_model_mesh_part, self._handle, index))
        return PartMesh(*arrays, [self._face(index, face) for face in range(self._face_counts[index])])

    def _face(self, part: int, face: int) -> FaceMesh:
        info = output(lib.bezkit_model_mesh_face, self._handle, part, face)
        rows = slice(info.first_triangle, info.first_triangle + info.triangle_count)
        if info.status == lib.BEZKIT_OK:
            return FaceMesh(rows, info.bound, info.gap, None)
        message = fetch_bytes(lib.bezkit_model_mesh_message, self._handle, part, face).decode()
        return FaceMesh(rows, None, None, from_status(info.status, message))

    def to_bytes(self, format: MeshFormat) -> bytes:
        """A file with every instance of the model."""
        chosen = choice("format", format, "MESH_FORMAT")
        return fetch(lib.bezkit_model_mesh_write, self._handle, chosen, dtype=np.uint8).tobytes()

    def save(self, path: Location, format: MeshFormat | None = None) -> None:
        """Saves `to_bytes`, whole or not at all.

        The format follows the extension unless it is given. The extension of a foreign format is refused, and one that
        promises nothing means OBJ.
        """
        save(path, self.to_bytes(format or _format_of(path)))


def _format_of(path: Location) -> MeshFormat:
    if known := _BY_SUFFIX.get(Path(path).suffix.lower()):
        return known
    refuse_foreign(path)
    return "obj"
