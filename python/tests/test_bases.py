"""Knots, basis functions and the forms of a polynomial, against SciPy and closed forms."""

import bezkit
import numpy as np
import pytest
from numpy.polynomial.polynomial import polygrid2d, polyval
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly, BSpline, CubicHermiteSpline

T = np.linspace(0, 1, 9)


def test_uniform_knots_are_whole_numbers():
    assert list(bezkit.uniform_knots(2, 5)) == [0, 0, 0, 1, 2, 3, 3, 3]
    assert list(bezkit.uniform_knots(2, 5, clamped=False)) == [-2, -1, 0, 1, 2, 3, 4, 5]


def test_the_basis_of_one_span_is_bernsteins():
    basis = bezkit.basis_functions(3, bezkit.uniform_knots(3, 4), 0.5)
    assert basis.first == 0 and basis.values.tolist() == [[1 / 8, 3 / 8, 3 / 8, 1 / 8]]


def test_the_basis_and_its_derivatives_are_scipys():
    knots, t = [0, 0, 0, 0, 1, 2.5, 2.5, 4, 4, 4, 4], np.linspace(0, 4, 12).reshape(3, 4)
    basis = bezkit.basis_functions(3, knots, t, order=2)
    assert basis.first.shape == (3, 4) and basis.values.shape == (3, 4, 3, 4)
    for order in range(3):
        every = np.zeros((3, 4, 7))
        np.put_along_axis(every, basis.first[..., None] + np.arange(4), basis.values[..., order, :], axis=-1)
        assert_allclose(every, BSpline(knots, np.eye(7), 3)(t, order), atol=1e-13)
    assert bezkit.basis_functions(3, knots, []).values.shape == (0, 1, 4)


CUBICS = {
    "monomial": lambda c: polyval(T, c).T,
    "hermite": lambda c: CubicHermiteSpline([0, 1], c[:2], c[2:])(T),
    "bezier": lambda c: BPoly(c[:, None], [0, 1])(T),
    "uniform-bspline": lambda c: BSpline(np.arange(-3, 5), c, 3)(T),
}


@pytest.mark.parametrize("source", CUBICS)
@pytest.mark.parametrize("target", CUBICS)
def test_every_form_gives_the_same_curve(source, target):
    given = np.random.default_rng(1).random((4, 2))
    assert_allclose(CUBICS[target](bezkit.convert_form(given, source, target)), CUBICS[source](given), atol=1e-13)


def test_scalars_and_patches_keep_their_shape():
    assert bezkit.convert_form([0, 2, 0], "bezier", "monomial").tolist() == [0, 4, -4]
    powers = np.random.default_rng(1).random((3, 5, 1))
    patch = bezkit.Bezier.patch(bezkit.convert_form(powers, "monomial", "bezier"))
    assert_allclose(patch(T[:, None], T)[..., 0], polygrid2d(T, T, powers[..., 0]))


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("degree is -1", lambda: bezkit.uniform_knots(-1, 3)),
        ("degree 3", lambda: bezkit.uniform_knots(3, 3)),
        ("outside", lambda: bezkit.basis_functions(1, [0, 0, 1, 1], [0.5, 2])),
        ("knot", lambda: bezkit.basis_functions(1, [0, 2, 1, 3], 1)),
        ("order is -1", lambda: bezkit.basis_functions(1, [0, 0, 1, 1], 0, order=-1)),
        ("Hermite", lambda: bezkit.convert_form([0, 1], "hermite", "bezier")),
        ("target is 'power'.*monomial", lambda: bezkit.convert_form([0, 1], "bezier", "power")),
        ("must not be empty", lambda: bezkit.convert_form([], "bezier", "monomial")),
        ("coefficients has shape", lambda: bezkit.convert_form(1, "bezier", "monomial")),
    ],
)
def test_bad_input_is_named(words, call):
    with pytest.raises(bezkit.InvalidInputError, match=words):
        call()


@pytest.mark.parametrize("count", [2**40, 2**62])
def test_a_huge_request_is_refused(count):
    with pytest.raises(bezkit.LimitExceededError):
        bezkit.uniform_knots(3, count)
    with pytest.raises(bezkit.LimitExceededError):
        bezkit.basis_functions(1, [0, 0, 1, 1], 0, order=count)
