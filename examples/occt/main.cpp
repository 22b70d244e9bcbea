// Reduces open and periodic B-splines of Open CASCADE, and checks the bounds with its own evaluator.
#include <GeomConvert.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <cmath>
#include <cstdio>

#include "bezkit_occt.hpp"

constexpr double TOLERANCE = 1e-4;
constexpr int STEPS = 200;

static double between(double start, double end, int step) { return start + (end - start) * step / STEPS; }

static bool report(const char *name, int points, double sampled, double bound, bool has_form) {
    std::printf("%s: %d poles, %.2e away, proved within %.2e\n", name, points, sampled, bound);
    return has_form && sampled <= bound && bound <= TOLERANCE;
}

static bool check(const char *name, const Handle(Geom_BSplineCurve) &source, const bezkit::Options &options) {
    bezkit::Context cx;
    auto [result, bound] = bezkit_occt::approximate(cx, source, options);
    double sampled = 0;
    for (int i = 0; i <= STEPS; i++) {
        double t = between(source->FirstParameter(), source->LastParameter(), i);
        sampled = std::max(sampled, source->Value(t).Distance(result->Value(t)));
    }
    bool has_form = result->Degree() <= 3 && !result->IsRational() && result->IsPeriodic() == source->IsPeriodic();
    return report(name, result->NbPoles(), sampled, bound, has_form);
}

static bool check(const char *name, const Handle(Geom_BSplineSurface) &source, const bezkit::Options &options) {
    bezkit::Context cx;
    auto [result, bound] = bezkit_occt::approximate(cx, source, options);
    double sampled = 0, u0, u1, v0, v1;
    source->Bounds(u0, u1, v0, v1);
    for (int i = 0; i < (STEPS + 1) * (STEPS + 1); i++) {
        double u = between(u0, u1, i / (STEPS + 1)), v = between(v0, v1, i % (STEPS + 1));
        sampled = std::max(sampled, source->Value(u, v).Distance(result->Value(u, v)));
    }
    bool has_form = std::max(result->UDegree(), result->VDegree()) <= 3 && !result->Weights() &&
                    result->IsUPeriodic() == source->IsUPeriodic() && result->IsVPeriodic() == source->IsVPeriodic();
    return report(name, result->NbUPoles() * result->NbVPoles(), sampled, bound, has_form);
}

/// A ring of degree 5 in u, which is swept along a ring of degree 2 in v that needs no change.
static Handle(Geom_BSplineSurface) wavy_ring() {
    TColgp_Array2OfPnt poles(1, 8, 1, 4);
    for (int i = 0; i < 32; i++) {
        double around = i / 4 * M_PI / 4, across = i % 4 * M_PI / 2, radius = 10 + i / 4 % 2 + 2 * std::cos(across);
        poles(i / 4 + 1, i % 4 + 1).SetCoord(radius * std::cos(around), radius * std::sin(around), std::sin(across));
    }
    bezkit_occt::Knots u({0, 1, 2, 3, 4, 5, 6, 7, 8}), v({0, 1, 2, 3, 4});
    return new Geom_BSplineSurface(poles, u.values, v.values, u.repeats, v.repeats, 5, 2, true, true);
}

int main() {
    bezkit::Options options(3, TOLERANCE);
    options.polynomial = 1;
    Handle(Geom_BSplineSurface) ring = wavy_ring(), open_ring = wavy_ring();
    open_ring->SetUNotPeriodic();
    open_ring->SetVNotPeriodic();
    auto section = [](const Handle(Geom_BSplineSurface) &of) { return Handle(Geom_BSplineCurve)::DownCast(of->VIso(0.5)); };
    bool passed = check("periodic quintic", section(ring), options);
    passed &= check("open quintic", section(open_ring), options);
    passed &= check("circle", GeomConvert::CurveToBSplineCurve(new Geom_Circle(gp_Ax2(), 20)), options);
    passed &= check("periodic surface", ring, options);
    passed &= check("open surface", open_ring, options);
    passed &= check("torus", GeomConvert::SurfaceToBSplineSurface(new Geom_ToroidalSurface(gp_Ax3(), 5, 2)), options);
    return !passed;
}
