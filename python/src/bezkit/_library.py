"""Finds and loads the shared library."""

import os
import sys
from pathlib import Path
from typing import Any

from ._architecture import mismatch

try:
    from ._declarations import ffi
except ModuleNotFoundError as error:
    if error.name != f"{__package__}._declarations":
        raise
    raise ImportError("bezkit has not been built: run `pip install ./python` in its checkout") from None

__all__ = ["ffi", "lib"]


def _missing(library: Any) -> list[str]:
    """The functions of the header that the library lacks. cffi would look for each only at its first call."""

    def has(name: str) -> bool:
        try:
            return hasattr(library, name)
        except ffi.error:
            return False

    return [name for name in dir(library) if name.startswith("bezkit_") and not has(name)]


def _load() -> Any:
    suffix = {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so")
    path = os.environ.get("BEZKIT_LIBRARY") or str(Path(__file__).with_name(f"libbezkit{suffix}"))
    advice = "Install the package again, or set BEZKIT_LIBRARY to the library's path."
    if os.environ.get("BEZKIT_LIBRARY"):
        advice = "Set BEZKIT_LIBRARY to the path of a library that fits, or unset it to use the package's own."
    try:
        library = ffi.dlopen(path)
        found, wanted = library.bezkit_abi_version(), library.BEZKIT_ABI_VERSION
    except (OSError, AttributeError, ffi.error) as error:
        # The system's own message misleads if the architecture is wrong: glibc says that the file does not exist.
        raise ImportError(f"cannot load bezkit's library from {path}: {mismatch(path) or error}. {advice}") from None
    if found != wanted:
        raise ImportError(f"{path} has ABI version {found}, but this package needs {wanted}. {advice}")
    if missing := _missing(library):
        others = f" and {len(missing) - 1} more of the functions that this package needs" if missing[1:] else ""
        raise ImportError(f"{path} is older than this package: it lacks {missing[0]}{others}. {advice}")
    return library


lib = _load()
