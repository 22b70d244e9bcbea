// The maps between the parameters of a source and of a result.
#ifndef BEZKIT_PARAMETER_MAP_HPP
#define BEZKIT_PARAMETER_MAP_HPP

#include <memory>
#include <utility>
#include <vector>

#include "geometry.hpp"

namespace bezkit {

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

    bool is_identity() const { return detail::describe(bezkit_map_is_identity, get(), "map") != 0; }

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

    ~MapOutputs() {
        bezkit_map_free(u);
        bezkit_map_free(v);
    }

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

} // namespace bezkit

#endif
