/* Comparing two models. The head of ramp.stp describes the first. */
#include "check.h"

static bezkit_context *cx;
static char ramp[8192], lifted[8192], text[64];

static int says(const bezkit_comparison *found, bezkit_comparison_text_kind kind, size_t index, size_t face,
                const char *words) {
    OK(bezkit_comparison_text(cx, found, kind, index, face, text, sizeof text, NULL));
    return !strcmp(text, words);
}

static bezkit_comparison *compare(const char *before, const char *after, const bezkit_convert_options *options) {
    bezkit_comparison *found = NULL;
    OK(bezkit_cad_compare(cx, before, strlen(before), after, strlen(after), options, &found));
    return found;
}

static size_t edge_named(const bezkit_comparison *found, const char *name, bezkit_edge_change_info *edge) {
    size_t index = 0;
    while (!says(found, BEZKIT_COMPARISON_TEXT_EDGE_NAME, index, 0, name)) index++;
    OK(bezkit_comparison_edge(cx, found, index, edge));
    return index;
}

/* A tetrahedron that is placed twice. The first file has it in centimetres, and the second has a broken face. */
static void totals(void) {
    static char before[8192], after[8192];
    bezkit_comparison_info info;
    load("tests/data/pair.stp", before, sizeof before);
    memcpy(strstr(before, "MILLI"), "CENTI", 5);
    memcpy(strstr(strcpy(after, before), "#51=PLANE"), "#51=PLANK", 9);
    bezkit_comparison *found = compare(before, before, NULL);
    OK(bezkit_comparison_describe(cx, found, &info));
    CHECK(info.placed_parts == 2 && info.placed_solids == 2 && info.placed_faces == 8 && info.unit == 10);
    CHECK(info.spline_count == 0 && info.edge_count == 6 && info.analytic_faces == 4 && info.analytic_curves == 6);
    CHECK(info.faulty_faces == 0);
    bezkit_comparison_free(found);
    found = compare(before, after, NULL);
    OK(bezkit_comparison_describe(cx, found, &info));
    CHECK(info.faulty_faces == 1);
    bezkit_comparison_free(found);
}

/* The surface rises by 4 u (1 - u)^3 v, which is most at u = 1/4 and v = 1. The side #22 rises with it. */
static void splines(const bezkit_comparison *found) {
    bezkit_spline_change_info spline;
    double used[4];
    size_t size;
    OK(bezkit_comparison_spline(cx, found, 0, &spline, used, 4, &size));
    CHECK(size == 4 && used[0] == 0 && used[1] >= 0.5 && used[1] < 0.6 && used[2] == 0 && used[3] == 1);
    CHECK(spline.face_count == 1 && hypot(spline.at[0] - 10, spline.at[1] - 10) < 0.1);
    CHECK(says(found, BEZKIT_COMPARISON_TEXT_SPLINE_NAME, 0, 0, "#20"));
    CHECK(says(found, BEZKIT_COMPARISON_TEXT_SPLINE_PART, 0, 0, "slide"));
    CHECK(says(found, BEZKIT_COMPARISON_TEXT_SPLINE_FACE, 0, 0, "#50"));
    OK(bezkit_comparison_spline(cx, found, 1, &spline, used, 4, &size));
    CHECK(size == 0 && isnan(spline.at[0]));
    OK(bezkit_comparison_spline(cx, found, 2, &spline, NULL, 0, &size));
    CHECK(size == 2);
    FAILS(bezkit_comparison_spline(cx, found, 0, &spline, used, 3, &size), BEZKIT_BUFFER_TOO_SMALL, "needs 4");
    FAILS(bezkit_comparison_spline(cx, found, 3, &spline, used, 4, &size), BEZKIT_INVALID_INPUT, "index is 3");
}

static void edges(const bezkit_comparison *found) {
    bezkit_edge_change_info edge;
    /* At the far end of the foot, the slope becomes 4/40 and the second derivative -24/40^2. */
    size_t foot = edge_named(found, "#43", &edge);
    CHECK(edge.face_count == 2 && edge.was_smooth && edge.has_new_kink && edge.has_lost_curvature && !edge.has_new_gap);
    CHECK(edge.kink[0] < 1e-9 && edge.curvature_jump[0] < 1e-9 && hypot(edge.kink_at[0], edge.kink_at[1] - 10) < 1e-6);
    NEAR(edge.kink[1], atan(0.1) * 45 / atan(1), 1e-6);
    NEAR(edge.curvature_jump[1], 0.015 / pow(1.01, 1.5), 1e-6);
    CHECK(says(found, BEZKIT_COMPARISON_TEXT_EDGE_PART, foot, 0, "slide"));
    CHECK(says(found, BEZKIT_COMPARISON_TEXT_EDGE_FACE, foot, 0, "#50"));
    CHECK(says(found, BEZKIT_COMPARISON_TEXT_EDGE_FACE, foot, 1, "#70"));
    /* At the top it rises by 1/4, and its slope there is less than 0.2. */
    edge_named(found, "#41", &edge);
    CHECK(edge.has_new_gap && edge.gap[0] < 1e-9 && edge.vertex_gap[1] == 0 && isnan(edge.kink[0]) && !edge.was_smooth);
    CHECK(isnan(edge.kink_at[0]) && hypot(edge.gap_at[0] - 20, edge.gap_at[1] - 10) < 1e-6);
    NEAR(edge.gap[1], 0.2475, 0.0025);
    edge_named(found, "#42", &edge);
    CHECK(edge.has_new_gap && edge.gap[1] < 1e-9 && edge.vertex_gap[0] < 1e-6);
    NEAR(edge.vertex_gap[1], 0.2475, 0.0025);
}

static void refusals(const bezkit_comparison *found) {
    bezkit_comparison *none = NULL;
    bezkit_comparison_info info;
    bezkit_edge_change_info edge;
    size_t length = strlen(ramp);
    /* Two faces of four edges share one. */
    FAILS(bezkit_comparison_edge(cx, found, 7, &edge), BEZKIT_INVALID_INPUT, "index is 7, but the count is 7");
    FAILS(bezkit_comparison_text(cx, found, BEZKIT_COMPARISON_TEXT_SPLINE_NAME, 3, 0, text, sizeof text, NULL),
          BEZKIT_INVALID_INPUT, "index is 3");
    FAILS(bezkit_comparison_text(cx, found, BEZKIT_COMPARISON_TEXT_SPLINE_FACE, 0, 1, text, sizeof text, NULL),
          BEZKIT_INVALID_INPUT, "index is 1");
    FAILS(bezkit_comparison_text(cx, found, 6, 0, 0, text, sizeof text, NULL), BEZKIT_INVALID_INPUT, "COMPARISON_TEXT");
    FAILS(bezkit_comparison_describe(cx, NULL, &info), BEZKIT_INVALID_INPUT, "comparison is NULL");
    FAILS(bezkit_comparison_edge(cx, found, 0, NULL), BEZKIT_INVALID_INPUT, "info is NULL");
    FAILS(bezkit_cad_compare(cx, NULL, 1, ramp, length, NULL, &none), BEZKIT_INVALID_INPUT, "before is NULL");
    FAILS(bezkit_cad_compare(cx, ramp, length, NULL, 1, NULL, &none), BEZKIT_INVALID_INPUT, "after is NULL");
    FAILS(bezkit_cad_compare(cx, ramp, length, ramp, length, NULL, NULL), BEZKIT_INVALID_INPUT, "result is NULL");
    FAILS(bezkit_cad_compare(cx, ramp, length, ramp, 1000, NULL, &none), BEZKIT_MALFORMED, "truncated");
    CHECK(!none);
    bezkit_comparison_free(NULL);
}

int main(void) {
    bezkit_convert_options options;
    bezkit_comparison *found;
    bezkit_edge_change_info edge;
    cx = new_context();
    totals();

    load("c_tests/ramp.stp", ramp, sizeof ramp);
    memcpy(strstr(strcpy(lifted, ramp), "(10.,10.,0.)"), "(10.,10.,1.)", 12);
    CHECK(bezkit_convert_options_init(&options, sizeof options) == BEZKIT_OK);
    options.sewing = 1e-3, options.max_gap_is_resolution = 1;
    found = compare(ramp, lifted, &options);
    splines(found), edges(found), refusals(found);
    bezkit_comparison_free(found);

    /* Wider limits change the verdicts. */
    options.max_gap_is_resolution = 0, options.max_gap = 0.3, options.max_kink = 6;
    found = compare(ramp, lifted, &options);
    edge_named(found, "#43", &edge);
    CHECK(edge.was_smooth && !edge.has_new_kink);
    edge_named(found, "#41", &edge);
    CHECK(!edge.has_new_gap);
    bezkit_comparison_free(found);
    bezkit_context_free(cx);
    return 0;
}
