"""DXF drawings, and curves as DXF and SVG. The head of arches.dxf describes the drawing."""

from pathlib import Path
from xml.etree import ElementTree

import bezkit
import numpy as np
import pytest

ARCHES = Path(__file__).parents[2] / "tests/data/arches.dxf"


def test_a_drawing_is_converted_in_place_under_its_inserts():
    conversion = bezkit.convert(ARCHES, 3, 1e-3)
    [record], [old], [new] = conversion.records, bezkit.read(ARCHES), bezkit.read(conversion.contents)
    assert (conversion.format, record.number, new.name, new.label) == ("dxf", 0xA1, "#A1", "outline")
    apart = max(np.linalg.norm(old.geometry(t) - new.geometry(t)) for t in np.linspace(0, 1, 500))
    assert 0 < 2 * apart <= record.bound <= 1e-3


def test_a_drawing_without_a_unit_has_a_note():
    [note] = bezkit.convert(ARCHES.read_bytes().replace(b"$INSUNITS", b"$OTHER"), 3, 1e-3).notes
    assert "millimetres" in note


def test_placed_curves_are_written_by_the_extension(tmp_path):
    shown = bezkit.read(ARCHES, placed=True)
    bezkit.write(tmp_path / "new.dxf", shown)
    again = bezkit.read(tmp_path / "new.dxf")
    assert [(item.label, *item.geometry(1)) for item in again] == [("#A1@1", 40, 0, 0), ("#A1@2", 130, 0, 0)]

    bezkit.write(tmp_path / "new.SVG", shown)
    page = ElementTree.parse(tmp_path / "new.SVG").getroot()
    assert float(page.attrib["width"].removesuffix("mm")) == pytest.approx(130, rel=0.01)
    assert [path.attrib["d"].split()[:4] for path in page.iterfind(".//{*}path")] == [
        ["M", "0", "0", "C"],
        ["M", "50", "0", "C"],
    ]


def test_a_twisted_curve_is_no_path():
    twisted = bezkit.Bezier.curve([[0, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 1]])
    with pytest.raises(bezkit.Error, match="not planar"):
        bezkit.to_bytes({"twisted": twisted}, "svg")
