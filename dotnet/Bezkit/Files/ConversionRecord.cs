using System.Collections.Generic;
using System.Linq;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>What became of one spline of a file.</summary>
    public sealed unsafe class ConversionRecord
    {
        private readonly bezkit_record_info info;

        internal ConversionRecord(ConversionHandle conversion, int index)
        {
            End(bezkit_conversion_record(Begin(), conversion, index, out info));
            End(bezkit_conversion_maps(Begin(), conversion, index, out var mapU, out var mapV));
            Maps = ParameterMap.Take(mapU, mapV);
            Error = Failure(info.status, (buffer, capacity, size) =>
                bezkit_conversion_message(Begin(), conversion, index, buffer, capacity, size));
            Trimmed = Ranges(Fetch<double>((buffer, capacity, size) =>
                bezkit_conversion_trimmed(Begin(), conversion, index, buffer, capacity, size)));
            ParametersKept = UnlessEmpty(FetchText((buffer, capacity, size) =>
                bezkit_conversion_parameters_kept(Begin(), conversion, index, buffer, capacity, size)));
        }

        /// <summary>The instance number in STEP, the directory entry in IGES, or the handle in DXF.</summary>
        public ulong Number => info.number;

        /// <summary>Whether it was replaced.</summary>
        public bool Changed => info.changed != 0;

        /// <summary>
        /// A proved bound on how far the change moves the model, in millimetres. It is 0 without one.
        /// </summary>
        public double Bound => info.bound;

        /// <summary>Why it was left as it was, or null if it has not failed.</summary>
        public BezkitException Error { get; }

        /// <summary>Its degrees before. The list is empty for a type of spline that is not supported.</summary>
        public IReadOnlyList<int> DegreesBefore => PerDirection(info.directions, info.degree_in_0, info.degree_in_1);

        /// <summary>Its degrees after.</summary>
        public IReadOnlyList<int> DegreesAfter => PerDirection(info.directions, info.degree_out_0, info.degree_out_1);

        /// <summary>The number of its control points before.</summary>
        public int PointsBefore => info.points_in;

        /// <summary>The number of its control points after.</summary>
        public int PointsAfter => info.points_out;

        /// <summary>
        /// Whether it is a curve in the parameters of a surface. Its bound is then a distance on that.
        /// </summary>
        public bool InParameterSpace => info.in_parameter_space != 0;

        /// <summary>If it was trimmed, the range in each direction on which its bound holds. Otherwise empty.</summary>
        public IReadOnlyList<Interval> Trimmed { get; }

        /// <summary>If its parameters have slid, the map in each direction from old to new. Otherwise empty.</summary>
        public IReadOnlyList<ParameterMap> Maps { get; }

        /// <summary>
        /// If a geometric conversion replaced it and kept its parameters, the reason. Otherwise null.
        /// </summary>
        public string ParametersKept { get; }
    }
}
