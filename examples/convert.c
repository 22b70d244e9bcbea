/* Converts the splines of a STEP or IGES file to cubics within 0.001 mm. Usage: convert IN OUT */
#include <bezkit.h>
#include <stdio.h>
#include <stdlib.h>

static char *read_file(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (!file) return NULL;
    long end = fseek(file, 0, SEEK_END) ? -1 : ftell(file);
    char *contents = end < 0 || fseek(file, 0, SEEK_SET) ? NULL : malloc((size_t)end + 1);
    if (contents) *length = fread(contents, 1, (size_t)end, file);
    fclose(file);
    return contents;
}

static int write_file(const char *path, const char *contents, size_t length) {
    FILE *file = fopen(path, "wb");
    if (!file) return 0;
    size_t written = fwrite(contents, 1, length, file);
    return !fclose(file) && written == length;
}

int main(int argc, char **argv) {
    size_t length = 0, size = 0;
    char *source = argc == 3 ? read_file(argv[1], &length) : NULL, *result = NULL;
    if (!source) {
        fputs("usage: convert IN OUT, where IN is a file that can be read\n", stderr);
        return 2;
    }
    bezkit_context *cx = NULL;
    bezkit_conversion *conversion = NULL;
    bezkit_file_info info;
    bezkit_options options;

    bezkit_options_init(&options, sizeof options);
    options.tolerance = 1e-3;
    /* The first call of bezkit_conversion_write asks only for the size, which includes a final NUL. */
    int failed = bezkit_context_new(&cx) || bezkit_abi_check(cx, BEZKIT_ABI_VERSION) ||
                 bezkit_cad_convert(cx, source, length, &options, 0, &conversion) ||
                 bezkit_conversion_describe(cx, conversion, &info) ||
                 bezkit_conversion_write(cx, conversion, NULL, 0, &size) || !(result = malloc(size)) ||
                 bezkit_conversion_write(cx, conversion, result, size, NULL);
    if (failed) {
        fprintf(stderr, "cannot convert %s: %s\n", argv[1], bezkit_context_message(cx));
    } else if (!write_file(argv[2], result, size - 1)) {
        perror(argv[2]);
        failed = 1;
    } else if (info.has_failures) {
        fputs("some splines failed, and stay as they were\n", stderr);
        failed = 1;
    }

    free(result);
    free(source);
    bezkit_conversion_free(conversion);
    bezkit_context_free(cx);
    return failed;
}
