"""The command writes the same files and reports as BEZKIT_REFERENCE, for the samples and for any BEZKIT_CORPUS."""

import json
import os
from pathlib import Path

import pytest
from conftest import ROOT, Command

CUBIC = "reduce IN -o out --degree 3 --tolerance 0.001"
FOR_SPLINES = [f"{CUBIC} --polynomial"]
FOR_MODELS = [CUBIC, "check IN", "mesh IN -o out.glb --tolerance 0.5 --max-vertices 2000"]
FOR_DRAWINGS = [CUBIC, f"{CUBIC} --geometric"]
# These take too long under emulation for any but small files.
MORE_FOR_SPLINES = [
    "reduce IN -o out --degree 3 --tolerance 0.1 --effort high",
    f"{CUBIC} --geometric --format iges",
    f"{CUBIC} --max-angle 0.1 --format step",
    "reduce IN -o out --degree 3 --tolerance 0.1 --bezier --method minimax",
    "analyze IN --curves --svg out.svg",
    "mesh IN -o out.obj --tolerance 0.1",
]
MORE_FOR_MODELS = [
    f"{CUBIC} --trim --max-gap 2e-4",
    f"{CUBIC} --geometric",
    "analyze IN --draft z",
    "view IN -o out.html",
]


def jobs():
    lines = {
        ROOT / "samples/shapes.txt": FOR_SPLINES + MORE_FOR_SPLINES,
        ROOT / "samples/vase.stp": FOR_MODELS + MORE_FOR_MODELS,
        ROOT / "tests/data/hard.txt": [*FOR_SPLINES, f"{CUBIC} --geometric", "analyze IN --curves"],
    }
    if corpus := os.environ.get("BEZKIT_CORPUS"):
        lines |= {Path(corpus, name): FOR_SPLINES for name in ("curves.txt", "surfaces.txt", "hard.txt")}
        for folder, wanted in [("cad", FOR_MODELS), ("solids", FOR_MODELS), ("dxf", FOR_DRAWINGS)]:
            # The names come from the manifests, so that a missing file is noticed.
            rows = Path(corpus, folder, "MANIFEST.tsv").read_text(encoding="utf-8").splitlines()[1:]
            lines |= {Path(corpus, folder, row.split("\t")[0]): wanted for row in rows}
    return [pytest.param(path, line, id=line.replace("IN", path.name)) for path in lines for line in lines[path]]


def outcome(command, path, line):
    (command.folder / path.name).write_bytes(path.read_bytes())
    status, _, errors = command.run(*line.replace("IN", path.name).split(), "--report", "report.json")
    assert status in (0, 1), errors

    def without_times(pairs):
        return [pair for pair in pairs if pair[0] != "seconds"]

    # The numbers stay text, so that even the sign of a zero counts.
    report = json.loads((command.folder / "report.json").read_bytes(), object_pairs_hook=without_times, parse_float=str)
    return status, report, {name: (command.folder / name).read_bytes() for name in command.names() if name[:3] == "out"}


@pytest.mark.parametrize(("path", "line"), jobs())
def test_the_bits_are_those_of_the_reference(bezkit, tmp_path, path, line):
    reference = Command([os.environ["BEZKIT_REFERENCE"]], tmp_path)
    expected = outcome(reference, path, line)
    assert bool(expected[2]) == ("out" in line)
    is_same = [a == b for a, b in zip(outcome(bezkit, path, line), expected, strict=True)]
    assert all(is_same), f"the status, the report and the files are the same: {is_same}; see {tmp_path}"
