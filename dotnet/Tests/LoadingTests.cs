using System;
using System.IO;
using System.Text;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    /// <summary>A failed load leaves no trace, so one process can try them all before the real library.</summary>
    internal static class LoadingTests
    {
        public static void AMissingLibraryIsNamed() => Refused(InScratch("absent.so"), "does not exist");

        public static void AFileThatIsNoLibraryIsRefused()
        {
            File.WriteAllText(InScratch("text.so"), "no library");
            Refused(InScratch("text.so"), "cannot be loaded");
        }

        public static void ALibraryForAnotherSystemIsNamed()
        {
            // The start of a Mach-O file for x86-64, or of an ELF file for the same.
            bool onLinux = Platform.OfProcess.Identifier.StartsWith("linux", StringComparison.Ordinal);
            var header = new byte[64];
            (onLinux ? new byte[] { 0xCF, 0xFA, 0xED, 0xFE, 7, 0, 0, 1 } : Encoding.ASCII.GetBytes("\u007FELF"))
                .CopyTo(header, 0);
            header[18] = 62;
            File.WriteAllBytes(InScratch("foreign.so"), header);
            Refused(InScratch("foreign.so"), onLinux ? "is built for osx-x64" : "is built for linux-x64");
        }

        public static void CompiledImpostorsAreRefused()
        {
            string fakes = Environment.GetEnvironmentVariable("BEZKIT_TEST_FAKES");
            if (fakes == null)
            {
                Console.WriteLine("Skipping the fake libraries, which .ci/steps/71-dotnet builds.");
                return;
            }
            Refused(Path.Combine(fakes, "arm64.so"), "for linux-arm64, but this process needs a library for linux-x64");
            Refused(Path.Combine(fakes, "x86.so"), "is built for linux-x86 (32-bit), but");
            Refused(Path.Combine(fakes, "windows.dll"), "is built for win-x64, but");
            Refused(Path.Combine(fakes, "stranger.so"), "is not bezkit's library");
            Refused(Path.Combine(fakes, "later.so"), "has ABI version 999, but this package needs 1");
            Refused(Path.Combine(fakes, "earlier.so"), "is older than this package");
        }

        public static void TheSearchPrefersTheFirstFolderAndItsRuntimes()
        {
            string plugin = InScratch("plugin"), host = InScratch("host");
            string[] folders = { plugin, "", host };
            string[] rising = { Path.Combine(host, "bezkit.dll"), Path.Combine(plugin, "bezkit.dll"),
                Path.Combine(plugin, "runtimes", "win-x64", "native", "bezkit.dll") };
            var windows = new Platform("win", "x64");
            Throws<LibraryLoadException>(() => Locator.Find(folders, windows), $"in {plugin} or {host}.");
            foreach (string path in rising)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path));
                File.WriteAllText(path, "");
                Equal(path, Locator.Find(folders, windows));
            }
        }

        public static void AProcessOf32BitsIsToldWhatToDo()
        {
            var error = Throws<LibraryLoadException>(() => Locator.Find(new[] { Scratch }, new Platform("win", "x86")));
            Contains(error.Message, "for win-x86 (32-bit)");
            Contains(error.Message, "Prefer32Bit");
        }

        private static void Refused(string path, string words)
        {
            string real = Environment.GetEnvironmentVariable("BEZKIT_LIBRARY");
            Environment.SetEnvironmentVariable("BEZKIT_LIBRARY", path);
            try
            {
                Contains(Throws<LibraryLoadException>(() => Parabola(), words).Message, path);
                Throws<LibraryLoadException>(() => Library.Load(path), words);
            }
            finally
            {
                Environment.SetEnvironmentVariable("BEZKIT_LIBRARY", real);
            }
        }
    }
}
