using System;
using System.IO;
using System.Linq;
using Bezkit;

/// <summary><c>Convert IN OUT</c> converts a STEP, IGES or DXF file to cubics within 0.001 mm.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
    {
        if (arguments.Length != 2)
        {
            Console.Error.WriteLine("usage: Convert IN OUT");
            return 2;
        }
        try
        {
            Conversion conversion = Cad.Convert(arguments[0], new ReduceOptions(degree: 3, tolerance: 0.001));
            conversion.Save(arguments[1]);
            var failures = conversion.Records.Where(record => record.Error != null).ToList();
            foreach (string line in failures.Select(record => record.Error.Message).Concat(conversion.Notes))
            {
                Console.Error.WriteLine(line);
            }
            Console.WriteLine($"{conversion.Records.Count(record => record.Changed)} reduced, {failures.Count} failed");
            return conversion.HasFailures ? 1 : 0;
        }
        catch (Exception error) when (error is BezkitException || error is LibraryLoadException ||
            error is IOException || error is UnauthorizedAccessException)
        {
            Console.Error.WriteLine(error.Message);
            return 2;
        }
    }
}
