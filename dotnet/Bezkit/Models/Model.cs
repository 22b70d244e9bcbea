using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// The parts, assemblies and faces of a STEP or IGES file, in millimetres. It never changes, and what is made from
    /// it outlives it. A face that fails throws nothing: it has an error, and the others are still done.
    /// </summary>
    public sealed unsafe class Model : IDisposable
    {
        private readonly ModelHandle handle;

        private Model(ModelHandle handle)
        {
            this.handle = handle;
            End(bezkit_model_describe(Begin(), handle, out var info));
            Parts = ListOf(info.part_count, index => new Part(this, index));
            Instances = ListOf(info.instance_count, index => new Instance(this, index));
            Omissions = ListOf<(string, BezkitException)>(info.omission_count, Omission);
            Placed = ((int)info.placed_parts, (int)info.placed_solids, (int)info.placed_faces);
        }

        /// <summary>The parts and assemblies that the file defines, each once.</summary>
        public IReadOnlyList<Part> Parts { get; }

        /// <summary>Their placed copies.</summary>
        public IReadOnlyList<Instance> Instances { get; }

        /// <summary>What is left out, such as parts in other files, and why.</summary>
        public IReadOnlyList<(string Name, BezkitException Error)> Omissions { get; }

        /// <summary>The numbers of parts that have faces, of solids and of faces, in all instances.</summary>
        public (int Parts, int Solids, int Faces) Placed { get; }

        internal ModelHandle Handle => Live(handle, nameof(Model));

        /// <summary>
        /// Reads a model. Loose faces are neighbours where their edges are within <paramref name="sewing"/>. Without
        /// it the library chooses, and keeps the open shells of a STEP file apart.
        /// </summary>
        public static Model Read(
            byte[] contents, double? sewing = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            Initialise(bezkit_model_options_init(out var options, sizeof(bezkit_model_options)));
            options.sewing = OrZero(sewing, nameof(sewing));
            End(bezkit_model_read(
                Begin(progress, cancellationToken), contents, Required(contents, nameof(contents)).Length, ref options,
                out var model));
            return new Model(model);
        }

        /// <inheritdoc cref="Read(byte[], double?, IProgress{double}, CancellationToken)"/>
        public static Model Read(
            string path, double? sewing = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default) =>
            Read(File.ReadAllBytes(path), sewing, progress, cancellationToken);

        /// <summary>Measures the edges, and looks for faults that a receiver may reject.</summary>
        public ModelCheck Check(
            CheckOptions options = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            options = options ?? new CheckOptions();
            End(bezkit_model_check(Begin(progress, cancellationToken), Handle, ref options.Fields, out var check));
            using (check)
            {
                return new ModelCheck(check);
            }
        }

        /// <summary>
        /// Meshes every face within the tolerance. Neighbours share their vertices, so a closed solid gives a closed
        /// mesh. A face fails if it needs more than <paramref name="maxVertices"/>.
        /// </summary>
        public ModelMesh ToMesh(
            double tolerance, int maxVertices = Mesh.DefaultMaxVertices,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            End(bezkit_model_mesh_new(
                Begin(progress, cancellationToken), Handle, tolerance, Whole(maxVertices, nameof(maxVertices)),
                out var mesh));
            return new ModelMesh(mesh, Parts);
        }

        /// <summary>
        /// Proves the smallest radii of the faces of each part, and their draft if there is a direction of pull. The
        /// least draft is in degrees, by default 1. The accuracy is a share of a radius, by default 0.01.
        /// </summary>
        public IReadOnlyList<PartAnalysis> Analyze(
            double[] direction = null, double? minDraft = null, double? accuracy = null,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            Initialise(bezkit_model_analysis_options_init(out var options, sizeof(bezkit_model_analysis_options)));
            options.min_draft = minDraft ?? options.min_draft;
            options.accuracy = accuracy ?? options.accuracy;
            if (direction != null)
            {
                if (Array.TrueForAll(Exactly(3, direction, nameof(direction)), coordinate => coordinate == 0))
                {
                    throw new ArgumentException("It must not be zero. Pass null for no draft.", nameof(direction));
                }
                Marshal.Copy(direction, 0, (IntPtr)options.direction, 3);
            }
            End(bezkit_model_analyze(Begin(progress, cancellationToken), Handle, ref options, out var analysis));
            using (analysis)
            {
                return ListOf(Parts.Count, part => new PartAnalysis(analysis, part, Parts[part].Faces.Count));
            }
        }

        /// <inheritdoc cref="Geometry.Dispose"/>
        public void Dispose() => handle.Dispose();

        internal string Text(ModelTextKind kind, int index, int face = 0) => FetchText(
            (buffer, capacity, size) => bezkit_model_text(Begin(), Handle, kind, index, face, buffer, capacity, size));

        private (string, BezkitException) Omission(int index)
        {
            End(bezkit_model_omission(Begin(), Handle, index, out var cause));
            var error = new BezkitException(cause, Text(ModelTextKind.OmissionMessage, index));
            return (Text(ModelTextKind.OmissionName, index), error);
        }
    }
}
