// The triangles of a whole model.
#ifndef BEZKIT_MODEL_MESH_HPP
#define BEZKIT_MODEL_MESH_HPP

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "mesh.hpp"
#include "model.hpp"

namespace bezkit {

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
        const Mesh mesh(cx.make<bezkit_mesh>(bezkit_model_mesh_part, get(), index));
        Part result{mesh.points(cx), mesh.normals(cx), mesh.parameters(cx), mesh.triangles(cx), mesh.corners(cx), {}};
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

inline ModelMesh Model::mesh(Context &cx, double tolerance, size_t max_vertices) const {
    return ModelMesh(cx, handle_, tolerance, max_vertices);
}

} // namespace bezkit

#endif
