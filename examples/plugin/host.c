/* Loads a plugin, has it turn a circular arc into a cubic, and unloads it. Usage: host PLUGIN TOLERANCE */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "converter.h"

static void print_curve(const converter_curve *curve, double error) {
    printf("degree %zu, %zu points, within %.1e\n", curve->degree, curve->count, error);
}

static void print_message(const char *message) { fprintf(stderr, "plugin: %s\n", message); }

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: host PLUGIN TOLERANCE\n", stderr);
        return 2;
    }
    void *library = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
    const converter_plugin *plugin = library ? dlsym(library, "converter_entry") : NULL;
    if (!plugin) {
        fprintf(stderr, "cannot load the plugin: %s\n", dlerror());
        return 2;
    }

    const double knots[] = {0, 0, 0, 1, 1, 1}, points[] = {10, 0, 0, 10, 10, 0, 0, 10, 0}, weights[] = {1, 1, 2};
    const converter_curve arc = {2, 3, knots, points, weights};
    const converter_host host = {print_curve, print_message};
    int failed = plugin->simplify(&host, &arc, 3, atof(argv[2]));
    dlclose(library);
    return failed != 0;
}
