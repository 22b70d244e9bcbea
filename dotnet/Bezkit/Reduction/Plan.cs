using System;
using System.Collections.Generic;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// The prepared reduction of many polynomial Bézier functions of one shape, degree and dimension. It never changes.
    /// The arrays that it works on are pinned, not copied.
    /// </summary>
    public sealed unsafe class Plan : IDisposable
    {
        private readonly PlanHandle handle;
        private readonly bezkit_plan_info info;

        /// <summary>
        /// Prepares for sources of a degree, or of another in v. A plan never splits, so make its options with
        /// <see cref="ReduceOptions.Unsplit"/>.
        /// </summary>
        public Plan(Shape shape, int degree, int dimension, ReduceOptions options, int? degreeV = null)
        {
            End(bezkit_plan_new(
                Begin(), shape, Whole(degree, nameof(degree)), Whole(degreeV ?? degree, nameof(degreeV)),
                Whole(dimension, nameof(dimension)), ref Required(options, nameof(options)).Fields, out handle));
            End(bezkit_plan_describe(Begin(), handle, out info));
            Degrees = PerDirection(shape == Shape.Curve ? 1 : 2, info.degree_0, info.degree_1);
        }

        /// <summary>The degree of the results in each direction.</summary>
        public IReadOnlyList<int> Degrees { get; }

        /// <summary>How many numbers each source has: its control points times the dimension.</summary>
        public int InputLength => info.input_length;

        /// <summary>How many numbers each result has.</summary>
        public int OutputLength => info.output_length;

        /// <summary>
        /// Reduces the sources that follow each other in the input, and writes the results to the start of the output.
        /// The bounds get a proved bound for each, and without them nothing is proved. The three must not overlap.
        /// </summary>
        public void Apply(
            double[] input, double[] output, double[] bounds = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            fixed (double* sources = Required(input, nameof(input)), results = Required(output, nameof(output)))
            fixed (double* proved = bounds)
            {
                ApplyPinned(
                    Begin(progress, cancellationToken), sources, input.Length, results, output.Length,
                    bounds == null ? null : NonNull(proved), bounds?.Length ?? 0);
            }
        }

#if NET
        /// <summary>The same for spans. If that of the bounds is empty, nothing is proved.</summary>
        public void Apply(
            ReadOnlySpan<double> input, Span<double> output, Span<double> bounds = default,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            fixed (double* sources = input, results = output, proved = bounds)
            {
                ApplyPinned(
                    Begin(progress, cancellationToken), sources, input.Length, results, output.Length,
                    proved, bounds.Length);
            }
        }
#endif

        /// <inheritdoc cref="Geometry.Dispose"/>
        public void Dispose() => handle.Dispose();

        private void ApplyPinned(
            ContextHandle context, double* input, int length, double* output, int capacity, double* bounds, int room) =>
            End(bezkit_plan_apply(
                context, Live(handle, nameof(Plan)), NonNull(input), length, NonNull(output), capacity, null,
                bounds, room));
    }
}
