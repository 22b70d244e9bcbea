// Reading and writing the geometries of a file.
#ifndef BEZKIT_FILE_HPP
#define BEZKIT_FILE_HPP

#include <memory>
#include <string>
#include <string_view>
#include <utility>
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

/// A text, STEP, IGES or DXF file, with the `count` and the `format` of bezkit_file_info. Unlike read(), it gives the
/// labels, and the valid items of a file that has others too. Copies share it, and any thread may read it.
class File : public bezkit_file_info {
public:
    /// What the file says about an item. `label` is the text that a CAD file attaches to it.
    struct Entry : bezkit_item_info {
        std::string name, label;
    };

    File(Context &cx, std::string_view contents)
        : File(cx.make<bezkit_file>(bezkit_file_read, contents.data(), contents.size())) {}

    /// With the splines of a DXF drawing where its inserts place them, once for each copy.
    static File placed(Context &cx, std::string_view contents) {
        return File(cx.make<bezkit_file>(bezkit_file_read_placed, contents.data(), contents.size()));
    }

    /// Tells the format without reading the items. What is not STEP, IGES or DXF counts as text.
    static bezkit_format detect_format(Context &cx, std::string_view contents) {
        return detail::output<bezkit_format>(cx, bezkit_format_detect, contents.data(), contents.size());
    }

    const bezkit_file *get() const noexcept { return handle_.get(); }

    Entry entry(Context &cx, size_t index) const {
        return {detail::output<bezkit_item_info>(cx, bezkit_file_item, get(), index),
                cx.text(bezkit_file_name, get(), index), cx.text(bezkit_file_label, get(), index)};
    }

    /// Throws with the reason unless the entry `is_valid`.
    Geometry geometry(Context &cx, size_t index) const {
        return Geometry(cx.make<bezkit_geometry>(bezkit_file_geometry, get(), index));
    }

private:
    explicit File(Owned<bezkit_file> handle)
        : bezkit_file_info(detail::describe(bezkit_file_describe, handle.get(), "file")), handle_(std::move(handle)) {}

    std::shared_ptr<const bezkit_file> handle_;
};

namespace detail {

inline std::vector<Item> items(Context &cx, const File &file) {
    std::vector<Item> found;
    for (size_t index = 0; index < file.count; index++) {
        const File::Entry entry = file.entry(cx, index);
        found.push_back({entry.name, file.geometry(cx, index), entry.in_parameter_space != 0});
    }
    return found;
}

} // namespace detail

/// The geometries of a text, STEP, IGES or DXF file. Throws if one of them is invalid.
inline std::vector<Item> read(Context &cx, std::string_view contents) { return detail::items(cx, File(cx, contents)); }

/// As read(), but with the splines of a DXF drawing where its inserts place them, once for each copy.
inline std::vector<Item> read_placed(Context &cx, std::string_view contents) {
    return detail::items(cx, File::placed(cx, contents));
}

/// A new file of the items in model space. `resolution` is as for bezkit_file_write().
inline std::string write(Context &cx, const std::vector<Item> &items, bezkit_format format = BEZKIT_FORMAT_TEXT,
                         double resolution = 0) {
    auto file = cx.make<bezkit_file>(bezkit_file_new);
    for (const Item &item : items) {
        if (item.name.find('\0') != std::string::npos) detail::refuse("the name of an item has a NUL in it");
        if (!item.in_parameter_space) cx.call(bezkit_file_add, file.get(), item.name.c_str(), item.geometry.get());
    }
    return cx.text(bezkit_file_write, file.get(), format, resolution);
}

} // namespace bezkit

#endif
