using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;

namespace Bezkit
{
    /// <summary>An operating system and a processor, under the names that NuGet gives them.</summary>
    internal sealed class Platform
    {
        private const uint ElfMagic = 0x464C457F, MachMagic = 0xFEEDFACF, DosMagic = 0x5A4D, PeMagic = 0x4550;

        // The numbers by which ELF, PE and Mach-O files name their processor. No two of the formats share one.
        private static readonly Dictionary<uint, string> Processors = new Dictionary<uint, string>
        {
            [3] = "x86",
            [40] = "arm",
            [62] = "x64",
            [183] = "arm64",
            [0x14C] = "x86",
            [0x1C4] = "arm",
            [0x8664] = "x64",
            [0xAA64] = "arm64",
            [0x1000007] = "x64",
            [0x100000C] = "arm64",
        };

        private readonly string system, processor;

        internal Platform(string system, string processor)
        {
            this.system = system;
            this.processor = processor;
        }

        internal static bool IsWindows => RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

        internal static Platform OfProcess => new Platform(
            IsWindows ? "win" : RuntimeInformation.IsOSPlatform(OSPlatform.OSX) ? "osx" : "linux",
            RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant());

        internal string Identifier => $"{system}-{processor}";

        internal bool Has32Bits => processor == "x86" || processor == "arm";

        internal string FileName =>
            system == "win" ? "bezkit.dll" : system == "osx" ? "libbezkit.dylib" : "libbezkit.so";

        /// <summary>What the header of a file says that it is for, or null if it is no library.</summary>
        internal static Platform OfLibrary(string path)
        {
            try
            {
                using (var reader = new BinaryReader(File.OpenRead(path)))
                {
                    uint magic = Read(reader, 0);
                    if (magic == ElfMagic)
                    {
                        return Known("linux", Read(reader, 18) & 0xFFFF);
                    }
                    if (magic == MachMagic)
                    {
                        return Known("osx", Read(reader, 4));
                    }
                    long header = (magic & 0xFFFF) == DosMagic ? Read(reader, 0x3C) : 0;
                    return Read(reader, header) == PeMagic ? Known("win", Read(reader, header + 4) & 0xFFFF) : null;
                }
            }
            catch (Exception error) when (error is IOException || error is UnauthorizedAccessException)
            {
                return null;
            }
        }

        public override string ToString() => Has32Bits ? $"{Identifier} (32-bit)" : Identifier;

        private static uint Read(BinaryReader reader, long offset)
        {
            reader.BaseStream.Position = offset;
            return reader.ReadUInt32();
        }

        private static Platform Known(string system, uint number) =>
            Processors.TryGetValue(number, out string processor) ? new Platform(system, processor) : null;
    }
}
