// Reducing many Bezier functions of one degree at once.
#ifndef BEZKIT_PLAN_HPP
#define BEZKIT_PLAN_HPP

#include <array>
#include <memory>

#include "arrays.hpp"

namespace bezkit {

/// The prepared reduction of polynomial Bezier functions, with the lengths of bezkit_plan_info. It never changes, so
/// copies share it, and any thread may use it.
class Plan : public bezkit_plan_info {
public:
    /// The control points of all results, and a proved bound for each result.
    struct Batch {
        Numbers points, bounds;
    };

    /// A plan never splits, so `options` have no tolerance, as with Options::unsplit().
    Plan(Context &cx, bezkit_shape shape, std::array<size_t, 2> source_degree, size_t dimension,
         const bezkit_options &options)
        : bezkit_plan_info(), handle_(cx.make<bezkit_plan>(bezkit_plan_new, shape, source_degree[0], source_degree[1],
                                                           dimension, &options)) {
        cx.call(bezkit_plan_describe, get(), this);
    }

    const bezkit_plan *get() const noexcept { return handle_.get(); }

    /// Reduces the sources whose control points follow each other in `input`, and skips the proofs.
    Numbers apply(Context &cx, const Numbers &input) const { return run(cx, input, nullptr); }

    Batch apply_with_bounds(Context &cx, const Numbers &input) const {
        Batch batch{{}, Numbers(detail::rows("input", input, input_length))};
        batch.points = run(cx, input, batch.bounds.data());
        return batch;
    }

private:
    Numbers run(Context &cx, const Numbers &input, double *bounds) const {
        size_t count = detail::rows("input", input, input_length), size = 0;
        Numbers points(count * output_length);
        cx.call(bezkit_plan_apply, get(), input.data(), input.size(), points.data(), points.size(), &size, bounds,
                count);
        return points;
    }

    std::shared_ptr<const bezkit_plan> handle_;
};

} // namespace bezkit

#endif
