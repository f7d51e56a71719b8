"""What the maps that prove the recurrences share: each builds on a smaller object and a word."""

from collections.abc import Callable, Sequence

from sage.structure.parent import Parent

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.declarations import Definition
from sage_schroder.bijections.domains import family_of
from sage_schroder.bijections.tuple_sets.pair_sets import Pairs
from sage_schroder.bijections.tuple_sets.pairs import Pair

Stage = tuple[str, Callable[[bytes, bytes], bytes]]
"""The name of a step, and the function from a code and a word to the code after that step."""


def recurrence(
    domain: Pairs,
    codomain: Parent,
    first_term: Stage,
    stages: Sequence[Stage],
    undo: Callable[[bytes], tuple[bytes, bytes]],
) -> Definition:
    """Return the map that carries out ``stages``, or else the first term of its recurrence."""
    family = family_of(codomain)

    def stages_for(pair: Pair) -> Sequence[Stage]:
        return [first_term] if domain.is_in_first_term(pair) else stages

    def forward(pair: Pair) -> object:
        base, word = pair.data
        return family.from_code(stages_for(pair)[-1][1](family.code_of(base), word))

    def backward(image: object) -> Pair:
        code, word = undo(family.code_of(image))
        return domain.make(family.from_code(code), word)

    def trace(pair: Pair) -> TraceSteps:
        base, word = pair.data
        for name, stage in stages_for(pair):
            yield name, family.from_code(stage(family.code_of(base), word))

    return Definition(domain, codomain, forward, backward, trace, on_codes=False)
