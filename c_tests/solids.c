/* The options for converting a model as a whole. The head of ramp.stp describes the model. */
#include "check.h"

#define DEGREES (45 / atan(1))

static bezkit_context *cx;
static char ramp[8192], converted[1 << 16];

/* A conversion of the ramp. The figures are taken from its new surface, without the library's measuring of edges. */
typedef struct {
    double kink, curvature, gap, resolution, trimmed[4];
    size_t trimmed_size;
} Outcome;

static bezkit_convert_options sewn(double sewing) {
    bezkit_convert_options options;
    CHECK(bezkit_convert_options_init(&options, sizeof options) == BEZKIT_OK);
    options.sewing = sewing;
    return options;
}

/* Leaves the new file in `converted`, and frees the conversion. */
static Outcome outcome_of(bezkit_conversion *conversion) {
    const double places[] = {1e-4, 0.5, 0.5, 0.5};
    double points[6];
    bezkit_file *file = NULL;
    bezkit_geometry *surface = NULL;
    bezkit_file_info info;
    Outcome outcome;
    OK(bezkit_conversion_describe(cx, conversion, &info));
    CHECK(info.count == 3 && !info.has_failures);
    OK(bezkit_conversion_trimmed(cx, conversion, 0, outcome.trimmed, 4, &outcome.trimmed_size));
    OK(bezkit_conversion_write(cx, conversion, converted, sizeof converted, NULL));
    OK(bezkit_file_read(cx, converted, strlen(converted), &file));
    OK(bezkit_file_describe(cx, file, &info));
    OK(bezkit_file_geometry(cx, file, 0, &surface));
    OK(bezkit_geometry_evaluate(cx, surface, places, 2, points, 6, NULL));
    /* The floor is z = 0, and the top edge at z = 1 with the slope 0.2. The curvature assumes no kink. */
    outcome.kink = atan2(fabs(points[2]), points[0]) * DEGREES;
    outcome.curvature = 2 * fabs(points[2]) / (points[0] * points[0]);
    outcome.gap = fabs(points[5] - 1 - 0.2 * (points[3] - 20)) / hypot(1, 0.2);
    outcome.resolution = info.resolution;
    bezkit_geometry_free(surface), bezkit_file_free(file), bezkit_conversion_free(conversion);
    return outcome;
}

static Outcome convert(size_t degree, double tolerance, const bezkit_convert_options *model) {
    bezkit_options options = options_for(degree, tolerance);
    bezkit_conversion *conversion = NULL;
    OK(bezkit_cad_convert_with(cx, ramp, strlen(ramp), &options, model, &conversion));
    return outcome_of(conversion);
}

static Outcome remove_knots(const char *contents, const bezkit_convert_options *model) {
    bezkit_conversion *conversion = NULL;
    OK(bezkit_cad_remove_knots_with(cx, contents, strlen(contents), 0.1, model, &conversion));
    return outcome_of(conversion);
}

/* A surface of degree 1 cannot be tangent to the floor. Their edge is limited only once the shells are sewn. */
static void limiting_kinks(void) {
    bezkit_convert_options options = sewn(1e-3);
    double usual = convert(1, 0.1, &options).kink;
    CHECK(usual > 0 && usual <= 0.1 && convert(1, 0.1, NULL).kink > 0.1);
    options.max_kink = usual / 4;
    CHECK(convert(1, 0.1, &options).kink <= usual / 4);
    options.max_kink = 0, options.no_max_kink = 1;
    CHECK(convert(1, 0.1, &options).kink > 0.1);
}

static void limiting_gaps(void) {
    bezkit_convert_options options = sewn(0);
    double usual = convert(3, 0.1, &options).gap;
    options.max_gap = usual / 4;
    CHECK(usual > 1e-4 && convert(3, 0.1, &options).gap <= usual / 4);
    /* The limit is the resolution of the source, not the new one. */
    options.max_gap = 0, options.max_gap_is_resolution = 1, options.resolution = 0.25;
    Outcome outcome = convert(3, 0.1, &options);
    CHECK(outcome.gap <= 1e-4 && outcome.resolution == 0.25);
}

/* Across a flat edge, the curvature may jump by 5% of one over the size of the part. */
static void keeping_curvature(void) {
    bezkit_convert_options options = sewn(1e-3);
    double allowed = 0.05 / sqrt(30 * 30 + 10 * 10 + 1);
    CHECK(convert(3, 0.1, &options).curvature > allowed);
    options.keep_curvature = 1;
    CHECK(convert(3, 0.1, &options).curvature <= allowed);
}

static int is_first_half(const double *range) { return range[0] == 0 && range[1] >= 0.5 && range[1] < 0.6; }

static void trimming(void) {
    bezkit_convert_options model = sewn(0);
    bezkit_options options = options_for(3, 1e-3);
    bezkit_conversion *conversion = NULL;
    double ranges[4];
    size_t size;
    CHECK(convert(3, 1e-3, &model).trimmed_size == 0);
    model.trim = 1;
    OK(bezkit_cad_convert_with(cx, ramp, strlen(ramp), &options, &model, &conversion));
    OK(bezkit_conversion_trimmed(cx, conversion, 1, ranges, 4, &size));
    CHECK(size == 2 && is_first_half(ranges));
    FAILS(bezkit_conversion_trimmed(cx, conversion, 0, ranges, 3, &size), BEZKIT_BUFFER_TOO_SMALL, "needs 4");
    FAILS(bezkit_conversion_trimmed(cx, conversion, 3, ranges, 4, &size), BEZKIT_INVALID_INPUT, "index is 3");
    FAILS(bezkit_conversion_trimmed(cx, NULL, 0, ranges, 4, &size), BEZKIT_INVALID_INPUT, "conversion is NULL");
    Outcome outcome = outcome_of(conversion);
    CHECK(outcome.trimmed_size == 4 && is_first_half(outcome.trimmed));
    CHECK(outcome.trimmed[2] == 0 && outcome.trimmed[3] == 1 && outcome.gap <= 1e-3);
}

static void removing_knots(void) {
    static char fine[sizeof converted];
    bezkit_convert_options options = sewn(0);
    convert(3, 1e-5, NULL);
    strcpy(fine, converted);
    Outcome outcome = remove_knots(fine, NULL);
    CHECK(outcome.gap > 1e-3 && outcome.trimmed_size == 0 && outcome.resolution == 1e-4);
    options.max_gap = 1e-3;
    CHECK(remove_knots(fine, &options).gap <= 1e-3 && strlen(converted) < strlen(fine));
    options.max_gap = 0, options.trim = 1, options.resolution = 0.25;
    outcome = remove_knots(fine, &options);
    CHECK(outcome.trimmed_size == 4 && is_first_half(outcome.trimmed) && outcome.resolution == 0.25);
}

/* Every call that takes the options must fail in this way, and write no result. */
static void all_fail(const bezkit_convert_options *model, bezkit_status status, const char *words) {
    bezkit_options options = options_for(3, 1e-3);
    bezkit_conversion *conversion = NULL;
    bezkit_comparison *comparison = NULL;
    size_t length = strlen(ramp);
    FAILS(bezkit_cad_convert_with(cx, ramp, length, &options, model, &conversion), status, words);
    FAILS(bezkit_cad_remove_knots_with(cx, ramp, length, 1e-3, model, &conversion), status, words);
    FAILS(bezkit_cad_compare(cx, ramp, length, ramp, length, model, &comparison), status, words);
    CHECK(!conversion && !comparison);
}

static int32_t cancel(void *data, double fraction) {
    (void)data, (void)fraction;
    return 1;
}

static void failing(void) {
    bezkit_convert_options options = sewn(-1);
    all_fail(&options, BEZKIT_INVALID_INPUT, "sewing is -1");
    options = sewn(0), options.max_kink = 90;
    all_fail(&options, BEZKIT_INVALID_INPUT, "max_kink is 90");
    options.max_kink = 1, options.no_max_kink = 1;
    all_fail(&options, BEZKIT_INVALID_INPUT, "must be 0 with no_max_kink");
    options = sewn(0), options.max_gap = NAN;
    all_fail(&options, BEZKIT_INVALID_INPUT, "max_gap is NaN");
    options.max_gap = 1, options.max_gap_is_resolution = 1;
    all_fail(&options, BEZKIT_INVALID_INPUT, "must be 0 with max_gap_is_resolution");
    options = sewn(0), options.resolution = -1;
    all_fail(&options, BEZKIT_INVALID_INPUT, "resolution is -1");
    CHECK(bezkit_convert_options_init(&options, sizeof options + 8) == BEZKIT_INVALID_INPUT);
    options = sewn(0), options.size += 8;
    all_fail(&options, BEZKIT_INVALID_INPUT, "newer");
    OK(bezkit_context_set_progress(cx, cancel, NULL));
    all_fail(NULL, BEZKIT_CANCELLED, "cancelled");
    OK(bezkit_context_set_progress(cx, NULL, NULL));
    OK(bezkit_context_set_memory_limit(cx, 100));
    all_fail(NULL, BEZKIT_LIMIT_EXCEEDED, "100");
}

int main(void) {
    cx = new_context();
    load("c_tests/ramp.stp", ramp, sizeof ramp);
    limiting_kinks(), limiting_gaps(), keeping_curvature(), trimming(), removing_knots(), failing();
    bezkit_context_free(cx);
    return 0;
}
