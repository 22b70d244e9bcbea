"""Bézier and NURBS geometry at a lower degree, within a proved tolerance."""

from . import _library
from ._analysis import Analysis, Curvature, Extremum, analyze, level_curves, reflection_lines, surface_field
from ._bases import Basis, basis_functions, convert_form, uniform_knots
from ._check import Check, EdgeCheck, Finding
from ._comparison import Change, Comparison, EdgeChange, SplineChange, compare
from ._construction import circle, conic, interpolate, join, revolve
from ._context import settings
from ._curve_analysis import CurveAnalysis, analyze_curve, squared_curvature
from ._draft import isophotes, sections, squared_draft_sine
from ._errors import (
    CancelledError,
    Error,
    InvalidInputError,
    LimitExceededError,
    MalformedError,
    UnattainableError,
    UnsupportedError,
)
from ._field import Field, Range, Root
from ._files import Conversion, File, Item, Record, convert, detect_format, read, remove_file_knots, to_bytes, write
from ._geometry import Bezier, Geometry, Piece, Spline
from ._joint import Joint, joint
from ._map import ParameterMap
from ._mesh import Mesh, mesh, to_obj, write_obj
from ._model import Counts, Face, Instance, Model, Omission, Part
from ._model_analysis import Draft, FaceAnalysis, PartAnalysis
from ._model_mesh import FaceMesh, ModelMesh, PartMesh
from ._reduce import (
    Distance,
    Matching,
    Options,
    Plan,
    Reduced,
    SquaredError,
    distance,
    matching,
    reduce,
    reduce_to_pieces,
    remove_knots,
    squared_error,
    true_degree,
)
from ._scipy import from_scipy, to_scipy

__version__: str = _library.ffi.string(_library.lib.bezkit_version()).decode()
__all__ = [
    "Analysis",
    "Basis",
    "Bezier",
    "CancelledError",
    "Change",
    "Check",
    "Comparison",
    "Conversion",
    "Counts",
    "Curvature",
    "CurveAnalysis",
    "Distance",
    "Draft",
    "EdgeChange",
    "EdgeCheck",
    "Error",
    "Extremum",
    "Face",
    "FaceAnalysis",
    "FaceMesh",
    "Field",
    "File",
    "Finding",
    "Geometry",
    "Instance",
    "InvalidInputError",
    "Item",
    "Joint",
    "LimitExceededError",
    "MalformedError",
    "Matching",
    "Mesh",
    "Model",
    "ModelMesh",
    "Omission",
    "Options",
    "ParameterMap",
    "Part",
    "PartAnalysis",
    "PartMesh",
    "Piece",
    "Plan",
    "Range",
    "Record",
    "Reduced",
    "Root",
    "Spline",
    "SplineChange",
    "SquaredError",
    "UnattainableError",
    "UnsupportedError",
    "analyze",
    "analyze_curve",
    "basis_functions",
    "circle",
    "compare",
    "conic",
    "convert",
    "convert_form",
    "detect_format",
    "distance",
    "from_scipy",
    "interpolate",
    "isophotes",
    "join",
    "joint",
    "level_curves",
    "matching",
    "mesh",
    "read",
    "reduce",
    "reduce_to_pieces",
    "reflection_lines",
    "remove_file_knots",
    "remove_knots",
    "revolve",
    "sections",
    "settings",
    "squared_curvature",
    "squared_draft_sine",
    "squared_error",
    "surface_field",
    "to_bytes",
    "to_obj",
    "to_scipy",
    "true_degree",
    "uniform_knots",
    "write",
    "write_obj",
]
