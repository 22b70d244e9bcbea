"""The polyline of a curve or the triangles of a surface, and OBJ files of them."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array, text, whole
from ._context import fetch, fetch_bytes, make, output
from ._geometry import Geometry, handle
from ._library import ffi, lib
from ._storage import Location, refuse_foreign, save

MAX_VERTICES = 2_000_000


class Mesh:
    """What `mesh` returns. It never changes, so its arrays are read-only.

    That of a curve is a polyline: its points are in order, and it has no triangles, normals or corners.
    """

    points: Array
    triangles: NDArray[np.uint32]
    """Indices into `points`, anticlockwise about the normal."""
    normals: Array
    parameters: Array
    """A row (u, v) for each normal, or on a curve the t of each point."""
    corners: NDArray[np.uint32]
    """For each triangle, indices into `normals` and `parameters`. A point on a seam, crease or pole has several."""
    bound: float
    """A proved bound on the distance from the geometry at equal parameters."""

    def __init__(self, made: Any, *, is_polyline: bool) -> None:
        info = output(lib.bezkit_mesh_describe, made)
        self._handle, self.bound = made, info.bound
        arrays = mesh_arrays(made, info.dimension, is_polyline)
        # Files are written from the library's copy, which a change to these would not reach.
        for array in arrays:
            array.flags.writeable = False
        self.points, self.triangles, self.normals, self.parameters, self.corners = arrays

    def __repr__(self) -> str:
        return f"<Mesh of {len(self.points)} points and {len(self.triangles)} triangles within {self.bound:.3g}>"


def mesh_arrays(
    made: Any, dimension: int = 3, is_polyline: bool = False
) -> tuple[Array, NDArray[np.uint32], Array, Array, NDArray[np.uint32]]:
    """The points, triangles, normals, parameters and corners of a bezkit_mesh."""
    return (
        fetch(lib.bezkit_mesh_points, made).reshape(-1, dimension),
        fetch(lib.bezkit_mesh_triangles, made, dtype=np.uint32).reshape(-1, 3),
        fetch(lib.bezkit_mesh_normals, made).reshape(-1, 3),
        fetch(lib.bezkit_mesh_parameters, made).reshape((-1,) if is_polyline else (-1, 2)),
        fetch(lib.bezkit_mesh_corners, made, dtype=np.uint32).reshape(-1, 3),
    )


def mesh(geometry: Geometry, tolerance: float, *, max_vertices: int = MAX_VERTICES) -> Mesh:
    """A polyline within `tolerance` of a curve, or triangles within `tolerance` of a surface or triangle in space.

    There are no cracks between spans, across seams or at poles, and no triangle is without area.
    """
    made = make(lib.bezkit_mesh_new, handle("geometry", geometry), tolerance, whole("max_vertices", max_vertices))
    return Mesh(made, is_polyline=geometry.shape == "curve")


NamedMeshes = Mapping[str, Mesh] | Iterable[tuple[str, Mesh]]


def to_obj(meshes: NamedMeshes) -> bytes:
    """An OBJ file with an object for each named mesh. Its texture coordinates are the parameters."""
    handles, names = [], []
    for name, each in meshes.items() if isinstance(meshes, Mapping) else meshes:
        if not isinstance(each, Mesh):
            raise TypeError(f"the item {name!r} must be a bezkit.Mesh, not {type(each).__name__}")
        handles.append(each._handle)
        names.append(ffi.new("char[]", text("name", name)))
    return fetch_bytes(lib.bezkit_mesh_write_obj, handles, names, len(handles))


def write_obj(path: Location, meshes: NamedMeshes) -> None:
    """Saves `to_obj`, whole or not at all. The extension of another format is refused."""
    if Path(path).suffix.lower() != ".obj":
        refuse_foreign(path)
    save(path, to_obj(meshes))
