/* The options that steer the search for knots. */
#include "check.h"

static bezkit_context *cx;
/* (t, t^2), and (8 t, t^8), which is so flat at its start that a plain fit swings about it. */
static bezkit_geometry *parabola, *bend;

static size_t reduced_count(const bezkit_geometry *source, const bezkit_options *options, bezkit_reduction_info *info) {
    bezkit_geometry *result = NULL;
    size_t numbers = 0;
    OK(bezkit_geometry_reduce(cx, source, options, &result, info));
    OK(bezkit_geometry_points(cx, result, NULL, 0, &numbers));
    bezkit_geometry_free(result);
    return numbers / 2;
}

static void refusals(void) {
    bezkit_geometry *result = NULL;
    bezkit_pieces *pieces = NULL;
    bezkit_options options = options_for(1, 0.1);
    options.effort = 2;
    FAILS(bezkit_geometry_reduce(cx, parabola, &options, &result, NULL), BEZKIT_INVALID_INPUT, "options.effort is 2");
    options = options_for(1, 0.1);
    options.reserved_2 = 1;
    FAILS(bezkit_geometry_reduce(cx, parabola, &options, &result, NULL), BEZKIT_INVALID_INPUT, "reserved_2");
    options = options_for(1, 0.1);
    options.simplify = 1;
    FAILS(bezkit_geometry_reduce_bezier(cx, parabola, &options, &result, NULL), BEZKIT_UNSUPPORTED, "simplify");
    options = options_for(1, 0.1);
    options.points[0] = 5;
    FAILS(bezkit_geometry_reduce(cx, parabola, &options, &result, NULL), BEZKIT_UNSUPPORTED, "points and tolerance");
    options.tolerance = 0;
    FAILS(bezkit_geometry_reduce_bezier(cx, parabola, &options, &result, NULL), BEZKIT_UNSUPPORTED, "points");
    FAILS(bezkit_geometry_reduce_to_pieces(cx, parabola, &options, &pieces), BEZKIT_UNSUPPORTED, "points");
    options.no_split = 1;
    FAILS(bezkit_geometry_reduce(cx, parabola, &options, &result, NULL), BEZKIT_UNSUPPORTED, "points and no_split");
    options = options_for(1, 0);
    options.points[1] = 5;
    FAILS(bezkit_geometry_reduce(cx, parabola, &options, &result, NULL), BEZKIT_INVALID_INPUT, "points is 0");
    CHECK(!result && !pieces);
}

static void points(void) {
    bezkit_reduction_info info;
    bezkit_options options = options_for(1, 0);
    options.points[0] = 11;
    /* No line is closer to t^2 than h^2 / 8 over a length h, and the chord is within h^2 / 4. */
    CHECK(reduced_count(parabola, &options, &info) == 11 && info.bound >= 0.01 / 8 && info.bound <= 0.01 / 3);
}

static void simplify(void) {
    const double knots[] = {0.25, 0.5, 0.75};
    bezkit_geometry *bloated = NULL;
    bezkit_pieces *pieces = NULL;
    size_t count = 0;
    bezkit_reduction_info info;
    bezkit_options options = options_for(2, 1e-6);
    OK(bezkit_geometry_insert_knots(cx, parabola, 0, knots, COUNT(knots), &bloated));
    CHECK(reduced_count(bloated, &options, &info) == 6 && !info.changed);
    options.simplify = 1;
    CHECK(reduced_count(bloated, &options, &info) == 3 && info.changed && info.bound <= 1e-6);
    CHECK(reduced_count(parabola, &options, &info) == 3 && !info.changed);
    OK(bezkit_geometry_reduce_to_pieces(cx, bloated, &options, &pieces));
    OK(bezkit_pieces_count(cx, pieces, &count));
    CHECK(count == 1);
    bezkit_pieces_free(pieces);
    bezkit_geometry_free(bloated);
}

static void effort(void) {
    bezkit_reduction_info info;
    bezkit_options options = options_for(3, 1e-6);
    size_t fast = reduced_count(bend, &options, &info);
    options.effort = BEZKIT_EFFORT_HIGH;
    CHECK(reduced_count(bend, &options, &info) < fast && info.bound <= 1e-6);
}

static double least_turn(int32_t keep_convex) {
    bezkit_geometry *result = NULL;
    bezkit_options options = options_for(3, 0.02);
    double least = HUGE_VAL, jet[6];
    options.keep_convex = keep_convex;
    OK(bezkit_geometry_reduce(cx, bend, &options, &result, NULL));
    for (int step = 0; step <= 200; step++) {
        double t = step / 200.0;
        OK(bezkit_geometry_sample(cx, result, 2, &t, 1, jet, COUNT(jet), NULL));
        least = fmin(least, jet[2] * jet[5] - jet[3] * jet[4]);
    }
    bezkit_geometry_free(result);
    return least;
}

int main(void) {
    const double square[] = {0, 0, 0.5, 0, 1, 1}, eighth[] = {0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0, 7, 0, 8, 1};
    cx = new_context();
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 2, 0, 2, square, NULL, 3, &parabola));
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 8, 0, 2, eighth, NULL, 9, &bend));
    refusals();
    points();
    simplify();
    effort();
    CHECK(least_turn(0) < -1e-3 && least_turn(1) >= -1e-11);
    bezkit_geometry_free(parabola);
    bezkit_geometry_free(bend);
    bezkit_context_free(cx);
    return 0;
}
