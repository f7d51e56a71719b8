r"""
The grammar of a class that has finitely many simple permutations.

Each permutation is in one way a point, a sum, or an *inflation* of a simple permutation. What it
contains of the basis depends only on the *profiles* of its parts: the intervals of the basis
patterns that occur in them.

REFERENCES:

- M. Albert and M. Atkinson, *Simple permutations and pattern restricted permutations*, Discrete
  Math. 300 (2005)
- F. Bassino, M. Bouvel, A. Pierrot, C. Pivoteau and D. Rossin, *An algorithm computing
  combinatorial specifications of permutation classes*, Discrete Appl. Math. 224 (2017)
- J. Schmerl and W. Trotter, *Critically indecomposable partially ordered sets, graphs, tournaments
  and other binary relational structures*, Discrete Math. 113 (1993)
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from sage_schroder.automata.gaps import Pattern, inverse
from sage_schroder.families.classes.avoidance import Basis, places_of
from sage_schroder.grammars.grammar import Grammar, Production, symbols_for

POINT: Pattern = (0,)
DIRECT: Pattern = (0, 1)
SKEW: Pattern = (1, 0)

_MOST_SIMPLES, _LONGEST_SIMPLE, _LONGEST_PATTERN, _MOST_STEPS = 60, 12, 9, 2 * 10**5
"""Past these an automaton does better, so they bound the search and are no limits."""

Profile = frozenset[Pattern]


class Kind(NamedTuple):
    """The permutations with one profile that are the same ``sum``, or none."""

    profile: Profile
    sum: Pattern = ()


Kinds = frozenset[Kind]
Embedding = tuple[Pattern, tuple[Pattern, ...]]
"""An interval of the basis, and the piece of it that each part still to come must contain."""


class _TooLarge(Exception):
    """The grammar would be of no use."""


def _standard(entries: Sequence[int]) -> Pattern:
    return inverse(inverse(entries))


def _intervals(w: Pattern) -> Iterator[tuple[int, int]]:
    for start in range(len(w)):
        low = high = w[start]
        for stop in range(start, len(w)):
            low, high = min(low, w[stop]), max(high, w[stop])
            if high - low == stop - start:
                yield start, stop + 1


def _alternations(half: int) -> set[Pattern]:
    """The only simple permutations from which no one entry can go and leave a simple one."""
    w = (*range(1, 2 * half, 2), *range(0, 2 * half, 2))
    return {w, w[::-1], inverse(w), inverse(w)[::-1]}


def _extensions(w: Pattern) -> Iterator[Pattern]:
    for value in range(len(w) + 1):
        raised = tuple([entry + (entry >= value) for entry in w])
        yield from ((*raised[:i], value, *raised[i:]) for i in range(len(w) + 1))


def simple_permutations(basis: Basis) -> list[Pattern] | None:
    r"""
    Return those of length 4 or more in a class, or ``None`` if they are many.

    There is none longer once two lengths in a row have none, by Schmerl and Trotter.

    EXAMPLES::

        sage: from sage_schroder.families.classes.simples import simple_permutations
        sage: simple_permutations(((2r, 0r, 3r, 1r), (0r, 1r, 2r), (3r, 2r, 1r, 0r)))
        [(1, 3, 0, 2), (2, 5, 1, 4, 0, 3)]
    """

    def avoids(w: Pattern) -> bool:
        return all(places_of(w, pattern) is None for pattern in basis)

    def is_simple(w: Pattern) -> bool:
        return all(stop - start in (1, len(w)) for start, stop in _intervals(w))

    if any(map(avoids, _alternations(_LONGEST_SIMPLE // 2 + 1))):
        return None
    found, level = list[Pattern](), list[Pattern]()
    for length in count(4):
        candidates = {longer for w in level for longer in _extensions(w)}
        candidates |= set() if length % 2 else _alternations(length // 2)
        level = sorted(w for w in candidates if is_simple(w) and avoids(w))
        found += level
        if len(found) > _MOST_SIMPLES or (level and length > _LONGEST_SIMPLE):
            return None
        if not found or len(found[-1]) < length - 1:
            break
    return found


def _embeddings(pattern: Pattern, skeleton: Pattern) -> Iterator[Embedding]:
    """Yield each way to cut a pattern into intervals, some empty, that lie as a skeleton does."""
    intervals, cuts = list(_intervals(pattern)), [(0, tuple[Pattern, ...]())]
    for parts, value in enumerate(skeleton, 1):
        cuts += [
            (stop, (*pieces, pattern[start:stop]))
            for position, pieces in cuts
            for start, stop in intervals
            if start == position
            and all(
                (piece[0] < pattern[start]) == (earlier < value)
                for piece, earlier in zip(pieces, skeleton, strict=False)
                if piece
            )
        ]
        cuts = [(at, pieces + ((),) * (parts - len(pieces))) for at, pieces in cuts]
    for position, pieces in cuts:
        if position == len(pattern):
            yield pattern, tuple(map(_standard, pieces))


class _Inflations:
    """Sorts the inflations of some skeletons into kinds, until no new kind comes."""

    def __init__(self, basis: Basis, skeletons: Iterable[Pattern]) -> None:
        self.basis, self.steps = set(basis), 0
        intervals = {_standard(w[start:stop]) for w in basis for start, stop in _intervals(w)}
        self.embeddings = {
            skeleton: frozenset(e for w in intervals for e in _embeddings(w, skeleton))
            for skeleton in skeletons
        }

    def by_kind(self) -> dict[Kind, list[tuple[Pattern, tuple[Kinds, ...]]]]:
        """Return for each kind its skeletons, each with the kinds that its parts may have."""
        kinds = [Kind(frozenset([POINT]))]
        while True:
            found = defaultdict(list, {kinds[0]: [(POINT, tuple[Kinds, ...]())]})
            for skeleton in self.embeddings:
                for profile, parts in self._of(skeleton, kinds):
                    kind = Kind(profile, skeleton if len(skeleton) == 2 else ())
                    found[kind].append((skeleton, parts))
            if len(found) == len(kinds):
                return found
            kinds = list(found)

    def _of(self, skeleton: Pattern, kinds: list[Kind]) -> list[tuple[Profile, tuple[Kinds, ...]]]:
        """The parts are chosen from the left, and those that leave the same open go together."""
        level = {self.embeddings[skeleton]: [tuple[Kinds, ...]()]}
        for position in range(len(skeleton)):
            following = defaultdict[frozenset[Embedding], list[tuple[Kinds, ...]]](list)
            for embeddings, choices in level.items():
                groups = defaultdict(set)
                for kind in kinds:
                    if not (position and kind.sum == skeleton):
                        groups[self._after(embeddings, kind.profile)].add(kind)
                for left, group in groups.items():
                    if left is not None:
                        following[left] += [(*parts, frozenset(group)) for parts in choices]
                self.steps += len(kinds) * (1 + len(embeddings) // 16) + len(choices) * len(groups)
                if self.steps > _MOST_STEPS:
                    raise _TooLarge
            level = dict(following)
        return [
            (frozenset(w for w, _ in embeddings), parts)
            for embeddings, choices in level.items()
            for parts in choices
        ]

    def _after(
        self, embeddings: frozenset[Embedding], profile: Profile
    ) -> frozenset[Embedding] | None:
        """Return what is still open after a part, or ``None`` if the basis can't be avoided."""
        left = set()
        for pattern, (piece, *rest) in embeddings:
            if not piece or piece in profile:
                if pattern in self.basis and all(len(piece) < 2 for piece in rest):
                    return None
                left.add((pattern, tuple([piece or POINT for piece in rest])))
        return frozenset(left)


def class_grammar(basis: Basis) -> Grammar | None:
    """Return an unambiguous grammar of the class, if one is found. See :func:`skeleton_of`."""
    if not basis or not all(1 < len(pattern) <= _LONGEST_PATTERN for pattern in basis):
        return None
    if (simples := simple_permutations(basis)) is None:
        return None
    try:
        by_kind = _Inflations(basis, [DIRECT, SKEW, *simples]).by_kind()
    except _TooLarge:
        return None
    inflations = [inflation for own in by_kind.values() for inflation in own]
    unions = dict.fromkeys(kinds for _, parts in inflations for kinds in parts)
    names = {kinds: f"part {number}" for number, kinds in enumerate(unions, 1)}
    productions = {
        (skeleton, parts): Production(
            " ".join(str(entry + 1) for entry in skeleton),
            tuple(names[kinds] for kinds in parts),
            int(not parts),
            symbol,
        )
        for (skeleton, parts), symbol in zip(inflations, symbols_for(len(inflations)), strict=True)
    }
    nonterminals = {
        name: [productions[i] for kind, own in by_kind.items() if kind in kinds for i in own]
        for kinds, name in names.items()
    }
    whole = [Production("", (), 0, b""), *productions.values()]
    return Grammar({"whole": whole, **nonterminals}, explanation=lambda: _explained(simples, names))


def _written(w: Pattern) -> str:
    return ("" if len(w) < 10 else " ").join(str(entry + 1) for entry in w)


def _explained(simples: list[Pattern], names: dict[Kinds, str]) -> list[str]:
    def described(kind: Kind) -> str:
        shape = {DIRECT: "direct sums", SKEW: "skew sums"}.get(kind.sum, "indecomposable ones")
        return f"the {shape} with {{{', '.join(map(_written, sorted(kind.profile)))}}}"

    return [
        f"The simple permutations of length 4 or more in the class are "
        f"{', '.join(map(_written, simples))}. No longer one exists, by the theorem of Schmerl and "
        "Trotter, since the next two lengths have none. Each case inflates the permutation that "
        "names it, and the second part of a sum is no sum of the same sign. Permutations are "
        "sorted by the set of the intervals of the basis patterns that they contain.",
        *(
            f"The sort '{name}' has {'; '.join(sorted(map(described, kinds)))}."
            for kinds, name in names.items()
        ),
    ]


def skeleton_of(production: Production) -> Pattern:
    """Return the permutation that a production inflates, which is its name."""
    return tuple(int(entry) - 1 for entry in production.name.split())
