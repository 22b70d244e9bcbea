/* Models: their parts and instances, the check, the analysis, and the mesh. */
#include "check.h"

static bezkit_context *cx;
static char contents[8192], text[200];

/* A tetrahedron with legs of 2, 3 and 4, placed twice. Every `old` becomes `other`, which has the same length. */
static bezkit_model *read_pair(const char *old, const char *other) {
    bezkit_model *model = NULL;
    size_t length = load("tests/data/pair.stp", contents, sizeof contents);
    for (char *place = contents; old && (place = strstr(place, old)); place++) memcpy(place, other, strlen(other));
    OK(bezkit_model_read(cx, contents, length, NULL, &model));
    return model;
}

static int says(const bezkit_model *model, bezkit_model_text_kind kind, size_t index, size_t face, const char *words) {
    OK(bezkit_model_text(cx, model, kind, index, face, text, sizeof text, NULL));
    return !strcmp(text, words);
}

static size_t wedge_of(const bezkit_model *model) { return says(model, BEZKIT_MODEL_TEXT_PART_NAME, 0, 0, "pair"); }

static void structure(const bezkit_model *model) {
    bezkit_model_info info;
    bezkit_part_info part;
    bezkit_face_info face;
    bezkit_instance_info instance;
    bezkit_status cause;
    size_t wedge = wedge_of(model);
    OK(bezkit_model_describe(cx, model, &info));
    CHECK(info.part_count == 2 && info.instance_count == 3 && info.omission_count == 0);
    CHECK(info.placed_parts == 2 && info.placed_solids == 2 && info.placed_faces == 8);
    OK(bezkit_model_part(cx, model, wedge, &part));
    CHECK(part.solid_count == 1 && part.face_count == 4 && part.edge_count == 6 && isnan(part.colour[0]));
    OK(bezkit_model_face(cx, model, wedge, 3, &face));
    CHECK(face.status == BEZKIT_OK && face.colour[0] == 1 && face.colour[1] == 0.5 && face.colour[2] == 0);
    CHECK(says(model, BEZKIT_MODEL_TEXT_PART_NAME, wedge, 0, "wedge"));
    CHECK(says(model, BEZKIT_MODEL_TEXT_FACE_NAME, wedge, 3, "#54"));
    CHECK(says(model, BEZKIT_MODEL_TEXT_FACE_LABEL, wedge, 3, "slant"));
    CHECK(says(model, BEZKIT_MODEL_TEXT_FACE_KIND, wedge, 3, "plane"));
    CHECK(says(model, BEZKIT_MODEL_TEXT_FACE_MESSAGE, wedge, 3, ""));
    OK(bezkit_model_instance(cx, model, 0, &instance));
    CHECK(instance.parent == -1 && instance.part == 1 - wedge);
    OK(bezkit_model_instance(cx, model, 2, &instance));
    CHECK(instance.parent == 0 && instance.part == wedge && says(model, BEZKIT_MODEL_TEXT_INSTANCE_NAME, 2, 0, "second"));
    CHECK(instance.placement[0][3] == 10 && instance.placement[1][0] == 1 && instance.placement[0][1] == -1);

    FAILS(bezkit_model_part(cx, model, 2, &part), BEZKIT_INVALID_INPUT, "index is 2");
    FAILS(bezkit_model_face(cx, model, wedge, 4, &face), BEZKIT_INVALID_INPUT, "index is 4");
    FAILS(bezkit_model_omission(cx, model, 0, &cause), BEZKIT_INVALID_INPUT, "count is 0");
    FAILS(bezkit_model_text(cx, model, -1, 0, 0, text, sizeof text, NULL), BEZKIT_INVALID_INPUT, "MODEL_TEXT");
    FAILS(bezkit_model_describe(cx, NULL, &info), BEZKIT_INVALID_INPUT, "model is NULL");
}

static void checking(const bezkit_model *model) {
    bezkit_check_options options;
    bezkit_check *found = NULL;
    bezkit_check_info info;
    bezkit_edge_info edge;
    bezkit_finding_info finding;
    size_t faces[2], size, square = 0;
    double length = 0;
    OK(bezkit_model_check(cx, model, NULL, &found));
    OK(bezkit_check_describe(cx, found, &info));
    CHECK(info.edge_count == 6 && info.finding_count == 0);
    for (size_t i = 0; i < info.edge_count; i++) {
        OK(bezkit_check_edge(cx, found, i, &edge, faces, COUNT(faces), &size));
        CHECK(size == 2 && faces[0] != faces[1] && edge.part == wedge_of(model) && edge.gap < 1e-12);
        length += edge.length, square += fabs(edge.kink - 90) < 1e-9;
    }
    CHECK(square == 3);
    NEAR(length, 2 + 3 + 4 + sqrt(13) + sqrt(20) + 5, 1e-9);
    FAILS(bezkit_check_edge(cx, found, 0, &edge, faces, 1, &size), BEZKIT_BUFFER_TOO_SMALL, "needs 2");
    bezkit_check_free(found);

    CHECK(bezkit_check_options_init(&options, sizeof options + 8) == BEZKIT_INVALID_INPUT);
    CHECK(bezkit_check_options_init(&options, sizeof options) == BEZKIT_OK);
    options.min_segment = -1;
    FAILS(bezkit_model_check(cx, model, &options, &found), BEZKIT_INVALID_INPUT, "min_segment");
    options.min_segment = 2.5;
    OK(bezkit_model_check(cx, model, &options, &found));
    OK(bezkit_check_describe(cx, found, &info));
    OK(bezkit_check_finding(cx, found, 0, &finding, NULL, 0, &size));
    CHECK(info.finding_count == 1 && finding.limit == 2.5 && finding.part == (ptrdiff_t)wedge_of(model));
    NEAR(finding.value, 2, 1e-9);
    OK(bezkit_check_text(cx, found, BEZKIT_CHECK_TEXT_FINDING_KIND, 0, text, sizeof text, NULL));
    CHECK(!strcmp(text, "tiny_edge"));
    bezkit_check_free(found);
}

static void analysing(const bezkit_model *model) {
    bezkit_model_analysis_options options;
    bezkit_model_analysis *found = NULL;
    bezkit_part_analysis_info part;
    bezkit_face_analysis_info face;
    size_t size, wedge = wedge_of(model);
    CHECK(bezkit_model_analysis_options_init(&options, sizeof options) == BEZKIT_OK && options.min_draft == 1);
    options.direction[2] = 1, options.min_draft = 90;
    FAILS(bezkit_model_analyze(cx, model, &options, &found), BEZKIT_INVALID_INPUT, "min_draft");
    options.min_draft = 25;
    OK(bezkit_model_analyze(cx, model, &options, &found));
    OK(bezkit_model_analysis_part(cx, found, wedge, &part));
    OK(bezkit_model_analysis_face(cx, found, wedge, 3, &face, NULL, 0, &size));
    CHECK(!part.convex.is_present && !face.concave.is_present && size == 0);
    CHECK(face.status == BEZKIT_OK && face.has_area && face.is_accurate && face.is_below_draft);
    NEAR(sin(face.lowest_draft.low * acos(-1) / 180), 3 / sqrt(61), 1e-9);
    OK(bezkit_model_analysis_message(cx, found, wedge, 3, text, sizeof text, NULL));
    CHECK(!text[0]);
    FAILS(bezkit_model_analysis_face(cx, found, wedge, 4, &face, NULL, 0, &size), BEZKIT_INVALID_INPUT, "index is 4");
    bezkit_model_analysis_free(found);
}

/* It frees the model first, which the mesh must survive. */
static void meshing(bezkit_model *model) {
    bezkit_model_mesh *mesh = NULL;
    bezkit_model_mesh_info info;
    bezkit_face_mesh_info face;
    bezkit_mesh *part = NULL;
    bezkit_mesh_info sizes;
    uint8_t bytes[8192];
    size_t size, wedge = wedge_of(model);
    FAILS(bezkit_model_mesh_new(cx, model, -1, 1000, &mesh), BEZKIT_INVALID_INPUT, "tolerance");
    OK(bezkit_model_mesh_new(cx, model, 0.01, 1000, &mesh));
    bezkit_model_free(model);
    OK(bezkit_model_mesh_describe(cx, mesh, &info));
    OK(bezkit_model_mesh_face(cx, mesh, wedge, 3, &face));
    CHECK(info.failure_count == 0 && info.bound <= 0.01 && face.bound <= info.bound);
    CHECK(face.status == BEZKIT_OK && face.first_triangle == 3 && face.triangle_count == 1);
    for (size_t index = 0; index < 2; index++) {
        OK(bezkit_model_mesh_part(cx, mesh, index, &part));
        OK(bezkit_mesh_describe(cx, part, &sizes));
        CHECK(sizes.vertex_count == (index == wedge ? 4 : 0) && sizes.triangle_count == sizes.vertex_count);
        bezkit_mesh_free(part);
    }
    OK(bezkit_model_mesh_write(cx, mesh, BEZKIT_MESH_FORMAT_STL, bytes, sizeof bytes, &size));
    CHECK(size == 84 + 8 * 50 && bytes[80] == 8);
    OK(bezkit_model_mesh_write(cx, mesh, BEZKIT_MESH_FORMAT_GLB, bytes, sizeof bytes, &size));
    CHECK(!memcmp(bytes, "glTF", 4) && size == bytes[8] + 256u * bytes[9]);
    OK(bezkit_model_mesh_write(cx, mesh, BEZKIT_MESH_FORMAT_OBJ, bytes, sizeof bytes, &size));
    CHECK(!memcmp(bytes, "o first\n", 8) && bytes[size - 1] == '\n');
    FAILS(bezkit_model_mesh_write(cx, mesh, 3, bytes, sizeof bytes, &size), BEZKIT_INVALID_INPUT, "MESH_FORMAT");
    bezkit_model_mesh_free(mesh);
}

static void a_face_fails_alone(void) {
    bezkit_model *model = read_pair("#51=PLANE", "#51=PLANK");
    bezkit_model_mesh *mesh = NULL;
    bezkit_model_mesh_info info;
    bezkit_face_info face;
    bezkit_face_mesh_info share;
    size_t wedge = wedge_of(model);
    OK(bezkit_model_face(cx, model, wedge, 3, &face));
    CHECK(face.status != BEZKIT_OK && !says(model, BEZKIT_MODEL_TEXT_FACE_MESSAGE, wedge, 3, "") && strstr(text, "#51"));
    OK(bezkit_model_mesh_new(cx, model, 0.01, 1000, &mesh));
    OK(bezkit_model_mesh_describe(cx, mesh, &info));
    OK(bezkit_model_mesh_face(cx, mesh, wedge, 3, &share));
    OK(bezkit_model_mesh_message(cx, mesh, wedge, 3, text, sizeof text, NULL));
    CHECK(info.failure_count == 1 && share.status == face.status && !share.triangle_count && strstr(text, "#51"));
    bezkit_model_mesh_free(mesh), bezkit_model_free(model);
}

int main(void) {
    bezkit_model *model, *none = NULL;
    bezkit_model_options options;
    cx = new_context();
    model = read_pair(NULL, NULL);
    structure(model), checking(model), analysing(model), meshing(model);
    CHECK(bezkit_model_options_init(&options, sizeof options) == BEZKIT_OK && options.sewing == 0);
    FAILS(bezkit_model_read(cx, contents, 1000, &options, &none), BEZKIT_MALFORMED, "truncated");
    options.sewing = -1;
    FAILS(bezkit_model_read(cx, contents, strlen(contents), &options, &none), BEZKIT_INVALID_INPUT, "sewing");
    CHECK(!none);
    a_face_fails_alone();
    bezkit_context_free(cx);
    return 0;
}
