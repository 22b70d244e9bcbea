using System;

namespace Bezkit
{
    /// <summary>C's size_t, which converts to and from the int that .NET counts with, and never wraps.</summary>
    internal readonly struct Size
    {
        private readonly UIntPtr value;

        internal Size(ulong value) => this.value = new UIntPtr(value);

        public static implicit operator Size(int value) => new Size(checked((ulong)value));

        public static implicit operator int(Size size)
        {
            ulong count = size.value.ToUInt64();
            if (count > int.MaxValue)
            {
                throw new BezkitException(Status.LimitExceeded, $"{count} elements are more than a .NET array holds");
            }
            return (int)count;
        }
    }
}
