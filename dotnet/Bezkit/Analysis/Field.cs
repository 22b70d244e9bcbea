using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// A computed function over the domain of a spline: a numerator of any dimension over a scalar denominator. It
    /// never changes. Two operands may have different knots and degrees, but need the same domain unless one is a
    /// constant.
    /// </summary>
    public sealed unsafe partial class Field : IDisposable
    {
        private readonly FieldHandle handle;
        private readonly bezkit_field_info info;

        internal Field(FieldHandle handle)
        {
            this.handle = handle;
            End(bezkit_field_describe(Begin(), handle, out info));
        }

        /// <summary>The kind of domain.</summary>
        public Shape Shape => info.shape;

        /// <summary>Whether some piece has a denominator.</summary>
        public bool IsRational => info.is_rational != 0;

        /// <summary>The number of coordinates of a value.</summary>
        public int Dimension => info.dimension;

        /// <summary>The highest degree of any numerator or denominator, in each direction.</summary>
        public IReadOnlyList<int> Degrees => PerDirection(Directions, info.degree_0, info.degree_1);

        private int Directions => Shape == Shape.Curve ? 1 : 2;

        private FieldHandle Handle => Live(handle, nameof(Field));

        /// <summary>Makes a constant. As an operand it suits any domain of its shape.</summary>
        public static Field Constant(Shape shape, params double[] value)
        {
            End(bezkit_field_new_constant(
                Begin(), shape, Required(value, nameof(value)).Length, value, out var result));
            return new Field(result);
        }

        /// <summary>The values at any number of places: a t for each on a curve, and otherwise a pair (u, v).</summary>
        public double[] Evaluate(params double[] parameters)
        {
            int count = Groups(Directions, Required(parameters, nameof(parameters)).Length, nameof(parameters));
            return Fetch<double>(
                (buffer, capacity, size) =>
                    bezkit_field_evaluate(Begin(), Handle, parameters, count, buffer, capacity, size),
                checked(count * Dimension));
        }

        /// <summary>
        /// Copies each span as a field over the unit domain, with v running fastest. Its domain holds the ranges that
        /// it stands for, and is null for a triangle.
        /// </summary>
        public IReadOnlyList<(Field Field, IReadOnlyList<Interval> Domain)> Decompose() =>
            ListOf<(Field, IReadOnlyList<Interval>)>(info.piece_count, PieceAt);

        /// <summary>Makes a geometry of the field, to read its control points or to reduce it.</summary>
        public Geometry ToGeometry(FieldOutput output)
        {
            End(bezkit_field_to_geometry(Begin(), Handle, output, out var result));
            return new Geometry(result);
        }

        /// <summary>Proves bounds on a scalar field, each within the accuracy of a value that it takes.</summary>
        public ValueRange Range(
            double accuracy, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_field_range(Begin(progress, cancellationToken), Handle, accuracy, out var range));
            return new ValueRange(range, Directions);
        }

        /// <summary>Proves the sign of a scalar field. Values within the tolerance of zero count as zero.</summary>
        public Sign Sign(
            double tolerance = 0, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_field_sign(Begin(progress, cancellationToken), Handle, tolerance, out var sign));
            return sign;
        }

        /// <summary>Separate rising intervals that hold all roots of a scalar field over a curve's domain.</summary>
        public IReadOnlyList<(Interval Interval, RootKind Kind)> Roots(CancellationToken cancellationToken = default)
        {
            // A piece seldom has more roots than its degree, so the search is seldom made twice.
            bezkit_root_info[] roots = Fetch<bezkit_root_info>(
                (buffer, capacity, size) =>
                    bezkit_field_roots(Begin(null, cancellationToken), Handle, buffer, capacity, size),
                checked(info.piece_count * (info.degree_0 + 1)));
            return ListOf(roots.Length, index => Unpack(roots[index]));
        }

        /// <summary>
        /// Finds the curves along which a scalar field over a surface's domain crosses a level. With a surface, they
        /// also have its points. No loop is missed that extends over more than the loop size, as a share of the domain.
        /// </summary>
        public IReadOnlyList<LevelCurve> LevelCurves(
            double level, Geometry surface = null, double loopSize = LevelCurve.DefaultLoopSize,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_field_level_curves(Begin(progress, cancellationToken), Handle, level, loopSize, out var curves));
            return LevelCurve.Take(curves, surface);
        }

        /// <inheritdoc cref="Geometry.Dispose"/>
        public void Dispose() => handle.Dispose();

        private static (Interval, RootKind) Unpack(bezkit_root_info root) => (new Interval(root.interval), root.kind);

        private (Field, IReadOnlyList<Interval>) PieceAt(int index)
        {
            End(bezkit_field_piece(Begin(), Handle, index, out var result, out var piece));
            return (new Field(result), Shape == Shape.Triangle ? null : Ranges(piece.domain, Directions));
        }
    }
}
