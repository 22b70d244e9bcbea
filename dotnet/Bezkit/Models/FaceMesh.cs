using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>The share of one face in the mesh of its part. The numbers are 0 if it has failed.</summary>
    public sealed unsafe class FaceMesh
    {
        private readonly bezkit_face_mesh_info info;

        internal FaceMesh(ModelMeshHandle mesh, int part, int face)
        {
            End(bezkit_model_mesh_face(Begin(), mesh, part, face, out info));
            Error = Failure(info.status, (buffer, capacity, size) =>
                bezkit_model_mesh_message(Begin(), mesh, part, face, buffer, capacity, size));
        }

        /// <summary>The index of its first triangle.</summary>
        public int FirstTriangle => info.first_triangle;

        /// <summary>The number of its triangles, which follow each other.</summary>
        public int TriangleCount => info.triangle_count;

        /// <summary>
        /// A proved bound on their distance from the face's surface. It includes the gap, and is above the tolerance
        /// only if that is more than an eighth of the tolerance.
        /// </summary>
        public double Bound => info.bound;

        /// <summary>The largest distance from the surface of a vertex that lies on one of the face's edges.</summary>
        public double Gap => info.gap;

        /// <summary>Why it has no triangles, or null if it has not failed.</summary>
        public BezkitException Error { get; }
    }
}
