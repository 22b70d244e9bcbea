/* Reduces a quintic curve to a cubic spline. */
#include <bezkit.h>
#include <stdio.h>

int main(void) {
    const double knots[] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1};
    const double points[] = {0, 0, 1, 3, 2, -1, 4, 4, 5, 0, 7, 2};
    bezkit_context *cx = NULL;
    bezkit_geometry *source = NULL, *cubic = NULL;
    bezkit_options options;
    bezkit_reduction_info reduction;

    bezkit_options_init(&options, sizeof options);
    options.tolerance = 1e-3;
    int failed = bezkit_context_new(&cx) || bezkit_abi_check(cx, BEZKIT_ABI_VERSION) ||
                 bezkit_geometry_new_curve(cx, 5, knots, 12, 2, points, NULL, 6, &source) ||
                 bezkit_geometry_reduce(cx, source, &options, &cubic, &reduction);
    if (failed) {
        fprintf(stderr, "%s\n", bezkit_context_message(cx));
    } else {
        printf("a cubic within %.1e\n", reduction.bound);
    }

    bezkit_geometry_free(cubic);
    bezkit_geometry_free(source);
    bezkit_context_free(cx);
    return failed;
}
