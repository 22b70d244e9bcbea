"""One exception for each status of the library."""

from ._library import lib


class Error(Exception):
    """The base of bezkit's exceptions. The message names the argument, the index and the value at fault."""


class InvalidInputError(Error, ValueError):
    """An argument breaks a documented rule."""


class UnsupportedError(Error, ValueError):
    """The operation is not defined for this combination of arguments."""


class UnattainableError(Error):
    """The tolerance, or another requirement on the result, cannot be met."""


class LimitExceededError(Error):
    """The request would pass a limit on degree, points or memory."""


class MalformedError(Error, ValueError):
    """A file cannot be read. The message names the line."""


class CancelledError(Error):
    """The progress callback asked to stop."""


_BY_STATUS: dict[int, type[Error]] = {
    lib.BEZKIT_INVALID_INPUT: InvalidInputError,
    lib.BEZKIT_UNSUPPORTED: UnsupportedError,
    lib.BEZKIT_UNATTAINABLE: UnattainableError,
    lib.BEZKIT_LIMIT_EXCEEDED: LimitExceededError,
    lib.BEZKIT_MALFORMED: MalformedError,
    lib.BEZKIT_CANCELLED: CancelledError,
}


def from_status(status: int, message: str) -> Error:
    return _BY_STATUS.get(status, Error)(message)
