using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// The triangles of a surface or a part, or the polyline of a curve. It never changes. As in an OBJ file, the
    /// corners of triangles have two kinds of index: a place in space is one vertex, but on a seam, a crease or a pole
    /// it has several pairs of parameters and several normals.
    /// </summary>
    public sealed unsafe class Mesh : IDisposable
    {
        internal const int DefaultMaxVertices = 2000000;

        private readonly MeshHandle handle;
        private readonly bezkit_mesh_info info;

        internal Mesh(MeshHandle handle)
        {
            this.handle = handle;
            End(bezkit_mesh_describe(Begin(), handle, out info));
        }

        /// <summary>The number of coordinates of a vertex.</summary>
        public int Dimension => info.dimension;

        /// <summary>The number of vertices. Those of a polyline are in order along its curve.</summary>
        public int VertexCount => info.vertex_count;

        /// <summary>The number of triangles. A polyline has none.</summary>
        public int TriangleCount => info.triangle_count;

        /// <summary>A proved bound on the distance from the geometry.</summary>
        public double Bound => info.bound;

        private MeshHandle Handle => Live(handle, nameof(Mesh));

        /// <summary>The contents of one OBJ file that holds the meshes under their names.</summary>
        public static byte[] ToObj(
            IEnumerable<(string Name, Mesh Mesh)> meshes, CancellationToken cancellationToken = default)
        {
            var listed = Required(meshes, nameof(meshes)).ToArray();
            byte[][] names = listed.Select(each => Utf8.Encode(each.Name, nameof(meshes))).ToArray();
            var starts = new IntPtr[names.Length];
            using (var held = new HandleArray(listed.Select(each => Required(each.Mesh, nameof(meshes)).Handle)))
            {
                fixed (byte* joined = names.SelectMany(name => name).ToArray())
                {
                    for (int index = 0, offset = 0; index < names.Length; offset += names[index++].Length)
                    {
                        starts[index] = (IntPtr)(joined + offset);
                    }
                    return FetchContents((buffer, capacity, size) => bezkit_mesh_write_obj(
                        Begin(null, cancellationToken), held.Pointers, starts, starts.Length, buffer, capacity, size));
                }
            }
        }

        /// <summary>Copies the coordinates of the vertices.</summary>
        public double[] GetPoints() => Fetch<double>(
            (buffer, capacity, size) => bezkit_mesh_points(Begin(), Handle, buffer, capacity, size));

        /// <summary>Copies the three vertex indices of each triangle, anticlockwise about its normal.</summary>
        public int[] GetTriangles() => Fetch<int>(
            (buffer, capacity, size) => bezkit_mesh_triangles(Begin(), Handle, buffer, capacity, size));

        /// <summary>Copies the pairs (u, v), or for a polyline the t of each vertex.</summary>
        public double[] GetParameters() => Fetch<double>(
            (buffer, capacity, size) => bezkit_mesh_parameters(Begin(), Handle, buffer, capacity, size));

        /// <summary>Copies the unit normal for each pair (u, v). A polyline has none.</summary>
        public double[] GetNormals() => Fetch<double>(
            (buffer, capacity, size) => bezkit_mesh_normals(Begin(), Handle, buffer, capacity, size));

        /// <summary>Copies the three indices of each triangle into the parameters and the normals.</summary>
        public int[] GetCorners() => Fetch<int>(
            (buffer, capacity, size) => bezkit_mesh_corners(Begin(), Handle, buffer, capacity, size));

        /// <inheritdoc cref="Geometry.Dispose"/>
        public void Dispose() => handle.Dispose();
    }
}
