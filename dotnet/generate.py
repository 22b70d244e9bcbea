#!/usr/bin/env python3
"""Writes the C# declarations of include/bezkit.h. With --check, it fails if the committed ones differ instead."""

import argparse
import html
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pycparser import CParser, c_ast  # type: ignore[import-untyped]

HERE = Path(__file__).resolve().parent
HEADER = HERE.parent / "include/bezkit.h"
OUTPUT = HERE / "Bezkit/Interop/Native.g.cs"

SCALARS = {
    "char": "byte",
    "uint8_t": "byte",
    "int32_t": "int",
    "uint32_t": "uint",
    "uint64_t": "ulong",
    "size_t": "Size",
    "ptrdiff_t": "IntPtr",
    "double": "double",
    "void": "void",
}
# These names would be too general outside C, where they have a prefix.
RENAMED = {"class": "PointClass", "end": "EndCondition", "format": "FileFormat", "method": "ReductionMethod"}
# The library offers a property or an operator for each value of these, so its users never see them.
INTERNAL_ENUMS = re.compile(r"bezkit_(\w+_text_kind|regions|intervals|operation)")
# These functions also serve spans, so they take pointers in place of arrays.
TAKE_POINTERS = {"bezkit_plan_apply", "bezkit_geometry_evaluate"}


class Variable(NamedTuple):
    """A field, a parameter or a result."""

    name: str
    base: str
    is_const: bool
    pointers: int
    lengths: list[int]


def variable(name: str, node: Any) -> Variable:
    pointers, lengths = 0, []
    while not isinstance(node, c_ast.TypeDecl):
        if isinstance(node, c_ast.ArrayDecl):
            lengths.append(int(node.dim.value))
        else:
            pointers += 1
        node = node.type
    return Variable(name, node.type.names[0], "const" in node.quals, pointers, lengths)


def pascal(name: str) -> str:
    return name.title().replace("_", "").replace("Bspline", "BSpline")


def enum_name(typedef: str) -> str:
    name = typedef.removeprefix("bezkit_")
    return RENAMED.get(name, pascal(name))


def wrapped(text: str, indent: str) -> list[str]:
    """Breaks a declaration after its commas."""
    lines = [indent]
    for part in re.split(r"(?<=,) |(?<=\()", text):
        if len(lines[-1]) + len(part) >= 120:
            lines.append(indent + "    ")
        lines[-1] += (" " if lines[-1].endswith(",") else "") + part
    return lines


class Header:
    def __init__(self, text: str) -> None:
        # The parser takes neither comments nor directives, so those are read here.
        documented = re.findall(r"((?:^///.*\n)+)(?:#define|typedef int32_t) (\w+)", text, re.MULTILINE)
        self.comments = {name: " ".join(comment.replace("///", "").split()) for comment, name in documented}
        self.constants = dict(re.findall(r"^#define (BEZKIT_\w+) (-?\d+)$", text, re.MULTILINE))
        self.abi_version = self.constants.pop("BEZKIT_ABI_VERSION")
        (self.version,) = re.findall(r"^#define BEZKIT_VERSION (.+)$", text, re.MULTILINE)

        code = re.sub(r"(?s:/\*.*?\*/|#ifdef __cplusplus.*?#endif)|//.*|#.*|BEZKIT_API", "", text)
        standard = [name for name in SCALARS if name.endswith("_t")]
        nodes = CParser().parse("".join(f"typedef int {name};" for name in standard) + code).ext[len(standard) :]
        self.types = dict(SCALARS)
        self.enums: list[str] = []
        self.structs: dict[str, list[Variable]] = {}
        self.callbacks: dict[str, Any] = {}
        self.functions: dict[str, Any] = {}
        for node in nodes:
            self.add(node.name, node.type)

    def add(self, name: str, node: Any) -> None:
        if isinstance(node, c_ast.FuncDecl):
            self.functions[name] = node
        elif isinstance(node, c_ast.PtrDecl):
            self.types[name], self.callbacks[name] = name, node.type
        elif not isinstance(node.type, c_ast.Struct):
            self.types[name] = enum_name(name)
            self.enums.append(name)
        elif node.type.decls:
            self.types[name] = name
            self.structs[name] = [variable(field.name, field.type) for field in node.type.decls]
        else:
            self.types[name] = pascal(name.removeprefix("bezkit_")) + "Handle"

    def members(self) -> dict[str, tuple[str, str]]:
        """The typedef and the C# name of each constant. A typedef's comment gives the prefix of its constants."""
        prefixes = {prefix: name for name in self.enums for prefix in re.findall(r"(\w+_)\*", self.comments[name])}
        prefixes["BEZKIT_"] = "bezkit_status"
        members = {}
        for constant in self.constants:
            prefix = max(filter(constant.startswith, prefixes), key=len)
            members[constant] = prefixes[prefix], pascal(constant.removeprefix(prefix))
        return members

    def summary(self, name: str, indent: str) -> Iterator[str]:
        """The header's comment, in the names of C#."""
        members = self.members()
        text = re.sub(r"^One of \S+ |: one of BEZKIT_.*(?=\.$)", "", self.comments[name])
        text = re.sub(r" in bezkit_\w+", "", html.escape(text, quote=False))
        text = re.sub(r"BEZKIT_\w+", lambda found: f"`{members[found[0]][1]}`", text)
        text = re.sub(r"`(.+?)`", r"<c>\1</c>", text)
        start = indent + "/// "
        yield from textwrap.wrap(f"<summary>{text}</summary>", 120, initial_indent=start, subsequent_indent=start)

    def enum(self, name: str) -> Iterator[str]:
        yield from self.summary(name, "    ")
        yield f"    {'internal' if INTERNAL_ENUMS.fullmatch(name) else 'public'} enum {self.types[name]}"
        yield "    {"
        for constant, (typedef, member) in self.members().items():
            if typedef == name:
                yield from self.summary(constant, "        ")
                yield f"        {member} = {self.constants[constant]},"
        yield "    }\n"

    def struct(self, name: str) -> Iterator[str]:
        yield f"    [StructLayout(LayoutKind.Sequential)]\n    internal unsafe struct {name}\n    {{"
        for field in self.structs[name]:
            kind = self.types[field.base]
            if not field.lengths:
                yield f"        public {kind} {field.name};"
            elif kind == "double":
                yield f"        public fixed double {field.name}[{' * '.join(map(str, field.lengths))}];"
            else:
                # C# has fixed arrays only of its primitive types.
                (length,) = field.lengths
                yield from (f"        public {kind} {field.name}_{index};" for index in range(length))
        yield "    }\n"

    def parameter_type(self, function: str, parameter: Variable, following: str) -> str:
        """Follows the conventions in the header's first comment."""
        kind = self.types[parameter.base]
        if parameter.pointers == 0:
            return kind
        if parameter.pointers == 2:
            if not parameter.is_const:
                return f"out {kind}"
            return "IntPtr[]" if following.endswith(("count", "names")) else "out IntPtr"
        if kind == "void" or function.endswith("_free"):
            return "IntPtr"
        if kind.endswith("Handle"):
            return kind
        if parameter.name == "size" or function in TAKE_POINTERS:
            return f"{kind}*"
        if parameter.is_const:
            return f"ref {kind}" if kind.endswith("_options") else f"{kind}[]"
        # Indices are signed in .NET, and none is too large for that in an array that .NET can hold.
        return f"[Out] {kind.replace('uint', 'int')}[]" if following == "capacity" else f"out {kind}"

    def delegate(self, name: str, node: Any, indent: str) -> Iterator[str]:
        result = variable(name, node.type)
        parameters = [variable(each.name, each.type) for each in node.args.params if each.name]
        following = [parameter.name for parameter in parameters[1:]] + [""]
        listed = ", ".join(
            f"{self.parameter_type(name, parameter, after)} {parameter.name}"
            for parameter, after in zip(parameters, following, strict=False)
        )
        yield f"{indent}[UnmanagedFunctionPointer(CallingConvention.Cdecl)]"
        returned = "IntPtr" if result.pointers else self.types[result.base]
        yield from wrapped(f"internal delegate {returned} {name}({listed});", indent)

    def lines(self) -> Iterator[str]:
        yield "// <auto-generated>\n// Generated from include/bezkit.h. After a change there, run: dotnet/generate.py"
        yield "// </auto-generated>\n#pragma warning disable CS0649 // Only the native library writes some fields.\n"
        yield "using System;\nusing System.Runtime.InteropServices;\n\nnamespace Bezkit\n{"
        for name in self.enums:
            yield from self.enum(name)
        for name in self.structs:
            yield from self.struct(name)
        for name, node in self.callbacks.items():
            yield from self.delegate(name, node, "    ")
        yield "\n    internal static unsafe class Signatures\n    {"
        for name, node in self.functions.items():
            yield from self.delegate(name, node, "        ")
        yield "    }\n\n    internal static class Native\n    {"
        yield f"        internal const string BEZKIT_VERSION = {self.version};"
        yield f"        internal const uint BEZKIT_ABI_VERSION = {self.abi_version};\n"
        for name in self.functions:
            yield f"        internal static Signatures.{name} {name} =>"
            yield f"            Library.Function<Signatures.{name}>();"
        yield "    }\n}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    is_check = parser.parse_args().check
    source = "".join(f"{line}\n" for line in Header(HEADER.read_text(encoding="utf-8")).lines())
    if not is_check:
        OUTPUT.write_text(source, encoding="utf-8", newline="\n")
    elif OUTPUT.read_text(encoding="utf-8") != source:
        sys.exit(f"{OUTPUT.name} does not match the header. Run dotnet/generate.py, and commit the result.")


if __name__ == "__main__":
    main()
