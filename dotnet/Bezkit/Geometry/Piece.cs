using System;
using System.Collections.Generic;
using System.Linq;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>One of the Bézier functions that together cover a geometry.</summary>
    public sealed unsafe class Piece
    {
        private Piece(PiecesHandle pieces, int index)
        {
            // The list only lends its pieces. A copy can be kept and disposed of without regard to the others.
            End(bezkit_pieces_get(Begin(), pieces, index, out IntPtr lent, out var info));
            using (var borrowed = new GeometryHandle(lent))
            {
                End(bezkit_geometry_copy(Begin(), borrowed, out var copy));
                Bezier = new Geometry(copy);
            }
            End(bezkit_pieces_maps(Begin(), pieces, index, out var mapU, out var mapV));
            Maps = ParameterMap.Take(mapU, mapV);
            Bound = info.bound;
            bool isTriangle = Bezier.Shape == Shape.Triangle;
            Domain = isTriangle ? null : Ranges(info.domain, Bezier.Degrees.Count);
            Corners = isTriangle ? Numbers(info.corners, 6) : null;
        }

        /// <summary>The piece itself, over the unit domain.</summary>
        public Geometry Bezier { get; }

        /// <summary>The range of the source's parameter in each direction, or null for a triangle.</summary>
        public IReadOnlyList<Interval> Domain { get; }

        /// <summary>For a triangle, the three (u, v) of its corners in the source. Otherwise null.</summary>
        public IReadOnlyList<double> Corners { get; }

        /// <summary>The proved bound on its distance from the source. A decomposition proves none, and has 0.</summary>
        public double Bound { get; }

        /// <summary>
        /// After a geometric reduction, a map φ from each range [a, b] of the domain onto itself. The source at t then
        /// corresponds to the piece at (φ(t) − a) / (b − a). Otherwise the list is empty.
        /// </summary>
        public IReadOnlyList<ParameterMap> Maps { get; }

        internal static IReadOnlyList<Piece> Take(PiecesHandle pieces)
        {
            using (pieces)
            {
                End(bezkit_pieces_count(Begin(), pieces, out var count));
                return ListOf(count, index => new Piece(pieces, index));
            }
        }
    }
}
