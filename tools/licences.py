#!/usr/bin/env python3
"""Prints the licences of the crates that the library and the command are built from. Usage: licences.py TARGET"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILES = ("license", "licence", "copying", "copyright", "notice", "unlicense")


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked", "--quiet"], cwd=ROOT, encoding="utf-8")


def crates(target: str) -> list[dict[str, Any]]:
    """The metadata of each dependency, except those that only the build script and the tests use."""
    tree = cargo("tree", "--edges", "normal", "--prefix", "none", "--target", target)
    used = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]
    return [package for package in packages if (package["name"], "v" + package["version"]) in used]


def texts(crate: dict[str, Any]) -> list[str]:
    """The crate's own licence files. A few crates only name their licence, and those get its standard text."""
    paths = sorted(Path(crate["manifest_path"]).parent.iterdir())
    if own := [path for path in paths if path.is_file() and path.name.lower().startswith(LICENCE_FILES)]:
        return [path.read_text(encoding="utf-8").strip() for path in own]
    offered = (crate["license"] or "").split(" OR ")
    if "Apache-2.0" in offered:
        return [(ROOT / "LICENSE-APACHE").read_text(encoding="utf-8").strip()]
    if "MIT" in offered:
        terms = (ROOT / "LICENSE-MIT").read_text(encoding="utf-8").partition("\n")[2].strip()
        return [f"Copyright (c) the authors of {crate['name']}\n\n{terms}"]
    sys.exit(f"error: the crate {crate['name']} has no licence file, and there is no text here for {crate['license']}")


def main(target: str) -> None:
    print(f"For {target}, bezkit is built from the following crates.")
    for crate in crates(target):
        print(f"\n{'=' * 79}\n{crate['name']} {crate['version']}: {crate['license']}")
        print(*crate["authors"], crate["repository"] or "", sep="\n")
        for text in texts(crate):
            print(f"{'-' * 79}\n{text}")


if __name__ == "__main__":
    main(sys.argv[1])
