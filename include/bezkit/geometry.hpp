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
struct SquaredError;
struct Analysis;
struct CurveAnalysis;
class Field;
class Mesh;

/// One direction of an interpolation: the open C2 spline by chord length. Set further fields directly.
struct Interpolation : bezkit_interpolation {
    explicit Interpolation(size_t point_count) : bezkit_interpolation() { count = point_count; }
};

/// How closely the analysis of a surface looks, with the defaults. Set the fields of bezkit_analysis_options directly.
struct AnalysisOptions : bezkit_analysis_options {
    AnalysisOptions() : bezkit_analysis_options(detail::defaults(bezkit_analysis_options_init)) {}
};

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

    /// The cubic spline through `points`: a curve for one direction, and a surface through a grid for two.
    static Geometry interpolate(Context &cx, const std::vector<bezkit_interpolation> &directions, size_t dimension,
                                const Numbers &points) {
        return make(cx, bezkit_geometry_interpolate, directions.data(), directions.size(), dimension, points.data(),
                    detail::rows("points", points, dimension));
    }

    /// The exact arc for t from `start` to `end`, in the dimension of `origin`.
    static Geometry conic(Context &cx, bezkit_conic kind, const Numbers &origin, const Numbers &x, const Numbers &y,
                          double start, double end) {
        detail::same_length("x", x, "origin", origin);
        detail::same_length("y", y, "origin", origin);
        return make(cx, bezkit_geometry_new_conic, kind, origin.size(), origin.data(), x.data(), y.data(), start, end);
    }

    static Geometry circle(Context &cx, const Vector3 &centre, const Vector3 &normal, double radius) {
        return make(cx, bezkit_geometry_new_circle, centre.data(), normal.data(), radius);
    }

    /// One spline of Bezier curves, or of a grid of patches. The breaks are the parameters at which they start and end.
    static Geometry join(Context &cx, const std::vector<Geometry> &pieces, double tolerance, const Numbers &breaks_u,
                         const Numbers &breaks_v = {}) {
        std::vector<const bezkit_geometry *> handles;
        for (const Geometry &piece : pieces) handles.push_back(piece.get());
        return make(cx, bezkit_geometry_join, handles.data(), handles.size(), breaks_u.data(), breaks_u.size(),
                    breaks_v.data(), breaks_v.size(), tolerance);
    }

    const bezkit_geometry *get() const noexcept { return handle_.get(); }

    bezkit_geometry_info info() const { return detail::describe(bezkit_geometry_describe, get(), "geometry"); }

    Numbers points(Context &cx) const { return cx.fetch<double>(bezkit_geometry_points, get()); }
    Numbers weights(Context &cx) const { return cx.fetch<double>(bezkit_geometry_weights, get()); }
    Numbers knots(Context &cx, size_t axis = 0) const { return cx.fetch<double>(bezkit_geometry_knots, get(), axis); }

    /// The values at a list of t, or of pairs (u, v).
    Numbers evaluate(Context &cx, const Numbers &parameters) const {
        return cx.fetch<double>(bezkit_geometry_evaluate, get(), parameters.data(), places(parameters));
    }

    /// The values and the derivatives up to `order` at a list of t, or of pairs (u, v).
    Numbers derivatives(Context &cx, const Numbers &parameters, int32_t order) const {
        return sample(cx, order, parameters);
    }

    /// Any quantity, such as BEZKIT_QUANTITY_NORMAL, at a list of t, or of pairs (u, v).
    Numbers sample(Context &cx, bezkit_quantity quantity, const Numbers &parameters) const {
        return cx.fetch<double>(bezkit_geometry_sample, get(), quantity, parameters.data(), places(parameters));
    }

    /// As sample(), but faster, at each `u` of a surface with each `v`, which runs fastest.
    Numbers sample_grid(Context &cx, bezkit_quantity quantity, const Numbers &u, const Numbers &v) const {
        return cx.fetch<double>(bezkit_geometry_sample_grid, get(), quantity, u.data(), u.size(), v.data(), v.size());
    }

    Geometry elevate(Context &cx, size_t degree_u, size_t degree_v = 0) const {
        return make(cx, bezkit_geometry_elevate, get(), degree_u, degree_v);
    }

    Geometry insert_knots(Context &cx, size_t axis, const Numbers &values) const {
        return make(cx, bezkit_geometry_insert_knots, get(), axis, values.data(), values.size());
    }

    /// The same spline with each span of `axis` cut in two.
    Geometry halve(Context &cx, size_t axis = 0) const { return make(cx, bezkit_geometry_halve, get(), axis); }

    std::pair<Geometry, Geometry> split(Context &cx, size_t axis, double at) const {
        bezkit_geometry *before = nullptr, *after = nullptr;
        cx.call(bezkit_geometry_split, get(), axis, at, &before, &after);
        Owned<bezkit_geometry> first(before), second(after);
        return {Geometry(std::move(first)), Geometry(std::move(second))};
    }

    /// The part of a triangle between three points (u, v), which become (1, 0), (0, 1) and (0, 0).
    Geometry sub_triangle(Context &cx, const std::array<double, 6> &corners) const {
        return make(cx, bezkit_geometry_sub_triangle, get(), corners.data());
    }

    /// The surface that a curve in space sweeps as it turns by `angle` radians about the line through `origin`.
    Geometry revolve(Context &cx, const Vector3 &origin, const Vector3 &axis, double angle) const {
        return make(cx, bezkit_geometry_revolve, get(), origin.data(), axis.data(), angle);
    }

    /// The image under a homogeneous `matrix`, a list of rows, which multiplies the column (point, 1).
    Geometry transform(Context &cx, const std::vector<Numbers> &matrix) const {
        if (matrix.empty()) detail::refuse("matrix has no rows");
        Numbers entries;
        for (size_t row = 0; row < matrix.size(); row++) {
            detail::same_length("matrix[" + std::to_string(row) + "]", matrix[row], "matrix[0]", matrix[0]);
            entries.insert(entries.end(), matrix[row].begin(), matrix[row].end());
        }
        return make(cx, bezkit_geometry_transform, get(), entries.data(), matrix.size(), matrix[0].size());
    }

    /// How smoothly `edge` meets an edge of `other`. The tolerances are a distance, an angle in radians, and a relative
    /// one for derivatives and curvature.
    bezkit_joint_info joint(Context &cx, bezkit_edge edge, const Geometry &other, bezkit_edge other_edge,
                            double max_distance, double max_angle, double max_relative) const {
        return detail::output<bezkit_joint_info>(cx, bezkit_geometry_joint, get(), edge, other.get(), other_edge,
                                                 max_distance, max_angle, max_relative);
    }

    bezkit_distance_info distance(Context &cx, const Geometry &other) const {
        return detail::output<bezkit_distance_info>(cx, bezkit_geometry_distance, get(), other.get());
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

    /// Reduces a Bezier curve, patch or triangle to a single one. The tolerance may stay 0.
    Reduced reduce_bezier(Context &cx, const bezkit_options &options) const;

    /// The squared distance between two Bezier functions of one shape.
    SquaredError squared_error(Context &cx, const Geometry &other) const;

    /// Finds maps onto the parameters of `other`, and proves a bound under them. A `tolerance` of 0 is none.
    Matching matching(Context &cx, const Geometry &other, double tolerance = 0) const;

    /// The polyline of a curve, or the triangles of a surface in space, within `tolerance`.
    Mesh mesh(Context &cx, double tolerance, size_t max_vertices = 2000000) const;

    /// A function of a surface in space, such as BEZKIT_FIELD_GAUSSIAN.
    Field field(Context &cx, bezkit_surface_field kind) const;

    /// The square of the curvature of a curve.
    Field squared_curvature(Context &cx) const;

    /// The squared sine of the angle between a surface and `direction`.
    Field squared_draft_sine(Context &cx, const Vector3 &direction) const;

    /// Proves the curvature and the convexity of a surface in space.
    Analysis analyze(Context &cx, const bezkit_analysis_options &options = AnalysisOptions()) const;

    /// Proves the curvature and the inflections of a curve. `accuracy` is a fraction of the largest curvature.
    CurveAnalysis analyze_curve(Context &cx, double accuracy = 0.01) const;

    /// Where a surface has the draft `angle`, in radians. The curves, here and below, are as Field::level_curves()
    /// gives them.
    std::vector<Numbers> isophotes(Context &cx, const Vector3 &direction, double angle, double loop_size = 0.01) const;

    /// Where a surface crosses the plane through `point`.
    std::vector<Numbers> sections(Context &cx, const Vector3 &point, const Vector3 &normal,
                                  double loop_size = 0.01) const;

    /// Where a surface mirrors an endless straight light into the `eye`.
    std::vector<Numbers> reflection_lines(Context &cx, const Vector3 &eye, const Vector3 &light_point,
                                          const Vector3 &light_direction, double loop_size = 0.01) const;

private:
    template <class... Arguments> static Geometry make(Context &cx, Arguments... arguments) {
        return Geometry(cx.make<bezkit_geometry>(arguments...));
    }

    static std::vector<Piece> unpack(Context &cx, const Owned<bezkit_pieces> &list);
    static const double *or_null(const Numbers &weights) { return weights.empty() ? nullptr : weights.data(); }
    size_t places(const Numbers &parameters) const { return detail::places(parameters, info().shape); }

    static size_t count(size_t dimension, const Numbers &points, const Numbers &weights) {
        size_t point_count = detail::rows("points", points, dimension);
        if (weights.empty() || weights.size() == point_count) return point_count;
        detail::refuse("weights has " + std::to_string(weights.size()) + " numbers, but there are " +
                       std::to_string(point_count) + " points");
    }

    std::shared_ptr<const bezkit_geometry> handle_;
};

} // namespace bezkit

#endif
