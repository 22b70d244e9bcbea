// Errors, the ownership of handles, and the context through which every call goes.
#ifndef BEZKIT_CONTEXT_HPP
#define BEZKIT_CONTEXT_HPP

#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "../bezkit.h"

namespace bezkit {

/// The release of the loaded library, such as "0.1.0".
inline std::string version() { return bezkit_version(); }

/// The ABI version of the loaded library. A Context checks that it is BEZKIT_ABI_VERSION.
inline uint32_t abi_version() noexcept { return bezkit_abi_version(); }

/// A failed call, with the library's message.
class Error : public std::runtime_error {
public:
    Error(bezkit_status status, const char *message) : std::runtime_error(message), status_(status) {}
    bezkit_status status() const noexcept { return status_; }

private:
    bezkit_status status_;
};

/// Frees any handle of bezkit.h.
struct Free {
    void operator()(bezkit_analysis *handle) const noexcept { bezkit_analysis_free(handle); }
    void operator()(bezkit_check *handle) const noexcept { bezkit_check_free(handle); }
    void operator()(bezkit_comparison *handle) const noexcept { bezkit_comparison_free(handle); }
    void operator()(bezkit_context *handle) const noexcept { bezkit_context_free(handle); }
    void operator()(bezkit_conversion *handle) const noexcept { bezkit_conversion_free(handle); }
    void operator()(bezkit_curve_analysis *handle) const noexcept { bezkit_curve_analysis_free(handle); }
    void operator()(bezkit_field *handle) const noexcept { bezkit_field_free(handle); }
    void operator()(bezkit_file *handle) const noexcept { bezkit_file_free(handle); }
    void operator()(bezkit_geometry *handle) const noexcept { bezkit_geometry_free(handle); }
    void operator()(bezkit_level_curves *handle) const noexcept { bezkit_level_curves_free(handle); }
    void operator()(bezkit_map *handle) const noexcept { bezkit_map_free(handle); }
    void operator()(bezkit_mesh *handle) const noexcept { bezkit_mesh_free(handle); }
    void operator()(bezkit_model *handle) const noexcept { bezkit_model_free(handle); }
    void operator()(bezkit_model_analysis *handle) const noexcept { bezkit_model_analysis_free(handle); }
    void operator()(bezkit_model_mesh *handle) const noexcept { bezkit_model_mesh_free(handle); }
    void operator()(bezkit_pieces *handle) const noexcept { bezkit_pieces_free(handle); }
    void operator()(bezkit_plan *handle) const noexcept { bezkit_plan_free(handle); }
};

template <class T> using Owned = std::unique_ptr<T, Free>;

/// The settings of calls, for one thread at a time. call(), make() and fetch() give every C function exceptions.
class Context {
public:
    /// Throws if the loaded library has another ABI version than this header.
    Context() {
        bezkit_context *context = nullptr;
        if (bezkit_status status = bezkit_context_new(&context)) throw Error(status, bezkit_status_name(status));
        handle_.reset(context);
        call(bezkit_abi_check, uint32_t{BEZKIT_ABI_VERSION});
    }

    bezkit_context *get() const noexcept { return handle_.get(); }
    void set_threads(size_t threads) { call(bezkit_context_set_threads, threads); }
    void set_memory_limit(size_t bytes) { call(bezkit_context_set_memory_limit, bytes); }

    /// `callback` gets the fraction done, and returns false to cancel. What it throws comes out of the running call.
    void set_progress(std::function<bool(double)> callback) {
        auto progress = std::make_unique<Progress>(Progress{std::move(callback), nullptr});
        call(bezkit_context_set_progress, progress->callback ? &Progress::report : nullptr, progress.get());
        progress_ = std::move(progress);
    }

    /// Calls `function` with this context and `arguments`, and throws if it fails.
    template <class Function, class... Arguments> void call(Function function, Arguments... arguments) {
        bezkit_status status = function(get(), arguments...);
        if (progress_ && progress_->thrown) std::rethrow_exception(std::exchange(progress_->thrown, nullptr));
        if (status != BEZKIT_OK) throw Error(status, bezkit_context_message(get()));
    }

    /// Calls a function whose last parameter returns a handle.
    template <class T, class Function, class... Arguments> Owned<T> make(Function function, Arguments... arguments) {
        T *result = nullptr;
        call(function, arguments..., &result);
        return Owned<T>(result);
    }

    /// Calls a function whose last parameters are `buffer, capacity, size`.
    template <class T, class Function, class... Arguments>
    std::vector<T> fetch(Function function, Arguments... arguments) {
        size_t size = 0;
        call(function, arguments..., nullptr, size_t{0}, &size);
        std::vector<T> values(size);
        call(function, arguments..., values.data(), values.size(), &size);
        return values;
    }

    /// As fetch(), for a string.
    template <class Function, class... Arguments> std::string text(Function function, Arguments... arguments) {
        std::vector<char> letters = fetch<char>(function, arguments...);
        return {letters.begin(), letters.end() - 1};
    }

private:
    struct Progress {
        std::function<bool(double)> callback;
        std::exception_ptr thrown;

        static int32_t report(void *data, double fraction) noexcept {
            auto &self = *static_cast<Progress *>(data);
            try {
                return self.thrown || !self.callback(fraction);
            } catch (...) {
                self.thrown = std::current_exception();
                return 1;
            }
        }
    };

    Owned<bezkit_context> handle_;
    std::unique_ptr<Progress> progress_;
};

namespace detail {

/// An options struct as its _init function fills it.
template <class T> T defaults(bezkit_status (*init)(T *, size_t)) {
    T options{};
    if (bezkit_status status = init(&options, sizeof options)) {
        throw Error(status, "bezkit.h is newer than the loaded library");
    }
    return options;
}

/// Calls a function whose last parameter returns a number or a struct.
template <class T, class... Arguments> T output(Context &cx, Arguments... arguments) {
    T result{};
    cx.call(arguments..., &result);
    return result;
}

/// Describes a handle without a context. That fails only if the `owner` has been moved from.
template <class T, class Handle>
T describe(bezkit_status (*function)(bezkit_context *, const Handle *, T *), const Handle *handle, const char *owner) {
    T result{};
    if (bezkit_status status = function(nullptr, handle, &result)) {
        throw Error(status, (std::string("the ") + owner + " is empty").c_str());
    }
    return result;
}

} // namespace detail

} // namespace bezkit

#endif
