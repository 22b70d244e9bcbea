"""Fields over whole splines, draft, sections and the analysis of curves, against SciPy and closed forms."""

import bezkit
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import BSpline

T = np.linspace(2, 5, 31)
# z = x² + y² over the square from -1 to 1.
BOWL = bezkit.Bezier.patch(
    [[[x, y, a + b] for y, b in ((-1, 1), (0, -1), (1, 1))] for x, a in ((-1, 1), (0, -1), (1, 1))]
)


def pair(degree, knots, seed):
    """One scalar spline as a field, and as SciPy has it."""
    values = np.random.default_rng(seed).uniform(-1, 1, len(knots) - degree - 1)
    return bezkit.Field(bezkit.Spline.curve(degree, knots, values[:, None])), BSpline(knots, values, degree)


def test_splines_with_different_knots_agree_with_scipy():
    (a, f), (b, g) = pair(3, [2, 2, 2, 2, 3, 4.5, 5, 5, 5, 5], 1), pair(2, [0, 1, 2, 3.3, 5, 6, 8], 2)
    field = (a * b - 2 * a.derivative()) / (b * b + 1)
    expected = (f(T) * g(T) - 2 * f(T, 1)) / (g(T) ** 2 + 1)
    assert field.domain == ((2, 5),)
    assert_allclose(field(T)[:, 0], expected, atol=1e-12)
    assert_allclose(field.to_geometry()(T)[:, 0], expected, atol=1e-12)
    assert_allclose(bezkit.reduce(field.to_geometry(), 3, 1e-4).geometry(T)[:, 0], expected, atol=1e-4)
    assert_allclose(b.antiderivative()(T)[:, 0], [g.integrate(2, t) for t in T], atol=1e-13)
    assert_allclose(a.integral(), [f.integrate(2, 5)])
    with pytest.raises(bezkit.InvalidInputError, match="different domains"):
        a + bezkit.Bezier.curve([0, 1])
    with pytest.raises(bezkit.UnsupportedError, match="ask for a spline"):
        a.to_geometry("bezier")


def test_roots_say_what_is_proved():
    zigzag = bezkit.Field(bezkit.Spline.curve(1, [0, 0, 1, 2, 3, 3], [[-1], [3], [0], [0]]))
    crossing, stretch = zigzag.roots()
    assert crossing.kind == "exactly-one" and crossing.interval[0] <= 0.25 <= crossing.interval[1]
    assert stretch == bezkit.Root((2, 3), "everywhere")
    assert (zigzag + 2).roots() == []


def test_a_bowl_has_circles_as_isophotes_and_sections():
    # At the radius r its normal is (-2 x, -2 y, 1), so the tangent of the draft angle is 1 / (2 r).
    assert_allclose(bezkit.squared_draft_sine(BOWL, [0, 0, 3])(0.75, 0.5), [0.5])
    for rings in bezkit.isophotes(BOWL, [0, 0, 1], np.pi / 4), bezkit.sections(BOWL, [7, 0, 0.25], [0, 0, -2]):
        assert len(rings) == 1
        assert_allclose(np.linalg.norm(2 * rings[0] - 1, axis=1), 0.5, atol=1e-9)
    assert bezkit.isophotes(BOWL, [0, 0, 1], -np.pi / 4) == []


def test_a_cubic_has_its_inflection_and_its_smallest_radius():
    # y = x³ from -1 to 1 bends most where 45 x⁴ = 1.
    cubic = bezkit.Bezier.curve([[-1, -1], [-1 / 3, 1], [1 / 3, -1], [1, 1]])
    x = 45**-0.25
    radius = (1 + 9 * x**4) ** 1.5 / (6 * x)
    found = bezkit.analyze_curve(cubic, accuracy=1e-6)
    assert found.normal == (0, 0, 1) and found.singular.shape == (0, 2)
    assert radius * (1 - 2e-6) <= found.smallest_radius[0] <= radius <= found.smallest_radius[1]
    assert_allclose(abs(2 * found.smallest_radius_at - 1), x, atol=1e-2)
    assert_allclose([found.curvature.low, found.curvature.high], [-1 / radius, 1 / radius], rtol=2e-6)
    assert_allclose(found.inflections, [[0.5, 0.5]], atol=1e-9)
    assert_allclose(bezkit.squared_curvature(cubic)((x + 1) / 2), [radius**-2])
    assert bezkit.analyze_curve(bezkit.Bezier.curve(np.tri(4, 3, -1))).normal is None
