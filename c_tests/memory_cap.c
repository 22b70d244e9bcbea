/* Under a cap on the address space, requests that are too large fail, and the process goes on. */
#define _XOPEN_SOURCE 700
#include "check.h"

#ifdef __linux__
#include <sys/resource.h>

enum { SIDE = 40, DEGREE = 5 };

static void ask_too_much(bezkit_context *cx, const bezkit_geometry *surface) {
    bezkit_geometry *result = NULL;
    bezkit_pieces *pieces = NULL;
    bezkit_reduction_info info;
    bezkit_options options;
    CHECK(bezkit_options_init(&options, sizeof options) == BEZKIT_OK);
    options.degree[0] = options.degree[1] = 1;
    options.tolerance = 1e-5;
    FAILS(bezkit_geometry_reduce(cx, surface, &options, &result, &info), BEZKIT_LIMIT_EXCEEDED, "memory");
    FAILS(bezkit_geometry_reduce_to_pieces(cx, surface, &options, &pieces), BEZKIT_LIMIT_EXCEEDED, "memory");
    FAILS(bezkit_geometry_elevate(cx, surface, 120, 120, &result), BEZKIT_LIMIT_EXCEEDED, "memory");
    CHECK(!result && !pieces);

    options.degree[0] = options.degree[1] = 3;
    options.tolerance = 1e-2;
    OK(bezkit_geometry_reduce(cx, surface, &options, &result, &info));
    bezkit_geometry_free(result);
}

static void mesh_too_finely(bezkit_context *cx, const bezkit_geometry *surface, double tolerance) {
    bezkit_mesh *mesh = NULL;
    FAILS(bezkit_mesh_new(cx, surface, tolerance, 1000000000, &mesh), BEZKIT_LIMIT_EXCEEDED, "memory");
    CHECK(!mesh);
}

int main(void) {
    const double ends[] = {0, 0, 1, 1}, corners[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1};
    static double knots[SIDE + DEGREE + 1], points[SIDE * SIDE * 3];
    bezkit_context *cx = new_context();
    bezkit_geometry *surface, *saddle;
    for (size_t i = 0; i < COUNT(knots); i++) knots[i] = (double)i;
    for (int i = 0; i < SIDE * SIDE; i++) {
        points[3 * i] = i / SIDE, points[3 * i + 1] = i % SIDE, points[3 * i + 2] = i * i % 17 / 17.0;
    }
    OK(bezkit_geometry_new_surface(cx, DEGREE, knots, COUNT(knots), DEGREE, knots, COUNT(knots), 3, points, NULL,
                                   SIDE * SIDE, &surface));
    OK(bezkit_geometry_new_surface(cx, 1, ends, COUNT(ends), 1, ends, COUNT(ends), 3, corners, NULL, 4, &saddle));
    const struct rlimit cap = {64 << 20, 64 << 20};
    CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
    for (size_t threads = 1; threads <= 2; threads++) {
        OK(bezkit_context_set_threads(cx, threads));
        ask_too_much(cx, surface);
        mesh_too_finely(cx, saddle, 1e-8);
        /* Many spans fill the memory to the brim, so a second thread could be refused a small block, which is fatal. */
        if (threads == 1) mesh_too_finely(cx, surface, 1e-5);
    }
    bezkit_geometry_free(saddle);
    bezkit_geometry_free(surface);
    bezkit_context_free(cx);
    return 0;
}
#else
int main(void) { return 0; }
#endif
