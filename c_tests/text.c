/* The text format. */
#include "check.h"

int main(void) {
    static const char file[] = "\xEF\xBB\xBF" "curve line 1 2 0\r\n0 0 1 1\r\n\r\n0 0 0\r\n0.1\t4 0\r\nnot passed";
    static const char broken[] = "curve line 1 2 0\n0 0 1 1\n0 0 0\n3 x 0\n";
    bezkit_context *cx = new_context();
    bezkit_file *read, *made, *again;
    bezkit_geometry *line, *copy;
    bezkit_file_info info;
    size_t size;
    char name[5];
    double points[6];

    FAILS(bezkit_file_read(cx, broken, strlen(broken), &read), BEZKIT_MALFORMED, "line 4");
    FAILS(bezkit_file_read(cx, NULL, 1, &read), BEZKIT_INVALID_INPUT, "contents is NULL");
    OK(bezkit_file_read(cx, file, strlen(file) - strlen("not passed"), &read));
    OK(bezkit_file_describe(cx, read, &info));
    FAILS(bezkit_file_name(cx, read, 0, name, 4, &size), BEZKIT_BUFFER_TOO_SMALL, "needs 5");
    OK(bezkit_file_name(cx, read, 0, name, size, NULL));
    CHECK(info.format == BEZKIT_FORMAT_TEXT && info.count == 1 && !strcmp(name, "line"));
    FAILS(bezkit_file_geometry(cx, read, 1, &line), BEZKIT_INVALID_INPUT, "index is 1");
    OK(bezkit_file_geometry(cx, read, 0, &line));
    bezkit_file_free(read);

    OK(bezkit_file_new(cx, &made));
    FAILS(bezkit_file_add(cx, made, "two words", line), BEZKIT_INVALID_INPUT, "one word");
    FAILS(bezkit_file_add(cx, made, "a\xFF", line), BEZKIT_INVALID_INPUT, "name[1]");
    OK(bezkit_file_add(cx, made, "first", line));
    OK(bezkit_file_add(cx, made, "second", line));
    OK(bezkit_file_write(cx, made, BEZKIT_FORMAT_TEXT, 0, NULL, 0, &size));
    char *written = malloc(size);
    OK(bezkit_file_write(cx, made, BEZKIT_FORMAT_TEXT, 0, written, size, NULL));
    CHECK(strlen(written) == size - 1 && strstr(written, "curve second 1 2 0"));

    OK(bezkit_file_read(cx, written, size - 1, &again));
    OK(bezkit_file_describe(cx, again, &info));
    OK(bezkit_file_geometry(cx, again, 1, &copy));
    OK(bezkit_geometry_points(cx, copy, points, 6, NULL));
    CHECK(info.count == 2 && points[3] == 0.1 && points[4] == 4);

    free(written);
    bezkit_geometry_free(line);
    bezkit_geometry_free(copy);
    bezkit_file_free(made);
    bezkit_file_free(again);
    bezkit_file_free(NULL);
    bezkit_context_free(cx);
    return 0;
}
