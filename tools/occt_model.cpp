// Measures a STEP or IGES model with Open CASCADE, in millimetres, and prints one line of JSON.
//
//   occt_model measure FILE [OTHER]     faces, area, volume, each edge's gap and kink, and points on the faces;
//                                       with OTHER, how far those points are from the same faces there
//   occt_model mesh FILE DEFLECTION STL its mesh, with the time from file to triangles
//   occt_model read FILE                the time that it needs to read the file
//   occt_model sew FILE DISTANCE        the edges that stay free when its faces are sewn at that distance
//
// g++ -O2 -std=c++17 -w -I/usr/include/opencascade occt_model.cpp -o occt_model \
//     -lTK{STEP,STEPBase,IGES,XSBase,STL,Mesh,TopAlgo,BRep,GeomBase,G3d,G2d,Math,ernel}
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Poly_Triangulation.hxx>
#include <STEPControl_Reader.hxx>
#include <StlAPI_Writer.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>
#include <chrono>
#include <set>
#include <string>
#include <utility>
#include <vector>

constexpr int EDGE_SAMPLES = 47, FACE_GRID = 9;
// IGES faces come loose, so they are sewn at this distance before edges are measured.
constexpr double SEWING = 0.02;

static bool is_iges(const std::string &path) { return path.substr(path.size() - 3) == "igs"; }

template <class Reader> TopoDS_Shape read_with(const std::string &path) {
    Reader reader;
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) exit(1);
    reader.TransferRoots();
    if (reader.OneShape().IsNull()) exit(1);
    return reader.OneShape();
}

static TopoDS_Shape load(const std::string &path) {
    return is_iges(path) ? read_with<IGESControl_Reader>(path) : read_with<STEPControl_Reader>(path);
}

static std::vector<TopoDS_Shape> all(const TopoDS_Shape &shape, TopAbs_ShapeEnum kind) {
    std::vector<TopoDS_Shape> found;
    for (TopExp_Explorer it(shape, kind); it.More(); it.Next()) found.push_back(it.Current());
    return found;
}

struct Foot {
    double distance;
    gp_Vec normal;  // Zero where the surface has none.
};

// The nearest point of a surface, by Gauss-Newton steps from `start`, along one parameter where the domain ends.
static Foot foot(const Geom_Surface &surface, gp_Pnt2d start, const gp_Pnt &point) {
    double u0, u1, v0, v1;
    surface.Bounds(u0, u1, v0, v1);
    auto inside = [&](gp_XY at) {
        return gp_XY(surface.IsUPeriodic() ? at.X() : std::clamp(at.X(), u0, u1),
                     surface.IsVPeriodic() ? at.Y() : std::clamp(at.Y(), v0, v1));
    };
    gp_XY at = inside(start.XY());
    gp_Pnt on;
    gp_Vec du, dv;
    for (int round = 0; round < 30; round++) {
        surface.D1(at.X(), at.Y(), on, du, dv);
        gp_Vec rest(on, point);
        double e = du * du, f = du * dv, g = dv * dv, det = e * g - f * f, a = rest * du, b = rest * dv;
        double best = rest.Magnitude() * (1 - 1e-6);
        gp_XY from = at;
        for (gp_XY step : {gp_XY((g * a - f * b) / det, (e * b - f * a) / det), gp_XY(a / e, 0), gp_XY(0, b / g)})
            for (double share : {1.0, 0.5, 0.125}) {
                if (!std::isfinite(step.Modulus())) continue;
                gp_XY next = inside(from + share * step);
                double distance = surface.Value(next.X(), next.Y()).Distance(point);
                if (distance < best) best = distance, at = next;
            }
        if (at.IsEqual(from, 0)) break;
    }
    surface.D1(at.X(), at.Y(), on, du, dv);
    gp_Vec normal = du ^ dv;
    bool regular = normal.Magnitude() > std::max(1e-14, 1e-3 * du.Magnitude() * dv.Magnitude());
    return {on.Distance(point), regular ? normal / normal.Magnitude() : gp_Vec()};
}

// [x, y, z, faces, gap, kink]: its middle, its largest distance from a face, and the largest angle between its two
// faces in degrees, whichever way they face.
static void print_edge(const TopoDS_Edge &edge, const TopTools_ListOfShape &faces) {
    double first, last, gap = 0, kink = 0;
    Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
    for (int i = 1; i <= EDGE_SAMPLES; i++) {
        double share = (i + 0.013) / (EDGE_SAMPLES + 1), a, b;
        gp_Pnt point = curve->Value(first + (last - first) * share);
        std::vector<gp_Vec> normals;
        for (const TopoDS_Shape &face : faces) {
            Handle(Geom2d_Curve) trim = BRep_Tool::CurveOnSurface(edge, TopoDS::Face(face), a, b);
            if (trim.IsNull()) continue;
            Foot found = foot(*BRep_Tool::Surface(TopoDS::Face(face)), trim->Value(a + (b - a) * share), point);
            gap = std::max(gap, found.distance);
            normals.push_back(found.normal);
        }
        if (normals.size() == 2)
            kink = std::max(kink, atan2(normals[0].CrossMagnitude(normals[1]), std::abs(normals[0] * normals[1])));
    }
    gp_Pnt middle = curve->Value((first + last) / 2);
    printf("[%.12g,%.12g,%.12g,%d,%.6g,%.6g]", middle.X(), middle.Y(), middle.Z(), faces.Extent(), gap, kink * 180 / M_PI);
}

// A part that is placed several times is measured once.
static void print_edges(const TopoDS_Shape &shape) {
    TopTools_IndexedDataMapOfShapeListOfShape faces;
    TopExp::MapShapesAndUniqueAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces);
    std::set<const void *> seen;
    printf("\"edges\":[");
    for (int i = 1; i <= faces.Extent(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(faces.FindKey(i));
        if (faces(i).IsEmpty() || BRep_Tool::Degenerated(edge) || !seen.insert(edge.TShape().get()).second) continue;
        if (seen.size() > 1) printf(",");
        print_edge(edge, faces(i));
    }
    printf("],");
}

// Points inside each face, and their largest distance from the face with the same index in `others`.
static void print_points(const std::vector<TopoDS_Shape> &faces, const std::vector<TopoDS_Shape> &others) {
    double moved = 0;
    const char *separator = "";
    printf("\"points\":[");
    for (size_t index = 0; index < faces.size(); index++) {
        const TopoDS_Face &face = TopoDS::Face(faces[index]);
        Handle(Geom_Surface) surface = BRep_Tool::Surface(face), other;
        if (others.size() == faces.size()) other = BRep_Tool::Surface(TopoDS::Face(others[index]));
        BRepTopAdaptor_FClass2d trimming(face, 1e-7);
        double u0, u1, v0, v1;
        BRepTools::UVBounds(face, u0, u1, v0, v1);
        for (int i = 0; i < FACE_GRID * FACE_GRID; i++) {
            gp_Pnt2d at(u0 + (u1 - u0) * (i / FACE_GRID + 0.41) / FACE_GRID, v0 + (v1 - v0) * (i % FACE_GRID + 0.57) / FACE_GRID);
            if (trimming.Perform(at) != TopAbs_IN) continue;
            gp_Pnt point = surface->Value(at.X(), at.Y());
            printf("%s[%.12g,%.12g,%.12g]", std::exchange(separator, ","), point.X(), point.Y(), point.Z());
            if (other) moved = std::max(moved, foot(*other, at, point).distance);
        }
    }
    printf("],\"moved\":%.6g,", moved);
}

static void measure(const std::string &path, const char *other) {
    TopoDS_Shape shape = load(path), joined = shape;
    auto faces = all(shape, TopAbs_FACE), solids = all(shape, TopAbs_SOLID);
    GProp_GProps area;
    BRepGProp::SurfaceProperties(shape, area, 1e-6);
    double volume = 0;
    size_t loose = faces.size();
    for (const TopoDS_Shape &solid : solids) {
        GProp_GProps one;
        BRepGProp::VolumeProperties(solid, one, 1e-6);
        volume += one.Mass();
        loose -= all(solid, TopAbs_FACE).size();
    }
    printf("{\"solids\":%zu,\"faces\":%zu,\"loose_faces\":%zu,", solids.size(), faces.size(), loose);
    printf("\"area\":%.10g,\"volume\":%.10g,", area.Mass(), volume);
    print_points(faces, other ? all(load(other), TopAbs_FACE) : std::vector<TopoDS_Shape>());
    bool valid = BRepCheck_Analyzer(shape).IsValid();
    if (is_iges(path)) {
        BRepBuilderAPI_Sewing sewing(SEWING);
        sewing.Add(shape);
        sewing.Perform();
        joined = sewing.SewedShape();
    }
    print_edges(joined);
    printf("\"valid\":%s}\n", valid ? "true" : "false");
}

static void mesh(const std::string &path, double deflection, const char *output) {
    auto start = std::chrono::steady_clock::now();
    TopoDS_Shape shape = load(path);
    BRepMesh_IncrementalMesh(shape, deflection, false, 0.5, false);
    std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    size_t triangles = 0;
    TopLoc_Location place;
    for (const TopoDS_Shape &face : all(shape, TopAbs_FACE))
        if (auto part = BRep_Tool::Triangulation(TopoDS::Face(face), place)) triangles += part->NbTriangles();
    StlAPI_Writer writer;
    writer.ASCIIMode() = false;
    writer.Write(shape, output);
    printf("{\"triangles\":%zu,\"seconds\":%g}\n", triangles, seconds.count());
}

static void time_reading(const std::string &path) {
    auto start = std::chrono::steady_clock::now();
    load(path);
    std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    printf("{\"seconds\":%g}\n", seconds.count());
}

static void count_free_edges(const std::string &path, double distance) {
    BRepBuilderAPI_Sewing sewing(distance);
    // Otherwise it would widen the tolerance of an edge until that covers any gap.
    sewing.SetMaxTolerance(distance);
    sewing.Add(load(path));
    sewing.Perform();
    printf("{\"free_edges\":%d}\n", sewing.NbFreeEdges());
}

int main(int count, char **words) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::string verb = count > 2 ? words[1] : "";
    if (verb == "measure") measure(words[2], count > 3 ? words[3] : nullptr);
    else if (verb == "mesh" && count == 5) mesh(words[2], atof(words[3]), words[4]);
    else if (verb == "read") time_reading(words[2]);
    else if (verb == "sew" && count == 4) count_free_edges(words[2], atof(words[3]));
    else return 2;
}
