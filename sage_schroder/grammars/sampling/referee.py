"""Make in exact arithmetic the rare choices that floating point leaves in doubt."""

from collections.abc import Iterable, Sequence
from random import Random

from flint import fmpq

from sage_schroder.grammars.sampling.bounds import SizeBounds
from sage_schroder.grammars.sampling.specification import WeightedGrammar

FAILURE = -1


class Referee:
    r"""
    Has the choices of :class:`~sage_schroder.kernels.derivations.DrawnTerms`, in the same order.

    Each takes the first ``digits`` bytes of a uniform real ``number``, and draws more as needed.

    EXAMPLES::

        sage: from random import Random
        sage: from flint import fmpq
        sage: from sage_schroder.grammars.sampling.referee import Referee
        sage: referee, thirds = Referee(None, [], Random(0r), 1r), [("a", fmpq(1r, 3r))] * 2
        sage: [{referee.choose(number, thirds) for _ in range(50)} for number in (169r, 171r)]
        [{'a'}, {-1}]
        sage: len({referee.choose(170r, thirds) for _ in range(50)})
        2
    """

    def __init__(
        self, grammar: WeightedGrammar, probabilities: Sequence[fmpq], random: Random, digits: int
    ) -> None:
        self._grammar, self._probabilities = grammar, probabilities
        self._random, self._digits = random, digits

    def choose(self, number: int, options: Iterable[tuple[int, fmpq]]) -> int:
        """Return the option whose stretch of the unit interval has the number, or ``FAILURE``."""
        scale, reached = 256**self._digits, fmpq(0)
        for option, probability in options:
            reached += probability
            while number < reached * scale < number + 1:
                number, scale = number << 32 | self._random.getrandbits(32), scale << 32
            if number < reached * scale:
                return option
        return FAILURE

    def _terms(self, unknown: int) -> range:
        return range(self._grammar.starts[unknown], self._grammar.starts[unknown + 1])

    def free_term(self, number: int, unknown: int) -> int:
        """Choose a term of a nonterminal."""
        return self.choose(number, ((t, self._probabilities[t]) for t in self._terms(unknown)))


class SizeReferee(Referee):
    """The same for derivations of a given size."""

    def __init__(
        self, bounds: SizeBounds, probabilities: Sequence[fmpq], random: Random, digits: int
    ) -> None:
        super().__init__(bounds.grammar, probabilities, random, digits)
        self._bounds = bounds

    def _at(self, row: int, size: int) -> fmpq:
        return fmpq(*self._bounds.at(row, size).as_integer_ratio())

    def term_of_size(self, number: int, unknown: int, size: int) -> int:
        """Choose a term of a nonterminal."""
        sources, sizes, total = self._bounds.sources, self._grammar.sizes, self._at(unknown, size)
        options = (
            (term, self._probabilities[term] * self._at(sources[term], size - sizes[term]) / total)
            for term in self._terms(unknown)
        )
        return self.choose(number, options)

    def split(self, number: int, term: int, size: int) -> int:
        """Choose the size of the first of two parts."""
        (a, b), total = self._grammar.terms[term].parts, self._at(self._bounds.sources[term], size)
        firsts = (size - step // 2 if step % 2 else step // 2 for step in range(size + 1))
        options = ((i, self._at(a, i) * self._at(b, size - i) / total) for i in firsts)
        return self.choose(number, options)
