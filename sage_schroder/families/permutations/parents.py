"""The family of the separable permutations, and its sets."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, SupportsIndex

from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.permutation import Permutations
from sage.structure.parent import Parent

from sage_schroder.algebra.lagrange import Distribution
from sage_schroder.families.permutations import closed_forms as permutation_distributions
from sage_schroder.families.permutations import patterns
from sage_schroder.families.permutations.avoidance import BasisCodes, FirstPattern, greatest_length
from sage_schroder.families.permutations.columns import ROWS, permutation_columns
from sage_schroder.families.permutations.element import SeparablePermutation
from sage_schroder.families.permutations.statistics import TABLE, code_if_separable
from sage_schroder.families.trees.grammar import sum_grammar
from sage_schroder.families.trees.languages import (
    ComponentLanguage,
    FirstMinusLanguage,
    TreeLanguage,
)
from sage_schroder.grammars.grammar import Production
from sage_schroder.grammars.language import Batch, Language
from sage_schroder.kernels import eta
from sage_schroder.notation.patterns import read_basis
from sage_schroder.notation.permutations import read_permutation
from sage_schroder.sets.elements import shortened
from sage_schroder.sets.family import Columns
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.sets.grammar_family import GrammarFamily
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Statistic
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import optional_integer, quote, size_or_none

_LANGUAGES = {"iar": FirstMinusLanguage, "comp": ComponentLanguage}

_MEANING = (
    "A separable permutation is “empty”, or the “point” 1, or the “direct” sum of two others of "
    "which the second is no direct sum, or the “skew” sum of two of which the second is none."
)


class _Permutations(GrammarFamily[SeparablePermutation]):
    _data, rows = "_list", ROWS

    def parse(self, x: object, largest: int | None) -> SeparablePermutation:
        return self.from_entries(read_permutation(x, largest=largest))

    def from_entries(self, entries: list[int]) -> SeparablePermutation:
        """Return the element for a permutation, or name a forbidden pattern in it."""
        found = eta.tree_of_permutation(entries) if entries else b""
        if isinstance(found, tuple):
            raise ValueError(
                f"{quote(entries)} is not separable: its entries {', '.join(map(str, found))} "
                f"form the pattern {2413 if found[0] < found[1] else 3142}"
            )
        return self.maker.one(entries)

    def from_code(self, code: bytes) -> SeparablePermutation:
        return self.maker.one(eta.permutation_of_tree(code) if code else [])

    def from_batch(self, batch: Batch) -> list[SeparablePermutation]:
        return self.maker.many(eta.lists_of_batch(*batch) if batch[0] else [[]])

    def code_of(self, w: SeparablePermutation) -> Any:
        return eta.tree_of_permutation(w._list) if w._list else b""

    def size_of(self, w: SeparablePermutation) -> int:
        return len(w)

    def memory(self, n: int) -> int:
        return 8 * n + 32 * max(n - 256, 0)  # Python shares only the small integers

    def embed(self, parent: Parent) -> None:
        homset = Hom(parent, Permutations(), Sets())
        parent.register_embedding(SetMorphism(homset, SeparablePermutation.to_permutation))

    def language(self, n: int, fixed: Mapping[str, int]) -> Language | None:
        if len(fixed) > 1 or fixed.keys() - _LANGUAGES.keys():
            return None
        return next((_LANGUAGES[name](n, k) for name, k in fixed.items()), TreeLanguage(n))

    def distribution(
        self, n: int, fixed: Mapping[str, int], names: Sequence[str]
    ) -> Distribution | None:
        if (language := self.language(n, fixed)) and language.is_empty():
            return {}
        if not (language and permutation_distributions.has_generating_function([*names, *fixed])):
            return None
        return permutation_distributions.permutation_distribution(n, names, fixed)

    def columns(self, n: int, statistics: Sequence[Statistic]) -> Columns | None:
        return permutation_columns(n, statistics)


PERMUTATIONS = _Permutations(
    "Separable permutations",
    "length",
    sum_grammar("point", "direct", "skew", Production("empty", (), 0, b""), meaning=_MEANING),
    SeparablePermutation,
    TABLE,
)


@stored_name("SeparablePermutations")
class SeparablePermutations(FamilySets):
    r"""
    The separable permutations: all, or those of length ``n``, perhaps with a given ``iar`` or
    ``comp``.

    They are in the order of their trees in :class:`DiSkTrees`. It is not the lexicographic order of
    their entries.

    INPUT:

    - ``avoiding`` -- a further pattern to avoid, or several
    - ``nonempty`` -- with no length, whether to leave out the empty permutation

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations
        sage: SeparablePermutations(3).list()
        [[1, 2, 3], [2, 3, 1], [2, 1, 3], [3, 2, 1], [3, 1, 2], [1, 3, 2]]
        sage: SeparablePermutations(4, iar=2).cardinality()
        7
        sage: P = SeparablePermutations(4, comp=2, avoiding=[[3, 2, 1]]); P
        Separable permutations of length 4 with comp 2 avoiding [3, 2, 1]
        sage: P.cardinality()
        5
        sage: SeparablePermutations(avoiding=["123", "321"]).cardinality()
        10
    """

    family = PERMUTATIONS
    options = Permutations.options

    @classmethod
    def _choose(
        cls,
        n: SupportsIndex | None = None,
        iar: SupportsIndex | None = None,
        comp: SupportsIndex | None = None,
        avoiding: object = None,
        nonempty: bool = False,
    ) -> Any:
        n = size_or_none(n, "the length", iar=iar, comp=comp)
        basis = () if avoiding is None else _least_codes(read_basis(avoiding))
        if nonempty and n == 0:
            raise ValueError("a non-empty permutation cannot have the length 0")
        numbers = optional_integer(iar, "iar"), optional_integer(comp, "comp")
        return cls._make(n, *numbers, basis, bool(nonempty) and n is None)

    @classmethod
    def _conditions(cls, n: int | None, *arguments: Any) -> tuple[Condition, ...]:
        *numbers, basis, nonempty = arguments
        given = zip(_LANGUAGES, numbers, strict=True)
        conditions = [Condition.equal(name, k) for name, k in given if k is not None]
        if nonempty:
            conditions.append(Condition(Statistic("size"), bool, lambda w: "it is empty"))
        if basis := tuple(code for code in basis if n is None or patterns.length(code) <= n):
            first = FirstPattern(basis)
            complaint = lambda w: f"it contains the pattern {first(w)}"  # noqa: E731
            conditions.append(Condition(first, frozenset([False]), complaint))
        return tuple(conditions)

    def _greatest_size(self) -> float:
        return greatest_length(self._patterns())

    def _least_size(self) -> int:
        return int(self._arguments[3])

    def _of_size(self, n: int) -> Any:
        return SeparablePermutations._make(n, *self._arguments[:3], False)

    def _patterns(self) -> list[list[int]]:
        return sorted(list(PERMUTATIONS.from_code(code)) for code in self._arguments[2])

    def __reduce__(self) -> tuple[object, ...]:
        iar, comp, _, nonempty = self._arguments
        return stored_as(
            "SeparablePermutations", self._size(), iar, comp, self._patterns(), nonempty
        )

    def _repr_(self) -> str:
        *numbers, basis, nonempty = self._arguments
        text = "Non-empty separable permutations" if nonempty else super()._repr_()
        for name, k in zip(_LANGUAGES, numbers, strict=True):
            text += "" if k is None else f" with {name} {k}"
        listed = shortened(", ".join(map(str, self._patterns())), f"{len(basis)} patterns")
        return f"{text} avoiding {listed}" if basis else text


def _least_codes(basis: list[list[int]]) -> BasisCodes:
    """Drop the patterns that cannot occur or that contain another, so that a class has one name."""
    codes = {code for code in map(code_if_separable, basis) if code is not None}
    least: list[bytes] = []
    for _, group in groupby(sorted(codes, key=len), len):
        kept = list(group)
        for shorter in least:
            kept = [code for code in kept if not patterns.contains(code, shorter)]
        least += kept
    return tuple(sorted(least))
