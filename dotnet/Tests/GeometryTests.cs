using System;
using System.Collections.Generic;
using System.Linq;
using System.Text;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    internal static class GeometryTests
    {
        public static void ACurveGivesBackWhatItWasMadeOf()
        {
            double[] knots = { 1, 1, 2, 4, 4 }, points = { 0, 0, 2, 0, 2, 6 }, weights = { 1, 3, 1 };
            Geometry curve = Geometry.Curve(1, knots, 2, points, weights);
            True(curve.Shape == Shape.Curve && curve.IsSpline && curve.IsRational);
            Equal((2, 3), (curve.Dimension, curve.PointCount));
            Equal("[1, 4]", curve.Domain.Single().ToString());
            Same(curve.GetKnots(), knots);
            Same(curve.GetPoints(), points);
            Same(curve.GetWeights(), weights);
            Near(curve.Evaluate(1.5, 4), 1.5, 0, 2, 6);
            True(Parabola().GetWeights() == null && !Parabola().IsSpline);
        }

        public static void ASurfaceHasVRunningFastest()
        {
            double[] u = { 0, 0, 2, 2 }, v = { 5, 5, 5, 7, 7, 7 };
            Geometry surface = Geometry.Surface(1, u, 2, v, 1, new double[] { 0, 1, 2, 10, 11, 12 });
            Same(surface.Degrees, 1, 2);
            Same(surface.Counts, 2, 3);
            Same(surface.GetKnots(1), v);
            Equal((5.0, 7.0), (surface.Domain[1].Low, surface.Domain[1].High));
            Near(surface.Evaluate(1, 7), 7);
            Near(surface.Sample(Quantity.Point, new double[] { 0, 2 }, new double[] { 5, 6 }), 0, 1, 10, 11);
        }

        public static void BadInputIsNamed()
        {
            Fails(Status.InvalidInput, "weights[1] is -2", () => Geometry.BezierCurve(1, X, new double[] { 1, -2, 1 }));
            Fails(Status.InvalidInput, "", () => Geometry.BezierCurve(1, Array.Empty<double>()));
            Fails(Status.LimitExceeded, "500", () => Parabola().Elevate(501));
            Fails(Status.Unsupported, "triangle", () => Triangle().GetKnots());
            Refuses("points", () => Geometry.BezierCurve(2, null));
            Refuses("points", () => Geometry.BezierCurve(2, X));
            Refuses("dimension", () => Geometry.BezierCurve(0, X));
            Refuses("weights", () => Geometry.BezierCurve(1, X, new double[2]));
            Refuses("knots", () => Geometry.Curve(1, null, 1, X));
            Refuses("degree", () => Parabola().Elevate(-1));
            Refuses("normal", () => Geometry.Circle(Origin, new double[2], 1));
            Refuses("y", () => Geometry.Arc(Conic.Ellipse, Origin, X, new double[2], 0, 1));
            Refuses("parameters", () => Saddle().Evaluate(0.5));
            Refuses("parameters", () => Saddle().Sample(Quantity.Normal, null));
            Refuses("matrix", () => Parabola().Transform(new double[4]));
            Refuses("corners", () => Triangle().SubTriangle(X));
            Refuses("other", () => Parabola().DistanceTo(null));
            Refuses("pieces", () => Geometry.Join(new Geometry[1], 1, Steps(1)));
        }

        public static void DerivativesNormalsAndCurvatures()
        {
            Near(Parabola().Derivatives(2, new[] { 0.5 }), 0.5, 0.25, 1, 1, 0, 2);
            Near(Parabola().Sample(Quantity.Curvature, new[] { 0.0 }), 2);
            Near(Saddle().Sample(Quantity.Normal, new double[2]), 0, 0, 1);
            Near(Saddle().Derivatives(1, new[] { 0.5 }, new[] { 0.25 }), 0.5, 0.25, 0.125, 1, 0, 0.25, 0, 1, 0.5);
            Same(Parabola().Evaluate());
            Same(Parabola().Sample(Quantity.Normal, Array.Empty<double>()));
            Refuses("order", () => Parabola().Derivatives(-1, new double[1]));
        }

#if NET
        public static void EvaluationFillsASpan()
        {
            var values = new double[4];
            ReadOnlySpan<double> place = stackalloc double[] { 0.5 };
            Parabola().Evaluate(place, values.AsSpan(1, 2));
            Near(values, 0, 0.5, 0.25, 0);
            Fails(Status.BufferTooSmall, "needs 2", () => Parabola().Evaluate(new double[1], Span<double>.Empty));
        }
#endif

        public static void ConicsAreExact()
        {
            Geometry circle = Geometry.Circle(Z, Z, 2);
            Near(2, Distance(circle.Evaluate(1), Z));
            Geometry hyperbola = Geometry.Arc(Conic.Hyperbola, Origin, X, Y, 0, 1);
            Near(hyperbola.Evaluate(1), Math.Cosh(1), Math.Sinh(1), 0);
            Geometry line = Geometry.BezierCurve(3, new double[] { 2, 0, 0, 2, 0, 4 });
            Geometry cylinder = line.Revolve(Origin, Z, Math.PI / 2);
            Near(cylinder.Evaluate(Math.PI / 2, 0.25), 0, 2, 1);
        }

        public static void InterpolationMeetsItsPoints()
        {
            // The natural cubic spline through 0, 1, 0 is 3t/2 - t^3/2 on its first span.
            var uniform = new Interpolation(3) { Spacing = Spacing.Uniform };
            Near(Geometry.Interpolate(1, Y, uniform).Evaluate(0.5, 1), 0.6875, 1);
            var loop = new Interpolation(3) { Spacing = Spacing.Uniform, Closed = true, Local = true };
            True(loop.Closed && loop.Local && !uniform.Closed && !uniform.Local && loop.Spacing == Spacing.Uniform);
            Near(Geometry.Interpolate(1, Steps(2), loop).Derivatives(1, new[] { 3.0 }), 0, -0.25);
            var two = new Interpolation(2) { Spacing = Spacing.Uniform };
            Near(Geometry.Interpolate(1, new double[] { 1, 2, 3, 4, 5, 6 }, two, uniform).Evaluate(1, 1), 5);
        }

        public static void EditingKeepsTheShape()
        {
            Near(Parabola().Elevate(3).GetPoints(), 0, 0, 1 / 3.0, 0, 2 / 3.0, 1 / 3.0, 1, 1);
            Same(Saddle().Elevate(2, 3).Degrees, 2, 3);
            var (before, after) = Parabola().Split(0.5);
            Near(before.GetPoints(), 0, 0, 0.25, 0, 0.5, 0.25);
            Near(after.GetPoints(), 0.5, 0.25, 0.75, 0.5, 1, 1);
            Holds(Geometry.Join(new[] { before, after }, 1e-9, Steps(2)).DistanceTo(Parabola()), 0, 1e-12);
            Same(Saddle().InsertKnots(new[] { 0.75, 0.25 }, 1).GetKnots(1), 0, 0, 0.25, 0.75, 1, 1);
            Near(Parabola().Transform(new double[] { 0, 2, 5, 0, 0, 1 }).Evaluate(0.5), 5.5);
            Near(Triangle().SubTriangle(new[] { 0.5, 0, 0, 0.5, 0, 0 }).Evaluate(1, 0), 0.5, 0);
        }

        public static void PatchesAreCutAndJoined()
        {
            IReadOnlyList<Piece> pieces = Saddle().Halve(1).Decompose();
            Same(pieces[1].Domain.Select(range => range.ToString()), "[0, 1]", "[0.5, 1]");
            True(pieces[1].Corners == null && pieces[1].Maps.Count == 0);
            Geometry joined = Geometry.Join(pieces.Select(piece => piece.Bezier), 1e-9, Steps(1), Steps(2));
            Near(joined.Evaluate(0.5, 0.75), 0.5, 0.75, 0.375);
        }

        public static void DistancesFromTheChordOfAParabola()
        {
            Geometry chord = Geometry.BezierCurve(2, new double[] { 0, 0, 1, 1 });
            Holds(Parabola().DistanceTo(chord), 0.25, 0.01);
            var (function, integral) = Parabola().SquaredError(chord);
            Near(1 / 30.0, integral);
            Near(function.Evaluate(0.5), 0.0625);
        }

        public static void AJointHasItsClass()
        {
            var (before, after) = Parabola().Split(0.25);
            Joint joint = before.JointWith(Edge.UEnd, after, Edge.UStart, 1e-9, 1e-9, 1e-9);
            Equal(Continuity.G2, joint.Continuity);
            Near(new[] { joint.Gap, joint.Angle, joint.Curvature }, 0, 0, 0);
            // The second part is three times as fast.
            Near(new[] { joint.FirstDerivative, joint.SecondDerivative }, 2 / 3.0, 8 / 9.0);
        }

        public static void BasesAndForms()
        {
            Same(Basis.UniformKnots(2, 4), 0, 0, 0, 1, 2, 2, 2);
            var (first, values) = Basis.Evaluate(2, Basis.UniformKnots(2, 4, clamped: false), 1.5, 1);
            Equal(1, first);
            Near(values, 0.125, 0.75, 0.125, -0.5, 0, 0.5);
            Near(Basis.Convert(Form.Monomial, Form.Bezier, 1, Y, 2), 0, 0.5, 1);
            Near(Basis.Convert(Form.Monomial, Form.Bezier, 1, new double[] { 1, 2, 3, 4 }, 1, 1), 1, 3, 4, 10);
        }

        public static void AMeshLiesOnItsSurface()
        {
            Mesh mesh = Saddle().ToMesh(0.01);
            double[][] points = Rows(mesh.GetPoints(), mesh.Dimension).ToArray();
            double[][] places = Rows(mesh.GetParameters(), 2).ToArray(), normals = Rows(mesh.GetNormals(), 3).ToArray();
            int[] triangles = mesh.GetTriangles(), corners = mesh.GetCorners();
            True(mesh.TriangleCount > 2 && mesh.Bound > 0 && mesh.Bound <= 0.01);
            Equal((mesh.VertexCount, 3 * mesh.TriangleCount), (points.Length, triangles.Length));
            for (int corner = 0; corner < triangles.Length; corner++)
            {
                double u = places[corners[corner]][0], v = places[corners[corner]][1];
                double length = Math.Sqrt(1 + u * u + v * v);
                Near(points[triangles[corner]], u, v, u * v);
                Near(normals[corners[corner]], -v / length, -u / length, 1 / length);
            }
            Fails(Status.LimitExceeded, "", () => Saddle().ToMesh(0.01, maxVertices: 4));

            string obj = Encoding.UTF8.GetString(Mesh.ToObj(new[] { ("Sättel", mesh), ("arc", Arc().ToMesh(1)) }));
            Same(obj.Split('\n').Where(line => line.StartsWith("o ", StringComparison.Ordinal)), "o Sättel", "o arc");
            Equal('\n', obj.Last());
        }
    }
}
