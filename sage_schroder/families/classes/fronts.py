"""What the sets of permutations and of inversion sequences that avoid a basis have in common."""

from typing import Any, ClassVar

from sage_schroder.families.classes.avoidance import Basis, avoiding
from sage_schroder.families.classes.derived import NONEMPTY, HasRule
from sage_schroder.sets.elements import shortened
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.statistics.conditions import Condition
from sage_schroder.storage import stored_as
from sage_schroder.support.arguments import size_or_none


class Avoiders(HasRule, FamilySets):
    """The arguments of a set are its minimal basis, and whether it leaves out the empty object."""

    _least_entry: ClassVar[int]

    @staticmethod
    def _read_basis(patterns: object) -> Basis:
        raise NotImplementedError

    @classmethod
    def _choose(cls, n: Any = None, avoiding: Any = None, nonempty: bool = False) -> Any:
        basis = () if avoiding is None else cls._read_basis(avoiding)
        n = size_or_none(n, "the length", int(bool(nonempty)))
        return cls._make(n, basis, bool(nonempty) and n is None)

    @classmethod
    def _conditions(cls, n: int | None, *arguments: Any) -> tuple[Condition, ...]:
        basis, nonempty = arguments
        return avoiding(basis, n, cls._least_entry) + ((NONEMPTY,) if nonempty else ())

    def _least_size(self) -> int:
        return int(self._arguments[1])

    def _of_size(self, n: int) -> Any:
        return self._front._make(n, self._arguments[0], False)

    def _patterns(self) -> list[list[int]]:
        return [[entry + self._least_entry for entry in pattern] for pattern in self._arguments[0]]

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as(self._front.__name__, self._size(), self._patterns(), self._arguments[1])

    def _repr_(self) -> str:
        patterns = self._patterns()
        listed = shortened(", ".join(map(str, patterns)), f"{len(patterns)} patterns")
        name = f"Non-empty {self.family.name.lower()}" if self._arguments[1] else super()._repr_()
        return f"{name} avoiding {listed}" if patterns else name
