/* A converter plugin that reduces curves with bezkit. */
#include <bezkit.h>
#include <stdlib.h>

#include "converter.h"

static bezkit_status emit(bezkit_context *cx, const converter_host *host, const bezkit_geometry *curve, double bound) {
    bezkit_geometry_info info;
    bezkit_status status = bezkit_geometry_describe(cx, curve, &info);
    if (status) return status;

    size_t knot_count = info.point_count + info.degree[0] + 1, coordinates = 3 * info.point_count;
    double *knots = malloc(knot_count * sizeof *knots), *points = malloc(coordinates * sizeof *points);
    if (!knots || !points) status = BEZKIT_LIMIT_EXCEEDED;
    if (!status) status = bezkit_geometry_knots(cx, curve, 0, knots, knot_count, NULL);
    if (!status) status = bezkit_geometry_points(cx, curve, points, coordinates, NULL);
    if (!status) host->emit(&(converter_curve){info.degree[0], info.point_count, knots, points, NULL}, bound);
    free(knots);
    free(points);
    return status;
}

static int simplify(const converter_host *host, const converter_curve *curve, size_t degree, double tolerance) {
    bezkit_context *cx = NULL;
    bezkit_geometry *source = NULL, *result = NULL;
    bezkit_reduction_info reduction;
    bezkit_options options;
    bezkit_options_init(&options, sizeof options);
    options.degree[0] = degree;
    options.tolerance = tolerance;
    options.polynomial = 1;

    bezkit_status status = bezkit_context_new(&cx);
    if (!status) status = bezkit_abi_check(cx, BEZKIT_ABI_VERSION);
    if (!status) {
        status = bezkit_geometry_new_curve(cx, curve->degree, curve->knots, curve->count + curve->degree + 1, 3,
                                           curve->points, curve->weights, curve->count, &source);
    }
    if (!status) status = bezkit_geometry_reduce(cx, source, &options, &result, &reduction);
    if (!status) status = emit(cx, host, result, reduction.bound);
    if (status) host->log(*bezkit_context_message(cx) ? bezkit_context_message(cx) : bezkit_status_name(status));

    bezkit_geometry_free(result);
    bezkit_geometry_free(source);
    bezkit_context_free(cx);
    return status;
}

const converter_plugin converter_entry = {simplify};
