using System;
using System.Diagnostics;
using System.Globalization;
using System.IO;
using System.Linq;

namespace Bezkit.Benchmark
{
    /// <summary>
    /// Times a plan on a million curves, beside the same call from C on the same library. Run it at the top of the
    /// checkout, on Linux, with BEZKIT_LIBRARY set.
    /// </summary>
    internal static class Program
    {
        private const int Count = 1000000, Runs = 7, Rounds = 9;

        private static void Main()
        {
            string scratch = Directory.CreateTempSubdirectory().FullName, program = Path.Combine(scratch, "plan");
            try
            {
                string library = Path.Combine(scratch, "libbezkit.so.1");
                File.CreateSymbolicLink(library, Library.Location);
                const string Source = "dotnet/Benchmark/plan.c";
                Run("cc", "-O2", "-Iinclude", Source, library, $"-Wl,-rpath,{scratch}", "-o", program);
                Compare(program);
            }
            finally
            {
                Directory.Delete(scratch, recursive: true);
            }
        }

        private static void Compare(string program)
        {
            var random = new Random(1);
            var plan = new Plan(Shape.Curve, 7, 3, ReduceOptions.Unsplit(3));
            double[] input = Enumerable.Range(0, Count * plan.InputLength).Select(_ => random.NextDouble()).ToArray();
            double[] output = new double[Count * plan.OutputLength], bounds = new double[Count];
            double fromCSharp = double.PositiveInfinity, fromC = double.PositiveInfinity;
            // The two take turns, so that other work on the machine slows both alike.
            for (int round = 0; round < Rounds; round++)
            {
                for (int run = 0; run < Runs; run++)
                {
                    var clock = Stopwatch.StartNew();
                    plan.Apply(input, output, bounds);
                    fromCSharp = Math.Min(fromCSharp, clock.Elapsed.TotalSeconds);
                }
                string seconds = Run(program, $"{Count}", $"{Runs}");
                fromC = Math.Min(fromC, double.Parse(seconds, CultureInfo.InvariantCulture));
            }
            Console.WriteLine($"{fromCSharp:F4} s from C#, {fromC:F4} s from C: {fromCSharp / fromC:F2} times");
        }

        private static string Run(string program, params string[] arguments)
        {
            var command = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
            using (var child = Process.Start(command))
            {
                string printed = child.StandardOutput.ReadToEnd();
                child.WaitForExit();
                return child.ExitCode == 0 ? printed : throw new InvalidOperationException($"{program} has failed.");
            }
        }
    }
}
