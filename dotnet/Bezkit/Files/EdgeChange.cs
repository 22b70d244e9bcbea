using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// One edge before and after a conversion. A figure or a place is null if that file lacks the edge, or if it does
    /// not apply, such as the kink of an edge with one face.
    /// </summary>
    public sealed unsafe class EdgeChange
    {
        internal EdgeChange(ComparisonHandle comparison, int index)
        {
            End(bezkit_comparison_edge(Begin(), comparison, index, out var info));
            Name = Comparison.Text(comparison, ComparisonTextKind.EdgeName, index);
            Part = Comparison.Text(comparison, ComparisonTextKind.EdgePart, index);
            Faces = ListOf(
                info.face_count, face => Comparison.Text(comparison, ComparisonTextKind.EdgeFace, index, face));
            Gap = Pair(info.gap);
            VertexGap = Pair(info.vertex_gap);
            Kink = Pair(info.kink);
            CurvatureJump = Pair(info.curvature_jump);
            GapAt = Numbers(info.gap_at, 3);
            KinkAt = Numbers(info.kink_at, 3);
            WasSmooth = info.was_smooth != 0;
            HasNewKink = info.has_new_kink != 0;
            HasNewGap = info.has_new_gap != 0;
            HasLostCurvature = info.has_lost_curvature != 0;
        }

        /// <summary>Its number, or that of its curve if it has none.</summary>
        public string Name { get; }

        /// <summary>The name of its part.</summary>
        public string Part { get; }

        /// <summary>The numbers of its faces. A seam has the same face twice.</summary>
        public IReadOnlyList<string> Faces { get; }

        /// <summary>Its largest distance from one of its faces.</summary>
        public (double? Before, double? After) Gap { get; }

        /// <summary>The larger distance of its two ends from their vertices.</summary>
        public (double? Before, double? After) VertexGap { get; }

        /// <summary>The largest angle between the normals of its two faces, in degrees.</summary>
        public (double? Before, double? After) Kink { get; }

        /// <summary>The largest jump in curvature across it, per millimetre.</summary>
        public (double? Before, double? After) CurvatureJump { get; }

        /// <summary>The place of the gap in the second file.</summary>
        public IReadOnlyList<double> GapAt { get; }

        /// <summary>The place of the kink in the second file.</summary>
        public IReadOnlyList<double> KinkAt { get; }

        /// <summary>Whether its faces met at less than 0.5°.</summary>
        public bool WasSmooth { get; }

        /// <summary>Whether it misses the limit on kinks.</summary>
        public bool HasNewKink { get; }

        /// <summary>Whether it or one of its vertices misses the limit on gaps.</summary>
        public bool HasNewGap { get; }

        /// <summary>Whether the curvature was continuous across it and no longer is.</summary>
        public bool HasLostCurvature { get; }

        private static (double?, double?) Pair(double* figures) => (UnlessNaN(figures[0]), UnlessNaN(figures[1]));
    }
}
