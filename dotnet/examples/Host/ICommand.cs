using System;
using System.Threading;

namespace Host
{
    /// <summary>What a plugin adds to this host.</summary>
    public interface ICommand
    {
        /// <summary>Makes one file from another, and returns a report for the user.</summary>
        string Run(string input, string output, IProgress<double> progress, CancellationToken cancellationToken);
    }
}
