// The arrays that calls take and return, and the checks of their lengths.
#ifndef BEZKIT_ARRAYS_HPP
#define BEZKIT_ARRAYS_HPP

#include <array>
#include <string>
#include <vector>

#include "context.hpp"

namespace bezkit {

using Numbers = std::vector<double>;

/// The start and the end in each parameter.
using Ranges = std::vector<std::array<double, 2>>;

namespace detail {

/// How many rows of `width` numbers there are. C takes that count on trust, so it is checked here.
inline size_t rows(const std::string &name, const Numbers &values, size_t width) {
    if (width != 0 && values.size() % width == 0) return values.size() / width;
    throw Error(BEZKIT_INVALID_INPUT, (name + " has " + std::to_string(values.size()) +
                                       " numbers, which is no multiple of " + std::to_string(width)).c_str());
}

inline Ranges ranges(const Numbers &ends) {
    Ranges result;
    for (size_t index = 0; index + 1 < ends.size(); index += 2) result.push_back({ends[index], ends[index + 1]});
    return result;
}

} // namespace detail

} // namespace bezkit

#endif
