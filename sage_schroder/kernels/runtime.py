"""What the kernels need from the interpreter. This module is never compiled."""

from array import array

ONE_INT = array("i", [0])
"""``ONE_INT * size`` is the cheapest way to a zeroed array. A kernel slices its arrays from one."""

ONE_LONG = array("q", [0])


def heed_interrupt() -> None:
    """Let Ctrl-C through: the interpreter looks at pending signals when it enters a function."""
