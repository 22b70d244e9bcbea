// bezkit for C++17: owning types and exceptions over bezkit.h, which documents the operations. MIT OR Apache-2.0.
#ifndef BEZKIT_HPP
#define BEZKIT_HPP

#include <array>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bezkit.h"

namespace bezkit {

/// A failed call, with the library's message.
class Error : public std::runtime_error {
public:
    Error(bezkit_status status, const char *message) : std::runtime_error(message), status_(status) {}
    bezkit_status status() const noexcept { return status_; }

private:
    bezkit_status status_;
};

/// Frees any handle of bezkit.h.
struct Free {
    void operator()(bezkit_analysis *handle) const noexcept { bezkit_analysis_free(handle); }
    void operator()(bezkit_check *handle) const noexcept { bezkit_check_free(handle); }
    void operator()(bezkit_comparison *handle) const noexcept { bezkit_comparison_free(handle); }
    void operator()(bezkit_context *handle) const noexcept { bezkit_context_free(handle); }
    void operator()(bezkit_conversion *handle) const noexcept { bezkit_conversion_free(handle); }
    void operator()(bezkit_curve_analysis *handle) const noexcept { bezkit_curve_analysis_free(handle); }
    void operator()(bezkit_field *handle) const noexcept { bezkit_field_free(handle); }
    void operator()(bezkit_file *handle) const noexcept { bezkit_file_free(handle); }
    void operator()(bezkit_geometry *handle) const noexcept { bezkit_geometry_free(handle); }
    void operator()(bezkit_level_curves *handle) const noexcept { bezkit_level_curves_free(handle); }
    void operator()(bezkit_map *handle) const noexcept { bezkit_map_free(handle); }
    void operator()(bezkit_mesh *handle) const noexcept { bezkit_mesh_free(handle); }
    void operator()(bezkit_model *handle) const noexcept { bezkit_model_free(handle); }
    void operator()(bezkit_model_analysis *handle) const noexcept { bezkit_model_analysis_free(handle); }
    void operator()(bezkit_model_mesh *handle) const noexcept { bezkit_model_mesh_free(handle); }
    void operator()(bezkit_pieces *handle) const noexcept { bezkit_pieces_free(handle); }
    void operator()(bezkit_plan *handle) const noexcept { bezkit_plan_free(handle); }
};

template <class T> using Owned = std::unique_ptr<T, Free>;

/// The settings of calls, for one thread at a time. call(), make() and fetch() give every C function exceptions.
class Context {
public:
    /// Throws if the loaded library has another ABI version than this header.
    Context() {
        bezkit_context *context = nullptr;
        if (bezkit_status status = bezkit_context_new(&context)) throw Error(status, bezkit_status_name(status));
        handle_.reset(context);
        call(bezkit_abi_check, BEZKIT_ABI_VERSION);
    }

    bezkit_context *get() const noexcept { return handle_.get(); }
    void set_threads(size_t threads) { call(bezkit_context_set_threads, threads); }
    void set_memory_limit(size_t bytes) { call(bezkit_context_set_memory_limit, bytes); }

    /// `callback` gets the fraction done, and returns false to cancel. What it throws comes out of the running call.
    void set_progress(std::function<bool(double)> callback) {
        auto progress = std::make_unique<Progress>(Progress{std::move(callback), nullptr});
        call(bezkit_context_set_progress, progress->callback ? &Progress::report : nullptr, progress.get());
        progress_ = std::move(progress);
    }

    /// Calls `function` with this context and `arguments`, and throws if it fails.
    template <class Function, class... Arguments> void call(Function function, Arguments... arguments) {
        bezkit_status status = function(get(), arguments...);
        if (progress_ && progress_->thrown) std::rethrow_exception(std::exchange(progress_->thrown, nullptr));
        if (status != BEZKIT_OK) throw Error(status, bezkit_context_message(get()));
    }

    /// Calls a function whose last parameter returns a handle.
    template <class T, class Function, class... Arguments> Owned<T> make(Function function, Arguments... arguments) {
        T *result = nullptr;
        call(function, arguments..., &result);
        return Owned<T>(result);
    }

    /// Calls a function whose last parameters are `buffer, capacity, size`.
    template <class T, class Function, class... Arguments>
    std::vector<T> fetch(Function function, Arguments... arguments) {
        size_t size = 0;
        call(function, arguments..., nullptr, size_t{0}, &size);
        std::vector<T> values(size);
        call(function, arguments..., values.data(), values.size(), &size);
        return values;
    }

    /// As fetch(), for a string.
    template <class Function, class... Arguments> std::string text(Function function, Arguments... arguments) {
        std::vector<char> letters = fetch<char>(function, arguments...);
        return {letters.begin(), letters.end() - 1};
    }

private:
    struct Progress {
        std::function<bool(double)> callback;
        std::exception_ptr thrown;

        static int32_t report(void *data, double fraction) noexcept {
            auto &self = *static_cast<Progress *>(data);
            try {
                return self.thrown || !self.callback(fraction);
            } catch (...) {
                self.thrown = std::current_exception();
                return 1;
            }
        }
    };

    Owned<bezkit_context> handle_;
    std::unique_ptr<Progress> progress_;
};

namespace detail {

/// An options struct as its _init function fills it.
template <class T> T defaults(bezkit_status (*init)(T *, size_t)) {
    T options{};
    if (bezkit_status status = init(&options, sizeof options)) {
        throw Error(status, "bezkit.h is newer than the loaded library");
    }
    return options;
}

} // namespace detail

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

using Numbers = std::vector<double>;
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
    size_t places(const Numbers &parameters) const { return rows("parameters", parameters, size_t(info().directions)); }

    static size_t rows(const std::string &name, const Numbers &values, size_t width) {
        if (width != 0 && values.size() % width == 0) return values.size() / width;
        throw Error(BEZKIT_INVALID_INPUT, (name + " has " + std::to_string(values.size()) +
                                           " numbers, which is no multiple of " + std::to_string(width)).c_str());
    }

    static size_t count(size_t dimension, const Numbers &points, const Numbers &weights) {
        size_t point_count = rows("points", points, dimension);
        if (weights.empty() || weights.size() == point_count) return point_count;
        throw Error(BEZKIT_INVALID_INPUT, ("weights has " + std::to_string(weights.size()) + " numbers, but there are " +
                                           std::to_string(point_count) + " points").c_str());
    }

    std::shared_ptr<const bezkit_geometry> handle_;
};

/// A continuous rising map phi from the parameters of a source onto those of a result, in one direction. The result at
/// phi(t) stands for the source at t. It never changes, so copies share it, and any thread may read it.
class ParameterMap {
public:
    explicit ParameterMap(Owned<bezkit_map> handle) : handle_(std::move(handle)) {}

    /// Makes a map again from its spline().
    ParameterMap(Context &cx, const Geometry &curve) : handle_(cx.make<bezkit_map>(bezkit_map_new, curve.get())) {}

    const bezkit_map *get() const noexcept { return handle_.get(); }

    /// From the source's parameters to the result's.
    Numbers forward(Context &cx, const Numbers &parameters) const {
        return cx.fetch<double>(bezkit_map_forward, get(), parameters.data(), parameters.size());
    }

    /// From the result's parameters to the source's.
    Numbers backward(Context &cx, const Numbers &parameters) const {
        return cx.fetch<double>(bezkit_map_backward, get(), parameters.data(), parameters.size());
    }

    bool is_identity() const {
        int32_t result = 0;
        if (bezkit_status status = bezkit_map_is_identity(nullptr, get(), &result)) {
            throw Error(status, "the map is empty");
        }
        return result != 0;
    }

    /// The map as a polynomial curve of dimension 1.
    Geometry spline(Context &cx) const { return Geometry(cx.make<bezkit_geometry>(bezkit_map_spline, get())); }

private:
    std::shared_ptr<const bezkit_map> handle_;
};

namespace detail {

/// Owns what a call writes to `map_u` and `map_v`, even if something throws before it is taken.
struct MapOutputs {
    bezkit_map *u = nullptr, *v = nullptr;

    MapOutputs() = default;
    MapOutputs(const MapOutputs &) = delete;
    MapOutputs &operator=(const MapOutputs &) = delete;
    ~MapOutputs() { bezkit_map_free(u), bezkit_map_free(v); }

    std::vector<ParameterMap> take() {
        std::vector<ParameterMap> maps;
        for (bezkit_map **map : {&u, &v}) {
            if (*map) maps.emplace_back(Owned<bezkit_map>(std::exchange(*map, nullptr)));
        }
        return maps;
    }
};

/// Calls a function whose last parameters are `map_u, map_v`.
template <class... Arguments> std::vector<ParameterMap> maps(Context &cx, Arguments... arguments) {
    MapOutputs made;
    cx.call(arguments..., &made.u, &made.v);
    return made.take();
}

} // namespace detail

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

inline Reduced Geometry::reduce(Context &cx, const bezkit_options &options) const {
    bezkit_geometry *result = nullptr;
    bezkit_reduction_info details{};
    detail::MapOutputs made;
    cx.call(bezkit_geometry_reduce_with_maps, get(), &options, &result, &details, &made.u, &made.v);
    return {details, Geometry(Owned<bezkit_geometry>(result)), made.take()};
}

inline Reduced Geometry::remove_knots(Context &cx, double tolerance) const {
    bezkit_geometry *result = nullptr;
    bezkit_reduction_info details{};
    cx.call(bezkit_geometry_remove_knots, get(), tolerance, &result, &details);
    return {details, Geometry(Owned<bezkit_geometry>(result))};
}

inline std::vector<Piece> Geometry::reduce_to_pieces(Context &cx, const bezkit_options &options) const {
    return unpack(cx, cx.make<bezkit_pieces>(bezkit_geometry_reduce_to_pieces, get(), &options));
}

inline std::vector<Piece> Geometry::decompose(Context &cx) const {
    return unpack(cx, cx.make<bezkit_pieces>(bezkit_geometry_decompose, get()));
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

/// One named geometry of a file.
struct Item {
    std::string name;
    Geometry geometry;
    /// Whether it is a trimming curve in the (u, v) of a surface.
    bool in_parameter_space = false;
};

namespace detail {

template <class Reader> std::vector<Item> items(Context &cx, Reader reader, std::string_view contents) {
    auto file = cx.make<bezkit_file>(reader, contents.data(), contents.size());
    bezkit_file_info info{};
    cx.call(bezkit_file_describe, file.get(), &info);
    std::vector<Item> items;
    for (size_t index = 0; index < info.count; index++) {
        bezkit_item_info item{};
        cx.call(bezkit_file_item, file.get(), index, &item);
        items.push_back({cx.text(bezkit_file_name, file.get(), index),
                         Geometry(cx.make<bezkit_geometry>(bezkit_file_geometry, file.get(), index)),
                         item.in_parameter_space != 0});
    }
    return items;
}

} // namespace detail

/// The geometries of a text, STEP, IGES or DXF file. Throws if one of them is invalid.
inline std::vector<Item> read(Context &cx, std::string_view contents) {
    return detail::items(cx, bezkit_file_read, contents);
}

/// As read(), but with the splines of a DXF drawing where its inserts place them, once for each copy.
inline std::vector<Item> read_placed(Context &cx, std::string_view contents) {
    return detail::items(cx, bezkit_file_read_placed, contents);
}

/// A new file of the items in model space. `resolution` is as for bezkit_file_write().
inline std::string write(Context &cx, const std::vector<Item> &items, bezkit_format format = BEZKIT_FORMAT_TEXT,
                         double resolution = 0) {
    auto file = cx.make<bezkit_file>(bezkit_file_new);
    for (const Item &item : items) {
        if (!item.in_parameter_space) cx.call(bezkit_file_add, file.get(), item.name.c_str(), item.geometry.get());
    }
    return cx.text(bezkit_file_write, file.get(), format, resolution);
}

/// The start and the end in each parameter.
using Ranges = std::vector<std::array<double, 2>>;

/// What became of one spline of a file. Unless its `status` is BEZKIT_OK, `message` tells why it was left.
struct Record : bezkit_record_info {
    std::string message;
    /// Empty, unless the spline was trimmed. Its bound then holds on these ranges, and the model uses no more of it.
    Ranges trimmed = {};
    /// Empty, unless a `geometric` conversion has changed its parameters. They then lead from the old to the new.
    std::vector<ParameterMap> maps = {};
    /// Empty, unless such a conversion has replaced it and kept its parameters. It then tells why.
    std::string parameters_kept = {};
};

/// A converted file, with `has_failures` and a record for each spline.
struct Conversion : bezkit_file_info {
    std::string contents;
    std::vector<Record> records;
    /// What the user should know besides, one note a line.
    std::string notes = {};
};

/// What a conversion does for a model as a whole, with the defaults. Set the fields of bezkit_convert_options directly.
struct ConvertOptions : bezkit_convert_options {
    ConvertOptions() : bezkit_convert_options(detail::defaults(bezkit_convert_options_init)) {}
};

namespace detail {

inline Ranges ranges(const Numbers &ends) {
    Ranges result;
    for (size_t index = 0; index + 1 < ends.size(); index += 2) result.push_back({ends[index], ends[index + 1]});
    return result;
}

template <class... Arguments> Conversion conversion(Context &cx, Arguments... arguments) {
    auto made = cx.make<bezkit_conversion>(arguments...);
    Conversion result{{}, cx.text(bezkit_conversion_write, made.get()), {}};
    result.notes = cx.text(bezkit_conversion_notes, made.get());
    cx.call(bezkit_conversion_describe, made.get(), &result);
    for (size_t index = 0; index < result.count; index++) {
        result.records.push_back({{},
                                  cx.text(bezkit_conversion_message, made.get(), index),
                                  ranges(cx.fetch<double>(bezkit_conversion_trimmed, made.get(), index)),
                                  maps(cx, bezkit_conversion_maps, made.get(), index),
                                  cx.text(bezkit_conversion_parameters_kept, made.get(), index)});
        cx.call(bezkit_conversion_record, made.get(), index, &result.records.back());
    }
    return result;
}

} // namespace detail

/// Reduces the splines of a STEP, IGES or DXF file, and keeps every other byte.
inline Conversion convert(Context &cx, std::string_view contents, const bezkit_options &options,
                          double resolution = 0) {
    return detail::conversion(cx, bezkit_cad_convert, contents.data(), contents.size(), &options, resolution);
}

/// The same, with options for the `model` as a whole.
inline Conversion convert(Context &cx, std::string_view contents, const bezkit_options &options,
                          const bezkit_convert_options &model) {
    return detail::conversion(cx, bezkit_cad_convert_with, contents.data(), contents.size(), &options, &model);
}

/// As convert(), but keeps the degrees and removes the knots that `tolerance` allows.
inline Conversion remove_knots(Context &cx, std::string_view contents, double tolerance,
                               const bezkit_convert_options &model = ConvertOptions()) {
    return detail::conversion(cx, bezkit_cad_remove_knots_with, contents.data(), contents.size(), tolerance, &model);
}

/// What has become of a model, with the totals of bezkit_comparison_info. `part` and `faces` are names.
struct Comparison : bezkit_comparison_info {
    struct Spline : bezkit_spline_change_info {
        std::string name, part;
        std::vector<std::string> faces;
        /// Empty, unless it has changed and the two models use only the part of it that these ranges enclose.
        Ranges used;
    };

    struct Edge : bezkit_edge_change_info {
        std::string name, part;
        std::vector<std::string> faces;
    };

    std::vector<Spline> splines;
    std::vector<Edge> edges;
};

/// Measures two STEP or two IGES files as models. The edges are sewn and judged as the conversion's `options` say.
inline Comparison compare(Context &cx, std::string_view before, std::string_view after,
                          const bezkit_convert_options &options = ConvertOptions()) {
    auto made = cx.make<bezkit_comparison>(bezkit_cad_compare, before.data(), before.size(), after.data(), after.size(),
                                           &options);
    auto said = [&](int32_t kind, size_t index, size_t face = 0) {
        return cx.text(bezkit_comparison_text, made.get(), kind, index, face);
    };
    Comparison result{};
    cx.call(bezkit_comparison_describe, made.get(), &result);
    for (size_t index = 0; index < result.spline_count; index++) {
        Comparison::Spline &spline = result.splines.emplace_back();
        spline.used = detail::ranges(cx.fetch<double>(bezkit_comparison_spline, made.get(), index, &spline));
        spline.name = said(BEZKIT_COMPARISON_TEXT_SPLINE_NAME, index);
        spline.part = said(BEZKIT_COMPARISON_TEXT_SPLINE_PART, index);
        for (size_t face = 0; face < spline.face_count; face++) {
            spline.faces.push_back(said(BEZKIT_COMPARISON_TEXT_SPLINE_FACE, index, face));
        }
    }
    for (size_t index = 0; index < result.edge_count; index++) {
        Comparison::Edge &edge = result.edges.emplace_back();
        cx.call(bezkit_comparison_edge, made.get(), index, &edge);
        edge.name = said(BEZKIT_COMPARISON_TEXT_EDGE_NAME, index);
        edge.part = said(BEZKIT_COMPARISON_TEXT_EDGE_PART, index);
        for (size_t face = 0; face < edge.face_count; face++) {
            edge.faces.push_back(said(BEZKIT_COMPARISON_TEXT_EDGE_FACE, index, face));
        }
    }
    return result;
}

/// The limits of a receiver, with their defaults. Set the fields of bezkit_check_options directly.
struct CheckOptions : bezkit_check_options {
    CheckOptions() : bezkit_check_options(detail::defaults(bezkit_check_options_init)) {}
};

/// The measurements of a model's edges, and its faults, worst first. `faces` are indices into those of the `part`.
struct ModelCheck {
    struct Edge : bezkit_edge_info {
        std::string name;
        std::vector<size_t> faces;
    };

    struct Finding : bezkit_finding_info {
        std::string kind, name, message;
        std::vector<size_t> faces;
    };

    std::vector<Edge> edges;
    std::vector<Finding> findings;
};

/// The meshes of a model's parts, with their `bound` and `failure_count`. Copies share them.
class ModelMesh : public bezkit_model_mesh_info {
public:
    /// Unless its `status` is BEZKIT_OK, `message` tells why a face has no triangles.
    struct Face : bezkit_face_mesh_info {
        std::string message;
    };

    /// The arrays are those of bezkit_mesh_points() and its like, in the part's own coordinates.
    struct Part {
        Numbers points, normals, parameters;
        std::vector<uint32_t> triangles, corners;
        std::vector<Face> faces;
    };

    const bezkit_model_mesh *get() const noexcept { return handle_.get(); }

    Part part(Context &cx, size_t index) const {
        auto mesh = cx.make<bezkit_mesh>(bezkit_model_mesh_part, get(), index);
        Part result{cx.fetch<double>(bezkit_mesh_points, mesh.get()),
                    cx.fetch<double>(bezkit_mesh_normals, mesh.get()),
                    cx.fetch<double>(bezkit_mesh_parameters, mesh.get()),
                    cx.fetch<uint32_t>(bezkit_mesh_triangles, mesh.get()),
                    cx.fetch<uint32_t>(bezkit_mesh_corners, mesh.get()),
                    {}};
        bezkit_part_info defined{};
        cx.call(bezkit_model_part, model_.get(), index, &defined);
        for (size_t face = 0; face < defined.face_count; face++) {
            result.faces.push_back({{}, cx.text(bezkit_model_mesh_message, get(), index, face)});
            cx.call(bezkit_model_mesh_face, get(), index, face, &result.faces.back());
        }
        return result;
    }

    /// The bytes of a file with every instance of the model.
    std::string write(Context &cx, bezkit_mesh_format format) const {
        std::vector<uint8_t> bytes = cx.fetch<uint8_t>(bezkit_model_mesh_write, get(), format);
        return {bytes.begin(), bytes.end()};
    }

private:
    friend class Model;

    ModelMesh(Context &cx, std::shared_ptr<const bezkit_model> model, double tolerance, size_t max_vertices)
        : bezkit_model_mesh_info(), model_(std::move(model)),
          handle_(cx.make<bezkit_model_mesh>(bezkit_model_mesh_new, model_.get(), tolerance, max_vertices)) {
        cx.call(bezkit_model_mesh_describe, get(), this);
    }

    std::shared_ptr<const bezkit_model> model_;
    std::shared_ptr<const bezkit_model_mesh> handle_;
};

/// The parts, assemblies and faces of a STEP or IGES file, with the counts of bezkit_model_info. It never changes, so
/// copies share it, and any thread may read it.
class Model : public bezkit_model_info {
public:
    /// Unless its `status` is BEZKIT_OK, `message` tells why a face cannot be understood.
    struct Face : bezkit_face_info {
        std::string name, label, kind, message;
    };

    struct Part : bezkit_part_info {
        std::string name;
        std::vector<Face> faces;
    };

    struct Instance : bezkit_instance_info {
        std::string name;
    };

    struct Omission {
        bezkit_status status;
        std::string name, message;
    };

    /// `sewing` is as in bezkit_model_options.
    Model(Context &cx, std::string_view contents, double sewing = 0) : bezkit_model_info() {
        bezkit_model_options options = detail::defaults(bezkit_model_options_init);
        options.sewing = sewing;
        handle_ = cx.make<bezkit_model>(bezkit_model_read, contents.data(), contents.size(), &options);
        cx.call(bezkit_model_describe, get(), this);
    }

    const bezkit_model *get() const noexcept { return handle_.get(); }

    Part part(Context &cx, size_t index) const {
        Part result{{}, text(cx, BEZKIT_MODEL_TEXT_PART_NAME, index), {}};
        cx.call(bezkit_model_part, get(), index, &result);
        for (size_t face = 0; face < result.face_count; face++) {
            result.faces.push_back({{},
                                    text(cx, BEZKIT_MODEL_TEXT_FACE_NAME, index, face),
                                    text(cx, BEZKIT_MODEL_TEXT_FACE_LABEL, index, face),
                                    text(cx, BEZKIT_MODEL_TEXT_FACE_KIND, index, face),
                                    text(cx, BEZKIT_MODEL_TEXT_FACE_MESSAGE, index, face)});
            cx.call(bezkit_model_face, get(), index, face, &result.faces.back());
        }
        return result;
    }

    Instance instance(Context &cx, size_t index) const {
        Instance result{{}, text(cx, BEZKIT_MODEL_TEXT_INSTANCE_NAME, index)};
        cx.call(bezkit_model_instance, get(), index, &result);
        return result;
    }

    Omission omission(Context &cx, size_t index) const {
        Omission result{BEZKIT_OK, text(cx, BEZKIT_MODEL_TEXT_OMISSION_NAME, index),
                        text(cx, BEZKIT_MODEL_TEXT_OMISSION_MESSAGE, index)};
        cx.call(bezkit_model_omission, get(), index, &result.status);
        return result;
    }

    ModelCheck check(Context &cx, const bezkit_check_options &options = CheckOptions()) const {
        auto made = cx.make<bezkit_check>(bezkit_model_check, get(), &options);
        auto said = [&](int32_t kind, size_t index) { return cx.text(bezkit_check_text, made.get(), kind, index); };
        bezkit_check_info info{};
        cx.call(bezkit_check_describe, made.get(), &info);
        ModelCheck result;
        for (size_t index = 0; index < info.edge_count; index++) {
            ModelCheck::Edge &edge = result.edges.emplace_back();
            edge.faces = cx.fetch<size_t>(bezkit_check_edge, made.get(), index, &edge);
            edge.name = said(BEZKIT_CHECK_TEXT_EDGE_NAME, index);
        }
        for (size_t index = 0; index < info.finding_count; index++) {
            ModelCheck::Finding &finding = result.findings.emplace_back();
            finding.faces = cx.fetch<size_t>(bezkit_check_finding, made.get(), index, &finding);
            finding.kind = said(BEZKIT_CHECK_TEXT_FINDING_KIND, index);
            finding.name = said(BEZKIT_CHECK_TEXT_FINDING_NAME, index);
            finding.message = said(BEZKIT_CHECK_TEXT_FINDING_MESSAGE, index);
        }
        return result;
    }

    /// `max_vertices` holds for each face.
    ModelMesh mesh(Context &cx, double tolerance, size_t max_vertices = 2000000) const {
        return ModelMesh(cx, handle_, tolerance, max_vertices);
    }

private:
    std::string text(Context &cx, bezkit_model_text_kind kind, size_t index, size_t face = 0) const {
        return cx.text(bezkit_model_text, get(), kind, index, face);
    }

    std::shared_ptr<const bezkit_model> handle_;
};

} // namespace bezkit

#endif
