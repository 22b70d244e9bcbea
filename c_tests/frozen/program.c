/* A program of the first release, with that release's header. Every later library must run it, so neither changes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "bezkit.h"

#define CHECK(condition)                                                                                               \
    do {                                                                                                               \
        if (!(condition)) return fprintf(stderr, "line %d: %s\n", __LINE__, bezkit_context_message(cx)), 1;            \
    } while (0)
#define OK(function, ...) CHECK(bezkit_##function(cx, __VA_ARGS__) == BEZKIT_OK)

/* y = 16 t^2 (1 - t)^2 over x = 4 t, and z = x^2 + y^2 over [-1, 1]^2. */
static const char TEXT[] = "# bezkit text format 1\n"
                           "curve bump 4 5 0  0 0 0 0 0 1 1 1 1 1  0 0 0  1 0 0  2 2.6666666666666665 0  3 0 0  4 0 0\n"
                           "surface bowl 2 2 3 3 0  0 0 0 1 1 1  0 0 0 1 1 1\n"
                           "-1 -1 2  -1 0 0  -1 1 2  0 -1 0  0 0 -2  0 1 0  1 -1 2  1 0 0  1 1 2\n";

int main(void) {
    static char step[1 << 16];
    const double middle[] = {0.5, 0.5};
    double point[3], source[15], cubic[12], bound;
    size_t size;
    bezkit_context *cx = NULL;
    bezkit_file *file;
    bezkit_geometry *bump, *bowl, *result;
    bezkit_options options;
    CHECK(bezkit_context_new(&cx) == BEZKIT_OK && bezkit_options_init(&options, sizeof options) == BEZKIT_OK);
    OK(abi_check, BEZKIT_ABI_VERSION);
    OK(file_read, TEXT, sizeof TEXT - 1, &file);
    OK(file_geometry, file, 0, &bump);
    OK(file_geometry, file, 1, &bowl);

    bezkit_plan *plan;
    OK(plan_new, BEZKIT_SHAPE_CURVE, 4, 0, 3, &options, &plan);
    OK(geometry_points, bump, source, 15, &size);
    OK(plan_apply, plan, source, 15, cubic, 12, &size, &bound, 1);
    /* Both tangents are level, so the cubic stays on the axis. */
    CHECK(size == 12 && bound >= 0.999 && bound < 1.2);

    bezkit_reduction_info reduction;
    bezkit_geometry_info shape;
    bezkit_distance_info distance;
    options.tolerance = 1e-4;
    OK(geometry_reduce, bump, &options, &result, &reduction);
    OK(geometry_describe, result, &shape);
    OK(geometry_evaluate, result, middle, 1, point, 3, &size);
    OK(geometry_distance, bump, result, &distance);
    CHECK(reduction.changed && reduction.bound <= 1e-4 && shape.degree[0] == 3 && shape.domain[0][1] == 1);
    CHECK(fabs(point[1] - 1) <= reduction.bound && distance.lower <= reduction.bound);
    CHECK(bezkit_geometry_points(cx, result, point, 3, &size) == BEZKIT_BUFFER_TOO_SMALL && size == 3 * shape.point_count);

    bezkit_conversion *conversion;
    bezkit_record_info record;
    OK(file_write, file, BEZKIT_FORMAT_STEP, 1e-3, step, sizeof step, &size);
    OK(cad_convert, step, size - 1, &options, 0, &conversion);
    OK(conversion_record, conversion, 0, &record);
    CHECK(record.status == BEZKIT_OK && record.degree_in[0] == 4 && record.degree_out[0] == 3 && record.bound <= 1e-4);

    bezkit_analysis_options closely;
    bezkit_analysis *analysis;
    bezkit_analysis_info findings;
    bezkit_field *gaussian;
    CHECK(bezkit_analysis_options_init(&closely, sizeof closely) == BEZKIT_OK);
    OK(geometry_analyze, bowl, &closely, &analysis);
    OK(analysis_describe, analysis, &findings);
    CHECK(findings.convexity == BEZKIT_CONVEX_YES && fabs(findings.gaussian.bounds[1] - 4.02) <= 0.02);
    OK(geometry_field, bowl, BEZKIT_FIELD_GAUSSIAN, &gaussian);
    OK(field_evaluate, gaussian, middle, 1, point, 3, &size);
    CHECK(size == 1 && fabs(point[0] - 4) < 1e-12);

    bezkit_mesh *mesh;
    bezkit_mesh_info counts;
    OK(mesh_new, bowl, 0.01, 10000, &mesh);
    OK(mesh_describe, mesh, &counts);
    CHECK(counts.triangle_count > 2 && counts.bound <= 0.01);

    bezkit_mesh_free(mesh);
    bezkit_field_free(gaussian);
    bezkit_analysis_free(analysis);
    bezkit_conversion_free(conversion);
    bezkit_plan_free(plan);
    bezkit_geometry_free(result);
    bezkit_geometry_free(bowl);
    bezkit_geometry_free(bump);
    bezkit_file_free(file);
    bezkit_context_free(cx);
    return 0;
}
