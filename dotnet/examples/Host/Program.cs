using System;
using System.Globalization;
using System.Linq;
using System.Reflection;
using System.Threading;

namespace Host
{
    /// <summary>
    /// Stands in for a CAD program, which knows nothing of bezkit. <c>Host PLUGIN IN OUT [PERCENT]</c> loads a plugin
    /// from its own folder and runs its command. It cancels that at Ctrl+C, or once PERCENT of the work is done.
    /// </summary>
    internal static class Program
    {
        private static int Main(string[] arguments)
        {
            int limit = int.MaxValue;
            if (arguments.Length != 3 && (arguments.Length != 4 ||
                !int.TryParse(arguments[3], NumberStyles.None, CultureInfo.InvariantCulture, out limit)))
            {
                Console.Error.WriteLine("usage: Host PLUGIN IN OUT [PERCENT]");
                return 2;
            }
            var bar = new ProgressBar(limit);
            Console.CancelKeyPress += (sender, press) =>
            {
                press.Cancel = true;
                bar.Button.Cancel();
            };
            try
            {
                Type type = Assembly.LoadFrom(arguments[0]).GetExportedTypes().First(typeof(ICommand).IsAssignableFrom);
                var command = (ICommand)Activator.CreateInstance(type);
                Console.WriteLine(command.Run(arguments[1], arguments[2], bar, bar.Button.Token));
                return 0;
            }
            catch (OperationCanceledException)
            {
                Console.WriteLine("cancelled");
                return 0;
            }
            catch (Exception error)
            {
                // A host must outlive the faults of its plugins.
                Console.Error.WriteLine(error.Message);
                return 1;
            }
        }

        private sealed class ProgressBar : IProgress<double>
        {
            private readonly int limit;
            private int shown = -1;

            internal ProgressBar(int limit) => this.limit = limit;

            internal CancellationTokenSource Button { get; } = new CancellationTokenSource();

            public void Report(double value)
            {
                int percent = (int)(10 * value) * 10;
                if (percent > shown)
                {
                    shown = percent;
                    Console.WriteLine($"{percent}%");
                }
                if (percent >= limit)
                {
                    Button.Cancel();
                }
            }
        }
    }
}
