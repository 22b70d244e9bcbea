// The faults of a model that a receiver may reject.
#ifndef BEZKIT_MODEL_CHECK_HPP
#define BEZKIT_MODEL_CHECK_HPP

#include <string>
#include <vector>

#include "model.hpp"

namespace bezkit {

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

inline ModelCheck Model::check(Context &cx, const bezkit_check_options &options) const {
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

} // namespace bezkit

#endif
