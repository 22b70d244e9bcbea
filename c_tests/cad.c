/* STEP and IGES files. */
#include "check.h"

/* In inches: a quartic, a quartic with a negative weight, and a line in the parameters of a cylinder of radius 2. */
static const char step[] =
    "ISO-10303-21;HEADER;ENDSEC;DATA;\n"
    "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#2=LENGTH_MEASURE_WITH_UNIT(25.4,#1);\n"
    "#3=(CONVERSION_BASED_UNIT('inch',#2)LENGTH_UNIT()NAMED_UNIT(*));\n"
    "#4=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.5),#1,'','');\n"
    "#5=(GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#4))GLOBAL_UNIT_ASSIGNED_CONTEXT((#3)));\n"
    "#11=CARTESIAN_POINT('',(0.,0.,0.));#12=CARTESIAN_POINT('',(1.,3.,0.));#13=CARTESIAN_POINT('',(2.,1.,0.));\n"
    "#14=CARTESIAN_POINT('',(3.,3.,0.));#15=CARTESIAN_POINT('',(4.,0.,0.));\n"
    "#20=BEZIER_CURVE('arch',4,(#11,#12,#13,#14,#15),.UNSPECIFIED.,.F.,.F.);\n"
    "#21=(BEZIER_CURVE()B_SPLINE_CURVE(4,(#11,#12,#13,#14,#15),.UNSPECIFIED.,.F.,.F.)\n"
    "RATIONAL_B_SPLINE_CURVE((1.,1.,-1.,1.,1.))REPRESENTATION_ITEM(''));\n"
    "#30=CARTESIAN_POINT('',(0.,0.));#31=CARTESIAN_POINT('',(1.,1.));\n"
    "#32=BEZIER_CURVE('',1,(#30,#31),.UNSPECIFIED.,.F.,.F.);#33=DEFINITIONAL_REPRESENTATION('',(#32),$);\n"
    "#34=AXIS2_PLACEMENT_3D('',#11,$,$);#35=CYLINDRICAL_SURFACE('',#34,2.);#36=PCURVE('',#35,#33);\n"
    "#40=SHAPE_REPRESENTATION('',(#20,#21,#36),#5);ENDSEC;END-ISO-10303-21;\n";

static bezkit_geometry *read_file(bezkit_context *cx) {
    bezkit_file *cad;
    bezkit_file_info info;
    bezkit_item_info entity;
    bezkit_geometry *arch, *none = NULL;
    char label[5];
    double point[3], end = 1.0;

    FAILS(bezkit_file_read(cx, step, 300, &cad), BEZKIT_MALFORMED, "line 5: entity #5: the file is truncated");
    OK(bezkit_file_read(cx, step, strlen(step), &cad));
    OK(bezkit_file_describe(cx, cad, &info));
    CHECK(info.count == 3 && info.resolution == 0.5 && info.format == BEZKIT_FORMAT_STEP && info.has_failures);
    OK(bezkit_file_item(cx, cad, 0, &entity));
    CHECK(entity.number == 20 && entity.scale == 25.4 && !entity.in_parameter_space && entity.is_valid);
    OK(bezkit_file_item(cx, cad, 2, &entity));
    CHECK(entity.in_parameter_space && entity.scale >= 2 * 25.4 && entity.scale < 3 * 25.4);
    FAILS(bezkit_file_item(cx, cad, 3, &entity), BEZKIT_INVALID_INPUT, "index is 3");
    OK(bezkit_file_label(cx, cad, 0, label, sizeof label, NULL));
    CHECK(!strcmp(label, "arch"));
    FAILS(bezkit_file_geometry(cx, cad, 1, &none), BEZKIT_INVALID_INPUT, "weights[2]");
    FAILS(bezkit_file_write(cx, cad, BEZKIT_FORMAT_TEXT, 0, label, 5, NULL), BEZKIT_INVALID_INPUT, "weights[2]");
    OK(bezkit_file_name(cx, cad, 0, label, sizeof label, NULL));
    CHECK(!strcmp(label, "#20"));
    OK(bezkit_file_geometry(cx, cad, 0, &arch));
    bezkit_file_free(cad);
    OK(bezkit_geometry_evaluate(cx, arch, &end, 1, point, 3, NULL));
    CHECK(!none && point[0] == 4 * 25.4);
    return arch;
}

/* The first spline of a conversion's file. */
static bezkit_geometry *read_back(bezkit_context *cx, const bezkit_conversion *conversion) {
    bezkit_file *cad;
    bezkit_geometry *first;
    size_t size;
    char *contents;

    OK(bezkit_conversion_write(cx, conversion, NULL, 0, &size));
    contents = malloc(size);
    FAILS(bezkit_conversion_write(cx, conversion, contents, size - 1, NULL), BEZKIT_BUFFER_TOO_SMALL, "contents");
    OK(bezkit_conversion_write(cx, conversion, contents, size, NULL));
    OK(bezkit_file_read(cx, contents, size - 1, &cad));
    OK(bezkit_file_geometry(cx, cad, 0, &first));
    bezkit_file_free(cad);
    free(contents);
    return first;
}

static void convert(bezkit_context *cx, const char *contents, const bezkit_geometry *arch, int has_failures) {
    bezkit_options options;
    bezkit_conversion *conversion;
    bezkit_file_info info;
    bezkit_record_info record;
    bezkit_geometry *cubic;
    char message[100];
    double t, a[3], b[3];

    CHECK(bezkit_options_init(&options, sizeof options) == BEZKIT_OK);
    options.degree[0] = options.degree[1] = 3;
    options.tolerance = 0.01;
    FAILS(bezkit_cad_convert(cx, contents, strlen(contents), &options, -1.0, &conversion), BEZKIT_INVALID_INPUT,
          "resolution is -1");
    FAILS(bezkit_cad_convert(cx, "curve", 5, &options, 0, &conversion), BEZKIT_UNSUPPORTED, "neither STEP");
    OK(bezkit_cad_convert(cx, contents, strlen(contents), &options, 0.02, &conversion));
    OK(bezkit_conversion_describe(cx, conversion, &info));
    CHECK(info.resolution == 0.02 && info.has_failures == has_failures);
    OK(bezkit_conversion_record(cx, conversion, 0, &record));
    CHECK(record.status == BEZKIT_OK && record.changed && record.directions == 1 && record.bound <= 0.01);
    CHECK(record.degree_in[0] == 4 && record.degree_out[0] == 3 && record.degree_out[1] == 0 && record.points_in == 5);
    cubic = read_back(cx, conversion);
    CHECK(describe(cubic).point_count == record.points_out);
    for (t = 0.0; t <= 1.0; t += 1.0 / 64) {
        OK(bezkit_geometry_evaluate(cx, arch, &t, 1, a, 3, NULL));
        OK(bezkit_geometry_evaluate(cx, cubic, &t, 1, b, 3, NULL));
        CHECK(hypot(a[0] - b[0], a[1] - b[1]) <= record.bound);
    }
    if (has_failures) {
        OK(bezkit_conversion_record(cx, conversion, 1, &record));
        CHECK(record.number == 21 && record.status == BEZKIT_INVALID_INPUT && !record.changed);
        OK(bezkit_conversion_message(cx, conversion, 1, message, sizeof message, NULL));
        CHECK(strstr(message, "must be positive") != NULL);
    }
    bezkit_geometry_free(cubic);
    bezkit_conversion_free(conversion);

    OK(bezkit_cad_remove_knots(cx, contents, strlen(contents), 0.01, 0.0, &conversion));
    OK(bezkit_conversion_record(cx, conversion, 0, &record));
    CHECK(record.status == BEZKIT_OK && !record.changed && record.degree_out[0] == 4);
    bezkit_conversion_free(conversion);
}

static void read_notes(bezkit_context *cx) {
    bezkit_options options;
    bezkit_conversion *conversion;
    char contents[sizeof step + 40], notes[200];
    int is_signed;

    CHECK(bezkit_options_init(&options, sizeof options) == BEZKIT_OK);
    options.degree[0] = options.degree[1] = 3;
    options.tolerance = 0.01;
    for (is_signed = 0; is_signed < 2; is_signed++) {
        strcat(strcpy(contents, step), is_signed ? "SIGNATURE\nMIIG\nENDSEC;\n" : "");
        OK(bezkit_cad_convert(cx, contents, strlen(contents), &options, 0, &conversion));
        OK(bezkit_conversion_notes(cx, conversion, notes, sizeof notes, NULL));
        CHECK(is_signed ? strstr(notes, "signature") && strchr(notes, '\n')[1] == 0 : notes[0] == 0);
        bezkit_conversion_free(conversion);
    }
}

int main(void) {
    bezkit_context *cx = new_context();
    bezkit_geometry *arch = read_file(cx);
    bezkit_file *text;
    bezkit_format format;
    char iges[2000];

    FAILS(bezkit_format_detect(cx, "\x1f\x8b\x08", 3, &format), BEZKIT_UNSUPPORTED, "gzip");
    convert(cx, step, arch, 1);
    read_notes(cx);

    OK(bezkit_file_new(cx, &text));
    OK(bezkit_file_add(cx, text, "arch", arch));
    FAILS(bezkit_file_write(cx, text, 5, 0.001, iges, sizeof iges, NULL), BEZKIT_INVALID_INPUT, "format is 5");
    OK(bezkit_file_write(cx, text, BEZKIT_FORMAT_IGES, 0.001, iges, sizeof iges, NULL));
    OK(bezkit_format_detect(cx, iges, strlen(iges), &format));
    CHECK(format == BEZKIT_FORMAT_IGES);
    convert(cx, iges, arch, 0);

    bezkit_file_free(text);
    bezkit_geometry_free(arch);
    bezkit_context_free(cx);
    return 0;
}
