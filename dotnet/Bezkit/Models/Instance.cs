using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>One placed copy of a part or an assembly.</summary>
    public sealed unsafe class Instance
    {
        internal Instance(Model model, int index)
        {
            End(bezkit_model_instance(Begin(), model.Handle, index, out var info));
            Name = model.Text(ModelTextKind.InstanceName, index);
            Part = info.part;
            Parent = UnlessNegative(info.parent);
            Placement = Numbers(info.placement, 12);
        }

        /// <summary>Its name.</summary>
        public string Name { get; }

        /// <summary>The index of its part.</summary>
        public int Part { get; }

        /// <summary>The index of the instance that holds it, which is lower than its own, or null.</summary>
        public int? Parent { get; }

        /// <summary>The three rows of the matrix that takes (x, y, z, 1) from the part into the model.</summary>
        public IReadOnlyList<double> Placement { get; }
    }
}
