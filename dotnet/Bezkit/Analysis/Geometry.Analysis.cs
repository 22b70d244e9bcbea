using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;

namespace Bezkit
{
    public sealed unsafe partial class Geometry
    {
        /// <summary>Makes a field with the values of this geometry.</summary>
        public Field ToField()
        {
            End(bezkit_field_new(Begin(), Handle, out var result));
            return new Field(result);
        }

        /// <summary>Computes a field of a surface in space, exact but for rounding.</summary>
        public Field ToField(
            SurfaceField kind, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_field(Begin(progress, cancellationToken), Handle, kind, out var result));
            return new Field(result);
        }

        /// <summary>Computes the square of the curvature of a curve of dimension 2 or 3.</summary>
        public Field SquaredCurvature(IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_squared_curvature(Begin(progress, cancellationToken), Handle, out var result));
            return new Field(result);
        }

        /// <summary>Computes the squared sine of the angle between a surface's tangent plane and a direction.</summary>
        public Field SquaredDraftSine(
            double[] direction, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_squared_draft_sine(
                Begin(progress, cancellationToken), Handle, Exactly(3, direction, nameof(direction)), out var result));
            return new Field(result);
        }

        /// <summary>
        /// Proves the curvatures, the class and the convexity of a surface in space. A Gaussian curvature below the
        /// tolerance counts as zero, and by default that is 1e-6 over the squared size. The accuracy is a share of the
        /// largest curvature, by default 0.01.
        /// </summary>
        public SurfaceAnalysis AnalyzeSurface(
            double? tolerance = null, double? accuracy = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            Initialise(bezkit_analysis_options_init(out var options, sizeof(bezkit_analysis_options)));
            options.tolerance = OrZero(tolerance, nameof(tolerance));
            options.accuracy = accuracy ?? options.accuracy;
            End(bezkit_geometry_analyze(Begin(progress, cancellationToken), Handle, ref options, out var analysis));
            using (analysis)
            {
                return new SurfaceAnalysis(analysis);
            }
        }

        /// <summary>
        /// Proves the curvature, the smallest radius and the inflections of a curve of dimension 2 or 3. The accuracy
        /// is a share of the largest curvature.
        /// </summary>
        public CurveAnalysis AnalyzeCurve(
            double accuracy = 0.01, IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_analyze_curve(Begin(progress, cancellationToken), Handle, accuracy, out var analysis));
            using (analysis)
            {
                return new CurveAnalysis(analysis);
            }
        }

        /// <summary>
        /// Finds the curves along which a surface has a draft angle, in radians. It is positive where the normal leans
        /// towards the direction, and 0 gives the silhouette. The loop size is as in <see cref="Field.LevelCurves"/>.
        /// </summary>
        public IReadOnlyList<LevelCurve> Isophotes(
            double[] direction, double angle, double loopSize = LevelCurve.DefaultLoopSize,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_isophotes(
                Begin(progress, cancellationToken), Handle, Exactly(3, direction, nameof(direction)), angle, loopSize,
                out var curves));
            return LevelCurve.Take(curves, this);
        }

        /// <summary>Finds the curves along which a surface crosses the plane through a point.</summary>
        public IReadOnlyList<LevelCurve> Sections(
            double[] point, double[] normal, double loopSize = LevelCurve.DefaultLoopSize,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_sections(
                Begin(progress, cancellationToken), Handle, Exactly(3, point, nameof(point)),
                Exactly(3, normal, nameof(normal)), loopSize, out var curves));
            return LevelCurve.Take(curves, this);
        }

        /// <summary>Finds the curves along which a surface mirrors an endless straight light into the eye.</summary>
        public IReadOnlyList<LevelCurve> ReflectionLines(
            double[] eye, double[] lightPoint, double[] lightDirection, double loopSize = LevelCurve.DefaultLoopSize,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_geometry_reflection_lines(
                Begin(progress, cancellationToken), Handle, Exactly(3, eye, nameof(eye)),
                Exactly(3, lightPoint, nameof(lightPoint)), Exactly(3, lightDirection, nameof(lightDirection)),
                loopSize, out var curves));
            return LevelCurve.Take(curves, this);
        }
    }
}
