using System;
using System.IO;
using System.Linq;
using System.Text;
using System.Threading.Tasks;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    internal static class FileTests
    {
        public static void TextKeepsNamesAndPoints()
        {
            var file = new GeometryFile();
            Equal(0, file.Items.Count);
            file.Add("Flügel曲线", Parabola());
            file.Add(new string('n', 200), Saddle());
            Equal(2, file.Items.Count);
            file.Save(InScratch("größe.txt"), FileFormat.Text);
            GeometryFile read = GeometryFile.Read(InScratch("größe.txt"));
            read.Dispose();
            Same(read.Items.Select(item => item.Name), "Flügel曲线", new string('n', 200));
            Near(read.Items[0].Geometry.GetPoints(), 0, 0, 0.5, 0, 1, 1);
            True(read.Format == FileFormat.Text && read.Resolution == null);
            Equal(FileFormat.Iges, GeometryFile.DetectFormat(file.ToBytes(FileFormat.Iges)));
            Equal(0.25, GeometryFile.Read(file.ToBytes(FileFormat.Step, 0.25)).Resolution);

            Fails(Status.InvalidInput, "größe zwei", () => file.Add("größe zwei", Parabola()));
            Fails(Status.Unsupported, "", () => file.ToBytes(FileFormat.Svg));
            Refuses("name", () => file.Add("a\0b", Parabola()));
            Refuses("name", () => file.Add(null, Parabola()));
        }

        public static void ThreadsMayAddAndWriteAtOnce()
        {
            var file = new GeometryFile();
            Parallel.For(0, 100, index =>
            {
                file.Add($"c{index}", Parabola());
                Contains(Encoding.UTF8.GetString(file.ToBytes(FileFormat.Text)), $"c{index} ");
            });
            Equal(100, file.Items.Select(item => item.Name).Distinct().Count());
        }

        public static void ItemsOfAStepFile()
        {
            GeometryFile file = GeometryFile.Read(Ramp("KNOTS(''", @"KNOTS('\X2\00FC\X0\ber'"));
            FileItem item = file.Items[0];
            Equal(("#20", 20ul, "über", 1), (item.Name, item.Number, item.Label, item.Scale));
            True(!item.InParameterSpace && item.Error == null && file.Resolution == 1e-4);
            FileItem broken = GeometryFile.Read(Ramp("(5,5),(2,2),(0.,1.)", "(5,5),(2,2),(1.,0.)")).Items[0];
            True(broken.Geometry == null && broken.Error.Status == Status.InvalidInput);
            Fails(Status.Malformed, "truncated", () => GeometryFile.Read(Ramp().Take(1000).ToArray()));
            Throws<FileNotFoundException>(() => GeometryFile.Read(InScratch("absent.stp")), "absent.stp");
            Refuses("contents", () => GeometryFile.Read((byte[])null));
        }

        public static void InsertsAreAppliedOnRequest()
        {
            string path = InCheckout("tests/data/arches.dxf");
            Equal(File.ReadLines(path).Count(line => line == "SPLINE"), GeometryFile.Read(path).Items.Count);
            True(GeometryFile.Read(path, placed: true).Items.Count > GeometryFile.Read(path).Items.Count);
        }

        public static void AConversionReportsEachSpline()
        {
            var model = new ConvertOptions { Trim = true, Resolution = 0.25 };
            Conversion conversion = Cad.Convert(Ramp(), new ReduceOptions(3, 1e-3), model);
            Equal((FileFormat.Step, 0.25, false), (conversion.Format, conversion.Resolution, conversion.HasFailures));
            Same(conversion.Records.Select(each => each.Number), 20ul, 21ul, 22ul);
            ConversionRecord record = conversion.Records[0];
            Same(record.DegreesBefore.Concat(record.DegreesAfter), 4, 1, 3, 1);
            True(record.Changed && record.Error == null && !record.InParameterSpace && record.Bound <= 1e-3);
            True(record.Maps.Count == 0 && record.ParametersKept == null);
            Near(0.55, record.Trimmed[0].High, 0.05);
            Geometry surface = GeometryFile.Read(conversion.Contents).Items[0].Geometry;
            Equal((10, surface.PointCount), (record.PointsBefore, record.PointsAfter));
            True(Distance(surface.Evaluate(0.25, 1), new[] { 10, 10, 0.0625 }) <= record.Bound);
            True(Encoding.ASCII.GetString(conversion.Contents).TrimEnd().EndsWith("21;", StringComparison.Ordinal));
        }

        public static void AFailedSplineThrowsNothing()
        {
            Conversion conversion = Cad.Convert(Ramp(), new ReduceOptions(3, 1e-9) { MaxPoints = 5 });
            True(conversion.HasFailures && !conversion.Records[0].Changed);
            Equal(Status.LimitExceeded, conversion.Records[0].Error.Status);
            Same(conversion.Contents, Ramp());
        }

        public static void NotesAreLines()
        {
            Same(Cad.Convert(Ramp(), new ReduceOptions(3, 1e-5)).Notes);
            byte[] signed = Ramp("END-ISO-10303-21;", "END-ISO-10303-21;\nSIGNATURE\nAAAA\nENDSEC;");
            string note = Cad.Convert(signed, new ReduceOptions(3, 1e-5)).Notes.Single();
            True(note.Contains("signature") && note.Last() != '\n');
        }

        public static void AGeometricConversionGivesMapsOrReasons()
        {
            Conversion conversion = Cad.Convert(Vase, new ReduceOptions(3, 0.01) { Geometric = true });
            True(conversion.Records.Any(record => record.Maps.Count > 0));
            True(conversion.Records.All(record => (record.Maps.Count > 0) == (record.ParametersKept == null)));
            conversion.Save(InScratch("slid.stp"));
            Equal(30, Cad.Compare(Vase, InScratch("slid.stp"), geometric: true).Edges.Count);
        }

        public static void KnotsAreRemovedInPlace()
        {
            string path = InScratch("fine.stp");
            Cad.Convert(Ramp(), new ReduceOptions(3, 1e-5)).Save(path);
            Conversion coarse = Cad.RemoveKnots(path, 0.1);
            True(coarse.Records.All(record => record.PointsAfter < record.PointsBefore));
            Same(Cad.RemoveKnots(File.ReadAllBytes(path), 0.1).Contents, coarse.Contents);
            coarse.Save(path);
            Same(File.ReadAllBytes(path), coarse.Contents);
        }

        public static void AFailedSaveKeepsTheOldFileAndLeavesNoDraft()
        {
            string folder = Directory.CreateDirectory(InScratch("saving")).FullName, path = Path.Combine(folder, "old");
            File.WriteAllText(path, "old");
            Conversion conversion = Cad.Convert(Ramp(), new ReduceOptions(3, 1e-3));
            using (new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None))
            {
                Throws<IOException>(() => conversion.Save(path));
            }
            string taken = Directory.CreateDirectory(Path.Combine(folder, "taken")).FullName;
            Throws<IOException>(() => conversion.Save(taken));
            Throws<DirectoryNotFoundException>(() => conversion.Save(InScratch("absent/new.stp")), "new.stp");
            Equal("old", File.ReadAllText(path));
            Same(Directory.GetFiles(folder), path);
        }

#if NET
        public static void SavingKeepsPermissionsAndLinks()
        {
            if (OperatingSystem.IsWindows())
            {
                return;
            }
            const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            string path = InScratch("private.stp"), link = InScratch("link.stp");
            File.WriteAllText(path, "old");
            File.SetUnixFileMode(path, Private);
            File.CreateSymbolicLink(link, path);
            Cad.Convert(Ramp(), new ReduceOptions(3, 1e-3)).Save(path);
            Cad.Convert(Ramp(), new ReduceOptions(4, 1e-3)).Save(link);
            Equal((Private, path), (File.GetUnixFileMode(path), new FileInfo(link).LinkTarget));
            Same(File.ReadAllBytes(path), Ramp());
        }
#endif

        public static void OptionsOfAConversionReachTheLibrary()
        {
            var o = new ConvertOptions { MaxKink = 1, MaxGap = 2, Resolution = 3, Sewing = 4, KeepCurvature = true };
            Equal((1, 2, 3, 4), (o.MaxKink, o.MaxGap, o.Resolution, o.Sewing));
            True(o.KeepCurvature && o.Fields.keep_curvature == 1 && !o.Trim && !o.NoMaxKink && !o.MaxGapIsResolution);
            o.NoMaxKink = true;
            Fails(Status.InvalidInput, "no_max_kink", () => Cad.RemoveKnots(Ramp(), 1, o));
            o.MaxKink = null;
            o.MaxGapIsResolution = true;
            Fails(Status.InvalidInput, "max_gap_is_resolution", () => Cad.RemoveKnots(Ramp(), 1, o));
            Refuses("MaxGap", () => o.MaxGap = 0);
        }
    }
}
