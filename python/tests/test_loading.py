"""What `import bezkit` says of a library that does not fit."""

import os
import shutil
import struct
import subprocess
import sys
import sysconfig
from importlib.machinery import ModuleSpec

import pytest
from bezkit import _architecture
from bezkit._library import lib

SYSTEM = {"win32": "Windows", "darwin": "macOS"}.get(sys.platform, "Linux")


def refusal(library):
    """The last line of the traceback of an import with this library."""
    environment = os.environ | {"BEZKIT_LIBRARY": str(library), "PYTHONIOENCODING": "utf-8"}
    run = subprocess.run([sys.executable, "-c", "import bezkit"], env=environment, capture_output=True)
    message = run.stderr.decode().splitlines()[-1]
    assert message.startswith("ImportError: ") and str(library) in message and "BEZKIT_LIBRARY" in message
    return message


@pytest.fixture
def library(tmp_path):
    return tmp_path / "Bibliothek ü.dll"


def build(library, abi_version, functions=(), compiler="cc"):
    if not shutil.which(compiler):
        pytest.skip(f"needs {compiler}")
    source = f"unsigned bezkit_abi_version(void) {{ return {abi_version}; }}"
    source += "".join(f"void {name}(void) {{}}" for name in functions)
    command = [compiler, "-shared", "-xc", "-", "-o", "fake.dll"]
    subprocess.run(command, input=source.encode(), cwd=library.parent, check=True)
    return library.with_name("fake.dll").rename(library)


def elf(machine, bits=64, order="<"):
    identity = b"\x7fELF" + bytes([bits // 32, 1 if order == "<" else 2, 1])
    return (identity.ljust(16, b"\0") + struct.pack(f"{order}HHI", 3, machine, 1)).ljust(1024, b"\0")


def pe(machine):
    return (b"MZ".ljust(60, b"\0") + struct.pack("<I4sH", 64, b"PE", machine)).ljust(1024, b"\0")


def mach_o(processor):
    return struct.pack("<II", 0xFEEDFACF, processor).ljust(1024, b"\0")


UNIVERSAL = struct.pack(">II I16x I16x", 0xCAFEBABE, 2, 0x1000007, 0x100000C)


@pytest.mark.parametrize("contents", [None, b"", b"MZ", b"\x7fELF", b"no library"])
def test_a_missing_or_broken_file_is_named(library, contents):
    if contents is not None:
        library.write_bytes(contents)
    message = refusal(library)
    assert "cannot load bezkit's library" in message and "built for" not in message


def test_another_abi_version_is_named(library):
    assert f"has ABI version 999, but this package needs {lib.BEZKIT_ABI_VERSION}" in refusal(build(library, 999))


def test_an_older_library_is_refused_by_a_function_that_it_lacks(library):
    absent = {"bezkit_abi_version", "bezkit_model_analyze"}
    functions = [name for name in dir(lib) if name.startswith("bezkit_") and name not in absent]
    message = refusal(build(library, lib.BEZKIT_ABI_VERSION, functions))
    assert "is older than this package: it lacks bezkit_model_analyze. " in message


def test_a_much_older_library_has_its_missing_functions_counted(library):
    count = sum(name.startswith("bezkit_") for name in dir(lib))
    assert f"lacks bezkit_abi_check and {count - 2} more" in refusal(build(library, lib.BEZKIT_ABI_VERSION))


@pytest.mark.parametrize(
    ("contents", "target"),
    [
        (elf(40, bits=32), "Linux on 32-bit Arm"),
        (elf(22, order=">"), "Linux on IBM Z"),
        (elf(0x102), "Linux on the processor 0x102"),
        (pe(0x1C4), "Windows on 32-bit Arm"),
        (mach_o(7), "macOS on 32-bit x86"),
    ],
    ids=lambda value: value if isinstance(value, str) else "header",
)
def test_another_architecture_is_named(library, contents, target):
    library.write_bytes(contents)
    message = refusal(library)
    assert f"it is built for {target}, but this Python needs one for {SYSTEM} on " in message
    assert "No such file" not in message


@pytest.mark.skipif(sysconfig.get_platform() != "linux-x86_64", reason="the compilers are foreign only there")
@pytest.mark.parametrize(
    ("compiler", "target"),
    [("aarch64-linux-gnu-gcc", "Linux on AArch64"), ("x86_64-w64-mingw32-gcc", "Windows on x86-64")],
)
def test_the_library_of_another_wheel_is_named(library, compiler, target):
    message = refusal(build(library, lib.BEZKIT_ABI_VERSION, compiler=compiler))
    assert f"it is built for {target}, but this Python needs one for Linux on x86-64" in message


@pytest.mark.parametrize(
    ("contents", "python", "words"),
    [
        (pe(0x8664), pe(0x14C), "Windows on x86-64, but this Python needs one for Windows on 32-bit x86"),
        (elf(62), elf(183), "Linux on x86-64, but this Python needs one for Linux on AArch64"),
        (mach_o(0x1000007), mach_o(0x100000C), "macOS on x86-64, but this Python needs one for macOS on AArch64"),
        (UNIVERSAL, elf(62), "macOS on x86-64 or AArch64, but this Python needs one for Linux on x86-64"),
        (UNIVERSAL, mach_o(0x100000C), None),
        (elf(62), elf(62), None),
    ],
    ids=["32-bit Windows", "Arm Linux", "Arm macOS", "universal on Linux", "universal on macOS", "the same"],
)
def test_other_pythons_name_what_they_need(library, monkeypatch, contents, python, words):
    extension = library.with_name("extension")
    extension.write_bytes(python)
    library.write_bytes(contents)
    monkeypatch.setattr(_architecture, "find_spec", lambda name: ModuleSpec(name, None, origin=str(extension)))
    assert _architecture.mismatch(str(library)) == (words and f"it is built for {words}")
