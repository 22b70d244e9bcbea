using System;
using System.Collections.Generic;
using System.IO;
using System.Threading;
using static Bezkit.Arguments;
using static Bezkit.Call;
using static Bezkit.Native;
using static Bezkit.Results;

namespace Bezkit
{
    /// <summary>
    /// The named geometries of a text, STEP, IGES or DXF file. To keep all else that a CAD file holds, use
    /// <see cref="Cad"/> instead. Any number of threads may use it.
    /// </summary>
    public sealed unsafe class GeometryFile : IDisposable
    {
        private readonly FileHandle handle;
        private readonly bezkit_file_info info;

        // This is also the lock for the handle, since no call may use that while an item is added.
        private readonly List<FileItem> items = new List<FileItem>();
        private IReadOnlyList<FileItem> snapshot;

        /// <summary>Makes an empty file, to add to and write.</summary>
        public GeometryFile() => End(bezkit_file_new(Begin(), out handle));

        private GeometryFile(FileHandle handle)
        {
            this.handle = handle;
            End(bezkit_file_describe(Begin(), handle, out info));
            items.AddRange(ListOf(info.count, index => new FileItem(handle, index)));
        }

        /// <summary>The format that was read.</summary>
        public FileFormat Format => info.format;

        /// <summary>The smallest resolution that the file states, in millimetres, or null if it states none.</summary>
        public double? Resolution => UnlessZero(info.resolution);

        /// <summary>The items so far, in the file's order. They outlive the file.</summary>
        public IReadOnlyList<FileItem> Items
        {
            get
            {
                lock (items)
                {
                    return snapshot ?? (snapshot = Array.AsReadOnly(items.ToArray()));
                }
            }
        }

        private FileHandle Handle => Live(handle, nameof(GeometryFile));

        /// <summary>Tells the format from the contents. What is not STEP, IGES or DXF counts as text.</summary>
        public static FileFormat DetectFormat(byte[] contents)
        {
            End(bezkit_format_detect(Begin(), contents, Required(contents, nameof(contents)).Length, out var format));
            return format;
        }

        /// <summary>
        /// Reads a file, whose contents tell its format. If <paramref name="placed"/> is true, a spline in a block of
        /// a DXF drawing comes once for each copy that the inserts make, where model space shows it.
        /// </summary>
        public static GeometryFile Read(
            byte[] contents, bool placed = false,
            IProgress<double> progress = null, CancellationToken cancellationToken = default)
        {
            int length = Required(contents, nameof(contents)).Length;
            FileHandle file;
            End(placed
                ? bezkit_file_read_placed(Begin(progress, cancellationToken), contents, length, out file)
                : bezkit_file_read(Begin(progress, cancellationToken), contents, length, out file));
            return new GeometryFile(file);
        }

        /// <inheritdoc cref="Read(byte[], bool, IProgress{double}, CancellationToken)"/>
        public static GeometryFile Read(
            string path, bool placed = false,
            IProgress<double> progress = null, CancellationToken cancellationToken = default) =>
            Read(File.ReadAllBytes(path), placed, progress, cancellationToken);

        /// <summary>Appends a copy of a geometry, under a name of one word.</summary>
        public void Add(string name, Geometry geometry)
        {
            lock (items)
            {
                End(bezkit_file_add(
                    Begin(), Handle, Utf8.Encode(name, nameof(name)), Geometry.HandleOf(geometry, nameof(geometry))));
                items.Add(new FileItem(handle, items.Count));
                snapshot = null;
            }
        }

        /// <summary>
        /// The contents of a new file with the items in model space. STEP and IGES state the resolution, and the paths
        /// in SVG are proved to be within it. By default it is the one that was read, or else 0.001 mm.
        /// </summary>
        public byte[] ToBytes(
            FileFormat format, double? resolution = null, CancellationToken cancellationToken = default)
        {
            lock (items)
            {
                return FetchContents((buffer, capacity, size) => bezkit_file_write(
                    Begin(null, cancellationToken), Handle, format, OrZero(resolution, nameof(resolution)),
                    buffer, capacity, size));
            }
        }

        /// <summary>Writes what <see cref="ToBytes"/> gives. A failure does not lose the file that was there.</summary>
        public void Save(
            string path, FileFormat format, double? resolution = null, CancellationToken cancellationToken = default) =>
            Disk.Save(path, ToBytes(format, resolution, cancellationToken));

        /// <inheritdoc cref="Geometry.Dispose"/>
        public void Dispose() => handle.Dispose();
    }
}
