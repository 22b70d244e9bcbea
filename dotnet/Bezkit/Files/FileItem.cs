using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>One item of a file. In STEP, IGES and DXF, these are the splines.</summary>
    public sealed unsafe class FileItem
    {
        private readonly bezkit_item_info info;

        internal FileItem(FileHandle file, int index)
        {
            End(bezkit_file_item(Begin(), file, index, out info));
            Name = FetchText(
                (buffer, capacity, size) => bezkit_file_name(Begin(), file, index, buffer, capacity, size));
            Label = FetchText(
                (buffer, capacity, size) => bezkit_file_label(Begin(), file, index, buffer, capacity, size));
            try
            {
                End(bezkit_file_geometry(Begin(), file, index, out var geometry));
                Geometry = new Geometry(geometry);
            }
            catch (BezkitException error) when (info.is_valid == 0)
            {
                Error = error;
            }
        }

        /// <summary>Its name. In STEP, IGES and DXF that is its number, as in "#307", "D391" or "#2F".</summary>
        public string Name { get; }

        /// <summary>The text that a CAD file attaches to it.</summary>
        public string Label { get; }

        /// <summary>The instance number in STEP, the directory entry in IGES, the handle in DXF, or else 0.</summary>
        public ulong Number => info.number;

        /// <summary>
        /// Its geometry, in millimetres or in the parameters of its surface. It is null after an error.
        /// </summary>
        public Geometry Geometry { get; }

        /// <summary>Why it is no valid spline, or null if it is one.</summary>
        public BezkitException Error { get; }

        /// <summary>Whether it is a curve in the parameters of a surface.</summary>
        public bool InParameterSpace => info.in_parameter_space != 0;

        /// <summary>
        /// The millimetres per unit of the file. In parameter space, it is a bound on the millimetres for a distance of
        /// 1 in (u, v), or null if none is known.
        /// </summary>
        public double? Scale => UnlessZero(info.scale);
    }
}
