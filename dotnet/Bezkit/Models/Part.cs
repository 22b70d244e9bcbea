using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>A part or an assembly as the file defines it, once, however often it is placed.</summary>
    public sealed unsafe class Part
    {
        internal Part(Model model, int index)
        {
            End(bezkit_model_part(Begin(), model.Handle, index, out var info));
            Name = model.Text(ModelTextKind.PartName, index);
            Colour = Numbers(info.colour, 3);
            SolidCount = info.solid_count;
            EdgeCount = info.edge_count;
            Faces = ListOf(info.face_count, face => new Face(model, index, face));
        }

        /// <summary>Its name.</summary>
        public string Name { get; }

        /// <summary>Red, green and blue in sRGB, from 0 to 1, or null if it has no colour.</summary>
        public IReadOnlyList<double> Colour { get; }

        /// <summary>The number of its solids.</summary>
        public int SolidCount { get; }

        /// <summary>The number of its edges.</summary>
        public int EdgeCount { get; }

        /// <summary>Its faces. Checks, meshes and analyses refer to them by their index here.</summary>
        public IReadOnlyList<Face> Faces { get; }
    }
}
