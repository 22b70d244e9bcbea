using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// What was measured along one edge, by sampling. Lengths are in millimetres, and places in the coordinates of its
    /// part. What does not apply, such as the kink of an edge with one face, is null.
    /// </summary>
    public sealed unsafe class EdgeCheck
    {
        private bezkit_edge_info info;

        internal EdgeCheck(CheckHandle check, int index)
        {
            Name = ModelCheck.Text(check, CheckTextKind.EdgeName, index);
            Faces = ModelCheck.Faces(
                (buffer, capacity, size) => bezkit_check_edge(Begin(), check, index, out info, buffer, capacity, size));
            bezkit_edge_info places = info;
            GapAt = Numbers(places.at, 3);
            KinkAt = Numbers(places.kink_at, 3);
            CurvatureJumpAt = Numbers(places.curvature_at, 3);
        }

        /// <summary>Its number, as in "#307" or "D391".</summary>
        public string Name { get; }

        /// <summary>The index of its part.</summary>
        public int Part => info.part;

        /// <summary>The indices of its faces in that part.</summary>
        public IReadOnlyList<int> Faces { get; }

        /// <summary>Its length.</summary>
        public double Length => info.length;

        /// <summary>Its largest distance from its faces.</summary>
        public double? Gap => UnlessNaN(info.gap);

        /// <summary>The largest angle between the normals of its faces, in degrees. 0 is smooth.</summary>
        public double? Kink => UnlessNaN(info.kink);

        /// <summary>The largest jump in curvature across it, per millimetre.</summary>
        public double? CurvatureJump => UnlessNaN(info.curvature_jump);

        /// <summary>The place of the gap.</summary>
        public IReadOnlyList<double> GapAt { get; }

        /// <summary>The place of the kink.</summary>
        public IReadOnlyList<double> KinkAt { get; }

        /// <summary>The place of the jump.</summary>
        public IReadOnlyList<double> CurvatureJumpAt { get; }
    }
}
