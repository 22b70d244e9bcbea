"""The parts, faces and instances of a STEP or IGES file. Lengths are in millimetres."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, Triple, numbers, or_zero, triple, whole
from ._check import Check
from ._context import default_options, fetch_bytes, make, output
from ._errors import Error, InvalidInputError, from_status
from ._library import lib
from ._mesh import MAX_VERTICES
from ._model_analysis import PartAnalysis, part_analysis
from ._model_mesh import ModelMesh
from ._storage import Location, contents_of


class Face(NamedTuple):
    """A bounded region of one surface."""

    name: str
    """The entity's number, as in "#307" or "D391"."""
    label: str
    kind: str
    """That of its surface, such as "plane", "cylinder" or "spline"."""
    colour: Triple | None
    """Red, green and blue in sRGB, from 0 to 1."""
    error: Error | None
    """Why it cannot be understood."""


class Part(NamedTuple):
    """A part or an assembly as the file defines it, once, however often it is placed."""

    name: str
    colour: Triple | None
    faces: list[Face]
    solid_count: int
    edge_count: int


class Instance(NamedTuple):
    """One placed copy of a part or an assembly."""

    name: str
    part: int
    parent: int | None
    """The instance of the assembly that holds it, which comes before it."""
    placement: Array
    """The matrix of shape (3, 4) that takes (x, y, z, 1) from the part into the model."""


class Omission(NamedTuple):
    """Something in a file that is not in its model, such as a part in another file."""

    name: str
    error: Error


class Counts(NamedTuple):
    """What a model holds as placed. A part counts if it has faces."""

    parts: int
    solids: int
    faces: int


class Model:
    """The parts, assemblies, faces and edges of a STEP or IGES file. It never changes."""

    counts: Counts

    def __init__(self, source: Location | bytes, *, sewing: float | None = None) -> None:
        """Reads a file from its path or its bytes. Loose faces are neighbours where their edges are within `sewing`.
        The open shells of a STEP file are sewn only if it is given.

        A face that cannot be understood raises nothing: check the `error` of each face, and `omissions`.
        """
        options = default_options(lib.bezkit_model_options_init)
        options.sewing = or_zero("sewing", sewing)
        self._handle = make(lib.bezkit_model_read, *contents_of(source), options)
        self._info = output(lib.bezkit_model_describe, self._handle)
        self.counts = Counts(self._info.placed_parts, self._info.placed_solids, self._info.placed_faces)

    @cached_property
    def parts(self) -> list[Part]:
        """The parts and assemblies that the file defines."""
        return [self._part(index) for index in range(self._info.part_count)]

    @cached_property
    def instances(self) -> list[Instance]:
        """Their placed copies."""
        return [self._instance(index) for index in range(self._info.instance_count)]

    @cached_property
    def omissions(self) -> list[Omission]:
        """What is left out apart from faces, which have an `error` of their own."""
        return [self._omission(index) for index in range(self._info.omission_count)]

    def check(
        self,
        *,
        degree: int | None = None,
        polynomial: bool = False,
        max_gap: float | None = None,
        max_kink: float | None = None,
        min_segment: float | None = None,
    ) -> Check:
        """Measures the edges, and finds faults and what breaks a receiver's limits. `max_kink` is in degrees."""
        options = default_options(lib.bezkit_check_options_init)
        options.degree = 0 if degree is None else whole("degree", degree, least=1)
        options.polynomial = bool(polynomial)
        for name, limit in {"max_gap": max_gap, "max_kink": max_kink, "min_segment": min_segment}.items():
            setattr(options, name, or_zero(name, limit))
        return Check(make(lib.bezkit_model_check, self._handle, options))

    def mesh(self, tolerance: float, *, max_vertices: int = MAX_VERTICES) -> ModelMesh:
        """Meshes every face within `tolerance` of its surface. One that needs more than `max_vertices` fails alone."""
        made = make(lib.bezkit_model_mesh_new, self._handle, tolerance, whole("max_vertices", max_vertices))
        return ModelMesh(made, self._face_counts())

    def analyze(
        self, *, direction: ArrayLike | None = None, min_draft: float = 1, accuracy: float = 0.01
    ) -> list[PartAnalysis]:
        """Proves the smallest radii of every face within its trimming, with one result for each of the `parts`.

        With a `direction` of pull it also finds the draft of each face, and whether that is below `min_draft` degrees.
        """
        options = default_options(lib.bezkit_model_analysis_options_init)
        options.accuracy, options.min_draft = accuracy, min_draft
        if direction is not None:
            options.direction = numbers("direction", direction, (3,)).tolist()
            if not any(options.direction):
                raise InvalidInputError("the direction of pull is zero")
        made = make(lib.bezkit_model_analyze, self._handle, options)
        return [part_analysis(made, part, count) for part, count in enumerate(self._face_counts())]

    def _face_counts(self) -> list[int]:
        return [output(lib.bezkit_model_part, self._handle, part).face_count for part in range(self._info.part_count)]

    def _text(self, kind: int, index: int, face: int = 0) -> str:
        return fetch_bytes(lib.bezkit_model_text, self._handle, kind, index, face).decode()

    def _part(self, index: int) -> Part:
        info = output(lib.bezkit_model_part, self._handle, index)
        name = self._text(lib.BEZKIT_MODEL_TEXT_PART_NAME, index)
        faces = [self._face(index, face) for face in range(info.face_count)]
        return Part(name, triple(info.colour), faces, info.solid_count, info.edge_count)

    def _face(self, part: int, face: int) -> Face:
        info, error = output(lib.bezkit_model_face, self._handle, part, face), None
        if info.status != lib.BEZKIT_OK:
            error = from_status(info.status, self._text(lib.BEZKIT_MODEL_TEXT_FACE_MESSAGE, part, face))
        texts = lib.BEZKIT_MODEL_TEXT_FACE_NAME, lib.BEZKIT_MODEL_TEXT_FACE_LABEL, lib.BEZKIT_MODEL_TEXT_FACE_KIND
        name, label, kind = (self._text(text, part, face) for text in texts)
        return Face(name, label, kind, triple(info.colour), error)

    def _instance(self, index: int) -> Instance:
        info = output(lib.bezkit_model_instance, self._handle, index)
        name = self._text(lib.BEZKIT_MODEL_TEXT_INSTANCE_NAME, index)
        placement = np.array([list(row) for row in info.placement])
        return Instance(name, info.part, None if info.parent < 0 else info.parent, placement)

    def _omission(self, index: int) -> Omission:
        status = output(lib.bezkit_model_omission, self._handle, index)
        error = from_status(status, self._text(lib.BEZKIT_MODEL_TEXT_OMISSION_MESSAGE, index))
        return Omission(self._text(lib.BEZKIT_MODEL_TEXT_OMISSION_NAME, index), error)
