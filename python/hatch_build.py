"""Builds the library with cargo and puts it into the package, with declarations made from its header."""

import json
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LICENCES = ["LICENSE-APACHE", "LICENSE-MIT"]
# What a source distribution needs of the crate.
CRATE = ["Cargo.toml", "Cargo.lock", "README.md", "build.rs", "cbindgen.toml", "benches", "include", "src", *LICENCES]
SUFFIXES = (".so", ".dylib", ".dll")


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
    return next(Path(name) for message in ours for name in message["filenames"] if name.endswith(SUFFIXES))


class Hook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        crate = root / "crate" if (root / "crate").is_dir() else root.parent
        if self.target_name == "sdist":
            build_data["force_include"].update({str(crate / name): f"crate/{name}" for name in CRATE})
            return
        package, built = root / "src" / "bezkit", library(crate)
        copy = package / f"libbezkit{built.suffix if built.suffix in SUFFIXES else '.so'}"
        if built.resolve() != copy.resolve():
            # A running program may have the old file mapped, so it must not be written into.
            copy.unlink(missing_ok=True)
            shutil.copy(built, copy)
        ffi = cffi.FFI()
        ffi.cdef(declarations((crate / "include" / "bezkit.h").read_text()))
        ffi.set_source("bezkit._declarations", None)
        ffi.emit_python_code(str(package / "_declarations.py"))
        build_data["artifacts"] += [f"/src/bezkit/{name}" for name in (copy.name, "_declarations.py")]
        build_data["extra_metadata"].update({str(crate / name): name for name in LICENCES})
        # The wheel suits any Python on this platform, since the library knows nothing of Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
