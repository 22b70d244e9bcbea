/* Reduction in all its forms. */
#include "check.h"

static bezkit_context *cx;

/* A wavy Bezier function of degree 5 in space. */
static bezkit_geometry *new_wave(bezkit_shape shape) {
    size_t count = shape == BEZKIT_SHAPE_CURVE ? 6 : shape == BEZKIT_SHAPE_SURFACE ? 36 : 21;
    double points[36 * 3];
    bezkit_geometry *wave;
    for (size_t i = 0; i < count; i++) {
        points[3 * i] = (double)(i / 6);
        points[3 * i + 1] = (double)(i % 6);
        points[3 * i + 2] = sin((double)(i * i));
    }
    OK(bezkit_geometry_new_bezier(cx, shape, 5, 5, 3, points, NULL, count, &wave));
    return wave;
}

static double gap(const bezkit_geometry *a, const double *on_a, const bezkit_geometry *b, const double *on_b) {
    double p[3], q[3];
    OK(bezkit_geometry_evaluate(cx, a, on_a, 1, p, 3, NULL));
    OK(bezkit_geometry_evaluate(cx, b, on_b, 1, q, 3, NULL));
    return hypot(hypot(p[0] - q[0], p[1] - q[1]), p[2] - q[2]);
}

static void to_a_spline(bezkit_shape shape) {
    bezkit_geometry *source = new_wave(shape), *cubic, *again;
    bezkit_options options = options_for(3, 1e-3);
    bezkit_reduction_info info;
    OK(bezkit_geometry_reduce(cx, source, &options, &cubic, &info));
    CHECK(info.changed && info.bound <= 1e-3 && describe(cubic).degree[0] == 3 && describe(cubic).is_spline);
    for (int i = 0; i <= 100; i++) {
        const double at[] = {i / 100.0, i * 37 % 101 / 100.0};
        CHECK(gap(source, at, cubic, at) <= info.bound);
    }
    OK(bezkit_geometry_reduce(cx, cubic, &options, &again, &info));
    CHECK(!info.changed && info.bound == 0);
    bezkit_geometry_free(again);

    options.max_points = 4;
    CHECK(bezkit_geometry_reduce(cx, source, &options, &again, NULL) != BEZKIT_OK);
    options = options_for(3, 0);
    options.no_split = 1;
    OK(bezkit_geometry_reduce(cx, source, &options, &again, &info));
    CHECK(describe(again).count[0] == 4 && info.bound > 1e-3);
    bezkit_geometry_free(again);
    bezkit_geometry_free(cubic);
    bezkit_geometry_free(source);
}

static void to_pieces(bezkit_shape shape) {
    bezkit_geometry *source = new_wave(shape);
    bezkit_options options = options_for(3, 1e-2);
    bezkit_pieces *pieces;
    size_t count;
    options.splitting = BEZKIT_SPLITTING_HALVING;
    OK(bezkit_geometry_reduce_to_pieces(cx, source, &options, &pieces));
    OK(bezkit_pieces_count(cx, pieces, &count));
    CHECK(count > 1);
    for (size_t i = 0; i < count; i++) {
        const bezkit_geometry *piece;
        bezkit_piece_info info;
        const double local[] = {0.25, 0.5};
        double at[2];
        OK(bezkit_pieces_get(cx, pieces, i, &piece, &info));
        for (int k = 0; k < 2; k++) {
            at[k] = shape == BEZKIT_SHAPE_TRIANGLE
                        ? (info.corners[0][k] + 2 * info.corners[1][k] + info.corners[2][k]) / 4
                        : info.domain[k][0] + local[k] * (info.domain[k][1] - info.domain[k][0]);
        }
        CHECK(info.bound <= 1e-2 && gap(source, at, piece, local) <= info.bound);
    }
    bezkit_pieces_free(pieces);
    bezkit_geometry_free(source);
}

/* The best line to t^2 is t - 1/6 in least squares, with a squared error of 1/180, and t - 1/8 in the largest error. */
static void one_piece(void) {
    const double square[] = {0, 0, 1};
    bezkit_geometry *source, *line, *error;
    bezkit_options options = options_for(1, 0);
    bezkit_reduction_info info;
    double points[2], integral, zero = 0, at_zero;
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 2, 0, 1, square, NULL, 3, &source));
    options.ends[0] = options.ends[1] = BEZKIT_END_FREE;
    OK(bezkit_geometry_reduce_bezier(cx, source, &options, &line, &info));
    OK(bezkit_geometry_points(cx, line, points, 2, NULL));
    NEAR(points[0], -1.0 / 6, 1e-15);
    CHECK(1.0 / 6 <= info.bound && info.bound <= 1.1 / 6);
    OK(bezkit_geometry_squared_error(cx, source, line, &error, &integral));
    OK(bezkit_geometry_evaluate(cx, error, &zero, 1, &at_zero, 1, NULL));
    NEAR(integral, 1.0 / 180, 1e-15);
    NEAR(at_zero, 1.0 / 36, 1e-15);
    bezkit_geometry_free(error);
    bezkit_geometry_free(line);

    options.method = BEZKIT_METHOD_CHEBYSHEV;
    OK(bezkit_geometry_reduce_bezier(cx, source, &options, &line, NULL));
    OK(bezkit_geometry_points(cx, line, points, 2, NULL));
    NEAR(points[0], -0.125, 1e-15);
    bezkit_geometry_free(line);
    options.tolerance = 0.1;
    FAILS(bezkit_geometry_reduce_bezier(cx, source, &options, &line, NULL), BEZKIT_UNATTAINABLE, "");
    bezkit_geometry_free(source);
}

/* Every method undoes an elevation, and bounds its error otherwise. */
static void methods(void) {
    bezkit_geometry *source = new_wave(BEZKIT_SHAPE_CURVE), *raised, *result;
    bezkit_reduction_info info;
    bezkit_distance_info distance;
    OK(bezkit_geometry_elevate(cx, source, 6, 0, &raised));
    for (bezkit_method method = BEZKIT_METHOD_OPTIMAL; method <= BEZKIT_METHOD_MINIMAX; method++) {
        for (size_t degree = 3; degree <= 5; degree += 2) {
            bezkit_options options = options_for(degree, 0);
            options.method = method;
            OK(bezkit_geometry_reduce_bezier(cx, raised, &options, &result, &info));
            OK(bezkit_geometry_distance(cx, source, result, &distance));
            CHECK(describe(result).degree[0] == degree && distance.lower <= info.bound);
            CHECK(degree == 5 ? info.bound < 1e-12 : distance.lower > 0.01);
            bezkit_geometry_free(result);
        }
    }
    bezkit_geometry_free(raised);
    bezkit_geometry_free(source);
}

/* A patch or triangle to one of degree 3. No mean of the squared error is above the square of the bound. */
static void error_surface(bezkit_shape shape) {
    const double at[] = {0.2, 0.3};
    bezkit_geometry *source = new_wave(shape), *cubic, *error;
    bezkit_options options = options_for(3, 0);
    bezkit_reduction_info info;
    bezkit_plan *plan;
    double integral, value, input[36 * 3], planned[16 * 3], single[16 * 3];
    size_t length, size;
    OK(bezkit_geometry_reduce_bezier(cx, source, &options, &cubic, &info));
    OK(bezkit_geometry_squared_error(cx, source, cubic, &error, &integral));
    OK(bezkit_geometry_evaluate(cx, error, at, 1, &value, 1, NULL));
    NEAR(sqrt(value), gap(source, at, cubic, at), 1e-12);
    CHECK(describe(error).degree[0] == 10 && 0 < integral && integral < info.bound * info.bound);

    OK(bezkit_plan_new(cx, shape, 5, 5, 3, &options, &plan));
    OK(bezkit_geometry_points(cx, source, input, COUNT(input), &length));
    OK(bezkit_geometry_points(cx, cubic, single, COUNT(single), NULL));
    OK(bezkit_plan_apply(cx, plan, input, length, planned, COUNT(planned), &size, NULL, 0));
    CHECK(size == 3 * describe(cubic).point_count);
    for (size_t i = 0; i < size; i++) NEAR(planned[i], single[i], 1e-12);
    bezkit_plan_free(plan);
    bezkit_geometry *all[] = {source, cubic, error};
    for (size_t i = 0; i < COUNT(all); i++) bezkit_geometry_free(all[i]);
}

static bezkit_geometry_info reduced(const bezkit_geometry *source, const bezkit_options *options) {
    bezkit_geometry *result;
    OK(bezkit_geometry_reduce(cx, source, options, &result, NULL));
    bezkit_geometry_info info = describe(result);
    bezkit_geometry_free(result);
    return info;
}

static void narrow_hosts(void) {
    const double centre[] = {0, 0, 0}, up[] = {0, 0, 1};
    bezkit_geometry *circle;
    bezkit_options options = options_for(3, 1e-2);
    OK(bezkit_geometry_new_circle(cx, centre, up, 1, &circle));
    CHECK(reduced(circle, &options).is_rational && reduced(circle, &options).degree[0] == 2);
    options.exact_degree = 1;
    CHECK(reduced(circle, &options).degree[0] == 3);
    options.polynomial = 1;
    bezkit_geometry_info loose = reduced(circle, &options);
    options.max_angle = 1e-4;
    CHECK(!loose.is_rational && reduced(circle, &options).point_count > loose.point_count);
    bezkit_geometry_free(circle);
}

/* Two patches with the same first row of points, but not the same interior, still share that edge. */
static void watertight(void) {
    bezkit_geometry *source, *results[2];
    bezkit_options options = options_for(3, 1e-2);
    double points[36 * 3];
    options.watertight = 1;
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < COUNT(points); i++) points[i] = sin((double)(i * i)) * (side && i >= 18 ? 9 : 1);
        OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_SURFACE, 5, 5, 3, points, NULL, 36, &source));
        OK(bezkit_geometry_reduce(cx, source, &options, &results[side], NULL));
        bezkit_geometry_free(source);
    }
    for (int i = 0; i <= 20; i++) {
        const double at[] = {0, i / 20.0};
        CHECK(gap(results[0], at, results[1], at) < 1e-13);
    }
    bezkit_geometry_free(results[0]);
    bezkit_geometry_free(results[1]);
}

static void undoing(void) {
    const double knots[] = {0.25, 0.5, 0.5};
    bezkit_geometry *source = new_wave(BEZKIT_SHAPE_SURFACE), *raised, *bloated, *lean;
    bezkit_reduction_info info;
    size_t u, v;
    OK(bezkit_geometry_elevate(cx, source, 9, 7, &raised));
    OK(bezkit_geometry_true_degree(cx, raised, 1e-9, &u, &v));
    CHECK(u == 5 && v == 5);
    OK(bezkit_geometry_insert_knots(cx, source, 1, knots, 3, &bloated));
    OK(bezkit_geometry_remove_knots(cx, bloated, 1e-9, &lean, &info));
    CHECK(info.changed && info.bound <= 1e-9 && describe(lean).point_count == 36);
    bezkit_geometry *all[] = {source, raised, bloated, lean};
    for (size_t i = 0; i < COUNT(all); i++) bezkit_geometry_free(all[i]);
}

static void plans(void) {
    /* t^2 and 4 t (1 - t), whose chords are 1/4 and 1 away. */
    double input[] = {0, 0, 1, 0, 2, 0}, output[] = {9, 9, 9, 9, 9}, bounds[] = {9, 9};
    bezkit_options options = options_for(1, 0);
    bezkit_plan *plan;
    bezkit_plan_info info;
    size_t size;
    OK(bezkit_plan_new(cx, BEZKIT_SHAPE_CURVE, 2, 0, 1, &options, &plan));
    OK(bezkit_plan_describe(cx, plan, &info));
    OK(bezkit_plan_apply(cx, plan, input, 6, NULL, 0, &size, NULL, 0));
    CHECK(info.degree[0] == 1 && info.input_length == 3 && info.output_length == 2 && size == 4);

    FAILS(bezkit_plan_apply(cx, plan, input, 5, output, 5, NULL, bounds, 2), BEZKIT_INVALID_INPUT, "length is 5");
    FAILS(bezkit_plan_apply(cx, plan, input, 6, output, 3, NULL, bounds, 2), BEZKIT_BUFFER_TOO_SMALL, "output");
    FAILS(bezkit_plan_apply(cx, plan, input, 6, output, 5, NULL, bounds, 1), BEZKIT_BUFFER_TOO_SMALL, "bounds");
    FAILS(bezkit_plan_apply(cx, plan, input, 6, input + 2, 4, NULL, NULL, 0), BEZKIT_INVALID_INPUT, "overlaps");
    FAILS(bezkit_plan_apply(cx, plan, input, 6, output, 4, NULL, output + 3, 2), BEZKIT_INVALID_INPUT, "overlaps");
    input[5] = INFINITY;
    FAILS(bezkit_plan_apply(cx, plan, input, 6, output, 5, NULL, bounds, 2), BEZKIT_INVALID_INPUT, "[5] is inf");
    CHECK(output[0] == 9 && bounds[0] == 9);

    input[5] = 0;
    OK(bezkit_plan_apply(cx, plan, input, 6, output, 5, NULL, bounds, 2));
    CHECK(output[0] == 0 && output[1] == 1 && output[2] == 0 && output[3] == 0 && output[4] == 9);
    CHECK(0.25 <= bounds[0] && bounds[0] < 0.28 && 1 <= bounds[1] && bounds[1] < 1.11);
    bezkit_plan_free(plan);
    options.method = BEZKIT_METHOD_MINIMAX;
    FAILS(bezkit_plan_new(cx, BEZKIT_SHAPE_CURVE, 2, 0, 1, &options, &plan), BEZKIT_UNSUPPORTED, "");
}

#define REFUSED(change, status, words)                                                                                 \
    do {                                                                                                               \
        bezkit_options options = options_for(3, 1e-3);                                                                 \
        options.change;                                                                                                \
        FAILS(bezkit_geometry_reduce(cx, source, &options, &result, NULL), status, words);                             \
    } while (0)

static void bad_options(void) {
    bezkit_geometry *source = new_wave(BEZKIT_SHAPE_CURVE), *result = NULL;
    bezkit_options short_options;
    REFUSED(size = 0, BEZKIT_INVALID_INPUT, "options.size is 0");
    REFUSED(size += 8, BEZKIT_INVALID_INPUT, "newer");
    REFUSED(degree[0] = 0, BEZKIT_INVALID_INPUT, "degree is 0");
    REFUSED(tolerance = 0, BEZKIT_INVALID_INPUT, "no_split");
    REFUSED(tolerance = NAN, BEZKIT_INVALID_INPUT, "tolerance is NaN");
    REFUSED(tolerance = 1e-30, BEZKIT_UNATTAINABLE, "1e-30");
    REFUSED(no_split = 1, BEZKIT_INVALID_INPUT, "no_split");
    REFUSED(max_angle = 2, BEZKIT_INVALID_INPUT, "max_angle is 2");
    REFUSED(ends[0] = -9, BEZKIT_INVALID_INPUT, "ends[0] is -9");
    REFUSED(ends[0] = BEZKIT_END_C1, BEZKIT_INVALID_INPUT, "ends[1]");
    REFUSED(method = 8, BEZKIT_INVALID_INPUT, "method is 8");
    REFUSED(splitting = -1, BEZKIT_INVALID_INPUT, "splitting is -1");
    REFUSED(continuity = -2, BEZKIT_INVALID_INPUT, "continuity is -2");
    FAILS(bezkit_geometry_reduce(cx, source, NULL, &result, NULL), BEZKIT_INVALID_INPUT, "options is NULL");
    CHECK(bezkit_options_init(&short_options, 8) == BEZKIT_INVALID_INPUT && !result);
    bezkit_geometry_free(source);
}

int main(void) {
    cx = new_context();
    to_a_spline(BEZKIT_SHAPE_CURVE);
    to_a_spline(BEZKIT_SHAPE_SURFACE);
    to_pieces(BEZKIT_SHAPE_CURVE);
    to_pieces(BEZKIT_SHAPE_SURFACE);
    to_pieces(BEZKIT_SHAPE_TRIANGLE);
    one_piece();
    methods();
    error_surface(BEZKIT_SHAPE_SURFACE);
    error_surface(BEZKIT_SHAPE_TRIANGLE);
    narrow_hosts();
    watertight();
    undoing();
    plans();
    bad_options();
    bezkit_context_free(cx);
    return 0;
}
