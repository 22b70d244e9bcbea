using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// What has become of a model in a second file, measured by sampling. Lengths are in millimetres. A part counts
    /// once, however often it is placed, and places are in the whole model, at the first instance of their part.
    /// </summary>
    public sealed unsafe class Comparison
    {
        private readonly bezkit_comparison_info info;

        internal Comparison(ComparisonHandle comparison)
        {
            End(bezkit_comparison_describe(Begin(), comparison, out info));
            Splines = ListOf(info.spline_count, index => new SplineChange(comparison, index));
            Edges = ListOf(info.edge_count, index => new EdgeChange(comparison, index));
        }

        /// <summary>The splines of the first file, in its order.</summary>
        public IReadOnlyList<SplineChange> Splines { get; }

        /// <summary>The edges of the first file, and then those that only the second has.</summary>
        public IReadOnlyList<EdgeChange> Edges { get; }

        /// <summary>The numbers of parts, solids and faces in all instances of the first file.</summary>
        public (int Parts, int Solids, int Faces) Placed =>
            ((int)info.placed_parts, (int)info.placed_solids, (int)info.placed_faces);

        /// <summary>The number of faces whose surface holds no spline. A conversion leaves them exact.</summary>
        public int AnalyticFaces => info.analytic_faces;

        /// <summary>The number of edges whose curve holds no spline, and is exact likewise.</summary>
        public int AnalyticCurves => info.analytic_curves;

        /// <summary>The number of faces that cannot be understood, in the file that has more.</summary>
        public int FaultyFaces => info.faulty_faces;

        /// <summary>The millimetres in the first file's unit of length.</summary>
        public double Unit => info.unit;

        internal static string Text(ComparisonHandle comparison, ComparisonTextKind kind, int index, int face = 0) =>
            FetchText((buffer, capacity, size) =>
                bezkit_comparison_text(Begin(), comparison, kind, index, face, buffer, capacity, size));
    }
}
