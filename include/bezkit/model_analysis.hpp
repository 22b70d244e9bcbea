// The smallest radii and the draft of a model's faces.
#ifndef BEZKIT_MODEL_ANALYSIS_HPP
#define BEZKIT_MODEL_ANALYSIS_HPP

#include <string>
#include <vector>

#include "arrays.hpp"
#include "model.hpp"

namespace bezkit {

/// The smallest radii of one part, and its faces in the order of Model::Part::faces.
struct PartAnalysis : bezkit_part_analysis_info {
    /// Unless its `status` is BEZKIT_OK, `message` tells why a face has no figures.
    struct Face : bezkit_face_analysis_info {
        /// x, y and z of a point of each of its singular places.
        Numbers singular;
        std::string message;
    };

    std::vector<Face> faces;
};

inline std::vector<PartAnalysis> Model::analyze(Context &cx, const bezkit_model_analysis_options &options) const {
    auto made = cx.make<bezkit_model_analysis>(bezkit_model_analyze, get(), &options);
    std::vector<PartAnalysis> parts(part_count);
    for (size_t index = 0; index < parts.size(); index++) {
        cx.call(bezkit_model_analysis_part, made.get(), index, &parts[index]);
        const auto defined = detail::output<bezkit_part_info>(cx, bezkit_model_part, get(), index);
        for (size_t face = 0; face < defined.face_count; face++) {
            PartAnalysis::Face &found = parts[index].faces.emplace_back();
            found.singular = cx.fetch<double>(bezkit_model_analysis_face, made.get(), index, face, &found);
            found.message = cx.text(bezkit_model_analysis_message, made.get(), index, face);
        }
    }
    return parts;
}

} // namespace bezkit

#endif
