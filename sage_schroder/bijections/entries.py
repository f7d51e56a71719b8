"""The catalogue as users see it: a list of entries, which draws as a graph of the families."""

from collections.abc import Iterator
from typing import Any

from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_schroder.bijections.declarations import CONSTRUCTIONS
from sage_schroder.bijections.diagram import Diagram
from sage_schroder.bijections.domains import family_of
from sage_schroder.bijections.morphism import Bijection
from sage_schroder.bijections.tuple_sets.tuples import TupleSet
from sage_schroder.pictures.layout import Layout
from sage_schroder.sets import catalogue as by_name
from sage_schroder.sets.pictured import Pictured
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import quote


@stored_name("bijections.entries.Entry")
class Entry(SageObject):
    r"""
    One map of the catalogue. Call it to get the map.

    It has a ``name``, a ``domain`` and a ``codomain``, the ``statistics`` that it carries and a
    ``source``. ``is_ours`` says whether it was worked out for this package, and ``is_proved`` is
    false if it is only checked by computation. The sets of a map that needs a size are those of the
    small ``example``.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: entry = bijections.catalogue()["hills_to_iar"]; entry
        hills_to_iar(): Schröder paths -> Non-empty separable permutations
            carries semilength + 1 -> size, number_of_hills + 1 -> iar
            Fu and Wang, Bijective recurrences concerning two Schröder triangles
        sage: entry(3) == bijections.hills_to_iar(3)
        True
    """

    def __init__(self, name: str) -> None:
        if name not in CONSTRUCTIONS:
            raise ValueError(f"the catalogue has no map named {quote(name)}")
        declared = CONSTRUCTIONS[name]
        self.name, self.source, self.statistics = name, declared.source, list(declared.carries)
        self.is_ours, self.is_proved = declared.ours, declared.proved
        needed = sum(map(declared.needs, "nk"))
        self.example: tuple[int, ...] = declared.example.call[1 : 1 + needed]
        factor = declared.factor(*self.example)
        self.domain: Parent = factor.domain
        self.codomain: Parent = factor.codomain

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("bijections.entries.Entry", self.name)

    def __call__(self, *arguments: object, **keywords: object) -> Bijection:
        return by_name.constructor(self.name)(*arguments, **keywords)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entry) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def _credit(self) -> str:
        checked = "" if self.is_proved else "; only checked by computation"
        return f"{'ours, ' * self.is_ours}{self.source}{checked}"

    def _repr_(self) -> str:
        head = f"{self.name}({', '.join(map(str, self.example))}): {self.domain} -> {self.codomain}"
        return f"{head}\n    carries {', '.join(map(repr, self.statistics))}\n    {self._credit()}"


class Catalogue(Pictured, SageObject):
    """The entries in alphabetical order. An index is a position or a name."""

    def __init__(self) -> None:
        self._entries = [Entry(name) for name in sorted(CONSTRUCTIONS, key=str.casefold)]

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("bijections.catalogue")

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries)

    def __contains__(self, x: object) -> bool:
        return x in CONSTRUCTIONS if isinstance(x, str) else x in self._entries

    def __getitem__(self, index: Any) -> Any:
        return Entry(index) if isinstance(index, str) else self._entries[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Catalogue) and list(self) == list(other)

    def _repr_(self) -> str:
        return "\n".join(map(repr, self))

    def _repr_svg_(self) -> None:
        """Let a notebook show the text, which says more."""

    def layout(self, mark: bool = False) -> Layout:
        """Return the graph of the families. A map to or from pairs is listed with its family."""
        arrows = [(e.name, _family_name(e.domain), _family_name(e.codomain)) for e in self]
        return Layout.of(Diagram(arrows))


def _family_name(parent: Parent) -> str:
    return (parent.base_family if isinstance(parent, TupleSet) else family_of(parent)).name


@stored_name("bijections.catalogue")
def catalogue() -> Catalogue:
    r"""
    Return every map, with its sets, the statistics that it carries and its source.

    The result is a sequence of entries, which a name indexes too. Its ``svg``, ``tikz`` and
    ``plot`` draw the families and the maps between them.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.catalogue()["sulanke"]
        sulanke(4): Elevated paths of size 4 with a letter and an abscissa -> Elevated paths of ...
            carries degree -> degree
            ours, for a recurrence of Sulanke, ...; only checked by computation
        sage: [entry.name for entry in bijections.catalogue() if not entry.is_proved]
        ['path_to_zebra', 'sulanke', 'zeta']
    """
    return Catalogue()
