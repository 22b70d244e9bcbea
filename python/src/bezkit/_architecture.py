"""Which system and processor a shared library is for, by the header of its file."""

import struct
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

_ELF = {3: "32-bit x86", 21: "PowerPC 64", 22: "IBM Z", 40: "32-bit Arm", 62: "x86-64", 183: "AArch64", 243: "RISC-V"}
_PE = {0x14C: "32-bit x86", 0x1C4: "32-bit Arm", 0x8664: "x86-64", 0xAA64: "AArch64"}
_MACH_O = {7: "32-bit x86", 0x1000007: "x86-64", 0x100000C: "AArch64"}


class _Architecture(NamedTuple):
    system: str
    processors: list[str]
    """A universal library of macOS has several."""

    def __str__(self) -> str:
        return f"{self.system} on {' or '.join(self.processors)}"


def _parse(contents: bytes) -> _Architecture | None:
    def number(layout: str, offset: int) -> int:
        return int(struct.unpack_from(layout, contents, offset)[0])

    if contents.startswith(b"\x7fELF"):
        system, names, codes = "Linux", _ELF, [number(">H" if number("B", 5) == 2 else "<H", 18)]
    elif contents.startswith(b"MZ") and contents.startswith(b"PE\0\0", number("<I", 60)):
        system, names, codes = "Windows", _PE, [number("<H", number("<I", 60) + 4)]
    elif contents.startswith((b"\xce\xfa\xed\xfe", b"\xcf\xfa\xed\xfe")):
        system, names, codes = "macOS", _MACH_O, [number("<I", 4)]
    elif contents.startswith(b"\xca\xfe\xba\xbe"):
        system, names, codes = "macOS", _MACH_O, [number(">I", 8 + 20 * index) for index in range(number(">I", 4))]
    else:
        return None
    return _Architecture(system, [names.get(code, f"the processor {code:#x}") for code in codes])


def architecture_of(path: str) -> _Architecture | None:
    try:
        with Path(path).open("rb") as file:
            return _parse(file.read(4096))
    except (OSError, struct.error):
        return None


def mismatch(path: str) -> str | None:
    """Why this Python cannot use the library at `path`, if the reason is its system or processor."""
    # cffi's extension runs in this process, so it is built as a library must be. `platform` describes the machine
    # instead, which is wrong for a 32-bit or an emulated Python.
    extension = find_spec("_cffi_backend")
    found, needed = architecture_of(path), architecture_of(extension.origin) if extension and extension.origin else None
    if not found or not needed or (found.system == needed.system and set(found.processors) & set(needed.processors)):
        return None
    return f"it is built for {found}, but this Python needs one for {needed}"
