using System.Collections.Generic;
using System.Linq;

namespace Bezkit
{
    /// <summary>A reduced geometry, and how it relates to its source.</summary>
    public sealed class Reduction
    {
        private readonly bezkit_reduction_info info;

        internal Reduction(GeometryHandle result, bezkit_reduction_info info, params MapHandle[] maps)
        {
            this.info = info;
            Geometry = new Geometry(result);
            Maps = ParameterMap.Take(maps);
        }

        /// <summary>The result.</summary>
        public Geometry Geometry { get; }

        /// <summary>The result is proved to be nowhere further from the source, under the maps if it has any.</summary>
        public double Bound => info.bound;

        /// <summary>False if the source conformed already, and the result is a copy of it.</summary>
        public bool Changed => info.changed != 0;

        /// <summary>After a geometric reduction, a map for each direction. Otherwise the list is empty.</summary>
        public IReadOnlyList<ParameterMap> Maps { get; }
    }
}
