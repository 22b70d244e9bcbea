using System.Collections.Generic;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>A fault that a receiver may reject. What does not apply is null.</summary>
    public sealed unsafe class Finding
    {
        private bezkit_finding_info info;

        internal Finding(CheckHandle check, int index)
        {
            Kind = ModelCheck.Text(check, CheckTextKind.FindingKind, index);
            Name = ModelCheck.Text(check, CheckTextKind.FindingName, index);
            Message = ModelCheck.Text(check, CheckTextKind.FindingMessage, index);
            Faces = ModelCheck.Faces((buffer, capacity, size) =>
                bezkit_check_finding(Begin(), check, index, out info, buffer, capacity, size));
            bezkit_finding_info place = info;
            At = Numbers(place.at, 3);
        }

        /// <summary>Its kind, as in the command's report, such as "gap". Later releases may know more.</summary>
        public string Kind { get; }

        /// <summary>The name of what it concerns.</summary>
        public string Name { get; }

        /// <summary>The finding in words.</summary>
        public string Message { get; }

        /// <summary>The index of its part.</summary>
        public int? Part => UnlessNegative(info.part);

        /// <summary>The indices of its faces in that part.</summary>
        public IReadOnlyList<int> Faces { get; }

        /// <summary>What was measured.</summary>
        public double? Value => UnlessNaN(info.value);

        /// <summary>The limit that it breaks.</summary>
        public double? Limit => UnlessNaN(info.limit);

        /// <summary>Its place, in the coordinates of its part.</summary>
        public IReadOnlyList<double> At { get; }
    }
}
