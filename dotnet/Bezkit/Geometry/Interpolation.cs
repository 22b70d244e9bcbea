using static Bezkit.Arguments;

namespace Bezkit
{
    /// <summary>How to interpolate along one direction.</summary>
    public sealed class Interpolation
    {
        internal bezkit_interpolation Fields;

        /// <summary>Asks for the open C2 spline by chord length, through this many points.</summary>
        public Interpolation(int count) => Fields.count = Whole(count, nameof(count));

        /// <summary>Each point takes the slope of the chord between its neighbours, which gives C1, not C2.</summary>
        public bool Local { get => Fields.local != 0; set => Fields.local = Flag(value); }

        /// <summary>The spline returns smoothly to the first point, which you may repeat at the end or not.</summary>
        public bool Closed { get => Fields.closed != 0; set => Fields.closed = Flag(value); }

        /// <summary>The parameters of the points, which start at 0 and become the knots.</summary>
        public Spacing Spacing { get => Fields.spacing; set => Fields.spacing = value; }
    }
}
