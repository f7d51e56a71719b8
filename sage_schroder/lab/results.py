"""Results that say how far they were checked."""

from collections.abc import Iterable
from typing import Any

from sage_schroder.storage import stored_as


class Findings(list[Any]):
    """A list. ``checked`` says on what, and ``up_to`` is the greatest size, where that is known."""

    def __init__(self, items: Iterable[Any], checked: str, up_to: int | None) -> None:
        super().__init__(items)
        self.checked, self.up_to = checked, up_to

    def __reduce__(self) -> Any:
        return stored_as("lab.results.Findings", list(self), self.checked, self.up_to)

    def __repr__(self) -> str:
        return "\n".join([*(map(repr, self) if self else ["none"]), f"(checked {self.checked})"])


class Verdict:
    """True, or false with the least ``value`` whose two ``counts`` differ."""

    def __init__(self, checked: str, value: Any = None, counts: Any = None) -> None:
        self.checked, self.value, self.counts = checked, value, counts

    def __reduce__(self) -> Any:
        return stored_as("lab.results.Verdict", self.checked, self.value, self.counts)

    def __bool__(self) -> bool:
        return self.counts is None

    def __eq__(self, other: Any) -> bool:
        return vars(self) == vars(other) if isinstance(other, Verdict) else bool(self) == other

    def __hash__(self) -> int:
        return hash(bool(self))

    def __repr__(self) -> str:
        if self:
            return f"True (checked {self.checked})"
        here, there = self.counts
        difference = f"the value {self.value} is counted {here!s} and {there!s}"
        return f"False: {difference} (checked {self.checked})"
