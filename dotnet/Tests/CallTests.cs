using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    /// <summary>What all calls share: lifetimes, progress, cancelling, settings and threads.</summary>
    internal static class CallTests
    {
        public static void UseAfterDisposeThrows()
        {
            Geometry curve = Parabola();
            Field field = curve.ToField();
            Mesh mesh = curve.ToMesh(0.1);
            ParameterMap map = curve.Match(curve).Maps[0];
            var plan = new Plan(Shape.Curve, 2, 1, ReduceOptions.Unsplit(1));
            var file = new GeometryFile();
            Model model = Model.Read(Pair());
            ModelMesh modelMesh = model.ToMesh(0.1);
            for (int twice = 0; twice < 2; twice++)
            {
                curve.Dispose();
                field.Dispose();
                mesh.Dispose();
                map.Dispose();
                plan.Dispose();
                file.Dispose();
                model.Dispose();
                modelMesh.Dispose();
            }
            Throws<ObjectDisposedException>(() => curve.Evaluate(0.5), "Geometry");
            Throws<ObjectDisposedException>(() => Parabola().DistanceTo(curve), "Geometry");
            Throws<ObjectDisposedException>(() => Geometry.Join(new[] { Parabola(), curve }, 1, Steps(2)), "Geometry");
            Throws<ObjectDisposedException>(() => field.Evaluate(0.5), "Field");
            Throws<ObjectDisposedException>(() => mesh.GetPoints(), "Mesh");
            Throws<ObjectDisposedException>(() => map.Forward(0.5), "ParameterMap");
            Throws<ObjectDisposedException>(() => plan.Apply(new double[3], new double[2]), "Plan");
            Throws<ObjectDisposedException>(() => file.ToBytes(FileFormat.Text), "GeometryFile");
            Throws<ObjectDisposedException>(() => model.Check(), "Model");
            Throws<ObjectDisposedException>(() => modelMesh.GetPart(0), "ModelMesh");
        }

        public static void APieceOutlivesItsSourceAndItsNeighbours()
        {
            IReadOnlyList<Piece> pieces;
            using (Geometry halved = Parabola().Halve())
            {
                pieces = halved.Decompose();
            }
            pieces[0].Bezier.Dispose();
            Collect();
            Near(pieces[1].Bezier.Evaluate(0.5), 0.75, 0.5625);
        }

        public static void AHandleOutlivesADisposeDuringItsCall()
        {
            Model model = Model.Read(Vase);
            ModelHandle handle = model.Handle;
            var progress = new Reporter(fraction =>
            {
                model.Dispose();
                True(!handle.IsClosed);
            });
            Equal(0, model.ToMesh(0.5, progress: progress).FailureCount);
            Throws<ObjectDisposedException>(() => model.Check());
        }

        public static void ProgressRisesOnTheCallingThreadAndSurvivesCollections()
        {
            var fractions = new List<double>();
            int caller = Environment.CurrentManagedThreadId;
            using (Settings.Use(threads: 2))
            {
                Convert(new Reporter(fraction =>
                {
                    Equal(caller, Environment.CurrentManagedThreadId);
                    fractions.Add(fraction);
                    Collect();
                }));
            }
            int count = fractions.Count;
            True(count > 1 && fractions[0] >= 0 && fractions[count - 1] <= 1 && fractions[0] < fractions[count - 1]);
            Same(fractions.OrderBy(fraction => fraction), fractions.ToArray());
            Convert();
            Equal(count, fractions.Count);
        }

        public static void CancellingThrowsWithTheToken()
        {
            using (var source = new CancellationTokenSource())
            {
                var progress = new Reporter(fraction => source.Cancel());
                var midway = Throws<OperationCanceledException>(() => Convert(progress, source.Token));
                Equal(source.Token, midway.CancellationToken);
                var early = Throws<OperationCanceledException>(() => Quartic().TrueDegrees(1, null, source.Token));
                Equal(source.Token, early.CancellationToken);
            }
            Equal(40, Convert().Records.Count);
        }

        public static void AnExceptionInProgressComesOutOfTheCall()
        {
            var thrown = new FormatException("from the callback");
            int reports = 0;
            var progress = new Reporter(fraction =>
            {
                reports++;
                throw thrown;
            });
            Equal(thrown, Throws<FormatException>(() => Convert(progress)));
            Equal(1, reports);
            Equal(40, Convert().Records.Count);
        }

        public static void ProgressMayCallTheLibrary()
        {
            int reports = 0;
            var progress = new Reporter(fraction =>
            {
                Near(Parabola().Evaluate(fraction), fraction, fraction * fraction);
                Fails(Status.InvalidInput, "outside", () => Parabola().Evaluate(2));
                reports++;
            });
            Equal(40, Convert(progress).Records.Count);
            True(reports > 1);
        }

        public static void ThreadsShareAGeometryAndKeepTheirOwnMessages()
        {
            Geometry curve = Quartic();
            Task.WaitAll(Enumerable.Range(2, 4).Select(own => Task.Factory.StartNew(
                () =>
                {
                    foreach (double t in Steps(500))
                    {
                        Near(curve.Evaluate(t), t * t * t * t);
                        Fails(Status.InvalidInput, $"{own}.0", () => curve.Evaluate(own));
                    }
                },
                TaskCreationOptions.LongRunning)).ToArray());
        }

        public static void SettingsNestAndFollowTasks()
        {
            Geometry curve = Parabola();
            Settings outer = Settings.Use(memoryLimit: 100);
            using (Settings.Use(threads: 2))
            {
                Task.Run(() => Fails(Status.LimitExceeded, "100", () => curve.Elevate(50))).Wait();
                using (Settings.Use(memoryLimit: 1L << 32))
                {
                    Equal(51, curve.Elevate(50).PointCount);
                }
            }
            Fails(Status.LimitExceeded, "100", () => curve.Elevate(50));
            outer.Dispose();
            Equal(51, curve.Elevate(50).PointCount);
            Refuses("threads", () => Settings.Use(threads: -1));
            Refuses("memoryLimit", () => Settings.Use(memoryLimit: -1));
        }

        private static Conversion Convert(IProgress<double> progress = null, CancellationToken token = default) =>
            Cad.Convert(Vase, new ReduceOptions(3, 0.01), null, progress, token);

        private static void Collect()
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        private sealed class Reporter : IProgress<double>
        {
            private readonly Action<double> report;

            internal Reporter(Action<double> report) => this.report = report;

            public void Report(double value) => report(value);
        }
    }
}
