using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;

namespace Bezkit
{
    public sealed partial class Geometry
    {
        /// <summary>Proves bounds on the largest distance from another geometry, at equal parameters.</summary>
        public Interval DistanceTo(
            Geometry other, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_distance(
                Begin(progress, cancellationToken), Handle, HandleOf(other, nameof(other)), out var distance));
            return new Interval(distance.lower, distance.upper);
        }

        /// <summary>
        /// Finds maps from these parameters onto those of another curve or surface, whatever its domain, and proves a
        /// bound on the distance under them. Both must run the same way from the same start. If the bound is just above
        /// the tolerance, the proof works harder to bring it below.
        /// </summary>
        public (double Bound, IReadOnlyList<ParameterMap> Maps) Match(
            Geometry other, double? tolerance = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_matching(
                Begin(progress, cancellationToken), Handle, HandleOf(other, nameof(other)),
                OrZero(tolerance, nameof(tolerance)), out double bound, out var mapU, out var mapV));
            return (bound, ParameterMap.Take(mapU, mapV));
        }

        /// <summary>The squared distance from another Bézier function, and its integral over the domain.</summary>
        public (Geometry Function, double Integral) SquaredError(
            Geometry other, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_squared_error(
                Begin(progress, cancellationToken), Handle, HandleOf(other, nameof(other)),
                out var result, out double integral));
            return (new Geometry(result), integral);
        }

        /// <summary>
        /// Measures how two curves meet at their ends, or two surfaces along an edge. The tolerances are a distance, an
        /// angle in radians, and a relative one for derivatives and curvature.
        /// </summary>
        public Joint JointWith(
            Edge edge, Geometry other, Edge otherEdge, double distance, double angle, double relative,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_joint(
                Begin(progress, cancellationToken), Handle, edge, HandleOf(other, nameof(other)), otherEdge,
                distance, angle, relative, out var joint));
            return new Joint(joint);
        }
    }
}
