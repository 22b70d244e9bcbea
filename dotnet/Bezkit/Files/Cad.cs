using System;
using System.IO;
using System.Linq;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;

namespace Bezkit
{
    /// <summary>Works on whole CAD files, given by their paths or their contents. Lengths are in millimetres.</summary>
    public static class Cad
    {
        /// <summary>
        /// Reduces the splines of a STEP, IGES or DXF file, and copies every other byte. A spline that cannot be
        /// converted is left as it was and throws nothing, so look at <see cref="Conversion.HasFailures"/>.
        /// </summary>
        public static Conversion Convert(
            byte[] contents, ReduceOptions options, ConvertOptions model = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            model = model ?? new ConvertOptions();
            End(bezkit_cad_convert_with(
                Begin(progress, cancellationToken), contents, Required(contents, nameof(contents)).Length,
                ref Required(options, nameof(options)).Fields, ref model.Fields, out var conversion));
            return Conversion.Take(conversion);
        }

        /// <inheritdoc cref="Convert(byte[], ReduceOptions, ConvertOptions, IProgress{double}, CancellationToken)"/>
        public static Conversion Convert(
            string path, ReduceOptions options, ConvertOptions model = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default) =>
            Convert(File.ReadAllBytes(path), options, model, progress, cancellationToken);

        /// <summary>Converts a file too, but keeps the degrees and removes the knots that a tolerance allows.</summary>
        public static Conversion RemoveKnots(
            byte[] contents, double tolerance, ConvertOptions model = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            model = model ?? new ConvertOptions();
            End(bezkit_cad_remove_knots_with(
                Begin(progress, cancellationToken), contents, Required(contents, nameof(contents)).Length, tolerance,
                ref model.Fields, out var conversion));
            return Conversion.Take(conversion);
        }

        /// <inheritdoc cref="RemoveKnots(byte[], double, ConvertOptions, IProgress{double}, CancellationToken)"/>
        public static Conversion RemoveKnots(
            string path, double tolerance, ConvertOptions model = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default) =>
            RemoveKnots(File.ReadAllBytes(path), tolerance, model, progress, cancellationToken);

        /// <summary>
        /// Measures what has become of a STEP or IGES model in its conversion. The edges are sewn and judged as the
        /// options say, so pass those of the conversion. Set <paramref name="geometric"/> if that was geometric.
        /// </summary>
        public static Comparison Compare(
            byte[] before, byte[] after, ConvertOptions model = null, bool geometric = false,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            bezkit_convert_options options = (model ?? new ConvertOptions()).Fields;
            options.matches_parameters = Flag(geometric);
            End(bezkit_cad_compare(
                Begin(progress, cancellationToken), before, Required(before, nameof(before)).Length,
                after, Required(after, nameof(after)).Length, ref options, out var comparison));
            using (comparison)
            {
                return new Comparison(comparison);
            }
        }

        /// <inheritdoc cref="Compare(byte[], byte[], ConvertOptions, bool, IProgress{double}, CancellationToken)"/>
        public static Comparison Compare(
            string before, string after, ConvertOptions model = null, bool geometric = false,
            IProgress<double> progress = null, CancellationToken cancellationToken = default) =>
            Compare(File.ReadAllBytes(before), File.ReadAllBytes(after), model, geometric, progress, cancellationToken);
    }
}
