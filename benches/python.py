#!/usr/bin/env python3
"""Times a plan on a million curves from the installed package, beside the same call from C on the same library."""

import subprocess
import tempfile
import timeit
from pathlib import Path

import bezkit
import numpy as np

ROOT = Path(__file__).resolve().parent.parent
COUNT, RUNS, ROUNDS = 1_000_000, 7, 5


def main() -> None:
    plan, curves = bezkit.Plan("curve", 7, 3), np.random.default_rng(1).random((COUNT, 8, 3))
    from_python, from_c = [], []
    with tempfile.TemporaryDirectory() as scratch:
        library, program = Path(scratch, "libbezkit.so.1"), Path(scratch, "plan")
        library.symlink_to(Path(bezkit.__file__).with_name("libbezkit.so"))
        source = ROOT / "benches/plan.c"
        subprocess.run(
            ["cc", "-O2", "-I", ROOT / "include", source, library, f"-Wl,-rpath,{scratch}", "-o", program], check=True
        )
        for _ in range(ROUNDS):
            from_python += timeit.repeat(lambda: plan.apply_with_bounds(curves), number=1, repeat=RUNS)
            from_c.append(float(subprocess.check_output([program, str(COUNT), str(RUNS)])))
    print(
        f"{min(from_python):.4f} s from Python, {min(from_c):.4f} s from C: {min(from_python) / min(from_c):.2f} times"
    )


if __name__ == "__main__":
    main()
