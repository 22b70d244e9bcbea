/* Making, reading and refining geometry, and the rules for buffers and errors. */
#include "check.h"

static bezkit_context *cx;

/* A quarter of the unit circle. */
static const double ARC_KNOTS[] = {2, 2, 2, 5, 5, 5}, ARC[] = {1, 0, 1, 1, 0, 1}, ARC_WEIGHTS[] = {1, 1, 2};

static bezkit_geometry *new_arc(void) {
    bezkit_geometry *arc;
    OK(bezkit_geometry_new_curve(cx, 2, ARC_KNOTS, 6, 2, ARC, ARC_WEIGHTS, 3, &arc));
    return arc;
}

static void check_on_circle(const bezkit_geometry *curve, double start, double end) {
    bezkit_geometry_info info = describe(curve);
    CHECK(info.domain[0][0] == start && info.domain[0][1] == end);
    for (int i = 0; i <= 8; i++) {
        double t = start + (end - start) * i / 8, p[2];
        OK(bezkit_geometry_evaluate(cx, curve, &t, 1, p, 2, NULL));
        NEAR(hypot(p[0], p[1]), 1, 1e-15);
    }
}

static void buffers(void) {
    bezkit_geometry *arc = new_arc();
    double buffer[7] = {9, 9, 9, 9, 9, 9, 9};
    size_t size = 0;
    OK(bezkit_geometry_points(cx, arc, NULL, 0, &size));
    CHECK(size == 6);
    size = 0;
    FAILS(bezkit_geometry_points(cx, arc, buffer, 5, &size), BEZKIT_BUFFER_TOO_SMALL, "needs 6");
    CHECK(size == 6 && buffer[0] == 9);
    FAILS(bezkit_geometry_points(cx, arc, NULL, 0, NULL), BEZKIT_INVALID_INPUT, "both NULL");
    OK(bezkit_geometry_points(cx, arc, buffer, 7, NULL));
    CHECK(!memcmp(buffer, ARC, sizeof ARC) && buffer[6] == 9 && !*bezkit_context_message(cx));
    OK(bezkit_geometry_weights(cx, arc, buffer, 7, &size));
    CHECK(size == 3 && !memcmp(buffer, ARC_WEIGHTS, sizeof ARC_WEIGHTS));
    OK(bezkit_geometry_knots(cx, arc, 0, buffer, 7, &size));
    CHECK(size == 6 && !memcmp(buffer, ARC_KNOTS, sizeof ARC_KNOTS));
    FAILS(bezkit_geometry_knots(cx, arc, 1, buffer, 7, &size), BEZKIT_INVALID_INPUT, "axis is 1");

    const double second_is_outside[] = {3, 6};
    FAILS(bezkit_geometry_evaluate(cx, arc, second_is_outside, 2, buffer, 7, &size), BEZKIT_INVALID_INPUT, "6.0");
    CHECK(size == 6 && !memcmp(buffer, ARC_KNOTS, sizeof ARC_KNOTS));
    bezkit_geometry_free(arc);
}

static void refinement(void) {
    bezkit_geometry *arc = new_arc(), *raised, *refined, *before, *after, *kept;
    const double knots[] = {4, 3};
    OK(bezkit_geometry_elevate(cx, arc, 64, 0, &raised));
    CHECK(describe(raised).degree[0] == 64 && describe(raised).is_rational);
    check_on_circle(raised, 2, 5);
    OK(bezkit_geometry_split(cx, arc, 0, 3, &before, &after));
    check_on_circle(before, 2, 3);
    check_on_circle(after, 3, 5);
    OK(bezkit_geometry_insert_knots(cx, arc, 0, knots, 2, &refined));
    CHECK(describe(refined).point_count == 5);

    bezkit_pieces *pieces;
    const bezkit_geometry *piece;
    bezkit_piece_info info;
    size_t count;
    OK(bezkit_geometry_decompose(cx, refined, &pieces));
    OK(bezkit_pieces_count(cx, pieces, &count));
    FAILS(bezkit_pieces_get(cx, pieces, 3, &piece, &info), BEZKIT_INVALID_INPUT, "index is 3");
    OK(bezkit_pieces_get(cx, pieces, 1, &piece, &info));
    CHECK(count == 3 && info.domain[0][0] == 3 && info.domain[0][1] == 4 && !describe(piece).is_spline);
    OK(bezkit_geometry_copy(cx, piece, &kept));
    bezkit_pieces_free(pieces);
    check_on_circle(kept, 0, 1);

    bezkit_geometry *all[] = {arc, raised, refined, before, after, kept};
    for (size_t i = 0; i < COUNT(all); i++) bezkit_geometry_free(all[i]);
}

static void surfaces_and_triangles(void) {
    /* The scalar field u + 10 v. */
    const double u[] = {0, 0, 1, 1}, v[] = {0, 0, 1, 2, 2}, field[] = {0, 10, 20, 1, 11, 21}, at[] = {0.5, 0.25};
    const double linear[] = {1, 10, 0}, corners[] = {0.5, 0, 0, 0.5, 0, 0};
    bezkit_geometry *surface, *triangle, *part;
    double value;
    size_t size;
    OK(bezkit_geometry_new_surface(cx, 1, u, 4, 1, v, 5, 1, field, NULL, 6, &surface));
    bezkit_geometry_info info = describe(surface);
    CHECK(info.shape == BEZKIT_SHAPE_SURFACE && info.count[0] == 2 && info.count[1] == 3 && info.domain[1][1] == 2);
    OK(bezkit_geometry_evaluate(cx, surface, at, 1, &value, 1, NULL));
    OK(bezkit_geometry_weights(cx, surface, NULL, 0, &size));
    CHECK(value == 3 && size == 0);

    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_TRIANGLE, 1, 0, 1, linear, NULL, 3, &triangle));
    OK(bezkit_geometry_sub_triangle(cx, triangle, corners, &part));
    OK(bezkit_geometry_evaluate(cx, part, at, 1, &value, 1, NULL));
    CHECK(value == 1.5);
    FAILS(bezkit_geometry_knots(cx, triangle, 0, NULL, 0, &size), BEZKIT_UNSUPPORTED, "triangle");
    bezkit_geometry_free(surface);
    bezkit_geometry_free(triangle);
    bezkit_geometry_free(part);
}

static void derivatives_and_distance(void) {
    /* 4 t (1 - t), which is at most 1 from zero. */
    const double hump[] = {0, 2, 0}, zero[] = {0, 0}, t[] = {0, 0.25}, expected[] = {0, 4, -8, 0.75, 2, -8};
    bezkit_geometry *parabola, *line, *arc = new_arc();
    bezkit_distance_info distance;
    double values[6];
    size_t size;
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 2, 0, 1, hump, NULL, 3, &parabola));
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 1, 0, 1, zero, NULL, 2, &line));
    OK(bezkit_geometry_sample(cx, parabola, 2, t, 2, NULL, 0, &size));
    OK(bezkit_geometry_sample(cx, parabola, 2, t, 2, values, size, NULL));
    CHECK(size == 6 && !memcmp(values, expected, sizeof expected));
    OK(bezkit_geometry_distance(cx, parabola, line, &distance));
    CHECK(0.9 < distance.lower && distance.lower <= 1 && 1 <= distance.upper && distance.upper < 1.1);
    FAILS(bezkit_geometry_distance(cx, parabola, arc, &distance), BEZKIT_INVALID_INPUT, "differ");
    bezkit_geometry_free(parabola);
    bezkit_geometry_free(line);
    bezkit_geometry_free(arc);
}

static void bad_input(void) {
    const double falling[] = {0, 0, 0, 2, 1, 1}, nan[] = {0, 0, 1, NAN, 2, 2}, weights[] = {1, 0, 1}, *k = ARC_KNOTS;
    const bezkit_status invalid = BEZKIT_INVALID_INPUT;
    bezkit_geometry *const untouched = (bezkit_geometry *)&cx, *g = untouched;
    FAILS(bezkit_geometry_new_curve(cx, 2, NULL, 6, 2, ARC, NULL, 3, &g), invalid, "knots is NULL");
    FAILS(bezkit_geometry_new_curve(cx, 2, k, 6, 2, NULL, NULL, 3, &g), invalid, "points is NULL");
    FAILS(bezkit_geometry_new_curve(cx, 2, k, 6, 2, ARC, NULL, 3, NULL), invalid, "result is NULL");
    FAILS(bezkit_geometry_new_curve(cx, 2, falling, 6, 2, ARC, NULL, 3, &g), invalid, "knots[4] is 1.0");
    FAILS(bezkit_geometry_new_curve(cx, 2, k, 6, 2, nan, NULL, 3, &g), invalid, "points[3] is NaN");
    FAILS(bezkit_geometry_new_curve(cx, 2, k, 6, 2, ARC, weights, 3, &g), invalid, "weights[1] is 0.0");
    FAILS(bezkit_geometry_new_curve(cx, 2, k, 6, 2, ARC, NULL, 4000, &g), invalid, "point_count is 4000");
    FAILS(bezkit_geometry_new_curve(cx, 2, k, 6, 0, ARC, NULL, 3, &g), invalid, "dimension is 0");
    FAILS(bezkit_geometry_new_curve(cx, 2, k, 6, SIZE_MAX / 2, ARC, NULL, 3, &g), invalid, "overflows");
    FAILS(bezkit_geometry_new_curve(cx, 2, k, SIZE_MAX, 2, ARC, NULL, 3, &g), invalid, "overflows");
    FAILS(bezkit_geometry_new_curve(cx, SIZE_MAX, k, 6, 2, ARC, NULL, 3, &g), BEZKIT_LIMIT_EXCEEDED, "degree");
    FAILS(bezkit_geometry_new_surface(cx, 2, k, 6, 2, falling, 6, 1, ARC, NULL, 9, &g), invalid, "knots_v");
    FAILS(bezkit_geometry_new_bezier(cx, 7, 2, 0, 2, ARC, NULL, 3, &g), invalid, "shape is 7");
    FAILS(bezkit_geometry_copy(cx, NULL, &g), invalid, "geometry is NULL");
    CHECK(bezkit_geometry_copy(NULL, NULL, &g) == invalid && g == untouched);
    CHECK(!strcmp(bezkit_status_name(invalid), "invalid input"));
    bezkit_geometry_free(NULL);
    bezkit_pieces_free(NULL);
    bezkit_context_free(NULL);
}

static void versions(void) {
    CHECK(!strcmp(bezkit_version(), BEZKIT_VERSION) && bezkit_abi_version() == BEZKIT_ABI_VERSION);
    OK(bezkit_abi_check(cx, BEZKIT_ABI_VERSION));
    FAILS(bezkit_abi_check(cx, 99), BEZKIT_UNSUPPORTED, "ABI version 99");
}

int main(void) {
    cx = new_context();
    buffers();
    refinement();
    surfaces_and_triangles();
    derivatives_and_distance();
    bad_input();
    versions();
    bezkit_context_free(cx);
    return 0;
}
