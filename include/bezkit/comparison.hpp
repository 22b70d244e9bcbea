// Measuring a model against its conversion.
#ifndef BEZKIT_COMPARISON_HPP
#define BEZKIT_COMPARISON_HPP

#include <string>
#include <string_view>
#include <vector>

#include "conversion.hpp"

namespace bezkit {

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

} // namespace bezkit

#endif
