"""The command under test is BEZKIT_COMMAND, which may start with `wine` or `qemu-aarch64`."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Command:
    def __init__(self, words, folder):
        self.words, self.folder = words, folder
        self.is_windows = words[-1].endswith(".exe")

    def start(self, *arguments, **streams):
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        return subprocess.Popen([*self.words, *arguments], cwd=self.folder, **streams)

    def run(self, *arguments, given=b""):
        with self.start(*arguments) as process:
            try:
                output, errors = process.communicate(given, timeout=1800)
            finally:
                process.kill()
        return process.returncode, output, errors.decode()

    def names(self):
        return sorted(path.relative_to(self.folder).as_posix() for path in self.folder.rglob("*") if path.is_file())


@pytest.fixture
def bezkit(tmp_path):
    """The command, in an empty folder of its own."""
    folder = tmp_path / "own"
    folder.mkdir()
    emulator, _, program = os.environ["BEZKIT_COMMAND"].partition(" ")
    is_emulated = emulator in ("wine", "qemu-aarch64")
    return Command([emulator, program] if is_emulated else [os.environ["BEZKIT_COMMAND"]], folder)
