"""Builds the library with cargo and puts it into the package, with declarations made from its header."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LICENCES = ["LICENSE-APACHE", "LICENSE-MIT"]
# What a source distribution needs of the crate.
CRATE = ["Cargo.toml", "Cargo.lock", "README.md", "build.rs", "cbindgen.toml", "benches", "include", "src", *LICENCES]
SUFFIXES = {"Linux": ".so", "macOS": ".dylib", "Windows": ".dll"}
# The tags by system and processors. That of macOS has a place for the oldest version on which the library runs.
TAGS = {
    ("Linux", "x86-64"): "linux_x86_64",
    ("Linux", "AArch64"): "linux_aarch64",
    ("Windows", "x86-64"): "win_amd64",
    ("Windows", "AArch64"): "win_arm64",
    ("Windows", "32-bit x86"): "win32",
    ("macOS", "x86-64"): "macosx_{}_x86_64",
    ("macOS", "AArch64"): "macosx_{}_arm64",
    ("macOS", "AArch64", "x86-64"): "macosx_{}_universal2",
}


def declarations(header: str) -> str:
    """The part of the header that cffi reads: types, functions and integer constants."""
    header = re.sub(r"/\*.*?\*/|//[^\n]*", "", header, flags=re.DOTALL)
    header = re.sub(r"#ifdef __cplusplus.*?#endif", "", header, flags=re.DOTALL)
    lines = header.replace("BEZKIT_API", "").splitlines()
    return "\n".join(line for line in lines if not line.startswith("#") or re.fullmatch(r"#define \w+ -?\d+", line))


def library(crate: Path) -> Path:
    """The shared library that BEZKIT_LIBRARY names, or else a fresh one."""
    if built := os.environ.get("BEZKIT_LIBRARY"):
        return Path(built)
    cargo = shutil.which("cargo")
    if cargo is None:
        raise RuntimeError("building bezkit needs cargo on the PATH (see https://rustup.rs), or BEZKIT_LIBRARY")
    command = [cargo, "build", "--release", "--lib", "--locked", "--message-format=json-render-diagnostics"]
    messages = map(json.loads, subprocess.check_output(command, cwd=crate).splitlines())
    ours = [m for m in messages if m["reason"] == "compiler-artifact" and m["target"]["name"] == "bezkit"]
    paths = (Path(name) for message in ours for name in message["filenames"])
    return next(path for path in paths if path.suffix in SUFFIXES.values())


def platform_tag(system: str, processors: list[str]) -> str:
    """The tag of a wheel with such a library. This Python's own tag may name other processors or a newer macOS."""
    tag = TAGS.get((system, *sorted(processors)))
    if tag is None or (system == "Linux" and not sysconfig.get_platform().startswith(("linux", "win", "macosx"))):
        # The other systems that use Linux's format of library are told apart only by Python.
        return re.sub(r"[-.]", "_", sysconfig.get_platform())
    # Rust builds for the oldest macOS that it supports, unless it is asked for a newer one.
    oldest = (10, 12) if "x86-64" in processors else (11, 0)
    major, minor = (int(part) for part in f"{os.environ.get('MACOSX_DEPLOYMENT_TARGET') or 0}.0".split(".")[:2])
    # Since macOS 11, installers accept only tags without a minor version, so one is rounded up.
    asked = (major, minor) if major < 11 else (major + (minor > 0), 0)
    return tag.format("{}_{}".format(*max(oldest, asked)))


class Hook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        crate = root / "crate" if (root / "crate").is_dir() else root.parent
        included, package = build_data["force_include"], root / "src" / "bezkit"
        if self.target_name == "sdist":
            included.update({str(crate / name): f"crate/{name}" for name in CRATE})
            return
        built = library(crate)
        # The package itself cannot be imported before it is built.
        architecture = runpy.run_path(str(package / "_architecture.py"))["architecture_of"](str(built))
        if architecture is None:
            raise RuntimeError(f"{built} is not a shared library")
        # Only an editable installation writes into the source, so that several wheels can be built at once.
        self.scratch = tempfile.TemporaryDirectory()
        folder = package if version == "editable" else Path(self.scratch.name)
        copy = folder / f"libbezkit{SUFFIXES[architecture.system]}"
        if built.resolve() != copy.resolve():
            # A running program may have the old file mapped, so it must not be written into.
            copy.unlink(missing_ok=True)
            shutil.copy(built, copy)
        ffi = cffi.FFI()
        ffi.cdef(declarations((crate / "include" / "bezkit.h").read_text()))
        ffi.set_source("bezkit._declarations", None)
        ffi.emit_python_code(str(folder / "_declarations.py"))
        if version != "editable":
            included.update({str(path): f"bezkit/{path.name}" for path in folder.iterdir()})
        # BEZKIT_LICENCES names a folder that has the licences of the dependencies as well.
        for path in Path(os.environ.get("BEZKIT_LICENCES") or crate).glob("LICENSE-*"):
            included[str(path)] = f"bezkit-{self.metadata.version}.dist-info/licenses/{path.name}"
        # The wheel suits any Python on this platform, since the library knows nothing of Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + platform_tag(*architecture)
