using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;

namespace Bezkit
{
    /// <summary>Keeps the handles of an array alive during a call, as the runtime does for a single one.</summary>
    internal sealed class HandleArray : IDisposable
    {
        private readonly List<SafeHandle> held = new List<SafeHandle>();

        internal HandleArray(IEnumerable<SafeHandle> handles)
        {
            try
            {
                foreach (SafeHandle handle in handles)
                {
                    bool added = false;
                    handle.DangerousAddRef(ref added);
                    held.Add(handle);
                }
            }
            catch
            {
                Dispose();
                throw;
            }
            Pointers = held.Select(handle => handle.DangerousGetHandle()).ToArray();
        }

        internal IntPtr[] Pointers { get; }

        public void Dispose()
        {
            held.ForEach(handle => handle.DangerousRelease());
            held.Clear();
        }
    }
}
