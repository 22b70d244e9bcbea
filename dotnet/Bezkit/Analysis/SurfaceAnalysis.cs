using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>What is proved about a surface. Curvature is positive where it bends towards its normal.</summary>
    public sealed unsafe class SurfaceAnalysis
    {
        internal SurfaceAnalysis(AnalysisHandle analysis)
        {
            End(bezkit_analysis_describe(Begin(), analysis, out var info));
            End(bezkit_analysis_radius(Begin(), analysis, out var radius));
            PointClass = info.point_class;
            Convexity = info.convexity;
            Witness = Convexity == Convexity.No ? Numbers(info.witness, 2) : null;
            Tolerance = info.tolerance;
            SmallestRadius = Extremum.IfPresent(radius);
            Gaussian = new CurvatureRange(info.gaussian);
            Mean = new CurvatureRange(info.mean);
            Principal = new CurvatureRange(info.principal);
            Umbilics = Boxes(analysis, Regions.Umbilic);
            FlatPoints = Boxes(analysis, Regions.Flat);
            Singular = Boxes(analysis, Regions.Singular);
            Doubtful = Boxes(analysis, Regions.Doubt);
        }

        /// <summary>The kind of the points outside the singular regions.</summary>
        public PointClass PointClass { get; }

        /// <summary>Whether the surface is convex.</summary>
        public Convexity Convexity { get; }

        /// <summary>If it is not convex, the (u, v) of a point that shows it. Otherwise null.</summary>
        public IReadOnlyList<double> Witness { get; }

        /// <summary>The tolerance on the Gaussian curvature that was used.</summary>
        public double Tolerance { get; }

        /// <summary>The smallest radius outside the singular regions, or null if the surface has no area.</summary>
        public Extremum SmallestRadius { get; }

        /// <summary>The Gaussian curvature.</summary>
        public CurvatureRange Gaussian { get; }

        /// <summary>The mean curvature.</summary>
        public CurvatureRange Mean { get; }

        /// <summary>From the least of the lower principal curvature to the greatest of the higher.</summary>
        public CurvatureRange Principal { get; }

        /// <summary>Boxes that hold all regular points whose principal curvatures are equal.</summary>
        public IReadOnlyList<(Interval U, Interval V)> Umbilics { get; }

        /// <summary>Boxes that hold all regular points whose principal curvatures are both zero.</summary>
        public IReadOnlyList<(Interval U, Interval V)> FlatPoints { get; }

        /// <summary>Boxes that hold the poles, and all other points where the normal may vanish.</summary>
        public IReadOnlyList<(Interval U, Interval V)> Singular { get; }

        /// <summary>Boxes that hold the places where convexity is undecided.</summary>
        public IReadOnlyList<(Interval U, Interval V)> Doubtful { get; }

        private static IReadOnlyList<(Interval, Interval)> Boxes(AnalysisHandle analysis, Regions kind)
        {
            IReadOnlyList<Interval> sides = Ranges(Fetch<double>(
                (buffer, capacity, size) => bezkit_analysis_regions(Begin(), analysis, kind, buffer, capacity, size)));
            return ListOf(sides.Count / 2, index => (sides[2 * index], sides[2 * index + 1]));
        }
    }

    /// <summary>Proved bounds on a curvature of a surface.</summary>
    public sealed unsafe class CurvatureRange
    {
        internal CurvatureRange(bezkit_curvature_info info)
        {
            Bounds = new Interval(info.bounds);
            Regular = new ValueRange(info.regular, 2);
            IsAccurate = info.is_accurate != 0;
        }

        /// <summary>
        /// The bounds over the whole surface. One is infinite if there is none near a singular place.
        /// </summary>
        public Interval Bounds { get; }

        /// <summary>The bounds outside the singular regions.</summary>
        public ValueRange Regular { get; }

        /// <summary>Whether those have the accuracy that was asked for. They are true in any case.</summary>
        public bool IsAccurate { get; }
    }
}
