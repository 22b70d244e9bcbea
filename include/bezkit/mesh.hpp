// The polyline or the triangles of one geometry.
#ifndef BEZKIT_MESH_HPP
#define BEZKIT_MESH_HPP

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "geometry.hpp"

namespace bezkit {

/// Triangles or a polyline, with the counts and the `bound` of bezkit_mesh_info. The arrays are those of
/// bezkit_mesh_points() and its like. It never changes, so copies share it, and any thread may read it.
class Mesh : public bezkit_mesh_info {
public:
    explicit Mesh(Owned<bezkit_mesh> handle)
        : bezkit_mesh_info(detail::describe(bezkit_mesh_describe, handle.get(), "mesh")), handle_(std::move(handle)) {}

    const bezkit_mesh *get() const noexcept { return handle_.get(); }

    Numbers points(Context &cx) const { return cx.fetch<double>(bezkit_mesh_points, get()); }
    Numbers normals(Context &cx) const { return cx.fetch<double>(bezkit_mesh_normals, get()); }
    Numbers parameters(Context &cx) const { return cx.fetch<double>(bezkit_mesh_parameters, get()); }

    /// Three indices of points for each triangle.
    std::vector<uint32_t> triangles(Context &cx) const { return cx.fetch<uint32_t>(bezkit_mesh_triangles, get()); }

    /// Three indices of normals and parameters for each triangle.
    std::vector<uint32_t> corners(Context &cx) const { return cx.fetch<uint32_t>(bezkit_mesh_corners, get()); }

    /// The text of one OBJ file, with each mesh under its name.
    static std::string write_obj(Context &cx, const std::vector<std::pair<std::string, Mesh>> &meshes) {
        std::vector<const char *> names;
        std::vector<const bezkit_mesh *> handles;
        for (const auto &[name, mesh] : meshes) {
            if (name.find('\0') != std::string::npos) {
                detail::refuse("the name of meshes[" + std::to_string(names.size()) + "] has a NUL in it");
            }
            names.push_back(name.c_str());
            handles.push_back(mesh.get());
        }
        return cx.text(bezkit_mesh_write_obj, handles.data(), names.data(), meshes.size());
    }

private:
    std::shared_ptr<const bezkit_mesh> handle_;
};

inline Mesh Geometry::mesh(Context &cx, double tolerance, size_t max_vertices) const {
    return Mesh(cx.make<bezkit_mesh>(bezkit_mesh_new, get(), tolerance, max_vertices));
}

} // namespace bezkit

#endif
