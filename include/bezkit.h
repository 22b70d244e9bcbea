/* bezkit: Bezier and NURBS geometry at a lower degree, within a proved tolerance. MIT OR Apache-2.0.
 * Generated from src/ffi. After a change there, run: BEZKIT_UPDATE=1 cargo test --test c header
 *
 * These rules hold for every function; docs/c.md has examples.
 *
 * Errors   A call returns BEZKIT_OK or an error, and bezkit_context_message() names the argument, the index and the
 *          value at fault. A failed call writes no output, except the size that a short buffer needs. Each function
 *          lists its own errors. Any may also return BEZKIT_INVALID_INPUT for a NULL or misaligned pointer,
 *          BEZKIT_LIMIT_EXCEEDED, BEZKIT_BUSY or BEZKIT_INTERNAL_ERROR.
 * Context  It comes first, and serves one call at a time. NULL means default settings and no message.
 * Inputs   They are borrowed for the call. The library copies what it keeps.
 * Handles  One that comes back through `T **` is yours, to release with its _free function, which accepts NULL. One
 *          that comes back through `const T **` is borrowed from its container. Any number of threads may pass the
 *          same handle as `const`.
 * Buffers  Arrays and strings come back through `buffer, capacity, size`, counted in elements. A string's size
 *          includes its final NUL. A NULL buffer asks for the size alone. A short one gives BEZKIT_BUFFER_TOO_SMALL
 *          and the size needed. `size` may be NULL if the buffer is not.
 * Host     The library never prints or exits, keeps no thread, and leaves the floating-point environment as it was.
 */

#ifndef BEZKIT_H
#define BEZKIT_H

#include <stddef.h>
#include <stdint.h>

/* Define BEZKIT_STATIC when you link the static library. The CMake target does so. */
#if defined(BEZKIT_STATIC) || !defined(_WIN32)
#define BEZKIT_API
#elif defined(BEZKIT_EXPORTS)
#define BEZKIT_API __declspec(dllexport)
#else
#define BEZKIT_API __declspec(dllimport)
#endif

#define BEZKIT_VERSION "0.1.0"

/**
 * The version of the binary interface, and the number in the soname. It changes only if old programs would break.
 */
#define BEZKIT_ABI_VERSION 1

/**
 * The settings of calls, the message of the last one, and the operators that they have built. It serves one call at
 * a time, so give each thread its own. No setting changes the bits of a result.
 */
typedef struct bezkit_context bezkit_context;

/**
 * A Bezier curve, patch or triangle, or a NURBS curve or surface: polynomial or rational, with values of any
 * dimension. It never changes. Control points are Cartesian, not multiplied by their weights, and lie one after the
 * other, each with `dimension` numbers.
 */
typedef struct bezkit_geometry bezkit_geometry;

/**
 * Bezier functions that together cover a geometry. It never changes.
 */
typedef struct bezkit_pieces bezkit_pieces;

/**
 * The named geometries of a file in bezkit's text format.
 */
typedef struct bezkit_text bezkit_text;

/**
 * BEZKIT_OK or one of the errors that follow it. Treat a value that you do not know as an error.
 */
typedef int32_t bezkit_status;

/**
 * Gets the fraction done, from 0 to 1, on the calling thread. Returns 0 to go on, and anything else to cancel. It
 * must not throw or longjmp, nor free or change an argument of the running call.
 */
typedef int32_t (*bezkit_progress)(void *user_data, double fraction);

/**
 * The kind of domain: one of BEZKIT_SHAPE_*.
 */
typedef int32_t bezkit_shape;

/**
 * What a geometry is. Each array has an entry for u, then one for v.
 */
typedef struct {
    /**
     * The kind of domain.
     */
    bezkit_shape shape;
    /**
     * 1 for a NURBS curve or surface, 0 for a Bezier function.
     */
    int32_t is_spline;
    /**
     * 1 if there are weights.
     */
    int32_t is_rational;
    /**
     * The number of parameters: 1 for a curve, otherwise 2.
     */
    int32_t directions;
    /**
     * The number of coordinates of a value.
     */
    size_t dimension;
    /**
     * The number of control points.
     */
    size_t point_count;
    /**
     * A curve has 0 in v, and a triangle its degree in both.
     */
    size_t degree[2];
    /**
     * The control points along each direction. A curve has 1 in v.
     */
    size_t count[2];
    /**
     * The first and the last parameter. A curve has {0, 0} in v.
     */
    double domain[2][2];
} bezkit_geometry_info;

/**
 * Where a piece lies in its source, and how far from it.
 */
typedef struct {
    /**
     * For a curve or patch: the first and the last parameter in u, then in v. Otherwise zeros.
     */
    double domain[2][2];
    /**
     * For a triangle: the (u, v) of its corners, as bezkit_geometry_sub_triangle() takes them. Otherwise zeros.
     */
    double corners[3][2];
    /**
     * The proved bound on its distance from the source. A decomposition proves none, and has 0.
     */
    double bound;
} bezkit_piece_info;

/**
 * Proved bounds on the largest distance at equal parameters, rounding included.
 */
typedef struct {
    /**
     * The two are at least this far apart somewhere.
     */
    double lower;
    /**
     * They are nowhere further apart.
     */
    double upper;
} bezkit_distance_info;

/**
 * What a result shares with its source at one end: one of BEZKIT_END_*, or any order k >= 0 for the point and the
 * first k derivatives.
 */
typedef int32_t bezkit_end;

/**
 * How one Bezier piece is reduced: one of BEZKIT_METHOD_*.
 */
typedef int32_t bezkit_method;

/**
 * Where a reduction to Bezier pieces splits: one of BEZKIT_SPLITTING_*.
 */
typedef int32_t bezkit_splitting;

/**
 * The request of a reduction. Call bezkit_options_init(), then set `tolerance` or `no_split`, and what else you need.
 */
typedef struct {
    /**
     * Set by bezkit_options_init().
     */
    size_t size;
    /**
     * The highest degree in u and v, at first 3. Curves and triangles take the first.
     */
    size_t degree[2];
    /**
     * The most control points that the result may have, or 0 for no cap.
     */
    size_t max_points;
    /**
     * The largest distance from the source at equal parameters. It has no default.
     */
    double tolerance;
    /**
     * The largest angle, in radians, between tangents of curves or normals of surfaces, or 0 for none. It is proved.
     */
    double max_angle;
    /**
     * Not 0: split nothing and add no knot; the bound tells the error. `tolerance` must then be 0.
     */
    int32_t no_split;
    /**
     * Not 0: remove the weights too.
     */
    int32_t polynomial;
    /**
     * Not 0: return exactly `degree`, rather than at most that.
     */
    int32_t exact_degree;
    /**
     * Not 0: reduce each boundary of a surface from that boundary alone, so that neighbours still meet.
     */
    int32_t watertight;
    /**
     * The conditions at the start and the end of each direction. Set both or neither.
     */
    bezkit_end ends[2];
    /**
     * How one Bezier piece is reduced.
     */
    bezkit_method method;
    /**
     * Where a reduction to Bezier pieces splits.
     */
    bezkit_splitting splitting;
    /**
     * The order of continuity that a spline result must have at every knot, or -1 (the default) to follow the source.
     */
    int32_t continuity;
    /**
     * Must be 0.
     */
    int32_t reserved;
} bezkit_options;

/**
 * The call succeeded.
 */
#define BEZKIT_OK 0

/**
 * An argument breaks a documented rule.
 */
#define BEZKIT_INVALID_INPUT 1

/**
 * The arguments are valid, but the operation is not defined for this combination of them.
 */
#define BEZKIT_UNSUPPORTED 2

/**
 * The tolerance, or another requirement on the result, cannot be met.
 */
#define BEZKIT_UNATTAINABLE 3

/**
 * The request would pass a limit on degree, points or memory, or the system refused the memory.
 */
#define BEZKIT_LIMIT_EXCEEDED 4

/**
 * A file's contents cannot be read. The message names the line.
 */
#define BEZKIT_MALFORMED 5

/**
 * The progress callback asked to stop.
 */
#define BEZKIT_CANCELLED 6

/**
 * A buffer is too short. The size that it needs was written.
 */
#define BEZKIT_BUFFER_TOO_SMALL 7

/**
 * The context is in another call, on another thread or around this callback. Its message is left alone.
 */
#define BEZKIT_BUSY 8

/**
 * A defect in bezkit was caught. The context and all handles remain usable.
 */
#define BEZKIT_INTERNAL_ERROR 9

/**
 * One parameter t, in [0, 1] for a Bezier curve.
 */
#define BEZKIT_SHAPE_CURVE 1

/**
 * Parameters (u, v) in a rectangle, the unit square for a Bezier patch. Control points have v running fastest.
 */
#define BEZKIT_SHAPE_SURFACE 2

/**
 * Barycentric parameters (u, v, 1 - u - v). Control points (i, j, k) are listed by falling i, then falling j.
 */
#define BEZKIT_SHAPE_TRIANGLE 3

/**
 * The method's own condition: G1 for the default method, where the degree has room.
 */
#define BEZKIT_END_DEFAULT -3

/**
 * The point and the direction of the tangent.
 */
#define BEZKIT_END_G1 -2

/**
 * Nothing.
 */
#define BEZKIT_END_FREE -1

/**
 * The point.
 */
#define BEZKIT_END_C0 0

/**
 * The point and the first derivative.
 */
#define BEZKIT_END_C1 1

/**
 * The point and two derivatives.
 */
#define BEZKIT_END_C2 2

/**
 * Least squares. The default.
 */
#define BEZKIT_METHOD_OPTIMAL 0

/**
 * The least change of the control points that lowers the degree by one, repeated.
 */
#define BEZKIT_METHOD_PERTURBATION 1

/**
 * The generalised inverse of degree elevation.
 */
#define BEZKIT_METHOD_PSEUDO_INVERSE 2

/**
 * A truncated Chebyshev series.
 */
#define BEZKIT_METHOD_CHEBYSHEV 3

/**
 * Interpolation of derivatives at the ends.
 */
#define BEZKIT_METHOD_HERMITE 4

/**
 * Elevation undone from each end up to the middle.
 */
#define BEZKIT_METHOD_FORREST 5

/**
 * Elevation undone from each end, and blended.
 */
#define BEZKIT_METHOD_FARIN 6

/**
 * The least largest error, to within 1%.
 */
#define BEZKIT_METHOD_MINIMAX 7

/**
 * Each piece of a curve is as long as the tolerance allows; surfaces are halved. The default.
 */
#define BEZKIT_SPLITTING_LONGEST 0

/**
 * A piece that misses the tolerance is halved.
 */
#define BEZKIT_SPLITTING_HALVING 1

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The release of the loaded library, such as "0.1.0". The string is static. Never fails.
 */
BEZKIT_API const char *bezkit_version(void);

/**
 * The BEZKIT_ABI_VERSION of the loaded library. Never fails.
 */
BEZKIT_API uint32_t bezkit_abi_version(void);

/**
 * Checks that the loaded library fits the header that you compiled with: pass BEZKIT_ABI_VERSION.
 *
 * Errors: BEZKIT_UNSUPPORTED, with both versions in the message.
 */
BEZKIT_API bezkit_status bezkit_abi_check(bezkit_context *context, uint32_t abi_version);

/**
 * A few words for a status, for calls made without a context. The string is static. Never fails.
 */
BEZKIT_API const char *bezkit_status_name(bezkit_status status);

/**
 * Makes a context with one thread, a memory limit of 1 GiB and no callback. Free it with bezkit_context_free().
 *
 * Errors: only the common ones.
 */
BEZKIT_API bezkit_status bezkit_context_new(bezkit_context **result);

/**
 * Frees a context that is in no call. Handles that were made with it stay valid. Never fails.
 */
BEZKIT_API void bezkit_context_free(bezkit_context *context);

/**
 * Why the last call with this context failed, in UTF-8, or "" if it succeeded. The context owns the string, which
 * lasts until its next call. Never fails, and never returns NULL.
 */
BEZKIT_API const char *bezkit_context_message(const bezkit_context *context);

/**
 * Sets how many threads a call may use, the caller's included; 0 is one per core. They end before the call returns.
 *
 * Errors: BEZKIT_INVALID_INPUT for a NULL context.
 */
BEZKIT_API bezkit_status bezkit_context_set_threads(bezkit_context *context, size_t threads);

/**
 * Sets the largest array that a call may allocate, in bytes. A request that needs more is refused beforehand.
 *
 * Errors: BEZKIT_INVALID_INPUT for a NULL context.
 */
BEZKIT_API bezkit_status bezkit_context_set_memory_limit(bezkit_context *context, size_t bytes);

/**
 * Has long calls report to `callback`, which may cancel them; NULL removes it. `user_data` stays yours.
 *
 * Errors: BEZKIT_INVALID_INPUT for a NULL context.
 */
BEZKIT_API
bezkit_status bezkit_context_set_progress(bezkit_context *context,
                                          bezkit_progress callback,
                                          void *user_data);

/**
 * Makes a Bezier curve, patch or triangle. Curves and triangles ignore `degree_v`. `points` has
 * `point_count * dimension` numbers. `weights` has `point_count`, or is NULL for a polynomial. Free `result` with
 * bezkit_geometry_free().
 *
 * Errors: BEZKIT_INVALID_INPUT for a count that does not fit the degrees, a number that is not finite, or a weight
 * that is not positive; BEZKIT_LIMIT_EXCEEDED for a degree above 500.
 */
BEZKIT_API
bezkit_status bezkit_geometry_new_bezier(bezkit_context *context,
                                         bezkit_shape shape,
                                         size_t degree_u,
                                         size_t degree_v,
                                         size_t dimension,
                                         const double *points,
                                         const double *weights,
                                         size_t point_count,
                                         bezkit_geometry **result);

/**
 * Makes a NURBS curve. `knots` are written out with their repeats, `point_count + degree + 1` of them, and may be
 * unclamped. `points` has `point_count * dimension` numbers. `weights` has `point_count`, or is NULL for a
 * polynomial. Free `result` with bezkit_geometry_free().
 *
 * Errors: those of bezkit_geometry_new_bezier(); BEZKIT_INVALID_INPUT for falling knots or an empty domain.
 */
BEZKIT_API
bezkit_status bezkit_geometry_new_curve(bezkit_context *context,
                                        size_t degree,
                                        const double *knots,
                                        size_t knot_count,
                                        size_t dimension,
                                        const double *points,
                                        const double *weights,
                                        size_t point_count,
                                        bezkit_geometry **result);

/**
 * Makes a NURBS surface, as bezkit_geometry_new_curve() makes a curve. `point_count` is the number of all control
 * points, which have v running fastest. Free `result` with bezkit_geometry_free().
 *
 * Errors: those of bezkit_geometry_new_curve().
 */
BEZKIT_API
bezkit_status bezkit_geometry_new_surface(bezkit_context *context,
                                          size_t degree_u,
                                          const double *knots_u,
                                          size_t knot_count_u,
                                          size_t degree_v,
                                          const double *knots_v,
                                          size_t knot_count_v,
                                          size_t dimension,
                                          const double *points,
                                          const double *weights,
                                          size_t point_count,
                                          bezkit_geometry **result);

/**
 * Copies a geometry, for instance to keep a borrowed one. Free `result` with bezkit_geometry_free().
 *
 * Errors: only the common ones.
 */
BEZKIT_API
bezkit_status bezkit_geometry_copy(bezkit_context *context,
                                   const bezkit_geometry *geometry,
                                   bezkit_geometry **result);

/**
 * Frees a geometry that you own. Never fails.
 */
BEZKIT_API void bezkit_geometry_free(bezkit_geometry *geometry);

/**
 * Fills `info` with the shape, the degrees, the counts and the domain.
 *
 * Errors: only the common ones.
 */
BEZKIT_API
bezkit_status bezkit_geometry_describe(bezkit_context *context,
                                       const bezkit_geometry *geometry,
                                       bezkit_geometry_info *info);

/**
 * Copies the control points into your buffer: `point_count * dimension` numbers.
 *
 * Errors: BEZKIT_BUFFER_TOO_SMALL.
 */
BEZKIT_API
bezkit_status bezkit_geometry_points(bezkit_context *context,
                                     const bezkit_geometry *geometry,
                                     double *points,
                                     size_t capacity,
                                     size_t *size);

/**
 * Copies the weights into your buffer: `point_count` numbers, or none for a polynomial.
 *
 * Errors: BEZKIT_BUFFER_TOO_SMALL.
 */
BEZKIT_API
bezkit_status bezkit_geometry_weights(bezkit_context *context,
                                      const bezkit_geometry *geometry,
                                      double *weights,
                                      size_t capacity,
                                      size_t *size);

/**
 * Copies the knots of `axis` (0 for t or u, 1 for v) into your buffer, with their repeats:
 * `count[axis] + degree[axis] + 1` numbers. A Bezier curve or patch has those of one span over [0, 1].
 *
 * Errors: BEZKIT_INVALID_INPUT for an axis that does not exist; BEZKIT_UNSUPPORTED for a triangle;
 * BEZKIT_BUFFER_TOO_SMALL.
 */
BEZKIT_API
bezkit_status bezkit_geometry_knots(bezkit_context *context,
                                    const bezkit_geometry *geometry,
                                    size_t axis,
                                    double *knots,
                                    size_t capacity,
                                    size_t *size);

/**
 * Writes the values at `count` places to your buffer: `count * dimension` numbers. `parameters` has one t for each
 * place on a curve, and a pair (u, v) otherwise.
 *
 * Errors: BEZKIT_INVALID_INPUT for a place outside the domain; BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
 */
BEZKIT_API
bezkit_status bezkit_geometry_evaluate(bezkit_context *context,
                                       const bezkit_geometry *geometry,
                                       const double *parameters,
                                       size_t count,
                                       double *values,
                                       size_t capacity,
                                       size_t *size);

/**
 * As bezkit_geometry_evaluate(), with all derivatives up to `order` after each value. A curve gives `order + 1`
 * vectors for each place: C, C', C'' and so on. A surface or triangle gives `(order + 1) * (order + 2) / 2`: S, Su,
 * Sv, Suu, Suv, Svv and so on. At a knot they are those of the span after it, except at the end of the domain.
 *
 * Errors: those of bezkit_geometry_evaluate().
 */
BEZKIT_API
bezkit_status bezkit_geometry_derivatives(bezkit_context *context,
                                          const bezkit_geometry *geometry,
                                          const double *parameters,
                                          size_t count,
                                          size_t order,
                                          double *values,
                                          size_t capacity,
                                          size_t *size);

/**
 * Makes the same geometry at higher degrees. Curves and triangles ignore `degree_v`. Free `result` with
 * bezkit_geometry_free().
 *
 * Errors: BEZKIT_INVALID_INPUT for a degree below the present one.
 */
BEZKIT_API
bezkit_status bezkit_geometry_elevate(bezkit_context *context,
                                      const bezkit_geometry *geometry,
                                      size_t degree_u,
                                      size_t degree_v,
                                      bezkit_geometry **result);

/**
 * Makes the parts before and after parameter `at` of `axis` (0 for t or u, 1 for v). The parts of a spline keep their
 * parameters; those of a Bezier function each get the unit domain. Free both with bezkit_geometry_free().
 *
 * Errors: BEZKIT_INVALID_INPUT unless `at` lies strictly inside the axis; BEZKIT_UNSUPPORTED for a triangle.
 */
BEZKIT_API
bezkit_status bezkit_geometry_split(bezkit_context *context,
                                    const bezkit_geometry *geometry,
                                    size_t axis,
                                    double at,
                                    bezkit_geometry **before,
                                    bezkit_geometry **after);

/**
 * Makes the part of a triangle between three points (u, v) of its domain, the 6 numbers in `corners`, which become
 * (1, 0), (0, 1) and (0, 0). Free `result` with bezkit_geometry_free().
 *
 * Errors: BEZKIT_INVALID_INPUT for a corner outside the domain; BEZKIT_UNSUPPORTED for any other shape.
 */
BEZKIT_API
bezkit_status bezkit_geometry_sub_triangle(bezkit_context *context,
                                           const bezkit_geometry *geometry,
                                           const double *corners,
                                           bezkit_geometry **result);

/**
 * Makes the same geometry as a clamped spline with `knot_count` more knots in `axis` (0 for t or u, 1 for v), given
 * in any order. No knot is repeated more than degree + 1 times. Free `result` with bezkit_geometry_free().
 *
 * Errors: BEZKIT_INVALID_INPUT for a knot outside the domain; BEZKIT_UNSUPPORTED for a triangle.
 */
BEZKIT_API
bezkit_status bezkit_geometry_insert_knots(bezkit_context *context,
                                           const bezkit_geometry *geometry,
                                           size_t axis,
                                           const double *knots,
                                           size_t knot_count,
                                           bezkit_geometry **result);

/**
 * Cuts a curve or surface at its knots into Bezier pieces, with v running fastest. Free `result` with
 * bezkit_pieces_free().
 *
 * Errors: BEZKIT_UNSUPPORTED for a triangle.
 */
BEZKIT_API
bezkit_status bezkit_geometry_decompose(bezkit_context *context,
                                        const bezkit_geometry *geometry,
                                        bezkit_pieces **result);

/**
 * Frees the list and the pieces in it. Never fails.
 */
BEZKIT_API void bezkit_pieces_free(bezkit_pieces *pieces);

/**
 * Writes the number of pieces to `count`.
 *
 * Errors: only the common ones.
 */
BEZKIT_API bezkit_status bezkit_pieces_count(bezkit_context *context, const bezkit_pieces *pieces, size_t *count);

/**
 * Lends the piece at `index`, which lasts as long as the list, and fills `info`. Either output may be NULL.
 *
 * Errors: BEZKIT_INVALID_INPUT for an index past the end.
 */
BEZKIT_API
bezkit_status bezkit_pieces_get(bezkit_context *context,
                                const bezkit_pieces *pieces,
                                size_t index,
                                const bezkit_geometry **geometry,
                                bezkit_piece_info *info);

/**
 * Fills `info` with the distance between two geometries over the same domain. Their degrees, knots and weights may
 * differ.
 *
 * Errors: BEZKIT_INVALID_INPUT if the shapes, dimensions or domains differ; BEZKIT_CANCELLED.
 */
BEZKIT_API
bezkit_status bezkit_geometry_distance(bezkit_context *context,
                                       const bezkit_geometry *geometry,
                                       const bezkit_geometry *other,
                                       bezkit_distance_info *info);

/**
 * Fills `options` with the defaults. Pass `sizeof *options`, so that a later library, whose struct may be longer,
 * writes no more than yours holds.
 *
 * Errors: BEZKIT_INVALID_INPUT for a size that no version of the struct has.
 */
BEZKIT_API bezkit_status bezkit_options_init(bezkit_options *options, size_t size);

/**
 * Makes an empty list, to add to and write. Free `result` with bezkit_text_free().
 *
 * Errors: only the common ones.
 */
BEZKIT_API bezkit_status bezkit_text_new(bezkit_context *context, bezkit_text **result);

/**
 * Reads the `length` bytes of a file, which need no final NUL. Free `result` with bezkit_text_free().
 *
 * Errors: BEZKIT_MALFORMED.
 */
BEZKIT_API
bezkit_status bezkit_text_read(bezkit_context *context,
                               const char *contents,
                               size_t length,
                               bezkit_text **result);

/**
 * Frees the list and the geometries in it. Never fails.
 */
BEZKIT_API void bezkit_text_free(bezkit_text *text);

/**
 * Writes the number of items to `count`.
 *
 * Errors: only the common ones.
 */
BEZKIT_API bezkit_status bezkit_text_count(bezkit_context *context, const bezkit_text *text, size_t *count);

/**
 * Copies the name of the item at `index` into your buffer: its length in bytes, and a NUL.
 *
 * Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
 */
BEZKIT_API
bezkit_status bezkit_text_name(bezkit_context *context,
                               const bezkit_text *text,
                               size_t index,
                               char *name,
                               size_t capacity,
                               size_t *size);

/**
 * Copies the geometry of the item at `index`. Free `result` with bezkit_geometry_free().
 *
 * Errors: BEZKIT_INVALID_INPUT for an index past the end.
 */
BEZKIT_API
bezkit_status bezkit_text_geometry(bezkit_context *context,
                                   const bezkit_text *text,
                                   size_t index,
                                   bezkit_geometry **result);

/**
 * Appends a copy of `geometry` under `name`, one word in UTF-8. No other call may use `text` meanwhile.
 *
 * Errors: BEZKIT_INVALID_INPUT for a name that the format cannot hold.
 */
BEZKIT_API
bezkit_status bezkit_text_add(bezkit_context *context,
                              bezkit_text *text,
                              const char *name,
                              const bezkit_geometry *geometry);

/**
 * Writes the file into your buffer: its length in bytes, and a NUL. Every number keeps its bits.
 *
 * Errors: BEZKIT_BUFFER_TOO_SMALL.
 */
BEZKIT_API
bezkit_status bezkit_text_write(bezkit_context *context,
                                const bezkit_text *text,
                                char *contents,
                                size_t capacity,
                                size_t *size);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BEZKIT_H */
