#!/usr/bin/env python3
"""Prints samples/vase.stp: a twisted, hollow vase as one closed STEP solid, in millimetres.

The outer and the inner wall each have five Bézier faces of degree 5 around the axis and degree 7 along it. The foot,
the floor and the rim are planes. Every edge is a boundary of a Bézier face, and two faces share it.
"""

from dataclasses import dataclass
from functools import cache
from math import cos, radians, sin

Point = tuple[float, float, float]

LOBES = 5
# The radius, the height and the twist in degrees of each ring of control points, from the foot to the rim.
OUTSIDE = [
    (23, 0, 0),
    (36, 12, 7),
    (58, 34, 14),
    (52, 62, 21),
    (12, 78, 28),
    (8, 102, 35),
    (19, 120, 42),
    (27, 130, 49),
]
INSIDE = [(0.88 * radius, max(height, 4), twist) for radius, height, twist in OUTSIDE]
# The cross-section of a lobe: the factor on the radius for each control point but the last, which starts the next lobe.
BULGE = [0.94, 1.1, 1.2, 1.2, 1.1]

records: list[str] = []


def add(record: str) -> str:
    """Appends an entity, and returns the reference to it."""
    records.append(f"#{len(records) + 1}={record};")
    return f"#{len(records)}"


def listed(items) -> str:
    return f"({','.join(items)})"


def logical(value: bool) -> str:
    return ".T." if value else ".F."


@cache
def point(at: Point) -> str:
    return add(f"CARTESIAN_POINT('',{listed(f'{x + 0.0:.3f}' for x in at)})")


@cache
def vertex(at: Point) -> str:
    return add(f"VERTEX_POINT('',{point(at)})")


@cache
def edge(polygon: tuple[Point, ...]) -> str:
    """The edge along a Bézier curve. The cache gives both of its faces the same entity."""
    count = len(polygon)
    curve = add(
        f"B_SPLINE_CURVE_WITH_KNOTS('',{count - 1},{listed(map(point, polygon))},.UNSPECIFIED.,.F.,.F.,"
        f"({count},{count}),(0.,1.),.UNSPECIFIED.)"
    )
    return add(f"EDGE_CURVE('',{vertex(polygon[0])},{vertex(polygon[-1])},{curve},.T.)")


def bound(edges: list[tuple[str, bool]], forwards: bool, kind: str = "FACE_OUTER_BOUND") -> str:
    """A loop of edges, each with its sense. Seen from outside the solid, the face must lie to the left of it."""
    if not forwards:
        edges = [(curve, not sense) for curve, sense in reversed(edges)]
    loop = listed(add(f"ORIENTED_EDGE('',*,*,{curve},{logical(sense)})") for curve, sense in edges)
    loop = add(f"EDGE_LOOP('',{loop})")
    return add(f"{kind}('',{loop},.T.)")


@dataclass
class Wall:
    faces: list[str]
    # Both loops run anticlockwise, seen from above.
    bottom: list[tuple[str, bool]]
    top: list[tuple[str, bool]]


def wall(rings: list[tuple[float, float, float]], outwards: bool) -> Wall:
    """The faces have u around the axis and v upwards, so the normals of their surfaces point away from the axis."""
    around, result = LOBES * len(BULGE), Wall([], [], [])

    def column(index: int) -> tuple[Point, ...]:
        factor, start = BULGE[index % len(BULGE)], 360 * (index % around) / around
        polar = [(factor * radius, radians(start + twist), height) for radius, height, twist in rings]
        return tuple((round(r * cos(angle), 3), round(r * sin(angle), 3), z) for r, angle, z in polar)

    for lobe in range(LOBES):
        net = [column(lobe * len(BULGE) + i) for i in range(len(BULGE) + 1)]
        m, n = len(net), len(rings)
        surface = add(
            f"B_SPLINE_SURFACE_WITH_KNOTS('',{m - 1},{n - 1},{listed(listed(map(point, row)) for row in net)},"
            f".UNSPECIFIED.,.F.,.F.,.F.,({m},{m}),({n},{n}),(0.,1.),(0.,1.),.UNSPECIFIED.)"
        )
        bottom, top = (edge(tuple(row[end] for row in net)) for end in (0, -1))
        loop = bound([(bottom, True), (edge(net[-1]), True), (top, False), (edge(net[0]), False)], outwards)
        result.faces.append(add(f"ADVANCED_FACE('',({loop}),{surface},{logical(outwards)})"))
        result.bottom.append((bottom, True))
        result.top.append((top, True))
    return result


def placement(height: float) -> str:
    axes = add("DIRECTION('',(0.,0.,1.))"), add("DIRECTION('',(1.,0.,0.))")
    return add(f"AXIS2_PLACEMENT_3D('',{point((0, 0, height))},{axes[0]},{axes[1]})")


def flat_face(height: float, bounds: list[str], upwards: bool) -> str:
    plane = add(f"PLANE('',{placement(height)})")
    return add(f"ADVANCED_FACE('',{listed(bounds)},{plane},{logical(upwards)})")


def solid() -> str:
    outer, inner = wall(OUTSIDE, outwards=True), wall(INSIDE, outwards=False)
    foot = flat_face(OUTSIDE[0][1], [bound(outer.bottom, False)], upwards=False)
    floor = flat_face(INSIDE[0][1], [bound(inner.bottom, True)], upwards=True)
    rim = flat_face(OUTSIDE[-1][1], [bound(outer.top, True), bound(inner.top, False, "FACE_BOUND")], upwards=True)
    shell = add(f"CLOSED_SHELL('',{listed([*outer.faces, *inner.faces, foot, floor, rim])})")
    return add(f"MANIFOLD_SOLID_BREP('vase',{shell})")


def product(body: str) -> None:
    """Adds the units and the product structure through which a reader finds the solid."""
    length = add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")
    angle = add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
    solid_angle = add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")
    resolution = add(f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.001),{length},'distance_accuracy_value','')")
    space = add(
        f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({resolution}))"
        f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle}))REPRESENTATION_CONTEXT('',''))"
    )
    shape = add(f"ADVANCED_BREP_SHAPE_REPRESENTATION('vase',({placement(0)},{body}),{space})")
    application = add("APPLICATION_CONTEXT('automotive design')")
    add(f"APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})")
    discipline = add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
    part = add(f"PRODUCT('vase','vase','',({discipline}))")
    add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({part}))")
    version = add(f"PRODUCT_DEFINITION_FORMATION('','',{part})")
    stage = add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
    definition = add(f"PRODUCT_DEFINITION('design','',{version},{stage})")
    form = add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
    add(f"SHAPE_DEFINITION_REPRESENTATION({form},{shape})")


HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('A vase with faces of degree 5 by 7'),'2;1');
FILE_NAME('vase.stp','1970-01-01T00:00:00',(''),(''),'bezkit samples','make_vase.py','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));
ENDSEC;
DATA;"""

if __name__ == "__main__":
    product(solid())
    print(HEADER, *records, "ENDSEC;", "END-ISO-10303-21;", sep="\n")
