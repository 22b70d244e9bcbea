namespace Bezkit
{
    /// <summary>A range of parameters, or a pair of proved bounds. It includes its ends.</summary>
    public readonly struct Interval
    {
        internal Interval(double low, double high)
        {
            Low = low;
            High = high;
        }

        internal unsafe Interval(double* ends) : this(ends[0], ends[1])
        {
        }

        /// <summary>The first parameter, or the lower bound.</summary>
        public double Low { get; }

        /// <summary>The last parameter, or the upper bound.</summary>
        public double High { get; }

        /// <summary>The two ends, as in "[0, 1]".</summary>
        public override string ToString() => System.FormattableString.Invariant($"[{Low:R}, {High:R}]");
    }
}
