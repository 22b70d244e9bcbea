using System;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using static Bezkit.Native;

namespace Bezkit
{
    /// <summary>
    /// The native library. It is loaded at first use, and any call throws a <see cref="LibraryLoadException"/> if that
    /// fails. The next call then tries again.
    /// </summary>
    public static class Library
    {
        private static readonly object Gate = new object();
        private static IntPtr module;
        private static string location;

        /// <summary>The release of the native library, such as "0.1.0".</summary>
        public static string Version => Utf8.Decode(bezkit_version());

        /// <summary>The full path of the native library.</summary>
        public static string Location
        {
            get
            {
                Module();
                return location;
            }
        }

        /// <summary>
        /// Loads the native library from <paramref name="path"/>, before any other call. A plugin needs this only if
        /// its host loads assemblies from memory, so that they do not know their folder.
        /// </summary>
        /// <exception cref="InvalidOperationException">Another file is loaded already.</exception>
        public static void Load(string path)
        {
            path = Path.GetFullPath(Arguments.Required(path, nameof(path)));
            lock (Gate)
            {
                if (location == null)
                {
                    module = Open(path);
                    location = path;
                }
                else if (location != path)
                {
                    throw new InvalidOperationException($"bezkit's library is loaded already, from {location}.");
                }
            }
        }

        /// <summary>
        /// The function that has the name of its delegate type. DllImport would look for a library by its name alone on
        /// .NET Framework, and could bind to the copy that another plugin has brought.
        /// </summary>
        internal static T Function<T>() where T : class =>
            Bound<T>.Function ?? (Bound<T>.Function = Bind<T>(Module()));

        internal static LibraryLoadException TooOld(string path, string symptom) =>
            new LibraryLoadException($"{path} is older than this package, release {BEZKIT_VERSION}, and {symptom}.");

        private static IntPtr Module()
        {
            lock (Gate)
            {
                if (location == null)
                {
                    Load(Locator.Find());
                }
                return module;
            }
        }

        private static T Bind<T>(IntPtr opened) =>
            Marshal.GetDelegateForFunctionPointer<T>(SystemLoader.Symbol(opened, typeof(T).Name));

        private static IntPtr Open(string path)
        {
            if (!File.Exists(path))
            {
                throw new LibraryLoadException($"bezkit's library {path} does not exist.");
            }
            IntPtr opened = SystemLoader.Open(path, out string error);
            if (opened == IntPtr.Zero)
            {
                // The system's own words for this are obscure. glibc even says that the file does not exist.
                Platform built = Platform.OfLibrary(path), needed = Platform.OfProcess;
                throw new LibraryLoadException(built != null && built.Identifier != needed.Identifier
                    ? $"{path} is built for {built}, but this process needs a library for {needed}."
                    : $"{path} cannot be loaded: {error.TrimEnd('.', '\r', '\n')}.");
            }
            try
            {
                Verify(opened, path);
            }
            catch (LibraryLoadException)
            {
                SystemLoader.Close(opened);
                throw;
            }
            return opened;
        }

        private static void Verify(IntPtr opened, string path)
        {
            string[] missing = typeof(Signatures).GetNestedTypes(BindingFlags.NonPublic).Select(type => type.Name)
                .Where(name => SystemLoader.Symbol(opened, name) == IntPtr.Zero).ToArray();
            if (missing.Contains(nameof(bezkit_abi_version)))
            {
                throw new LibraryLoadException($"{path} is not bezkit's library.");
            }
            uint found = Bind<Signatures.bezkit_abi_version>(opened)();
            if (found != BEZKIT_ABI_VERSION)
            {
                throw new LibraryLoadException(
                    $"{path} has ABI version {found}, but this package needs {BEZKIT_ABI_VERSION}.");
            }
            if (missing.Length > 0)
            {
                throw TooOld(path, $"lacks {missing.Length} of its functions, such as {missing[0]}");
            }
        }

        private static class Bound<T>
        {
            internal static T Function;
        }
    }
}
