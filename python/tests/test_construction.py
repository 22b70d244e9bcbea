"""Interpolation, conics, revolution, transformation, joining and joints, against SciPy and closed forms."""

import math

import bezkit
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly, BSpline, CubicSpline

POINTS = np.array([[0, 0], [3, 4], [3, 5], [7, 5], [7, -4]], dtype=float)
T = np.linspace(0, 1, 41)
Z = [0, 0, 1]
# (t, t²)
PARABOLA = bezkit.Bezier.curve([[0, 0], [0.5, 0], [1, 1]])
# (u, v, u v)
SADDLE = bezkit.Bezier.patch([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]])
TRIANGLE = bezkit.Bezier.triangle(np.eye(3))


def close(found, expected):
    assert np.shape(found) == np.shape(expected)
    assert_allclose(found, expected, atol=1e-12)


@pytest.mark.parametrize(
    ("spacing", "sites"),
    [("chord", [0, 5, 6, 10, 19]), ("centripetal", np.cumsum([0, 5**0.5, 1, 2, 3])), ("uniform", range(5))],
)
def test_an_open_curve_is_the_natural_spline(spacing, sites):
    curve = bezkit.interpolate(POINTS, spacing=spacing)
    close(np.unique(curve.knots[0]), sites)
    t = curve.domain[0][1] * T
    close(curve(t), CubicSpline(sites, POINTS, bc_type="natural")(t))


def test_a_closed_curve_is_the_periodic_spline():
    ring = np.r_[POINTS, POINTS[:1]]
    for points in (POINTS, ring):
        curve = bezkit.interpolate(points, closed=True, spacing="uniform")
        close(curve(5 * T), CubicSpline(range(6), ring, bc_type="periodic")(5 * T))


def test_a_local_curve_has_the_slopes_of_the_chords():
    jets = bezkit.interpolate(POINTS, local=True, spacing="uniform").derivatives([1, 2, 3])
    close(jets[:, 0], POINTS[1:4])
    close(jets[:, 1], (POINTS[2:] - POINTS[:-2]) / 2)


def test_scalars_are_interpolated():
    close(bezkit.interpolate([1, 3, 5], spacing="uniform")(2 * T)[:, 0], 1 + 4 * T)


def test_each_direction_of_a_grid_has_its_own_keywords():
    grid = np.random.default_rng(1).random((4, 5, 3))
    surface = bezkit.interpolate(grid, closed=(True, False), spacing="uniform")
    rows = CubicSpline(range(5), np.r_[grid, grid[:1]], bc_type="periodic")(4 * T)
    close(surface(4 * T[:, None], 4 * T), CubicSpline(range(5), rows, axis=1, bc_type="natural")(4 * T))
    lattice = np.stack(np.meshgrid([0, 4, 8], [0, 9, 18, 27], indexing="ij"), axis=-1)
    assert bezkit.interpolate(lattice, spacing=("chord", "centripetal")).domain == ((0, 8), (0, 9))


@pytest.mark.parametrize(
    ("kind", "coordinates", "equation"),
    [
        ("ellipse", lambda t: (np.cos(t), np.sin(t)), lambda x, y: x**2 + y**2 - 1),
        ("parabola", lambda t: (t**2, 2 * t), lambda x, y: y**2 - 4 * x),
        ("hyperbola", lambda t: (np.cosh(t), np.sinh(t)), lambda x, y: x**2 - y**2 - 1),
    ],
)
def test_a_conic_meets_its_equation(kind, coordinates, equation):
    arc = bezkit.conic(kind, [1, 2], [3, 0], [0, 5], -1, 2)
    knots = np.unique(arc.knots[0])
    close(knots[[0, -1]], [-1, 2])
    close((arc(knots) - [1, 2]) / [3, 5], np.transpose(coordinates(knots)))
    close(equation(*((arc(3 * T - 1) - [1, 2]) / [3, 5]).T), 0 * T)


def test_a_circle_turns_about_its_normal():
    jets = bezkit.circle([1, 2, 3], [0, 6, 8], 2).derivatives(math.tau * T)
    spokes = jets[:, 0] - [1, 2, 3]
    tangents = jets[:, 1] / np.linalg.norm(jets[:, 1], axis=1, keepdims=True)
    close(np.linalg.norm(spokes, axis=1), 2 + 0 * T)
    close(np.cross(spokes, tangents), np.tile([0, 1.2, 1.6], (len(T), 1)))


def test_a_circle_revolves_into_a_torus():
    torus = bezkit.revolve(bezkit.circle([5, 0, 0], [0, 1, 0], 2), [0, 0, 0], Z)
    assert torus.domain == ((0, math.tau), (0, math.tau))
    x, y, z = torus(math.tau * T[:, None], math.tau * T).T
    assert_allclose(np.hypot(np.hypot(x, y) - 5, z), 2)


def test_a_negative_angle_turns_clockwise():
    wall = bezkit.revolve(bezkit.Bezier.curve([[3, 1, 0], [3, 1, 4]]), [1, 1, 0], Z, -math.pi / 2)
    close(wall(math.pi / 2, 0.25), [1, -1, 1])


def test_an_affine_map_keeps_the_kind_and_may_change_the_dimension():
    image = PARABOLA.transform([[0, -1, 5], [2, 0, 0], [1, 1, 0], [0, 0, 1]])
    assert isinstance(image, bezkit.Bezier) and image.weights is None
    close(image(T), np.c_[5 - T**2, 2 * T, T + T**2])
    close(TRIANGLE.transform(np.diag([2, 3, 4, 1]))(0.5, 0.25), [1, 0.75, 1])


def test_a_projective_map_divides_by_the_last_row():
    image = PARABOLA.insert_knots(0.5).transform([[1, 0, 0], [0, 1, 0], [0, 1, 1]])
    assert isinstance(image, bezkit.Spline)
    close(image(T), np.c_[T, T**2] / (1 + T**2)[:, None])


def test_halving_keeps_the_shape_and_uniform_knots():
    halved = bezkit.Spline.curve(3, np.arange(9), POINTS).halve()
    close(np.diff(halved.knots[0]), np.full(10, 0.5))
    close(halved(3 + 2 * T), BSpline(np.arange(9), POINTS, 3)(3 + 2 * T))
    assert [list(knots) for knots in SADDLE.halve(axis=1).knots] == [[0, 0, 1, 1], [0, 0, 0.5, 1, 1]]


def test_curves_of_different_degrees_are_joined():
    joined = bezkit.join((bezkit.Bezier.curve(points) for points in (POINTS[:2], POINTS[1:])), [2, 3, 7])
    assert joined.degree == (3,)
    close(joined(2 + T), np.outer(T, POINTS[1]))
    close(joined(3 + 4 * T), BPoly(POINTS[1:, None], [0, 1])(T))


def test_patches_are_joined_with_v_running_fastest():
    pieces = [piece.bezier for piece in SADDLE.insert_knots(0.5).insert_knots([0.25, 0.75], axis=1).decompose()]
    joined = bezkit.join(pieces, [0, 0.5, 1], [0, 0.25, 0.75, 1], tolerance=1e-12)
    close(joined(T[:, None], T)[..., 2], np.outer(T, T))


def test_a_gap_is_closed_only_within_the_tolerance():
    pieces = [bezkit.Bezier.curve([0, 1]), bezkit.Bezier.curve([1.01, 2])]
    with pytest.raises(bezkit.InvalidInputError, match="piece 1 .* above the tolerance"):
        bezkit.join(pieces, [0, 1, 2])
    assert 1 <= bezkit.join(pieces, [0, 1, 2], tolerance=0.02)(1)[0] <= 1.01


@pytest.mark.parametrize(
    ("points", "continuity"),
    [
        ([[1, 2], [2, 2]], "none"),
        ([[1, 1], [2, 1]], "c0"),
        ([[1, 1], [3, 5]], "g1"),
        ([[1, 1], [2, 3]], "c1"),
        # The parabola from t = 1 to 3, and from 1 to 2.
        ([[1, 1], [2, 3], [3, 9]], "g2"),
        ([[1, 1], [1.5, 2], [2, 4]], "c2"),
    ],
)
def test_a_joint_has_its_class(points, continuity):
    found = bezkit.joint(PARABOLA, "u-end", bezkit.Bezier.curve(points), "u-start", distance=1e-9)
    assert found.continuity == continuity


def test_a_joint_has_its_differences_and_tolerances():
    def meet(points, **tolerances):
        return bezkit.joint(PARABOLA, "u-end", bezkit.Bezier.curve(points), "u-start", **tolerances)

    bent = meet([[1, 1.5], [2, 1.5]], distance=0.6)
    assert (bent.continuity, bent.gap, bent.angle) == ("c0", 0.5, pytest.approx(math.atan(2)))
    assert meet([[1, 1], [2, 1]], distance=0, angle=1.2).continuity == "g1"
    # At twice the speed, the first derivative is doubled and the second is quadrupled.
    faster = meet([[1, 1], [2, 3], [3, 9]], distance=0)
    close([faster.first_derivative, faster.curvature, faster.second_derivative], [1 / 2, 0, 3 / 4])
    assert meet([[1, 1], [2, 3], [3, 9]], distance=0, relative=0.8).continuity == "c2"


def test_surfaces_meet_along_the_edges_that_are_named():
    low, high = SADDLE.split(0.5, axis=1)
    assert bezkit.joint(low, "v-end", high, "v-start", distance=1e-9).continuity == "c2"
    assert bezkit.joint(low, "v-start", high, "v-end", distance=1e-9).gap >= 1


@pytest.mark.parametrize("quantity", ["__call__", "derivatives", "normal", "curvature"])
@pytest.mark.parametrize("v", [T[:7], T[None, :7]])
def test_a_column_and_a_row_give_the_values_of_their_grid(quantity, v):
    sample = getattr(bezkit.Bezier.patch(np.random.default_rng(1).random((4, 3, 3))), quantity)
    close(sample(T[:, None], v), sample(*np.meshgrid(T, T[:7], indexing="ij")))


INVALID, UNSUPPORTED = bezkit.InvalidInputError, bezkit.UnsupportedError


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (INVALID, "must not be empty", lambda: bezkit.interpolate([])),
        (INVALID, "points has shape", lambda: bezkit.interpolate(np.zeros((2, 2, 2, 2)))),
        (INVALID, "at least 2", lambda: bezkit.interpolate(POINTS[:1])),
        (INVALID, "NaN", lambda: bezkit.interpolate([0, math.nan, 1])),
        (INVALID, "one value for a curve", lambda: bezkit.interpolate(POINTS, closed=(True, False))),
        (INVALID, "spacing is 'even'.*centripetal", lambda: bezkit.interpolate(POINTS, spacing="even")),
        (INVALID, "kind is 'circle'", lambda: bezkit.conic("circle", [0, 0], [1, 0], [0, 1], 0, 1)),
        (INVALID, "y has shape", lambda: bezkit.conic("ellipse", [0, 0], [1, 0], [0, 1, 0], 0, 1)),
        (INVALID, "parallel", lambda: bezkit.conic("ellipse", [0, 0], [1, 0], [2, 0], 0, 1)),
        (INVALID, "centre has shape", lambda: bezkit.circle([0, 0], Z, 1)),
        (INVALID, "radius", lambda: bezkit.circle(Z, Z, -1)),
        (INVALID, "dimension", lambda: bezkit.revolve(PARABOLA, Z, Z)),
        (INVALID, "angle", lambda: bezkit.revolve(bezkit.circle(Z, Z, 1), Z, Z, 360)),
        (INVALID, r"must have shape \(rows, 3\)", lambda: PARABOLA.transform(np.eye(2))),
        (INVALID, "last row", lambda: PARABOLA.transform([[1, 0, 0], [1, 0, -0.5]])),
        (INVALID, "axis", lambda: PARABOLA.halve(axis=1)),
        (UNSUPPORTED, "triangle", TRIANGLE.halve),
        (INVALID, "piece", lambda: bezkit.join([], [0, 1])),
        (INVALID, "room for 2 pieces", lambda: bezkit.join([PARABOLA], [0, 1, 2])),
        (INVALID, "breaks", lambda: bezkit.join([SADDLE], [0, 1])),
        (UNSUPPORTED, r"pieces\[0\]", lambda: bezkit.join([PARABOLA.halve()], [0, 1])),
        (TypeError, r"pieces\[0\] .* not Piece", lambda: bezkit.join(PARABOLA.decompose(), [0, 1])),
        (INVALID, "other_edge is 'end'", lambda: bezkit.joint(PARABOLA, "u-end", PARABOLA, "end", distance=0)),
        (INVALID, "cannot meet", lambda: bezkit.joint(PARABOLA, "u-end", SADDLE, "u-end", distance=0)),
        (INVALID, "distance", lambda: bezkit.joint(PARABOLA, "u-end", PARABOLA, "u-end", distance=-1)),
        (INVALID, "outside", lambda: SADDLE(T[:, None], [0, 2])),
    ],
)
def test_bad_input_is_named(error, words, call):
    with pytest.raises(error, match=words):
        call()
