using System;
using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// What is proved about one face within its trimming, and outside its singular places. Radii are in millimetres as
    /// the part is placed, and points are in the part's own coordinates. A figure that the face lacks is null.
    /// </summary>
    public sealed unsafe class FaceAnalysis
    {
        internal FaceAnalysis(ModelAnalysisHandle analysis, int part, int face)
        {
            var info = default(bezkit_face_analysis_info);
            Singular = Array.AsReadOnly(Fetch<double>((buffer, capacity, size) =>
                bezkit_model_analysis_face(Begin(), analysis, part, face, out info, buffer, capacity, size)));
            Error = Failure(info.status, (buffer, capacity, size) =>
                bezkit_model_analysis_message(Begin(), analysis, part, face, buffer, capacity, size));
            Convex = Extremum.IfPresent(info.convex);
            Concave = Extremum.IfPresent(info.concave);
            LowestDraft = Extremum.IfPresent(info.lowest_draft);
            HighestDraft = Extremum.IfPresent(info.highest_draft);
            IsBelowDraft = info.is_below_draft != 0;
            HasArea = info.has_area != 0;
            IsAccurate = info.is_accurate != 0;
        }

        /// <summary>The smallest radius with which it bulges outwards, if that is below 1000 times its size.</summary>
        public Extremum Convex { get; }

        /// <summary>The same for a hollow.</summary>
        public Extremum Concave { get; }

        /// <summary>Its lowest draft in all placements, in degrees. It is negative where it faces away.</summary>
        public Extremum LowestDraft { get; }

        /// <summary>Its highest draft.</summary>
        public Extremum HighestDraft { get; }

        /// <summary>Whether it falls short of the least draft, or has angles of both signs.</summary>
        public bool IsBelowDraft { get; }

        /// <summary>Whether it has an area. Without one it has no figures.</summary>
        public bool HasArea { get; }

        /// <summary>Whether the bounds are as close as was asked for. They are true in any case.</summary>
        public bool IsAccurate { get; }

        /// <summary>The x, y and z of a point of each of its singular places.</summary>
        public IReadOnlyList<double> Singular { get; }

        /// <summary>Why it has no figures, or null if it has not failed.</summary>
        public BezkitException Error { get; }
    }
}
