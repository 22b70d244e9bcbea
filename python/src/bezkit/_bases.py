"""Uniform knots, the B-spline basis, and the other bases of a polynomial."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Array, choice, curve_or_grid, numbers, pointer, whole
from ._context import fetch
from ._library import ffi, lib

Form = Literal["monomial", "hermite", "bezier", "uniform-bspline"]


@dataclass(frozen=True, eq=False)
class Basis:
    """The degree + 1 B-spline basis functions that can be other than zero at each parameter."""

    first: NDArray[np.intp]
    """The index of the first of them, in the shape of the parameters."""
    values: Array
    """It has two more axes: one for the order of the derivative from 0, and then one for the functions."""


def uniform_knots(degree: int, count: int, *, clamped: bool = True) -> Array:
    """Whole-number knots for `count` control points, with the domain [0, count - degree].

    Clamped knots repeat their ends, so that a curve starts and ends at a control point.
    """
    return fetch(lib.bezkit_knots_uniform, whole("degree", degree), whole("count", count), bool(clamped))


def basis_functions(degree: int, knots: ArrayLike, t: ArrayLike, *, order: int = 0) -> Basis:
    """The B-spline basis at a number or an array `t`, with its derivatives up to `order`.

    On `uniform_knots(degree, degree + 1)` these are the Bernstein polynomials.
    """
    degree, order = whole("degree", degree), whole("order", order)
    sequence, parameters = numbers("knots", knots, ("count",)), numbers("t", t)
    space, index = (degree, pointer(sequence), len(sequence)), ffi.new("size_t *")
    first, values = [], []
    for parameter in parameters.flat:
        values.append(fetch(lib.bezkit_knots_basis, *space, parameter, order, index))
        first.append(index[0])
    shape = parameters.shape
    return Basis(np.array(first, np.intp).reshape(shape), np.reshape(values, (*shape, order + 1, degree + 1)))


def convert_form(coefficients: ArrayLike, source: Form, target: Form) -> Array:
    """The coefficients of a polynomial curve or patch over the unit domain in another basis, and in the same shape.

    That is (degree + 1, dimension), or (degree_u + 1, degree_v + 1, dimension). "monomial" lists rising powers.
    "hermite" is for cubics: the values at 0 and 1, then the derivatives there. "uniform-bspline" is one span of a
    B-spline whose knots are the integers. Between "bezier" and the monomial or uniform form, rounding errors grow about
    threefold for each degree.
    """
    net = curve_or_grid("coefficients", coefficients)
    *counts, dimension = net.shape
    forms = choice("source", source, "FORM"), choice("target", target, "FORM")
    shape = lib.BEZKIT_SHAPE_CURVE if len(counts) == 1 else lib.BEZKIT_SHAPE_SURFACE
    arguments = *forms, shape, counts[0] - 1, counts[-1] - 1, dimension, pointer(net), math.prod(counts)
    return fetch(lib.bezkit_form_convert, *arguments, size=net.size).reshape(np.shape(coefficients))
