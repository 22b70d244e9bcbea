/* `plan COUNT RUNS` prints the least seconds to reduce COUNT curves into arrays that exist already, as Plan.Apply does.
 * benches/plan.c also times the allocation of its results, which would flatter C#. */
#include <bezkit.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int count, char **arguments) {
    if (count != 3) return 2;
    size_t curves = strtoul(arguments[1], NULL, 10);
    double *input = malloc(37 * curves * sizeof *input), best = 1e300;
    bezkit_plan *plan;
    bezkit_options options;
    if (!input || bezkit_options_init(&options, sizeof options)) return 1;
    if (bezkit_plan_new(NULL, BEZKIT_SHAPE_CURVE, 7, 0, 3, &options, &plan)) return 1;
    double *output = input + 24 * curves, *bounds = output + 12 * curves;
    for (double *number = input; number < output; number++) *number = drand48();
    for (int runs = atoi(arguments[2]); runs > 0; runs--) {
        struct timespec start, end;
        clock_gettime(CLOCK_MONOTONIC, &start);
        if (bezkit_plan_apply(NULL, plan, input, 24 * curves, output, 12 * curves, NULL, bounds, curves)) return 1;
        clock_gettime(CLOCK_MONOTONIC, &end);
        double seconds = difftime(end.tv_sec, start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec);
        if (seconds < best) best = seconds;
    }
    bezkit_plan_free(plan);
    free(input);
    return printf("%.6f\n", best) < 0;
}
