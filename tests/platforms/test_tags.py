"""A wheel's tag comes from its library, and must be one that an installer on that system accepts."""

import struct
import zipfile
from pathlib import Path

import pytest
from conftest import ROOT
from hatchling.builders.wheel import WheelBuilder
from packaging.tags import mac_platforms

X86_64, ARM64 = 0x1000007, 0x100000C


def mach_o(processor):
    return struct.pack("<II", 0xFEEDFACF, processor)


def portable_executable(processor):
    return struct.pack("<2s58xI4sH", b"MZ", 64, b"PE\0\0", processor)


UNIVERSAL = struct.pack(">III16xI16x", 0xCAFEBABE, 2, X86_64, ARM64)


@pytest.mark.parametrize(
    ("header", "deployment", "tag", "suffix", "mac"),
    [
        (mach_o(ARM64), "", "macosx_11_0_arm64", "dylib", ((11, 0), "arm64")),
        (mach_o(ARM64), "10.9", "macosx_11_0_arm64", "dylib", ((14, 2), "arm64")),
        (mach_o(ARM64), "13.3", "macosx_14_0_arm64", "dylib", ((14, 2), "arm64")),
        (mach_o(X86_64), "", "macosx_10_12_x86_64", "dylib", ((10, 12), "x86_64")),
        (mach_o(X86_64), "12", "macosx_12_0_x86_64", "dylib", ((12, 0), "x86_64")),
        (UNIVERSAL, "10.15", "macosx_10_15_universal2", "dylib", ((11, 0), "arm64")),
        (portable_executable(0x8664), "", "win_amd64", "dll", None),
        (portable_executable(0xAA64), "", "win_arm64", "dll", None),
        (struct.pack("<4sBB12xH", b"\x7fELF", 2, 1, 183), "", "linux_aarch64", "so", None),
    ],
)
def test_the_tag_fits_the_library(tmp_path, monkeypatch, header, deployment, tag, suffix, mac):
    (tmp_path / "library").write_bytes(header)
    monkeypatch.setenv("BEZKIT_LIBRARY", str(tmp_path / "library"))
    monkeypatch.setenv("MACOSX_DEPLOYMENT_TARGET", deployment)
    [wheel] = WheelBuilder(str(ROOT / "python")).build(directory=str(tmp_path), versions=["standard"])
    assert Path(wheel).name.endswith(f"-py3-none-{tag}.whl")
    assert zipfile.ZipFile(wheel).read(f"bezkit/libbezkit.{suffix}") == header
    assert mac is None or tag in mac_platforms(*mac)
