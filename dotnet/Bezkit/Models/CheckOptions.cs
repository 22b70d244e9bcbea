using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>The limits of a receiver. Null stands for the default of the command <c>bezkit check</c>.</summary>
    public sealed unsafe class CheckOptions
    {
        internal bezkit_check_options Fields;

        /// <summary>Starts with the defaults.</summary>
        public CheckOptions() => Initialise(bezkit_check_options_init(out Fields, sizeof(bezkit_check_options)));

        /// <summary>The highest degree of a spline. By default any will do.</summary>
        public int? Degree { get => UnlessZero(Fields.degree); set => Fields.degree = OrZero(value, nameof(Degree)); }

        /// <summary>Splines must not be rational.</summary>
        public bool Polynomial { get => Fields.polynomial != 0; set => Fields.polynomial = Flag(value); }

        /// <summary>The largest gap between an edge and its faces, in mm. By default the file's resolution.</summary>
        public double? MaxGap
        {
            get => UnlessZero(Fields.max_gap);
            set => Fields.max_gap = OrZero(value, nameof(MaxGap));
        }

        /// <summary>The largest angle in degrees at which faces count as tangent. By default 0.1.</summary>
        public double? MaxKink
        {
            get => UnlessZero(Fields.max_kink);
            set => Fields.max_kink = OrZero(value, nameof(MaxKink));
        }

        /// <summary>The length of the shortest edge or segment of a spline, in mm.</summary>
        public double? MinSegment
        {
            get => UnlessZero(Fields.min_segment);
            set => Fields.min_segment = OrZero(value, nameof(MinSegment));
        }
    }
}
