// The parts and faces of a STEP or IGES file. A member that returns a type of another topic is defined with that type.
#ifndef BEZKIT_MODEL_HPP
#define BEZKIT_MODEL_HPP

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "context.hpp"

namespace bezkit {

struct ModelCheck;
struct PartAnalysis;
class ModelMesh;

/// The limits of a receiver, with their defaults. Set the fields of bezkit_check_options directly.
struct CheckOptions : bezkit_check_options {
    CheckOptions() : bezkit_check_options(detail::defaults(bezkit_check_options_init)) {}
};

/// What the analysis of a model looks for, with the defaults. Set the fields of bezkit_model_analysis_options directly.
struct ModelAnalysisOptions : bezkit_model_analysis_options {
    ModelAnalysisOptions() : bezkit_model_analysis_options(detail::defaults(bezkit_model_analysis_options_init)) {}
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

    ModelCheck check(Context &cx, const bezkit_check_options &options = CheckOptions()) const;

    /// Proves the radii of the faces of each part, and their draft if `options` give a direction.
    std::vector<PartAnalysis> analyze(Context &cx,
                                      const bezkit_model_analysis_options &options = ModelAnalysisOptions()) const;

    /// `max_vertices` holds for each face.
    ModelMesh mesh(Context &cx, double tolerance, size_t max_vertices = 2000000) const;

private:
    std::string text(Context &cx, bezkit_model_text_kind kind, size_t index, size_t face = 0) const {
        return cx.text(bezkit_model_text, get(), kind, index, face);
    }

    std::shared_ptr<const bezkit_model> handle_;
};

} // namespace bezkit

#endif
