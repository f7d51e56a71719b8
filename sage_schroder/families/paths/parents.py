"""The family of the Schröder paths, and its sets."""

from collections.abc import Mapping, Sequence
from typing import Any, SupportsIndex

from sage_schroder.algebra.lagrange import Distribution
from sage_schroder.families.paths import closed_forms as path_distributions
from sage_schroder.families.paths.avoidance import first_factor
from sage_schroder.families.paths.columns import ROWS, path_columns
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.language import PathLanguage
from sage_schroder.families.paths.statistics import TABLE
from sage_schroder.grammars.grammar import Grammar, Production
from sage_schroder.grammars.language import Language
from sage_schroder.notation.factors import read_factors
from sage_schroder.notation.paths import read_path
from sage_schroder.sets.elements import shortened
from sage_schroder.sets.family import Columns
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.sets.grammar_family import GrammarFamily
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Statistic
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import optional_integer, size_or_none

_HILLS, _GROUND = "number_of_hills", "number_of_ground_horizontals"

# The D that closes an arch stands for the empty path with which its inside ends.
_GRAMMAR = Grammar(
    {
        "path": [
            Production("empty", (), 0, b"D"),
            Production("level", ("path",), 1, b"H"),
            Production("arch", ("path", "path"), 1, b"U"),
        ]
    },
    ending=b"D",
    explanation=lambda: [
        "A Schröder path is “empty”, or a step H followed by a path (“level”), or else U, a path, "
        "D and another path (“arch”), where that D is the first return to the axis."
    ],
)


class _Paths(GrammarFamily[SchroderPath]):
    rows = ROWS

    def parse(self, x: object, largest: int | None) -> SchroderPath:
        return self.from_code(read_path(x, largest=largest))

    def size_of(self, path: SchroderPath) -> int:
        return path.semilength()

    def language(self, n: int, fixed: Mapping[str, int]) -> Language | None:
        hills, ground = fixed.get(_HILLS), fixed.get(_GROUND)
        if fixed.keys() - {_HILLS, _GROUND} or (ground and hills is not None):
            return None
        return PathLanguage(n, ground == 0, hills, ground or None)

    def distribution(
        self, n: int, fixed: Mapping[str, int], names: Sequence[str]
    ) -> Distribution | None:
        if not set(names) <= set(path_distributions.STATISTICS) or not self.language(n, fixed):
            return None
        is_little = fixed.get(_GROUND) == 0
        others = {name: k for name, k in fixed.items() if name != _GROUND or k}
        return path_distributions.path_distribution(n, names, others, is_little)

    def columns(self, n: int, statistics: Sequence[Statistic]) -> Columns | None:
        return path_columns(n, statistics)


PATHS = _Paths("Schröder paths", "semilength", _GRAMMAR, SchroderPath, TABLE)


def _factors(avoiding: object) -> tuple[str, ...]:
    return () if avoiding is None else tuple(read_factors(avoiding))


def _without(words: tuple[str, ...]) -> Condition:
    first = first_factor(words)
    return Condition(first, frozenset([False]), lambda path: f"it has the factor {first(path)}")


@stored_name("SchroderPaths")
class SchroderPaths(FamilySets):
    r"""
    The Schröder paths: all, or those of semilength ``n``, perhaps with a given number of ``hills``
    or of ``ground_horizontals``.

    They go by semilength, and then in the alphabetical order of their words.

    INPUT:

    - ``avoiding`` -- a factor or several, in which ``+`` repeats the step before it

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: SchroderPaths(3, hills=2)
        Schröder paths of semilength 3 with 2 hills
        sage: _.list()
        [HUDUD, UDHUD, UDUDH]
        sage: SchroderPaths(3, ground_horizontals=2).list()
        [HHUD, HUDH, UDHH]
        sage: SchroderPaths()[:5]
        [ε, H, UD, HH, HUD]
        sage: SchroderPaths(2, avoiding=["UH", "DU"]).list()
        [HH, HUD, UDH, UUDD]
    """

    family = PATHS

    @classmethod
    def _choose(
        cls,
        n: SupportsIndex | None = None,
        hills: SupportsIndex | None = None,
        ground_horizontals: SupportsIndex | None = None,
        avoiding: object = None,
    ) -> Any:
        return cls._make(
            size_or_none(n, "the semilength", hills=hills, ground_horizontals=ground_horizontals),
            optional_integer(hills, "the number of hills"),
            optional_integer(ground_horizontals, "the number of ground horizontals"),
            _factors(avoiding),
        )

    @classmethod
    def _conditions(cls, n: int | None, *arguments: Any) -> tuple[Condition, ...]:
        *numbers, factors = arguments
        given = zip((_HILLS, _GROUND), numbers, strict=False)
        conditions = tuple(Condition.equal(s, k) for s, k in given if k is not None)
        return (*conditions, _without(factors)) if factors else conditions

    def __reduce__(self) -> tuple[object, ...]:
        *numbers, factors = self._arguments
        avoiding = [list(factors)] if factors else []  # checkpoints know a set by these arguments
        return stored_as(self._front.__name__, self._size(), *numbers, *avoiding)

    def _repr_(self) -> str:
        *numbers, factors = self._arguments
        text = super()._repr_()
        for number, noun in zip(numbers, ("hill", "ground horizontal"), strict=False):
            if number is not None:
                text += f" with {number} {noun}{'s' * (number != 1)}"
        listed = shortened(", ".join(factors), f"{len(factors)} factors")
        return f"{text} avoiding {listed}" if factors else text


@stored_name("LittleSchroderPaths")
class LittleSchroderPaths(SchroderPaths):
    r"""
    The paths with no H on the axis: all, or those of semilength ``n``, perhaps with a given number
    of ``hills`` or ``avoiding`` some factors. They are in the order of :class:`SchroderPaths`.

    EXAMPLES::

        sage: from sage_schroder import LittleSchroderPaths
        sage: LittleSchroderPaths(2).list()
        [UDUD, UHD, UUDD]
        sage: [LittleSchroderPaths(4, k).cardinality() for k in range(5)]
        [26, 12, 6, 0, 1]
    """

    @classmethod
    def _choose(  # type: ignore[override]
        cls,
        n: SupportsIndex | None = None,
        hills: SupportsIndex | None = None,
        avoiding: object = None,
    ) -> Any:
        n = size_or_none(n, "the semilength", hills=hills)
        return cls._make(n, optional_integer(hills, "the number of hills"), _factors(avoiding))

    @classmethod
    def _conditions(cls, n: int | None, *arguments: Any) -> tuple[Condition, ...]:
        little = Condition.equal(_GROUND, 0, lambda path: "it has an H on the axis")
        return little, *super()._conditions(n, *arguments)

    def _repr_(self) -> str:
        return f"Little {super()._repr_()}"
