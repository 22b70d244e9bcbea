/* Calls the interface with seeded arguments, some of them absurd. No call may crash or report an internal error, and
 * no reduction may report a bound above its tolerance. `fuzz FIRST COUNT` runs other seeds. */
#include "check.h"

enum { POOL = 6, ROOM = 4096, POLLS = 40 };

static uint64_t seed, state;
static int polls, may_slide;
static bezkit_context *cx;
static bezkit_geometry *geometries[POOL];
static bezkit_field *fields[POOL];
static double a[ROOM], b[ROOM], c[ROOM], weights[ROOM], out[ROOM];

static size_t below(size_t limit) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (size_t)(state >> 33) % limit;
}

static double number(void) {
    const double odd[] = {0, -0.0, 1, -1, 5e-324, 1e-300, 1e-160, 1e-17, 1e17, 1e160, 1e300, -1e300, 1.7e308, INFINITY, NAN};
    return below(12) ? (double)(1 + below(1000)) / 1000 : odd[below(COUNT(odd))];
}

static size_t whole(size_t usual) {
    static const size_t odd[] = {0, 30, 64, 500, 501, 1u << 20, SIZE_MAX / 8, SIZE_MAX / 2 + 1, SIZE_MAX};
    return below(20) ? below(usual) : odd[below(COUNT(odd))];
}

static int32_t choice(int32_t first, size_t count) { return below(30) ? first + (int32_t)below(count) : (int32_t)state; }

/* Mostly plain numbers at one scale, since one bad number has the whole array refused. */
static double *fill(double *values, size_t count) {
    double scale = below(4) ? 1 : number(), shift = below(8) ? 0 : number();
    size_t levels = below(4) ? 1000 : 2;
    for (size_t i = 0; i < count; i++) values[i] = shift + scale * (double)(1 + below(levels)) / (double)levels;
    if (count && !below(4)) values[below(count)] = number();
    return values;
}

static double *knots(double *values, size_t degree, size_t count) {
    size_t clamped = below(3);
    fill(values, count + degree + 1)[0] = below(4) ? 0 : -number();
    for (size_t i = 1; i <= count + degree; i++) {
        values[i] = values[i - 1] + ((clamped && (i <= degree || i > count)) || !below(8) ? 0 : values[i]);
    }
    return values;
}

static int32_t cancel_long_calls(void *data, double fraction) {
    (void)data;
    CHECK(fraction >= 0 && fraction <= 1);
    return ++polls > POLLS;
}

static int judged(bezkit_status status, const char *call) {
    if (status == BEZKIT_INTERNAL_ERROR || (status != BEZKIT_OK && !*bezkit_context_message(cx))) {
        fprintf(stderr, "seed %llu: %s\n%s\n", (unsigned long long)seed, call, bezkit_context_message(cx));
        exit(1);
    }
    polls = 0;
    return status == BEZKIT_OK;
}
#define TRY(function, ...) judged(bezkit_##function(cx, __VA_ARGS__), #function)

static bezkit_options options(void) {
    bezkit_options made;
    bezkit_options_init(&made, sizeof made);
    made.degree[0] = 1 + whole(5), made.degree[1] = 1 + whole(5);
    made.no_split = !below(4), made.polynomial = !below(2), made.exact_degree = !below(4), made.watertight = !below(4);
    made.tolerance = made.no_split ? 0 : number() / (below(2) ? 1 : 1000);
    if (!below(3)) made.method = choice(0, 8);
    if (!below(4)) made.ends[0] = choice(-2, 5), made.ends[1] = choice(-2, 5);
    if (!below(6)) made.continuity = choice(0, 4);
    if (!below(6)) made.max_points = whole(50);
    if (!below(6)) made.max_angle = number();
    made.splitting = choice(0, 2);
    if (!below(6)) made.effort = choice(0, 2);
    made.simplify = !below(6), made.keep_convex = !below(6);
    /* This draws no number, so that the rare seeds still lead to the calls for which they were kept. */
    made.geometric = may_slide && (state >> 40) % 3 == 0;
    if (!below(8)) made.points[0] = whole(12), made.points[1] = whole(12), made.tolerance = 0;
    return made;
}

static bezkit_geometry *construct(void) {
    bezkit_geometry *made = NULL;
    size_t p = below(8), q = below(5), m = p + 1 + below(4), n = q + 1 + below(3), dimension = below(3) ? 3 : below(6);
    const double *w = below(2) ? fill(weights, 100) : NULL;
    bezkit_shape shape = choice(1, 3);
    size_t count = shape == BEZKIT_SHAPE_CURVE ? p + 1 : shape == BEZKIT_SHAPE_SURFACE ? (p + 1) * (q + 1) : (p + 1) * (p + 2) / 2;
    bezkit_interpolation along[2] = {{m, !below(2), !below(2), choice(0, 3), 0}, {n, !below(2), !below(2), choice(0, 3), 0}};
    fill(a, 20), fill(b, 20), fill(c, 500);
    switch (below(8)) {
    case 0:
    case 1: TRY(geometry_new_bezier, shape, below(20) ? p : whole(9), shape == BEZKIT_SHAPE_SURFACE ? q : 0, dimension, c, w, count, &made); break;
    case 2:
    case 3: TRY(geometry_new_curve, p, knots(a, p, m), m + p + 1, dimension, c, w, m, &made); break;
    case 4:
    case 5: TRY(geometry_new_surface, p, knots(a, p, m), m + p + 1, q, knots(b, q, n), n + q + 1, dimension, c, w, m * n, &made); break;
    case 6: TRY(geometry_interpolate, along, 1 + q % 2, dimension, c, q % 2 ? m * n : m, &made); break;
    default: below(2) ? TRY(geometry_new_circle, a, b, number(), &made) : TRY(geometry_new_conic, choice(0, 4), dimension, a, b, c, -number(), number(), &made);
    }
    return made;
}

/* Uses the maps that a call may have made, and frees them. */
static void use_maps(bezkit_map *maps[2]) {
    uint64_t kept = state;
    for (size_t axis = 0; axis < 2; axis++) {
        bezkit_geometry *curve = NULL;
        bezkit_map *again = NULL;
        int32_t is_identity;
        double places[8];
        size_t size, count = below(COUNT(places));
        TRY(map_forward, maps[axis], fill(places, count), count, out, below(12), &size);
        TRY(map_backward, maps[axis], places, count, below(2) ? places : out, below(COUNT(places)), &size);
        TRY(map_is_identity, maps[axis], &is_identity);
        CHECK(!TRY(map_spline, maps[axis], &curve) || TRY(map_new, curve, &again));
        bezkit_geometry_free(curve), bezkit_map_free(again), bezkit_map_free(maps[axis]), maps[axis] = NULL;
    }
    state = kept;
}

/* The calls that make maps from geometry. */
static void slide(const bezkit_geometry *g, const bezkit_geometry *other) {
    bezkit_options request = options();
    bezkit_map *maps[2] = {NULL, NULL};
    bezkit_geometry *made = NULL;
    bezkit_pieces *pieces = NULL;
    bezkit_reduction_info info;
    double bound;
    size_t degree = below(4), count = 1 + degree * (1 + below(3));
    request.geometric = below(8) != 0;
    switch (below(5)) {
    case 0: CHECK(!TRY(geometry_reduce_with_maps, g, &request, &made, &info, maps, below(4) ? maps + 1 : NULL) || request.tolerance == 0 || info.bound <= request.tolerance); break;
    case 1: TRY(geometry_reduce_to_pieces, g, &request, &pieces), TRY(pieces_maps, pieces, whole(3), maps, maps + 1); break;
    case 2: CHECK(!TRY(geometry_matching, g, other, below(2) ? 0 : number(), &bound, maps, maps + 1) || bound >= 0); break;
    case 3: TRY(map_new, g, maps); break;
    default: TRY(geometry_new_curve, degree, knots(a, degree, count), count + degree + 1, 1, knots(b, 0, count), NULL, count, &made), TRY(map_new, made, maps);
    }
    use_maps(maps);
    bezkit_geometry_free(made), bezkit_pieces_free(pieces);
}

static void use_model(const char *contents, size_t length) {
    static uint8_t bytes[1 << 16];
    char text[64];
    bezkit_model_options reading = {sizeof reading, below(2) ? 0 : number()};
    bezkit_check_options limits = {sizeof limits, whole(5), number(), number(), number(), !below(2), 0};
    bezkit_model *model = NULL;
    bezkit_check *found = NULL;
    bezkit_model_mesh *mesh = NULL;
    bezkit_model_analysis_options pull = {sizeof pull, number(), {number(), number(), number()}, number()};
    bezkit_model_analysis *analysis = NULL;
    bezkit_face_analysis_info figures;
    bezkit_mesh *part = NULL;
    bezkit_face_info face;
    bezkit_instance_info instance;
    bezkit_edge_info edge;
    bezkit_finding_info finding;
    bezkit_face_mesh_info share;
    size_t size, faces[4];
    TRY(model_read, contents, length, &reading, &model);
    TRY(model_face, model, whole(2), whole(2), &face);
    TRY(model_instance, model, whole(2), &instance);
    TRY(model_text, model, choice(0, 9), whole(2), whole(2), text, below(sizeof text), &size);
    TRY(model_check, model, below(2) ? &limits : NULL, &found);
    TRY(check_edge, found, whole(5), &edge, faces, below(5), &size);
    TRY(check_finding, found, whole(3), &finding, faces, below(5), &size);
    TRY(check_text, found, choice(0, 5), whole(3), text, below(sizeof text), &size);
    TRY(model_analyze, model, below(2) ? &pull : NULL, &analysis);
    TRY(model_analysis_face, analysis, whole(2), whole(2), &figures, NULL, 0, &size);
    bezkit_model_analysis_free(analysis);
    TRY(model_mesh_new, model, number(), whole(5000), &mesh);
    bezkit_model_free(model);
    TRY(model_mesh_part, mesh, whole(2), &part);
    TRY(model_mesh_face, mesh, whole(2), whole(2), &share);
    TRY(model_mesh_write, mesh, choice(0, 4), bytes, below(sizeof bytes), &size);
    bezkit_check_free(found), bezkit_model_mesh_free(mesh), bezkit_mesh_free(part);
}

static void use_solid(const char *contents, size_t length, const bezkit_options *request) {
    static char converted[1 << 18];
    char text[64];
    bezkit_convert_options model;
    bezkit_conversion *conversion = NULL;
    bezkit_comparison *found = NULL;
    bezkit_comparison_info info;
    bezkit_spline_change_info spline;
    bezkit_edge_change_info edge;
    bezkit_map *maps[2] = {NULL, NULL};
    size_t size = 1;
    bezkit_convert_options_init(&model, sizeof model);
    if (!below(3)) model.max_kink = number();
    if (!below(3)) model.max_gap = number();
    if (!below(3)) model.resolution = number();
    if (!below(3)) model.sewing = number();
    model.no_max_kink = !below(6), model.max_gap_is_resolution = !below(6), model.keep_curvature = !below(2), model.trim = !below(2);
    model.matches_parameters = !below(2);
    below(2) ? TRY(cad_convert_with, contents, length, request, &model, &conversion) : TRY(cad_remove_knots_with, contents, length, number(), &model, &conversion);
    TRY(conversion_trimmed, conversion, whole(2), out, below(6), &size);
    TRY(conversion_parameters_kept, conversion, whole(2), text, below(sizeof text), &size);
    TRY(conversion_maps, conversion, whole(2), maps, maps + 1);
    use_maps(maps);
    if (!TRY(conversion_write, conversion, converted, sizeof converted, &size)) size = 1;
    TRY(cad_compare, contents, length, converted, size - 1, below(2) ? &model : NULL, &found);
    TRY(comparison_describe, found, &info);
    TRY(comparison_spline, found, whole(2), &spline, out, below(6), &size);
    TRY(comparison_edge, found, whole(5), &edge);
    TRY(comparison_text, found, choice(0, 7), whole(2), whole(2), text, below(sizeof text), &size);
    bezkit_conversion_free(conversion), bezkit_comparison_free(found);
}

static void use_files(const bezkit_geometry *geometry, const bezkit_options *request) {
    static char text[1 << 18];
    bezkit_file *file = NULL, *again = NULL;
    bezkit_conversion *conversion = NULL;
    size_t size;
    if (TRY(file_new, &file) && TRY(file_add, file, "name", geometry) && TRY(file_write, file, choice(0, 4), number(), text, sizeof text, &size)) {
        TRY(file_read, text, size - 1, &again);
        TRY(cad_convert, text, size - 1, request, below(2) ? 0 : number(), &conversion);
        /* The model draws numbers of its own, so that the rare seeds still lead to the calls for which they were kept. */
        uint64_t kept = state;
        use_model(text, size - 1);
        use_solid(text, size - 1, request);
        state = kept;
    }
    bezkit_file_free(file), bezkit_file_free(again), bezkit_conversion_free(conversion);
}

/* Asks about a geometry, and drops the answer. */
static void inquire(const bezkit_geometry *g, const bezkit_geometry *other) {
    bezkit_options request = options();
    bezkit_pieces *pieces = NULL;
    bezkit_mesh *mesh = NULL;
    bezkit_plan *plan = NULL;
    bezkit_plan_info layout;
    bezkit_analysis *analysis = NULL;
    bezkit_analysis_options closely = {sizeof closely, below(2) ? 0 : number(), number()};
    bezkit_level_curves *curves = NULL;
    bezkit_distance_info distance;
    bezkit_joint_info joint;
    size_t size, degree, count = below(20);
    fill(a, 40), fill(b, 40), fill(c, 40);
    switch (below(15)) {
    case 0: TRY(geometry_reduce_to_pieces, g, &request, &pieces); break;
    case 1: TRY(geometry_decompose, g, &pieces); break;
    case 2: if (TRY(mesh_new, g, number(), whole(5000), &mesh)) TRY(mesh_normals, mesh, out, below(ROOM), &size); break;
    case 3: TRY(geometry_analyze, g, &closely, &analysis); break;
    case 4: TRY(geometry_reflection_lines, g, a, b, c, number(), &curves); break;
    case 5: CHECK(!TRY(geometry_distance, g, other, &distance) || distance.lower <= distance.upper); break;
    case 6: TRY(geometry_joint, g, choice(0, 5), other, choice(0, 5), number(), number(), number(), &joint); break;
    case 7: TRY(geometry_true_degree, g, number(), &degree, &size); break;
    case 8: TRY(geometry_sample, g, choice(-2, 7), a, count, out, below(ROOM), &size); break;
    case 9: TRY(geometry_sample_grid, g, choice(-2, 7), a, count, b, below(9), out, below(ROOM), &size); break;
    case 10: TRY(form_convert, choice(0, 5), choice(0, 5), choice(1, 3), count ? count - 1 : whole(4), whole(2), 1 + whole(2), a, count, out, ROOM, &size); break;
    case 11: TRY(knots_uniform, whole(9), whole(20), !below(2), out, ROOM, &size); break;
    case 12: TRY(knots_basis, whole(5), knots(a, 3, count), count + 4, number(), whole(5), &degree, out, ROOM, &size); break;
    case 13: use_files(g, &request); break;
    default:
        request.tolerance = 0;
        if (TRY(plan_new, choice(1, 3), whole(9), below(2) ? 0 : whole(9), whole(5), &request, &plan) && TRY(plan_describe, plan, &layout) && layout.input_length <= ROOM / 20) {
            TRY(plan_apply, plan, fill(a, ROOM), count * layout.input_length, out, ROOM, &size, below(2) ? b : NULL, below(40));
        }
    }
    bezkit_pieces_free(pieces), bezkit_mesh_free(mesh), bezkit_plan_free(plan);
    bezkit_analysis_free(analysis), bezkit_level_curves_free(curves);
}

static bezkit_geometry *derive(const bezkit_geometry *g, const bezkit_geometry *other) {
    bezkit_geometry *made = NULL, *second = NULL;
    const bezkit_geometry *both[] = {g, other};
    bezkit_options request = options();
    bezkit_reduction_info info = {0, 0};
    fill(a, 40), fill(b, 40);
    switch (below(16)) {
    case 0: TRY(geometry_elevate, g, whole(12), whole(12), &made); break;
    case 1: TRY(geometry_split, g, whole(2), number(), &made, &second); break;
    case 2: TRY(geometry_insert_knots, g, whole(2), a, below(5), &made); break;
    case 3: TRY(geometry_sub_triangle, g, a, &made); break;
    case 4: TRY(geometry_remove_knots, g, number(), &made, &info); break;
    case 5: TRY(geometry_revolve, g, a, b, 6 * number(), &made); break;
    case 6: TRY(geometry_halve, g, whole(2), &made); break;
    case 7: TRY(geometry_transform, g, a, 2 + below(4), 2 + below(4), &made); break;
    case 8: TRY(geometry_squared_error, g, other, &made, out); break;
    case 9: TRY(geometry_join, both, 2, knots(a, 0, 2), 3, knots(b, 0, 1), 2 * below(2), number(), &made); break;
    case 10: TRY(field_to_geometry, fields[below(POOL)], choice(0, 5), &made); break;
    case 11: TRY(geometry_reduce_bezier, g, &request, &made, &info); break;
    default: CHECK(!TRY(geometry_reduce, g, &request, &made, &info) || request.tolerance == 0 || info.bound <= request.tolerance);
    }
    bezkit_geometry_free(second);
    return made;
}

static bezkit_field *compute(const bezkit_field *f, const bezkit_geometry *g) {
    bezkit_field *made = NULL;
    bezkit_level_curves *curves = NULL;
    bezkit_piece_info place;
    bezkit_range_info range;
    bezkit_sign sign;
    bezkit_root_info roots[8];
    bezkit_curve_analysis *analysis = NULL;
    bezkit_curve_analysis_info found;
    size_t size;
    fill(a, 8);
    switch (f ? below(18) : below(2)) {
    case 0: TRY(field_new, g, &made); break;
    case 1: TRY(geometry_field, g, choice(0, 11), &made); break;
    case 2: TRY(field_new_constant, choice(1, 3), below(5), a, &made); break;
    case 3: TRY(field_piece, f, whole(2), &made, &place); break;
    case 4: TRY(field_scale, f, number(), -number(), &made); break;
    case 5: TRY(field_component, f, whole(3), &made); break;
    case 6: TRY(field_elevate, f, whole(20), whole(20), &made); break;
    case 7: TRY(field_derivative, f, whole(3), whole(3), &made); break;
    case 8: TRY(field_directional_derivative, f, a, below(4), &made); break;
    case 9: TRY(field_antiderivative, f, whole(2), &made); break;
    case 10: TRY(field_integral, f, out, below(9), &size); break;
    case 11: TRY(field_evaluate, f, a, below(3), out, below(9), &size); break;
    case 12: CHECK(!TRY(field_range, f, number(), &range) || range.low <= range.high); break;
    case 13: TRY(field_sign, f, number(), &sign); break;
    case 14: TRY(field_level_curves, f, number(), number(), &curves); break;
    default: TRY(field_combine, f, choice(0, 7), below(2) ? f : fields[below(POOL)], &made);
    }
    /* The fixed seeds in main() need the random numbers that they were found with. */
    switch (may_slide && !made && !curves ? below(6) : 6) {
    case 0: TRY(field_roots, f, roots, below(9), &size); break;
    case 1: TRY(geometry_squared_curvature, g, &made); break;
    case 2: TRY(geometry_squared_draft_sine, g, a, &made); break;
    case 3: TRY(geometry_isophotes, g, a, number(), number(), &curves); break;
    case 4: TRY(geometry_sections, g, a, a + 3, number(), &curves); break;
    case 5:
        if (!TRY(geometry_analyze_curve, g, number(), &analysis)) break;
        CHECK(TRY(curve_analysis_describe, analysis, &found) && found.smallest_radius[0] <= found.smallest_radius[1]);
        TRY(curve_analysis_intervals, analysis, choice(1, 2), out, below(9), &size);
    }
    bezkit_curve_analysis_free(analysis);
    bezkit_level_curves_free(curves);
    return made;
}

static void run(uint64_t chosen) {
    seed = chosen;
    state = seed * 0x9e3779b97f4a7c15u;
    cx = new_context();
    OK(bezkit_context_set_memory_limit(cx, 16 << 20));
    OK(bezkit_context_set_progress(cx, cancel_long_calls, NULL));
    for (int step = 0; step < 200; step++) {
        size_t slot = below(POOL), action = geometries[slot] ? below(7) : 0;
        const bezkit_geometry *own = geometries[slot], *other = geometries[below(POOL)];
        bezkit_geometry *geometry = action == 0 ? construct() : action <= 2 ? derive(own, other) : NULL;
        bezkit_field *field = action >= 5 ? compute(fields[slot], own) : NULL;
        if (action == 3 || action == 4) inquire(own, other);
        if (action == 4 && may_slide) slide(own, other);
        slot = below(POOL);
        if (geometry) bezkit_geometry_free(geometries[slot]), geometries[slot] = geometry;
        if (field) bezkit_field_free(fields[slot]), fields[slot] = field;
    }
    for (size_t slot = 0; slot < POOL; slot++) {
        bezkit_geometry_free(geometries[slot]), geometries[slot] = NULL;
        bezkit_field_free(fields[slot]), fields[slot] = NULL;
    }
    bezkit_context_free(cx);
}

int main(int count, char **arguments) {
    /* A search that starts again: for max_angle after its degree was lowered, and in a direction that conformed. */
    static const uint64_t rare[] = {3487, 14477, 13973};
    uint64_t first = count > 2 ? strtoull(arguments[1], NULL, 10) : 0, rounds = count > 2 ? strtoull(arguments[2], NULL, 10) : 30;
    for (size_t i = 0; i < COUNT(rare); i++) run(rare[i]);
    may_slide = 1;
    for (uint64_t i = 0; i < rounds; i++) run(first + i);
    return 0;
}
