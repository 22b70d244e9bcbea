using System;
using System.Runtime.InteropServices;

namespace Bezkit
{
    /// <summary>Checks what the native library cannot, because it sees only pointers and unsigned numbers.</summary>
    internal static unsafe class Arguments
    {
        internal static T Required<T>(T value, string name) where T : class =>
            value ?? throw new ArgumentNullException(name);

        internal static T Live<T>(T handle, string owner) where T : SafeHandle =>
            handle.IsClosed ? throw new ObjectDisposedException(owner) : handle;

        internal static Size Whole(int value, string name) =>
            value >= 0 ? value : throw new ArgumentOutOfRangeException(name, value, "It must not be negative.");

        internal static double[] Exactly(int length, double[] values, string name) =>
            Required(values, name).Length == length
                ? values
                : throw new ArgumentException($"It has {values.Length} numbers, but needs {length}.", name);

        /// <summary>The number of points or places in an array that has <c>each</c> numbers for one.</summary>
        internal static int Groups(int each, int length, string name) =>
            length % each == 0
                ? length / each
                : throw new ArgumentException($"It has {length} numbers, which is no multiple of {each}.", name);

        internal static int PointCount(int dimension, double[] points, string name) =>
            Groups(Positive(dimension, nameof(dimension)), Required(points, name).Length, name);

        internal static int Positive(int value, string name) =>
            value > 0 ? value : throw new ArgumentOutOfRangeException(name, value, "It must be positive.");

        /// <summary>C reads 0 as an option that is not set, which is not what a caller who passes 0 means.</summary>
        internal static double OrZero(double? value, string name) =>
            value == 0
                ? throw new ArgumentOutOfRangeException(name, value, "It must be positive or null.")
                : value ?? 0;

        internal static Size OrZero(int? value, string name) => value.HasValue ? Positive(value.Value, name) : 0;

        internal static int Flag(bool value) => value ? 1 : 0;

        /// <summary>Pinning nothing gives null, which C would take for a request of the size.</summary>
        internal static double* NonNull(double* pinned) => pinned != null ? pinned : (double*)sizeof(double);
    }
}
