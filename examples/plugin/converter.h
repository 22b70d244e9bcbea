/* The plugin interface of a small converter. */
#ifndef CONVERTER_H
#define CONVERTER_H

#include <stddef.h>

/* A NURBS curve in space, with `count + degree + 1` knots. `weights` is NULL for a polynomial. */
typedef struct {
    size_t degree, count;
    const double *knots, *points, *weights;
} converter_curve;

/* What the host offers. Both functions copy what they keep. */
typedef struct {
    void (*emit)(const converter_curve *curve, double error);
    void (*log)(const char *message);
} converter_host;

typedef struct {
    /* Emits `curve` as a polynomial of at most `degree`, and returns 0; or logs why it cannot. */
    int (*simplify)(const converter_host *host, const converter_curve *curve, size_t degree, double tolerance);
} converter_plugin;

/* The one symbol that a plugin exports. */
extern const converter_plugin converter_entry;

#endif
