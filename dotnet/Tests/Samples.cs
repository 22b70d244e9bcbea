using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;

namespace Bezkit.Tests
{
    /// <summary>Shapes whose properties are known in closed form, and the files of the checkout.</summary>
    internal static class Samples
    {
        internal static readonly double[] Origin = { 0, 0, 0 }, X = { 1, 0, 0 }, Y = { 0, 1, 0 }, Z = { 0, 0, 1 };

        /// <summary>
        /// A folder for this run. Its name is not ASCII, so that every test of a file checks that too.
        /// </summary>
        internal static readonly string Scratch =
            Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), $"bezkit-曲线-{Guid.NewGuid():N}")).FullName;

        internal static string Vase => InCheckout("samples/vase.stp");

        internal static string InScratch(string name) => Path.Combine(Scratch, name);

        internal static string InCheckout(string path)
        {
            var folder = new DirectoryInfo(Environment.CurrentDirectory);
            while (!File.Exists(Path.Combine(folder.FullName, "include/bezkit.h")))
            {
                folder = folder.Parent ?? throw new IOException("Run the tests inside the checkout.");
            }
            return Path.Combine(folder.FullName, path);
        }

        /// <summary>A tetrahedron with legs of 2, 3 and 4, placed twice.</summary>
        internal static byte[] Pair(string old = null, string other = null) =>
            Edited("tests/data/pair.stp", old, other);

        /// <summary>A flat floor, and the half u &lt; 0.5 of the surface (40 u, 10 v, 16 u^4).</summary>
        internal static byte[] Ramp(string old = null, string other = null) => Edited("c_tests/ramp.stp", old, other);

        /// <summary>(t, t^2).</summary>
        internal static Geometry Parabola() => Geometry.BezierCurve(2, new[] { 0, 0, 0.5, 0, 1, 1 });

        /// <summary>t^4.</summary>
        internal static Geometry Quartic() => Geometry.BezierCurve(1, new double[] { 0, 0, 0, 0, 1 });

        /// <summary>(u, v, u v).</summary>
        internal static Geometry Saddle() =>
            Geometry.BezierPatch(1, 1, 3, new double[] { 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1 });

        /// <summary>(u, v, u^2).</summary>
        internal static Geometry Trough() =>
            Geometry.BezierPatch(2, 1, 3, new[] { 0, 0, 0, 0, 1, 0, 0.5, 0, 0, 0.5, 1, 0, 1, 0, 1, 1, 1, 1 });

        /// <summary>(u, v).</summary>
        internal static Geometry Triangle() => Geometry.BezierTriangle(1, 2, new double[] { 1, 0, 0, 1, 0, 0 });

        /// <summary>A quarter of the circle of radius 100.</summary>
        internal static Geometry Arc() =>
            Geometry.BezierCurve(2, new double[] { 100, 0, 100, 100, 0, 100 }, new[] { 1, Math.Sqrt(0.5), 1 });

        internal static double[] Steps(int count) =>
            Enumerable.Range(0, count + 1).Select(i => 1.0 * i / count).ToArray();

        internal static double Length(IEnumerable<double> vector) => Math.Sqrt(vector.Sum(x => x * x));

        internal static double Distance(double[] a, double[] b) => Length(a.Zip(b, (x, y) => x - y));

        internal static IEnumerable<double[]> Rows(double[] numbers, int width) =>
            Enumerable.Range(0, numbers.Length / width).Select(row => numbers.Skip(row * width).Take(width).ToArray());

        private static byte[] Edited(string path, string old, string other)
        {
            string text = File.ReadAllText(InCheckout(path));
            return Encoding.UTF8.GetBytes(old == null ? text : text.Replace(old, other));
        }
    }
}
