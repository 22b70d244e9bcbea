using System;
using System.Collections.Generic;
using System.Linq;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    internal static class AnalysisTests
    {
        public static void FieldsDoArithmetic()
        {
            Field curve = Parabola().ToField(), t = curve.Component(0), square = curve.Component(1);
            Field one = Field.Constant(Shape.Curve, 1), quotient = square / (t + one);
            Near(quotient.Evaluate(0.5, 1), 1 / 6.0, 0.5);
            True(quotient.IsRational && !curve.IsRational && curve.Dimension == 2 && curve.Shape == Shape.Curve);
            Near((t * square - t).Evaluate(0.5), -0.375);
            Near(curve.Dot(curve).Evaluate(0.5), 0.3125);
            Near(curve.Cross(curve.Derivative()).Evaluate(0.5), 0.25);
            Near(square.Scale(4, 3).Evaluate(0.5), 4);
            Near(curve.Integral(), 0.5, 1 / 3.0);
            Near(square.Antiderivative().ToGeometry(FieldOutput.Bezier).GetPoints(), 0, 0, 0, 1 / 3.0);
            Fails(Status.InvalidInput, "", () => _ = one / t);
            Refuses("right", () => _ = one + null);
        }

        public static void FieldsOfSurfaces()
        {
            Field height = Saddle().ToField().Component(2);
            Near(height.Derivative(0, 1).Evaluate(0.25, 0.5), 0.25);
            Near(height.DirectionalDerivative(2, 4).Evaluate(0.25, 0.5), 2);
            Same(height.Elevate(2, 3).Degrees, 2, 3);
            Near(Saddle().ToField(SurfaceField.Gaussian).Evaluate(1, 1), -1 / 9.0);
            Near(Saddle().SquaredDraftSine(Z).Evaluate(1, 1), 1 / 3.0);
            var (piece, domain) = Saddle().Halve().ToField().Decompose()[1];
            Equal("[0.5, 1]", domain[0].ToString());
            Near(piece.Evaluate(0, 1), 0.5, 1, 0.5);
        }

        public static void RangesSignsAndRootsAreProved()
        {
            Field square = Parabola().ToField().Component(1), shifted = square.Scale(1, -0.5);
            ValueRange range = shifted.Range(1e-9);
            Near(new[] { range.Bounds.Low, range.Bounds.High }, -0.5, 0.5);
            Near(new[] { range.LowAt.Single(), range.HighAt.Single() }, 0, 1);
            Equal((Sign.Mixed, Sign.Positive, Sign.Zero), (shifted.Sign(), square.Scale(1, 1).Sign(), shifted.Sign(1)));
            var (interval, kind) = shifted.Roots().Single();
            Holds(interval, Math.Sqrt(0.5), 1e-9);
            Equal(RootKind.ExactlyOne, kind);
        }

        public static void TheCurvatureOfCurves()
        {
            Near(Arc().SquaredCurvature().Evaluate(0.3), 1e-4);
            CurveAnalysis parabola = Parabola().AnalyzeCurve(1e-3);
            Holds(parabola.SmallestRadius, 0.5, 1e-3);
            Near(0, parabola.SmallestRadiusAt, 0.02);
            Near(2 / Math.Pow(5, 1.5), parabola.Curvature.Bounds.Low, 2e-3);
            Near(parabola.Normal, Z);
            Geometry wave = Geometry.BezierCurve(2, new double[] { 0, 0, 1, 1, 2, -1, 3, 0 });
            Holds(wave.AnalyzeCurve().Inflections.Single(), 0.5, 1e-6);
            Geometry cusp = Geometry.BezierCurve(2, new double[] { 0, 0, 1, 1, 0, 1, 1, 0 });
            Holds(cusp.AnalyzeCurve().Singular.Single(), 0.5, 0.01);
            True(Geometry.BezierCurve(3, Origin.Concat(X).Concat(Y).Concat(Z).ToArray()).AnalyzeCurve().Normal == null);
        }

        public static void ASaddleIsHyperbolic()
        {
            // Its Gaussian curvature is -1 / (1 + u^2 + v^2)^2.
            SurfaceAnalysis saddle = Saddle().AnalyzeSurface(tolerance: 1e-5, accuracy: 1e-3);
            Equal((PointClass.Hyperbolic, Convexity.No, 1e-5), (saddle.PointClass, saddle.Convexity, saddle.Tolerance));
            True(saddle.Witness.Count == 2 && saddle.Gaussian.IsAccurate);
            Near(-1, saddle.Gaussian.Bounds.Low, 1e-3);
            Near(-1 / 9.0, saddle.Gaussian.Regular.Bounds.High, 1e-3);
            Equal(0, saddle.Umbilics.Count + saddle.FlatPoints.Count + saddle.Singular.Count + saddle.Doubtful.Count);
        }

        public static void ATroughIsTightestAtItsFloor()
        {
            SurfaceAnalysis trough = Trough().AnalyzeSurface();
            True(trough.Convexity == Convexity.Yes && trough.Witness == null);
            Near(1, trough.Mean.Bounds.High, 0.02);
            Near(2, trough.Principal.Bounds.High, 0.02);
            Extremum radius = trough.SmallestRadius;
            Holds(radius.Bounds, 0.5, 0.01);
            True(radius.Parameters[0] < 0.05 && !radius.IsBesideSingular);
            Near(radius.Point, radius.Parameters[0], radius.Parameters[1], Math.Pow(radius.Parameters[0], 2));
        }

        public static void TheApexOfAConeIsSingular()
        {
            Geometry cone = Geometry.BezierCurve(3, Z.Concat(X).ToArray()).Revolve(Origin, Z, 1);
            var boxes = cone.AnalyzeSurface().Singular;
            True(boxes.All(box => box.V.Low == 0 && box.V.High < 0.1));
            Near(1, boxes.Sum(box => box.U.High - box.U.Low));
        }

        public static void LevelCurvesLieWhereTheyShould()
        {
            Field height = Saddle().ToField().Component(2);
            LevelCurve hyperbola = height.LevelCurves(0.25).Single();
            True(hyperbola.Points == null);
            True(Rows(hyperbola.Parameters, 2).Max(place => Math.Abs(place[0] * place[1] - 0.25)) < 1e-6);
            At(2, 0.25, height.LevelCurves(0.25, Saddle()));
            At(0, 0.6, Trough().Sections(new[] { 0, 0, 0.36 }, Z));
            // The trough's normal is (-2u, 0, 1), and it mirrors what comes straight down into its focus.
            At(0, 0.3, Trough().Isophotes(Z, Math.Atan(1 / 0.6)));
            At(0, 0.3, Trough().ReflectionLines(new[] { 0.3, 0.5, 5 }, new[] { 0, 0, 0.25 }, Y));
        }

        private static void At(int axis, double coordinate, IReadOnlyList<LevelCurve> curves) =>
            Near(0, Rows(curves.Single().Points, 3).Max(point => Math.Abs(point[axis] - coordinate)), 1e-6);
    }
}
