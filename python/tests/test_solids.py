"""Converting a model as a whole, and comparing it with its source. The head of ramp.stp describes the model."""

import math
import pickle
from pathlib import Path

import bezkit
import pytest
from pytest import approx

ROOT = Path(__file__).parents[2]
RAMP = (ROOT / "c_tests/ramp.stp").read_bytes()
# The surface rises by 4 u (1 - u)³ v, and the side #22 with it.
LIFTED = RAMP.replace(b"(10.,10.,0.)", b"(10.,10.,1.)")


def convert(degree, **options):
    return bezkit.convert(RAMP, degree, 0.3, **options)


def remove_knots(degree, **options):
    return bezkit.remove_file_knots(bezkit.convert(RAMP, degree, 1e-5).contents, 0.3, **options)


both_ways = pytest.mark.parametrize("run", [convert, remove_knots])


def surface(conversion):
    assert not conversion.failures
    return bezkit.read(conversion.contents)[0].geometry


def kink(conversion):
    """The angle with the floor."""
    x, y, z = surface(conversion).normal(0, 0.5)
    return math.degrees(math.atan2(math.hypot(x, y), z))


def gap(conversion):
    """The distance from the top edge, where the slope is 0.2."""
    x, _, z = surface(conversion)(0.5, 0.5)
    return abs(z - 1 - 0.2 * (x - 20)) / math.hypot(1, 0.2)


def is_first_half(ends):
    return ends[0] == 0 and 0.5 <= ends[1] < 0.7


@both_ways
def test_the_kink_of_a_sewn_edge_is_limited(run):
    # A surface of degree 1 cannot be tangent to the floor.
    usual = kink(run(1, sewing=1e-3))
    assert usual <= 0.1 and kink(run(1, sewing=1e-3, max_kink=usual / 4)) <= usual / 4
    assert kink(run(1, sewing=1e-3, max_kink="off")) > 0.1 and kink(run(1, max_kink=0.002)) > 0.1


@both_ways
def test_the_gap_is_limited(run):
    usual = gap(run(3))
    assert usual > 1e-4 and gap(run(3, max_gap=usual / 4)) <= usual / 4
    # The limit is the resolution of the source, not the new one.
    conversion = run(3, max_gap="resolution", resolution=0.25)
    assert gap(conversion) <= 1e-4 and conversion.resolution == 0.25


@both_ways
def test_the_curvature_is_kept(run):
    kept, lost = (surface(run(3, sewing=1e-3, keep_curvature=keep)).curvature(0, 0.5) for keep in (True, False))
    # Across a flat edge, it may jump by 5% of one over the size of the part.
    assert max(map(abs, kept)) <= 0.05 / math.hypot(30, 10, 1) < max(map(abs, lost))


@both_ways
def test_a_record_has_the_ranges_to_which_it_was_trimmed(run):
    u, v = run(1, trim=True).records[0].trimmed
    assert is_first_half(u) and v == (0, 1)
    assert [record.trimmed for record in run(1).records] == [None] * 3


def test_a_trimmed_record_unpacks_into_the_released_fields():
    record = convert(1, trim=True).records[1]
    number, _, _, degree_in, degree_out, _, _, _, error = record
    assert (number, degree_in, degree_out, error) == (21, (4,), (1,), None)
    (t,) = pickle.loads(pickle.dumps(record)).trimmed
    assert is_first_half(t)


def test_a_comparison_has_totals():
    pair = (ROOT / "tests/data/pair.stp").read_bytes().replace(b"MILLI", b"CENTI")
    found = bezkit.compare(pair, pair.replace(b"#51=PLANE", b"#51=PLANK"))
    assert (found.counts, found.unit, found.splines) == ((2, 2, 8), 10, [])
    assert (found.analytic_faces, found.analytic_curves, found.faulty_faces) == (4, 6, 1)


def test_a_comparison_places_the_splines():
    face, kept, side = bezkit.compare(ROOT / "c_tests/ramp.stp", LIFTED).splines
    assert face[:3] == ("#20", "slide", ("#50",)) and kept == ("#21", "slide", ("#50",), None, None)
    assert face.at == approx((10, 10, 1 / 16), abs=0.05) and side.at == approx((10, 10, 1 / 16), abs=0.05)
    assert is_first_half(face.used[0]) and face.used[1] == (0, 1) and len(side.used) == 1
    wire = bezkit.to_bytes({"line": bezkit.Bezier.curve([[0, 0], [1, 1]])}, "iges")
    (line,) = bezkit.compare(wire, wire).splines
    assert (line.part, line.faces) == (None, ())


def edges(after=LIFTED, **options):
    return {edge.name: edge for edge in bezkit.compare(RAMP, after, **options).edges}


def test_a_comparison_measures_the_edges():
    foot, top, side = map(edges(sewing=1e-3).get, ["#43", "#41", "#42"])
    # At the far end of the foot, the slope becomes 4/40 and the second derivative -24/40².
    assert (foot.part, foot.faces, foot.was_smooth, foot.has_lost_curvature) == ("slide", ("#50", "#70"), True, True)
    assert foot.kink == approx((0, math.degrees(math.atan(0.1)))) and foot.kink_at == approx((0, 10, 0))
    assert foot.curvature_jump == approx((0, 0.015 / 1.01**1.5))
    # At the top it rises by 1/4, and its slope there is less than 0.2.
    assert top.gap.before < 1e-9 and 0.245 < top.gap.after < 0.25 and top.gap_at == approx((20, 10, 1))
    assert (top.kink, top.kink_at, top.was_smooth, top.vertex_gap) == ((None, None), None, False, (0, 0))
    assert side.gap.after < 1e-9 and 0.245 < side.vertex_gap.after < 0.25


def test_a_comparison_judges_by_its_limits():
    kinks = [edges(sewing=1e-3, max_kink=limit)["#43"].has_new_kink for limit in (None, 5, 6, "off")]
    gaps = [edges(max_gap=limit)["#41"].has_new_gap for limit in ("resolution", 0.2, 0.3, None)]
    assert kinks == gaps == [True, True, False, False]
    assert edges()["#43"].faces == ("#50",)


def test_an_edge_that_one_file_lacks_has_no_figures_there():
    found = edges(RAMP.replace(b"#41", b"#141"))
    assert (found["#41"].vertex_gap, found["#141"].vertex_gap) == ((0, None), (None, 0))


@pytest.mark.parametrize(
    ("name", "value"),
    [("max_kink", value) for value in (0, 90, "resolution")]
    + [("max_gap", value) for value in (0, -1, math.inf, "off")]
    + [("sewing", value) for value in (0, -1)],
)
def test_a_bad_limit_is_named(name, value):
    for call, arguments in [(bezkit.convert, (3, 0.1)), (bezkit.remove_file_knots, (0.1,)), (bezkit.compare, (RAMP,))]:
        with pytest.raises(bezkit.InvalidInputError, match=f"{name} is {value!r}"):
            call(RAMP, *arguments, **{name: value})


def test_what_cannot_be_done_is_refused():
    with pytest.raises(bezkit.InvalidInputError, match="trim needs a tolerance"):
        bezkit.convert(RAMP, 3, None, trim=True)
    with pytest.raises(bezkit.UnsupportedError, match="STEP and the other IGES"):
        bezkit.compare(RAMP, bezkit.to_bytes(bezkit.read(RAMP), "iges"))
