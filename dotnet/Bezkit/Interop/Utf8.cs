using System;
using System.Text;

namespace Bezkit
{
    /// <summary>Converts C's strings. .NET Framework would marshal them in the system's code page.</summary>
    internal static unsafe class Utf8
    {
        private static readonly UTF8Encoding Strict = new UTF8Encoding(false, throwOnInvalidBytes: true);

        internal static string Decode(IntPtr text)
        {
            var bytes = (byte*)text;
            int length = 0;
            while (bytes[length] != 0)
            {
                length++;
            }
            return Encoding.UTF8.GetString(bytes, length);
        }

        internal static byte[] Encode(string text, string name)
        {
            if (Arguments.Required(text, name).IndexOf('\0') >= 0)
            {
                throw new ArgumentException("The text must not contain a NUL character.", name);
            }
            return Strict.GetBytes(text + "\0");
        }
    }
}
