#!/usr/bin/env python3
"""Builds the C# examples of README.md and docs/ as one program, runs each, and compares what it prints.

A `text output` block after an example is what that must print, and `...` in it matches anything.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
BLOCKS = re.compile(r"^```csharp\n(.*?)^```\n(?:\s*^```text output\n(.*?)^```)?", re.MULTILINE | re.DOTALL)
DIRECTIVE = re.compile(r"^using [\w.]+;$", re.MULTILINE)
PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net8.0</TargetFramework>
    <ImplicitUsings>true</ImplicitUsings>
    <InvariantGlobalization>true</InvariantGlobalization>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
  </PropertyGroup>
  <ItemGroup>
    <Reference Include="Bezkit.Net.dll" />
  </ItemGroup>
</Project>
"""


class Example(NamedTuple):
    page: Path
    line: int
    code: str
    output: str

    def source(self, index: int) -> str:
        """A file of its own, so that it sees only its own directives. Errors name the line in the page."""
        return (
            f"{''.join(DIRECTIVE.findall(self.code))}\nstatic class Example{index} {{ internal static void Run() {{\n"
            f'#line {self.line} "{self.page}"\n{DIRECTIVE.sub("", self.code)}}} }}\n'
        )

    def accepts(self, printed: str) -> bool:
        return re.fullmatch(".*".join(map(re.escape, self.output.split("..."))), printed, re.DOTALL) is not None


def examples_in(page: Path) -> list[Example]:
    text = page.read_text(encoding="utf-8")
    return [
        Example(page, text.count("\n", 0, found.start(1)) + 1, found[1], found[2] or "...")
        for found in BLOCKS.finditer(text)
    ]


def build(examples: list[Example], assembly: Path, scratch: Path) -> None:
    for needed in assembly, ROOT / "dotnet/nuget.config":
        shutil.copy(needed, scratch)
    for index, example in enumerate(examples):
        (scratch / f"Example{index}.cs").write_text(example.source(index), encoding="utf-8")
    listed = ", ".join(f"Example{index}.Run" for index in range(len(examples)))
    (scratch / "Program.cs").write_text(f"new Action[] {{ {listed} }}[int.Parse(args[0])]();\n")
    (scratch / "Examples.csproj").write_text(PROJECT)
    subprocess.run(["dotnet", "build", "-v", "quiet", "-o", "bin", "--disable-build-servers"], cwd=scratch, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assembly", type=Path, help="Bezkit.Net.dll, built for .NET 8")
    assembly = parser.parse_args().assembly
    examples = [each for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] for each in examples_in(page)]
    if not examples:
        sys.exit("The docs have no examples in C#.")
    with tempfile.TemporaryDirectory() as scratch:
        build(examples, assembly, Path(scratch))
        shutil.copytree(ROOT / "samples", Path(scratch, "samples"))
        for index, example in enumerate(examples):
            command = ["dotnet", "bin/Examples.dll", str(index)]
            run = subprocess.run(command, cwd=scratch, stdout=subprocess.PIPE, encoding="utf-8", check=False)
            if run.returncode != 0 or not example.accepts(run.stdout):
                sys.exit(f"{example.page}:{example.line}: the example ended with {run.returncode} after:\n{run.stdout}")
    print(f"{len(examples)} examples passed")


if __name__ == "__main__":
    main()
