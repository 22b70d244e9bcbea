/* Threads of the host that share handles, threads of the library, progress and cancelling. */
#define _GNU_SOURCE
#include "host.h"

#define HOSTS 4
#define CURVES 5000

static bezkit_geometry *wave;
static bezkit_plan *plan;
static bezkit_options options;
static double sources[CURVES * 8];

typedef struct {
    size_t threads, size;
    double *points, cubics[CURVES * 4], bounds[CURVES];
} Job;

static void work(void *data) {
    Job *job = data;
    bezkit_context *cx = new_context();
    bezkit_geometry *cubic;
    OK(bezkit_context_set_threads(cx, job->threads));
    OK(bezkit_geometry_reduce(cx, wave, &options, &cubic, NULL));
    OK(bezkit_geometry_points(cx, cubic, NULL, 0, &job->size));
    job->points = malloc(job->size * sizeof(double));
    OK(bezkit_geometry_points(cx, cubic, job->points, job->size, NULL));
    OK(bezkit_plan_apply(cx, plan, sources, CURVES * 8, job->cubics, CURVES * 4, NULL, job->bounds, CURVES));
    bezkit_geometry_free(cubic);
    bezkit_context_free(cx);
}

static void same_bits(void) {
    static Job jobs[HOSTS];
    Thread hosts[HOSTS];
    for (size_t i = 0; i < HOSTS; i++) {
        jobs[i].threads = i + 1;
        hosts[i] = (Thread){.work = work, .data = &jobs[i]};
        start(&hosts[i]);
    }
    for (size_t i = 0; i < HOSTS; i++) {
        const Job *job = &jobs[i];
        join(&hosts[i]);
        CHECK(job->size == jobs->size && !memcmp(job->points, jobs->points, job->size * sizeof(double)));
        CHECK(!memcmp(job->cubics, jobs->cubics, sizeof job->cubics) && job->bounds[CURVES - 1] > 0);
        CHECK(!memcmp(job->bounds, jobs->bounds, sizeof job->bounds));
    }
    for (size_t i = 0; i < HOSTS; i++) free(jobs[i].points);
}

static ThreadId caller;

static int32_t cancel(void *context, double fraction) {
    CHECK(0 <= fraction && fraction <= 1 && is_this_thread(caller));
    CHECK(bezkit_context_set_threads(context, 1) == BEZKIT_BUSY);
    return 1;
}

static void cancelling_and_limits(bezkit_context *cx) {
    bezkit_geometry *cubic = NULL;
    caller = this_thread();
    OK(bezkit_context_set_threads(cx, 2));
    OK(bezkit_context_set_progress(cx, cancel, cx));
    FAILS(bezkit_geometry_reduce(cx, wave, &options, &cubic, NULL), BEZKIT_CANCELLED, "cancelled");
    OK(bezkit_context_set_progress(cx, NULL, NULL));
    OK(bezkit_context_set_memory_limit(cx, 1000));
    FAILS(bezkit_geometry_reduce(cx, wave, &options, &cubic, NULL), BEZKIT_LIMIT_EXCEEDED, "1000");
    CHECK(cubic == NULL);
}

int main(void) {
    bezkit_context *cx = new_context();
    for (size_t i = 0; i < COUNT(sources); i++) sources[i] = sin((double)(i * i));
    CHECK(bezkit_options_init(&options, sizeof options) == BEZKIT_OK);
    OK(bezkit_plan_new(cx, BEZKIT_SHAPE_CURVE, 7, 0, 1, &options, &plan));
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_SURFACE, 5, 5, 3, sources, NULL, 36, &wave));
    options.tolerance = 1e-4;
    same_bits();
    cancelling_and_limits(cx);
    bezkit_geometry_free(wave);
    bezkit_plan_free(plan);
    bezkit_context_free(cx);
    return 0;
}
