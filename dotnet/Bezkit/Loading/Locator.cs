using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;

namespace Bezkit
{
    /// <summary>Finds the file of the native library. It never searches the working directory or the PATH.</summary>
    internal static class Locator
    {
        internal const string Variable = "BEZKIT_LIBRARY";

        internal static string Find()
        {
            string chosen = Environment.GetEnvironmentVariable(Variable);
            return string.IsNullOrEmpty(chosen) ? Find(Folders(), Platform.OfProcess) : chosen;
        }

        internal static string Find(IEnumerable<string> folders, Platform platform)
        {
            string[] searched = folders.Where(folder => !string.IsNullOrEmpty(folder))
                .Select(folder => folder.TrimEnd(Path.DirectorySeparatorChar)).Distinct().ToArray();
            string nested = Path.Combine("runtimes", platform.Identifier, "native", platform.FileName);
            string found = searched
                .SelectMany(folder => new[] { Path.Combine(folder, nested), Path.Combine(folder, platform.FileName) })
                .FirstOrDefault(File.Exists);
            if (found != null)
            {
                return found;
            }
            string problem = $"This process needs bezkit's library for {platform}, but there is no {nested} or " +
                $"{platform.FileName} in {string.Join(" or ", searched)}.";
            throw new LibraryLoadException(platform.Has32Bits
                ? $"{problem} The package has only 64-bit libraries: build for x64, or turn off Prefer32Bit."
                : problem);
        }

        private static IEnumerable<string> Folders()
        {
            // A plugin's own folder comes first, since its host may have another release.
            var assembly = typeof(Locator).Assembly;
            if (assembly.Location.Length > 0)
            {
                yield return Path.GetDirectoryName(assembly.Location);
            }
#if NET
            // A program that runs from the package cache, or from a single file, has its native libraries here.
            string listed = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
            foreach (string folder in listed.Split(Path.PathSeparator))
            {
                yield return folder;
            }
#else
            // A host that makes shadow copies of assemblies leaves the native library behind, at their code base.
            if (Uri.TryCreate(assembly.EscapedCodeBase, UriKind.Absolute, out Uri origin) && origin.IsFile)
            {
                yield return Path.GetDirectoryName(origin.LocalPath);
            }
#endif
            yield return AppContext.BaseDirectory;
        }
    }
}
