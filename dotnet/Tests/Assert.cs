using System;
using System.Collections.Generic;
using System.Linq;

namespace Bezkit.Tests
{
    internal static class Assert
    {
        internal static void True(bool condition, string failure = "The condition is false.")
        {
            if (!condition)
            {
                throw new InvalidOperationException(failure);
            }
        }

        internal static void Equal<T>(T expected, T actual) =>
            True(Equals(expected, actual), $"Expected {expected}, but got {actual}.");

        internal static void Same<T>(IEnumerable<T> actual, params T[] expected) =>
            True(actual.SequenceEqual(expected), $"Expected {Listed(expected)}, but got {Listed(actual)}.");

        internal static void Near(double expected, double? actual, double tolerance = 1e-9) =>
            True(Math.Abs(expected - actual.Value) <= tolerance, $"Expected {expected}, but got {actual}.");

        internal static void Near(IReadOnlyList<double> actual, params double[] expected) => True(
            actual.Count == expected.Length &&
                actual.Zip(expected, (a, b) => Math.Abs(a - b) <= 1e-9).All(near => near),
            $"Expected {Listed(expected)}, but got {Listed(actual)}.");

        /// <summary>The bounds must enclose the value, but for its own rounding, and be no wider than this.</summary>
        internal static void Holds(Interval bounds, double value, double width) => True(
            bounds.Low - 1e-12 <= value && value <= bounds.High + 1e-12 && bounds.High - bounds.Low <= width,
            $"Expected {value} within a width of {width}, but got {bounds}.");

        internal static void Contains(string text, string words) =>
            True(text.Contains(words), $"No '{words}' in: {text}");

        internal static T Throws<T>(Action action, string words = "") where T : Exception
        {
            try
            {
                action();
            }
            catch (T error)
            {
                Contains(error.Message, words);
                return error;
            }
            throw new InvalidOperationException($"Expected a {typeof(T).Name}.");
        }

        internal static void Fails(Status status, string words, Action action) =>
            Equal(status, Throws<BezkitException>(action, words).Status);

        internal static void Refuses(string parameter, Action action) =>
            Equal(parameter, Throws<ArgumentException>(action).ParamName);

        private static string Listed<T>(IEnumerable<T> values) => $"[{string.Join(", ", values)}]";
    }
}
