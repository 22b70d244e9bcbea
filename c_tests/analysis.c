/* Curvature, level curves and reflection lines of a bicubic whose parameter lines are convex while it is not. */
#include "check.h"

static bezkit_context *cx;

static bezkit_geometry *new_patch(const double *heights) {
    double points[16][3];
    bezkit_geometry *patch;
    for (int i = 0; i < 16; i++) {
        points[i][0] = i % 4, points[i][1] = i / 4, points[i][2] = heights[i];
    }
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_SURFACE, 3, 3, 3, points[0], NULL, 16, &patch));
    return patch;
}

static void findings(const bezkit_geometry *patch) {
    bezkit_analysis_options options;
    bezkit_analysis *analysis;
    bezkit_analysis_info info;
    bezkit_extremum_info radius;
    double boxes[64];
    size_t size, around_middle = 0;
    OK(bezkit_analysis_options_init(&options, sizeof options));
    options.tolerance = -1;
    FAILS(bezkit_geometry_analyze(cx, patch, &options, &analysis), BEZKIT_INVALID_INPUT, "tolerance is -1");
    options.tolerance = 0;
    options.accuracy = 1e-5;
    OK(bezkit_geometry_analyze(cx, patch, &options, &analysis));
    OK(bezkit_analysis_describe(cx, analysis, &info));
    CHECK(info.point_class == BEZKIT_CLASS_MIXED && info.convexity == BEZKIT_CONVEX_NO && info.gaussian.is_accurate);
    CHECK(info.gaussian.bounds[0] <= -0.029361878 && info.gaussian.bounds[1] >= 0.25);
    NEAR(info.gaussian.bounds[0], -0.029361878, 2.5e-6);
    NEAR(info.gaussian.bounds[1], 0.25, 2.5e-6);
    /* The umbilic in the middle has the Gaussian curvature 1/4, so no smallest radius is above 2. */
    OK(bezkit_analysis_radius(cx, analysis, &radius));
    CHECK(radius.is_present && radius.low == info.smallest_radius && radius.low <= 2 && radius.high < 1.0001 * radius.low);
    NEAR(radius.point[0], 3 * radius.parameters[1], 1e-12);
    OK(bezkit_analysis_regions(cx, analysis, BEZKIT_REGIONS_UMBILIC, boxes, COUNT(boxes), &size));
    for (const double *box = boxes; box < boxes + size; box += 4) {
        around_middle += box[0] <= 0.5 && box[1] >= 0.5 && box[2] <= 0.5 && box[3] >= 0.5;
    }
    CHECK(around_middle == 1);
    OK(bezkit_analysis_regions(cx, analysis, BEZKIT_REGIONS_SINGULAR, NULL, 0, &size));
    CHECK(size == 0);
    FAILS(bezkit_analysis_regions(cx, analysis, 9, NULL, 0, &size), BEZKIT_INVALID_INPUT, "kind is 9");
    bezkit_analysis_free(analysis);
}

static void level_curve(const bezkit_geometry *patch) {
    static double vertices[2000], points[3000];
    bezkit_field *gaussian;
    bezkit_level_curves *curves;
    size_t count, size;
    FAILS(bezkit_geometry_field(cx, patch, 0, &gaussian), BEZKIT_INVALID_INPUT, "kind is 0");
    OK(bezkit_geometry_field(cx, patch, BEZKIT_FIELD_GAUSSIAN, &gaussian));
    FAILS(bezkit_field_level_curves(cx, gaussian, 0.2, 0, &curves), BEZKIT_INVALID_INPUT, "size is 0");
    OK(bezkit_field_level_curves(cx, gaussian, 0.2, 0.05, &curves));
    OK(bezkit_level_curves_count(cx, curves, &count));
    CHECK(count == 1);
    OK(bezkit_level_curves_vertices(cx, curves, 0, patch, points, COUNT(points), NULL));
    OK(bezkit_level_curves_vertices(cx, curves, 0, NULL, vertices, COUNT(vertices), &size));
    CHECK(size > 20 && vertices[0] == vertices[size - 2] && vertices[1] == vertices[size - 1]);
    for (size_t i = 0; i < size / 2; i++) {
        double value;
        OK(bezkit_field_evaluate(cx, gaussian, vertices + 2 * i, 1, &value, 1, NULL));
        NEAR(value, 0.2, 1e-12);
        NEAR(points[3 * i], 3 * vertices[2 * i + 1], 1e-14);
    }
    bezkit_level_curves_free(curves);
    bezkit_field_free(gaussian);
}

/* A flat mirror shows a light at the eye's height half way between them. */
static void mirror(void) {
    const double flat[16] = {0}, eye[] = {0, 1, 2}, light[] = {2, 0, 2}, along[] = {0, 1, 0};
    double points[300];
    bezkit_geometry *plane = new_patch(flat);
    bezkit_level_curves *lines;
    size_t size;
    FAILS(bezkit_geometry_reflection_lines(cx, plane, eye, light, flat, 0.1, &lines), BEZKIT_INVALID_INPUT, "zero");
    OK(bezkit_geometry_reflection_lines(cx, plane, eye, light, along, 0.1, &lines));
    OK(bezkit_level_curves_vertices(cx, lines, 0, plane, points, COUNT(points), &size));
    NEAR(fabs(points[1] - points[size - 2]), 3, 1e-12);
    for (size_t i = 0; i < size; i += 3) {
        NEAR(points[i], 1, 1e-12);
    }
    FAILS(bezkit_level_curves_vertices(cx, lines, 1, plane, NULL, 0, &size), BEZKIT_INVALID_INPUT, "count is 1");
    bezkit_level_curves_free(lines);
    bezkit_geometry_free(plane);
}

int main(void) {
    const double heights[] = {0, 1, 2, 0, 2, 2, 2, 1, 1, 2, 2, 2, 0, 2, 1, 0};
    cx = new_context();
    bezkit_geometry *patch = new_patch(heights);
    findings(patch);
    level_curve(patch);
    mirror();
    bezkit_geometry_free(patch);
    bezkit_context_free(cx);
    return 0;
}
