/* Bases, conversions, interpolation, conics, joints and meshes. */
#include "check.h"

#define PI 3.14159265358979323846

static bezkit_context *cx;
static const double ORIGIN[] = {0, 0, 0}, X[] = {2, 0, 0}, Z[] = {0, 0, 2};

static void check_all(const double *found, const double *expected, size_t count) {
    for (size_t i = 0; i < count; i++) NEAR(found[i], expected[i], 1e-13);
}

static void check_points(const bezkit_geometry *geometry, const double *expected, size_t count) {
    double points[32];
    size_t size;
    OK(bezkit_geometry_points(cx, geometry, points, COUNT(points), &size));
    CHECK(size == count);
    check_all(points, expected, count);
}

static void bases(void) {
    double knots[10], values[8];
    size_t first = 9;
    OK(bezkit_knots_uniform(cx, 3, 4, 1, knots, 8, NULL));
    OK(bezkit_knots_basis(cx, 3, knots, 8, 0.5, 1, NULL, values, 8, NULL));
    check_all(values, (double[]){0.125, 0.375, 0.375, 0.125, -0.75, -0.75, 0.75, 0.75}, 8);
    OK(bezkit_knots_uniform(cx, 3, 6, 0, knots, 10, NULL));
    FAILS(bezkit_knots_basis(cx, 3, knots, 10, 2, 0, &first, values, 3, NULL), BEZKIT_BUFFER_TOO_SMALL, "needs 4");
    CHECK(first == 9);
    OK(bezkit_knots_basis(cx, 3, knots, 10, 2, 0, &first, values, 4, NULL));
    CHECK(first == 2);
    check_all(values, (double[]){1 / 6.0, 4 / 6.0, 1 / 6.0, 0}, 4);
    FAILS(bezkit_knots_uniform(cx, 3, 2, 0, knots, 10, NULL), BEZKIT_INVALID_INPUT, "at least 4");
    size_t length = 0;
    OK(bezkit_knots_uniform(cx, 3, SIZE_MAX / 16, 0, NULL, 0, &length));
    CHECK(length == SIZE_MAX / 16 + 4);
    FAILS(bezkit_knots_uniform(cx, 3, SIZE_MAX, 0, NULL, 0, &length), BEZKIT_LIMIT_EXCEEDED, "overflows");
    bezkit_context *limited;
    CHECK(!bezkit_context_new(&limited) && !bezkit_context_set_memory_limit(limited, 64));
    CHECK(bezkit_knots_uniform(limited, 3, 6, 0, knots, 10, NULL) == BEZKIT_LIMIT_EXCEEDED);
    bezkit_context_free(limited);

    bezkit_geometry *uniform, *halved;
    OK(bezkit_geometry_new_curve(cx, 3, knots, 8, 1, (double[]){0, 8, 0, 0}, NULL, 4, &uniform));
    OK(bezkit_geometry_halve(cx, uniform, 0, &halved));
    check_points(halved, (double[]){4, 6, 4, 1, 0}, 5);
    bezkit_geometry_free(uniform);
    bezkit_geometry_free(halved);
}

static bezkit_status convert(bezkit_form source, bezkit_form target, size_t count, double *values) {
    return bezkit_form_convert(cx, source, target, BEZKIT_SHAPE_CURVE, 3, 0, 1, values, count, values, 4, NULL);
}

static void forms(void) {
    double values[] = {0, 0, 1, 0};
    OK(convert(BEZKIT_FORM_HERMITE, BEZKIT_FORM_MONOMIAL, 4, values));
    check_all(values, (double[]){0, 1, -2, 1}, 4);
    OK(convert(BEZKIT_FORM_MONOMIAL, BEZKIT_FORM_UNIFORM_BSPLINE, 4, values));
    OK(convert(BEZKIT_FORM_UNIFORM_BSPLINE, BEZKIT_FORM_BEZIER, 4, values));
    check_all(values, (double[]){0, 1 / 3.0, 0, 0}, 4);
    FAILS(convert(BEZKIT_FORM_BEZIER, 4, 4, values), BEZKIT_INVALID_INPUT, "target is 4");
    FAILS(convert(BEZKIT_FORM_BEZIER, BEZKIT_FORM_HERMITE, 5, values), BEZKIT_INVALID_INPUT, "count is 5");
}

static void interpolation(void) {
    const double points[] = {0, 6, 6, 0};
    bezkit_interpolation how[2] = {{4, 0, 0, BEZKIT_SPACING_UNIFORM, 0}, {2, 1, 0, BEZKIT_SPACING_UNIFORM, 0}};
    bezkit_geometry *spline;
    OK(bezkit_geometry_interpolate(cx, how, 1, 1, points, 4, &spline));
    check_points(spline, (double[]){0, 2.4, 7.2, 7.2, 2.4, 0}, 6);
    bezkit_geometry_free(spline);
    how[0].spacing = BEZKIT_SPACING_CHORD;
    FAILS(bezkit_geometry_interpolate(cx, how, 1, 1, points, 4, &spline), BEZKIT_INVALID_INPUT, "point 2 repeats");
    FAILS(bezkit_geometry_interpolate(cx, how, 2, 1, points, 4, &spline), BEZKIT_INVALID_INPUT, "must be 8");
    how[0].count = 2;
    OK(bezkit_geometry_interpolate(cx, how, 2, 1, points, 4, &spline));
    check_points(spline, (double[]){0, 2, 4, 6, 2, 8 / 3.0, 10 / 3.0, 4, 4, 10 / 3.0, 8 / 3.0, 2, 6, 4, 2, 0}, 16);
    bezkit_geometry_free(spline);
}

static void joints(void) {
    bezkit_geometry *line, *bend, *joined, *mapped;
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 1, 0, 2, (double[]){-2, 0, 0, 0}, NULL, 2, &line));
    OK(bezkit_geometry_new_bezier(cx, BEZKIT_SHAPE_CURVE, 2, 0, 2, (double[]){0, 0, 1, 0, 1, 1}, NULL, 3, &bend));
    bezkit_joint_info joint;
    OK(bezkit_geometry_joint(cx, line, BEZKIT_EDGE_U_END, bend, BEZKIT_EDGE_U_START, 1e-9, 1e-9, 1e-9, &joint));
    CHECK(joint.continuity == BEZKIT_CONTINUITY_C1 && joint.gap == 0 && joint.curvature == 1);
    OK(bezkit_geometry_joint(cx, line, BEZKIT_EDGE_U_START, bend, BEZKIT_EDGE_U_START, 1e-9, 1e-9, 1e-9, &joint));
    CHECK(joint.continuity == BEZKIT_CONTINUITY_NONE && joint.gap == 2);
    FAILS(bezkit_geometry_joint(cx, line, 7, bend, 0, 0, 0, 0, &joint), BEZKIT_INVALID_INPUT, "edge is 7");

    const bezkit_geometry *pieces[] = {line, bend, NULL};
    const double breaks[] = {0, 1, 2, 3};
    FAILS(bezkit_geometry_join(cx, pieces, 3, breaks, 4, NULL, 0, 0, &joined), BEZKIT_INVALID_INPUT, "pieces[2]");
    OK(bezkit_geometry_join(cx, pieces, 2, breaks, 3, NULL, 0, 0, &joined));
    check_points(joined, (double[]){-2, 0, -1, 0, 0, 0, 1, 0, 1, 1}, 10);
    const double matrix[] = {1, 1, 3, 0, 0, 1};
    FAILS(bezkit_geometry_transform(cx, joined, matrix, 3, 2, &mapped), BEZKIT_INVALID_INPUT, "columns is 2");
    OK(bezkit_geometry_transform(cx, joined, matrix, 2, 3, &mapped));
    check_points(mapped, (double[]){1, 2, 3, 4, 5}, 5);
    bezkit_geometry_free(line);
    bezkit_geometry_free(bend);
    bezkit_geometry_free(joined);
    bezkit_geometry_free(mapped);
}

static bezkit_geometry *new_sphere(void) {
    bezkit_geometry *meridian, *sphere;
    OK(bezkit_geometry_new_conic(cx, BEZKIT_CONIC_ELLIPSE, 3, ORIGIN, X, Z, -PI / 2, PI / 2, &meridian));
    FAILS(bezkit_geometry_revolve(cx, meridian, ORIGIN, ORIGIN, PI, &sphere), BEZKIT_INVALID_INPUT, "length zero");
    OK(bezkit_geometry_revolve(cx, meridian, ORIGIN, Z, 2 * PI, &sphere));
    bezkit_geometry_free(meridian);
    return sphere;
}

static void sampling(const bezkit_geometry *sphere) {
    const double u[] = {0, PI}, v[] = {0, PI / 2}, place[] = {1, 0.5};
    double values[12];
    OK(bezkit_geometry_sample_grid(cx, sphere, BEZKIT_QUANTITY_NORMAL, u, 2, v, 2, values, 12, NULL));
    check_all(values, (double[]){1, 0, 0, 0, 0, 1, -1, 0, 0, 0, 0, 1}, 12);
    OK(bezkit_geometry_sample(cx, sphere, BEZKIT_QUANTITY_CURVATURE, place, 1, values, 4, NULL));
    check_all(values, (double[]){0.25, -0.5, -0.5, -0.5}, 4);
    FAILS(bezkit_geometry_sample_grid(cx, sphere, 1, u, 2, v, 2, values, 12, NULL), BEZKIT_BUFFER_TOO_SMALL, "36");
    FAILS(bezkit_geometry_sample(cx, sphere, -3, place, 1, values, 4, NULL), BEZKIT_INVALID_INPUT, "quantity is -3");
}

static void meshes(const bezkit_geometry *sphere) {
    static double points[3000], normals[3000], parameters[2000];
    static uint32_t triangles[6000], corners[6000];
    bezkit_mesh *mesh, *polyline;
    bezkit_mesh_info info;
    FAILS(bezkit_mesh_new(cx, sphere, 1e-9, 1000, &mesh), BEZKIT_LIMIT_EXCEEDED, "limit of 1000");
    OK(bezkit_mesh_new(cx, sphere, 0.05, 1000, &mesh));
    OK(bezkit_mesh_describe(cx, mesh, &info));
    CHECK(info.bound <= 0.05 && info.triangle_count == 2 * info.vertex_count - 4);
    OK(bezkit_mesh_points(cx, mesh, points, COUNT(points), NULL));
    OK(bezkit_mesh_normals(cx, mesh, normals, COUNT(normals), NULL));
    OK(bezkit_mesh_parameters(cx, mesh, parameters, COUNT(parameters), NULL));
    OK(bezkit_mesh_triangles(cx, mesh, triangles, COUNT(triangles), NULL));
    OK(bezkit_mesh_corners(cx, mesh, corners, COUNT(corners), NULL));
    for (size_t i = 0; i < 3 * info.triangle_count; i++) {
        double on_sphere[3];
        OK(bezkit_geometry_evaluate(cx, sphere, parameters + 2 * corners[i], 1, on_sphere, 3, NULL));
        check_all(points + 3 * triangles[i], on_sphere, 3);
        for (size_t c = 0; c < 3; c++) NEAR(2 * normals[3 * corners[i] + c], on_sphere[c], 1e-12);
    }

    bezkit_geometry *circle;
    OK(bezkit_geometry_new_circle(cx, ORIGIN, Z, 1, &circle));
    OK(bezkit_mesh_new(cx, circle, 1, 1000, &polyline));
    OK(bezkit_mesh_describe(cx, polyline, &info));
    CHECK(info.vertex_count == 5 && info.triangle_count == 0 && info.bound >= 1 - sqrt(0.5));
    const bezkit_mesh *both[] = {polyline, mesh};
    const char *names[] = {"rim", "ball"};
    size_t size;
    OK(bezkit_mesh_write_obj(cx, both, names, 2, NULL, 0, &size));
    char *file = malloc(size);
    OK(bezkit_mesh_write_obj(cx, both, names, 2, file, size, NULL));
    CHECK(strstr(file, "o rim\nv 1.0 0.0 0.0\n") == file && strstr(file, "l 4 1\no ball\n") && strstr(file, "f 5/1/1 "));
    free(file);
    bezkit_geometry_free(circle);
    bezkit_mesh_free(polyline);
    bezkit_mesh_free(mesh);
}

int main(void) {
    cx = new_context();
    bases();
    forms();
    interpolation();
    joints();
    bezkit_geometry *sphere = new_sphere();
    sampling(sphere);
    meshes(sphere);
    bezkit_geometry_free(sphere);
    bezkit_context_free(cx);
    return 0;
}
