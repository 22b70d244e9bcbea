using System;
using System.Collections.Generic;
using System.Linq;
using System.Text;

namespace Bezkit
{
    /// <summary>A native call whose last parameters are <c>buffer, capacity, size</c>.</summary>
    internal unsafe delegate Status Filler<T>(T[] buffer, Size capacity, Size* size);

    /// <summary>Turns what the native library writes into the arrays, lists and nulls of .NET.</summary>
    internal static unsafe class Results
    {
        /// <summary>Gets an array. Some calls do all their work to find its size, which a good guess saves.</summary>
        internal static T[] Fetch<T>(Filler<T> fill, int guess = 0) where T : struct
        {
            T[] buffer = Allocate<T>(guess);
            Size size = 0;
            Status status = fill(buffer, guess, &size);
            if (status == Status.BufferTooSmall)
            {
                Call.End(Status.Ok);
                buffer = Allocate<T>(size);
                status = fill(buffer, buffer.Length, &size);
            }
            Call.End(status);
            Array.Resize(ref buffer, size);
            return buffer;
        }

        /// <summary>Gets the contents of a file, without the NUL that C adds.</summary>
        internal static byte[] FetchContents(Filler<byte> fill, int guess = 0)
        {
            byte[] contents = Fetch(fill, guess);
            Array.Resize(ref contents, contents.Length - 1);
            return contents;
        }

        internal static string FetchText(Filler<byte> fill) => Encoding.UTF8.GetString(FetchContents(fill, 64));

        internal static BezkitException Failure(Status status, Filler<byte> message) =>
            status == Status.Ok ? null : new BezkitException(status, FetchText(message));

        internal static T[] Allocate<T>(int length) where T : struct =>
#if NET
            GC.AllocateUninitializedArray<T>(length);
#else
            new T[length];
#endif

        internal static IReadOnlyList<T> ListOf<T>(int count, Func<int, T> item) =>
            Array.AsReadOnly(Enumerable.Range(0, count).Select(item).ToArray());

        /// <summary>Copies an array out of a struct, or gives null if it does not apply.</summary>
        internal static IReadOnlyList<double> Numbers(double* values, int count) =>
            double.IsNaN(values[0]) ? null : ListOf(count, index => values[index]);

        internal static IReadOnlyList<int> PerDirection(int directions, int u, int v) =>
            ListOf(directions, axis => axis == 0 ? u : v);

        internal static IReadOnlyList<Interval> Ranges(double* ends, int count) =>
            ListOf(count, index => new Interval(ends + 2 * index));

        internal static IReadOnlyList<Interval> Ranges(double[] ends) =>
            ListOf(ends.Length / 2, index => new Interval(ends[2 * index], ends[2 * index + 1]));

        internal static double? UnlessNaN(double value) => double.IsNaN(value) ? (double?)null : value;

        internal static double? UnlessZero(double value) => value == 0 ? (double?)null : value;

        internal static int? UnlessZero(Size value) => value == 0 ? (int?)null : (int)value;

        internal static int? UnlessNegative(IntPtr index) => index.ToInt64() < 0 ? (int?)null : index.ToInt32();

        internal static string UnlessEmpty(string text) => text.Length == 0 ? null : text;
    }
}
