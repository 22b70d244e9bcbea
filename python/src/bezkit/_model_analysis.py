"""The smallest radii and the draft of a model's faces. Points are in the coordinates of their part."""

from typing import Any, NamedTuple

from ._analysis import Extremum, to_extremum
from ._arguments import Array
from ._context import fetch, fetch_bytes, output
from ._errors import Error, from_status
from ._library import ffi, lib


class Draft(NamedTuple):
    """The angles in degrees between a face and the direction of pull. They are negative where it looks against it."""

    lowest: Extremum
    highest: Extremum
    is_below: bool
    """Whether the face falls short of the least draft, or has angles of both signs."""


class FaceAnalysis(NamedTuple):
    """What is proved about one face within its trimming, and outside its singular places."""

    convex: Extremum | None
    """The smallest radius with which it bulges outwards, or None if it has none below 1000 times its size."""
    concave: Extremum | None
    draft: Draft | None
    singular: Array
    """A point of each place that is left out, such as the apex of a cone."""
    has_area: bool
    is_accurate: bool
    """Whether the bounds are as close as was asked for. They are true in any case."""
    error: Error | None
    """Why it has no figures."""


class PartAnalysis(NamedTuple):
    """What `Model.analyze` returns for one part, however often it is placed."""

    faces: list[FaceAnalysis]
    convex: tuple[Extremum, int] | None
    """The smallest convex radius of the faces that have not failed, and the index of the face that holds its place."""
    concave: tuple[Extremum, int] | None


def part_analysis(made: Any, part: int, face_count: int) -> PartAnalysis:
    info = output(lib.bezkit_model_analysis_part, made, part)
    convex, concave = to_extremum(info.convex), to_extremum(info.concave)
    return PartAnalysis(
        faces=[_face(made, part, face) for face in range(face_count)],
        convex=(convex, info.convex_face) if convex else None,
        concave=(concave, info.concave_face) if concave else None,
    )


def _face(made: Any, part: int, face: int) -> FaceAnalysis:
    info, error = ffi.new("bezkit_face_analysis_info *"), None
    singular = fetch(lib.bezkit_model_analysis_face, made, part, face, info).reshape(-1, 3)
    if info.status != lib.BEZKIT_OK:
        error = from_status(info.status, fetch_bytes(lib.bezkit_model_analysis_message, made, part, face).decode())
    lowest, highest = to_extremum(info.lowest_draft), to_extremum(info.highest_draft)
    draft = Draft(lowest, highest, bool(info.is_below_draft)) if lowest and highest else None
    radii = to_extremum(info.convex), to_extremum(info.concave)
    return FaceAnalysis(*radii, draft, singular, bool(info.has_area), bool(info.is_accurate), error)
