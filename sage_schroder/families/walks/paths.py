"""Lattice paths with any finite set of steps."""

from array import array
from collections.abc import Sequence
from functools import cache, lru_cache, wraps
from math import inf
from typing import Any

from sage.structure.sage_object import SageObject

from sage_schroder.algebra.systems import System
from sage_schroder.automata.walk_ranks import code_of_symbols, symbols_of
from sage_schroder.compiler import register_entries
from sage_schroder.families.sums import Sums
from sage_schroder.families.walks.engine import WalkEngine
from sage_schroder.families.walks.path_element import TABLE, LatticePath
from sage_schroder.families.walks.path_machines import PathMachine, check_degree
from sage_schroder.families.walks.path_readers import (
    READERS,
    Factors,
    PathReader,
    Region,
    Rises,
    StepWord,
)
from sage_schroder.families.walks.path_walks import PathWalks, exact
from sage_schroder.formulas.equations import Equation
from sage_schroder.grammars.language import Batch
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.kernels.walker import words_of_batch
from sage_schroder.notation.faults import Fault, reading
from sage_schroder.notation.step_sets import StepWords, read_step_set
from sage_schroder.notation.tex import as_formula
from sage_schroder.sets.elements import shortened
from sage_schroder.sets.family import Family, Rows
from sage_schroder.sets.fronts import FamilySets, subclass
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.routes import Conditions
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.families import HasStatistics
from sage_schroder.statistics.named import AnyStatistic, Function, Statistic
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import optional_integer, size_or_none
from sage_schroder.support.budget import SECONDS_TO_REFUSE, within

_STEEPEST_ROW = 2**30
"""A row has C integers."""

register_entries(LatticePath, lambda path: path.family.rises(path._code))


@stored_name("LatticePaths")
class LatticePaths(SageObject):
    r"""
    The paths from height 0 with some steps. Call it with a width for that set, or none for all.

    The paths of one width are in lexicographic order, with the steps in the order given.

    INPUT:

    - ``steps`` -- a dictionary from names to pairs of a positive width and a rise, or a list of
      pairs, which get letters. A rise alone has width 1. Equal pairs are steps of different colours
    - ``floor``, ``ceiling`` -- the least and the greatest height, or ``None`` for no bound
    - ``end`` -- the final height, or ``None`` for any
    - ``avoiding`` -- a word or a list of words that must not occur. A call takes this too

    EXAMPLES::

        sage: from sage_schroder import LatticePaths
        sage: Duchon = LatticePaths({"U": (1, 2), "D": (1, -3)})
        sage: Duchon(5).list(), Duchon(20).cardinality()
        ([UUUDD, UUDUD], 7229)
        sage: Delannoy = LatticePaths([(1, 1), (1, -1), (2, 0)], floor=None); Delannoy
        The family of Lattice paths with steps U = (1, 1), D = (1, -1), H = (2, 0) and no floor
        sage: Delannoy().equation()
        (x^4 - 6*x^2 + 1)*F^2 - 1 = 0, where F = 1 + 3*x^2 + ...
        sage: LatticePaths([1, -1])(8, avoiding="UUU").distribution("number_of_returns")
        {1: 2, 2: 3, 3: 3, 4: 1}
    """

    def __init__(
        self,
        steps: object,
        floor: Any = 0,
        ceiling: Any = None,
        end: Any = 0,
        avoiding: object = None,
    ) -> None:
        floor = optional_integer(None if floor == -inf else floor, "the floor")
        ceiling = optional_integer(None if ceiling == inf else ceiling, "the ceiling")
        region = Region(read_step_set(steps), floor, ceiling, optional_integer(end, "the end"))
        for what, height in (("start", 0), ("end", region.end)):
            if height is not None and (side := _outside(region, height)):
                raise ValueError(f"the paths {what} at height {height}, which is {side}")
        self._family = _family(region)
        self._avoided = self._family.read_factors(avoiding)

    def __call__(self, n: Any = None, avoiding: object = None) -> Any:
        avoided = {*self._avoided, *self._family.read_factors(avoiding)}
        return self._family.sets._make(size_or_none(n, "the width"), tuple(sorted(avoided)))  # type: ignore[attr-defined]

    def steps(self) -> dict[str, tuple[int, int]]:
        r"""
        Return the width and the rise of each step, by name.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([1, 2, -1]).steps()
            {'A': (1, 1), 'B': (1, 2), 'C': (1, -1)}
        """
        return self._family.arguments()[0]

    def _repr_(self) -> str:
        return f"The family of {self._family.title(None, self._avoided)}"

    def _latex_(self) -> str:
        return as_formula(repr(self))

    def __eq__(self, other: object) -> bool:
        is_alike = isinstance(other, LatticePaths) and self._avoided == other._avoided
        return is_alike and self._family is other._family  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash((self._family, self._avoided))

    def __reduce__(self) -> tuple[object, ...]:
        avoided = list(map(self._family.notation.write, self._avoided))
        return stored_as("LatticePaths", *self._family.arguments(), avoided)


@stored_name("LatticePaths._set")
def _stored_set(arguments: tuple[Any, ...], n: int | None, avoided: list[str]) -> Any:
    return LatticePaths(*arguments)(n, avoided)


@stored_name("LatticePaths._path")
def _stored_path(arguments: tuple[Any, ...], code: bytes) -> LatticePath:
    return LatticePaths(*arguments)._family.from_code(code)


def _outside(region: Region, height: int) -> str | None:
    if region.floor is not None and height < region.floor:
        return "below the floor"
    return "above the ceiling" if region.ceiling is not None and height > region.ceiling else None


class _AvoidedFactor(AnyStatistic):
    """Is false on the paths that avoid some words, and else says which one occurs."""

    is_built_in = True

    def __init__(self, reader: Factors) -> None:
        self.reader = reader

    def __repr__(self) -> str:
        return "a factor that is avoided"

    def __call__(self, path: LatticePath) -> str | bool:
        found = self.reader.first(symbols_of(path._code))
        return False if found is None else f"it has the factor {found}"

    def observation(self, family: HasStatistics) -> None:
        return None


class _PathEngine(WalkEngine):
    def __init__(self, family: "_PathFamily") -> None:
        self.family = family

    def follows(self, statistic: Function) -> bool:
        if isinstance(statistic, Statistic):
            return statistic.name in TABLE
        return isinstance(statistic, _AvoidedFactor)

    def _reader(self, statistic: Any) -> PathReader:
        if isinstance(statistic, _AvoidedFactor):
            return statistic.reader
        if statistic.name in READERS:
            return self.family.readers[statistic.name]
        return self.family.factor(*statistic.arguments, **statistic.keywords)

    def exact(self, statistic: Function, value: int) -> object:
        return exact(self._reader(statistic), value)

    def walks(self, conditions: Conditions, reported: Sequence[Function]) -> PathWalks:
        readers = list(map(self._reader, reported))
        return PathWalks(self.family.region, self._reader, conditions, readers)

    def derived(
        self, conditions: Conditions, statistics: Sequence[Function], has_codes: bool = False
    ) -> System:
        region = self.family.region
        readers = [
            Rises(region.steps)
            if region.end is None and s == Statistic("final_height")
            else self._reader(s)
            for s in Sums(statistics).summands
        ]
        walks = PathWalks(region, self._reader, conditions, readers)
        return PathMachine(walks, statistics, has_codes).system()

    def coded(self, conditions: Conditions, statistics: Sequence[Function]) -> Specification:
        return Specification(self.derived(conditions, statistics, has_codes=True), bytes)


class _PathFamily(Family[LatticePath]):
    def __init__(self, region: Region) -> None:
        self.region, self.notation = region, StepWords(region.steps)
        self.readers = {name: reader(region.steps) for name, reader in READERS.items()}
        self._factor_of_text = lru_cache(64)(self._factor)
        self.avoiding = lru_cache(32)(self._avoiding)
        self.has_negative_values = region.floor != 0
        rises = [step.rise for step in region.steps]
        if max(map(abs, rises)) < _STEEPEST_ROW:
            entries = range(min(rises), max(rises) + 2)
            self.rows = Rows(lambda n: n, lambda n: entries, self._rows, padding=entries[-1])
        kind = subclass("LatticePath", (LatticePath,), {"family": self, "__module__": __name__})
        super().__init__(self.title(None, ()), "width", kind, [_PathEngine(self)], TABLE)
        body = {"family": self, "__doc__": LatticePaths.__doc__, "__module__": __name__}
        subclass("LatticePathSets", (_Sets,), body)

    def rises(self, code: bytes) -> list[int]:
        """Return the rise of each step of a path."""
        return [self.region.steps[index].rise for index in symbols_of(code)]

    def _rows(self, batch: Batch, n: int) -> "array[int]":
        rows, padding = array("i"), [max(step.rise for step in self.region.steps) + 1]
        for rises in map(self.rises, words_of_batch(*batch)):
            rows.fromlist(rises + padding * (n - len(rises)))
        return rows

    def arguments(self) -> tuple[Any, ...]:
        """Return those of :class:`LatticePaths`."""
        steps = {name: (width, rise) for name, width, rise in self.region.steps}
        return steps, *self.region[1:]

    def title(self, n: int | None, avoided: Sequence[StepWord]) -> str:
        """Return the name of a set."""
        steps, floor, ceiling, end = self.region
        listed = ", ".join(f"{name} = ({width}, {rise})" for name, width, rise in steps)
        facts = [f"steps {shortened(listed, f'{len(steps)} steps')}"]
        facts += [] if floor == 0 else ["no floor" if floor is None else f"floor {floor}"]
        facts += [] if ceiling is None else [f"ceiling {ceiling}"]
        facts += [] if end == 0 else ["any end" if end is None else f"end {end}"]
        words = shortened(", ".join(map(self.notation.write, avoided)), f"{len(avoided)} factors")
        size, avoiding = (
            "" if n is None else f" of width {n}",
            f", avoiding {words}" if words else "",
        )
        return f"Lattice paths{size} with {' and '.join(facts)}{avoiding}"

    def read_factors(self, words: object) -> tuple[StepWord, ...]:
        """Return the argument ``avoiding`` in its one form."""
        return () if words is None else self.notation.read_factors(words)

    def factor(self, word: object) -> Factors:
        """Return the reader that counts a word."""
        return self._factor_of_text(word) if isinstance(word, str) else self._factor(word)

    def _factor(self, word: object) -> Factors:
        return Factors(self.notation, [self.notation.read_factor(word)])

    def _avoiding(self, words: tuple[StepWord, ...]) -> Condition:
        found = _AvoidedFactor(Factors(self.notation, words))
        return Condition(found, frozenset([False]), found)

    def parse(self, x: object, largest: int | None) -> LatticePath:
        with reading(x, f"in {self.name}"):
            word, height = self.notation.read(x, largest), 0
            for place, index in enumerate(word, 1):
                if side := _outside(self.region, height := height + self.region.steps[index].rise):
                    raise Fault(f"step {place} goes {side}")
            if self.region.end not in (None, height):
                raise Fault(f"it ends at height {height}, not {self.region.end}")
        return self.from_code(code_of_symbols(word))

    def size_of(self, element: LatticePath) -> int:
        return sum([self.region.steps[index].width for index in symbols_of(element._code)])


_family = cache(_PathFamily)


class _EveryWidth(GradedSet):
    @wraps(GradedSet.equation)
    def equation(self: Any, /, *statistics: object, names: object = None) -> Equation:
        if not self.conditions:
            check_degree(self.family.region)
        return GradedSet.equation(self, *statistics, names=names)


class _Sets(FamilySets):
    family: _PathFamily

    @classmethod
    def _class_with(cls, base: type) -> Any:
        return super()._class_with(_EveryWidth if base is GradedSet else base)

    @classmethod
    def _choose(cls, n: Any = None) -> Any:
        return cls._make(size_or_none(n, "the width"), ())

    @classmethod
    def _conditions(cls, n: int | None, *arguments: tuple[StepWord, ...]) -> tuple[Condition, ...]:
        return (cls.family.avoiding(arguments[0]),) if arguments[0] else ()

    def _greatest_size(self) -> float:
        """Steps up and down make an arch, which can be repeated if one side is open."""
        steps, floor, ceiling, end = self.family.region
        rises = [step.rise for step in steps]
        if self._arguments[0]:
            return GradedSet._greatest_size(self)  # type: ignore[arg-type]
        is_open = not end and None in (floor, ceiling) and min(rises) <= 0 <= max(rises)
        if is_open or self.family.region.jumps():
            return inf
        with within(SECONDS_TO_REFUSE):
            return GradedSet._greatest_size(self)  # type: ignore[arg-type]

    def __reduce__(self) -> tuple[object, ...]:
        avoided = list(map(self.family.notation.write, self._arguments[0]))
        return stored_as("LatticePaths._set", self.family.arguments(), self._size(), avoided)

    def _repr_(self) -> str:
        return self.family.title(self._size(), self._arguments[0])
