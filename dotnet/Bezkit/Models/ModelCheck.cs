using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>The measurements of a model's edges, and the faults that were found.</summary>
    public sealed unsafe class ModelCheck
    {
        internal ModelCheck(CheckHandle check)
        {
            End(bezkit_check_describe(Begin(), check, out var info));
            Edges = ListOf(info.edge_count, index => new EdgeCheck(check, index));
            Findings = ListOf(info.finding_count, index => new Finding(check, index));
        }

        /// <summary>The edges. Those of a part count once, however often it is placed.</summary>
        public IReadOnlyList<EdgeCheck> Edges { get; }

        /// <summary>The faults, worst first.</summary>
        public IReadOnlyList<Finding> Findings { get; }

        internal static string Text(CheckHandle check, CheckTextKind kind, int index) => FetchText(
            (buffer, capacity, size) => bezkit_check_text(Begin(), check, kind, index, buffer, capacity, size));

        internal static IReadOnlyList<int> Faces(Filler<Size> fill)
        {
            Size[] faces = Fetch(fill, 2);
            return ListOf(faces.Length, index => (int)faces[index]);
        }
    }
}
