"""The command's handling of files, where systems differ."""

import os
import shutil
import signal
import stat
import time

import pytest
from conftest import ROOT

SHAPES = (ROOT / "samples" / "shapes.txt").read_bytes()
CUBIC = ("--degree", "3", "--tolerance", "0.01")


@pytest.fixture
def cubic(bezkit):
    """The reduced shapes, as they come through pipes. The folder then holds only shapes.txt."""
    (bezkit.folder / "shapes.txt").write_bytes(SHAPES)
    status, output, _ = bezkit.run("reduce", "-", "-o", "-", *CUBIC, given=SHAPES)
    assert status == 0 and b"curve wing 3 " in output and b"\r" not in output
    return output


@pytest.fixture
def windows(bezkit):
    if not bezkit.is_windows:
        pytest.skip("this is particular to Windows")


@pytest.mark.parametrize(
    "name", ["my parts/a b.txt", "Größe é/曲面 Ж 🙂.txt", "/".join(["a long name" * 5] * 6) + ".txt"]
)
def test_a_file_of_any_name_is_converted_and_then_replaced_in_place(bezkit, cubic, name):
    path = bezkit.folder / name
    path.parent.mkdir(parents=True)
    path.write_bytes(SHAPES)
    assert bezkit.run("reduce", name, "-o", name + " 2", *CUBIC)[0] == 0
    status, output, _ = bezkit.run("reduce", name, "--in-place", *CUBIC)
    assert status == 0 and name in output.decode()
    assert path.read_bytes() == cubic == (bezkit.folder / (name + " 2")).read_bytes()
    assert bezkit.names() == sorted([name, name + " 2", "shapes.txt"])


def test_a_missing_file_is_named(bezkit):
    status, _, errors = bezkit.run("inspect", "曲面 é.stp")
    assert status == 2 and "曲面 é.stp: cannot read" in errors


def test_a_read_only_file_stays_as_it_is(bezkit, cubic):
    (bezkit.folder / "shapes.txt").chmod(stat.S_IREAD)
    status, _, errors = bezkit.run("reduce", "shapes.txt", "--in-place", *CUBIC)
    assert status == 2 and "read-only" in errors
    assert (bezkit.folder / "shapes.txt").read_bytes() == SHAPES and bezkit.names() == ["shapes.txt"]


def test_the_null_device_takes_the_output(bezkit, cubic):
    assert bezkit.run("reduce", "shapes.txt", "-o", "NUL" if bezkit.is_windows else os.devnull, *CUBIC)[0] == 0
    assert bezkit.names() == ["shapes.txt"]


def test_names_that_differ_in_case_are_one_file(bezkit, windows, cubic):
    for outputs, owner in [(("o.txt", "SHAPES.TXT"), "the input"), (("é.txt", "É.txt"), "another output")]:
        status, _, errors = bezkit.run("reduce", "shapes.txt", "-o", outputs[0], "--report", outputs[1], *CUBIC)
        assert status == 2 and f"would replace {owner}" in errors
    assert (bezkit.folder / "shapes.txt").read_bytes() == SHAPES and bezkit.names() == ["shapes.txt"]


def test_wildcards_are_expanded_without_a_shell(bezkit, windows, cubic):
    shutil.copy(bezkit.folder / "shapes.txt", bezkit.folder / "more é.TXT")
    assert bezkit.run("reduce", "*.txt", "-o", "new\\", *CUBIC)[0] == 0
    assert [(bezkit.folder / "new" / name).read_bytes() for name in ("more é.TXT", "shapes.txt")] == [cubic] * 2


def test_brackets_are_letters_like_any_other(bezkit, windows, cubic):
    for name in ("part1.txt", "part[1].txt", "part[1] b.txt"):
        (bezkit.folder / name).write_bytes(SHAPES)
    for name in ("part[1].txt", "part[1] *.txt"):
        assert bezkit.run("reduce", name, "--in-place", *CUBIC)[0] == 0
    assert [name for name in bezkit.names() if (bezkit.folder / name).read_bytes() == cubic] == [
        "part[1] b.txt",
        "part[1].txt",
    ]
    status, _, errors = bezkit.run("reduce", "*.igs", "--in-place", *CUBIC)
    assert status == 2 and "*.igs: no file has such a name" in errors


def test_ctrl_c_leaves_no_temporary_file(bezkit, cubic):
    if bezkit.words[0] != "wine":
        pytest.skip("Wine turns SIGINT into Ctrl-C; the tests in Rust send the other systems' signals")
    inputs = [f"{index}.txt" for index in range(300)]
    for name in inputs:
        (bezkit.folder / name).write_bytes(SHAPES)
    with bezkit.start("reduce", *inputs, "-o", "new/", *CUBIC, "--quiet") as process:
        while process.poll() is None and not any(bezkit.folder.glob("new/.bezkit-*")):
            time.sleep(0.001)
        process.send_signal(signal.SIGINT)
        # This is the low byte of STATUS_CONTROL_C_EXIT.
        assert process.wait(timeout=600) == 0x3A
    assert all((bezkit.folder / name).read_bytes() == cubic for name in bezkit.names() if name.startswith("new/"))
