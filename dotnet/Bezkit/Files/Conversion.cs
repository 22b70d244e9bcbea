using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>A converted STEP, IGES or DXF file with its report.</summary>
    public sealed unsafe class Conversion
    {
        private readonly bezkit_file_info info;

        private Conversion(ConversionHandle conversion)
        {
            End(bezkit_conversion_describe(Begin(), conversion, out info));
            Contents = FetchContents(
                (buffer, capacity, size) => bezkit_conversion_write(Begin(), conversion, buffer, capacity, size));
            Records = ListOf(info.count, index => new ConversionRecord(conversion, index));
            string[] lines = FetchText(
                (buffer, capacity, size) => bezkit_conversion_notes(Begin(), conversion, buffer, capacity, size))
                .Split('\n');
            Notes = ListOf(lines.Length - 1, index => lines[index]);
        }

        /// <summary>The bytes of the new file.</summary>
        public byte[] Contents { get; }

        /// <summary>The format of both files.</summary>
        public FileFormat Format => info.format;

        /// <summary>The resolution that the new file states, in millimetres, or null if it states none.</summary>
        public double? Resolution => UnlessZero(info.resolution);

        /// <summary>Whether some spline could not be converted, and was left as it was.</summary>
        public bool HasFailures => info.has_failures != 0;

        /// <summary>What became of each spline, in the file's order.</summary>
        public IReadOnlyList<ConversionRecord> Records { get; }

        /// <summary>What your user should know about the new file. Most files have no notes.</summary>
        public IReadOnlyList<string> Notes { get; }

        /// <summary>Writes the new file. A failure does not lose the one that was there.</summary>
        public void Save(string path) => Disk.Save(path, Contents);

        internal static Conversion Take(ConversionHandle conversion)
        {
            using (conversion)
            {
                return new Conversion(conversion);
            }
        }
    }
}
