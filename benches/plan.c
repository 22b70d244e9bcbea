/* `plan COUNT RUNS` prints the least seconds to reduce COUNT curves into new arrays, as the Python package does. */
#include <bezkit.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* NumPy asks for huge pages, so it is fair to do the same. */
static double *new_array(size_t count) {
    void *array = NULL;
    if (posix_memalign(&array, 4096, count * sizeof(double))) exit(1);
#ifdef MADV_HUGEPAGE
    madvise(array, count * sizeof(double), MADV_HUGEPAGE);
#endif
    return array;
}

int main(int count, char **arguments) {
    if (count != 3) return 2;
    size_t curves = strtoul(arguments[1], NULL, 10);
    double *input = new_array(24 * curves), best = 1e300;
    for (size_t i = 0; i < 24 * curves; i++) input[i] = drand48();
    bezkit_options options;
    bezkit_plan *plan;
    bezkit_options_init(&options, sizeof options);
    if (bezkit_plan_new(NULL, BEZKIT_SHAPE_CURVE, 7, 0, 3, &options, &plan)) return 1;
    for (int run = atoi(arguments[2]); run > 0; run--) {
        double start = now(), *output = new_array(12 * curves), *bounds = new_array(curves);
        if (bezkit_plan_apply(NULL, plan, input, 24 * curves, output, 12 * curves, NULL, bounds, curves)) return 1;
        free(output);
        free(bounds);
        double seconds = now() - start;
        if (seconds < best) best = seconds;
    }
    printf("%.6f\n", best);
    bezkit_plan_free(plan);
    free(input);
    return 0;
}
