"""The installed package, judged by SciPy and by closed forms."""

import pickle
import sys
import threading

import bezkit
import numpy as np
import pytest
from scipy.interpolate import BPoly, NdBSpline, make_interp_spline

ARCH = np.array([[0, 0, 0], [1, 3, 0], [2, -1, 0], [3, 3, 0], [4, 0, 0]], dtype=float)
STEPS = np.linspace(0, 1, 2001)


def bernstein(points):
    return BPoly(points[:, None], [0, 1])(STEPS)


def largest(vectors):
    return np.linalg.norm(vectors, axis=-1).max()


def paraboloid(sign):
    """z = x² + sign y² over [-1, 1]²."""
    line, square = [-1, 0, 1], [1, -1, 1]
    return bezkit.Bezier.patch([[[line[i], line[j], square[i] + sign * square[j]] for j in range(3)] for i in range(3)])


def test_a_scipy_curve_comes_back_as_a_cubic_within_the_bound():
    sites = np.linspace(0, 1, 12)
    source = make_interp_spline(sites, np.c_[np.cos(6 * sites), np.sin(5 * sites)], k=7)
    result = bezkit.reduce(bezkit.from_scipy(source), 3, 1e-5)
    cubic = bezkit.to_scipy(result.geometry)
    gap = largest(cubic(STEPS) - source(STEPS))
    assert cubic.k == 3 and result.changed and gap <= result.bound <= 1e-5
    lower, upper = bezkit.distance(bezkit.from_scipy(source), result.geometry)
    assert 0.9 * gap <= lower <= upper and gap <= upper <= 1.1 * gap


def test_a_scipy_surface_keeps_its_directions():
    knots = np.repeat([0.0, 1], 6), np.repeat([0.0, 2], 3)
    source = NdBSpline(knots, np.random.default_rng(1).random((6, 3, 3)), (5, 2))
    result = bezkit.reduce(bezkit.from_scipy(source), 3, 1e-4)
    places = np.random.default_rng(2).random((2000, 2)) * [1, 2]
    assert result.geometry.degree == (3, 2)
    assert largest(bezkit.to_scipy(result.geometry)(places) - source(places)) <= result.bound <= 1e-4
    np.testing.assert_allclose(bezkit.from_scipy(source)(*places.T), source(places), atol=1e-14)


def test_weights_go_only_when_asked():
    quarter = bezkit.Bezier.curve([[1, 0], [1, 1], [0, 1]], [1, 0.5**0.5, 1])
    np.testing.assert_allclose(quarter.curvature(STEPS), 1)
    assert not bezkit.reduce(quarter, 3, 1e-6).changed
    with pytest.raises(bezkit.UnsupportedError, match="rational"):
        bezkit.to_scipy(quarter)
    cubic = bezkit.to_scipy(bezkit.reduce(quarter, 3, 1e-6, polynomial=True).geometry)
    np.testing.assert_allclose(np.linalg.norm(cubic(STEPS), axis=1), 1, atol=1e-6, rtol=0)


def test_pieces_cover_the_domain():
    pieces = bezkit.reduce_to_pieces(bezkit.Bezier.curve(ARCH), 3, 1e-3, method="chebyshev")
    ranges = np.array([piece.domain[0] for piece in pieces])
    assert ranges[0, 0] == 0 and ranges[-1, 1] == 1 and (ranges[1:, 0] == ranges[:-1, 1]).all()
    for piece, (start, end) in zip(pieces, ranges, strict=True):
        source = BPoly(ARCH[:, None], [0, 1])(start + (end - start) * STEPS)
        assert largest(bernstein(piece.bezier.points) - source) <= piece.bound <= 1e-3


def test_a_plan_takes_arrays_in_any_layout():
    sources = np.asfortranarray(np.random.default_rng(1).random((20, 8, 3)))
    results, bounds = bezkit.Plan("curve", 7, 3).apply_with_bounds(sources)
    assert results.shape == (20, 4, 3)
    for source, result, bound in zip(sources, results, bounds, strict=True):
        assert 0.8 * bound <= largest(bernstein(source) - bernstein(result)) <= bound


def test_elevation_and_knots_are_undone():
    curve = bezkit.Bezier.curve(ARCH)
    assert bezkit.true_degree(curve.elevate(9), 1e-9) == (4,)
    np.testing.assert_allclose(
        bezkit.remove_knots(curve.insert_knots([0.3, 0.6]), 1e-9).geometry.points, ARCH, atol=1e-9
    )
    assert pickle.loads(pickle.dumps(curve)) == curve


def test_arithmetic_agrees_with_values():
    curve, values = bezkit.Field(bezkit.Bezier.curve(ARCH)), bernstein(ARCH)
    field = (2 * curve - [1, 0, 0]) / (curve.dot(curve) + 1)
    np.testing.assert_allclose(field(STEPS), (2 * values - [1, 0, 0]) / ((values**2).sum(1) + 1)[:, None], atol=1e-13)
    np.testing.assert_allclose(curve.integral(), ARCH.mean(0))
    low, high, *_ = curve.component(1).range(1e-6)
    assert -1e-6 <= low <= 0 and values[:, 1].max() <= high <= values[:, 1].max() + 1e-5


def test_a_bowl_is_convex_and_a_saddle_is_not():
    bowl, saddle = bezkit.analyze(paraboloid(1)), bezkit.analyze(paraboloid(-1))
    assert (bowl.point_class, bowl.convex, saddle.point_class, saddle.convex) == ("elliptic", "yes", "hyperbolic", "no")
    low, high = bowl.gaussian.bounds
    assert 4 / 81 - 0.04 <= low <= 4 / 81 and 4 <= high <= 4.04
    assert ((bowl.umbilics[..., 0] <= 0.5) & (bowl.umbilics[..., 1] >= 0.5)).all(1).any()
    (ring,) = bezkit.level_curves(bezkit.surface_field(paraboloid(1), "gaussian"), 1)
    np.testing.assert_allclose(np.linalg.norm(ring - 0.5, axis=1), 0.25, atol=1e-3)


@pytest.mark.parametrize("name", ["part.stp", "part.IGS"])
def test_a_cad_file_is_converted(tmp_path, name):
    bezkit.write(tmp_path / name, {"arch": bezkit.Bezier.curve(ARCH)})
    conversion = bezkit.convert(tmp_path / name, 3, 1e-3)
    assert not conversion.failures
    conversion.save(tmp_path / name)
    (item,) = bezkit.read(tmp_path / name)
    assert (item.label, item.geometry.degree) == ("arch", (3,))
    assert largest(item.geometry(STEPS) - bernstein(ARCH)) <= conversion.records[0].bound <= 1e-3


def test_the_extension_of_a_foreign_format_is_refused_unless_the_format_is_given(tmp_path):
    items, path = {"arch": bezkit.Bezier.curve(ARCH)}, tmp_path / "part.3DM"
    with pytest.raises(bezkit.InvalidInputError, match="stands for a CAD format"):
        bezkit.write(path, items)
    assert not path.exists()
    bezkit.write(path, items, "text")
    assert [item.name for item in bezkit.read(path)] == ["arch"]


def test_a_conversion_has_notes():
    contents = bezkit.to_bytes({"arch": bezkit.Bezier.curve(ARCH)}, "step")
    assert bezkit.convert(contents, 3, 1e-3).notes == []
    (note,) = bezkit.convert(contents + b"SIGNATURE\nMIIG\nENDSEC;\n", 3, 1e-3).notes
    assert "signature" in note


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (bezkit.InvalidInputError, "shape", lambda: bezkit.Plan("curve", 7, 3).apply(np.zeros((5, 7, 3)))),
        (bezkit.InvalidInputError, "shape", lambda: bezkit.Bezier.curve(ARCH, [1, 1])),
        (bezkit.InvalidInputError, "weight", lambda: bezkit.Bezier.curve(ARCH, [1, 1, -1, 1, 1])),
        (bezkit.InvalidInputError, "tolerance", lambda: bezkit.reduce(bezkit.Bezier.curve(ARCH), 3, 0)),
        (bezkit.UnattainableError, "round", lambda: bezkit.reduce(bezkit.Bezier.curve(ARCH), 3, 1e-30)),
        (bezkit.MalformedError, "line 1", lambda: bezkit.read(b"curve cut 3")),
        (TypeError, "no option", lambda: bezkit.reduce(bezkit.Bezier.curve(ARCH), 3, 1e-3, smooth=True)),
    ],
)
def test_errors_name_their_cause(error, words, call):
    with pytest.raises(error, match=words):
        call()


def long_reduction():
    knots = np.arange(50_006.0)
    return bezkit.reduce(bezkit.Spline.curve(5, knots, np.random.default_rng(1).random((50_000, 3))), 3, 1e-3)


def test_progress_cancels():
    with pytest.raises(bezkit.CancelledError), bezkit.settings(progress=lambda fraction: False):
        long_reduction()


def test_other_threads_run_during_a_call():
    # With this interval, the counter gets the interpreter only if the call gives it up.
    plan, sources = bezkit.Plan("curve", 7, 3), np.ones((500_000, 8, 3))
    go, turns, interval = threading.Lock(), [], sys.getswitchinterval()
    go.acquire()
    other = threading.Thread(target=lambda: turns.append(go.acquire()))
    other.start()
    sys.setswitchinterval(1000)
    try:
        go.release()
        plan.apply_with_bounds(sources)
        assert turns
    finally:
        sys.setswitchinterval(interval)
        other.join()
