using System;
using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>A polyline in the domain of a surface. A closed one ends with its first vertex.</summary>
    public sealed unsafe class LevelCurve
    {
        internal const double DefaultLoopSize = 0.01;

        private static readonly GeometryHandle NoSurface = new GeometryHandle(IntPtr.Zero);

        private LevelCurve(LevelCurvesHandle curves, int index, Geometry surface)
        {
            Parameters = Vertices(curves, index, NoSurface);
            Points = surface == null ? null : Vertices(curves, index, surface.Handle);
        }

        /// <summary>The (u, v) of each vertex.</summary>
        public double[] Parameters { get; }

        /// <summary>The coordinates of each vertex on the surface, or null if there is no surface.</summary>
        public double[] Points { get; }

        internal static IReadOnlyList<LevelCurve> Take(LevelCurvesHandle curves, Geometry surface)
        {
            using (curves)
            {
                End(bezkit_level_curves_count(Begin(), curves, out var count));
                return ListOf(count, index => new LevelCurve(curves, index, surface));
            }
        }

        private static double[] Vertices(LevelCurvesHandle curves, int index, GeometryHandle surface) =>
            Fetch<double>((buffer, capacity, size) =>
                bezkit_level_curves_vertices(Begin(), curves, index, surface, buffer, capacity, size));
    }
}
