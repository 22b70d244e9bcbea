// The C++ header: fields, level curves, and the analysis of curves, surfaces and models.
#include "wrapper.hpp"

using namespace bezkit;

static bool holds(const std::array<double, 2> &range, double value) { return range[0] <= value && value <= range[1]; }

/// The surface z = x^2 for x from -1 to 1 and y from 0 to 1. So x = 2 u - 1, and the normal is along (-2 x, 0, 1).
static Geometry trough(Context &cx) {
    const Numbers points = {-1, 0, 1, -1, 1, 1, 0, 0, -1, 0, 1, -1, 1, 0, 1, 1, 1, 1};
    return Geometry::bezier(cx, BEZKIT_SHAPE_SURFACE, {2, 1}, 3, points);
}

static void curve_fields(Context &cx) {
    // The tent rises as 2 t - 2 from t = 1 to 2, and then falls as 6 - 2 t until t = 5.
    const Field tent(cx, Geometry::curve(cx, 1, {1, 1, 2, 5, 5}, 1, {0, 2, -4}));
    CHECK(tent.info().piece_count == 2 && agree(tent.evaluate(cx, {1.5, 4}), {1, -2}));
    const std::vector<Field::Piece> pieces = tent.pieces(cx);
    CHECK(pieces.size() == 2 && pieces[1].domain[0][0] == 2 && agree(pieces[1].field.evaluate(cx, {0.5}), {-1}));
    CHECK(agree(tent.scale(cx, 3, 1).evaluate(cx, {4}), {-5}) && agree(tent.derivative(cx).evaluate(cx, {4}), {-2}));
    CHECK(agree(tent.antiderivative(cx).evaluate(cx, {3}), {2}) && agree(tent.integral(cx), {-2}));
    CHECK(tent.sign(cx) == BEZKIT_SIGN_MIXED && tent.sign(cx, 10) == BEZKIT_SIGN_ZERO);

    const bezkit_range_info range = tent.range(cx, 1e-6);
    CHECK(holds({-4 - 1e-6, -4}, range.low) && holds({2, 2 + 1e-6}, range.high));
    const std::vector<bezkit_root_info> roots = tent.roots(cx);
    CHECK(roots.size() == 2 && agree({roots[0].interval[1], roots[1].interval[0], roots[1].interval[1]}, {1, 3, 3}));
    CHECK(tent.scale(cx, 1, 5).roots(cx).empty());

    const Field four = Field::constant(cx, BEZKIT_SHAPE_CURVE, {4});
    const Field quarter = tent.combine(cx, BEZKIT_OPERATION_QUOTIENT, four);
    CHECK(agree(quarter.to_geometry(cx, BEZKIT_OUTPUT_SPLINE).evaluate(cx, {2, 5}), {0.5, -1}));
    CHECK(throws(BEZKIT_UNSUPPORTED, "spline", [&] { quarter.to_geometry(cx, BEZKIT_OUTPUT_BEZIER); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "vanishes", [&] { four.combine(cx, BEZKIT_OPERATION_QUOTIENT, tent); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "is NaN", [&] { Field::constant(cx, BEZKIT_SHAPE_CURVE, {NAN}); }));
}

static void surface_fields(Context &cx) {
    const Geometry surface = trough(cx);
    const Field position(cx, surface);
    const Numbers place = {1, 0.5};
    CHECK(agree(position.derivative(cx, 0, 1).evaluate(cx, place), {0, 1, 0}));
    CHECK(agree(position.directional_derivative(cx, {1, 3}).evaluate(cx, place), {2, 3, 4}));
    CHECK(agree(position.antiderivative(cx, 1).evaluate(cx, place), {0.5, 0.125, 0.5}));
    const Field height = position.component(cx, 2).elevate(cx, 3, 4);
    CHECK(height.info().degree[0] == 3 && height.info().degree[1] == 4 && agree(height.integral(cx), {1 / 3.0}));
    CHECK(agree(surface.field(cx, BEZKIT_FIELD_NORMAL).evaluate(cx, place), {-4, 0, 2}));
    CHECK(agree(surface.squared_draft_sine(cx, {1, 0, 0}).evaluate(cx, place), {0.8}));
    CHECK(throws(BEZKIT_INVALID_INPUT, "parameters has 1", [&] { position.evaluate(cx, {0.5}); }));
}

/// Whether there are `count` curves that cross the trough from end to end, and `measure` is zero at all their x.
template <class Measure> static bool rulings(const std::vector<Numbers> &curves, size_t count, Measure measure) {
    bool found = curves.size() == count;
    for (const Numbers &curve : curves) {
        found = found && fabs(curve.at(1) - curve.back()) == 1;
        for (size_t index = 0; index < curve.size(); index += 2) found &= fabs(measure(2 * curve[index] - 1)) < 1e-9;
    }
    return found;
}

static void level_curves(Context &cx) {
    const Geometry surface = trough(cx);
    const Field height = Field(cx, surface).component(cx, 2);
    CHECK(rulings(height.level_curves(cx, 0.36), 2, [](double x) { return x * x - 0.36; }));
    CHECK(height.level_curves(cx, 2).empty());
    CHECK(rulings(surface.sections(cx, {0.2, 0, 7}, {1, 0, 0}), 1, [](double x) { return x - 0.2; }));
    CHECK(rulings(surface.isophotes(cx, {1, 0, 0}, PI / 4), 1, [](double x) { return x + 0.5; }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "size is 2", [&] { height.level_curves(cx, 0.36, 2); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "size is 2", [&] { surface.sections(cx, {0, 0, 0}, {1, 0, 0}, 2); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "size is 2", [&] { surface.isophotes(cx, {1, 0, 0}, 0, 2); }));

    // A flat mirror shows a light at twice the eye's height a third of the way towards it.
    const Geometry mirror = surface.transform(cx, {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 1}});
    const std::vector<Numbers> lines = mirror.reflection_lines(cx, {0, 0.5, 1}, {0.9, 0, 2}, {0, 1, 0});
    CHECK(rulings(lines, 1, [](double x) { return x - 0.3; }));
}

// The curve y = x^3 for x from -3 to 3 has an inflection in the middle, and bends most where 45 x^4 = 1.
static void curves(Context &cx) {
    const Geometry cubic = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {3, 0}, 2, {-3, -27, -1, 27, 1, -27, 3, 27});
    const CurveAnalysis found = cubic.analyze_curve(cx, 1e-6);
    const double radius = pow(1.2, 1.5) / 6 * pow(45, 0.25);
    CHECK(holds({radius - 1e-5, radius}, found.smallest_radius[0]));
    CHECK(found.inflections.size() == 1 && holds(found.inflections[0], 0.5) && found.singular.empty());
    CHECK(agree(cubic.squared_curvature(cx).evaluate(cx, {2 / 3.0}), {36 / 1000.0}));

    const Geometry cusp = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {3, 0}, 2, {0, 0, 1, 1, 0, 1, 1, 0});
    CHECK(holds(cusp.analyze_curve(cx).singular.at(0), 0.5));
}

static bool covers(const std::vector<Ranges> &boxes, double u, double v) {
    bool found = false;
    for (const Ranges &box : boxes) found |= box.size() == 2 && holds(box[0], u) && holds(box[1], v);
    return found;
}

static void surfaces(Context &cx) {
    const Analysis ball = sphere(cx).analyze(cx);
    CHECK(ball.point_class == BEZKIT_CLASS_ELLIPTIC && ball.convexity == BEZKIT_CONVEX_YES && ball.doubt.empty());
    CHECK(covers(ball.umbilic, 4, 0.3) && ball.flat.empty());
    CHECK(covers(ball.singular, 4, PI / 2) && covers(ball.singular, 4, -PI / 2) && !covers(ball.singular, 4, 0));

    // The bottom of the trough has the radius 1/2.
    AnalysisOptions options;
    options.accuracy = 1e-6;
    const Analysis bent = trough(cx).analyze(cx, options);
    CHECK(bent.point_class == BEZKIT_CLASS_PARABOLIC && bent.umbilic.empty() && bent.singular.empty());
    CHECK(holds({0.5 - 1e-5, 0.5}, bent.radius.low) && holds({0.5, 0.5 + 1e-5}, bent.radius.high));
    options.tolerance = 100;
    CHECK(covers(trough(cx).analyze(cx, options).flat, 0.3, 0.7));
}

// The ramp is z = x^4 / 160000. It bends most at its top, x = 20, where z' = 0.2 and z'' = 0.03.
static void models(Context &cx) {
    const Model slide(cx, edited("c_tests/ramp.stp", "#65=PLANE(", "#65=UNKNOWN_SURFACE("));
    ModelAnalysisOptions options;
    options.direction[2] = 1;
    options.min_draft = 85;
    const std::vector<PartAnalysis> parts = slide.analyze(cx, options);
    CHECK(parts.size() == 1 && parts[0].faces.size() == 2 && !parts[0].convex.is_present);
    CHECK(holds({parts[0].concave.low, parts[0].concave.high}, pow(1.04, 1.5) / 0.03) && parts[0].concave.low > 34);
    const PartAnalysis::Face &ramp = parts[0].faces[0], &unknown = parts[0].faces[1];
    CHECK(ramp.status == BEZKIT_OK && ramp.message.empty() && ramp.singular.empty() && ramp.is_below_draft);
    CHECK(holds({ramp.lowest_draft.low, ramp.lowest_draft.high}, 90 - atan(0.2) * 180 / PI));
    CHECK(unknown.status == BEZKIT_UNSUPPORTED && unknown.message.find("#65") != std::string::npos);
    CHECK(!slide.analyze(cx).at(0).faces.at(0).lowest_draft.is_present);

    const Geometry side = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {1, 0}, 3, {1, 0, 0, 0, 0, 2});
    const Model cone(cx, write(cx, {{"cone", side.revolve(cx, {0, 0, 0}, {0, 0, 1}, PI)}}, BEZKIT_FORMAT_IGES));
    const Numbers apex = cone.analyze(cx).at(0).faces.at(0).singular;
    CHECK(apex.size() == 3 && hypot(hypot(apex[0], apex[1]), apex[2] - 2) < 0.01);
}

int main() {
    Context cx;
    curve_fields(cx);
    surface_fields(cx);
    level_curves(cx);
    curves(cx);
    surfaces(cx);
    models(cx);
}
