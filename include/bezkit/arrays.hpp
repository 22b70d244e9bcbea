// The arrays that calls take and return, and the checks of their lengths.
#ifndef BEZKIT_ARRAYS_HPP
#define BEZKIT_ARRAYS_HPP

#include <array>
#include <string>
#include <vector>

#include "context.hpp"

namespace bezkit {

using Numbers = std::vector<double>;

/// A point or a direction in space.
using Vector3 = std::array<double, 3>;

/// The start and the end in each parameter.
using Ranges = std::vector<std::array<double, 2>>;

namespace detail {

[[noreturn]] inline void refuse(const std::string &message) { throw Error(BEZKIT_INVALID_INPUT, message.c_str()); }

/// How many rows of `width` numbers there are. C takes that count on trust, so it is checked here.
inline size_t rows(const std::string &name, const Numbers &values, size_t width) {
    if (width != 0 && values.size() % width == 0) return values.size() / width;
    refuse(name + " has " + std::to_string(values.size()) + " numbers, which is no multiple of " +
           std::to_string(width));
}

/// Checks that `values` are as many as the `others`, where C takes one length for both.
inline void same_length(const std::string &name, const Numbers &values, const char *other_name, const Numbers &others) {
    if (values.size() == others.size()) return;
    refuse(name + " has " + std::to_string(values.size()) + " numbers, but " + other_name + " has " +
           std::to_string(others.size()));
}

/// How many places the `parameters` give: each has one t on a curve, and otherwise a pair (u, v).
inline size_t places(const Numbers &parameters, bezkit_shape shape) {
    return rows("parameters", parameters, shape == BEZKIT_SHAPE_CURVE ? size_t{1} : size_t{2});
}

inline Ranges ranges(const Numbers &ends) {
    Ranges result;
    for (size_t index = 0; index + 1 < ends.size(); index += 2) result.push_back({ends[index], ends[index + 1]});
    return result;
}

} // namespace detail

} // namespace bezkit

#endif
