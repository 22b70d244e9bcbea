// What is proved about the curvature of one surface or curve.
#ifndef BEZKIT_ANALYSIS_HPP
#define BEZKIT_ANALYSIS_HPP

#include <array>
#include <vector>

#include "geometry.hpp"

namespace bezkit {

/// The class, the convexity and the curvatures of a surface, as in bezkit_analysis_info.
struct Analysis : bezkit_analysis_info {
    /// The smallest radius outside the singular regions, with its place.
    bezkit_extremum_info radius;
    /// The boxes of BEZKIT_REGIONS_UMBILIC and its like. Each has a range in u, then one in v.
    std::vector<Ranges> umbilic, flat, singular, doubt;
};

/// The plane, the curvature and the smallest radius of a curve, as in bezkit_curve_analysis_info.
struct CurveAnalysis : bezkit_curve_analysis_info {
    /// The intervals of BEZKIT_INTERVALS_INFLECTIONS and BEZKIT_INTERVALS_SINGULAR, in rising order.
    std::vector<std::array<double, 2>> inflections, singular;
};

inline Analysis Geometry::analyze(Context &cx, const bezkit_analysis_options &options) const {
    auto made = cx.make<bezkit_analysis>(bezkit_geometry_analyze, get(), &options);
    auto regions = [&](bezkit_regions kind) {
        const Ranges sides = detail::ranges(cx.fetch<double>(bezkit_analysis_regions, made.get(), kind));
        std::vector<Ranges> boxes;
        for (size_t index = 0; index < sides.size(); index += 2) boxes.push_back({sides[index], sides[index + 1]});
        return boxes;
    };
    return {detail::output<bezkit_analysis_info>(cx, bezkit_analysis_describe, made.get()),
            detail::output<bezkit_extremum_info>(cx, bezkit_analysis_radius, made.get()),
            regions(BEZKIT_REGIONS_UMBILIC),
            regions(BEZKIT_REGIONS_FLAT),
            regions(BEZKIT_REGIONS_SINGULAR),
            regions(BEZKIT_REGIONS_DOUBT)};
}

inline CurveAnalysis Geometry::analyze_curve(Context &cx, double accuracy) const {
    auto made = cx.make<bezkit_curve_analysis>(bezkit_geometry_analyze_curve, get(), accuracy);
    auto intervals = [&](bezkit_intervals kind) {
        return detail::ranges(cx.fetch<double>(bezkit_curve_analysis_intervals, made.get(), kind));
    };
    return {detail::output<bezkit_curve_analysis_info>(cx, bezkit_curve_analysis_describe, made.get()),
            intervals(BEZKIT_INTERVALS_INFLECTIONS), intervals(BEZKIT_INTERVALS_SINGULAR)};
}

} // namespace bezkit

#endif
