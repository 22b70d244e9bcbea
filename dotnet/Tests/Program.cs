using System;
using System.IO;
using System.Linq;
using System.Reflection;

namespace Bezkit.Tests
{
    /// <summary>
    /// Runs the public methods of every class whose name ends in "Tests", or those whose name holds the argument.
    /// </summary>
    internal static class Program
    {
        private static int Main(string[] arguments)
        {
            // The tests of loading need a process in which the library is not loaded yet.
            MethodInfo[] tests = typeof(Program).Assembly.GetTypes()
                .Where(type => type.Name.EndsWith("Tests", StringComparison.Ordinal))
                .OrderBy(type => type != typeof(LoadingTests))
                .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
                .Where(test => arguments.All(Name(test).Contains)).ToArray();
            int failed = 0;
            foreach (MethodInfo test in tests)
            {
                try
                {
                    test.Invoke(null, null);
                }
                catch (TargetInvocationException failure)
                {
                    failed++;
                    Console.WriteLine($"{Name(test)} failed: {failure.InnerException}");
                }
            }
            Directory.Delete(Samples.Scratch, recursive: true);
            Console.WriteLine($"{tests.Length - failed} passed, {failed} failed");
            return failed == 0 && tests.Length > 0 ? 0 : 1;
        }

        private static string Name(MethodInfo test) => $"{test.DeclaringType.Name}.{test.Name}";
    }
}
