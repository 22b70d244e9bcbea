// Arithmetic on splines, and the curves along which a function of a surface has one value.
#ifndef BEZKIT_FIELD_HPP
#define BEZKIT_FIELD_HPP

#include <memory>
#include <utility>
#include <vector>

#include "geometry.hpp"

namespace bezkit {

namespace detail {

/// Calls a function that returns level curves, and copies the pairs (u, v) of each.
template <class... Arguments> std::vector<Numbers> level_curves(Context &cx, Arguments... arguments) {
    auto made = cx.make<bezkit_level_curves>(arguments...);
    std::vector<Numbers> curves(output<size_t>(cx, bezkit_level_curves_count, made.get()));
    for (size_t index = 0; index < curves.size(); index++) {
        curves[index] = cx.fetch<double>(bezkit_level_curves_vertices, made.get(), index, nullptr);
    }
    return curves;
}

} // namespace detail

/// A computed function over the domain of a curve, surface or triangle. It never changes, so copies share it, and any
/// thread may read it.
class Field {
public:
    struct Piece;

    explicit Field(Owned<bezkit_field> handle) : handle_(std::move(handle)) {}

    /// The field with the values of a geometry.
    Field(Context &cx, const Geometry &geometry) : handle_(cx.make<bezkit_field>(bezkit_field_new, geometry.get())) {}

    /// As an operand, a constant suits any domain of its `shape`.
    static Field constant(Context &cx, bezkit_shape shape, const Numbers &value) {
        return make(cx, bezkit_field_new_constant, shape, value.size(), value.data());
    }

    const bezkit_field *get() const noexcept { return handle_.get(); }

    bezkit_field_info info() const { return detail::describe(bezkit_field_describe, get(), "field"); }

    /// One piece for each span, with v running fastest.
    std::vector<Piece> pieces(Context &cx) const;

    /// The values at a list of t, or of pairs (u, v).
    Numbers evaluate(Context &cx, const Numbers &parameters) const {
        return cx.fetch<double>(bezkit_field_evaluate, get(), parameters.data(),
                                detail::places(parameters, info().shape));
    }

    /// Applies an operation, such as BEZKIT_OPERATION_DOT, with this field as its first operand.
    Field combine(Context &cx, bezkit_operation operation, const Field &other) const {
        return make(cx, bezkit_field_combine, get(), operation, other.get());
    }

    /// Multiplies every coordinate by `factor` and adds `term`.
    Field scale(Context &cx, double factor, double term = 0) const {
        return make(cx, bezkit_field_scale, get(), factor, term);
    }

    Field component(Context &cx, size_t index) const { return make(cx, bezkit_field_component, get(), index); }

    Field elevate(Context &cx, size_t degree_u, size_t degree_v = 0) const {
        return make(cx, bezkit_field_elevate, get(), degree_u, degree_v);
    }

    Field derivative(Context &cx, size_t order_u = 1, size_t order_v = 0) const {
        return make(cx, bezkit_field_derivative, get(), order_u, order_v);
    }

    /// `direction` has a number for each parameter, and is not normalised.
    Field directional_derivative(Context &cx, const Numbers &direction) const {
        return make(cx, bezkit_field_directional_derivative, get(), direction.data(), direction.size());
    }

    /// The antiderivative that is zero at the start of the domain.
    Field antiderivative(Context &cx, size_t axis = 0) const {
        return make(cx, bezkit_field_antiderivative, get(), axis);
    }

    Numbers integral(Context &cx) const { return cx.fetch<double>(bezkit_field_integral, get()); }

    /// `output` is one of BEZKIT_OUTPUT_*.
    Geometry to_geometry(Context &cx, bezkit_field_output output) const {
        return Geometry(cx.make<bezkit_geometry>(bezkit_field_to_geometry, get(), output));
    }

    /// Proves bounds on a scalar field, each within `accuracy` of a value that it takes.
    bezkit_range_info range(Context &cx, double accuracy) const {
        return detail::output<bezkit_range_info>(cx, bezkit_field_range, get(), accuracy);
    }

    /// Proves the sign of a scalar field. Values within `tolerance` of zero count as zero.
    bezkit_sign sign(Context &cx, double tolerance = 0) const {
        return detail::output<bezkit_sign>(cx, bezkit_field_sign, get(), tolerance);
    }

    /// Intervals in rising order that hold all roots of a scalar field over a curve's domain.
    std::vector<bezkit_root_info> roots(Context &cx) const {
        return cx.fetch<bezkit_root_info>(bezkit_field_roots, get());
    }

    /// The polylines along which a scalar field over a surface's domain crosses `level`. Each is a list of pairs
    /// (u, v), which Geometry::evaluate() takes into space. No loop is missed that is wider than `loop_size` of the
    /// domain.
    std::vector<Numbers> level_curves(Context &cx, double level, double loop_size = 0.01) const {
        return detail::level_curves(cx, bezkit_field_level_curves, get(), level, loop_size);
    }

private:
    template <class... Arguments> static Field make(Context &cx, Arguments... arguments) {
        return Field(cx.make<bezkit_field>(arguments...));
    }

    std::shared_ptr<const bezkit_field> handle_;
};

/// A field over the unit domain, which stands for the `domain` or the `corners` of its source.
struct Field::Piece : bezkit_piece_info {
    Field field;
};

inline std::vector<Field::Piece> Field::pieces(Context &cx) const {
    std::vector<Piece> found;
    for (size_t index = 0, size = info().piece_count; index < size; index++) {
        bezkit_field *piece = nullptr;
        const auto place = detail::output<bezkit_piece_info>(cx, bezkit_field_piece, get(), index, &piece);
        found.push_back({place, Field(Owned<bezkit_field>(piece))});
    }
    return found;
}

inline Field Geometry::field(Context &cx, bezkit_surface_field kind) const {
    return Field(cx.make<bezkit_field>(bezkit_geometry_field, get(), kind));
}

inline Field Geometry::squared_curvature(Context &cx) const {
    return Field(cx.make<bezkit_field>(bezkit_geometry_squared_curvature, get()));
}

inline Field Geometry::squared_draft_sine(Context &cx, const Vector3 &direction) const {
    return Field(cx.make<bezkit_field>(bezkit_geometry_squared_draft_sine, get(), direction.data()));
}

inline std::vector<Numbers> Geometry::isophotes(Context &cx, const Vector3 &direction, double angle,
                                                double loop_size) const {
    return detail::level_curves(cx, bezkit_geometry_isophotes, get(), direction.data(), angle, loop_size);
}

inline std::vector<Numbers> Geometry::sections(Context &cx, const Vector3 &point, const Vector3 &normal,
                                               double loop_size) const {
    return detail::level_curves(cx, bezkit_geometry_sections, get(), point.data(), normal.data(), loop_size);
}

inline std::vector<Numbers> Geometry::reflection_lines(Context &cx, const Vector3 &eye, const Vector3 &light_point,
                                                       const Vector3 &light_direction, double loop_size) const {
    return detail::level_curves(cx, bezkit_geometry_reflection_lines, get(), eye.data(), light_point.data(),
                                light_direction.data(), loop_size);
}

} // namespace bezkit

#endif
