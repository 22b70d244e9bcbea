"""The builds for macOS and Windows, with stand-ins for cargo and lipo that only note what they are asked for."""

import os
import subprocess

import pytest
from conftest import ROOT

CARGO = """#!/bin/bash
while (($#)); do
    [[ $1 != --target-dir ]] || folder=$2
    if [[ $1 == --target ]]; then
        mkdir -p "$folder/$2/release"
        for name in {,lib}bezkit{,.a,.dylib,.dll,.dll.a,.exe}; do
            echo "$2" $MACOSX_DEPLOYMENT_TARGET >"$folder/$2/release/$name"
        done
    fi
    shift
done
"""
LIPO = '#!/bin/bash\ncat "${@:2:$#-3}" >"${@: -1}"\n'
MACOS = [
    "SYSTEM_NAME=Darwin",
    "SYSTEM_VERSION=23.0.0",
    "C_COMPILER_FORCED=1",
    "INSTALL_NAME_TOOL=true",
    "OSX_SYSROOT=/",
]


@pytest.mark.parametrize(
    ("settings", "targets"),
    [
        ([*MACOS, "SYSTEM_PROCESSOR=arm64"], ["aarch64-apple-darwin"]),
        ([*MACOS, "SYSTEM_PROCESSOR=arm64", "OSX_ARCHITECTURES=x86_64"], ["x86_64-apple-darwin"]),
        ([*MACOS, "OSX_ARCHITECTURES=arm64", "OSX_DEPLOYMENT_TARGET=12.0"], ["aarch64-apple-darwin 12.0"]),
        ([*MACOS, "OSX_ARCHITECTURES=x86_64;arm64"], ["x86_64-apple-darwin", "aarch64-apple-darwin"]),
        (
            ["SYSTEM_NAME=Windows", "SYSTEM_PROCESSOR=AMD64", "C_COMPILER=x86_64-w64-mingw32-gcc"],
            ["x86_64-pc-windows-gnu"],
        ),
    ],
)
def test_all_that_is_installed_is_built_for_the_target_of_the_project(tmp_path, settings, targets):
    for name, script in [("cargo", CARGO), ("lipo", LIPO)]:
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    configure = ["-S", ROOT, "-B", "build", f"-DBEZKIT_CARGO={tmp_path}/cargo", *(f"-DCMAKE_{it}" for it in settings)]
    for arguments in (configure, ["--build", "build"], ["--install", "build", "--prefix", "prefix"]):
        subprocess.run(["cmake", *arguments], cwd=tmp_path, env=environment, check=True)
    binaries = [*tmp_path.glob("prefix/bin/*"), *tmp_path.glob("prefix/lib*/libbezkit*")]
    assert len(binaries) >= 4 and all(path.read_text().splitlines() == targets for path in binaries)
