// Basis functions, and the other forms of a polynomial.
#ifndef BEZKIT_BASIS_HPP
#define BEZKIT_BASIS_HPP

#include <array>

#include "arrays.hpp"

namespace bezkit {

/// The B-spline basis functions that are not zero at one parameter.
struct Basis {
    /// The index of the first of them.
    size_t first = 0;
    /// The `degree + 1` functions, then as many numbers for each order of derivative.
    Numbers values = {};

    static Basis at(Context &cx, size_t degree, const Numbers &knots, double t, size_t order = 0) {
        Basis found;
        found.values = cx.fetch<double>(bezkit_knots_basis, degree, knots.data(), knots.size(), t, order, &found.first);
        return found;
    }

    /// Whole-number knots for the domain [0, point_count - degree]. If they are `clamped`, the ends are repeated.
    static Numbers uniform_knots(Context &cx, size_t degree, size_t point_count, bool clamped) {
        return cx.fetch<double>(bezkit_knots_uniform, degree, point_count, clamped ? 1 : 0);
    }

    /// Rewrites the coefficients of a polynomial curve or patch in another basis.
    static Numbers convert(Context &cx, bezkit_form source, bezkit_form target, bezkit_shape shape,
                           std::array<size_t, 2> degree, size_t dimension, const Numbers &coefficients) {
        return cx.fetch<double>(bezkit_form_convert, source, target, shape, degree[0], degree[1], dimension,
                                coefficients.data(), detail::rows("coefficients", coefficients, dimension));
    }
};

} // namespace bezkit

#endif
