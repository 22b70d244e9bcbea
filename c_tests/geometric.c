/* Reduction with parameters that slide, and the maps that come with it. */
#include "check.h"

enum { PLACES = 41 };

static bezkit_context *cx;
static bezkit_geometry *circle;

static bezkit_options sliding(double tolerance) {
    bezkit_options options = options_for(3, tolerance);
    CHECK(!options.geometric);
    options.polynomial = options.geometric = 1;
    return options;
}

static double forward(const bezkit_map *map, double t) {
    OK(bezkit_map_forward(cx, map, &t, 1, &t, 1, NULL));
    return t;
}

static int is_identity(const bezkit_map *map) {
    int32_t answer = -1;
    OK(bezkit_map_is_identity(cx, map, &answer));
    return answer;
}

/* The largest distance over `ranges` between the source at t and the result at phi(t). A Bezier result is taken over
 * those ranges. It frees the maps. */
static double sampled(const bezkit_geometry *source, const bezkit_geometry *result, bezkit_map *maps[2], double ranges[2][2]) {
    size_t directions = (size_t)describe(source).directions;
    double largest = 0;
    CHECK(maps[0] && (maps[1] != NULL) == (directions == 2));
    for (size_t place = 0; place < (directions == 1 ? PLACES : PLACES * PLACES); place++) {
        double t[2], s[2], before[3] = {0}, after[3] = {0};
        for (size_t axis = 0; axis < directions; axis++) {
            double start = ranges[axis][0], end = ranges[axis][1];
            t[axis] = fmin(end, start + (end - start) * (double)(axis ? place / PLACES : place % PLACES) / (PLACES - 1));
            s[axis] = forward(maps[axis], t[axis]);
            if (!describe(result).is_spline) s[axis] = (s[axis] - start) / (end - start);
        }
        OK(bezkit_geometry_evaluate(cx, source, t, 1, before, 3, NULL));
        OK(bezkit_geometry_evaluate(cx, result, s, 1, after, 3, NULL));
        largest = fmax(largest, hypot(hypot(before[0] - after[0], before[1] - after[1]), before[2] - after[2]));
    }
    bezkit_map_free(maps[0]), bezkit_map_free(maps[1]);
    return largest;
}

static void to_one_spline(const bezkit_geometry *source, bezkit_effort effort) {
    bezkit_options options = sliding(0.03);
    bezkit_geometry *slid = NULL, *equal = NULL;
    bezkit_geometry_info shape = describe(source);
    bezkit_reduction_info info;
    bezkit_map *maps[2];
    options.effort = effort;
    OK(bezkit_geometry_reduce_with_maps(cx, source, &options, &slid, &info, maps, maps + 1));
    CHECK(info.changed && info.bound <= 0.03 && sampled(source, slid, maps, shape.domain) <= info.bound);
    options.geometric = 0;
    OK(bezkit_geometry_reduce_with_maps(cx, source, &options, &equal, NULL, maps, maps + 1));
    CHECK(!maps[0] && !maps[1] && describe(slid).point_count < describe(equal).point_count);
    bezkit_geometry_free(slid), bezkit_geometry_free(equal);
}

static void to_a_surface(void) {
    const double ends[] = {100, 0, 0, 50, 0, 80}, origin[] = {0, 0, 0}, up[] = {0, 0, 1};
    bezkit_geometry *line = NULL, *cone = NULL;
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 1, 0, 3, ends, NULL, 2, &line));
    OK(bezkit_geometry_revolve(cx, line, origin, up, 1.5, &cone));
    to_one_spline(cone, BEZKIT_EFFORT_FAST);
    bezkit_geometry_free(line), bezkit_geometry_free(cone);
}

/* The usual cubic for a quarter of a circle is off by 2.7e-4 of the radius, and the best for a third by over 1e-3. */
static void to_pieces(void) {
    bezkit_options options = sliding(0.03);
    bezkit_pieces *pieces = NULL, *spans = NULL;
    bezkit_map *maps[2];
    size_t count;
    OK(bezkit_geometry_reduce_to_pieces(cx, circle, &options, &pieces));
    OK(bezkit_pieces_count(cx, pieces, &count));
    CHECK(count == 4);
    for (size_t index = 0; index < count; index++) {
        const bezkit_geometry *piece;
        bezkit_piece_info info;
        OK(bezkit_pieces_get(cx, pieces, index, &piece, &info));
        OK(bezkit_pieces_maps(cx, pieces, index, maps, maps + 1));
        CHECK(info.bound <= 0.03 && sampled(circle, piece, maps, info.domain) <= info.bound);
    }
    OK(bezkit_pieces_maps(cx, pieces, 0, NULL, NULL));
    FAILS(bezkit_pieces_maps(cx, pieces, 4, maps, NULL), BEZKIT_INVALID_INPUT, "index is 4");
    FAILS(bezkit_pieces_maps(cx, pieces, 0, maps, maps), BEZKIT_INVALID_INPUT, "map_v overlaps map_u");
    FAILS(bezkit_pieces_maps(cx, NULL, 0, maps, NULL), BEZKIT_INVALID_INPUT, "pieces is NULL");
    OK(bezkit_geometry_decompose(cx, circle, &spans));
    OK(bezkit_pieces_maps(cx, spans, 0, maps, maps + 1));
    CHECK(!maps[0] && !maps[1]);
    bezkit_pieces_free(pieces), bezkit_pieces_free(spans);
}

static void with_nothing_to_gain(void) {
    bezkit_options options = sliding(0.03);
    bezkit_geometry *result = NULL;
    bezkit_map *map = NULL;
    options.polynomial = 0;
    OK(bezkit_geometry_reduce_with_maps(cx, circle, &options, &result, NULL, &map, NULL));
    CHECK(is_identity(map) == 1 && forward(map, 0.3) == 0.3);
    bezkit_geometry_free(result), bezkit_map_free(map);
}

/* The parabola 1 + 4 t^2 is a map of [0, 1] onto [1, 5]. */
static void carrying(void) {
    const double values[] = {1, 1, 5}, outside[] = {1, NAN};
    double places[] = {0, 0.25, 0.5, 1}, carried[] = {-1, -1, -1, -1};
    bezkit_geometry *parabola = NULL, *again = NULL;
    bezkit_map *map = NULL;
    size_t size;
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 2, 0, 1, values, NULL, 3, &parabola));
    OK(bezkit_map_new(cx, parabola, &map));
    FAILS(bezkit_map_forward(cx, map, places, 4, carried, 3, &size), BEZKIT_BUFFER_TOO_SMALL, "needs 4");
    FAILS(bezkit_map_forward(cx, map, outside, 2, carried, 4, NULL), BEZKIT_INVALID_INPUT, "parameters[1]: the parameter NaN");
    FAILS(bezkit_map_backward(cx, map, places, 4, carried, 4, NULL), BEZKIT_INVALID_INPUT, "outside the domain [1.0, 5.0]");
    FAILS(bezkit_map_forward(cx, map, NULL, 4, carried, 4, NULL), BEZKIT_INVALID_INPUT, "parameters is NULL");
    FAILS(bezkit_map_forward(cx, map, places, SIZE_MAX, carried, 4, NULL), BEZKIT_INVALID_INPUT, "overflows");
    FAILS(bezkit_map_backward(cx, map, places, 4, NULL, 0, NULL), BEZKIT_INVALID_INPUT, "both NULL");
    FAILS(bezkit_map_is_identity(cx, map, NULL), BEZKIT_INVALID_INPUT, "is_identity is NULL");
    FAILS(bezkit_map_spline(cx, map, NULL), BEZKIT_INVALID_INPUT, "result is NULL");
    CHECK(carried[0] == -1 && size == 4 && is_identity(map) == 0);
    OK(bezkit_map_forward(cx, map, NULL, 0, carried, 0, &size));
    OK(bezkit_map_forward(cx, map, places, 4, carried, 4, NULL));
    CHECK(size == 0 && carried[0] == 1 && carried[1] == 1.25 && carried[2] == 2 && carried[3] == 5);
    OK(bezkit_map_backward(cx, map, carried, 4, carried, 4, NULL));
    for (size_t index = 0; index < 4; index++) NEAR(carried[index], places[index], 1e-15);
    OK(bezkit_map_spline(cx, map, &again));
    OK(bezkit_geometry_points(cx, again, carried, 4, &size));
    CHECK(size == 3 && !memcmp(carried, values, sizeof values));
    bezkit_geometry_free(parabola), bezkit_geometry_free(again), bezkit_map_free(map), bezkit_map_free(NULL);
}

static void is_no_map(size_t degree, const double *knots, const double *values, size_t count, const char *words) {
    bezkit_geometry *curve = NULL;
    bezkit_map *map = NULL;
    OK(bezkit_geometry_new_curve(cx, degree, knots, count + degree + 1, 1, values, NULL, count, &curve));
    FAILS(bezkit_map_new(cx, curve, &map), BEZKIT_INVALID_INPUT, words);
    CHECK(!map);
    bezkit_geometry_free(curve);
}

/* Two lines 0.5 apart. The second runs through x = (s - 5) + (s - 5)^2 / 2 for s in [5, 7]. */
static void matching(void) {
    const double ends[] = {0, 0, 4, 0}, knots[] = {5, 5, 5, 7, 7, 7}, points[] = {0, 0.5, 1, 0.5, 4, 0.5};
    bezkit_geometry *line = NULL, *hasty = NULL;
    bezkit_map *maps[2];
    double bound, whole[2][2] = {{0, 1}};
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 1, 0, 2, ends, NULL, 2, &line));
    OK(bezkit_geometry_new_curve(cx, 2, knots, 6, 2, points, NULL, 3, &hasty));
    OK(bezkit_geometry_matching(cx, line, hasty, 0, &bound, maps, maps + 1));
    NEAR(forward(maps[0], 0.375), 6, 0.05);
    CHECK(bound >= 0.5 && bound < 0.55 && sampled(line, hasty, maps, whole) <= bound);
    OK(bezkit_geometry_matching(cx, hasty, line, 0.55, &bound, NULL, NULL));
    CHECK(bound >= 0.5 && bound <= 0.55);
    FAILS(bezkit_geometry_matching(cx, line, hasty, -1, &bound, NULL, NULL), BEZKIT_INVALID_INPUT, "tolerance is -1");
    FAILS(bezkit_geometry_matching(cx, line, circle, 0, &bound, NULL, NULL), BEZKIT_INVALID_INPUT, "dimension");
    FAILS(bezkit_geometry_matching(cx, line, NULL, 0, &bound, NULL, NULL), BEZKIT_INVALID_INPUT, "other is NULL");
    FAILS(bezkit_geometry_matching(cx, line, hasty, 0, NULL, NULL, NULL), BEZKIT_INVALID_INPUT, "bound is NULL");
    bezkit_geometry_free(line), bezkit_geometry_free(hasty);
}

/* Nothing depends on the parameters of the arc #1, but a point is given by one of the arc #2. */
#define QUARTER                                                                                                        \
    "=(BOUNDED_CURVE()B_SPLINE_CURVE(2,(#4,#5,#6),.UNSPECIFIED.,.F.,.F.)B_SPLINE_CURVE_WITH_KNOTS((3,3),(0.,1.),"      \
    ".UNSPECIFIED.)CURVE()GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE((1.,1.,2.))REPRESENTATION_ITEM(''));"
static const char ARCS[] = "ISO-10303-21;HEADER;ENDSEC;DATA;#1" QUARTER "#2" QUARTER "#3=POINT_ON_CURVE('',#2,0.25);"
                           "#4=CARTESIAN_POINT('',(100.,0.,0.));#5=CARTESIAN_POINT('',(100.,100.,0.));"
                           "#6=CARTESIAN_POINT('',(0.,100.,0.));ENDSEC;END-ISO-10303-21;";

static bezkit_geometry *first_of(const char *contents) {
    bezkit_file *file = NULL;
    bezkit_geometry *geometry = NULL;
    OK(bezkit_file_read(cx, contents, strlen(contents), &file));
    OK(bezkit_file_geometry(cx, file, 0, &geometry));
    bezkit_file_free(file);
    return geometry;
}

static void converting(void) {
    static char converted[1 << 14];
    char reason[100];
    bezkit_options options = sliding(0.03);
    bezkit_conversion *conversion = NULL;
    bezkit_map *maps[2];
    double whole[2][2] = {{0, 1}};
    options.effort = BEZKIT_EFFORT_HIGH;
    OK(bezkit_cad_convert(cx, ARCS, strlen(ARCS), &options, 0, &conversion));
    OK(bezkit_conversion_write(cx, conversion, converted, sizeof converted, NULL));
    bezkit_geometry *before = first_of(ARCS), *after = first_of(converted);
    OK(bezkit_conversion_maps(cx, conversion, 0, maps, maps + 1));
    OK(bezkit_conversion_parameters_kept(cx, conversion, 0, reason, sizeof reason, NULL));
    CHECK(!*reason && describe(after).point_count == 4 && sampled(before, after, maps, whole) <= 0.03);
    OK(bezkit_conversion_maps(cx, conversion, 1, maps, maps + 1));
    OK(bezkit_conversion_parameters_kept(cx, conversion, 1, reason, sizeof reason, NULL));
    CHECK(!maps[0] && !maps[1] && strstr(reason, "given by parameters"));
    FAILS(bezkit_conversion_maps(cx, conversion, 2, maps, NULL), BEZKIT_INVALID_INPUT, "index is 2");
    FAILS(bezkit_conversion_maps(cx, NULL, 0, maps, NULL), BEZKIT_INVALID_INPUT, "conversion is NULL");
    FAILS(bezkit_conversion_parameters_kept(cx, conversion, 1, reason, 1, NULL), BEZKIT_BUFFER_TOO_SMALL, "reason");
    FAILS(bezkit_conversion_parameters_kept(cx, conversion, 2, reason, 1, NULL), BEZKIT_INVALID_INPUT, "index is 2");
    FAILS(bezkit_conversion_parameters_kept(cx, NULL, 0, reason, 1, NULL), BEZKIT_INVALID_INPUT, "conversion is NULL");
    bezkit_geometry_free(before), bezkit_geometry_free(after), bezkit_conversion_free(conversion);
}

/* The side #22 of the ramp gets another domain and rises by 4 u (1 - u)^3, which is most at x = 10. */
static void comparing(void) {
    char ramp[8192], changed[8192];
    size_t length = load("c_tests/ramp.stp", ramp, sizeof ramp);
    bezkit_convert_options options;
    strcpy(changed, ramp);
    memcpy(strstr(changed, "(10.,10.,0.)"), "(10.,10.,1.)", 12);
    memcpy(strstr(strstr(changed, "#22="), "(0.,1.)"), "(0.,2.)", 7);
    CHECK(bezkit_convert_options_init(&options, sizeof options) == BEZKIT_OK);
    for (; options.matches_parameters < 2; options.matches_parameters++) {
        bezkit_comparison *found = NULL;
        bezkit_spline_change_info side;
        size_t size;
        OK(bezkit_cad_compare(cx, ramp, length, changed, length, &options, &found));
        OK(bezkit_comparison_spline(cx, found, 2, &side, NULL, 0, &size));
        CHECK(options.matches_parameters ? fabs(side.at[0] - 10) < 1 : isnan(side.at[0]));
        bezkit_comparison_free(found);
    }
    bezkit_comparison *none = NULL;
    options.reserved = 1;
    FAILS(bezkit_cad_compare(cx, ramp, length, ramp, length, &options, &none), BEZKIT_INVALID_INPUT, "reserved is 1");
}

static void refusals(void) {
    const double rising[] = {0, 1, 2, 3}, falling[] = {0, 2, 1}, flat[] = {1, 1, 1}, smooth[] = {0, 0, 0, 1, 2, 2, 2};
    const double single[] = {0, 0, 0, 1, 1, 1}, unclamped[] = {0, 1, 2, 3};
    bezkit_options options = sliding(0);
    bezkit_geometry *curve = NULL, *triangle = NULL, *result = NULL;
    bezkit_map *map = NULL;
    bezkit_plan *plan = NULL;
    int32_t answer;
    double t = 0;
    is_no_map(2, single, falling, 3, "never fall"), is_no_map(2, single, flat, 3, "end above");
    is_no_map(2, smooth, rising, 4, "inner knot"), is_no_map(1, unclamped, rising, 2, "clamped");
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 3, 0, 1, rising, NULL, 4, &curve));
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_TRIANGLE, 1, 0, 1, rising, NULL, 3, &triangle));
    FAILS(bezkit_map_new(cx, circle, &map), BEZKIT_INVALID_INPUT, "dimension 1");
    FAILS(bezkit_map_new(cx, triangle, &map), BEZKIT_INVALID_INPUT, "two parameters");
    FAILS(bezkit_map_new(cx, NULL, &map), BEZKIT_INVALID_INPUT, "curve is NULL");
    FAILS(bezkit_map_new(cx, curve, NULL), BEZKIT_INVALID_INPUT, "result is NULL");
    FAILS(bezkit_map_forward(cx, NULL, &t, 1, &t, 1, NULL), BEZKIT_INVALID_INPUT, "map is NULL");
    FAILS(bezkit_map_backward(cx, NULL, &t, 1, &t, 1, NULL), BEZKIT_INVALID_INPUT, "map is NULL");
    FAILS(bezkit_map_is_identity(cx, NULL, &answer), BEZKIT_INVALID_INPUT, "map is NULL");
    FAILS(bezkit_map_spline(cx, NULL, &result), BEZKIT_INVALID_INPUT, "map is NULL");
    FAILS(bezkit_geometry_reduce_bezier(cx, curve, &options, &result, NULL), BEZKIT_UNSUPPORTED, "geometric");
    FAILS(bezkit_plan_new(cx, BEZKIT_SHAPE_CURVE, 5, 0, 3, &options, &plan), BEZKIT_UNSUPPORTED, "geometric");
    options = sliding(0.03);
    FAILS(bezkit_geometry_reduce_with_maps(cx, circle, &options, NULL, NULL, &map, NULL), BEZKIT_INVALID_INPUT, "result is NULL");
    options.reserved_3 = 1;
    FAILS(bezkit_geometry_reduce_with_maps(cx, circle, &options, &result, NULL, &map, NULL), BEZKIT_INVALID_INPUT, "reserved_3");
    CHECK(!map && !result && !plan);
    bezkit_geometry_free(curve), bezkit_geometry_free(triangle);
}

int main(void) {
    const double centre[] = {0, 0, 0}, normal[] = {0, 0, 1};
    cx = new_context();
    OK(bezkit_geometry_new_circle(cx, centre, normal, 100, &circle));
    to_one_spline(circle, BEZKIT_EFFORT_FAST), to_one_spline(circle, BEZKIT_EFFORT_HIGH), to_a_surface(), to_pieces();
    with_nothing_to_gain(), carrying(), matching(), converting(), comparing(), refusals();
    bezkit_geometry_free(circle);
    bezkit_context_free(cx);
    return 0;
}
