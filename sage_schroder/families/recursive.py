"""A family of one's own, from the texts of its cases."""

import unicodedata
from collections.abc import Container, Mapping
from functools import cache
from typing import Any, SupportsIndex

from sage.structure.sage_object import SageObject

from sage_schroder import limits
from sage_schroder.grammars.grammar import Production
from sage_schroder.grammars.rules import SIZE, Rule, Rules
from sage_schroder.grammars.tables import collector_paused
from sage_schroder.grammars.texts.templates import TextGrammar, without, written
from sage_schroder.grammars.texts.terms import read_term, term_pieces
from sage_schroder.notation.characters import EMPTY_WORDS, as_typeset
from sage_schroder.sets.elements import CodedElement, shortened
from sage_schroder.sets.fronts import FamilySets, subclass
from sage_schroder.sets.grammar_family import GrammarFamily
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural, quote, size_or_none
from sage_schroder.support.budget import afford, operations

__all__ = ["RecursiveFamily"]

Sorts = tuple[tuple[str, tuple[tuple[str, str], ...]], ...]
Sizes = tuple[tuple[str, int], ...] | None

_INVISIBLE = "\ufeff\u200b\u2060\u00ad"


class RecursiveFamily(SageObject):
    r"""
    A family given by a grammar. Call it with a size for that enumerated set, or with none for all.

    The objects of one size go by their cases, in the order given: first that of the whole, then
    those within its first part, and so on.

    INPUT:

    - ``name`` -- what the sets are called
    - ``sorts`` -- for each sort (nonterminal), the text of each of its cases (productions), with
      ``{sort}`` for each part; the first sort is the family. White space is skipped, and ``"ε"``
      or ``"∅"`` is the empty text
    - ``sizes`` -- the size of each character that counts; by default every character has size 1.
      A space, ε or ∅ that is named here is a letter like any other
    - ``derivations`` -- if ``True``, the objects are the derivation trees, written as terms, and
      the grammar may be ambiguous. By default they are the texts, and it must be shown not to be

    EXAMPLES::

        sage: from sage_schroder import RecursiveFamily
        sage: Motzkin = RecursiveFamily("Motzkin paths",
        ....:     {"path": {"empty": "", "level": "L{path}", "arch": "U{path}D{path}"}})
        sage: Motzkin(3).list(), Motzkin(10).cardinality()
        ([LLL, LUD, UDL, ULD], 2188)
        sage: Motzkin()("ULD").parts()
        (L, ε)
        sage: RecursiveFamily("Dyck paths", {"S": {"empty": "ε", "arch": "U {S} D {S}"}})(4).list()
        [UDUD, UUDD]
        sage: sums = {"sum": {"one": "1", "plus": "{sum}+{sum}"}}
        sage: RecursiveFamily("Sums", sums)
        Traceback (most recent call last):
        ...
        ValueError: the grammar is ambiguous: two objects have the text '1+1+1'; to count its
        derivations instead, give derivations=True
        sage: RecursiveFamily("Sums", sums, derivations=True)(5).list()
        [plus(one, plus(one, one)), plus(plus(one, one), one)]
    """

    def __init__(
        self, name: str, sorts: object, sizes: object = None, *, derivations: bool = False
    ) -> None:
        if not isinstance(name, str):
            raise ValueError(f"the name of a family must be a string, not {quote(name)}")
        if not isinstance(derivations, bool):
            raise ValueError(f"derivations must be True or False, not {quote(derivations)}")
        typed, weights = _read_sorts(sorts), _read_sizes(sizes)
        cases = _letters_only(typed, dict(weights or ()))
        try:
            texts = _texts(cases, weights)
            if not derivations and texts.ambiguity:
                raise ValueError(
                    f"{texts.ambiguity}; to count its derivations instead, give derivations=True"
                )
        except limits.LimitError:
            raise
        except ValueError as fault:
            if cases != typed:
                fault.args = (f"{fault}; a space, ε or ∅ is a letter only if sizes names it",)
            raise
        self._family = _family(name, cases, weights, derivations)

    def __call__(self, n: SupportsIndex | None = None) -> Any:
        return self._family.sets(n)

    def _repr_(self) -> str:
        return f"The family of {self._family.name}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RecursiveFamily) and self._family is other._family

    def __hash__(self) -> int:
        return hash(self._family)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("RecursiveFamily", *self._family.arguments)

    @staticmethod
    @stored_name("RecursiveFamily")
    def _literal(
        name: str, sorts: object, sizes: object, derivations: bool = False
    ) -> "RecursiveFamily":
        """Return a stored family. Every character of its cases is a letter, spaces and ε too."""
        stored = RecursiveFamily.__new__(RecursiveFamily)
        stored._family = _family(name, _read_sorts(sorts), _read_sizes(sizes), derivations)
        return stored

    @staticmethod
    @stored_name("RecursiveFamily._set")
    def _set(arguments: tuple[Any, ...], n: int | None) -> Any:
        return RecursiveFamily._literal(*arguments)(n)

    @staticmethod
    @stored_name("RecursiveFamily._object")
    def _object(arguments: tuple[Any, ...], code: bytes) -> Any:
        return RecursiveFamily._literal(*arguments)._family.from_code(code)


def _read_sorts(sorts: object) -> Sorts:
    example = 'as in {"path": {"empty": "", "arch": "U{path}D{path}"}}'
    if not (isinstance(sorts, Mapping) and sorts):
        raise ValueError(f"give the cases of each sort, {example}, not {quote(sorts)}")
    for sort, cases in sorts.items():
        if not (isinstance(sort, str) and isinstance(cases, Mapping) and cases):
            raise ValueError(f"give the sort {quote(sort)} a dictionary of cases, {example}")
        for case, text in cases.items():
            if not (isinstance(case, str) and isinstance(text, str)):
                raise ValueError(f"give the case {quote(case)} a name and a text, {example}")
            if case == "name":
                raise ValueError('no case can be called "name", which names a RecursiveStatistic')
    return tuple(
        (s, tuple((c, _composed(t)) for c, t in cases.items())) for s, cases in sorts.items()
    )


def _read_sizes(sizes: object) -> Sizes:
    if sizes is None:
        return None
    if not (isinstance(sizes, Mapping) and all(isinstance(key, str) for key in sizes)):
        raise ValueError(f'give the sizes of characters, as in {{"U": 1}}, not {quote(sizes)}')
    return tuple(sorted((_composed(c), natural(k, f"the size of {c!r}")) for c, k in sizes.items()))


def _letters_only(sorts: Sorts, named: Container[str]) -> Sorts:
    """Drop white space and the sign for an empty text, but for the characters that are named."""
    names = dict(sorts)

    def is_blank(character: str) -> bool:
        return (character.isspace() or character in _INVISIBLE) and character not in named

    def is_empty_sign(character: str) -> bool:
        return character in EMPTY_WORDS and character not in named

    def letters(case: str, text: str) -> str:
        text = without(is_blank, case, text, names)
        if not any(c in named for c in text) and as_typeset(text).strip() in EMPTY_WORDS:
            return ""
        if without(is_empty_sign, case, text, names) != text:
            raise ValueError(
                f"the case {case!r} has ε or ∅ within a longer text: leave it out if it stands "
                "for nothing, or name it in sizes if it is a letter"
            )
        return text

    return tuple((s, tuple((c, letters(c, t)) for c, t in cases)) for s, cases in sorts)


def _composed(text: str) -> str:
    """An accented letter is one character, however it was typed."""
    return unicodedata.normalize("NFC", text)


class _Counted(Rules):
    def rule(self, case: Production) -> Rule:
        return lambda *parts: sum(map(self, parts), int(case.name == self.name))


class RecursiveObject(CodedElement):
    r"""
    An object of a :class:`~sage_schroder.RecursiveFamily`. ``str`` gives its text, or its term.

    EXAMPLES::

        sage: from sage_schroder import RecursiveFamily
        sage: Binary = RecursiveFamily("Trees", {"tree": {"leaf": ".", "node": "({tree}{tree})"}})
        sage: tree = Binary()("( (. .) . )"); tree, tree.case()
        (((..).), 'node')
    """

    family: "_TextFamily"

    def __str__(self) -> str:
        return self.family.write(self._code)

    def _repr_(self) -> str:
        return shortened(str(self), f"size {self.size()}") or EMPTY_WORDS[0]

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("RecursiveFamily._object", self.family.arguments, self._code)

    def word(self) -> str:
        r"""
        Return the text that this object derives. Only with ``derivations=True`` is it not ``str``.

        EXAMPLES::

            sage: from sage_schroder import RecursiveFamily
            sage: sums = {"sum": {"one": "1", "plus": "{sum}+{sum}"}}
            sage: RecursiveFamily("Sums", sums, derivations=True)()("plus(one, one)").word()
            '1+1'
        """
        return self.family.texts.write(self._code)

    def size(self) -> int:
        r"""
        Return the sum of the sizes of the characters.

        EXAMPLES::

            sage: from sage_schroder import RecursiveFamily
            sage: Runs = RecursiveFamily("Runs", {"run": {"end": "!", "more": "a{run}"}}, {"a": 2})
            sage: Runs()("aaa!").size()
            6
        """
        return self.family.size_of(self)

    def number_of_cases(self, case: str) -> int:
        r"""
        Return how often a case is used in this object.

        EXAMPLES::

            sage: from sage_schroder import RecursiveFamily
            sage: Runs = RecursiveFamily("Runs", {"run": {"end": "!", "more": "a{run}"}})
            sage: Runs()("aaa!").number_of_cases("more")
            3
        """
        name = self.family.counter(case).name
        return sum(
            self._code.count(c.symbol) for c in self.family.grammar.productions if c.name == name
        )


class _TextFamily(GrammarFamily):
    def __init__(self, name: str, sorts: Sorts, sizes: Sizes, derivations: bool) -> None:
        given = {sort: dict(cases) for sort, cases in sorts}, None if sizes is None else dict(sizes)
        self.arguments = (name, *given, True) if derivations else (name, *given)
        self.texts, self.derivations = _texts(sorts, sizes), derivations
        self._term_pieces = {p.symbol: term_pieces(p) for p in self.texts.grammar.productions}
        element_type = subclass("RecursiveObject", (RecursiveObject,), {"__module__": __name__})
        super().__init__(name, "size", self.texts.grammar, element_type)
        self.statistics.statistic(lambda x: SIZE(x))(RecursiveObject.size)
        self.statistics.statistic(lambda x, case: self.counter(case)(x))(
            RecursiveObject.number_of_cases
        )
        self._counters = {case: _Counted(case, {}) for case in self.case_names()}
        body = {"family": self, "__doc__": RecursiveFamily.__doc__, "__module__": __name__}
        subclass("RecursiveSets", (_Sets,), body)

    def counter(self, case: str) -> Rules:
        """Return the statistic that counts a case."""
        if not isinstance(case, str) or case not in self._counters:
            raise ValueError(
                f"the cases are {', '.join(sorted(self._counters))}, not {quote(case)}"
            )
        return self._counters[case]

    def write(self, code: bytes) -> str:
        """Return the text that :meth:`parse` reads."""
        if self.derivations:
            return written(self.grammar, self._term_pieces, code)
        return self.texts.write(code)

    def parse(self, x: object, largest: int | None) -> Any:
        try:
            if not isinstance(x, str):
                raise ValueError("give its text")
            afford(f"parsing {len(x)} characters", operations(1000 * len(x)), 60 * len(x))
            if self.derivations:
                return self.from_code(read_term(self.grammar, x))
            is_empty = x.strip() in set(EMPTY_WORDS).difference(self.texts.alphabet)
            with collector_paused():
                return self.from_code(self.texts.read("" if is_empty else _composed(x), _INVISIBLE))
        except limits.LimitError:
            raise
        except ValueError as fault:
            raise ValueError(f"{quote(x)} is not in {self.name}: {fault}") from None


_family = cache(_TextFamily)


@cache
def _texts(sorts: Sorts, sizes: Sizes) -> TextGrammar:
    templates = {sort: dict(cases) for sort, cases in sorts}
    return TextGrammar(templates, None if sizes is None else dict(sizes))


class _Sets(FamilySets):
    family: _TextFamily

    @classmethod
    def _choose(cls, n: object = None) -> Any:
        return cls._make(size_or_none(n, "the size"))

    def _why_not(self, x: Any) -> str | None:
        grammar = self.family.grammar
        if grammar.production_of(self.family.code_of(x)) not in grammar.nonterminals[grammar.start]:
            return f"it is a part, and no {grammar.start}"
        return super()._why_not(x)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("RecursiveFamily._set", self.family.arguments, self._size())
