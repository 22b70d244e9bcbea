/* A host may load and unload the library at any time, also after a call that used threads. */
#define _GNU_SOURCE
#include "host.h"

#define PLACES 40000

static void load_use_unload(void *threads) {
    bezkit_status (*context_new)(bezkit_context **);
    bezkit_status (*set_threads)(bezkit_context *, size_t);
    bezkit_status (*new_bezier)(bezkit_context *, bezkit_shape, size_t, size_t, size_t, const double *, const double *,
                                size_t, bezkit_geometry **);
    bezkit_status (*evaluate)(bezkit_context *, const bezkit_geometry *, const double *, size_t, double *, size_t,
                              size_t *);
    void (*geometry_free)(bezkit_geometry *);
    void (*context_free)(bezkit_context *);

    void *library = open_library(getenv("BEZKIT_TEST_LIBRARY"));
    CHECK(library != NULL);
    find(library, "bezkit_context_new", &context_new);
    find(library, "bezkit_context_set_threads", &set_threads);
    find(library, "bezkit_geometry_new_bezier", &new_bezier);
    find(library, "bezkit_geometry_evaluate", &evaluate);
    find(library, "bezkit_geometry_free", &geometry_free);
    find(library, "bezkit_context_free", &context_free);

    const double points[] = {7, 2, 0};
    double *t = calloc(PLACES, sizeof *t), *values = calloc(PLACES, sizeof *values);
    bezkit_context *cx;
    bezkit_geometry *curve;
    CHECK(context_new(&cx) == BEZKIT_OK && set_threads(cx, *(size_t *)threads) == BEZKIT_OK);
    CHECK(new_bezier(cx, BEZKIT_SHAPE_CURVE, 2, 0, 1, NULL, NULL, 3, &curve) == BEZKIT_INVALID_INPUT);
    CHECK(new_bezier(cx, BEZKIT_SHAPE_CURVE, 2, 0, 1, points, NULL, 3, &curve) == BEZKIT_OK);
    CHECK(evaluate(cx, curve, t, PLACES, values, PLACES, NULL) == BEZKIT_OK && values[PLACES - 1] == 7);
    geometry_free(curve);
    context_free(cx);
    free(t);
    free(values);
    close_library(library);
}

int main(void) {
    /* The host's thread ends after the unloading, when a destructor that the library left behind would crash. */
    for (size_t round = 0; round < 12; round++) {
        size_t threads = 1 + round % 3;
        Thread thread = {.work = load_use_unload, .data = &threads};
        start(&thread);
        join(&thread);
#if defined(_WIN32)
        CHECK(!is_loaded(getenv("BEZKIT_TEST_LIBRARY")));
#elif defined(__GLIBC__)
        CHECK(threads > 1 || !is_loaded(getenv("BEZKIT_TEST_LIBRARY")));
#endif
    }
    for (size_t threads = 1; threads <= 3; threads++) load_use_unload(&threads);
    return 0;
}
