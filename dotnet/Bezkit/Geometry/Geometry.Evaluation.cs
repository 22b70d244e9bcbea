using System;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    public sealed unsafe partial class Geometry
    {
        /// <summary>The points at any number of places: a t for each on a curve, and otherwise a pair (u, v).</summary>
        public double[] Evaluate(params double[] parameters)
        {
            double[] values = Allocate<double>(checked(CountPlaces(parameters) * Dimension));
            fixed (double* places = parameters, written = values)
            {
                EvaluatePinned(places, parameters.Length, written, values.Length);
            }
            return values;
        }

#if NET
        /// <summary>Writes the points at the parameters to the start of your own memory.</summary>
        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values)
        {
            fixed (double* places = parameters, written = values)
            {
                EvaluatePinned(places, parameters.Length, written, values.Length);
            }
        }
#endif

        /// <summary>A quantity at each place, as <see cref="Evaluate(double[])"/> takes them.</summary>
        public double[] Sample(Quantity quantity, double[] parameters, CancellationToken cancellationToken = default) =>
            Fetch<double>((buffer, capacity, size) => bezkit_geometry_sample(
                Begin(null, cancellationToken), Handle, quantity, parameters, CountPlaces(parameters),
                buffer, capacity, size));

        /// <summary>A quantity of a surface at each u with each v. That is faster than listing the places.</summary>
        public double[] Sample(
            Quantity quantity, double[] u, double[] v, CancellationToken cancellationToken = default) =>
            Fetch<double>((buffer, capacity, size) => bezkit_geometry_sample_grid(
                Begin(null, cancellationToken), Handle, quantity, u, Required(u, nameof(u)).Length,
                v, Required(v, nameof(v)).Length, buffer, capacity, size));

        /// <summary>
        /// The point and all derivatives up to an order, at each place: C, C', C'' and so on for a curve, and otherwise
        /// S, Su, Sv, Suu, Suv, Svv and so on. At a knot they are those of the span after it.
        /// </summary>
        public double[] Derivatives(int order, double[] parameters, CancellationToken cancellationToken = default) =>
            Sample(UpTo(order), parameters, cancellationToken);

        /// <summary>The point and all derivatives of a surface up to an order, at each u with each v.</summary>
        public double[] Derivatives(int order, double[] u, double[] v, CancellationToken cancellationToken = default) =>
            Sample(UpTo(order), u, v, cancellationToken);

        /// <summary>Makes a polyline within the tolerance of a curve, or triangles within that of a surface.</summary>
        public Mesh ToMesh(
            double tolerance, int maxVertices = Mesh.DefaultMaxVertices,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_mesh_new(
                Begin(progress, cancellationToken), Handle, tolerance, Whole(maxVertices, nameof(maxVertices)),
                out var result));
            return new Mesh(result);
        }

        private static Quantity UpTo(int order) => (Quantity)(int)Whole(order, nameof(order));

        private int CountPlaces(double[] parameters) =>
            Groups(info.directions, Required(parameters, nameof(parameters)).Length, nameof(parameters));

        private void EvaluatePinned(double* parameters, int length, double* values, int capacity) =>
            End(bezkit_geometry_evaluate(
                Begin(), Handle, NonNull(parameters), Groups(info.directions, length, nameof(parameters)),
                NonNull(values), capacity, null));
    }
}
