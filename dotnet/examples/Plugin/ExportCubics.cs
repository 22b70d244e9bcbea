using System;
using System.Linq;
using System.Threading;
using Bezkit;
using Host;

namespace Plugin
{
    /// <summary>Exports a STEP, IGES or DXF file for a receiver that accepts only cubics.</summary>
    public sealed class ExportCubics : ICommand
    {
        public string Run(string input, string output, IProgress<double> progress, CancellationToken cancellationToken)
        {
            // This uses every core, and has no effect on other plugins that use bezkit.
            using (Settings.Use(threads: 0))
            {
                var options = new ReduceOptions(degree: 3, tolerance: 0.001);
                Conversion conversion = Cad.Convert(input, options, null, progress, cancellationToken);
                conversion.Save(output);

                var failures = conversion.Records.Where(record => record.Error != null).ToList();
                int reduced = conversion.Records.Count(record => record.Changed);
                var remarks = failures.Select(record => record.Error.Message).Concat(conversion.Notes);
                return string.Join(Environment.NewLine, remarks.Prepend($"{reduced} reduced, {failures.Count} failed"));
            }
        }
    }
}
