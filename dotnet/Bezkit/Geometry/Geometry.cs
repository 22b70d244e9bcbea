using System;
using System.Collections.Generic;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// A Bézier curve, patch or triangle, or a NURBS curve or surface, with values of any dimension. It never changes,
    /// so any number of threads may use it. Control points are Cartesian, not multiplied by their weights. They lie one
    /// after the other in one array, with v running fastest.
    /// </summary>
    public sealed unsafe partial class Geometry : IDisposable
    {
        private readonly GeometryHandle handle;
        private readonly bezkit_geometry_info info;

        internal Geometry(GeometryHandle handle)
        {
            this.handle = handle;
            End(bezkit_geometry_describe(Begin(), handle, out var described));
            info = described;
            Degrees = PerDirection(info.directions, info.degree_0, info.degree_1);
            Counts = PerDirection(info.directions, info.count_0, info.count_1);
            Domain = Ranges(described.domain, info.directions);
        }

        /// <summary>The kind of domain.</summary>
        public Shape Shape => info.shape;

        /// <summary>Whether it is a NURBS curve or surface, rather than a Bézier function.</summary>
        public bool IsSpline => info.is_spline != 0;

        /// <summary>Whether it has weights.</summary>
        public bool IsRational => info.is_rational != 0;

        /// <summary>The number of coordinates of a point.</summary>
        public int Dimension => info.dimension;

        /// <summary>The number of all control points.</summary>
        public int PointCount => info.point_count;

        /// <summary>The degree in each direction. A curve has one direction, and any other shape has two.</summary>
        public IReadOnlyList<int> Degrees { get; }

        /// <summary>The number of control points along each direction.</summary>
        public IReadOnlyList<int> Counts { get; }

        /// <summary>The range of the parameter in each direction.</summary>
        public IReadOnlyList<Interval> Domain { get; }

        internal GeometryHandle Handle => Live(handle, nameof(Geometry));

        /// <summary>Copies the control points.</summary>
        public double[] GetPoints() => Fetch<double>(
            (buffer, capacity, size) => bezkit_geometry_points(Begin(), Handle, buffer, capacity, size));

        /// <summary>Copies the weights, or gives null for a polynomial.</summary>
        public double[] GetWeights()
        {
            double[] weights = Fetch<double>(
                (buffer, capacity, size) => bezkit_geometry_weights(Begin(), Handle, buffer, capacity, size));
            return IsRational ? weights : null;
        }

        /// <summary>Copies the knots, with their repeats. The axis is 0 for t or u, and 1 for v.</summary>
        public double[] GetKnots(int axis = 0) => Fetch<double>((buffer, capacity, size) =>
            bezkit_geometry_knots(Begin(), Handle, Whole(axis, nameof(axis)), buffer, capacity, size));

        /// <summary>Frees the native memory now, rather than at a later collection.</summary>
        public void Dispose() => handle.Dispose();

        internal static GeometryHandle HandleOf(Geometry geometry, string name) => Required(geometry, name).Handle;
    }
}
