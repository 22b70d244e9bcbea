// The C++ header: ownership, exceptions, reductions, conversions and models.
#include "wrapper.hpp"

using namespace bezkit;

// A line in the parameters of a plane, and one in space.
static const char TRIMMED[] = R"(ISO-10303-21;HEADER;ENDSEC;DATA;
#1=PCURVE('',#2,#3);#2=PLANE('',$);#3=DEFINITIONAL_REPRESENTATION('',(#4),$);
#4=BEZIER_CURVE('',1,(#6,#7),.UNSPECIFIED.,.F.,.F.);#5=BEZIER_CURVE('',1,(#8,#9),.UNSPECIFIED.,.F.,.F.);
#6=CARTESIAN_POINT('',(0.,0.));#7=CARTESIAN_POINT('',(1.,2.));
#8=CARTESIAN_POINT('',(0.,0.,5.));#9=CARTESIAN_POINT('',(1.,2.,5.));
ENDSEC;END-ISO-10303-21;)";

// A tetrahedron with legs of 2, 3 and 4, placed twice.
static void use_model(Context &cx) {
    char contents[8192];
    load("tests/data/pair.stp", contents, sizeof contents);
    const Model model(cx, contents);
    CHECK(model.placed_faces == 8 && model.instance_count == 3 && model.omission_count == 0);
    Model::Instance second = model.instance(cx, 2);
    CHECK(second.name == "second" && second.parent == 0 && second.placement[0][3] == 10);
    Model::Part wedge = model.part(cx, second.part);
    CHECK(wedge.name == "wedge" && wedge.edge_count == 6 && wedge.faces.at(3).colour[1] == 0.5);
    CHECK(wedge.faces[3].name == "#54" && wedge.faces[3].label == "slant" && wedge.faces[3].kind == "plane");

    CheckOptions limits;
    limits.min_segment = 2.5;
    ModelCheck found = model.check(cx, limits);
    CHECK(found.edges.size() == 6 && found.edges[0].faces.size() == 2 && found.edges[0].kink > 89);
    CHECK(found.findings.size() == 1 && found.findings[0].limit == 2.5 && model.check(cx).findings.empty());

    ModelMesh mesh = Model(cx, contents, 0.01).mesh(cx, 0.01);
    ModelMesh::Part part = mesh.part(cx, second.part);
    CHECK(mesh.failure_count == 0 && part.points.size() == 12 && part.corners.size() == 12);
    CHECK(part.faces.at(3).triangle_count == 1 && mesh.write(cx, BEZKIT_MESH_FORMAT_STL).size() == 84 + 8 * 50);
    CHECK(throws(BEZKIT_INVALID_INPUT, "count is 0", [&] { model.omission(cx, 0); }));
    CHECK(throws(BEZKIT_UNSUPPORTED, "only STEP and IGES", [&] { Model(cx, "curve"); }));
}

// The head of the drawing describes it.
static void use_drawing(Context &cx) {
    char drawing[2048];
    load("tests/data/arches.dxf", drawing, sizeof drawing);
    CHECK(read(cx, drawing).size() == 1 && convert(cx, drawing, Options(3, 1e-3)).format == BEZKIT_FORMAT_DXF);
    const std::vector<Item> shown = read_placed(cx, drawing);
    CHECK(shown.size() == 2 && shown[1].name == "#A1@2" && shown[1].geometry.evaluate(cx, {1})[0] == 130);
    CHECK(write(cx, shown, BEZKIT_FORMAT_SVG).find("<path d=\"M 50 0 C ") != std::string::npos);
}

// The head of ramp.stp describes the model. Its top edge, #41, is at the height 1 and the middle of its surface.
static void convert_solid(Context &cx) {
    char ramp[8192];
    load("c_tests/ramp.stp", ramp, sizeof ramp);
    auto gap = [&](const Conversion &made) {
        return fabs(read(cx, made.contents).at(0).geometry.evaluate(cx, {0.5, 0.5})[2] - 1);
    };
    ConvertOptions tight, trimming;
    tight.max_gap = 1e-3;
    trimming.trim = 1;
    const Conversion fine = convert(cx, ramp, Options(3, 1e-5), 0.25), loose = convert(cx, ramp, Options(3, 0.1));
    CHECK(fine.resolution == 0.25 && fine.records.at(0).trimmed.empty());
    CHECK(gap(loose) > 1e-3 && gap(convert(cx, ramp, Options(3, 0.1), tight)) <= 1e-3);
    CHECK(gap(remove_knots(cx, fine.contents, 0.1)) > 1e-3 && gap(remove_knots(cx, fine.contents, 0.1, tight)) <= 1e-3);
    const Conversion trimmed = convert(cx, ramp, Options(3, 1e-3), trimming);
    const Ranges &box = trimmed.records.at(0).trimmed;
    CHECK(box.size() == 2 && box[0][0] == 0 && box[1][0] == 0 && box[1][1] == 1);
    CHECK(box[0][1] >= 0.5 && box[0][1] < 0.6 && trimmed.records.at(1).trimmed.size() == 1);

    // The surface rises by 4 u (1 - u)^3 v, which is most at u = 1/4, and gives the foot a slope of 4/40.
    std::string lifted = ramp;
    lifted.replace(lifted.find("(10.,10.,0.)"), 12, "(10.,10.,1.)");
    tight.sewing = 1e-3;
    const Comparison found = compare(cx, ramp, lifted, tight);
    CHECK(found.placed_faces == 2 && found.analytic_faces == 1 && found.splines.size() == 3 && found.edges.size() == 7);
    const Comparison::Spline &surface = found.splines[0];
    CHECK(surface.name == "#20" && surface.part == "slide" && surface.faces == std::vector<std::string>{"#50"});
    CHECK(surface.used.size() == 2 && fabs(surface.at[0] - 10) < 0.1 && found.splines[1].used.empty());
    const Comparison::Edge &top = found.edges[1], &foot = found.edges[3];
    CHECK(top.name == "#41" && top.has_new_gap && foot.name == "#43" && foot.part == "slide" && foot.has_new_kink);
    CHECK(foot.faces == (std::vector<std::string>{"#50", "#70"}) && compare(cx, ramp, lifted).edges.size() == 8);
    NEAR(foot.kink[1], atan(0.1) * 45 / atan(1), 1e-6);

    tight.max_kink = -1;
    CHECK(throws(BEZKIT_INVALID_INPUT, "max_kink is -1", [&] { convert(cx, ramp, Options(3, 0.1), tight); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "max_kink is -1", [&] { compare(cx, ramp, ramp, tight); }));
}

// Four cubics stay within 0.03 of a circle of radius 100, but only if their parameters may slide.
static void slide(Context &cx) {
    const double centre[] = {0, 0, 0}, normal[] = {0, 0, 1};
    const Geometry circle(cx.make<bezkit_geometry>(bezkit_geometry_new_circle, centre, normal, 100.0));
    auto apart = [&](double t, const Geometry &result, double s) {
        const Numbers before = circle.evaluate(cx, {t}), after = result.evaluate(cx, {s});
        return hypot(before[0] - after[0], before[1] - after[1]);
    };
    Options options(3, 0.03);
    options.polynomial = 1;
    CHECK(circle.reduce(cx, options).maps.empty() && circle.reduce_to_pieces(cx, options).at(0).maps.empty());
    options.geometric = 1;
    const std::vector<Piece> pieces = circle.reduce_to_pieces(cx, options);
    CHECK(pieces.size() == 4 && pieces[0].maps.size() == 1 && pieces[0].domain[0][0] == 0);
    CHECK(apart(0.3, pieces[0].geometry, pieces[0].maps[0].forward(cx, {0.3})[0] / pieces[0].domain[0][1]) <= 0.03);

    const Reduced cubic = circle.reduce(cx, options);
    const ParameterMap map(cx, cubic.maps.at(0).spline(cx));
    const Numbers carried = map.forward(cx, {0, 0.3});
    CHECK(!map.is_identity() && carried[0] == 0 && apart(0.3, cubic.geometry, carried[1]) <= cubic.bound);
    NEAR(map.backward(cx, carried)[1], 0.3, 1e-14);
    CHECK(map.forward(cx, {}).empty());
    CHECK(throws(BEZKIT_INVALID_INPUT, "parameters[1]", [&] { map.forward(cx, {0, 7}); }));

    const Matching found = circle.matching(cx, cubic.geometry, 0.03);
    CHECK(found.bound <= 0.03 && apart(0.3, cubic.geometry, found.maps.at(0).forward(cx, {0.3})[0]) <= found.bound);

    const Conversion loose = convert(cx, write(cx, {{"circle", circle}}, BEZKIT_FORMAT_STEP), options);
    const double s = loose.records.at(0).maps.at(0).forward(cx, {0.3})[0];
    CHECK(loose.records[0].parameters_kept.empty() && apart(0.3, read(cx, loose.contents).at(0).geometry, s) <= 0.03);
    const Geometry line = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {1, 0}, 3, {0, 0, 0, 1, 0, 0}).elevate(cx, 5);
    const Record kept = convert(cx, write(cx, {{"line", line}}, BEZKIT_FORMAT_STEP), options).records.at(0);
    CHECK(kept.maps.empty() && !kept.parameters_kept.empty());

    // Programs that know no maps still make these aggregates without a warning.
    CHECK((Reduced{{0, 0}, circle}).maps.empty() && (Piece{{}, circle}).maps.empty() && (Record{{}, ""}).maps.empty());
}

int main() {
    Context cx;
    cx.set_threads(2);
    use_model(cx);
    use_drawing(cx);
    convert_solid(cx);
    slide(cx);
    const Numbers knots = {0, 0, 0, 1, 1, 1}, points = {1, 0, 1, 1, 0, 1}, weights = {1, 1, 2};
    Geometry arc = Geometry::curve(cx, 2, knots, 2, points, weights);
    CHECK(arc.points(cx) == points && arc.weights(cx) == weights && arc.knots(cx) == knots);
    NEAR(arc.evaluate(cx, {0, 0.5})[2], 0.6, 1e-15);
    NEAR(arc.derivatives(cx, {0}, 1)[3], 2, 1e-15);
    CHECK(arc.split(cx, 0, 0.25).second.info().domain[0][0] == 0.25);
    CHECK(arc.elevate(cx, 6).true_degree(cx, 1e-9)[0] == 2);
    CHECK(arc.insert_knots(cx, 0, {0.5}).decompose(cx).at(1).domain[0][0] == 0.5);
    CHECK(arc.insert_knots(cx, 0, {0.5}).remove_knots(cx, 1e-9).geometry.knots(cx) == knots);
    CHECK(read(cx, write(cx, {{"arc", arc}})).at(0).geometry.weights(cx) == weights);
    Options lines(1, 1e-2);
    Conversion converted = convert(cx, write(cx, {{"arc", arc}}, BEZKIT_FORMAT_STEP), lines);
    CHECK(!converted.has_failures && converted.records.at(0).changed && converted.records[0].bound <= 1e-2);
    CHECK(read(cx, converted.contents).at(0).geometry.info().degree[0] == 1);

    std::vector<Item> trimmed = read(cx, TRIMMED);
    CHECK(trimmed.size() == 2 && trimmed[0].in_parameter_space && !trimmed[1].in_parameter_space);
    std::vector<Item> written = read(cx, write(cx, trimmed, BEZKIT_FORMAT_IGES));
    CHECK(written.size() == 1 && written[0].geometry.points(cx) == (Numbers{0, 0, 5, 1, 2, 5}));

    Options options(3, 1e-6);
    options.polynomial = 1;
    Reduced cubic = arc.reduce(cx, options);
    CHECK(cubic.changed && cubic.bound <= 1e-6 && cubic.geometry.weights(cx).empty());
    CHECK(arc.distance(cx, cubic.geometry).lower <= cubic.bound);
    CHECK(arc.reduce_to_pieces(cx, options).back().domain[0][1] == 1);

    Geometry parabola = Geometry::bezier(cx, BEZKIT_SHAPE_CURVE, {2, 0}, 1, {0, 2, 0});
    NEAR(parabola.reduce(cx, Options::unsplit(1)).bound, 1.05, 0.05);
    CHECK(parabola.reduce(cx, Options::with_points(1, 5)).geometry.points(cx).size() == 5);
    Options simpler(2, 1e-6);
    simpler.simplify = 1;
    simpler.effort = BEZKIT_EFFORT_HIGH;
    CHECK(parabola.insert_knots(cx, 0, {0.25, 0.5}).reduce(cx, simpler).geometry.points(cx).size() == 3);
    Geometry plane = Geometry::surface(cx, 1, {0, 0, 1, 1}, 1, {0, 0, 1, 1}, 1, {0, 1, 2, 3});
    CHECK(plane.evaluate(cx, {0.5, 0.5}) == Numbers{1.5});

    CHECK(throws(BEZKIT_INVALID_INPUT, "points has 5", [&] { Geometry::curve(cx, 2, knots, 2, Numbers(5)); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "weights has 2", [&] { Geometry::curve(cx, 2, knots, 2, points, {1, 1}); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "parameters has 1", [&] { plane.evaluate(cx, {0.5}); }));
    CHECK(throws(BEZKIT_INVALID_INPUT, "tolerance is -1", [&] { arc.reduce(cx, Options(3, -1)); }));

    // A callback outlives a move of its context, and its exception crosses the library.
    const Numbers many(100000, 0.5);
    cx.set_progress([](double) -> bool { throw Error(-7, "from the callback"); });
    Context moved = std::move(cx);
    CHECK(throws(-7, "from the callback", [&] { arc.evaluate(moved, many); }));
    moved.set_progress([](double) { return false; });
    CHECK(throws(BEZKIT_CANCELLED, "cancelled", [&] { arc.evaluate(moved, many); }));
    moved.set_progress(nullptr);
    CHECK(arc.evaluate(moved, many).size() == 200000);
}
