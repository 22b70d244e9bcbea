#!/usr/bin/env python3
"""Compares the C interface with its record in c_tests/frozen. Needs GCC, binutils and a 64-bit ELF system."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HEADER = ROOT / "include/bezkit.h"
RECORD = ROOT / "c_tests/frozen/interface.txt"


def run(*command: str | Path) -> list[str]:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()


def probe_source(header: str) -> str:
    """A C program that prints the header's constants and the layout of its structs."""
    body = [
        f'printf("constant {name} %lld\\n", (long long){name});'
        for name in re.findall(r"#define (BEZKIT_\w+) [-(\d]", header)
    ]
    for fields, name in re.findall(r"typedef struct \{(.*?)\} (\w+);", header, re.DOTALL):
        declarations = [" ".join(field.split()) for field in fields.split(";")[:-1]]
        # A struct that starts with its own size may grow.
        if declarations[0] != "size_t size":
            body.append(f'printf("struct {name} has %zu bytes\\n", sizeof({name}));')
        for declaration in declarations:
            field = re.split(r"[ *]", declaration.split("[")[0])[-1]
            body.append(f'printf("struct {name} at %zu: {declaration}\\n", offsetof({name}, {field}));')
    return "\n".join(["#include <bezkit.h>", "#include <stdio.h>", "int main(void) {", *body, "}"])


def describe(library: Path) -> list[str]:
    """One line for each type, constant, field and function. Fails unless the library exports just these functions."""
    header = re.sub(r"/\*.*?\*/|//[^\n]*", "", HEADER.read_text(), flags=re.DOTALL)
    with tempfile.TemporaryDirectory() as directory:
        source, probe, prototypes = (Path(directory, name) for name in ("probe.c", "probe", "prototypes"))
        source.write_text(probe_source(header))
        run("gcc", "-I", HEADER.parent, source, "-o", probe, "-aux-info", prototypes)
        layout = run(probe)
        functions = re.findall(r"bezkit\.h.*\*/ extern (.*?(\w+) \(.*);", prototypes.read_text())
    exported = set(run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library))
    if stray := exported ^ {name for _, name in functions}:
        sys.exit(f"the header and {library} do not both have: {', '.join(sorted(stray))}")
    types = sorted(re.findall(r"^typedef [^{;]*", header.replace("typedef struct {", ""), re.MULTILINE))
    return types + layout + [f"function {prototype}" for prototype, _ in sorted(functions, key=lambda f: f[1])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--library", type=Path, default=ROOT / "target/release/libbezkit.so")
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--add", action="store_true", help="record additions; anything else is still refused")
    action.add_argument("--freeze", action="store_true", help="start the record and the frozen header of a new ABI")
    arguments = parser.parse_args()

    lines = describe(arguments.library)
    if arguments.freeze:
        shutil.copy(HEADER, RECORD.with_name("bezkit.h"))
    else:
        recorded = RECORD.read_text().splitlines()
        if lost := [line for line in recorded if line not in lines]:
            sys.exit("\n".join(["these were changed or removed, which breaks existing programs:", *lost]))
        if not arguments.add and (new := [line for line in lines if line not in recorded]):
            sys.exit("\n".join(["these are new; record them with tools/abi.py --add:", *new]))
    if arguments.add or arguments.freeze:
        RECORD.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
