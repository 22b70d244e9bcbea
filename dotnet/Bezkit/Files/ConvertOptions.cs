using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// What a conversion does for a model as a whole. Lengths are in millimetres. A spline fails if it cannot keep a
    /// limit that is set here.
    /// </summary>
    public sealed unsafe class ConvertOptions
    {
        internal bezkit_convert_options Fields;

        /// <summary>Starts with the defaults.</summary>
        public ConvertOptions() => Initialise(bezkit_convert_options_init(out Fields, sizeof(bezkit_convert_options)));

        /// <summary>The limit on the kink of smooth edges, in degrees. With null, one above 0.1° gets a note.</summary>
        public double? MaxKink
        {
            get => UnlessZero(Fields.max_kink);
            set => Fields.max_kink = OrZero(value, nameof(MaxKink));
        }

        /// <summary>There is no limit on kinks. <see cref="MaxKink"/> must then be null.</summary>
        public bool NoMaxKink { get => Fields.no_max_kink != 0; set => Fields.no_max_kink = Flag(value); }

        /// <summary>The limit on the distance of edges from their faces and vertices, or null for none.</summary>
        public double? MaxGap
        {
            get => UnlessZero(Fields.max_gap);
            set => Fields.max_gap = OrZero(value, nameof(MaxGap));
        }

        /// <summary>The limit on gaps is the source's resolution. <see cref="MaxGap"/> must then be null.</summary>
        public bool MaxGapIsResolution
        {
            get => Fields.max_gap_is_resolution != 0;
            set => Fields.max_gap_is_resolution = Flag(value);
        }

        /// <summary>The curvature stays continuous across the edges where it is.</summary>
        public bool KeepCurvature { get => Fields.keep_curvature != 0; set => Fields.keep_curvature = Flag(value); }

        /// <summary>A spline is fitted and proved only where faces and edges use it.</summary>
        public bool Trim { get => Fields.trim != 0; set => Fields.trim = Flag(value); }

        /// <summary>The resolution for the new file to state, or null to keep that of the source.</summary>
        public double? Resolution
        {
            get => UnlessZero(Fields.resolution);
            set => Fields.resolution = OrZero(value, nameof(Resolution));
        }

        /// <summary>The distance within which loose faces are neighbours, as for a <see cref="Model"/>.</summary>
        public double? Sewing
        {
            get => UnlessZero(Fields.sewing);
            set => Fields.sewing = OrZero(value, nameof(Sewing));
        }
    }
}
