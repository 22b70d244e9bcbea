/* DXF drawings, and curves as DXF and SVG. The head of the drawing describes it. */
#include "check.h"

static char written[1 << 15];

static void convert(bezkit_context *cx, const char *drawing, size_t length) {
    bezkit_options options = options_for(3, 1e-3);
    bezkit_conversion *conversion;
    bezkit_file_info info;
    bezkit_record_info record;

    FAILS(bezkit_cad_convert(cx, drawing, length - 8, &options, 0, &conversion), BEZKIT_MALFORMED, "truncated");
    OK(bezkit_cad_convert(cx, drawing, length, &options, 0, &conversion));
    OK(bezkit_conversion_describe(cx, conversion, &info));
    CHECK(info.format == BEZKIT_FORMAT_DXF && info.count == 1 && !info.has_failures && info.resolution == 0);
    OK(bezkit_conversion_record(cx, conversion, 0, &record));
    CHECK(record.number == 0xA1 && record.degree_out[0] == 3 && record.bound > 0 && record.bound <= 1e-3);
    OK(bezkit_conversion_write(cx, conversion, written, sizeof written, NULL));
    CHECK(!strcmp(strstr(written, "ENDBLK"), strstr(drawing, "ENDBLK")));
    bezkit_conversion_free(conversion);
}

int main(void) {
    bezkit_context *cx = new_context();
    bezkit_file *shown;
    bezkit_geometry *second;
    bezkit_format format;
    char drawing[2048];
    double point[3], middle = 0.5;
    size_t size, length = load("tests/data/arches.dxf", drawing, sizeof drawing);

    convert(cx, drawing, length);

    /* The middle of the quartic is (2, 18 / 16) in its block. */
    OK(bezkit_file_read_placed(cx, drawing, length, &shown));
    OK(bezkit_file_geometry(cx, shown, 1, &second));
    OK(bezkit_geometry_evaluate(cx, second, &middle, 1, point, 3, NULL));
    CHECK(point[0] == 90 && point[1] == 22.5);

    OK(bezkit_file_write(cx, shown, BEZKIT_FORMAT_DXF, 0, written, sizeof written, &size));
    OK(bezkit_format_detect(cx, written, size - 1, &format));
    CHECK(format == BEZKIT_FORMAT_DXF && strstr(written, "\n#A1@2\n"));
    OK(bezkit_file_write(cx, shown, BEZKIT_FORMAT_SVG, 0.01, written, sizeof written, NULL));
    CHECK(strstr(written, "<path d=\"M 50 0 C ") && strstr(written, " 130 0\"><title>#A1@2</title>"));

    bezkit_geometry_free(second);
    bezkit_file_free(shown);
    bezkit_context_free(cx);
    return 0;
}
