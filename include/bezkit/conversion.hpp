// Converting a STEP, IGES or DXF file in place.
#ifndef BEZKIT_CONVERSION_HPP
#define BEZKIT_CONVERSION_HPP

#include <string>
#include <string_view>
#include <vector>

#include "parameter_map.hpp"

namespace bezkit {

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

} // namespace bezkit

#endif
