using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>Knots, basis functions and the forms of a polynomial.</summary>
    public static unsafe class Basis
    {
        /// <summary>
        /// Whole-number knots for the domain [0, pointCount − degree]. If they are clamped, a curve starts and ends at
        /// a control point.
        /// </summary>
        public static double[] UniformKnots(int degree, int pointCount, bool clamped = true) =>
            Fetch<double>((buffer, capacity, size) => bezkit_knots_uniform(
                Begin(), Whole(degree, nameof(degree)), Whole(pointCount, nameof(pointCount)), Flag(clamped),
                buffer, capacity, size));

        /// <summary>
        /// The degree + 1 B-spline basis functions that are not zero at t, then their derivatives up to an order, and
        /// the index of the first function.
        /// </summary>
        public static (int First, double[] Values) Evaluate(int degree, double[] knots, double t, int order = 0)
        {
            Size first = 0;
            double[] values = Fetch<double>((buffer, capacity, size) => bezkit_knots_basis(
                Begin(), Whole(degree, nameof(degree)), knots, Required(knots, nameof(knots)).Length, t,
                Whole(order, nameof(order)), out first, buffer, capacity, size));
            return ((int)first, values);
        }

        /// <summary>
        /// Rewrites the coefficients of a polynomial curve in another form, or those of a patch if there is a degree in
        /// v. From or to the monomial or uniform form, rounding errors grow about threefold with each degree.
        /// </summary>
        public static double[] Convert(
            Form source, Form target, int dimension, double[] coefficients, int degree, int? degreeV = null)
        {
            int count = PointCount(dimension, coefficients, nameof(coefficients));
            return Fetch<double>(
                (buffer, capacity, size) => bezkit_form_convert(
                    Begin(), source, target, degreeV.HasValue ? Shape.Surface : Shape.Curve,
                    Whole(degree, nameof(degree)), Whole(degreeV ?? 0, nameof(degreeV)), dimension, coefficients, count,
                    buffer, capacity, size),
                coefficients.Length);
        }
    }
}
