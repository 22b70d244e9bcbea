/* What the C tests share. A test prints nothing unless it fails, and frees all that it makes. */
#ifndef CHECK_H
#define CHECK_H

#include <bezkit.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define CHECK(condition) check((condition), __FILE__, __LINE__, #condition, "")
#define NEAR(value, expected, tolerance) CHECK(fabs((value) - (expected)) <= (tolerance))

/* These two read the message of a context named `cx`. FAILS wants `words` in it. */
#define OK(call) FAILS(call, BEZKIT_OK, "")
#define FAILS(call, status, words)                                                                                     \
    do {                                                                                                               \
        int as_expected = (call) == (status);                                                                          \
        const char *said = bezkit_context_message(cx);                                                                 \
        check(as_expected && strstr(said, (words)), __FILE__, __LINE__, #call, said);                                  \
    } while (0)

static inline void check(int holds, const char *file, int line, const char *what, const char *message) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n%s\n", file, line, what, message);
        exit(1);
    }
}

static inline bezkit_context *new_context(void) {
    bezkit_context *cx = NULL;
    CHECK(bezkit_context_new(&cx) == BEZKIT_OK);
    return cx;
}

/* Reads a whole file, by its path from the top of the repository, and adds a NUL. Returns its length. */
static inline size_t load(const char *path, char *contents, size_t capacity) {
    FILE *file = fopen(path, "rb");
    CHECK(file != NULL);
    size_t length = fread(contents, 1, capacity - 1, file);
    CHECK(feof(file) && !fclose(file));
    contents[length] = 0;
    return length;
}

static inline bezkit_options options_for(size_t degree, double tolerance) {
    bezkit_options options;
    CHECK(bezkit_options_init(&options, sizeof options) == BEZKIT_OK);
    options.degree[0] = options.degree[1] = degree;
    options.tolerance = tolerance;
    return options;
}

static inline bezkit_geometry_info describe(const bezkit_geometry *geometry) {
    bezkit_geometry_info info;
    CHECK(bezkit_geometry_describe(NULL, geometry, &info) == BEZKIT_OK);
    return info;
}

#endif
