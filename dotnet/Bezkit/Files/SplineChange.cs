using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>One spline before and after a conversion.</summary>
    public sealed unsafe class SplineChange
    {
        internal SplineChange(ComparisonHandle comparison, int index)
        {
            var written = default(bezkit_spline_change_info);
            Used = Ranges(Fetch<double>((buffer, capacity, size) =>
                bezkit_comparison_spline(Begin(), comparison, index, out written, buffer, capacity, size)));
            bezkit_spline_change_info info = written;
            At = Numbers(info.at, 3);
            Name = Comparison.Text(comparison, ComparisonTextKind.SplineName, index);
            Part = Comparison.Text(comparison, ComparisonTextKind.SplinePart, index);
            Faces = ListOf(
                written.face_count, face => Comparison.Text(comparison, ComparisonTextKind.SplineFace, index, face));
        }

        /// <summary>Its number, as in "#307" or "D391".</summary>
        public string Name { get; }

        /// <summary>The name of the first part that uses it. It is empty if none does.</summary>
        public string Part { get; }

        /// <summary>The numbers of the faces that it shapes or bounds in that part.</summary>
        public IReadOnlyList<string> Faces { get; }

        /// <summary>The point at which it has moved most, or null if it has not or cannot be compared.</summary>
        public IReadOnlyList<double> At { get; }

        /// <summary>
        /// If it has changed and is used only in part, ranges that enclose that part. Otherwise empty.
        /// </summary>
        public IReadOnlyList<Interval> Used { get; }
    }
}
