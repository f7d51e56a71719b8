"""A succession rule that is a function."""

from collections.abc import Callable, Hashable
from itertools import groupby
from typing import Any

from sage_schroder.automata.counters import no_equation
from sage_schroder.automata.label_counters import LabelCounter
from sage_schroder.automata.succession import AnySuccessionRule
from sage_schroder.functions.snapshots import Snapshot
from sage_schroder.notation.items import items_of
from sage_schroder.notation.productions import LabelRun
from sage_schroder.notation.tex import as_formula
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import quote


@stored_name("GeneratingTree._function")
class FunctionRule(AnySuccessionRule):
    """A user's function, as it was when it was given."""

    def __init__(self, root: Hashable, snapshot: Snapshot, name: str) -> None:
        self._root, self._snapshot, self._name = _hashable(root), snapshot, name
        self._runs(root)

    def _runs(self, label: Hashable) -> list[LabelRun]:
        function: Callable[[Any], object] = self._snapshot.values[0]
        if (children := items_of(given := function(label))) is None:
            raise ValueError(
                f"the rule must list labels, and for {quote(label)} it gives {quote(given)}"
            )
        return [
            LabelRun(_hashable(child), copies=len(list(run))) for child, run in groupby(children)
        ]

    def _counter(self) -> LabelCounter:
        raise no_equation("the rule is a function, and only text can be followed to every depth")

    def _repr_(self) -> str:
        return f"({quote(self._root)}); children by {self._name}"

    def _latex_(self) -> str:
        return as_formula(repr(self))

    def _key(self) -> Hashable:
        return type(self._root), self._root, self._snapshot

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FunctionRule) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("GeneratingTree._function", self._root, self._snapshot, self._name)


def _hashable(label: Any) -> Hashable:
    try:
        hash(label)
    except TypeError:
        raise ValueError(
            f"a label must be hashable, as a tuple is, and {quote(label)} is not"
        ) from None
    return label
