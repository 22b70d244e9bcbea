using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>The request of a reduction. Calls may share it, as long as nothing changes it meanwhile.</summary>
    public sealed unsafe class ReduceOptions
    {
        internal bezkit_options Fields;

        /// <summary>Asks for at most this degree in each direction, within a distance from the source.</summary>
        public ReduceOptions(int degree, double tolerance)
        {
            Initialise(bezkit_options_init(out Fields, sizeof(bezkit_options)));
            Fields.degree_0 = Fields.degree_1 = Whole(degree, nameof(degree));
            Fields.tolerance = tolerance;
        }

        /// <summary>The highest degree of a surface in v. At first it is the same as in u.</summary>
        public int DegreeV { get => Fields.degree_1; set => Fields.degree_1 = Whole(value, nameof(DegreeV)); }

        /// <summary>The most control points that the result may have, or null for no cap.</summary>
        public int? MaxPoints
        {
            get => UnlessZero(Fields.max_points);
            set => Fields.max_points = OrZero(value, nameof(MaxPoints));
        }

        /// <summary>The largest angle in radians between tangents or normals, or null for none. It is proved.</summary>
        public double? MaxAngle
        {
            get => UnlessZero(Fields.max_angle);
            set => Fields.max_angle = OrZero(value, nameof(MaxAngle));
        }

        /// <summary>The order of continuity at every knot of the result, or null to follow the source.</summary>
        public int? Continuity
        {
            get => Fields.continuity < 0 ? (int?)null : Fields.continuity;
            set => Fields.continuity = value.HasValue ? (int)Whole(value.Value, nameof(Continuity)) : -1;
        }

        /// <summary>
        /// What the result shares with its source at the start and at the end of each direction. For an order above 2,
        /// cast that number to an <see cref="EndCondition"/>.
        /// </summary>
        public (EndCondition Start, EndCondition End) Ends
        {
            get => (Fields.ends_0, Fields.ends_1);
            set
            {
                Fields.ends_0 = value.Start;
                Fields.ends_1 = value.End;
            }
        }

        /// <summary>How one Bézier piece is reduced.</summary>
        public ReductionMethod Method { get => Fields.method; set => Fields.method = value; }

        /// <summary>Where a reduction to Bézier pieces splits.</summary>
        public Splitting Splitting { get => Fields.splitting; set => Fields.splitting = value; }

        /// <summary>How long to search for a spline with few control points.</summary>
        public Effort Effort { get => Fields.effort; set => Fields.effort = value; }

        /// <summary>The result has no weights.</summary>
        public bool Polynomial { get => Fields.polynomial != 0; set => Fields.polynomial = Flag(value); }

        /// <summary>The result has exactly the degree, rather than at most that.</summary>
        public bool ExactDegree { get => Fields.exact_degree != 0; set => Fields.exact_degree = Flag(value); }

        /// <summary>Each boundary of a surface is reduced on its own, so that neighbours still meet.</summary>
        public bool Watertight { get => Fields.watertight != 0; set => Fields.watertight = Flag(value); }

        /// <summary>What conforms already is refitted too, wherever that saves control points.</summary>
        public bool Simplify { get => Fields.simplify != 0; set => Fields.simplify = Flag(value); }

        /// <summary>A planar curve gains no inflection. It is proved.</summary>
        public bool KeepConvex { get => Fields.keep_convex != 0; set => Fields.keep_convex = Flag(value); }

        /// <summary>
        /// The parameters slide along the shape, wherever that saves control points. The bound then holds under a
        /// <see cref="ParameterMap"/>.
        /// </summary>
        public bool Geometric { get => Fields.geometric != 0; set => Fields.geometric = Flag(value); }

        /// <summary>Asks for a degree without splitting or new knots. The bound then tells the error.</summary>
        public static ReduceOptions Unsplit(int degree)
        {
            var options = new ReduceOptions(degree, 0);
            options.Fields.no_split = 1;
            return options;
        }

        /// <summary>
        /// Asks for a number of control points in each direction, or for another in v. The bound then tells the error.
        /// </summary>
        public static ReduceOptions WithPoints(int degree, int count, int? countV = null)
        {
            var options = new ReduceOptions(degree, 0);
            options.Fields.points_0 = Positive(count, nameof(count));
            options.Fields.points_1 = OrZero(countV, nameof(countV));
            return options;
        }
    }
}
