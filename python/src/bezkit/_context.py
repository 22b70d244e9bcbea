"""Calls into the library, each thread through a context of its own. cffi releases the GIL during every call."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._arguments import pointer, whole
from ._errors import LimitExceededError, from_status
from ._library import ffi, lib

Progress = Callable[[float], object]


class _Context:
    def __init__(self) -> None:
        made = ffi.new("bezkit_context **")
        if lib.bezkit_context_new(made) != lib.BEZKIT_OK:
            raise MemoryError
        self.handle = ffi.gc(made[0], lib.bezkit_context_free)
        self.progress: Progress | None = None
        # An exception cannot cross the library, so one from the callback waits here.
        self.raised: BaseException | None = None
        self.callback = ffi.NULL

    def set_callback(self, callback: Any) -> None:
        if callback != self.callback and not lib.bezkit_context_set_progress(self.handle, callback, ffi.NULL):
            self.callback = callback

    def call(self, function: Any, *arguments: object) -> None:
        if self.progress is None:
            # Python handles Ctrl-C only while it runs, which a callback lets it do. But each one takes the GIL, and
            # waiting for a busy thread to give that up would make the call many times slower.
            self.set_callback(_LET_SIGNALS_IN if threading.active_count() == 1 else ffi.NULL)
        status = function(self.handle, *arguments)
        if status == lib.BEZKIT_BUSY and self.progress is None:
            # This is a signal's handler or a finaliser, which runs inside another call.
            with settings():
                return call(function, *arguments)
        raised, self.raised = self.raised, None
        if raised is not None:
            raise raised
        if status == lib.BEZKIT_BUSY:
            raise from_status(status, "a progress callback may call bezkit only inside settings() of its own")
        if status != lib.BEZKIT_OK:
            raise from_status(status, ffi.string(lib.bezkit_context_message(self.handle)).decode())


class _Current(threading.local):
    def __init__(self) -> None:
        self.context = _Context()


_current = _Current()


def _keep(_kind: object, error: BaseException, _traceback: object) -> None:
    _current.context.raised = error


def _report(_user_data: object, fraction: float) -> bool:
    progress = _current.context.progress
    return progress is not None and progress(fraction) is False


def _new_callback() -> Any:
    return ffi.callback("bezkit_progress", _report, error=1, onerror=_keep)


try:
    _LET_SIGNALS_IN = _new_callback()
except MemoryError:
    # A hardened process refuses the executable memory that a callback needs.
    _LET_SIGNALS_IN = ffi.NULL


@contextmanager
def settings(*, threads: int = 1, memory_limit: int | None = None, progress: Progress | None = None) -> Iterator[None]:
    """Applies to this thread's calls inside the `with` block. No setting changes the bits of a result.

    `threads` is how many a call may use, 0 for one per core. `memory_limit` is the largest array that a call may
    allocate, in bytes. `progress` gets the fraction done; it cancels the call by returning False or by raising.
    """
    context = _Context()
    context.call(lib.bezkit_context_set_threads, whole("threads", threads))
    if memory_limit is not None:
        context.call(lib.bezkit_context_set_memory_limit, whole("memory_limit", memory_limit))
    if progress is not None:
        context.progress = progress
        context.set_callback(_new_callback())
    outer, _current.context = _current.context, context
    try:
        yield
    finally:
        _current.context = outer


def call(function: Any, *arguments: object) -> None:
    """Calls with this thread's context, and raises the library's error."""
    _current.context.call(function, *arguments)


def output(function: Any, *arguments: object) -> Any:
    """Calls a function whose last parameter points to a number or a struct, and returns that."""
    result = ffi.new(ffi.typeof(function).args[-1])
    call(function, *arguments, result)
    return result[0]


def default_options(init: Any) -> Any:
    """A new options struct, filled by this `_init` function."""
    options = ffi.new(ffi.typeof(init).args[0])
    if status := init(options, ffi.sizeof(options[0])):
        name = ffi.typeof(options).item.cname
        raise from_status(status, f"this package is newer than the loaded library, which does not know its {name}")
    return options


_FREE_BY_TYPE = {
    ffi.typeof(free).args[0]: free
    for free in (
        lib.bezkit_analysis_free,
        lib.bezkit_check_free,
        lib.bezkit_comparison_free,
        lib.bezkit_conversion_free,
        lib.bezkit_curve_analysis_free,
        lib.bezkit_field_free,
        lib.bezkit_file_free,
        lib.bezkit_geometry_free,
        lib.bezkit_level_curves_free,
        lib.bezkit_map_free,
        lib.bezkit_mesh_free,
        lib.bezkit_model_analysis_free,
        lib.bezkit_model_free,
        lib.bezkit_model_mesh_free,
        lib.bezkit_pieces_free,
        lib.bezkit_plan_free,
    )
}


def own(handle: Any) -> Any:
    """Has a handle freed with its last reference."""
    return ffi.gc(handle, _FREE_BY_TYPE[ffi.typeof(handle)])


def make(function: Any, *arguments: object) -> Any:
    """Calls a function whose last parameter receives a handle, and returns that."""
    return own(output(function, *arguments))


def fetch(function: Any, *arguments: object, size: int | None = None, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """Calls a function that ends in `buffer, capacity, size`, first for the size unless that is known."""
    if size is None:
        size = output(function, *arguments, ffi.NULL, 0)
    try:
        values = np.empty(size, dtype)
    except (MemoryError, ValueError):
        raise LimitExceededError(f"the result has {size} elements, for which the system refuses the memory") from None
    call(function, *arguments, pointer(values, ffi.typeof(function).args[-3].item.cname), size, ffi.new("size_t *"))
    return values


def fetch_bytes(function: Any, *arguments: object) -> bytes:
    """As `fetch`, for a string, whose final NUL is dropped."""
    return fetch(function, *arguments, dtype=np.uint8)[:-1].tobytes()
