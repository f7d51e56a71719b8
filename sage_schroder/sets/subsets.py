"""What the results of ``where`` share: how they print, compare and pickle."""

from typing import Any, SupportsIndex

from sage_schroder.functions.portable import packed
from sage_schroder.statistics.conditions import Condition
from sage_schroder.storage import stored_as


class Subset:
    """The elements of ``whole`` that meet the ``added`` conditions."""

    whole: Any
    added: tuple[Condition, ...]

    @staticmethod
    def __classcall__(cls: type, *arguments: Any) -> Any:
        # Sage's cache of equal parents would keep subsets alive, with all that they have listed.
        return type.__call__(cls, *arguments)

    def _describe(self, whole: Any, added: tuple[Condition, ...]) -> None:
        self.whole, self.added = whole, added
        self.steps: tuple[Any, ...] = whole.steps if isinstance(whole, Subset) else (whole,)
        """The set that is no subset, and then the arguments of each ``where``."""
        self.steps += tuple(condition.stored() for condition in added)
        earlier = whole._all_added if isinstance(whole, Subset) else ()
        self._all_added: tuple[Condition, ...] = earlier + added

    def _repr_(self) -> str:
        joint = "and" if isinstance(self.whole, Subset) else "where"
        return f"{self.whole} {joint} {' and '.join(map(repr, self.added))}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subset) and self.steps == other.steps

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.steps[0], len(self.steps)))

    def __reduce__(self) -> tuple[object, ...]:
        """Say what this is made of. Checkpoints read it; pickles use the next method."""
        steps = tuple((packed(c.statistic), packed(c.values)) for c in self._all_added)
        return stored_as("SchroderPaths._narrowed", self.steps[0], *steps)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[object, ...]:
        return stored_as("SchroderPaths._narrowed", *self.steps)
