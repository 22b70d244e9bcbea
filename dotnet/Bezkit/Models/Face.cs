using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>One face of a part.</summary>
    public sealed unsafe class Face
    {
        internal Face(Model model, int part, int face)
        {
            End(bezkit_model_face(Begin(), model.Handle, part, face, out var info));
            Name = model.Text(ModelTextKind.FaceName, part, face);
            Label = model.Text(ModelTextKind.FaceLabel, part, face);
            Kind = model.Text(ModelTextKind.FaceKind, part, face);
            Colour = Numbers(info.colour, 3);
            if (info.status != Status.Ok)
            {
                Error = new BezkitException(info.status, model.Text(ModelTextKind.FaceMessage, part, face));
            }
        }

        /// <summary>Its number, as in "#307" or "D391".</summary>
        public string Name { get; }

        /// <summary>The text that the file attaches to it.</summary>
        public string Label { get; }

        /// <summary>The kind of its surface, such as "plane" or "spline". Later releases may know more.</summary>
        public string Kind { get; }

        /// <inheritdoc cref="Part.Colour"/>
        public IReadOnlyList<double> Colour { get; }

        /// <summary>Why it cannot be understood, or null if it is sound.</summary>
        public BezkitException Error { get; }
    }
}
