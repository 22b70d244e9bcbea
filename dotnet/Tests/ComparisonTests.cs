using System;
using System.Collections.Generic;
using System.Linq;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    internal static class ComparisonTests
    {
        public static void TotalsOfAModelInCentimetres()
        {
            Comparison comparison = Cad.Compare(Pair("MILLI", "CENTI"), Pair("#51=PLANE", "#51=PLANK"));
            Equal(((2, 2, 8), 10.0, 1), (comparison.Placed, comparison.Unit, comparison.FaultyFaces));
            Equal((4, 6), (comparison.AnalyticFaces, comparison.AnalyticCurves));
        }

        public static void ALiftedSurfaceMovesMostAtAQuarter()
        {
            IReadOnlyList<SplineChange> splines = Lifted().Splines;
            Equal(("#20", "slide", "#50"), (splines[0].Name, splines[0].Part, splines[0].Faces.Single()));
            Near(10, splines[0].At[0], 0.1);
            Near(0.55, splines[0].Used[0].High, 0.05);
            True(splines[1].At == null && splines[1].Used.Count == 0);
        }

        public static void ItsFootGainsAKink()
        {
            // At the far end the slope becomes 4/40, and the second derivative -24/40^2.
            EdgeChange foot = Lifted().Edges.Single(edge => edge.Name == "#43");
            Same(foot.Faces.Append(foot.Part), "#50", "#70", "slide");
            True(foot.WasSmooth && foot.HasNewKink && foot.HasLostCurvature && !foot.HasNewGap);
            Near(0, foot.Kink.Before);
            Near(Math.Atan(0.1) * 180 / Math.PI, foot.Kink.After, 1e-6);
            Near(0.015 / Math.Pow(1.01, 1.5), foot.CurvatureJump.After, 1e-6);
            Near(10, foot.KinkAt[1], 1e-6);
        }

        public static void ItsTopGainsAGap()
        {
            // It rises by 1/4 there, at a slope of less than 0.2.
            EdgeChange top = Lifted().Edges.Single(edge => edge.Name == "#41");
            True(top.HasNewGap && top.Kink.Before == null && top.KinkAt == null);
            Near(0.2475, top.Gap.After, 0.0025);
            Near(0, top.VertexGap.After);
            Near(20, top.GapAt[0], 1e-6);
        }

        /// <summary>The ramp rises by 4 u (1 - u)^3 v.</summary>
        private static Comparison Lifted() => Cad.Compare(
            Ramp(), Ramp("(10.,10.,0.)", "(10.,10.,1.)"),
            new ConvertOptions { Sewing = 1e-3, MaxGapIsResolution = true });
    }
}
