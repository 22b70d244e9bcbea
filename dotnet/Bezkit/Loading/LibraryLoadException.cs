using System;

namespace Bezkit
{
    /// <summary>The native library is missing, or does not fit this process or this assembly.</summary>
    public sealed class LibraryLoadException : Exception
    {
        internal LibraryLoadException(string problem)
            : base($"{problem} Deploy the runtimes folder of the Bezkit package beside Bezkit.Net.dll, or set " +
                $"{Locator.Variable} to the path of a library that fits.")
        {
        }
    }
}
