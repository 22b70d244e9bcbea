using System;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using System.Threading;
using static Bezkit.Native;

namespace Bezkit
{
    /// <summary>
    /// Frames each native call as <c>End(function(Begin(), ...))</c>. A context serves one call at a time, so each
    /// thread keeps its own, together with the operators that it has cached. The arguments after <c>Begin</c> must not
    /// make calls of their own.
    /// </summary>
    internal sealed class Call
    {
        // The native library holds a pointer to this delegate, so it must never be collected.
        private static readonly bezkit_progress Callback = Report;

        [ThreadStatic]
        private static Call current;

        private readonly ContextHandle context;
        private readonly Settings settings;
        private IProgress<double> progress;
        private CancellationToken token;
        private ExceptionDispatchInfo thrown;
        private bool hasCallback;

        private Call(Settings settings)
        {
            this.settings = settings;
            Require(bezkit_context_new(out context));
            if (settings?.Threads != null)
            {
                Require(bezkit_context_set_threads(context, settings.Threads.Value));
            }
            if (settings?.MemoryLimit != null)
            {
                Require(bezkit_context_set_memory_limit(context, settings.MemoryLimit.Value));
            }
        }

        /// <summary>Prepares this thread's context for one call.</summary>
        internal static ContextHandle Begin(IProgress<double> progress = null, CancellationToken token = default)
        {
            token.ThrowIfCancellationRequested();
            Settings settings = Settings.Current;
            Call call = current;
            if (call == null || call.settings != settings)
            {
                current = null;
                call?.context.Dispose();
                current = call = new Call(settings);
            }
            call.progress = progress;
            call.token = token;
            bool needsCallback = progress != null || token.CanBeCanceled;
            if (needsCallback != call.hasCallback)
            {
                Require(bezkit_context_set_progress(call.context, needsCallback ? Callback : null, IntPtr.Zero));
                call.hasCallback = needsCallback;
            }
            return call.context;
        }

        /// <summary>Throws whatever has made this thread's call fail.</summary>
        internal static void End(Status status)
        {
            Call call = current;
            ExceptionDispatchInfo thrown = call.thrown;
            CancellationToken token = call.token;
            call.thrown = null;
            call.progress = null;
            call.token = default;
            thrown?.Throw();
            if (status == Status.Cancelled)
            {
                throw new OperationCanceledException(token);
            }
            if (status != Status.Ok)
            {
                throw new BezkitException(status, Utf8.Decode(bezkit_context_message(call.context)));
            }
        }

        /// <summary>Checks the status of a function that fills an options struct with its defaults.</summary>
        internal static void Initialise(Status status)
        {
            if (status != Status.Ok)
            {
                throw Library.TooOld(Library.Location, "does not know all of its options");
            }
        }

        private static void Require(Status status)
        {
            if (status != Status.Ok)
            {
                throw new BezkitException(status, Utf8.Decode(bezkit_status_name(status)));
            }
        }

        [SuppressMessage("Design", "CA1031", Justification = "No exception may unwind through the native frames.")]
        private static int Report(IntPtr userData, double fraction)
        {
            // The context is busy, so a call from the user's code must get another.
            Call call = current;
            current = null;
            try
            {
                if (call.thrown == null)
                {
                    call.progress?.Report(fraction);
                }
            }
            catch (Exception exception)
            {
                call.thrown = ExceptionDispatchInfo.Capture(exception);
            }
            current?.context.Dispose();
            current = call;
            return call.thrown != null || call.token.IsCancellationRequested ? 1 : 0;
        }
    }
}
