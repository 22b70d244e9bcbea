using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
#if NET
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
#endif
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    internal static class InterfaceTests
    {
        private static readonly Assembly Wrapper = typeof(Geometry).Assembly;

        public static void TheVersionsAreThatOfTheCrate()
        {
            string manifest = File.ReadAllText(InCheckout("Cargo.toml"));
            Contains(manifest, $"\nversion = \"{Library.Version}\"");
            var stated = Wrapper.GetCustomAttribute<AssemblyInformationalVersionAttribute>();
            Equal(Library.Version, stated.InformationalVersion);
        }

        public static void OnlyOneLibraryIsLoaded()
        {
            Equal(Path.GetFullPath(Environment.GetEnvironmentVariable("BEZKIT_LIBRARY")), Library.Location);
            Library.Load(Library.Location);
            Throws<InvalidOperationException>(() => Library.Load(InScratch("other.so")), "loaded already");
        }

        public static void StructsHaveTheLayoutOfTheCCompiler()
        {
            string frozen = File.ReadAllText(InCheckout("c_tests/frozen/interface.txt"));
            var seen = new HashSet<Type>();
            foreach (Match line in Regex.Matches(frozen, @"struct (\w+) (?:has (?<n>\d+)|at (?<n>\d+): \w+ (\w+))"))
            {
                Type type = Wrapper.GetType($"Bezkit.{line.Groups[1]}", throwOnError: true);
                string field = line.Groups[2].Value;
                long actual = field.Length == 0
                    ? Marshal.SizeOf(type)
                    : Marshal.OffsetOf(type, type.GetField(field) != null ? field : $"{field}_0").ToInt64();
                True(actual == long.Parse(line.Groups["n"].Value, CultureInfo.InvariantCulture),
                    $"{line}, not {actual}");
                seen.Add(type);
            }
            Equal(Wrapper.GetTypes().Count(type => type.IsValueType && type.Name[0] == 'b'), seen.Count);
        }

#if NET
        public static void TheTestsUseEveryPublicMember()
        {
            Module tests = typeof(InterfaceTests).Module;
            var used = new HashSet<MemberInfo>();
            using (var file = new PEReader(File.OpenRead(tests.Assembly.Location)))
            {
                MetadataReader reader = file.GetMetadataReader();
                used.UnionWith(reader.MemberReferences
                    .Where(member => reader.GetMemberReference(member).Parent.Kind == HandleKind.TypeReference)
                    .Select(member => tests.ResolveMember(MetadataTokens.GetToken(member))));
            }
            const BindingFlags Own =
                BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
            // An override is called under the name of the method that it replaces.
            Same(Wrapper.GetExportedTypes().SelectMany(type => type.GetMembers(Own)).OfType<MethodBase>()
                .Where(method => !used.Contains(method) && method.Name != nameof(ToString))
                .Select(method => $"{method.DeclaringType.Name}: {method}"));
        }
#endif
    }
}
