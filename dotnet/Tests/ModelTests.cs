using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using static Bezkit.Tests.Assert;
using static Bezkit.Tests.Samples;

namespace Bezkit.Tests
{
    internal static class ModelTests
    {
        public static void PartsFacesAndInstances()
        {
            Model model = Model.Read(Pair());
            Part wedge = model.Parts[Wedge(model)];
            Equal(((2, 2, 8), 1, 6, 0), (model.Placed, wedge.SolidCount, wedge.EdgeCount, model.Omissions.Count));
            Face slant = wedge.Faces[3];
            Equal(("#54", "slant", "plane"), (slant.Name, slant.Label, slant.Kind));
            Same(slant.Colour, 1, 0.5, 0);
            True(wedge.Colour == null && slant.Error == null && model.Instances[0].Parent == null);
            Instance second = model.Instances[2];
            Equal(("second", Wedge(model), 0), (second.Name, second.Part, second.Parent));
            Near(second.Placement, 0, -1, 0, 10, 1, 0, 0, 0, 0, 0, 1, 0);
        }

        public static void SewingJoinsOpenShells()
        {
            Equal(8, Model.Read(Ramp()).Check().Edges.Count);
            IReadOnlyList<EdgeCheck> edges = Model.Read(Ramp(), sewing: 1e-3).Check().Edges;
            Equal(7, edges.Count);
            EdgeCheck top = edges.Single(edge => edge.Name == "#41");
            True(top.Kink == null && top.KinkAt == null && top.CurvatureJump == null && top.CurvatureJumpAt == null);
            Near(20, top.GapAt[0]);
            Refuses("sewing", () => Model.Read(Ramp(), sewing: 0));
        }

        public static void WhatIsLeftOutIsNamed()
        {
            var (name, error) = Model.Read(Pair("#61=FACETED_BREP", "#61=CSG_SOLID")).Omissions.Single();
            Contains(name + error.Message, "#61");
            Equal(Status.Unsupported, error.Status);
        }

        public static void ACheckMeasuresTheEdges()
        {
            Model model = Model.Read(Pair());
            ModelCheck check = model.Check(new CheckOptions { MinSegment = 2.5 });
            Near(2 + 3 + 4 + Math.Sqrt(13) + Math.Sqrt(20) + 5, check.Edges.Sum(edge => edge.Length));
            Equal(3, check.Edges.Count(edge => Math.Abs(edge.Kink.Value - 90) < 1e-9));
            True(check.Edges.All(edge => edge.Part == Wedge(model) && edge.Faces.Count == 2 && edge.Gap < 1e-12));
            Finding finding = check.Findings.Single();
            Equal(("tiny_edge", 2.5, Wedge(model)), (finding.Kind, finding.Limit, finding.Part));
            Near(2, finding.Value);
            Same(finding.Faces, 0, 1);
            Near(finding.At.Skip(1).ToArray(), 0, 0);
            Contains(finding.Message, "2 mm long");
            True(check.Edges.Any(edge => edge.Name == finding.Name));
        }

        public static void ACheckAppliesTheLimitsOfAReceiver()
        {
            var o = new CheckOptions { Degree = 3, Polynomial = true, MaxGap = 0.5, MaxKink = 0.25 };
            Equal((3, true, 0.5, 0.25), (o.Degree, o.Polynomial, o.MaxGap, o.MaxKink));
            True(o.MinSegment == null);
            Same(Model.Read(Ramp()).Check(o).Findings.Select(finding => finding.Kind), "degree", "degree", "degree");
        }

        public static void AMeshOutlivesItsModel()
        {
            Model model = Model.Read(Pair());
            ModelMesh mesh = model.ToMesh(0.01);
            model.Dispose();
            Mesh wedge = mesh.GetPart(Wedge(model));
            Equal((4, 4, 0), (wedge.VertexCount, wedge.TriangleCount, mesh.GetPart(1 - Wedge(model)).VertexCount));
            FaceMesh slant = mesh.Faces[Wedge(model)][3];
            Equal((3, 1), (slant.FirstTriangle, slant.TriangleCount));
            True(slant.Gap <= slant.Bound && slant.Bound <= mesh.Bound && mesh.Bound <= 0.01);
            mesh.Save(InScratch("pair.stl"), MeshFormat.Stl);
            Equal(84 + 8 * 50, new FileInfo(InScratch("pair.stl")).Length);
            byte[] glb = mesh.ToBytes(MeshFormat.Glb);
            Equal(glb.Length, BitConverter.ToInt32(glb, 8));
            Fails(Status.InvalidInput, "index is 2", () => mesh.GetPart(2));
        }

        public static void AFaceFailsAlone()
        {
            Model model = Model.Read(Pair("#51=PLANE", "#51=PLANK"));
            ModelMesh mesh = model.ToMesh(0.01);
            Equal(1, mesh.FailureCount);
            Contains(model.Parts[Wedge(model)].Faces[3].Error.Message, "#51");
            Contains(mesh.Faces[Wedge(model)][3].Error.Message, "#51");
            Contains(model.Analyze()[Wedge(model)].Faces[3].Error.Message, "#51");
        }

        public static void TheDraftOfAPlane()
        {
            // The slanted face has the normal (6, 4, 3).
            Model model = Model.Read(Pair());
            FaceAnalysis slant = model.Analyze(Z, minDraft: 25)[Wedge(model)].Faces[3];
            Holds(slant.LowestDraft.Bounds, Math.Asin(3 / Math.Sqrt(61)) * 180 / Math.PI, 1e-6);
            Near(slant.LowestDraft.Bounds.Low, slant.HighestDraft.Bounds.High, 1e-6);
            True(slant.IsBelowDraft && slant.HasArea && slant.IsAccurate && slant.Singular.Count == 0);
            True(slant.Convex == null && slant.Concave == null);
            True(!model.Analyze(Z)[Wedge(model)].Faces[3].IsBelowDraft);
            Refuses("direction", () => model.Analyze(Origin));
            Refuses("direction", () => model.Analyze(new double[2]));
        }

        public static void TheRadiusOfARamp()
        {
            // At its top, the ramp has the slope 0.2 and the second derivative 0.03.
            PartAnalysis slide = Model.Read(Ramp()).Analyze(accuracy: 1e-3).Single();
            Holds(slide.Concave.Bounds, Math.Pow(1.04, 1.5) / 0.03, 0.04);
            True(slide.ConcaveFace == 0 && slide.Convex == null && slide.ConvexFace == null);
        }

        private static int Wedge(Model model) => model.Parts[0].Name == "wedge" ? 0 : 1;
    }
}
