using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>What is proved about the faces of one part. The totals leave out those that have failed.</summary>
    public sealed class PartAnalysis
    {
        internal PartAnalysis(ModelAnalysisHandle analysis, int part, int faceCount)
        {
            End(bezkit_model_analysis_part(Begin(), analysis, part, out var info));
            Convex = Extremum.IfPresent(info.convex);
            Concave = Extremum.IfPresent(info.concave);
            ConvexFace = Convex == null ? (int?)null : (int)info.convex_face;
            ConcaveFace = Concave == null ? (int?)null : (int)info.concave_face;
            Faces = ListOf(faceCount, face => new FaceAnalysis(analysis, part, face));
        }

        /// <summary>The smallest convex radius, or null if there is none.</summary>
        public Extremum Convex { get; }

        /// <summary>The smallest concave radius, or null if there is none.</summary>
        public Extremum Concave { get; }

        /// <summary>The index of the face that holds the place of the convex radius.</summary>
        public int? ConvexFace { get; }

        /// <summary>The index of the face that holds the place of the concave radius.</summary>
        public int? ConcaveFace { get; }

        /// <summary>The figures of each face.</summary>
        public IReadOnlyList<FaceAnalysis> Faces { get; }
    }
}
