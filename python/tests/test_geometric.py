"""Reduction with parameters that slide. SciPy evaluates the sources, the results and the maps."""

import copy
import pickle
from pathlib import Path

import bezkit
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly, NdBSpline

RAMP = (Path(__file__).parents[2] / "c_tests/ramp.stp").read_bytes()
SLIDING = {"polynomial": True, "geometric": True}
T = np.linspace(0, 1, 401)
SQUARE = 100 * np.array([[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]])
WEIGHTS = np.resize([1, 0.5**0.5], 9)
CIRCLE = bezkit.Spline.curve(2, [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], SQUARE, WEIGHTS)
ARC = bezkit.Bezier.curve(SQUARE[:3], WEIGHTS[:3])
CYLINDER = bezkit.Bezier.patch([[[x, y, 0], [x, y, 50]] for x, y in SQUARE[:3]], np.c_[WEIGHTS[:3], WEIGHTS[:3]])


def values(geometry, *parameters):
    """On the grid of the parameters."""
    weights = np.ones(geometry.points.shape[:-1]) if geometry.weights is None else geometry.weights
    lifted = np.concatenate([geometry.points * weights[..., None], weights[..., None]], axis=-1)
    found = NdBSpline(geometry.knots, lifted, geometry.degree)(np.stack(np.meshgrid(*parameters), axis=-1))
    return found[..., :-1] / found[..., -1:]


def apart(source, result, maps):
    """The largest sampled distance between the source at t and the result at φ(t)."""
    before = [start + (end - start) * T for start, end in source.domain]
    after = [bezkit.to_scipy(phi.spline)(t) for phi, t in zip(maps, before, strict=True)]
    for phi, t, s in zip(maps, before, after, strict=True):
        assert_allclose(phi.forward(t), s, atol=1e-13)
        assert_allclose(phi.backward(phi.forward(t)), t, atol=1e-12)
        assert np.all(np.diff(s) > 0)
    return np.linalg.norm(values(source, *before) - values(result, *after), axis=-1).max()


@pytest.mark.parametrize("effort", ["fast", "high"])
@pytest.mark.parametrize("source", [CIRCLE, ARC, CYLINDER])
def test_sliding_saves_points_within_the_bound(source, effort):
    slid = bezkit.reduce(source, 3, 0.03, effort=effort, **SLIDING)
    equal = bezkit.reduce(source, 3, 0.03, effort=effort, polynomial=True)
    assert apart(source, slid.geometry, slid.maps) <= slid.bound <= 0.03
    assert slid.geometry.points.size < equal.geometry.points.size and equal.maps == ()


def test_a_circle_is_four_cubics():
    # The usual cubic for a quarter of a circle is off by 2.7e-4 of the radius, and the best for a third by over 1e-3.
    pieces = bezkit.reduce_to_pieces(CIRCLE, 3, 0.03, **SLIDING)
    assert len(pieces) == 4
    for piece in pieces:
        bezier, ((start, end),), bound = piece
        t = np.linspace(start, end, 101)
        found = BPoly(bezier.points[:, None], [start, end])(piece.maps[0].forward(t))
        assert np.linalg.norm(found - values(CIRCLE, t), axis=-1).max() <= bound <= 0.03


@pytest.mark.parametrize("source", [ARC, CYLINDER])
def test_a_bezier_that_is_not_split_stays_one(source):
    slid = bezkit.reduce(source, 3, None, exact_degree=True, **SLIDING)
    assert isinstance(slid.geometry, bezkit.Bezier) and slid.changed
    assert apart(source, slid.geometry, slid.maps) <= slid.bound <= 0.03


@pytest.mark.parametrize("tolerance", [None, 0.03])
def test_the_map_is_the_identity_if_there_is_nothing_to_gain(tolerance):
    kept = bezkit.reduce(ARC, 3, tolerance, geometric=True)
    assert not kept.changed and kept.maps[0].is_identity and kept.maps[0].forward(0.3) == 0.3


def test_there_are_no_maps_where_parameters_cannot_slide():
    triangle = bezkit.Bezier.triangle([0, 1, 0, 0, 0, 0])
    flat = bezkit.reduce(triangle, 1, None, geometric=True)
    assert flat.geometry.degree == (1,) and flat.maps == bezkit.matching(triangle, flat.geometry).maps == ()
    assert bezkit.remove_knots(CIRCLE, 0.03).maps == CIRCLE.decompose()[0].maps == ()
    with pytest.raises(bezkit.UnsupportedError, match="geometric"):
        bezkit.Plan("curve", 5, 3, geometric=True)


def test_a_map_carries_numbers_and_arrays():
    # 1 + 4 t²
    phi = bezkit.ParameterMap(bezkit.Bezier.curve([1, 1, 5]))
    assert repr(phi) == "<ParameterMap from [0.0, 1.0] onto [1.0, 5.0]>" and not phi.is_identity
    assert (phi.forward(0.5), phi.backward(5)) == (2, 1) and type(phi.forward(np.float32(0.5))) is float
    grid = T[1:].reshape(20, 20).T
    assert_allclose(phi.forward(grid), 1 + 4 * grid**2)
    assert_allclose(phi.backward([[2], [3]]), [[0.5], [0.5**0.5]])
    assert phi.forward([]).shape == (0,)
    with pytest.raises(bezkit.InvalidInputError, match=r"parameters\[1\].* outside the domain \[1.0, 5.0\]"):
        phi.backward([2, 0])
    with pytest.raises(bezkit.InvalidInputError, match="real numbers"):
        phi.forward("half")
    with pytest.raises(bezkit.InvalidInputError, match="never fall"):
        bezkit.ParameterMap(bezkit.Bezier.curve([0, 2, 1]))
    with pytest.raises(TypeError, match="curve must be"):
        bezkit.ParameterMap([0, 1])


def test_results_keep_their_fields_and_are_copied_with_their_maps():
    reduced, (piece,) = (run(ARC, 3, 0.03, **SLIDING) for run in (bezkit.reduce, bezkit.reduce_to_pieces))
    assert reduced._fields == ("geometry", "bound", "changed") and piece._fields == ("bezier", "domain", "bound")
    assert reduced == bezkit.Reduced(*reduced) and bezkit.Reduced(*reduced).maps == bezkit.Piece(*piece).maps == ()
    for result in (reduced, piece):
        assert len({result.maps, pickle.loads(pickle.dumps(result)).maps, copy.deepcopy(result).maps}) == 1


def test_matching_bridges_domains_and_speeds():
    # The same arc at another speed and over [5, 7], with a radius that is larger by 0.5.
    wider = bezkit.Spline.curve(2, [5, 5, 5, 7, 7, 7], 1.005 * SQUARE[:3], [1, 1, 2])
    maps, bound = bezkit.matching(ARC, wider)
    assert 0.5 - 1e-12 <= apart(ARC, wider, maps) <= bound <= 0.55
    assert bezkit.matching(wider, ARC, tolerance=0.55).bound <= 0.55
    with pytest.raises(bezkit.InvalidInputError, match="tolerance is 0"):
        bezkit.matching(ARC, wider, 0)
    with pytest.raises(bezkit.InvalidInputError):
        bezkit.matching(ARC, CYLINDER)


@pytest.mark.parametrize("format", ["step", "iges", "dxf"])
def test_a_record_has_the_maps_of_a_spline_that_slid(format):
    source = bezkit.to_bytes({"circle": CIRCLE}, format)
    conversion = bezkit.convert(source, 3, 0.03, **SLIDING)
    (record,), (before,), (after,) = conversion.records, bezkit.read(source), bezkit.read(conversion.contents)
    assert apart(before.geometry, after.geometry, record.maps) <= record.bound <= 0.03
    assert record.parameters_kept is None
    (equal,) = bezkit.convert(source, 3, 0.03, polynomial=True).records
    assert (equal.maps, equal.parameters_kept) == ((), None)


def test_a_record_tells_why_a_spline_kept_its_parameters():
    marked = RAMP.replace(b"#23=", b"#28=POINT_ON_CURVE('',#21,0.25);#23=")
    record = bezkit.convert(marked, 3, 1e-3, geometric=True).records[1]
    assert (record.number, record.maps) == (21, ()) and "given by parameters" in record.parameters_kept


def test_a_geometric_comparison_pairs_points_over_different_domains():
    # The side #22 gets another domain and rises by 4 u (1 - u)³, which is most at x = 10.
    changed = RAMP.replace(b"(10.,10.,0.)", b"(10.,10.,1.)").replace(
        b"1.),.UNSPECIFIED.);\n#23", b"2.),.UNSPECIFIED.);\n#23"
    )
    assert bezkit.compare(RAMP, changed).splines[2].at is None
    assert bezkit.compare(RAMP, changed, geometric=True).splines[2].at[0] == pytest.approx(10, abs=1)
