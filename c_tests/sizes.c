/* The options structs, passed with the sizes that they had in the first release. However much they grow, the library
 * must take those sizes, touch no byte beyond them, and give its defaults to the later fields. */
#include "check.h"

/* As literals, since the header's own sizes move on. On 32-bit systems the second depends on the alignment of double. */
#if SIZE_MAX > 0xffffffff
enum { RELEASED_OPTIONS = 88, RELEASED_ANALYSIS_OPTIONS = 24 };
#else
enum { RELEASED_OPTIONS = 72, RELEASED_ANALYSIS_OPTIONS = offsetof(bezkit_analysis_options, accuracy) + 8 };
#endif

/* Read as a field, these bytes are NaN, -1 or a huge count. */
enum { GUARD = 0xff };

typedef union {
    bezkit_options reduction;
    bezkit_analysis_options analysis;
    unsigned char bytes[sizeof(bezkit_options) + sizeof(bezkit_analysis_options) + 64];
} Memory;

static bezkit_context *cx;
static bezkit_geometry *surface;

static Memory guarded(void) {
    Memory memory;
    memset(&memory, GUARD, sizeof memory);
    return memory;
}

static int is_untouched_from(const Memory *memory, size_t start) {
    while (start < sizeof memory->bytes && memory->bytes[start] == GUARD) start++;
    return start == sizeof memory->bytes;
}

static double reduction_bound(size_t size) {
    Memory memory = guarded();
    bezkit_geometry *result = NULL;
    bezkit_reduction_info info;
    CHECK(bezkit_options_init(&memory.reduction, size) == BEZKIT_OK && memory.reduction.size == size);
    CHECK(memory.reduction.degree[1] == 3 && memory.reduction.continuity == -1 && memory.reduction.reserved == 0);
    memory.reduction.tolerance = 1e-2;
    OK(bezkit_geometry_reduce(cx, surface, &memory.reduction, &result, &info));
    CHECK(info.changed && info.bound <= 1e-2 && describe(result).degree[0] == 3 && is_untouched_from(&memory, size));
    bezkit_geometry_free(result);
    return info.bound;
}

static double smallest_radius(size_t size) {
    Memory memory = guarded();
    bezkit_analysis *analysis = NULL;
    bezkit_analysis_info info;
    CHECK(bezkit_analysis_options_init(&memory.analysis, size) == BEZKIT_OK && memory.analysis.size == size);
    CHECK(memory.analysis.accuracy == 0.01);
    memory.analysis.tolerance = 0.125;
    OK(bezkit_geometry_analyze(cx, surface, &memory.analysis, &analysis));
    OK(bezkit_analysis_describe(cx, analysis, &info));
    CHECK(info.tolerance == 0.125 && is_untouched_from(&memory, size));
    bezkit_analysis_free(analysis);
    return info.smallest_radius;
}

static void newer_header(void) {
    Memory memory = guarded();
    bezkit_geometry *result = NULL;
    bezkit_analysis *analysis = NULL;
    CHECK(bezkit_options_init(&memory.reduction, sizeof memory.reduction + 8) == BEZKIT_INVALID_INPUT);
    CHECK(bezkit_analysis_options_init(&memory.analysis, sizeof memory.analysis + 8) == BEZKIT_INVALID_INPUT);
    CHECK(is_untouched_from(&memory, 0));
    memory.reduction.size = sizeof memory.reduction + 8;
    FAILS(bezkit_geometry_reduce(cx, surface, &memory.reduction, &result, NULL), BEZKIT_INVALID_INPUT, "newer");
    memory.analysis.size = sizeof memory.analysis + 8;
    FAILS(bezkit_geometry_analyze(cx, surface, &memory.analysis, &analysis), BEZKIT_INVALID_INPUT, "newer");
}

int main(void) {
    const double points[] = {0, 0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 2, 0, 0, 2, 1, 0, 3, 0, 2, 3, 1, 2, 4, 0, 0, 4, 1, 0};
    cx = new_context();
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_SURFACE, 4, 1, 3, points, NULL, 10, &surface));
    CHECK(offsetof(bezkit_options, points) == RELEASED_OPTIONS);
    CHECK(reduction_bound(RELEASED_OPTIONS) == reduction_bound(sizeof(bezkit_options)));
    CHECK(smallest_radius(RELEASED_ANALYSIS_OPTIONS) == smallest_radius(sizeof(bezkit_analysis_options)));
    newer_header();
    bezkit_geometry_free(surface);
    bezkit_context_free(cx);
    return 0;
}
