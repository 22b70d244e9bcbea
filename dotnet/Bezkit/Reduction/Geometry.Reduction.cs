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
    public sealed partial class Geometry
    {
        /// <summary>
        /// Reduces a curve or surface to one spline, as smooth as its degree allows and with few control points.
        /// </summary>
        public Reduction Reduce(
            ReduceOptions options, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_reduce_with_maps(
                Begin(progress, cancellationToken), Handle, ref Required(options, nameof(options)).Fields,
                out var result, out var reduction, out var mapU, out var mapV));
            return new Reduction(result, reduction, mapU, mapV);
        }

        /// <summary>Reduces any geometry to separate Bézier pieces, each within the tolerance.</summary>
        public IReadOnlyList<Piece> ReduceToPieces(
            ReduceOptions options, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_reduce_to_pieces(
                Begin(progress, cancellationToken), Handle, ref Required(options, nameof(options)).Fields,
                out var pieces));
            return Piece.Take(pieces);
        }

        /// <summary>Reduces a Bézier curve, patch or triangle to a single one. It never splits.</summary>
        public Reduction ReduceBezier(
            ReduceOptions options, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_reduce_bezier(
                Begin(progress, cancellationToken), Handle, ref Required(options, nameof(options)).Fields,
                out var result, out var reduction));
            return new Reduction(result, reduction);
        }

        /// <summary>Removes the knots that a curve or surface can spare within the tolerance.</summary>
        public Reduction RemoveKnots(
            double tolerance, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_remove_knots(
                Begin(progress, cancellationToken), Handle, tolerance, out var result, out var reduction));
            return new Reduction(result, reduction);
        }

        /// <summary>The lowest degrees that represent the geometry within the tolerance, without more spans.</summary>
        public IReadOnlyList<int> TrueDegrees(
            double tolerance, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_true_degree(
                Begin(progress, cancellationToken), Handle, tolerance, out var u, out var v));
            return PerDirection(info.directions, u, v);
        }
    }
}
