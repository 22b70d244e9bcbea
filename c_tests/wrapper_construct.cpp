// The C++ header: bases, constructions, joints, plans, meshes and the entries of a file.
#include "wrapper.hpp"

using namespace bezkit;

static void bases(Context &cx) {
    const Numbers clamped = Basis::uniform_knots(cx, 3, 4, true), open = Basis::uniform_knots(cx, 3, 6, false);
    CHECK(agree(clamped, {0, 0, 0, 0, 1, 1, 1, 1}) && agree(open, {-3, -2, -1, 0, 1, 2, 3, 4, 5, 6}));
    CHECK(agree(Basis::at(cx, 3, clamped, 0.5, 1).values, {0.125, 0.375, 0.375, 0.125, -0.75, -0.75, 0.75, 0.75}));
    const Basis at_knot = Basis::at(cx, 3, open, 2);
    CHECK(at_knot.first == 2 && agree(at_knot.values, {1 / 6.0, 4 / 6.0, 1 / 6.0, 0}));

    auto to_bezier = [&](bezkit_shape shape, std::array<size_t, 2> degree, size_t dimension, const Numbers &powers) {
        return Basis::convert(cx, BEZKIT_FORM_MONOMIAL, BEZKIT_FORM_BEZIER, shape, degree, dimension, powers);
    };
    // These are the curve (t, t^2) and the patch v + 2 u.
    CHECK(agree(to_bezier(BEZKIT_SHAPE_CURVE, {2, 0}, 2, {0, 0, 1, 0, 0, 1}), {0, 0, 0.5, 0, 1, 1}));
    CHECK(agree(to_bezier(BEZKIT_SHAPE_SURFACE, {1, 2}, 1, {0, 1, 0, 2, 0, 0}), {0, 0.5, 1, 2, 2.5, 3}));
    CHECK(throws(BEZKIT_INVALID_INPUT, "coefficients has 1", [&] { to_bezier(BEZKIT_SHAPE_CURVE, {0, 0}, 2, {1}); }));

    // Halving a uniform cubic applies the masks (1, 1) / 2 and (1, 6, 1) / 8.
    const Geometry bump = Geometry::curve(cx, 3, Basis::uniform_knots(cx, 3, 4, false), 1, {0, 8, 0, 0});
    CHECK(agree(bump.halve(cx).points(cx), {4, 6, 4, 1, 0}));
    CHECK(throws(BEZKIT_INVALID_INPUT, "axis", [&] { bump.halve(cx, 1); }));
}

static void constructions(Context &cx) {
    // By chord length, the points lie at t = 0, 5 and 7.
    const Geometry path = Geometry::interpolate(cx, {Interpolation(3)}, 2, {0, 0, 3, 4, 3, 6});
    CHECK(agree(path.evaluate(cx, {0, 5, 7}), {0, 0, 3, 4, 3, 6}));
    Interpolation across(2), along(3);
    across.spacing = along.spacing = BEZKIT_SPACING_UNIFORM;
    const Geometry sheet = Geometry::interpolate(cx, {across, along}, 1, {0, 1, 4, 9, 16, 25});
    CHECK(agree(sheet.evaluate(cx, {0, 2, 1, 1}), {4, 16}));
    CHECK(throws(BEZKIT_INVALID_INPUT, "points has 3", [&] { Geometry::interpolate(cx, {along}, 2, {0, 1, 2}); }));

    auto parabola = [&](const Numbers &x, const Numbers &y) {
        return Geometry::conic(cx, BEZKIT_CONIC_PARABOLA, {5, 7}, x, y, 1, 3);
    };
    CHECK(agree(parabola({1, 0}, {0, 1}).evaluate(cx, {1, 3}), {6, 9, 14, 13}));
    CHECK(throws(BEZKIT_INVALID_INPUT, "x has 1 numbers, but origin has 2", [&] { parabola({1}, {0, 1}); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "y has 3", [&] { parabola({1, 0}, {0, 1, 0}); }));

    const Geometry circle = Geometry::circle(cx, {1, 2, 3}, {0, 0, 1}, 4);
    const Numbers point = circle.evaluate(cx, {1});
    CHECK(agree({hypot(point[0] - 1, point[1] - 2), point[2]}, {4, 3}));
    CHECK(agree(circle.sample(cx, BEZKIT_QUANTITY_CURVATURE, {1, 2}), {0.25, 0.25}));
    const Numbers normals = sphere(cx).sample_grid(cx, BEZKIT_QUANTITY_NORMAL, {PI}, {0, PI / 2});
    CHECK(agree(normals, {-1, 0, 0, 0, 0, 1}));

    // The triangle's value is 2 u + 4 v.
    const Geometry triangle = Geometry::bezier(cx, BEZKIT_SHAPE_TRIANGLE, {1, 0}, 1, {2, 4, 0});
    CHECK(agree(triangle.sub_triangle(cx, {0.5, 0.5, 0, 0.5, 0.5, 0}).points(cx), {3, 2, 1}));
}

static void joints(Context &cx) {
    const Geometry line = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {1, 0}, 2, {-2, 0, 0, 0});
    const Geometry bend = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {2, 0}, 2, {0, 0, 1, 0, 1, 1});
    auto joint = [&](const Geometry &next, double max_distance, double max_angle) {
        return line.joint(cx, BEZKIT_EDGE_U_END, next, BEZKIT_EDGE_U_START, max_distance, max_angle, 1e-9);
    };
    CHECK(joint(bend, 1e-9, 1e-9).continuity == BEZKIT_CONTINUITY_C1);
    // The bend is sheared to start at an angle of 45 degrees, and lifted by 0.5.
    const Geometry sheared = bend.transform(cx, {{1, 0, 0}, {1, 1, 0.5}, {0, 0, 1}});
    const bezkit_joint_info kinked = joint(sheared, 1, 0.1);
    CHECK(kinked.continuity == BEZKIT_CONTINUITY_C0 && agree({kinked.gap, kinked.angle}, {0.5, PI / 4}));
    CHECK(joint(sheared, 0.1, 1).continuity == BEZKIT_CONTINUITY_NONE);
    CHECK(agree(bend.transform(cx, {{1, 1, 3}, {0, 0, 1}}).points(cx), {3, 4, 5}));
    CHECK(throws(BEZKIT_INVALID_INPUT, "matrix[1] has 2", [&] { bend.transform(cx, {{1, 1, 3}, {0, 1}}); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "no rows", [&] { bend.transform(cx, {}); }));

    CHECK(agree(Geometry::join(cx, {line, bend}, 0, {0, 1, 3}).evaluate(cx, {0.5, 2}), {-1, 0, 0.75, 0.25}));
    CHECK(throws(BEZKIT_INVALID_INPUT, "tolerance", [&] { Geometry::join(cx, {line, sheared}, 0.1, {0, 1, 2}); }));
    CHECK(Geometry::join(cx, {line, sheared}, 0.6, {0, 1, 2}).info().domain[0][1] == 2);
    const Geometry patch = Geometry::bezier(cx, BEZKIT_SHAPE_SURFACE, {1, 1}, 1, {0, 1, 2, 3});
    CHECK(agree(Geometry::join(cx, {patch}, 0, {0, 2}, {4, 8}).evaluate(cx, {1, 8}), {2}));
}

// The best line for 4 t (1 - t) is its mean, 2/3. The error is 2/3 at the ends, and its square has the integral 4/45.
static void single_pieces(Context &cx) {
    Options options = Options::unsplit(1);
    options.ends[0] = options.ends[1] = BEZKIT_END_FREE;
    const Geometry arch = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {2, 0}, 1, {0, 2, 0});
    const Reduced line = arch.reduce_bezier(cx, options);
    CHECK(line.changed && agree(line.geometry.points(cx), {2 / 3.0, 2 / 3.0}) && line.bound >= 2 / 3.0);
    const SquaredError error = arch.squared_error(cx, line.geometry);
    CHECK(agree({error.integral}, {4 / 45.0}) && agree(error.geometry.evaluate(cx, {0, 0.5}), {4 / 9.0, 1 / 9.0}));

    const Plan plan(cx, BEZKIT_SHAPE_CURVE, {2, 0}, 1, options);
    CHECK(plan.degree[0] == 1 && plan.input_length == 3 && plan.output_length == 2);
    const Numbers sources = {0, 2, 0, 1, 2, 3}, lines = {2 / 3.0, 2 / 3.0, 1, 3};
    const Plan::Batch batch = plan.apply_with_bounds(cx, sources);
    CHECK(agree(plan.apply(cx, sources), lines) && agree(batch.points, lines) && batch.bounds.size() == 2);
    CHECK(batch.bounds[0] >= 2 / 3.0 && batch.bounds[0] < 1 && batch.bounds[1] < 1e-12);
    CHECK(plan.apply(cx, {}).empty() && plan.apply_with_bounds(cx, {}).bounds.empty());
    CHECK(throws(BEZKIT_INVALID_INPUT, "input has 2", [&] { plan.apply(cx, {0, 1}); }));
    CHECK(Plan(cx, BEZKIT_SHAPE_SURFACE, {4, 5}, 3, Options::unsplit(3)).input_length == 5 * 6 * 3);
}

static void meshes(Context &cx) {
    const Geometry surface = sphere(cx);
    const Mesh ball = surface.mesh(cx, 0.05);
    // By Euler's formula, this many triangles close a sphere.
    CHECK(ball.bound <= 0.05 && ball.triangle_count == 2 * ball.vertex_count - 4);
    const Numbers points = ball.points(cx), normals = ball.normals(cx);
    const Numbers on_surface = surface.evaluate(cx, ball.parameters(cx));
    const std::vector<uint32_t> triangles = ball.triangles(cx), corners = ball.corners(cx);
    CHECK(triangles.size() == 3 * ball.triangle_count && corners.size() == triangles.size());
    for (size_t index = 0; index < 3 * triangles.size(); index++) {
        const size_t vertex = triangles[index / 3], corner = corners[index / 3], axis = index % 3;
        NEAR(points.at(3 * vertex + axis), on_surface.at(3 * corner + axis), 1e-12);
        NEAR(points.at(3 * vertex + axis), 2 * normals.at(3 * corner + axis), 1e-12);
    }
    CHECK(throws(BEZKIT_LIMIT_EXCEEDED, "limit of 10", [&] { surface.mesh(cx, 0.05, 10); }));

    const Mesh rod = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {1, 0}, 3, {0, 0, 0, 1, 2, 3}).mesh(cx, 1);
    CHECK(agree(rod.points(cx), {0, 0, 0, 1, 2, 3}) && rod.triangles(cx).empty());
    const std::string obj = Mesh::write_obj(cx, {{"rod", rod}, {"ball", ball}});
    CHECK(obj.find("o rod\n") == 0 && obj.find("l 1 2\no ball\n") != std::string::npos && obj.back() == '\n');
    const std::string cut("r\0d", 3);
    CHECK(throws(BEZKIT_INVALID_INPUT, "meshes[0] has a NUL", [&] { Mesh::write_obj(cx, {{cut, rod}}); }));
    const Item item{cut, Geometry::circle(cx, {0, 0, 0}, {0, 0, 1}, 1)};
    CHECK(throws(BEZKIT_INVALID_INPUT, "has a NUL", [&] { write(cx, {item}); }));
}

// The first side of the ramp, #21, gets a label and falling knots.
static void entries(Context &cx) {
    const std::string net = ",4,(#10,#12,#14,#16,#18),.UNSPECIFIED.,.F.,.F.,(5,5),";
    const std::string ramp = edited("c_tests/ramp.stp", "''" + net + "(0.,1.)", "'side'" + net + "(1.,0.)");
    CHECK(File::detect_format(cx, ramp) == BEZKIT_FORMAT_STEP && File::detect_format(cx, "") == BEZKIT_FORMAT_TEXT);
    const File file(cx, ramp);
    CHECK(file.count == 3 && file.format == BEZKIT_FORMAT_STEP && file.resolution == 1e-4 && file.has_failures);
    const File::Entry side = file.entry(cx, 1);
    CHECK(side.number == 21 && side.name == "#21" && side.label == "side" && !side.is_valid);
    CHECK(file.entry(cx, 2).is_valid && agree(file.geometry(cx, 2).evaluate(cx, {0.5}), {20, 10, 1}));
    CHECK(throws(BEZKIT_INVALID_INPUT, "knots", [&] { file.geometry(cx, 1); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "knots", [&] { read(cx, ramp); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "index is 3", [&] { file.entry(cx, 3); }));

    // The drawing has one spline, which is inserted twice.
    char drawing[2048];
    load("tests/data/arches.dxf", drawing, sizeof drawing);
    CHECK(File(cx, drawing).count == 1 && File::placed(cx, drawing).count == 2);
}

int main() {
    CHECK(version() == BEZKIT_VERSION && abi_version() == BEZKIT_ABI_VERSION);
    Context cx;
    bases(cx);
    constructions(cx);
    joints(cx);
    single_pieces(cx);
    meshes(cx);
    entries(cx);
}
