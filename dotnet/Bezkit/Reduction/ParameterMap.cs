using System;
using System.Collections.Generic;
using System.Linq;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// A continuous rising map φ from the parameters of a source onto those of a result, in one direction. The result
    /// at φ(t) stands for the source at t. It never changes.
    /// </summary>
    public sealed unsafe class ParameterMap : IDisposable
    {
        private readonly MapHandle handle;

        /// <summary>Makes a map again from the curve that <see cref="ToSpline"/> gave.</summary>
        public ParameterMap(Geometry spline) =>
            End(bezkit_map_new(Begin(), Geometry.HandleOf(spline, nameof(spline)), out handle));

        private ParameterMap(MapHandle handle) => this.handle = handle;

        /// <summary>Whether it leaves each parameter as it is.</summary>
        public bool IsIdentity
        {
            get
            {
                End(bezkit_map_is_identity(Begin(), Handle, out int isIdentity));
                return isIdentity != 0;
            }
        }

        private MapHandle Handle => Live(handle, nameof(ParameterMap));

        /// <summary>Carries parameters of the source over to the result.</summary>
        public double[] Forward(params double[] parameters) => Fetch<double>(
            (buffer, capacity, size) =>
                bezkit_map_forward(Begin(), Handle, parameters, parameters.Length, buffer, capacity, size),
            Required(parameters, nameof(parameters)).Length);

        /// <summary>Carries parameters of the result back to the source.</summary>
        public double[] Backward(params double[] parameters) => Fetch<double>(
            (buffer, capacity, size) =>
                bezkit_map_backward(Begin(), Handle, parameters, parameters.Length, buffer, capacity, size),
            Required(parameters, nameof(parameters)).Length);

        /// <summary>Makes φ itself, as a polynomial curve of dimension 1.</summary>
        public Geometry ToSpline()
        {
            End(bezkit_map_spline(Begin(), Handle, out var result));
            return new Geometry(result);
        }

        /// <inheritdoc cref="Geometry.Dispose"/>
        public void Dispose() => handle.Dispose();

        internal static IReadOnlyList<ParameterMap> Take(params MapHandle[] handles) =>
            Array.AsReadOnly(handles.Where(each => !each.IsInvalid).Select(each => new ParameterMap(each)).ToArray());
    }
}
