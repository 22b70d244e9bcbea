// What the C++ tests share, besides check.h.
#ifndef WRAPPER_HPP
#define WRAPPER_HPP

#include <bezkit.hpp>

#include "check.h"

constexpr double PI = 3.14159265358979323846;

/// Whether `call` throws an error with this status, and with `words` in its message.
template <class Call> bool throws(bezkit_status status, const char *words, Call call) {
    try {
        call();
    } catch (const bezkit::Error &error) {
        return error.status() == status && strstr(error.what(), words);
    }
    return false;
}

/// Whether two lists are equal but for rounding.
inline bool agree(const bezkit::Numbers &found, const bezkit::Numbers &expected) {
    bool equal = found.size() == expected.size();
    for (size_t index = 0; equal && index < found.size(); index++) equal = fabs(found[index] - expected[index]) < 1e-12;
    return equal;
}

/// A file, by its path from the top of the repository, with the first `before` in it replaced.
inline std::string edited(const char *path, const std::string &before, const std::string &after) {
    char contents[8192];
    std::string text(contents, load(path, contents, sizeof contents));
    return text.replace(text.find(before), before.size(), after);
}

/// The radius is 2. u is the longitude from 0, and v the latitude.
inline bezkit::Geometry sphere(bezkit::Context &cx) {
    auto meridian = bezkit::Geometry::conic(cx, BEZKIT_CONIC_ELLIPSE, {0, 0, 0}, {2, 0, 0}, {0, 0, 2}, -PI / 2, PI / 2);
    return meridian.revolve(cx, {0, 0, 0}, {0, 0, 1}, 2 * PI);
}

#endif
