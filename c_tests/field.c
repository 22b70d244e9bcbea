/* Arithmetic on whole functions, with their range and sign. */
#include "check.h"

static bezkit_context *cx;

static bezkit_field *new_field(bezkit_shape shape, size_t p, size_t q, size_t dimension, const double *points,
                               const double *weights, size_t count) {
    bezkit_geometry *geometry;
    bezkit_field *field;
    OK(bezkit_geometry_new_bezier(cx, shape, p, q, dimension, points, weights, count, &geometry));
    OK(bezkit_field_new(cx, geometry, &field));
    bezkit_geometry_free(geometry);
    return field;
}

/* Compares a scalar field with a number at one point, and frees it. */
static void expect(bezkit_field *field, const double *at, double expected) {
    double value;
    OK(bezkit_field_evaluate(cx, field, at, 1, &value, 1, NULL));
    NEAR(value, expected, 1e-14);
    bezkit_field_free(field);
}

static void algebra(void) {
    /* (u, v, uv) and a constant. */
    const double saddle[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1}, vector[] = {1, 2, 4}, at[] = {0.5, 0.25};
    const double last[] = {4.125, -3.875, 0.5, 0, 1.5, 0.75}, direction[] = {2, 3};
    bezkit_field *a = new_field(BEZKIT_SHAPE_SURFACE, 1, 1, 3, saddle, NULL, 4), *b, *c, *z;
    bezkit_field_info info;
    double integral[3];
    OK(bezkit_field_new_constant(cx, BEZKIT_SHAPE_SURFACE, 3, vector, &b));
    for (bezkit_operation operation = BEZKIT_OPERATION_SUM; operation <= BEZKIT_OPERATION_CROSS; operation++) {
        if (operation == BEZKIT_OPERATION_QUOTIENT) {
            FAILS(bezkit_field_combine(cx, a, operation, b, &c), BEZKIT_INVALID_INPUT, "must be scalar");
            continue;
        }
        OK(bezkit_field_combine(cx, a, operation, b, &c));
        OK(bezkit_field_component(cx, c, operation == BEZKIT_OPERATION_DOT ? 0 : 2, &z));
        expect(z, at, last[operation - 1]);
        bezkit_field_free(c);
    }
    FAILS(bezkit_field_combine(cx, a, 0, b, &c), BEZKIT_INVALID_INPUT, "operation is 0");
    FAILS(bezkit_field_combine(cx, a, BEZKIT_OPERATION_SUM, NULL, &c), BEZKIT_INVALID_INPUT, "b is NULL");
    double values[6];
    FAILS(bezkit_field_evaluate(cx, a, (double[]){0, 1, 0.5, 0.25}, 2, values, 5, NULL), BEZKIT_BUFFER_TOO_SMALL, "6");
    OK(bezkit_field_evaluate(cx, a, (double[]){0, 1, 0.5, 0.25}, 2, values, 6, NULL));
    CHECK(values[1] == 1 && values[3] == 0.5 && values[5] == 0.125);
    OK(bezkit_field_integral(cx, a, integral, 3, NULL));
    CHECK(integral[0] == 0.5 && integral[2] == 0.25);

    OK(bezkit_field_component(cx, a, 2, &z));
    OK(bezkit_field_scale(cx, z, 8, -3, &c));
    expect(c, at, -2);
    OK(bezkit_field_derivative(cx, z, 1, 1, &c));
    expect(c, at, 1);
    OK(bezkit_field_directional_derivative(cx, z, direction, 2, &c));
    expect(c, at, 2);
    OK(bezkit_field_antiderivative(cx, z, 0, &c));
    expect(c, at, 0.03125);
    OK(bezkit_field_elevate(cx, z, 4, 2, &c));
    OK(bezkit_field_describe(cx, c, &info));
    CHECK(info.shape == BEZKIT_SHAPE_SURFACE && info.degree[0] == 4 && info.degree[1] == 2 && !info.is_rational);
    expect(c, at, 0.125);
    FAILS(bezkit_field_elevate(cx, z, 501, 2, &c), BEZKIT_LIMIT_EXCEEDED, "501");
    bezkit_field_free(z);
    bezkit_field_free(b);
    bezkit_field_free(a);
}

static void quotients(void) {
    /* t / (t^2 + (1 - t)^2) is largest at the root of 1/2. The divisor has a zero coefficient. */
    const double line[] = {0, 1}, bowl[] = {1, 0, 1}, t = 0.25;
    bezkit_field *a = new_field(BEZKIT_SHAPE_CURVE, 1, 0, 1, line, NULL, 2);
    bezkit_field *b = new_field(BEZKIT_SHAPE_CURVE, 2, 0, 1, bowl, NULL, 3), *c;
    bezkit_range_info range;
    bezkit_sign sign;
    FAILS(bezkit_field_combine(cx, b, BEZKIT_OPERATION_QUOTIENT, a, &c), BEZKIT_INVALID_INPUT, "vanishes");
    OK(bezkit_field_combine(cx, a, BEZKIT_OPERATION_QUOTIENT, b, &c));
    OK(bezkit_field_range(cx, c, 1e-10, &range));
    CHECK(range.low <= 0 && range.low >= -1e-10 && range.high >= 0.5 + sqrt(0.5));
    NEAR(range.high, 0.5 + sqrt(0.5), 1e-10);
    NEAR(range.high_at[0], sqrt(0.5), 1e-4);
    FAILS(bezkit_field_range(cx, c, 1e-20, &range), BEZKIT_UNATTAINABLE, "known only to");
    OK(bezkit_field_sign(cx, b, 0, &sign));
    CHECK(sign == BEZKIT_SIGN_POSITIVE);
    OK(bezkit_field_sign(cx, c, 0, &sign));
    CHECK(sign == BEZKIT_SIGN_NON_NEGATIVE);
    FAILS(bezkit_field_integral(cx, c, &range.low, 1, NULL), BEZKIT_UNSUPPORTED, "rational");

    double values[4];
    for (bezkit_field_output form = BEZKIT_OUTPUT_BEZIER; form <= BEZKIT_OUTPUT_DENOMINATOR; form++) {
        bezkit_geometry *geometry;
        OK(bezkit_field_to_geometry(cx, c, form, &geometry));
        OK(bezkit_geometry_evaluate(cx, geometry, &t, 1, &values[form - 1], 1, NULL));
        bezkit_geometry_free(geometry);
    }
    NEAR(values[0], 0.4, 1e-15);
    NEAR(values[1], 0.4, 1e-15);
    NEAR(values[2] / values[3], 0.4, 1e-15);
    bezkit_field_free(c);
    bezkit_field_free(b);
    bezkit_field_free(a);
}

static void pieces(void) {
    const double knots[] = {0, 0, 1, 3, 3}, points[] = {0, 2, -2}, t = 0.25;
    bezkit_geometry *spline;
    bezkit_field *field, *piece;
    bezkit_piece_info info;
    OK(bezkit_geometry_new_curve(cx, 1, knots, 5, 1, points, NULL, 3, &spline));
    OK(bezkit_field_new(cx, spline, &field));
    OK(bezkit_field_derivative(cx, field, 1, 0, &piece));
    expect(piece, &t, 2);
    FAILS(bezkit_field_piece(cx, field, 2, &piece, &info), BEZKIT_INVALID_INPUT, "index is 2");
    OK(bezkit_field_piece(cx, field, 1, &piece, &info));
    CHECK(info.domain[0][0] == 1 && info.domain[0][1] == 3);
    expect(piece, &t, 1);
    expect(field, &t, 0.5);
    bezkit_geometry_free(spline);
}

int main(void) {
    cx = new_context();
    algebra();
    quotients();
    pieces();
    bezkit_field_free(NULL);
    bezkit_context_free(cx);
    return 0;
}
