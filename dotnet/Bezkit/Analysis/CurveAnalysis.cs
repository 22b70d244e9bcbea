using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>What is proved about a curve outside its singular intervals. Corners at knots do not count.</summary>
    public sealed unsafe class CurveAnalysis
    {
        internal CurveAnalysis(CurveAnalysisHandle analysis)
        {
            End(bezkit_curve_analysis_describe(Begin(), analysis, out var info));
            Normal = Numbers(info.normal, 3);
            Curvature = new ValueRange(info.curvature, 1);
            SmallestRadius = new Interval(info.smallest_radius);
            SmallestRadiusAt = info.smallest_radius_at;
            Inflections = Found(analysis, Intervals.Inflections);
            Singular = Found(analysis, Intervals.Singular);
        }

        /// <summary>The unit normal of the curve's plane, or null if it is not planar.</summary>
        public IReadOnlyList<double> Normal { get; }

        /// <summary>The curvature. For a planar curve it is positive in anticlockwise turns about the normal.</summary>
        public ValueRange Curvature { get; }

        /// <summary>Bounds on the smallest radius. The upper one is infinite if the curve may be straight.</summary>
        public Interval SmallestRadius { get; }

        /// <summary>A parameter at which the radius is at most that upper bound.</summary>
        public double SmallestRadiusAt { get; }

        /// <summary>The intervals across which the curvature of a planar curve changes its sign.</summary>
        public IReadOnlyList<Interval> Inflections { get; }

        /// <summary>Intervals that hold the cusps, and all other points where the tangent nearly vanishes.</summary>
        public IReadOnlyList<Interval> Singular { get; }

        private static IReadOnlyList<Interval> Found(CurveAnalysisHandle analysis, Intervals kind) =>
            Ranges(Fetch<double>((buffer, capacity, size) =>
                bezkit_curve_analysis_intervals(Begin(), analysis, kind, buffer, capacity, size)));
    }
}
