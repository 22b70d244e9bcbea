using System;
using System.Runtime.InteropServices;
using static Bezkit.Native;

namespace Bezkit
{
    /// <summary>
    /// An object of the native library. The runtime counts the calls that use it, and frees it only after the last.
    /// </summary>
    internal abstract class NativeHandle : SafeHandle
    {
        protected NativeHandle(bool ownsHandle = true) : base(IntPtr.Zero, ownsHandle)
        {
        }

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected abstract void Free();

        protected sealed override bool ReleaseHandle()
        {
            Free();
            return true;
        }
    }

    internal sealed class GeometryHandle : NativeHandle
    {
        public GeometryHandle()
        {
        }

        /// <summary>Refers to a geometry that its container owns, and must not outlive that.</summary>
        internal GeometryHandle(IntPtr borrowed) : base(ownsHandle: false) => SetHandle(borrowed);

        protected override void Free() => bezkit_geometry_free(handle);
    }

    internal sealed class AnalysisHandle : NativeHandle
    {
        protected override void Free() => bezkit_analysis_free(handle);
    }

    internal sealed class CheckHandle : NativeHandle
    {
        protected override void Free() => bezkit_check_free(handle);
    }

    internal sealed class ComparisonHandle : NativeHandle
    {
        protected override void Free() => bezkit_comparison_free(handle);
    }

    internal sealed class ContextHandle : NativeHandle
    {
        protected override void Free() => bezkit_context_free(handle);
    }

    internal sealed class ConversionHandle : NativeHandle
    {
        protected override void Free() => bezkit_conversion_free(handle);
    }

    internal sealed class CurveAnalysisHandle : NativeHandle
    {
        protected override void Free() => bezkit_curve_analysis_free(handle);
    }

    internal sealed class FieldHandle : NativeHandle
    {
        protected override void Free() => bezkit_field_free(handle);
    }

    internal sealed class FileHandle : NativeHandle
    {
        protected override void Free() => bezkit_file_free(handle);
    }

    internal sealed class LevelCurvesHandle : NativeHandle
    {
        protected override void Free() => bezkit_level_curves_free(handle);
    }

    internal sealed class MapHandle : NativeHandle
    {
        protected override void Free() => bezkit_map_free(handle);
    }

    internal sealed class MeshHandle : NativeHandle
    {
        protected override void Free() => bezkit_mesh_free(handle);
    }

    internal sealed class ModelHandle : NativeHandle
    {
        protected override void Free() => bezkit_model_free(handle);
    }

    internal sealed class ModelAnalysisHandle : NativeHandle
    {
        protected override void Free() => bezkit_model_analysis_free(handle);
    }

    internal sealed class ModelMeshHandle : NativeHandle
    {
        protected override void Free() => bezkit_model_mesh_free(handle);
    }

    internal sealed class PiecesHandle : NativeHandle
    {
        protected override void Free() => bezkit_pieces_free(handle);
    }

    internal sealed class PlanHandle : NativeHandle
    {
        protected override void Free() => bezkit_plan_free(handle);
    }
}
