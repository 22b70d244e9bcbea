// Reading and writing the geometries of a file.
#ifndef BEZKIT_FILE_HPP
#define BEZKIT_FILE_HPP

#include <string>
#include <string_view>
#include <vector>

#include "geometry.hpp"

namespace bezkit {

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

} // namespace bezkit

#endif
