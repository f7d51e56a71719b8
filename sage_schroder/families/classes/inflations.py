"""The statistics of an inflation, from those of its parts."""

from collections.abc import Callable, Sequence
from itertools import accumulate, combinations, pairwise
from typing import Any, NamedTuple

from sage_schroder.automata.gaps import Pattern, inverse
from sage_schroder.families.classes.simples import DIRECT, SKEW, skeleton_of
from sage_schroder.grammars.grammar import Grammar, Production
from sage_schroder.grammars.rules import SIZE, Part, Rule, Rules
from sage_schroder.statistics.declared import Declaration, StatisticTable

Parts = Sequence[Part]


class _OfInflation(Rules):
    """Has one function, of a skeleton and its parts, for all the productions that have parts."""

    def __init__(
        self, of_parts: Callable[[Pattern, Parts], Any], point: int = 0, finite: bool = False
    ) -> None:
        super().__init__("a statistic of inflations", {}, finite)
        self.of_parts, self.point = of_parts, point

    def rule(self, production: Production) -> Rule:
        skeleton = skeleton_of(production)
        if production.parts:
            return lambda *parts: self.of_parts(skeleton, parts)
        return lambda: self.point if skeleton else 0


def _steps(skeleton: Pattern) -> list[int]:
    """Return 1 for each ascent and -1 for each descent."""
    return [1 if a < b else -1 for a, b in pairwise(skeleton)]


def _number_of_steps(step: int) -> Rules:
    rules: Rules = _OfInflation(lambda w, parts: sum(map(rules, parts)) + _steps(w).count(step))
    return rules


def _outer_step(end: int) -> Rules:
    """The first step or the last, and 0 for a point."""
    rules: Rules = _OfInflation(lambda w, parts: rules(parts[end]) or _steps(w)[end], finite=True)
    return rules


_DESCENTS, _FIRST_STEP, _LAST_STEP = _number_of_steps(-1), _outer_step(0), _outer_step(-1)


def _turns(step: int) -> Rules:
    """The places where this step is followed by the other."""

    def of_parts(w: Pattern, parts: Parts) -> Any:
        total, steps = sum(map(rules, parts)), [*_steps(w), 0]
        for i, (before, after) in enumerate(pairwise(parts)):
            if steps[i] == step:
                total += int((_FIRST_STEP(after) or steps[i + 1]) == -step)
            else:
                total += int(_LAST_STEP(before) == step)
        return total

    rules: Rules = _OfInflation(of_parts)
    return rules


def _initial_run(monotone: Pattern) -> Rules:
    is_monotone: Rules = _OfInflation(
        lambda w, parts: w == monotone and all(map(is_monotone, parts)), True, finite=True
    )

    def of_parts(w: Pattern, parts: Parts) -> Any:
        total = rules(parts[0])
        for step, (before, after) in zip(_steps(w), pairwise(parts), strict=True):
            if [step] != _steps(monotone) or not is_monotone(before):
                break
            total += rules(after)
        return total

    rules: Rules = _OfInflation(of_parts, 1)
    return rules


def _records(from_left: bool, extreme: Callable[[Pattern], int]) -> Rules:
    def of_parts(w: Pattern, parts: Parts) -> Any:
        records = (i for i in range(len(w)) if w[i] == extreme(w[: i + 1] if from_left else w[i:]))
        return sum(rules(parts[i]) for i in records)

    rules: Rules = _OfInflation(of_parts, 1)
    return rules


def _outer_entry(end: int) -> Rules:
    def of_parts(w: Pattern, parts: Parts) -> Any:
        return rules(parts[end]) + sum(SIZE(parts[i]) for i in range(len(w)) if w[i] < w[end])

    rules: Rules = _OfInflation(of_parts, 1)
    return rules


def _inversions(w: Pattern, parts: Parts) -> Any:
    pairs = [(i, j) for i, j in combinations(range(len(w)), 2) if w[i] > w[j]]
    return sum(map(_INVERSIONS, parts)) + sum(SIZE(parts[i]) * SIZE(parts[j]) for i, j in pairs)


def _major_index(w: Pattern, parts: Parts) -> Any:
    total, before = 0, 0
    for part, step in zip(parts, [0, *_steps(w)], strict=True):
        total += _MAJOR_INDEX(part) + before * (_DESCENTS(part) + int(step < 0))
        before += SIZE(part)
    return total


_INVERSIONS, _MAJOR_INDEX = _OfInflation(_inversions), _OfInflation(_major_index)
_COMP: Rules = _OfInflation(lambda w, parts: sum(map(_COMP, parts)) if w == DIRECT else 1, 1)

_RULES = {
    "size": SIZE,
    "iar": _initial_run(DIRECT),
    "idr": _initial_run(SKEW),
    "comp": _COMP,
    "first_entry": _outer_entry(0),
    "last_entry": _outer_entry(-1),
    "major_index": _MAJOR_INDEX,
    "number_of_descents": _DESCENTS,
    "number_of_ascents": _number_of_steps(1),
    "number_of_peaks": _turns(1),
    "number_of_valleys": _turns(-1),
    "number_of_inversions": _INVERSIONS,
    "number_of_left_to_right_maxima": _records(True, max),
    "number_of_left_to_right_minima": _records(True, min),
    "number_of_right_to_left_maxima": _records(False, max),
    "number_of_right_to_left_minima": _records(False, min),
}

TABLE = StatisticTable()
del TABLE["case"]
for _name, _rules in _RULES.items():
    _rules.name = _rules.name if _rules is SIZE else _name
    TABLE[_name] = Declaration(None, _rules.__call__)


class _Node(NamedTuple):
    size: int
    skeleton: Pattern
    parts: "list[_Node]"


def inflated(grammar: Grammar, code: bytes) -> list[int]:
    """Return the permutation that a code of a class's grammar stands for."""
    skeletons = {production: skeleton_of(production) for production in grammar.productions}
    root = grammar.fold(
        code,
        lambda p, parts: _Node(sum([part.size for part in parts], p.size), skeletons[p], parts),
    )
    entries, pending = list[int](), [(root, 1)]
    while pending:
        (size, skeleton, parts), least = pending.pop()
        if not parts:
            entries += [least] * size
            continue
        below = [*accumulate((parts[i].size for i in inverse(skeleton)), initial=least)]
        pending += [(part, below[v]) for part, v in zip(parts, skeleton, strict=True)][::-1]
    return entries
