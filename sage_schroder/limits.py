"""What one answer may cost, and how large an input may be. Each of these may be set."""

import sys
from numbers import Real
from types import ModuleType

from sage_schroder.support.arguments import quote

SECONDS: float = 600
"""The processor's time that one answer may be foreseen to take."""

MEMORY: float = 2 * 10**9
"""The bytes that one answer may be foreseen to take."""

STEPS = 10**8
"""The steps of a path, the nodes of a tree or the entries of a permutation, once powers expand."""

ITERATED_ITEMS = 10**7
"""The items that are taken from an iterator, which may never end."""

DRAWN_PARTS = 3000
"""The steps, nodes and entries in text art, in TikZ, or in what a notebook draws by itself."""


class LimitError(ValueError):
    """A request is past one of the limits."""


class _Limits(ModuleType):
    """A misspelt limit would otherwise be set, and do nothing."""

    def __setattr__(self, name: str, value: object) -> None:
        names = [known for known in vars(self) if known.isupper()]
        if name in names:
            if isinstance(value, bool) or not (isinstance(value, Real) or value == float("inf")):
                raise ValueError(f"limits.{name} must be a number, not {quote(value)}")
            if value <= 0 or value != value:  # the second is for NaN
                raise ValueError(f"limits.{name} must be positive, not {quote(value)}")
            number = float(value) if value < 10**300 else float("inf")
            value = int(number) if number.is_integer() else number
        elif not name.startswith("__"):
            raise AttributeError(f"{name} is no limit: the limits are {', '.join(names)}")
        super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Limits
