"""The two sides of a three-term recurrence: objects with a label and a place in them."""

from collections.abc import Iterator
from functools import cached_property
from random import Random
from typing import Any, NamedTuple, SupportsIndex

from sage_schroder.bijections.domains import drawn
from sage_schroder.bijections.tuple_sets.tuples import TupleElement, TupleSet
from sage_schroder.kernels.pointing import occurrence
from sage_schroder.notation import characters
from sage_schroder.pictures.layout import Layout
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.elements import shortened
from sage_schroder.storage import stored_as
from sage_schroder.support.arguments import natural, quote


class Summand(NamedTuple):
    """
    Some ``objects``, each with one of so many ``places``, counted from 0.

    The places are the last occurrences of the ``symbols`` in the object's text. The term adds
    ``degree`` to that of the object.
    """

    objects: CodedSet
    places: int
    symbols: bytes
    degree: int


class Pointed(TupleElement):
    r"""
    An object with a place in it, which its text shows in square brackets.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: x = bijections.sulanke(2).codomain()("U[U]DD"); x
        U[U]DD
        sage: x.term(), x.degree()
        ('short', 2)
    """

    data: tuple[str, Any, int]
    """The name of the term, the object and the place."""

    statistic_names = ("degree",)

    def __iter__(self) -> Iterator[Any]:
        return iter([self.parent().text_of(self)])

    def __str__(self) -> str:
        items = ", ".join(map(str, self))
        return f"({items})" if len(self) > 1 else items

    def _repr_(self) -> str:
        return shortened(str(self), f"size {self.parent().n}")

    def term(self) -> str:
        r"""
        Return the label, or else ``"long"`` or ``"short"`` for the size n + 1 or n - 1.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.foata_zeilberger(2)("L2", "([.]2(.1.))").term()
            'short'
        """
        return self.data[0]

    def degree(self) -> int:
        r"""
        Return the power of t in the recurrence that gives each H, or each weight 2, a factor t.

        The label ``c`` or ``L2`` has one more, and a short object two more.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.sulanke(2).domain()(("c", "UHUDD", 3)).degree()
            2
        """
        parent, (term, base, _) = self.parent(), self.data
        return str(base).count(parent.counted) + parent.terms[term].degree

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return the picture of the object, with the text beneath.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.sulanke(1).codomain().first().layout().panels[0].captions
            ['U[H]HD']
        """
        return self.parent().layout_of(self).captioned(repr(self))


class PointedSet(TupleSet):
    """The elements go by the term, then by the rank of the object, then by the place."""

    Element: Any = Pointed
    counted: str
    """The letter that the degree counts."""
    _constructor: str

    @staticmethod
    def __classcall__(cls: type, n: SupportsIndex) -> Any:
        return TupleSet.__classcall__(cls, natural(n, "the size n", 1))

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as(self._constructor, self.n)

    def _terms(self) -> dict[str, Summand]:
        raise NotImplementedError

    @cached_property
    def terms(self) -> dict[str, Summand]:
        return self._terms()

    def _plain_text(self, base: Any) -> bytes:
        return str(base).encode()

    def _object_of(self, plain: str) -> Any:
        """Return the object with this text, whatever its size."""
        raise NotImplementedError

    def _end_of_place(self, plain: bytes, start: int) -> int:
        return start + 1

    def layout_of(self, element: Pointed) -> Layout:
        r"""
        Return the picture of an element, without its text.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: P = bijections.MarkedElevatedPaths(1)
            sage: P.layout_of(P("U[H]HD")).panels[0].figures[0].marked
            {1}
        """
        return self._layout(element)

    def _layout(self, element: Pointed) -> Layout:
        return element.data[1].layout()

    def text_of(self, element: Pointed) -> str:
        r"""
        Return the text of an element's object, with its place in square brackets.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: P = bijections.LabelledPointedTrees(1)
            sage: P.text_of(P.last())
            '(.1[.])'
        """
        name, base, place = element.data
        term, plain = self.terms[name], self._plain_text(base)
        skipped = sum(map(plain.count, term.symbols)) - term.places
        start = occurrence(plain, term.symbols, skipped + place)
        stop = self._end_of_place(plain, start)
        return (b"%b[%b]%b" % (plain[:start], plain[start:stop], plain[stop:])).decode()

    def _read_text(self, given: object, *names: str) -> Pointed:
        """Return the element with this text, in one of these terms."""
        text = "".join(characters.plain(given).split()) if isinstance(given, str) else ""
        if text.count("[") != 1 or text.count("]") != 1:
            raise ValueError(f"give a text with one part in square brackets, not {quote(given)}")
        plain = text.replace("[", "").replace("]", "")
        base = self._object_of(plain)
        if self._plain_text(base) != plain.encode():
            raise ValueError(
                f"write {quote(given)} out as it prints: {self._plain_text(base)[:80].decode()}"
            )
        name = next((name for name in names if base in self.terms[name].objects), None)
        if name is None:
            raise ValueError(f"{quote(given)} has the wrong size for {self}")
        term, rest = self.terms[name], text[text.index("[") :].encode()
        place = term.places - sum(map(rest.count, term.symbols))
        element = self.make(name, base, place)
        if not 0 <= place < term.places or self.text_of(element) != text:
            raise ValueError(f"the brackets of {quote(given)} are not at a place for {self}")
        return element

    def _read(self, x: object) -> Pointed:
        if isinstance(x, Pointed) and x.parent() is self:
            return x
        return self._parse(tuple(x) if isinstance(x, Pointed) else x)

    def _parse(self, x: object) -> Pointed:
        return self._read_text(x[0] if isinstance(x, tuple) and len(x) == 1 else x, *self.terms)

    def _label(self, given: object) -> str:
        if not isinstance(given, str) or given.strip() not in self.terms:
            raise ValueError(f"the label is one of {', '.join(self.terms)}, not {quote(given)}")
        return given.strip()

    def _offsets(self) -> Iterator[tuple[str, Summand, int, int]]:
        """Yield each term with its first rank and the first after it."""
        stop = 0
        for name, term in self.terms.items():
            start, stop = stop, stop + term.places * int(term.objects.cardinality())
            yield name, term, start, stop

    def _count(self) -> int:
        return max(stop for _, _, _, stop in self._offsets())

    def _elements(self, start: int, stop: int | None) -> Iterator[Pointed]:
        for name, term, first, end in self._offsets():
            if not first <= start < end:
                continue
            for base in term.objects.iterator_range((start - first) // term.places):
                for place in range((start - first) % term.places, term.places):
                    if stop is not None and start >= stop:
                        return
                    yield self.make(name, base, place)
                    start += 1

    def _rank(self, element: Pointed) -> int:
        wanted, base, place = element.data
        term, first = next((t, first) for name, t, first, _ in self._offsets() if name == wanted)
        return first + int(term.objects.rank(base)) * term.places + place

    def _sample(self, random: Random) -> Any:
        offsets = list(self._offsets())
        rank = random.randrange(offsets[-1][3])
        name, term = next((name, term) for name, term, _, end in offsets if rank < end)
        return self.make(name, drawn(term.objects, random), random.randrange(term.places))
