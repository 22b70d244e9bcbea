/* Fields over whole splines, their roots, draft and sections, and the analysis of curves. */
#include "check.h"

static bezkit_context *cx;

static bezkit_field *polyline(const double *knots, const double *values, size_t count) {
    bezkit_geometry *spline;
    bezkit_field *field;
    OK(bezkit_geometry_new_curve(cx, 1, knots, count + 2, 1, values, NULL, count, &spline));
    OK(bezkit_field_new(cx, spline, &field));
    bezkit_geometry_free(spline);
    return field;
}

/* Compares a scalar field with a number at one point, and frees it. */
static void expect(bezkit_field *field, double u, double v, double expected) {
    double value;
    OK(bezkit_field_evaluate(cx, field, (double[]){u, v}, 1, &value, 1, NULL));
    NEAR(value, expected, 1e-13);
    bezkit_field_free(field);
}

static void arithmetic(void) {
    /* From t = 2 to 3, a is 6 - 2 t and b is t. */
    bezkit_field *a = polyline((double[]){1, 1, 2, 5, 5}, (double[]){0, 2, -4}, 3);
    bezkit_field *b = polyline((double[]){1, 1, 3, 5, 5}, (double[]){1, 3, 1}, 3);
    bezkit_field *other = polyline((double[]){1, 1, 4, 4}, (double[]){0, 1}, 2), *c;
    const double results[] = {3.5, -1.5, 2.5, 0.4, 2.5}, t = 2.5;
    double values[3];
    for (bezkit_operation operation = BEZKIT_OPERATION_SUM; operation <= BEZKIT_OPERATION_DOT; operation++) {
        OK(bezkit_field_combine(cx, a, operation, b, &c));
        expect(c, t, 0, results[operation - 1]);
    }
    FAILS(bezkit_field_combine(cx, a, BEZKIT_OPERATION_SUM, other, &c), BEZKIT_INVALID_INPUT, "different domains");
    FAILS(bezkit_field_combine(cx, b, BEZKIT_OPERATION_QUOTIENT, a, &c), BEZKIT_INVALID_INPUT, "vanishes");
    OK(bezkit_field_scale(cx, a, 3, 1, &c));
    expect(c, t, 0, 4);
    OK(bezkit_field_derivative(cx, other, 1, 0, &c));
    expect(c, t, 0, 1.0 / 3);
    OK(bezkit_field_antiderivative(cx, a, 0, &c));
    expect(c, t, 0, 1.75);
    OK(bezkit_field_integral(cx, a, values, 1, NULL));
    NEAR(values[0], -2, 1e-14);

    bezkit_geometry *geometry;
    OK(bezkit_field_combine(cx, a, BEZKIT_OPERATION_QUOTIENT, b, &c));
    FAILS(bezkit_field_to_geometry(cx, c, BEZKIT_OUTPUT_BEZIER, &geometry), BEZKIT_UNSUPPORTED, "ask for a spline");
    for (int k = 0; k < 3; k++) {
        OK(bezkit_field_to_geometry(cx, c, BEZKIT_OUTPUT_SPLINE + k, &geometry));
        OK(bezkit_geometry_evaluate(cx, geometry, &t, 1, &values[k], 1, NULL));
        bezkit_geometry_free(geometry);
    }
    NEAR(values[0], 0.4, 1e-14);
    NEAR(values[1] / values[2], 0.4, 1e-14);

    bezkit_root_info roots[2];
    size_t size;
    FAILS(bezkit_field_roots(cx, c, roots, 1, &size), BEZKIT_BUFFER_TOO_SMALL, "needs 2");
    OK(bezkit_field_roots(cx, c, roots, 2, &size));
    CHECK(roots[0].kind == BEZKIT_ROOT_EXACTLY_ONE && roots[0].interval[0] == 1 && roots[0].interval[1] == 1);
    CHECK(roots[1].kind == BEZKIT_ROOT_EXACTLY_ONE && roots[1].interval[0] <= 3 && roots[1].interval[1] >= 3);
    NEAR(roots[1].interval[1], roots[1].interval[0], 1e-12);
    bezkit_field_free(c);
    bezkit_field_free(other);
    bezkit_field_free(b);
    bezkit_field_free(a);
}

/* There must be one curve, on which u is `expected`. Frees it. */
static void expect_line(bezkit_level_curves *curves, double expected) {
    double vertices[2048];
    size_t count;
    OK(bezkit_level_curves_count(cx, curves, &count));
    CHECK(count == 1);
    OK(bezkit_level_curves_vertices(cx, curves, 0, NULL, vertices, COUNT(vertices), &count));
    for (size_t i = 0; i < count; i += 2) NEAR(vertices[i], expected, 1e-9);
    bezkit_level_curves_free(curves);
}

static void draft(void) {
    /* The trough z = x^2 from x = -1 to 1. Its normal is (-2 x, 0, 1). */
    const double points[] = {-1, 0, 1, -1, 1, 1, 0, 0, -1, 0, 1, -1, 1, 0, 1, 1, 1, 1}, x[] = {1, 0, 0}, zero[3] = {0};
    bezkit_geometry *trough;
    bezkit_level_curves *curves;
    bezkit_field *field;
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_SURFACE, 2, 1, 3, points, NULL, 6, &trough));
    OK(bezkit_geometry_squared_draft_sine(cx, trough, x, &field));
    expect(field, 1, 0.5, 0.8);
    OK(bezkit_geometry_isophotes(cx, trough, x, atan(1), 0.01, &curves));
    expect_line(curves, 0.25);
    OK(bezkit_geometry_isophotes(cx, trough, x, 0, 0.01, &curves));
    expect_line(curves, 0.5);
    OK(bezkit_geometry_sections(cx, trough, (double[]){0.2, 0, 0}, x, 0.01, &curves));
    expect_line(curves, 0.6);
    FAILS(bezkit_geometry_isophotes(cx, trough, x, 30, 0.01, &curves), BEZKIT_INVALID_INPUT, "radians");
    FAILS(bezkit_geometry_sections(cx, trough, x, zero, 0.01, &curves), BEZKIT_INVALID_INPUT, "normal is zero");
    FAILS(bezkit_geometry_squared_curvature(cx, trough, &field), BEZKIT_UNSUPPORTED, "needs a curve");
    bezkit_geometry_free(trough);
}

static void curves(void) {
    /* y = x^3 from x = -3 to 3. It bends most where 45 x^4 = 1. */
    const double points[] = {-3, -27, -1, 27, 1, -27, 3, 27}, radius = pow(1.2, 1.5) / 6 * pow(45, 0.25);
    bezkit_geometry *cubic;
    bezkit_curve_analysis *analysis;
    bezkit_curve_analysis_info info;
    bezkit_field *field;
    double interval[2];
    size_t size;
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 3, 0, 2, points, NULL, 4, &cubic));
    FAILS(bezkit_geometry_analyze_curve(cx, cubic, 0, &analysis), BEZKIT_INVALID_INPUT, "accuracy is 0");
    OK(bezkit_geometry_analyze_curve(cx, cubic, 1e-6, &analysis));
    OK(bezkit_curve_analysis_describe(cx, analysis, &info));
    CHECK(info.normal[2] == 1 && info.smallest_radius[0] <= radius && radius <= info.smallest_radius[1]);
    NEAR(info.smallest_radius[0], info.smallest_radius[1], 1e-6);
    NEAR(fabs(6 * info.smallest_radius_at - 3), pow(45, -0.25), 1e-2);
    NEAR(info.curvature.low, -1 / radius, 1e-5);
    OK(bezkit_curve_analysis_intervals(cx, analysis, BEZKIT_INTERVALS_INFLECTIONS, interval, 2, &size));
    CHECK(size == 2 && interval[0] <= 0.5 && interval[1] >= 0.5 && interval[1] - interval[0] < 1e-9);
    OK(bezkit_curve_analysis_intervals(cx, analysis, BEZKIT_INTERVALS_SINGULAR, NULL, 0, &size));
    CHECK(size == 0);
    FAILS(bezkit_curve_analysis_intervals(cx, analysis, 0, NULL, 0, &size), BEZKIT_INVALID_INPUT, "kind is 0");
    OK(bezkit_geometry_squared_curvature(cx, cubic, &field));
    expect(field, 1, 0, 18 * 18 / pow(730, 3));
    bezkit_curve_analysis_free(analysis);
    bezkit_curve_analysis_free(NULL);
    bezkit_geometry_free(cubic);
}

int main(void) {
    cx = new_context();
    arithmetic();
    draft();
    curves();
    bezkit_context_free(cx);
    return 0;
}
