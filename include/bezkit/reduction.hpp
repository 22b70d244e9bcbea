// The reduction of one geometry, and its distance from another.
#ifndef BEZKIT_REDUCTION_HPP
#define BEZKIT_REDUCTION_HPP

#include <vector>

#include "parameter_map.hpp"

namespace bezkit {

/// The request of a reduction. Set further fields of bezkit_options directly.
struct Options : bezkit_options {
    /// At most `max_degree` in each direction, within `max_distance`.
    Options(size_t max_degree, double max_distance) : bezkit_options(detail::defaults(bezkit_options_init)) {
        degree[0] = degree[1] = max_degree;
        tolerance = max_distance;
    }

    /// At most `max_degree`, without splitting. The bound tells the error.
    static Options unsplit(size_t max_degree) {
        Options options(max_degree, 0);
        options.no_split = 1;
        return options;
    }

    /// At most `max_degree`, with this many control points in u and in v. The bound tells the error.
    static Options with_points(size_t max_degree, size_t count_u, size_t count_v = 0) {
        Options options(max_degree, 0);
        options.points[0] = count_u;
        options.points[1] = count_v;
        return options;
    }
};

/// A result, with its `bound` and `changed`.
struct Reduced : bezkit_reduction_info {
    Geometry geometry;
    /// Empty, unless the reduction was `geometric`. Each direction then has a map, and the bound holds under them.
    std::vector<ParameterMap> maps = {};
};

/// A Bezier piece, with its `domain` or `corners`, and its `bound`.
struct Piece : bezkit_piece_info {
    Geometry geometry;
    /// Empty, unless a curve or surface had a `geometric` reduction. Each then takes a range [a, b] of `domain` onto
    /// itself, and the source at t corresponds to the piece at (phi(t) - a) / (b - a).
    std::vector<ParameterMap> maps = {};
};

/// The first of two shapes at t is nowhere further than `bound` from the second at phi(t). Triangles have no maps.
struct Matching {
    std::vector<ParameterMap> maps;
    double bound = 0;
};

/// A squared distance as a Bezier function of dimension 1, and its integral over the domain.
struct SquaredError {
    Geometry geometry;
    double integral = 0;
};

namespace detail {

/// Calls a function whose last parameters are `result, info`.
template <class... Arguments> Reduced reduced(Context &cx, Arguments... arguments) {
    bezkit_geometry *result = nullptr;
    const auto details = output<bezkit_reduction_info>(cx, arguments..., &result);
    return {details, Geometry(Owned<bezkit_geometry>(result))};
}

} // namespace detail

inline Reduced Geometry::reduce(Context &cx, const bezkit_options &options) const {
    bezkit_geometry *result = nullptr;
    bezkit_reduction_info details{};
    detail::MapOutputs made;
    cx.call(bezkit_geometry_reduce_with_maps, get(), &options, &result, &details, &made.u, &made.v);
    return {details, Geometry(Owned<bezkit_geometry>(result)), made.take()};
}

inline Reduced Geometry::reduce_bezier(Context &cx, const bezkit_options &options) const {
    return detail::reduced(cx, bezkit_geometry_reduce_bezier, get(), &options);
}

inline Reduced Geometry::remove_knots(Context &cx, double tolerance) const {
    return detail::reduced(cx, bezkit_geometry_remove_knots, get(), tolerance);
}

inline std::vector<Piece> Geometry::reduce_to_pieces(Context &cx, const bezkit_options &options) const {
    return unpack(cx, cx.make<bezkit_pieces>(bezkit_geometry_reduce_to_pieces, get(), &options));
}

inline std::vector<Piece> Geometry::decompose(Context &cx) const {
    return unpack(cx, cx.make<bezkit_pieces>(bezkit_geometry_decompose, get()));
}

inline SquaredError Geometry::squared_error(Context &cx, const Geometry &other) const {
    bezkit_geometry *result = nullptr;
    const auto integral = detail::output<double>(cx, bezkit_geometry_squared_error, get(), other.get(), &result);
    return {Geometry(Owned<bezkit_geometry>(result)), integral};
}

inline Matching Geometry::matching(Context &cx, const Geometry &other, double tolerance) const {
    Matching found;
    found.maps = detail::maps(cx, bezkit_geometry_matching, get(), other.get(), tolerance, &found.bound);
    return found;
}

inline std::vector<Piece> Geometry::unpack(Context &cx, const Owned<bezkit_pieces> &list) {
    size_t size = 0;
    cx.call(bezkit_pieces_count, list.get(), &size);
    std::vector<Piece> pieces;
    for (size_t index = 0; index < size; index++) {
        const bezkit_geometry *piece = nullptr;
        bezkit_piece_info place{};
        cx.call(bezkit_pieces_get, list.get(), index, &piece, &place);
        pieces.push_back(
            {place, make(cx, bezkit_geometry_copy, piece), detail::maps(cx, bezkit_pieces_maps, list.get(), index)});
    }
    return pieces;
}

} // namespace bezkit

#endif
