// Open CASCADE's B-splines to and from bezkit. Copy this file into your project.
#ifndef BEZKIT_OCCT_HPP
#define BEZKIT_OCCT_HPP

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <algorithm>
#include <bezkit.hpp>

namespace bezkit_occt {

/// bezkit takes a periodic spline as unclamped knots, over poles of which the first few come again at the end.
struct Direction {
    size_t degree;
    bezkit::Numbers knots;

    Direction(int own_degree, const TColStd_Array1OfReal &flat) : degree(own_degree), knots(flat.begin(), flat.end()) {}
    int count() const { return int(knots.size() - degree - 1); }
};

/// The distinct knots of one direction, and how often each is repeated.
struct Knots {
    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger repeats;

    explicit Knots(const bezkit::Numbers &flat) {
        bezkit::Numbers distinct = flat;
        distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
        values.Resize(1, int(distinct.size()), false);
        repeats.Resize(1, int(distinct.size()), false);
        for (int i = 1; i <= values.Upper(); i++) {
            auto [first, last] = std::equal_range(flat.begin(), flat.end(), distinct[i - 1]);
            values(i) = *first;
            repeats(i) = int(last - first);
        }
    }
};

inline bezkit::Geometry from_occt(bezkit::Context &cx, const Geom_BSplineCurve &curve) {
    Direction t(curve.Degree(), curve.KnotSequence());
    bezkit::Numbers points, weights;
    for (int i = 0; i < t.count(); i++) {
        int index = i % curve.NbPoles() + 1;
        const gp_Pnt &pole = curve.Pole(index);
        points.insert(points.end(), {pole.X(), pole.Y(), pole.Z()});
        if (curve.IsRational()) weights.push_back(curve.Weight(index));
    }
    return bezkit::Geometry::curve(cx, t.degree, t.knots, 3, points, weights);
}

inline bezkit::Geometry from_occt(bezkit::Context &cx, const Geom_BSplineSurface &surface) {
    Direction u(surface.UDegree(), surface.UKnotSequence()), v(surface.VDegree(), surface.VKnotSequence());
    bezkit::Numbers points, weights;
    for (int i = 0; i < u.count(); i++) {
        for (int j = 0; j < v.count(); j++) {
            int row = i % surface.NbUPoles() + 1, column = j % surface.NbVPoles() + 1;
            const gp_Pnt &pole = surface.Pole(row, column);
            points.insert(points.end(), {pole.X(), pole.Y(), pole.Z()});
            if (surface.Weights()) weights.push_back(surface.Weight(row, column));
        }
    }
    return bezkit::Geometry::surface(cx, u.degree, u.knots, v.degree, v.knots, 3, points, weights);
}

inline Handle(Geom_BSplineCurve) to_curve(bezkit::Context &cx, const bezkit::Geometry &curve) {
    bezkit_geometry_info info = curve.info();
    bezkit::Numbers points = curve.points(cx), own_weights = curve.weights(cx);
    TColgp_Array1OfPnt poles(1, int(info.point_count));
    TColStd_Array1OfReal weights(1, int(info.point_count));
    for (int i = 0; i < poles.Upper(); i++) {
        poles(i + 1).SetCoord(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
        weights(i + 1) = own_weights.empty() ? 1 : own_weights[i];
    }
    Knots t(curve.knots(cx));
    return new Geom_BSplineCurve(poles, weights, t.values, t.repeats, int(info.degree[0]));
}

inline Handle(Geom_BSplineSurface) to_surface(bezkit::Context &cx, const bezkit::Geometry &surface) {
    bezkit_geometry_info info = surface.info();
    bezkit::Numbers points = surface.points(cx), own_weights = surface.weights(cx);
    int rows = int(info.count[0]), columns = int(info.count[1]);
    TColgp_Array2OfPnt poles(1, rows, 1, columns);
    TColStd_Array2OfReal weights(1, rows, 1, columns);
    for (int i = 0; i < rows * columns; i++) {
        poles(i / columns + 1, i % columns + 1).SetCoord(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
        weights(i / columns + 1, i % columns + 1) = own_weights.empty() ? 1 : own_weights[i];
    }
    Knots u(surface.knots(cx, 0)), v(surface.knots(cx, 1));
    return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.repeats, v.repeats, int(info.degree[0]),
                                   int(info.degree[1]));
}

/// A result, and the proved bound on its distance from the source at equal parameters.
template <class Spline> struct Approximation {
    Handle(Spline) spline;
    double bound;
};

/// In place of GeomConvert_ApproxCurve. A periodic curve stays periodic. Throws bezkit::Error.
inline Approximation<Geom_BSplineCurve> approximate(bezkit::Context &cx, const Handle(Geom_BSplineCurve) &source,
                                                    const bezkit_options &options) {
    bezkit::Reduced reduced = from_occt(cx, *source).reduce(cx, options);
    if (!reduced.changed) return {source, 0};
    Handle(Geom_BSplineCurve) result = to_curve(cx, reduced.geometry);
    if (!source->IsPeriodic()) return {result, reduced.bound};
    result->SetPeriodic();
    // That has moved the last pole onto the first, so the proof is made again.
    return {result, from_occt(cx, *source).distance(cx, from_occt(cx, *result)).upper};
}

/// In place of GeomConvert_ApproxSurface. A periodic direction stays periodic. Throws bezkit::Error.
inline Approximation<Geom_BSplineSurface> approximate(bezkit::Context &cx, const Handle(Geom_BSplineSurface) &source,
                                                      const bezkit_options &options) {
    bezkit::Reduced reduced = from_occt(cx, *source).reduce(cx, options);
    if (!reduced.changed) return {source, 0};
    Handle(Geom_BSplineSurface) result = to_surface(cx, reduced.geometry);
    if (!source->IsUPeriodic() && !source->IsVPeriodic()) return {result, reduced.bound};
    if (source->IsUPeriodic()) result->SetUPeriodic();
    if (source->IsVPeriodic()) result->SetVPeriodic();
    return {result, from_occt(cx, *source).distance(cx, from_occt(cx, *result)).upper};
}

} // namespace bezkit_occt

#endif
