using System;
using System.Collections.Generic;
using System.Linq;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;

namespace Bezkit
{
    public sealed partial class Geometry
    {
        /// <summary>Makes a Bézier curve, whose degree is one less than the number of its points.</summary>
        public static Geometry BezierCurve(int dimension, double[] points, double[] weights = null)
        {
            int degree = Math.Max(CountPoints(dimension, points, weights) - 1, 0);
            return Bezier(Shape.Curve, degree, 0, dimension, points, weights);
        }

        /// <summary>Makes a Bézier patch over the unit square.</summary>
        public static Geometry BezierPatch(
            int degreeU, int degreeV, int dimension, double[] points, double[] weights = null) =>
            Bezier(Shape.Surface, Whole(degreeU, nameof(degreeU)), Whole(degreeV, nameof(degreeV)),
                dimension, points, weights);

        /// <summary>Makes a Bézier triangle. Its points (i, j, k) are listed by falling i, then falling j.</summary>
        public static Geometry BezierTriangle(int degree, int dimension, double[] points, double[] weights = null) =>
            Bezier(Shape.Triangle, Whole(degree, nameof(degree)), 0, dimension, points, weights);

        /// <summary>Makes a NURBS curve. The knots are listed with their repeats, and may be unclamped.</summary>
        public static Geometry Curve(
            int degree, double[] knots, int dimension, double[] points, double[] weights = null)
        {
            End(bezkit_geometry_new_curve(
                Begin(), Whole(degree, nameof(degree)), knots, Required(knots, nameof(knots)).Length,
                Whole(dimension, nameof(dimension)), points, weights, CountPoints(dimension, points, weights),
                out var result));
            return new Geometry(result);
        }

        /// <summary>Makes a NURBS surface, with knots as for <see cref="Curve"/>.</summary>
        public static Geometry Surface(
            int degreeU, double[] knotsU, int degreeV, double[] knotsV, int dimension, double[] points,
            double[] weights = null)
        {
            End(bezkit_geometry_new_surface(
                Begin(), Whole(degreeU, nameof(degreeU)), knotsU, Required(knotsU, nameof(knotsU)).Length,
                Whole(degreeV, nameof(degreeV)), knotsV, Required(knotsV, nameof(knotsV)).Length,
                Whole(dimension, nameof(dimension)), points, weights, CountPoints(dimension, points, weights),
                out var result));
            return new Geometry(result);
        }

        /// <summary>Makes an exact circle in space over [0, 2π], anticlockwise about the normal.</summary>
        public static Geometry Circle(double[] centre, double[] normal, double radius)
        {
            End(bezkit_geometry_new_circle(
                Begin(), Exactly(3, centre, nameof(centre)), Exactly(3, normal, nameof(normal)), radius,
                out var result));
            return new Geometry(result);
        }

        /// <summary>
        /// Makes the exact arc of a conic for t from start to end. The spline's parameter agrees with t at its knots
        /// and midway between them.
        /// </summary>
        public static Geometry Arc(Conic kind, double[] origin, double[] x, double[] y, double start, double end)
        {
            int dimension = Required(origin, nameof(origin)).Length;
            End(bezkit_geometry_new_conic(
                Begin(), kind, dimension, origin, Exactly(dimension, x, nameof(x)), Exactly(dimension, y, nameof(y)),
                start, end, out var result));
            return new Geometry(result);
        }

        /// <summary>
        /// Makes the cubic spline through the points: a curve, or with <paramref name="v"/> a surface through a grid.
        /// Open ends have no second derivative.
        /// </summary>
        public static Geometry Interpolate(int dimension, double[] points, Interpolation u, Interpolation v = null)
        {
            var directions = new[] { Required(u, nameof(u)).Fields, (v ?? u).Fields };
            End(bezkit_geometry_interpolate(
                Begin(), directions, v == null ? 1 : 2, Whole(dimension, nameof(dimension)), points,
                CountPoints(dimension, points, null), out var result));
            return new Geometry(result);
        }

        /// <summary>
        /// Joins Bézier curves, or a grid of patches, into a spline. None moves by more than the tolerance. The breaks
        /// are the rising parameters at which the pieces start and end, and curves have none in v.
        /// </summary>
        public static Geometry Join(
            IEnumerable<Geometry> pieces, double tolerance, double[] breaksU, double[] breaksV = null)
        {
            var handles = Required(pieces, nameof(pieces)).Select(piece => HandleOf(piece, nameof(pieces)));
            using (var held = new HandleArray(handles))
            {
                End(bezkit_geometry_join(
                    Begin(), held.Pointers, held.Pointers.Length, breaksU, Required(breaksU, nameof(breaksU)).Length,
                    breaksV, breaksV?.Length ?? 0, tolerance, out var result));
                return new Geometry(result);
            }
        }

        /// <summary>
        /// Makes the exact surface that this curve sweeps as it turns anticlockwise about a line, by an angle in
        /// radians. u runs from 0 to the angle's magnitude, and v is the curve's parameter.
        /// </summary>
        public Geometry Revolve(double[] origin, double[] axis, double angle)
        {
            End(bezkit_geometry_revolve(
                Begin(), Handle, Exactly(3, origin, nameof(origin)), Exactly(3, axis, nameof(axis)), angle,
                out var result));
            return new Geometry(result);
        }

        private static Geometry Bezier(
            Shape shape, Size degreeU, Size degreeV, int dimension, double[] points, double[] weights)
        {
            int count = CountPoints(dimension, points, weights);
            End(bezkit_geometry_new_bezier(
                Begin(), shape, degreeU, degreeV, dimension, points, weights, count, out var result));
            return new Geometry(result);
        }

        private static int CountPoints(int dimension, double[] points, double[] weights)
        {
            int count = Arguments.PointCount(dimension, points, nameof(points));
            return weights == null ? count : Exactly(count, weights, nameof(weights)).Length;
        }
    }
}
