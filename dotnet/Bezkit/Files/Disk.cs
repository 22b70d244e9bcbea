using System;
using System.IO;
using static Bezkit.Arguments;

namespace Bezkit
{
    /// <summary>Writes files so that a failure never loses what was there, which may be the only source.</summary>
    internal static class Disk
    {
        internal static void Save(string path, byte[] contents)
        {
            var target = new FileInfo(Required(path, nameof(path)));
            if (!Directory.Exists(target.DirectoryName))
            {
                throw new DirectoryNotFoundException($"{path} cannot be written, since its folder does not exist.");
            }
            bool exists = target.Exists;
            // Opening the file also refuses one that is read-only, which replacing it would not.
            using (FileStream old = exists ? new FileStream(path, FileMode.Open, FileAccess.Write) : null)
            {
                // A pipe or a device must not be replaced. Like an empty file, it has nothing to lose.
                if (exists && (!old.CanSeek || old.Length == 0))
                {
                    old.Write(contents, 0, contents.Length);
                    return;
                }
            }
            string draft = Path.Combine(target.DirectoryName, $".bezkit-{Guid.NewGuid():N}");
            bool isLink = exists && target.Attributes.HasFlag(FileAttributes.ReparsePoint);
            try
            {
                if (exists)
                {
                    // .NET Framework has no other way to hand the permissions on.
                    File.Copy(path, draft);
                }
                Write(draft, contents);
                if (!exists)
                {
                    File.Move(draft, path);
                }
                else if (!isLink)
                {
                    File.Replace(draft, path, null);
                }
            }
            catch when (File.Exists(draft))
            {
                File.Delete(draft);
                throw;
            }
            if (isLink)
            {
                WriteThroughLink(path, contents, draft);
            }
        }

        // .NET Framework cannot tell where a link leads, so the draft stays until the file is whole again.
        private static void WriteThroughLink(string path, byte[] contents, string draft)
        {
            try
            {
                Write(path, contents);
            }
            catch (IOException error)
            {
                throw new IOException($"{path} could not be written, but its new contents are in {draft}.", error);
            }
            File.Delete(draft);
        }

        private static void Write(string path, byte[] contents)
        {
            using (var stream = new FileStream(path, FileMode.Create, FileAccess.Write))
            {
                stream.Write(contents, 0, contents.Length);
                stream.Flush(flushToDisk: true);
            }
        }
    }
}
