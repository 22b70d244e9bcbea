using System;
using System.Threading;

namespace Bezkit
{
    /// <summary>
    /// The threads and the memory that calls may use, from <see cref="Use"/> until <see cref="Dispose"/>. The settings
    /// follow the flow of control into tasks, so other code in the same host keeps its own. None changes a result.
    /// </summary>
    public sealed class Settings : IDisposable
    {
        private static readonly AsyncLocal<Settings> Innermost = new AsyncLocal<Settings>();

        private readonly Settings outer = Current;

        private Settings()
        {
        }

        internal static Settings Current => Innermost.Value;

        internal Size? Threads { get; private set; }

        internal Size? MemoryLimit { get; private set; }

        /// <summary>Starts a scope. What you leave null stays as it is.</summary>
        /// <param name="threads">How many threads a call may use, or 0 for one per core. At first it is 1.</param>
        /// <param name="memoryLimit">The largest array that a call may allocate, in bytes: at first 1 GiB.</param>
        public static Settings Use(int? threads = null, long? memoryLimit = null)
        {
            if (memoryLimit < 0)
            {
                throw new ArgumentOutOfRangeException(nameof(memoryLimit), memoryLimit, "It must not be negative.");
            }
            return Innermost.Value = new Settings
            {
                Threads = threads.HasValue ? Arguments.Whole(threads.Value, nameof(threads)) : Current?.Threads,
                MemoryLimit = memoryLimit.HasValue ? new Size((ulong)memoryLimit.Value) : Current?.MemoryLimit,
            };
        }

        /// <summary>Restores the settings from before this scope, and so also ends any scope inside it.</summary>
        public void Dispose()
        {
            for (Settings scope = Current; scope != null; scope = scope.outer)
            {
                if (scope == this)
                {
                    Innermost.Value = outer;
                }
            }
        }
    }
}
