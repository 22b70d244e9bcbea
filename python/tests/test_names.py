"""The public names that the other tests leave out, against closed forms."""

import bezkit
import numpy as np
import pytest
from numpy.testing import assert_allclose

T = np.linspace(0, 1, 9)
# (t, t²)
PARABOLA = [[0, 0], [0.5, 0], [1, 1]]
# A line in the parameters of a plane, and one in space.
TRIMMED = b"""ISO-10303-21;HEADER;ENDSEC;DATA;
#1=PCURVE('',#2,#3);#2=PLANE('',$);#3=DEFINITIONAL_REPRESENTATION('',(#4),$);
#4=BEZIER_CURVE('',1,(#6,#7),.UNSPECIFIED.,.F.,.F.);
#5=B_SPLINE_CURVE_WITH_KNOTS('',1,(#8,#9),.UNSPECIFIED.,.F.,.F.,(2,2),(0.,1.),.UNSPECIFIED.);
#6=CARTESIAN_POINT('',(0.,0.));#7=CARTESIAN_POINT('',(1.,2.));
#8=CARTESIAN_POINT('',(0.,0.,5.));#9=CARTESIAN_POINT('',(1.,2.,5.));
ENDSEC;END-ISO-10303-21;"""


def close(found, expected):
    assert_allclose(found, expected, atol=1e-12)


def saddle():
    """(u, v, u v)."""
    return bezkit.Bezier.patch([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]])


def test_a_curve_describes_itself():
    curve = bezkit.Bezier.curve(PARABOLA)
    assert (curve.shape, curve.dimension, curve.degree, curve.domain) == ("curve", 2, (2,), ((0, 1),))
    assert curve.weights is None and list(curve.knots[0]) == [0, 0, 0, 1, 1, 1]
    assert repr(curve) == "<Bezier curve of degree 2, 3 points in 2D>"
    assert len({curve, bezkit.Bezier.curve(PARABOLA), curve.elevate(3)}) == 2
    close(curve.derivatives(0.5, order=2), [[0.5, 0.25], [1, 1], [0, 2]])
    close(curve.normal(0), [0, 1])
    assert bezkit.__version__[0].isdigit()
    with pytest.raises(TypeError, match="make geometry"):
        bezkit.Geometry()


def test_a_curve_is_cut():
    curve = bezkit.Bezier.curve(PARABOLA)
    left, right = curve.split(0.5)
    close(left(T), np.c_[T / 2, T**2 / 4])
    close(right(0), [0.5, 0.25])
    first, second = curve.insert_knots(0.5).decompose()
    close(first.bezier.points, [[0, 0], [0.25, 0], [0.5, 0.25]])
    close(second.domain, [[0.5, 1]])


def test_surfaces_and_triangles():
    surface = bezkit.Spline.surface(1, ([0, 0, 2, 2], [0, 0, 1, 1]), saddle().points, np.ones((2, 2)))
    close(surface(2 * T[:, None], T)[..., 2], np.outer(T, T))
    close(surface.normal(0, 0), [0, 0, 1])
    close(surface.curvature(0, 0), [-1, 0, -1, 1])
    assert surface.split(0.5, axis=1)[1].domain == ((0, 2), (0.5, 1))
    triangle = bezkit.Bezier.triangle([[1, 0], [0, 1], [0, 0]])
    assert triangle.knots == ()
    close(triangle(0.2, 0.3), [0.2, 0.3])
    close(triangle.sub_triangle([[0.5, 0], [0, 0.5], [0, 0]])(0.2, 0.3), [0.1, 0.15])
    (piece,) = bezkit.reduce_to_pieces(triangle.elevate(3), 1, 1e-9)
    close(piece.domain, [[1, 0], [0, 1], [0, 0]])


def test_reduction_without_splitting():
    # 4 t (1 - t) has the mean 2/3, and its square the integral 8/15.
    bump = bezkit.Bezier.curve([0, 2, 0])
    line, bound, changed = bezkit.reduce(bump, 1, None, ends="free")
    assert isinstance(line, bezkit.Bezier) and changed and 2 / 3 <= bound <= 0.75
    close(line.points, [[2 / 3], [2 / 3]])
    close(bezkit.Plan("curve", 2, 1, dimension=1, ends="free").apply([bump.points]), [[[2 / 3], [2 / 3]]])
    function, integral = bezkit.squared_error(bump, bezkit.Bezier.curve([0, 0]))
    close(function(T)[:, 0], (4 * T * (1 - T)) ** 2)
    close(integral, 8 / 15)


def test_every_option_reaches_the_library():
    curve = bezkit.Bezier.curve(PARABOLA)
    assert bezkit.reduce(curve, 3, 1e-9, exact_degree=True, watertight=True, continuity=2).geometry.degree == (3,)
    assert len(bezkit.reduce_to_pieces(curve, 1, 0.02, splitting="halving", ends=("c0", "c0"))) == 4
    # The tangent turns by atan 2 in all, and a chord covers twice the angle.
    assert len(bezkit.reduce(curve, 1, 1, max_angle=0.05).geometry.points) > np.arctan(2) / 0.1
    with pytest.raises((bezkit.UnattainableError, bezkit.LimitExceededError)):
        bezkit.reduce(curve, 1, 1e-6, max_points=3)
    with pytest.raises(bezkit.LimitExceededError), bezkit.settings(threads=2, memory_limit=1000):
        curve(np.zeros(1000))


def test_a_count_of_points_takes_the_place_of_the_tolerance():
    # No line is closer to t² than h²/8 over a length h, and the chord is within h²/4.
    polyline, bound, _ = bezkit.reduce(bezkit.Bezier.curve(PARABOLA), 1, None, points=11)
    assert len(polyline.points) == 11 and 0.01 / 8 <= bound <= 0.01 / 3
    wave = bezkit.Bezier.patch(np.sin(np.arange(108.0) ** 2).reshape(6, 6, 3))
    assert bezkit.reduce(wave, 3, None, points=(7, 5)).geometry.points.shape == (7, 5, 3)


def test_simplifying_undoes_inserted_knots():
    bloated = bezkit.Bezier.curve(PARABOLA).insert_knots(T[1:-1])
    assert not bezkit.reduce(bloated, 2, 1e-6).changed
    close(bezkit.reduce(bloated, 2, 1e-6, simplify=True).geometry.points, PARABOLA)
    assert [len(bezkit.reduce_to_pieces(bloated, 2, 1e-6, simplify=flag)) for flag in (False, True)] == [8, 1]
    (record,) = bezkit.convert(bezkit.to_bytes([("arc", bloated)], "step"), 2, 1e-6, simplify=True).records
    assert (record.points_in, record.points_out) == (10, 3)


def test_high_effort_saves_points():
    wave = bezkit.Bezier.curve(np.c_[np.arange(10), np.sin(np.arange(10) ** 2)])
    fast, high = (bezkit.reduce(wave, 3, 1e-5, effort=effort) for effort in ("fast", "high"))
    assert len(high.geometry.points) < len(fast.geometry.points) and high.bound <= 1e-5


def test_a_convex_curve_stays_convex():
    # (t, t⁸) is so flat at its start that a plain fit swings about it.
    bend = bezkit.Bezier.curve(np.c_[T, T == 1])

    def least_turn(**options):
        jets = bezkit.reduce(bend, 3, 0.02, **options).geometry.derivatives(np.linspace(0, 1, 201), order=2)
        return min(jets[:, 1, 0] * jets[:, 2, 1] - jets[:, 1, 1] * jets[:, 2, 0])

    assert least_turn() < -1e-3 and least_turn(keep_convex=True) >= -1e-12


def test_options_that_do_not_go_together_are_named():
    curve = bezkit.Bezier.curve(PARABOLA)
    with pytest.raises(bezkit.UnsupportedError, match="points and tolerance"):
        bezkit.reduce(curve, 1, 0.1, points=5)
    with pytest.raises(bezkit.InvalidInputError, match="simplify needs a tolerance"):
        bezkit.reduce(curve, 1, None, simplify=True)
    with pytest.raises(bezkit.InvalidInputError, match="points is 0"):
        bezkit.reduce(curve, 1, None, points=0)
    with pytest.raises(bezkit.InvalidInputError, match="fast, high"):
        bezkit.reduce(curve, 1, 0.1, effort="low")
    with pytest.raises(bezkit.UnsupportedError, match="points .* Bézier pieces"):
        bezkit.reduce_to_pieces(curve, 1, None, points=5)
    with pytest.raises(bezkit.UnsupportedError, match="keep_convex"):
        bezkit.Plan("curve", 5, 3, keep_convex=True)


def test_fields_of_a_curve():
    curve = bezkit.Field(bezkit.Bezier.curve(PARABOLA))
    t = curve.component(0)
    assert (curve.shape, curve.dimension, curve.degree, curve.elevate(5).degree) == ("curve", 2, (2,), (5,))
    assert repr(curve) == "<Field over a curve of degree 2 in 2D>"
    close((1 - t + 2 / (1 + t) - (-t) * t)(T)[:, 0], 1 - T + 2 / (1 + T) + T**2)
    close((np.array([2, 3]) * curve)(0.5), [1, 0.75])
    close(curve.cross(curve.derivative())(T)[:, 0], T**2)
    close(t.antiderivative()(T)[:, 0], T**2 / 2)
    assert ((t + 1).sign(), (t - 0.5).sign(1e-9)) == ("positive", "mixed")
    assert curve([]).shape == (0, 2)
    quotient = 1 / (1 + t)
    assert quotient.is_rational and not t.is_rational
    for form in ("bezier", "spline"):
        close(quotient.to_geometry(form)(T)[:, 0], 1 / (1 + T))
    close((quotient.to_geometry("numerator")(T) / quotient.to_geometry("denominator")(T))[:, 0], 1 / (1 + T))
    _, (piece, domain) = bezkit.Field(bezkit.Bezier.curve(PARABOLA).insert_knots(0.5)).pieces()
    close(domain, [[0.5, 1]])
    close(piece(0.5), [0.75, 0.5625])


def test_fields_of_a_surface():
    height = bezkit.Field(saddle()).component(2)
    close(height.directional_derivative([2, 3])(T, 0.5)[:, 0], 1 + 3 * T)
    close(height.derivative(1, 1)(0.3, 0.4), [1])
    close(bezkit.surface_field(saddle(), "gaussian")(T, 0.5)[:, 0], -1 / (1.25 + T**2) ** 2)
    assert height.range(1e-6).high_at == (1, 1)


def test_a_plane_mirrors_a_light_halfway():
    plane = bezkit.Bezier.patch([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 0]]])
    (line,) = bezkit.reflection_lines(plane, [0, 0.5, 1], [0.6, 0, 1], [0, 1, 0])
    assert_allclose(line[:, 0], 0.3, atol=1e-6)


@pytest.mark.parametrize("format", ["text", "step", "iges"])
def test_what_was_read_is_written_without_its_trimming_curves(format):
    items = bezkit.read(TRIMMED)
    assert [(item.name, item.in_parameter_space) for item in items] == [("#4", True), ("#5", False)]
    (item,) = bezkit.read(bezkit.to_bytes(items, format))
    close(item.geometry.points, [[0, 0, 5], [1, 2, 5]])


def test_an_invalid_entity_has_its_error():
    broken = TRIMMED.replace(b"(0.,1.),.UNS", b"(1.,0.),.UNS")
    item = bezkit.read(broken)[1]
    assert item.geometry is None and isinstance(item.error, bezkit.InvalidInputError)
    with pytest.raises(bezkit.InvalidInputError, match="#5"):
        bezkit.to_bytes([item])
    (failure,) = bezkit.remove_file_knots(broken, 1e-3).failures
    assert (failure.number, failure.bound) == (5, None)


def test_knots_are_removed_from_a_file():
    refined = bezkit.to_bytes([("arc", bezkit.Bezier.curve(PARABOLA).insert_knots([0.3, 0.6]))], "iges")
    conversion = bezkit.remove_file_knots(refined, 1e-6, resolution=0.5)
    assert (conversion.format, conversion.resolution) == ("iges", 0.5)
    assert (conversion.records[0].points_in, conversion.records[0].points_out) == (5, 3)
    close(bezkit.read(conversion.contents)[0].geometry.points[:, :2], PARABOLA)
