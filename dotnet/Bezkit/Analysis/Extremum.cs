using System.Collections.Generic;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>A smallest radius or an extreme angle: proved bounds on it, and where it was found.</summary>
    public sealed unsafe class Extremum
    {
        private Extremum(bezkit_extremum_info info)
        {
            Bounds = new Interval(info.low, info.high);
            Parameters = Numbers(info.parameters, 2);
            Point = Numbers(info.point, 3);
            IsBesideSingular = info.is_beside_singular != 0;
        }

        /// <summary>
        /// The true figure lies between these. A radius has no finite upper one if nothing need bend.
        /// </summary>
        public Interval Bounds { get; }

        /// <summary>The (u, v) of a place whose figure lies between the bounds.</summary>
        public IReadOnlyList<double> Parameters { get; }

        /// <summary>The point there.</summary>
        public IReadOnlyList<double> Point { get; }

        /// <summary>The place is next to a singular one, towards which the figure may go on changing.</summary>
        public bool IsBesideSingular { get; }

        internal static Extremum IfPresent(bezkit_extremum_info info) =>
            info.is_present != 0 ? new Extremum(info) : null;
    }
}
