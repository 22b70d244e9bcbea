# The build makes this module from include/bezkit.h.
from typing import Any

ffi: Any
