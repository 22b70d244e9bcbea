"""What a file says of itself, and how files are saved."""

import gzip
import os
import pickle
import stat
import subprocess
import sys
from pathlib import Path

import bezkit
import pytest

LINE = {"line": bezkit.Bezier.curve([[0, 0, 0], [1, 2, 0]])}
RAMP = (Path(__file__).parents[2] / "c_tests/ramp.stp").read_bytes()
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs the permissions, links and devices of POSIX")


@pytest.mark.parametrize(("format", "resolution"), [("text", None), ("step", 0.25), ("iges", 0.25), ("dxf", None)])
def test_a_file_tells_its_format_and_resolution(format, resolution):
    contents = bezkit.to_bytes(LINE, format, resolution=0.25)
    file = pickle.loads(pickle.dumps(bezkit.read(contents)))
    assert (bezkit.detect_format(contents), file.format, file.resolution) == (format, format, resolution)
    assert isinstance(file, list) and len(file) == 1


def test_a_compressed_file_has_no_format():
    with pytest.raises(bezkit.UnsupportedError, match="gzip"):
        bezkit.detect_format(gzip.compress(RAMP))


def test_an_item_has_its_number_and_unit_besides_its_fields():
    items = bezkit.read(RAMP.replace(b"MILLI", b"CENTI"))
    assert {item.scale for item in items} == {10}
    assert [f"#{item.number}" for item in items] == [name for name, _, _, _, _ in items]
    (item,) = bezkit.read(bezkit.to_bytes(LINE))
    assert (item.number, item.scale) == (None, 1)


# The second name is as long as most file systems allow, in bytes.
@pytest.mark.parametrize("name", ["Fläche 曲面.txt", pytest.param("x" * 251 + ".txt", marks=posix_only, id="long")])
def test_a_file_is_replaced_whatever_its_name(tmp_path, name):
    path = tmp_path / "Ordner ü" / name
    path.parent.mkdir()
    path.write_bytes(b"old")
    bezkit.write(str(path), {"Kante_ü": LINE["line"]})
    assert [item.name for item in bezkit.read(path)] == ["Kante_ü"]
    assert len(list(path.parent.iterdir())) == 1 and b"\r" not in path.read_bytes()


@pytest.mark.parametrize("error", [KeyboardInterrupt(), PermissionError(13, "in use")])
def test_a_save_that_is_cut_short_leaves_only_the_old_file(tmp_path, monkeypatch, error):
    def fail(*_):
        raise error

    path = tmp_path / "part.txt"
    path.write_bytes(b"old")
    path.chmod(stat.S_IREAD)
    monkeypatch.setattr(Path, "replace", fail)
    with pytest.raises(type(error)):
        bezkit.write(path, LINE)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"


def test_a_missing_folder_is_reported_by_the_given_path(tmp_path):
    with pytest.raises(FileNotFoundError) as raised:
        bezkit.write(tmp_path / "none" / "part.txt", LINE)
    assert raised.value.filename == str(tmp_path / "none" / "part.txt")


@posix_only
def test_permissions_and_links_stay(tmp_path):
    plain, new, link = (tmp_path / name for name in ("plain", "new.txt", "link.txt"))
    plain.touch()
    bezkit.write(new, {})
    assert new.stat().st_mode == plain.stat().st_mode
    new.chmod(0o640)
    link.symlink_to(new)
    bezkit.write(link, LINE)
    assert link.is_symlink() and stat.S_IMODE(new.stat().st_mode) == 0o640 and len(bezkit.read(new)) == 1


@posix_only
def test_a_pipe_is_written_into():
    script = "import bezkit; bezkit.write('/dev/stdout', {'line': bezkit.Bezier.curve([0, 1])})"
    (item,) = bezkit.read(subprocess.check_output([sys.executable, "-c", script]))
    assert item.name == "line"
