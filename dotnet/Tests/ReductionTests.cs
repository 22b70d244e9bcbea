using System;
using System.Collections.Generic;
using System.Linq;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    internal static class ReductionTests
    {
        private static readonly (EndCondition, EndCondition) Free = (EndCondition.Free, EndCondition.Free);

        public static void TheBoundHoldsAtSamples()
        {
            Reduction reduction = Quartic().Reduce(new ReduceOptions(3, 1e-4));
            True(reduction.Changed && reduction.Bound <= 1e-4 && reduction.Maps.Count == 0);
            Same(reduction.Geometry.Degrees, 3);
            True(Steps(200).All(t => Math.Abs(reduction.Geometry.Evaluate(t)[0] - t * t * t * t) <= reduction.Bound));
            True(!Parabola().Reduce(new ReduceOptions(3, 1e-4)).Changed);
        }

        public static void ChebyshevsErrorIsTheKnownOne()
        {
            // The best cubic for t^4 on [0, 1] is off by 2^-7.
            ReduceOptions options = ReduceOptions.Unsplit(3);
            options.Method = ReductionMethod.Chebyshev;
            options.Ends = Free;
            Reduction reduction = Quartic().ReduceBezier(options);
            Near(reduction.Geometry.Evaluate(0), -1 / 128.0);
            Near(1 / 128.0, reduction.Bound, 1e-3);
        }

        public static void EachOptionSetsItsOwnField()
        {
            var options = new ReduceOptions(3, 0.5)
            {
                DegreeV = 2,
                MaxPoints = 9,
                MaxAngle = 0.25,
                Continuity = 0,
                Ends = (EndCondition.C1, EndCondition.G1),
                Method = ReductionMethod.Farin,
                Splitting = Splitting.Halving,
                Effort = Effort.High,
            };
            Equal((2, 9, 0.25, 0), (options.DegreeV, options.MaxPoints, options.MaxAngle, options.Continuity));
            Equal((EndCondition.C1, EndCondition.G1), options.Ends);
            Equal((ReductionMethod.Farin, Splitting.Halving, Effort.High),
                (options.Method, options.Splitting, options.Effort));
            Action<ReduceOptions>[] setters =
            {
                o => o.Polynomial = true, o => o.ExactDegree = true, o => o.Watertight = true,
                o => o.Simplify = true, o => o.KeepConvex = true, o => o.Geometric = true,
            };
            for (int index = 0; index < setters.Length; index++)
            {
                var o = new ReduceOptions(3, 0.5);
                setters[index](o);
                bool[] expected = Enumerable.Range(0, setters.Length).Select(each => each == index).ToArray();
                Same(new[] { o.Polynomial, o.ExactDegree, o.Watertight, o.Simplify, o.KeepConvex, o.Geometric },
                    expected);
                bezkit_options c = o.Fields;
                int[] fields = { c.polynomial, c.exact_degree, c.watertight, c.simplify, c.keep_convex, c.geometric };
                Same(fields.Select(field => field == 1), expected);
                True(o.MaxPoints == null && o.MaxAngle == null && o.Continuity == null);
            }
            Refuses("MaxAngle", () => options.MaxAngle = 0);
            Refuses("MaxPoints", () => options.MaxPoints = 0);
            Refuses("Continuity", () => options.Continuity = -1);
        }

        public static void OptionsReachTheLibrary()
        {
            Same(Saddle().Reduce(new ReduceOptions(3, 1) { DegreeV = 2, ExactDegree = true }).Geometry.Degrees, 3, 2);
            True(!Arc().Reduce(new ReduceOptions(3, 1) { Polynomial = true }).Geometry.IsRational);
            Same(Saddle().Elevate(5).Reduce(ReduceOptions.WithPoints(3, 6, 5)).Geometry.Counts, 6, 5);
            Fails(Status.LimitExceeded, "5", () => Quartic().Reduce(new ReduceOptions(3, 1e-9) { MaxPoints = 5 }));
            Fails(Status.InvalidInput, "tolerance", () => Quartic().Reduce(new ReduceOptions(3, -1)));
            Refuses("options", () => Quartic().Reduce(null));
        }

        public static void PiecesCoverTheirSource()
        {
            // The curve is 4 t + t^4, and Hermite's cubic on a span of length h is off by h^4 / 16.
            Geometry curve = Geometry.BezierCurve(1, new double[] { 0, 1, 2, 3, 5 });
            var options = new ReduceOptions(3, 0.01) { Splitting = Splitting.Halving };
            options.Method = ReductionMethod.Hermite;
            options.Ends = (EndCondition.C1, EndCondition.C1);
            IReadOnlyList<Piece> pieces = curve.ReduceToPieces(options);
            Same(pieces.Select(piece => piece.Domain[0].High), 0.5, 1);
            True(pieces[1].Bound >= 1 / 256.0 && pieces[1].Bound <= 0.01);
            Near(pieces[0].Bezier.Evaluate(0.5), 1);
            Piece whole = Triangle().Elevate(4).ReduceToPieces(new ReduceOptions(3, 1e-3)).Single();
            Near(whole.Corners, 1, 0, 0, 1, 0, 0);
            True(whole.Domain == null);
        }

        public static void NeedlessKnotsAndDegreesAreSeenThrough()
        {
            Near(Parabola().Halve().RemoveKnots(1e-9).Geometry.GetPoints(), 0, 0, 0.5, 0, 1, 1);
            Same(Trough().Elevate(5).TrueDegrees(1e-9), 2, 1);
            Same(Parabola().Elevate(5).TrueDegrees(1e-9), 2);
        }

        public static void TheBoundHoldsUnderTheMap()
        {
            Geometry arc = Arc();
            var options = new ReduceOptions(3, 0.03) { Polynomial = true, Geometric = true, Effort = Effort.High };
            Reduction reduction = arc.Reduce(options);
            ParameterMap map = reduction.Maps.Single();
            True(!map.IsIdentity && reduction.Bound <= 0.03);
            Geometry cubic = reduction.Geometry;
            True(Steps(50).Max(t => Distance(cubic.Evaluate(map.Forward(t)), arc.Evaluate(t))) <= reduction.Bound);
            Near(map.Backward(map.Forward(Steps(10))), Steps(10));
            Near(new ParameterMap(map.ToSpline()).Forward(0.3), map.Forward(0.3));
            Equal(1, arc.ReduceToPieces(options)[0].Maps.Count);
            True(new ParameterMap(Geometry.BezierCurve(1, Steps(1))).IsIdentity);
        }

        public static void MatchingFindsAnotherDomain()
        {
            Geometry stretched = Geometry.Curve(2, new double[] { 2, 2, 2, 6, 6, 6 }, 2, Parabola().GetPoints());
            var (bound, maps) = Parabola().Match(stretched, 1e-6);
            True(bound <= 1e-6);
            Near(3, maps.Single().Forward(0.25)[0], 1e-5);
        }

        public static void APlanGivesTheLinesOfLeastSquares()
        {
            // The best line for t^2 is t - 1/6, which is off by 1/6 at the ends.
            Plan plan = LinePlan();
            Equal((3, 2, 1), (plan.InputLength, plan.OutputLength, plan.Degrees.Single()));
            double[] input = { 0, 0, 1, 0, 0, 6 }, output = new double[4], bounds = new double[2];
            plan.Apply(input, output, bounds);
            Near(output, -1 / 6.0, 5 / 6.0, -1, 5);
            True(bounds[0] >= 1 / 6.0 && bounds[0] < 0.5 && bounds[1] >= 1);
            plan.Apply(Array.Empty<double>(), Array.Empty<double>());
            Fails(Status.BufferTooSmall, "needs 4", () => plan.Apply(input, Array.Empty<double>()));
            Fails(Status.BufferTooSmall, "bounds", () => plan.Apply(input, output, Array.Empty<double>()));
            Fails(Status.InvalidInput, "length is 4", () => plan.Apply(new double[4], output));
            Fails(Status.InvalidInput, "overlap", () => plan.Apply(input, input));
            Refuses("output", () => plan.Apply(input, null));
            Equal(5 * 3, new Plan(Shape.Surface, 4, 1, ReduceOptions.Unsplit(3), degreeV: 2).InputLength);
        }

#if NET
        public static void APlanWorksOnSpansWithoutAllocating()
        {
            Plan plan = LinePlan();
            double[] memory = { 0, 0, 6, 0, 0, 0 };
            plan.Apply(memory.AsSpan(0, 3), memory.AsSpan(3, 2));
            long before = GC.GetAllocatedBytesForCurrentThread();
            plan.Apply(memory.AsSpan(0, 3), memory.AsSpan(3, 2), memory.AsSpan(5));
            Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Near(memory.Take(5).ToArray(), 0, 0, 6, -1, 5);
            True(memory[5] >= 1);
        }
#endif

        private static Plan LinePlan()
        {
            ReduceOptions options = ReduceOptions.Unsplit(1);
            options.Ends = Free;
            return new Plan(Shape.Curve, 2, 1, options);
        }
    }
}
