"""Models, on a tetrahedron with legs of 2, 3 and 4 that is placed twice."""

import math
from pathlib import Path

import bezkit
import numpy as np
import pytest
from numpy.testing import assert_allclose

PAIR = Path(__file__).parents[2] / "tests/data/pair.stp"


def wedge(model):
    return [part.name for part in model.parts].index("wedge")


def test_a_model_lists_its_parts_and_instances():
    model = bezkit.Model(PAIR)
    assert model.counts == (2, 2, 8) and not model.omissions
    part = model.parts[wedge(model)]
    assert (part.colour, part.solid_count, part.edge_count) == (None, 1, 6)
    assert part.faces[3] == ("#54", "slant", "plane", (1, 0.5, 0), None)
    assert [(each.name, each.parent) for each in model.instances] == [("pair", None), ("first", 0), ("second", 0)]
    assert_allclose(model.instances[2].placement, [[0, -1, 0, 10], [1, 0, 0, 0], [0, 0, 1, 0]], atol=1e-15)


def test_the_check_measures_edges_and_applies_limits():
    model = bezkit.Model(PAIR.read_bytes(), sewing=0.01)
    check = model.check()
    assert not check.findings
    assert_allclose(sorted(edge.length**2 for edge in check.edges), [4, 9, 13, 16, 20, 25])
    # The slanted face has the normal (6, 4, 3), and the others point against the axes.
    slants = [math.degrees(math.acos(-component / math.sqrt(61))) for component in (3, 4, 6)]
    assert_allclose(sorted(edge.kink for edge in check.edges), [90, 90, 90, *slants])
    (finding,) = model.check(min_segment=2.5).findings
    assert (finding.kind, finding.part, sorted(finding.faces)) == ("tiny_edge", wedge(model), [0, 1])
    assert (finding.value, finding.limit) == pytest.approx((2, 2.5))


def test_the_mesh_encloses_the_volume(tmp_path):
    model = bezkit.Model(PAIR)
    mesh = model.mesh(0.01)
    part = mesh.parts[wedge(model)]
    assert mesh.failure_count == 0 and mesh.bound <= 0.01 and mesh.parts[1 - wedge(model)].points.shape == (0, 3)
    assert np.linalg.det(part.points[part.triangles]).sum() / 6 == pytest.approx(4)
    assert_allclose(part.normals[part.corners[part.faces[3].triangles]] * math.sqrt(61), [[[6, 4, 3]] * 3])
    for name, start in {"a.STL": b"Binary STL", "a.glb": b"glTF", "a.obj": b"o first", "a.dat": b"o first"}.items():
        mesh.save(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    assert len(mesh.to_bytes("stl")) == 84 + 8 * 50
    with pytest.raises(bezkit.InvalidInputError, match="extension"):
        mesh.save(tmp_path / "a.ply")


def test_a_face_fails_alone():
    model = bezkit.Model(PAIR.read_bytes().replace(b"#51=PLANE", b"#51=PLANK"))
    assert "#51" in str(model.parts[wedge(model)].faces[3].error)
    mesh = model.mesh(0.01)
    part = mesh.parts[wedge(model)]
    assert mesh.failure_count == 1 and len(part.triangles) == 3
    assert part.faces[3].bound is None and "#51" in str(part.faces[3].error)


def test_bad_arguments_are_named():
    model = bezkit.Model(PAIR)
    calls = {
        "sewing": lambda: bezkit.Model(PAIR, sewing=0),
        "degree": lambda: model.check(degree=0),
        "max_gap": lambda: model.check(max_gap=-1),
        "tolerance": lambda: model.mesh(math.nan),
        "format": lambda: model.mesh(1).to_bytes("ply"),
    }
    for name, call in calls.items():
        with pytest.raises(bezkit.InvalidInputError, match=name):
            call()


def test_the_draft_of_each_face_is_found():
    model = bezkit.Model(PAIR)
    part = model.analyze(direction=[0, 0, 2], min_draft=20)[wedge(model)]
    slant = part.faces[3].draft
    angle = math.degrees(math.asin(3 / math.sqrt(61)))
    assert slant.lowest.low <= angle <= slant.highest.high < slant.lowest.low + 1e-9
    assert [face.draft.is_below for face in part.faces] == [False, True, True, False]
    assert part.convex is None and part.faces[3].has_area and part.faces[3].singular.shape == (0, 3)
    assert model.analyze()[wedge(model)].faces[0].draft is None
    with pytest.raises(bezkit.InvalidInputError, match="zero"):
        model.analyze(direction=[0, 0, 0])
    broken = bezkit.Model(PAIR.read_bytes().replace(b"#51=PLANE", b"#51=PLANK"))
    assert "#51" in str(broken.analyze()[wedge(model)].faces[3].error)


def test_a_torus_has_its_radii_as_a_surface_and_as_a_face():
    (torus,) = bezkit.read(PAIR.with_name("torus.txt"))
    radius = bezkit.analyze(torus.geometry).radius
    assert radius.low <= 2 <= radius.high < 1.01 * radius.low and not radius.is_beside_singular
    assert_allclose(torus.geometry(*radius.parameters), radius.point, atol=1e-12)
    parts = bezkit.Model(bezkit.to_bytes([torus], "iges")).analyze()
    (part,) = (part for part in parts if part.faces)
    assert part.convex[0].low <= 2 <= part.convex[0].high and part.concave[0].low <= 3 <= part.concave[0].high
