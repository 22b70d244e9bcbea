using System;
using System.Runtime.InteropServices;

namespace Bezkit
{
    /// <summary>Opens a shared library by its full path. A failure gives a null pointer.</summary>
    internal static class SystemLoader
    {
#if NET
        internal static IntPtr Open(string path, out string error)
        {
            try
            {
                error = null;
                return NativeLibrary.Load(path);
            }
            catch (Exception cause) when (cause is DllNotFoundException || cause is BadImageFormatException)
            {
                // The system's reason comes last, after lines of general advice.
                string message = cause.Message.TrimEnd();
                error = message.Substring(message.LastIndexOf('\n') + 1);
                return IntPtr.Zero;
            }
        }

        internal static IntPtr Symbol(IntPtr module, string name) =>
            NativeLibrary.TryGetExport(module, name, out IntPtr address) ? address : IntPtr.Zero;

        internal static void Close(IntPtr module) => NativeLibrary.Free(module);
#else
        private const int ResolveNow = 2, SearchBesideLibrary = 8;

        // Outside Windows this code runs on Mono, where this name stands for the symbols of the process itself.
        private const string Process = "__Internal";

        internal static IntPtr Open(string path, out string error)
        {
            IntPtr module;
            if (Platform.IsWindows)
            {
                module = LoadLibraryExW(path, IntPtr.Zero, SearchBesideLibrary);
                error = new System.ComponentModel.Win32Exception(Marshal.GetLastWin32Error()).Message;
                return module;
            }
            // Mono binds a function at its first call, which would clear the message that it is to fetch.
            dlerror();
            module = dlopen(Utf8.Encode(path, nameof(path)), ResolveNow);
            IntPtr message = dlerror();
            error = message == IntPtr.Zero ? "the system gives no reason" : Utf8.Decode(message);
            return module;
        }

        internal static IntPtr Symbol(IntPtr module, string name)
        {
            byte[] encoded = Utf8.Encode(name, nameof(name));
            return Platform.IsWindows ? GetProcAddress(module, encoded) : dlsym(module, encoded);
        }

        internal static void Close(IntPtr module) => _ = Platform.IsWindows ? FreeLibrary(module) : dlclose(module);

        [DllImport("kernel32", CharSet = CharSet.Unicode, ExactSpelling = true, SetLastError = true)]
        private static extern IntPtr LoadLibraryExW(string path, IntPtr reserved, int flags);

        [DllImport("kernel32", ExactSpelling = true)]
        private static extern IntPtr GetProcAddress(IntPtr module, byte[] name);

        [DllImport("kernel32", ExactSpelling = true)]
        private static extern int FreeLibrary(IntPtr module);

        [DllImport(Process)]
        private static extern IntPtr dlopen(byte[] path, int flags);

        [DllImport(Process)]
        private static extern IntPtr dlsym(IntPtr module, byte[] name);

        [DllImport(Process)]
        private static extern int dlclose(IntPtr module);

        [DllImport(Process)]
        private static extern IntPtr dlerror();
#endif
    }
}
