"""Finds and loads the shared library."""

import os
import sys
from pathlib import Path
from typing import Any

try:
    from ._declarations import ffi
except ModuleNotFoundError as error:
    if error.name != f"{__package__}._declarations":
        raise
    raise ImportError("bezkit has not been built: run `pip install ./python` in its checkout") from None

__all__ = ["ffi", "lib"]


def _load() -> Any:
    suffix = {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so")
    path = os.environ.get("BEZKIT_LIBRARY") or str(Path(__file__).with_name(f"libbezkit{suffix}"))
    advice = "Install the package again, or set BEZKIT_LIBRARY to the library's path."
    try:
        library = ffi.dlopen(path)
        found, wanted = library.bezkit_abi_version(), library.BEZKIT_ABI_VERSION
    except (OSError, AttributeError, ffi.error) as error:
        raise ImportError(f"cannot load bezkit's library from {path}: {error}. {advice}") from None
    if found != wanted:
        raise ImportError(f"{path} has ABI version {found}, but this package needs {wanted}. {advice}")
    return library


lib = _load()
