"""Text, STEP, IGES, DXF and SVG files. Lengths in all but text are in millimetres, whatever the file's unit."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple, Unpack

from ._arguments import Degree, Ranges, choice, name_of, ranges, text
from ._context import call, fetch, fetch_bytes, make, output
from ._convert_options import GapLimit, KinkLimit, convert_options
from ._errors import Error, InvalidInputError, from_status
from ._geometry import Geometry, handle, wrap
from ._library import lib
from ._map import ParameterMap, fetch_maps
from ._reduce import Options, request
from ._storage import Location, contents_of, refuse_foreign, save

Format = Literal["text", "step", "iges", "dxf", "svg"]
_BY_SUFFIX: dict[str, Format] = {
    ".stp": "step",
    ".step": "step",
    ".p21": "step",
    ".igs": "iges",
    ".iges": "iges",
    ".dxf": "dxf",
    ".svg": "svg",
}


class _ItemFields(NamedTuple):
    name: str
    """In STEP, IGES and DXF the entity's number, as in "#307", "D391" or "#2F"."""
    geometry: Geometry | None
    """None if the entity is no valid spline; `error` then tells why."""
    label: str
    in_parameter_space: bool
    """Whether it is a trimming curve in the (u, v) of a surface."""
    error: Error | None


class Item(_ItemFields):
    """One curve, surface or triangle of a file."""

    # These are no fields of the tuple, since more would break the programs that unpack an item.
    number: int | None = None
    """In STEP, IGES and DXF the entity's number, as in its `Record`."""
    scale: float | None = None
    """The millimetres in the file's unit, which is 1 for text.

    For a curve in parameter space, a bound on the millimetres that a distance of 1 in (u, v) makes near the curve, or
    None if none is known.
    """


class File(list[Item]):
    """What `read` returns: a list of items, with what their file says of itself."""

    format: Format
    resolution: float | None
    """The one that the file states, or the smallest of several."""


class _RecordFields(NamedTuple):
    number: int
    changed: bool
    bound: float | None
    """A proved bound on how far the change moves the model, or None if it failed."""
    degree_in: tuple[int, ...]
    degree_out: tuple[int, ...]
    points_in: int
    points_out: int
    in_parameter_space: bool
    error: Error | None
    """Why the spline was left as it was."""


class Record(_RecordFields):
    """What became of one spline of a file."""

    # These are no fields of the tuple, since more would break the programs that unpack a record.
    trimmed: Ranges | None = None
    """If the spline was trimmed, the range of each parameter on which its bound holds. The model uses no more of it."""
    maps: tuple[ParameterMap, ...] = ()
    """If a `geometric` conversion has changed its parameters, the map from the old to the new in each direction."""
    parameters_kept: str | None = None
    """If such a conversion has replaced it and kept its parameters, the reason."""


class Conversion:
    """A converted STEP, IGES or DXF file, with a record for each spline."""

    contents: bytes
    format: Format
    resolution: float | None
    """The one that the file states. With a tolerance above it, a strict reader may see gaps."""
    records: list[Record]
    notes: list[str]
    """What the user should know besides, such as that a signature no longer matches."""

    def __init__(self, made: Any) -> None:
        info = output(lib.bezkit_conversion_describe, made)
        self.contents = fetch_bytes(lib.bezkit_conversion_write, made)
        self.format, self.resolution = name_of(info.format, "FORMAT"), info.resolution or None
        self.records = [_record(made, index) for index in range(info.count)]
        self.notes = fetch_bytes(lib.bezkit_conversion_notes, made).decode().splitlines()

    @property
    def failures(self) -> list[Record]:
        """The splines that could not be converted, and were left as they were."""
        return [record for record in self.records if record.error]

    def save(self, path: Location) -> None:
        """Writes the file, whole or not at all."""
        save(path, self.contents)


def _record(made: Any, index: int) -> Record:
    info, error = output(lib.bezkit_conversion_record, made, index), None
    if info.status != lib.BEZKIT_OK:
        error = from_status(info.status, fetch_bytes(lib.bezkit_conversion_message, made, index).decode())
    before, after = (tuple(degree)[: info.directions] for degree in (info.degree_in, info.degree_out))
    sizes = before, after, info.points_in, info.points_out
    bound = None if error else info.bound
    record = Record(info.number, bool(info.changed), bound, *sizes, bool(info.in_parameter_space), error)
    record.trimmed = ranges(fetch(lib.bezkit_conversion_trimmed, made, index))
    record.maps = fetch_maps(lib.bezkit_conversion_maps, made, index)
    record.parameters_kept = fetch_bytes(lib.bezkit_conversion_parameters_kept, made, index).decode() or None
    return record


def detect_format(source: Location | bytes) -> Format:
    """The format of a file by its content, which is not parsed. What is not STEP, IGES or DXF counts as text."""
    found: Format = name_of(output(lib.bezkit_format_detect, *contents_of(source)), "FORMAT")
    return found


def read(source: Location | bytes, *, placed: bool = False) -> File:
    """The items of a file, from its path or its bytes. The format is recognised from the content.

    A spline in a block of a DXF drawing has the coordinates of that block. With `placed`, it comes once for each copy
    that the inserts make, where model space shows it. Those are the items to write into another format.
    """
    file = make(lib.bezkit_file_read_placed if placed else lib.bezkit_file_read, *contents_of(source))
    summary = output(lib.bezkit_file_describe, file)
    format = name_of(summary.format, "FORMAT")

    def item(index: int) -> Item:
        info, geometry, error = output(lib.bezkit_file_item, file, index), None, None
        try:
            geometry = wrap(make(lib.bezkit_file_geometry, file, index))
        except Error as cause:
            if info.is_valid:
                raise
            error = cause
        name, label = (fetch_bytes(f, file, index).decode() for f in (lib.bezkit_file_name, lib.bezkit_file_label))
        made = Item(name, geometry, label, bool(info.in_parameter_space), error)
        made.number, made.scale = None if format == "text" else info.number, info.scale or None
        return made

    items = File(map(item, range(summary.count)))
    items.format, items.resolution = format, summary.resolution or None
    return items


Named = Mapping[str, Geometry] | Iterable[Item | tuple[str, Geometry]]


def _in_model_space(items: Named) -> Iterator[tuple[str, Geometry]]:
    for item in items.items() if isinstance(items, Mapping) else items:
        if not isinstance(item, Item):
            yield item
        elif not item.in_parameter_space:
            if item.geometry is None:
                raise InvalidInputError(f"the item {item.name!r} is no valid spline: {item.error}")
            yield item.name, item.geometry


def to_bytes(items: Named, format: Format = "text", *, resolution: float | None = None) -> bytes:
    """A new file of named geometries, or of what `read` returns, without the curves in parameter space.

    STEP and IGES state `resolution`, by default 0.001. DXF holds only curves. SVG holds only planar ones, as paths at
    true size within `resolution` of them, and reduces those that are rational or above degree 3.
    """
    file = make(lib.bezkit_file_new)
    for name, geometry in _in_model_space(items):
        call(lib.bezkit_file_add, file, text("name", name), handle(f"the item {name!r}", geometry))
    return fetch_bytes(lib.bezkit_file_write, file, choice("format", format, "FORMAT"), resolution or 0)


def _format_of(path: Location) -> Format:
    suffix = Path(path).suffix.lower()
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    refuse_foreign(path)
    return "text"


def write(path: Location, items: Named, format: Format | None = None, *, resolution: float | None = None) -> None:
    """Saves `to_bytes`, whole or not at all.

    The format follows the extension unless it is given, and the extension of a foreign format is refused.
    """
    save(path, to_bytes(items, format or _format_of(path), resolution=resolution))


def convert(
    source: Location | bytes,
    degree: Degree,
    tolerance: float | None,
    *,
    resolution: float | None = None,
    max_kink: KinkLimit = None,
    max_gap: GapLimit = None,
    keep_curvature: bool = False,
    trim: bool = False,
    sewing: float | None = None,
    **options: Unpack[Options],
) -> Conversion:
    """Reduces the splines of a STEP, IGES or DXF file, and keeps every other byte. Check `failures`, then `save`.

    Smooth edges stay within `max_kink` degrees, and edges within `max_gap` of their faces and vertices. With
    `keep_curvature`, the curvature stays continuous across the edges where it is. A spline that cannot keep one of
    these fails. Without `max_kink`, an edge that misses 0.1° only gets a note. With `trim`, a spline is fitted and
    proved only where the model uses it. `sewing` is as for `Model`. With `geometric`, only a spline whose parameters
    nothing depends on slides.
    """
    wanted = request(degree, tolerance, options)
    model = convert_options(max_kink, max_gap, sewing, keep_curvature, trim, resolution)
    return Conversion(make(lib.bezkit_cad_convert_with, *contents_of(source), wanted, model))


def remove_file_knots(
    source: Location | bytes,
    tolerance: float,
    *,
    resolution: float | None = None,
    max_kink: KinkLimit = None,
    max_gap: GapLimit = None,
    keep_curvature: bool = False,
    trim: bool = False,
    sewing: float | None = None,
) -> Conversion:
    """As `convert`, but keeps the degrees and removes the knots that `tolerance` can spare."""
    model = convert_options(max_kink, max_gap, sewing, keep_curvature, trim, resolution)
    return Conversion(make(lib.bezkit_cad_remove_knots_with, *contents_of(source), tolerance, model))
