// Curves, surfaces and triangles. A member that returns a type of another topic is defined with that type.
#ifndef BEZKIT_GEOMETRY_HPP
#define BEZKIT_GEOMETRY_HPP

#include <array>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "arrays.hpp"

namespace bezkit {

struct Reduced;
struct Piece;
struct Matching;

/// A curve, surface or triangle. It never changes, so copies share it, and any thread may read it.
class Geometry {
public:
    explicit Geometry(Owned<bezkit_geometry> handle) : handle_(std::move(handle)) {}

    /// Empty `weights` make a polynomial, here and below.
    static Geometry bezier(Context &cx, bezkit_shape shape, std::array<size_t, 2> degree, size_t dimension,
                           const Numbers &points, const Numbers &weights = {}) {
        return make(cx, bezkit_geometry_new_bezier, shape, degree[0], degree[1], dimension, points.data(),
                    or_null(weights), count(dimension, points, weights));
    }

    static Geometry curve(Context &cx, size_t degree, const Numbers &knots, size_t dimension, const Numbers &points,
                          const Numbers &weights = {}) {
        return make(cx, bezkit_geometry_new_curve, degree, knots.data(), knots.size(), dimension, points.data(),
                    or_null(weights), count(dimension, points, weights));
    }

    static Geometry surface(Context &cx, size_t degree_u, const Numbers &knots_u, size_t degree_v,
                            const Numbers &knots_v, size_t dimension, const Numbers &points,
                            const Numbers &weights = {}) {
        return make(cx, bezkit_geometry_new_surface, degree_u, knots_u.data(), knots_u.size(), degree_v, knots_v.data(),
                    knots_v.size(), dimension, points.data(), or_null(weights), count(dimension, points, weights));
    }

    const bezkit_geometry *get() const noexcept { return handle_.get(); }

    bezkit_geometry_info info() const {
        bezkit_geometry_info result{};
        if (bezkit_status status = bezkit_geometry_describe(nullptr, get(), &result)) {
            throw Error(status, "the geometry is empty");
        }
        return result;
    }

    Numbers points(Context &cx) const { return cx.fetch<double>(bezkit_geometry_points, get()); }
    Numbers weights(Context &cx) const { return cx.fetch<double>(bezkit_geometry_weights, get()); }
    Numbers knots(Context &cx, size_t axis = 0) const { return cx.fetch<double>(bezkit_geometry_knots, get(), axis); }

    /// The values at a list of t, or of pairs (u, v).
    Numbers evaluate(Context &cx, const Numbers &parameters) const {
        return cx.fetch<double>(bezkit_geometry_evaluate, get(), parameters.data(), places(parameters));
    }

    /// The values and the derivatives up to `order` at a list of t, or of pairs (u, v).
    Numbers derivatives(Context &cx, const Numbers &parameters, int32_t order) const {
        return cx.fetch<double>(bezkit_geometry_sample, get(), order, parameters.data(), places(parameters));
    }

    Geometry elevate(Context &cx, size_t degree_u, size_t degree_v = 0) const {
        return make(cx, bezkit_geometry_elevate, get(), degree_u, degree_v);
    }

    Geometry insert_knots(Context &cx, size_t axis, const Numbers &values) const {
        return make(cx, bezkit_geometry_insert_knots, get(), axis, values.data(), values.size());
    }

    std::pair<Geometry, Geometry> split(Context &cx, size_t axis, double at) const {
        bezkit_geometry *before = nullptr, *after = nullptr;
        cx.call(bezkit_geometry_split, get(), axis, at, &before, &after);
        Owned<bezkit_geometry> first(before), second(after);
        return {Geometry(std::move(first)), Geometry(std::move(second))};
    }

    bezkit_distance_info distance(Context &cx, const Geometry &other) const {
        bezkit_distance_info result{};
        cx.call(bezkit_geometry_distance, get(), other.get(), &result);
        return result;
    }

    std::array<size_t, 2> true_degree(Context &cx, double tolerance) const {
        std::array<size_t, 2> degree{};
        cx.call(bezkit_geometry_true_degree, get(), tolerance, &degree[0], &degree[1]);
        return degree;
    }

    Reduced reduce(Context &cx, const bezkit_options &options) const;
    Reduced remove_knots(Context &cx, double tolerance) const;
    std::vector<Piece> reduce_to_pieces(Context &cx, const bezkit_options &options) const;
    std::vector<Piece> decompose(Context &cx) const;

    /// Finds maps onto the parameters of `other`, and proves a bound under them. A `tolerance` of 0 is none.
    Matching matching(Context &cx, const Geometry &other, double tolerance = 0) const;

private:
    template <class... Arguments> static Geometry make(Context &cx, Arguments... arguments) {
        return Geometry(cx.make<bezkit_geometry>(arguments...));
    }

    static std::vector<Piece> unpack(Context &cx, const Owned<bezkit_pieces> &list);
    static const double *or_null(const Numbers &weights) { return weights.empty() ? nullptr : weights.data(); }

    size_t places(const Numbers &parameters) const {
        return detail::rows("parameters", parameters, size_t(info().directions));
    }

    static size_t count(size_t dimension, const Numbers &points, const Numbers &weights) {
        size_t point_count = detail::rows("points", points, dimension);
        if (weights.empty() || weights.size() == point_count) return point_count;
        throw Error(BEZKIT_INVALID_INPUT, ("weights has " + std::to_string(weights.size()) + " numbers, but there are " +
                                           std::to_string(point_count) + " points").c_str());
    }

    std::shared_ptr<const bezkit_geometry> handle_;
};

} // namespace bezkit

#endif
