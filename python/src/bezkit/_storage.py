"""Files on disk. The library itself takes and gives only bytes."""

import os
import shutil
import stat
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import Any

from ._errors import InvalidInputError
from ._library import ffi

Location = str | os.PathLike[str]


def contents_of(source: Location | bytes) -> tuple[Any, int]:
    """The bytes of a file and their number, as the library takes them."""
    contents = source if isinstance(source, bytes) else Path(source).read_bytes()
    return ffi.from_buffer(contents), len(contents)


def save(path: Location, contents: bytes) -> None:
    """Writes a file whole or not at all, even if Ctrl-C comes between."""
    if Path(path).exists() and not Path(path).is_file():
        # A pipe or a device must not be replaced.
        Path(path).write_bytes(contents)
        return
    target = Path(path).resolve()
    # The draft is not made by `tempfile`, whose files only their owner may read. On Windows that holds for the files in
    # its folders too, even after they are moved out.
    draft = target.with_name(f".bezkit-{os.urandom(8).hex()}")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except BaseException as error:
        with suppress(OSError):
            # Windows does not delete a read-only file.
            draft.chmod(stat.S_IWRITE)
        with suppress(OSError):
            draft.unlink()
        if isinstance(error, OSError):
            # The draft's name would mean nothing to the caller.
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        raise


def refuse_foreign(path: Location) -> None:
    """Raises if the extension promises a format. Call it once those that you can write are ruled out."""
    suffix = Path(path).suffix.lower()
    for line in files(__package__).joinpath("extensions.txt").read_text(encoding="ascii").splitlines():
        promised, extensions = line.split(": ")
        if suffix[1:] in extensions.split():
            raise InvalidInputError(f"the extension {suffix} stands for {promised}, which cannot be written")
