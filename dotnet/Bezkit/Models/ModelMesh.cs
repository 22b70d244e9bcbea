using System;
using System.Collections.Generic;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>The meshes of a model's parts, each once and in its own coordinates. It never changes.</summary>
    public sealed unsafe class ModelMesh : IDisposable
    {
        private readonly ModelMeshHandle handle;
        private readonly bezkit_model_mesh_info info;

        internal ModelMesh(ModelMeshHandle handle, IReadOnlyList<Part> parts)
        {
            this.handle = handle;
            End(bezkit_model_mesh_describe(Begin(), handle, out info));
            Faces = ListOf(
                parts.Count, part => ListOf(parts[part].Faces.Count, face => new FaceMesh(handle, part, face)));
        }

        /// <summary>The number of faces that have failed, and so have no triangles.</summary>
        public int FailureCount => info.failure_count;

        /// <summary>The largest bound of the other faces.</summary>
        public double Bound => info.bound;

        /// <summary>For each part, the share of each of its faces in its mesh.</summary>
        public IReadOnlyList<IReadOnlyList<FaceMesh>> Faces { get; }

        private ModelMeshHandle Handle => Live(handle, nameof(ModelMesh));

        /// <summary>Copies the mesh of a part. It is empty for a part without faces.</summary>
        public Mesh GetPart(int index)
        {
            End(bezkit_model_mesh_part(Begin(), Handle, Whole(index, nameof(index)), out var result));
            return new Mesh(result);
        }

        /// <summary>The contents of a file with every instance of the model.</summary>
        public byte[] ToBytes(MeshFormat format, CancellationToken cancellationToken = default) =>
            Fetch<byte>((buffer, capacity, size) =>
                bezkit_model_mesh_write(Begin(null, cancellationToken), Handle, format, buffer, capacity, size));

        /// <summary>Writes what <see cref="ToBytes"/> gives. A failure does not lose the file that was there.</summary>
        public void Save(string path, MeshFormat format, CancellationToken cancellationToken = default) =>
            Disk.Save(path, ToBytes(format, cancellationToken));

        /// <inheritdoc cref="Geometry.Dispose"/>
        public void Dispose() => handle.Dispose();
    }
}
