using System.Collections.Generic;
using System.Linq;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;

namespace Bezkit
{
    public sealed partial class Geometry
    {
        /// <summary>Makes the same geometry at a higher degree. Without one for v, it is the same as in u.</summary>
        public Geometry Elevate(int degree, int? degreeV = null)
        {
            End(bezkit_geometry_elevate(
                Begin(), Handle, Whole(degree, nameof(degree)), Whole(degreeV ?? degree, nameof(degreeV)),
                out var result));
            return new Geometry(result);
        }

        /// <summary>
        /// Makes the parts before and after a parameter. The parts of a spline keep their parameters, and those of a
        /// Bézier function each get the unit domain.
        /// </summary>
        public (Geometry Before, Geometry After) Split(double at, int axis = 0)
        {
            End(bezkit_geometry_split(Begin(), Handle, Whole(axis, nameof(axis)), at, out var before, out var after));
            return (new Geometry(before), new Geometry(after));
        }

        /// <summary>
        /// Makes the part of a triangle between three (u, v), which become (1, 0), (0, 1) and (0, 0).
        /// </summary>
        public Geometry SubTriangle(double[] corners)
        {
            End(bezkit_geometry_sub_triangle(Begin(), Handle, Exactly(6, corners, nameof(corners)), out var result));
            return new Geometry(result);
        }

        /// <summary>Makes the same geometry as a clamped spline with more knots, which may be in any order.</summary>
        public Geometry InsertKnots(double[] knots, int axis = 0)
        {
            End(bezkit_geometry_insert_knots(
                Begin(), Handle, Whole(axis, nameof(axis)), knots, Required(knots, nameof(knots)).Length,
                out var result));
            return new Geometry(result);
        }

        /// <summary>Makes the same spline with each span of an axis cut in two.</summary>
        public Geometry Halve(int axis = 0)
        {
            End(bezkit_geometry_halve(Begin(), Handle, Whole(axis, nameof(axis)), out var result));
            return new Geometry(result);
        }

        /// <summary>
        /// Makes the image under a homogeneous matrix, listed row by row, which multiplies the column (point, 1). The
        /// image has one dimension less than the matrix has rows.
        /// </summary>
        public Geometry Transform(double[] matrix)
        {
            int columns = Dimension + 1;
            int rows = Groups(columns, Required(matrix, nameof(matrix)).Length, nameof(matrix));
            End(bezkit_geometry_transform(Begin(), Handle, matrix, rows, columns, out var result));
            return new Geometry(result);
        }

        /// <summary>Cuts a curve or surface at its knots into Bézier pieces, with v running fastest.</summary>
        public IReadOnlyList<Piece> Decompose()
        {
            End(bezkit_geometry_decompose(Begin(), Handle, out var pieces));
            return Piece.Take(pieces);
        }
    }
}
