using System;

namespace Bezkit
{
    /// <summary>An error of the native library. Its message names the argument, index and value at fault.</summary>
    public sealed class BezkitException : Exception
    {
        internal BezkitException(Status status, string message) : base(message) => Status = status;

        /// <summary>The kind of error.</summary>
        public Status Status { get; }
    }
}
