/* The host's threads, floating-point settings and locale change no bit of a result, and are left as they were.
 * With the argument "digest" it prints a hash of the results, to compare processors and builds. */
#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>
#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

#include "check.h"

enum { ROOM = 1 << 22, CURVES = 1001 };

static char contents[ROOM], written[ROOM];
static double numbers[ROOM], batch[CURVES * 24], bounds[CURVES];
static size_t length;
static uint64_t hash;

static void absorb(const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3u;
}

static void absorb_geometry(bezkit_context *cx, const bezkit_geometry *geometry, double bound) {
    size_t size;
    OK(bezkit_geometry_points(cx, geometry, numbers, ROOM, &size));
    absorb(numbers, size * sizeof(double));
    absorb(&bound, sizeof bound);
}

static void use_geometry(bezkit_context *cx, const bezkit_geometry *source, bezkit_options options) {
    static const double places[] = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1};
    bezkit_geometry *result;
    bezkit_reduction_info reduction;
    bezkit_mesh *mesh;
    size_t size;
    OK(bezkit_geometry_reduce(cx, source, &options, &result, &reduction));
    absorb_geometry(cx, result, reduction.bound);
    bezkit_geometry_free(result);
    for (options.method = 0; options.method <= BEZKIT_METHOD_MINIMAX; options.method++) {
        bezkit_pieces *pieces;
        const bezkit_geometry *piece;
        bezkit_piece_info info;
        options.tolerance = 0.05;
        OK(bezkit_geometry_reduce_to_pieces(cx, source, &options, &pieces));
        OK(bezkit_pieces_get(cx, pieces, 0, &piece, &info));
        absorb_geometry(cx, piece, info.bound);
        bezkit_pieces_free(pieces);
    }
    OK(bezkit_geometry_sample(cx, source, BEZKIT_QUANTITY_CURVATURE, places, 5, numbers, ROOM, &size));
    absorb(numbers, size * sizeof(double));
    OK(bezkit_mesh_new(cx, source, 0.1, ROOM, &mesh));
    OK(bezkit_mesh_points(cx, mesh, numbers, ROOM, &size));
    absorb(numbers, size * sizeof(double));
    bezkit_mesh_free(mesh);
    if (describe(source).directions == 2) {
        bezkit_analysis *analysis;
        bezkit_analysis_info info;
        bezkit_analysis_options wanted;
        CHECK(bezkit_analysis_options_init(&wanted, sizeof wanted) == BEZKIT_OK);
        OK(bezkit_geometry_analyze(cx, source, &wanted, &analysis));
        OK(bezkit_analysis_describe(cx, analysis, &info));
        absorb(&info, sizeof info);
        bezkit_analysis_free(analysis);
    }
}

/* Does no arithmetic of its own, which the settings would change. */
static uint64_t digest(size_t threads) {
    bezkit_context *cx = new_context();
    bezkit_file *file;
    bezkit_plan *plan;
    bezkit_options options;
    size_t size;
    hash = 0xcbf29ce484222325u;
    OK(bezkit_context_set_threads(cx, threads));
    CHECK(bezkit_options_init(&options, sizeof options) == BEZKIT_OK);
    OK(bezkit_plan_new(cx, BEZKIT_SHAPE_CURVE, 7, 0, 3, &options, &plan));
    OK(bezkit_plan_apply(cx, plan, batch, COUNT(batch), numbers, ROOM, &size, bounds, CURVES));
    absorb(numbers, size * sizeof(double));
    absorb(bounds, sizeof bounds);

    options.tolerance = 1e-3;
    options.polynomial = 1;
    OK(bezkit_file_read(cx, contents, length, &file));
    for (size_t index = 0; index < 3; index++) {
        bezkit_geometry *source;
        OK(bezkit_file_geometry(cx, file, index, &source));
        use_geometry(cx, source, options);
        bezkit_geometry_free(source);
    }
    for (bezkit_format format = BEZKIT_FORMAT_STEP; format <= BEZKIT_FORMAT_IGES; format++) {
        bezkit_conversion *conversion;
        OK(bezkit_file_write(cx, file, format, 1e-3, written, ROOM, &size));
        OK(bezkit_cad_convert(cx, written, size - 1, &options, 0, &conversion));
        OK(bezkit_conversion_write(cx, conversion, written, ROOM, &size));
        absorb(written, size);
        bezkit_conversion_free(conversion);
    }
    bezkit_file_free(file);
    bezkit_plan_free(plan);
    bezkit_context_free(cx);
    return hash;
}

int main(int count, char **arguments) {
    FILE *samples = fopen("samples/shapes.txt", "rb");
    CHECK(samples != NULL);
    length = fread(contents, 1, ROOM, samples);
    fclose(samples);
    /* The first curves are subnormal, which flushing to zero would change. */
    for (size_t i = 0; i < COUNT(batch); i++) batch[i] = (double)(i * i % 1009) * (i < 240 ? 1e-312 : 1e-3);

    const uint64_t expected = digest(1);
    if (count > 1 && strcmp(arguments[1], "digest") == 0) return printf("%llx\n", (unsigned long long)expected) < 0;
    CHECK(digest(2) == expected && digest(7) == expected);

    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (size_t i = 0; i < COUNT(modes); i++) {
        CHECK(fesetround(modes[i]) == 0 && feclearexcept(FE_ALL_EXCEPT) == 0);
        CHECK(digest(2) == expected && fegetround() == modes[i] && fetestexcept(FE_ALL_EXCEPT) == 0);
    }
#if defined(__x86_64__) || defined(_M_X64)
    const unsigned standard = _mm_getcsr(), flush_to_zero = 0x8040, trap_masks = 0x1f80;
    const unsigned settings[] = {standard | flush_to_zero, standard & ~trap_masks, standard};
    for (size_t i = 0; i < COUNT(settings); i++) {
        _mm_setcsr(settings[i]);
        CHECK(digest(2) == expected && _mm_getcsr() == settings[i]);
    }
#endif
#if defined(__x86_64__)
    /* The x87 unit has settings of its own. Some hosts give it single precision, or have it trap on everything. */
    const uint16_t controls[] = {0x007f, 0x0340, 0x037f};
    for (size_t i = 0; i < COUNT(controls); i++) {
        uint16_t after;
        __asm__ volatile("fnclex; fldcw %0" : : "m"(controls[i]) : "memory");
        CHECK(digest(2) == expected);
        __asm__ volatile("fnstcw %0" : "=m"(after) : : "memory");
        CHECK(after == controls[i]);
    }
#elif defined(__aarch64__)
    /* Few of these processors can trap, so the register's other settings are tried: flushing to zero and default NaNs. */
    const uint64_t settings[] = {1u << 24, 1u << 25, 0};
    for (size_t i = 0; i < COUNT(settings); i++) {
        uint64_t after;
        __asm__ volatile("msr fpcr, %0" : : "r"(settings[i]) : "memory");
        CHECK(digest(2) == expected);
        __asm__ volatile("mrs %0, fpcr" : "=r"(after) : : "memory");
        CHECK(after == settings[i]);
    }
#endif
    /* Few machines have such a locale, so CI makes one and names it. */
    const char *locale = getenv("BEZKIT_TEST_LOCALE");
    if (locale) {
        CHECK(setlocale(LC_ALL, locale) != NULL);
        CHECK(digest(2) == expected && strcmp(localeconv()->decimal_point, ",") == 0);
    }
    return 0;
}
