// Open CASCADE as the independent reader of STEP and IGES files, and as the peer that converts them.
//
//   occt_cad compare BEFORE AFTER DEGREE TOLERANCE   checks a conversion; lengths are in millimetres
//   occt_cad describe FILE                           prints the faces, the free edges and the area
//   occt_cad restrict IN OUT DEGREE TOLERANCE        converts an IGES file; prints the seconds and the points
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomConvert_Units.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESGeom_BSplineCurve.hxx>
#include <IGESGeom_BSplineSurface.hxx>
#include <IGESGeom_Boundary.hxx>
#include <IGESGeom_CircularArc.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_CurveOnSurface.hxx>
#include <IGESGeom_Line.hxx>
#include <IGESGeom_Plane.hxx>
#include <IGESGeom_SurfaceOfRevolution.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_Loop.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Message.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeCustom.hxx>
#include <ShapeCustom_RestrictionParameters.hxx>
#include <StepData_GlobalFactors.hxx>
#include <StepData_StepModel.hxx>
#include <StepGeom_BSplineCurve.hxx>
#include <StepGeom_BSplineSurfaceWithKnots.hxx>
#include <StepGeom_CartesianPoint.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_Pcurve.hxx>
#include <StepRepr_DefinitionalRepresentation.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepToGeom.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <XSControl_WorkSession.hxx>
#include <gp_GTrsf.hxx>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

using Entity = Handle(Standard_Transient);
using Function = std::function<gp_Pnt(double, double)>;

template <class T> static opencascade::handle<T> as(const Entity &entity) {
    return opencascade::handle<T>::DownCast(entity);
}

// A spline as a map into model space, in millimetres. That of a parameter-space curve goes through its surface.
struct Image {
    std::vector<double> breaks[2] = {{0.0, 0.0}, {0.0, 0.0}};
    Function at;
};

struct File;

struct Spline {
    int degree;
    int points;
    // Takes the file whose surfaces carry the parameter-space curves.
    std::function<Image(const File &)> image;
};

struct File {
    std::unique_ptr<XSControl_Reader> reader;
    std::map<int, Spline> splines;
    // The surface of each parameter-space curve.
    std::map<int, Entity> hosts;
    double millimetres = 0.0, radians = 1.0;
    int faults = 0;
};

static std::vector<double> within(const TColStd_Array1OfReal &knots, double start, double end) {
    std::vector<double> breaks;
    for (double knot : knots) breaks.push_back(std::clamp(knot, start, end));
    return breaks;
}

static Image curve_image(const Handle(Geom_BSplineCurve) &curve, Function host) {
    if (!curve) throw std::runtime_error("a curve cannot be translated");
    Image image;
    image.breaks[0] = within(curve->Knots(), curve->FirstParameter(), curve->LastParameter());
    image.at = [=](double t, double) {
        gp_Pnt point = curve->Value(t);
        return host ? host(point.X(), point.Y()) : point;
    };
    return image;
}

static Image surface_image(const Handle(Geom_BSplineSurface) &surface) {
    if (!surface) throw std::runtime_error("a surface cannot be translated");
    double u0, u1, v0, v1;
    surface->Bounds(u0, u1, v0, v1);
    return {{within(surface->UKnots(), u0, u1), within(surface->VKnots(), v0, v1)},
            [=](double u, double v) { return surface->Value(u, v); }};
}

// The distinct knots and their multiplicities, from knots that are numbered from -degree.
struct Knots {
    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger repeats;

    Knots(int degree, int upper, const std::function<double(int)> &knot) {
        std::map<double, int> runs;
        for (int i = -degree; i <= upper + 1; i++) runs[knot(i)]++;
        values.Resize(1, runs.size(), false);
        repeats.Resize(1, runs.size(), false);
        int index = 1;
        for (auto [value, count] : runs) values(index) = value, repeats(index++) = count;
    }
};

// The translator refuses a first knot that is repeated too often, so the rows that this leaves idle are skipped here.
static Handle(Geom_BSplineSurface) step_surface(const Handle(StepGeom_BSplineSurface) &entity, double scale) {
    auto translated = as<Geom_BSplineSurface>(StepToGeom::MakeSurface(entity));
    auto surface = as<StepGeom_BSplineSurfaceWithKnots>(entity);
    if (translated || !surface) return translated;
    std::vector<double> u, v;
    for (int i = 1; i <= surface->NbUKnots(); i++) u.insert(u.end(), surface->UMultiplicitiesValue(i), surface->UKnotsValue(i));
    for (int j = 1; j <= surface->NbVKnots(); j++) v.insert(v.end(), surface->VMultiplicitiesValue(j), surface->VKnotsValue(j));
    int p = surface->UDegree(), q = surface->VDegree(), idle = std::count(u.begin(), u.end(), u[0]) - (p + 1);
    int rows = surface->NbControlPointsListI() - idle - 1, columns = surface->NbControlPointsListJ() - 1;
    TColgp_Array2OfPnt poles(0, rows, 0, columns);
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            auto point = surface->ControlPointsListValue(1 + idle + i, 1 + j);
            poles(i, j) = gp_XYZ(point->CoordinatesValue(1), point->CoordinatesValue(2), point->CoordinatesValue(3)) * scale;
        }
    }
    Knots along(p, rows, [&](int i) { return u.at(idle + p + i); }), across(q, columns, [&](int j) { return v.at(q + j); });
    return new Geom_BSplineSurface(poles, along.values, across.values, along.repeats, across.repeats, p, q);
}

static Image step_curve_image(const Handle(StepGeom_BSplineCurve) &curve, int number, const File &source) {
    if (!source.hosts.count(number)) return curve_image(as<Geom_BSplineCurve>(StepToGeom::MakeCurve(curve)), {});
    auto host = StepToGeom::MakeSurface(as<StepGeom_Surface>(source.hosts.at(number)));
    auto trim = as<Geom2d_BSplineCurve>(
        GeomConvert_Units::DegreeToRadian(StepToGeom::MakeCurve2d(curve), host, source.millimetres, source.radians));
    if (!trim) throw std::runtime_error("a parameter-space curve cannot be translated");
    Image image;
    image.breaks[0] = within(trim->Knots(), trim->FirstParameter(), trim->LastParameter());
    image.at = [=](double t, double) { return host->Value(trim->Value(t).X(), trim->Value(t).Y()); };
    return image;
}

static void index_step(File &file) {
    auto model = as<StepData_StepModel>(file.reader->Model());
    for (int i = 1; i <= model->NbEntities(); i++) {
        Entity entity = model->Value(i);
        int number = model->IdentLabel(entity);
        if (auto context = as<StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx>(entity)) {
            STEPConstruct_UnitContext units;
            units.ComputeFactors(context->GlobalUnitAssignedContext());
            file.millimetres = std::max(file.millimetres, units.LengthFactor());
            file.radians = units.PlaneAngleDone() ? units.PlaneAngleFactor() : 1.0;
        } else if (auto trim = as<StepGeom_Pcurve>(entity)) {
            file.hosts[model->IdentLabel(trim->ReferenceToCurve()->ItemsValue(1))] = trim->BasisSurface();
        } else if (auto surface = as<StepGeom_BSplineSurface>(entity)) {
            auto image = [=](const File &source) { return surface_image(step_surface(surface, source.millimetres)); };
            int points = surface->NbControlPointsListI() * surface->NbControlPointsListJ();
            file.splines[number] = {std::max(surface->UDegree(), surface->VDegree()), points, image};
        } else if (auto curve = as<StepGeom_BSplineCurve>(entity)) {
            auto image = [=](const File &source) { return step_curve_image(curve, number, source); };
            file.splines[number] = {curve->Degree(), curve->NbControlPointsList(), image};
        }
    }
    if (file.millimetres == 0.0) throw std::runtime_error("the file has no unit of length");
}

// The translators of IGES splines remove knots within a tolerance, so these two take the numbers as they were parsed.
static Handle(Geom_BSplineCurve) exact_curve(const Handle(IGESGeom_BSplineCurve) &curve, double scale) {
    int upper = curve->UpperIndex();
    TColgp_Array1OfPnt poles(0, upper);
    TColStd_Array1OfReal weights(0, upper);
    for (int i = 0; i <= upper; i++) poles(i) = curve->TransformedPole(i).XYZ() * scale, weights(i) = curve->Weight(i);
    Knots knots(curve->Degree(), upper, [&](int i) { return curve->Knot(i); });
    return new Geom_BSplineCurve(poles, weights, knots.values, knots.repeats, curve->Degree());
}

static Handle(Geom_BSplineSurface) exact_surface(const Handle(IGESGeom_BSplineSurface) &surface, double scale) {
    int rows = surface->UpperIndexU(), columns = surface->UpperIndexV(), p = surface->DegreeU(), q = surface->DegreeV();
    TColgp_Array2OfPnt poles(0, rows, 0, columns);
    TColStd_Array2OfReal weights(0, rows, 0, columns);
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            poles(i, j) = surface->TransformedPole(i, j).XYZ() * scale, weights(i, j) = surface->Weight(i, j);
        }
    }
    Knots u(p, rows, [&](int i) { return surface->KnotU(i); }), v(q, columns, [&](int i) { return surface->KnotV(i); });
    return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.repeats, v.repeats, p, q);
}

static gp_Pnt iges_curve_at(const Entity &entity, double t) {
    if (auto spline = as<IGESGeom_BSplineCurve>(entity)) return exact_curve(spline, 1.0)->Value(t);
    if (auto line = as<IGESGeom_Line>(entity)) {
        return line->TransformedStartPoint().XYZ() * (1.0 - t) + line->TransformedEndPoint().XYZ() * t;
    }
    auto arc = as<IGESGeom_CircularArc>(entity);
    if (!arc) throw std::runtime_error(std::string("no evaluator for ") + entity->DynamicType()->Name());
    gp_XYZ point(arc->Center().X() + arc->Radius() * cos(t), arc->Center().Y() + arc->Radius() * sin(t), arc->ZPlane());
    arc->Location().Transforms(point);
    return point;
}

// A surface with the parameters that the IGES standard gives it.
static Function iges_surface(const Entity &entity, double scale) {
    if (auto spline = as<IGESGeom_BSplineSurface>(entity)) return surface_image(exact_surface(spline, scale)).at;
    if (as<IGESGeom_Plane>(entity)) return [=](double u, double v) { return gp_Pnt(u * scale, v * scale, 0.0); };
    auto revolution = as<IGESGeom_SurfaceOfRevolution>(entity);
    if (!revolution) throw std::runtime_error(std::string("no evaluator for ") + entity->DynamicType()->Name());
    gp_Pnt origin = revolution->AxisOfRevolution()->TransformedStartPoint();
    gp_Ax1 axis(origin, gp_Vec(origin, revolution->AxisOfRevolution()->TransformedEndPoint()));
    return [=](double t, double angle) {
        return gp_Pnt(iges_curve_at(revolution->Generatrix(), t).Rotated(axis, angle).XYZ() * scale);
    };
}

static void index_iges(File &file) {
    auto model = as<IGESData_IGESModel>(file.reader->Model());
    double scale = file.millimetres = model->GlobalSection().UnitValue();
    std::function<void(Handle(IGESData_IGESEntity), Entity)> host = [&](auto curve, auto surface) {
        if (auto composite = as<IGESGeom_CompositeCurve>(curve)) {
            for (int i = 1; i <= composite->NbCurves(); i++) host(composite->Curve(i), surface);
        } else if (curve) {
            file.hosts[model->DNum(curve)] = surface;
        }
    };
    for (int i = 1; i <= model->NbEntities(); i++) {
        auto entity = model->Entity(i);
        int number = model->DNum(entity);
        if (auto trim = as<IGESGeom_CurveOnSurface>(entity)) {
            host(trim->CurveUV(), trim->Surface());
        } else if (auto boundary = as<IGESGeom_Boundary>(entity)) {
            for (int j = 1; j <= boundary->NbModelSpaceCurves(); j++) {
                for (int k = 1; k <= boundary->NbParameterCurves(j); k++) {
                    host(boundary->ParameterCurve(j, k), boundary->Surface());
                }
            }
        } else if (auto face = as<IGESSolid_Face>(entity)) {
            for (int j = 1; j <= face->NbLoops(); j++) {
                auto loop = face->Loop(j);
                for (int k = 1; k <= loop->NbEdges(); k++) {
                    for (int l = 1; l <= loop->NbParameterCurves(k); l++) host(loop->ParametricCurve(k, l), face->Surface());
                }
            }
        } else if (auto surface = as<IGESGeom_BSplineSurface>(entity)) {
            auto image = [=](auto &) { return surface_image(exact_surface(surface, scale)); };
            int points = surface->NbPolesU() * surface->NbPolesV();
            file.splines[number] = {std::max(surface->DegreeU(), surface->DegreeV()), points, image};
        } else if (auto curve = as<IGESGeom_BSplineCurve>(entity)) {
            auto image = [=](const File &source) {
                if (!source.hosts.count(number)) return curve_image(exact_curve(curve, scale), {});
                return curve_image(exact_curve(curve, 1.0), iges_surface(source.hosts.at(number), scale));
            };
            file.splines[number] = {curve->Degree(), curve->NbPoles(), image};
        }
    }
}

static File load(const std::string &path) {
    File file;
    bool is_iges = path.find(".ig", path.rfind('.')) != std::string::npos;
    file.reader.reset(is_iges ? static_cast<XSControl_Reader *>(new IGESControl_Reader) : new STEPControl_Reader);
    if (file.reader->ReadFile(path.c_str()) != IFSelect_RetDone) throw std::runtime_error("cannot read " + path);
    Interface_CheckIterator checks = file.reader->WS()->ModelCheckList();
    for (checks.Start(); checks.More(); checks.Next()) file.faults += checks.Value()->NbFails();
    is_iges ? index_iges(file) : index_step(file);
    return file;
}

struct Shape {
    int solids, faces, free_edges = 0;
    bool valid;
    double area, edge_tolerance = 0.0;

    explicit Shape(const File &file) {
        file.reader->TransferRoots();
        TopoDS_Shape shape = file.reader->OneShape();
        if (shape.IsNull()) throw std::runtime_error("the file has no shape");
        auto count = [&](TopAbs_ShapeEnum kind) {
            TopTools_IndexedMapOfShape found;
            TopExp::MapShapes(shape, kind, found);
            return found.Extent();
        };
        solids = count(TopAbs_SOLID), faces = count(TopAbs_FACE), valid = BRepCheck_Analyzer(shape).IsValid();
        GProp_GProps properties;
        BRepGProp::SurfaceProperties(shape, properties, 1e-6);
        area = properties.Mass();
        for (TopExp_Explorer edge(shape, TopAbs_EDGE); edge.More(); edge.Next()) {
            edge_tolerance = std::max(edge_tolerance, BRep_Tool::Tolerance(TopoDS::Edge(edge.Current())));
        }
        for (TopExp_Explorer edge(shape, TopAbs_EDGE, TopAbs_FACE); edge.More(); edge.Next()) free_edges++;
    }
};

// The largest distance at several parameters in each span of either spline, or infinity if the domains differ.
static double distance(const Image &a, const Image &b) {
    std::vector<double> samples[2];
    int steps = a.breaks[1].front() < a.breaks[1].back() ? 4 : 16;
    for (int axis : {0, 1}) {
        std::vector<double> breaks = a.breaks[axis];
        if (breaks.front() != b.breaks[axis].front() || breaks.back() != b.breaks[axis].back()) return INFINITY;
        breaks.insert(breaks.end(), b.breaks[axis].begin(), b.breaks[axis].end());
        std::sort(breaks.begin(), breaks.end());
        breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
        for (size_t i = 0; i + 1 < breaks.size(); i++) {
            for (int k = 0; k < steps; k++) samples[axis].push_back(breaks[i] + (breaks[i + 1] - breaks[i]) * k / steps);
        }
        samples[axis].push_back(breaks.back());
    }
    double largest = 0.0;
    for (double u : samples[0]) {
        for (double v : samples[1]) {
            double here = a.at(u, v).Distance(b.at(u, v));
            largest = std::isnan(here) ? INFINITY : std::max(largest, here);
        }
    }
    return largest;
}

static int compare(const File &before, const File &after, int degree, double tolerance) {
    int failures = 0, changed = 0;
    auto check = [&](bool holds, const std::string &what) {
        if (!holds) failures++, std::printf("FAILED: %s\n", what.c_str());
    };
    double largest = 0.0;
    check(after.faults <= before.faults, "the reader finds more faults in the records");
    check(after.splines.size() == before.splines.size(), "the number of splines differs");
    StepData_GlobalFactors::Intance().InitializeFactors(before.millimetres, before.radians, 1.0);
    for (auto &[number, old] : before.splines) {
        const Spline &now = after.splines.at(number);
        std::string name = "entity " + std::to_string(number);
        check(now.degree <= degree, name + " has degree " + std::to_string(now.degree));
        if (old.degree <= degree && old.degree == now.degree && old.points == now.points) continue;
        double moved = distance(old.image(before), now.image(before));
        check(moved <= tolerance, name + " has moved by " + std::to_string(moved));
        changed++, largest = std::max(largest, moved);
    }
    StepData_GlobalFactors::Intance().InitializeFactors(1.0, 1.0, 1.0);
    Shape old(before), now(after);
    std::printf("%d changed by up to %.3g; solids %d %d; faces %d %d; valid %d %d; area %+.1e; edge tolerance %.3g %.3g\n",
                changed, largest, old.solids, now.solids, old.faces, now.faces, old.valid, now.valid,
                now.area / old.area - 1.0, old.edge_tolerance, now.edge_tolerance);
    check(now.solids == old.solids && now.faces == old.faces, "the solids or faces differ");
    check(now.valid || !old.valid, "the shape has become invalid");
    check(std::abs(now.area - old.area) <= 1e-3 * std::abs(old.area), "the area differs by more than 0.1%");
    check(now.edge_tolerance <= 1.1 * old.edge_tolerance + 3.0 * tolerance, "the edge tolerance has grown");
    return failures > 0;
}

static int restrict_degree(const char *in, const char *out, int degree, double tolerance) {
    auto start = std::chrono::steady_clock::now();
    IGESControl_Reader reader;
    if (reader.ReadFile(in) != IFSelect_RetDone) throw std::runtime_error("cannot read the input");
    reader.TransferRoots();
    Handle(ShapeCustom_RestrictionParameters) parameters = new ShapeCustom_RestrictionParameters;
    IGESControl_Writer writer;
    writer.AddShape(ShapeCustom::BSplineRestriction(reader.OneShape(), tolerance, tolerance, degree, 10000, GeomAbs_C1,
                                                    GeomAbs_C1, true, false, parameters));
    if (!writer.Write(out)) throw std::runtime_error("cannot write the output");
    std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    long points = 0;
    for (auto &[number, spline] : load(out).splines) points += spline.points;
    std::printf("%f %ld\n", seconds.count(), points);
    return 0;
}

int main(int count, char **words) try {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::string verb = count > 1 ? words[1] : "";
    if (count == 6) {
        int degree = std::stoi(words[4]);
        double tolerance = std::stod(words[5]);
        if (verb == "compare") return compare(load(words[2]), load(words[3]), degree, tolerance);
        if (verb == "restrict") return restrict_degree(words[2], words[3], degree, tolerance);
    }
    if (verb != "describe" || count != 3) throw std::runtime_error("usage: see the top of tools/occt_cad.cpp");
    File file = load(words[2]);
    Shape shape(file);
    std::printf("%d faults, %d faces, %d free edges, area %.4f\n", file.faults, shape.faces, shape.free_edges, shape.area);
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
} catch (const Standard_Failure &error) {
    std::fprintf(stderr, "%s\n", error.GetMessageString());
    return 2;
}
