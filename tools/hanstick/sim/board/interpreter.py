"""`sys`, with a `print_exception` through which the heap learns that an allocation has failed."""

import sys

from . import heap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def print_exception(error: BaseException, *file: "Any") -> None:
    if isinstance(error, MemoryError):
        heap.ran_out(error)
    sys.print_exception(error, *file)


def __getattr__(name: str) -> "Any":
    return getattr(sys, name)
