using System.Collections.Generic;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>Proved bounds on a scalar function, and where it comes nearest to them.</summary>
    public sealed unsafe class ValueRange
    {
        internal ValueRange(bezkit_range_info info, int directions)
        {
            Bounds = new Interval(info.low, info.high);
            LowAt = Numbers(info.low_at, directions);
            HighAt = Numbers(info.high_at, directions);
        }

        /// <summary>Every value lies between these, rounding included.</summary>
        public Interval Bounds { get; }

        /// <summary>The parameters of the lowest value found.</summary>
        public IReadOnlyList<double> LowAt { get; }

        /// <summary>The parameters of the highest value found.</summary>
        public IReadOnlyList<double> HighAt { get; }
    }
}
