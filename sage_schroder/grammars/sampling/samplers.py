"""Draw the word of a derivation: exactly by its weight, among those of its size."""

from array import array
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from random import Random

from flint import fmpq

from sage_schroder.algebra.systems import System
from sage_schroder.grammars.sampling import tuning
from sage_schroder.grammars.sampling.bounds import MOST_BITS, RunawayError, SizeBounds, bounds_cost
from sage_schroder.grammars.sampling.referee import Referee, SizeReferee
from sage_schroder.grammars.sampling.specification import WeightedGrammar
from sage_schroder.kernels.derivations import DrawnTerms
from sage_schroder.limits import LimitError
from sage_schroder.support.budget import afford, operations, seconds_allowed

_SECONDS_FOR_A_STEP = operations(15)
_BYTES_FOR_A_STEP = 30
_STEPS_FOR_A_UNIT = 2
"""The terms in a derivation for each unit of its size, in a usual grammar."""
_FREE_STEPS = 10**5
"""So many take no longer than to start a table."""
_TRIALS = 4


class RareSizeError(LimitError):
    """The wanted size is too improbable at every x, as where its parity changes the growth."""


class WordSampler:
    r"""
    Draws words whose size is one of the ``sizes``, which lie around ``n``.

    Given its size, a word has a probability proportional to the ``weights`` to the powers of its
    marks. ``digits`` and ``bits`` are the precisions at which a choice and a table are first
    tried. They change the time, and never the law.

    ALGORITHM:

    For a wide range, free derivations are drawn until one falls in it, in linear time: Boltzmann
    sampling, with anticipated rejection. Otherwise it is the recursive method of Flajolet,
    Zimmermann and Van Cutsem (1994), on :class:`SizeBounds` in the place of counts. A draw that
    falls between a bound and the sum of its options starts again. If that is frequent, the bounds
    are made with twice the bits.

    EXAMPLES::

        sage: from random import Random
        sage: from sage_schroder import SchroderPaths
        sage: from sage_schroder.grammars.sampling.samplers import WordSampler
        sage: sampler = WordSampler(SchroderPaths().system(), [], 1r, range(1, 2))
        sage: random = Random(0r)
        sage: sorted({sampler.draw(random) for _ in range(50)})
        [b'HD', b'UDD']
    """

    def __init__(
        self,
        system: System,
        weights: Sequence[fmpq],
        n: int,
        sizes: range,
        digits: int = 6,
        bits: int | None = None,
    ) -> None:
        self._n, self._sizes, self._digits = n, sizes, digits
        self._bits = bits or 2 * sizes[-1].bit_length() + 16
        self._grammar = grammar = WeightedGrammar(system, weights, sizes[-1])
        self._befores = [term.before for term in grammar.terms]
        self._afters = [term.after for term in grammar.terms]
        self._may_exist = grammar.least[-1] <= sizes[-1] and sizes[0] <= grammar.greatest
        self._steps = self._steps_worth_trying() if self._may_exist and len(sizes) > 1 else 0
        if self._may_exist and not self._steps:
            self._may_exist = self._table is not None

    @cached_property
    def _probabilities(self) -> list[fmpq]:
        return tuning.probabilities(self._grammar, self._n)

    @cached_property
    def _chances(self) -> "array[float]":
        return array("d", map(tuning.as_float, self._probabilities))

    def memory(self) -> int:
        """Return about how many bytes this keeps."""
        table = vars(self).get("_table")
        return 1000 * len(self._grammar.terms) + (8 * len(table[0].table) if table else 0)

    def draw(self, random: Random) -> bytes | None:
        """Return a word, or ``None`` if there is none."""
        if not self._may_exist:
            return None
        derivation = self._free_derivation(random) if self._steps else None
        while derivation is None:
            if self._table is None:
                self._may_exist = False
                return None
            derivation = self._attempt(*self._table, random)
        return derivation.word(self._befores, self._afters)

    def _steps_worth_trying(self) -> int:
        """Return how long to draw freely before a table is made, which is 0 if that is quicker."""
        largest = self._sizes[-1]
        steps = _STEPS_FOR_A_UNIT * largest
        expected = _SECONDS_FOR_A_STEP * 4 * steps * largest / len(self._sizes)
        table = bounds_cost(self._grammar, largest, self._bits)
        seconds = table.seconds + _FREE_STEPS * _SECONDS_FOR_A_STEP
        if expected > seconds and table.is_affordable():
            return 0
        afford("a Boltzmann sampler", expected, _BYTES_FOR_A_STEP * steps)
        if any(sum(probabilities) > 1 for probabilities in self._by_nonterminal()):
            return 0  # the tuning went wrong, and a table does not depend on it
        return int(min(seconds + 10 * expected, seconds_allowed()) / _SECONDS_FOR_A_STEP)

    def _by_nonterminal(self) -> list[list[fmpq]]:
        return [self._probabilities[low:high] for low, high in pairwise(self._grammar.starts)]

    @cached_property
    def _guide(self) -> "array[int]":
        guide = array("i", [-1]) * (256 * (self._grammar.root + 1))
        for unknown, probabilities in enumerate(self._by_nonterminal()):
            reached = fmpq(256 * unknown)
            for term, probability in enumerate(probabilities, self._grammar.starts[unknown]):
                low, reached = reached, reached + 256 * probability
                for place in range(int(low.ceil()), int(reached.floor())):
                    guide[place] = term
        return guide

    @cached_property
    def _growths(self) -> "array[int]":
        least, terms = self._grammar.least, self._grammar.terms
        sizes = (term.size + sum(least[part] for part in term.parts) for term in terms)
        return array("q", (s - least[u] for s, u in zip(sizes, self._grammar.heads, strict=True)))

    def _free_derivation(self, random: Random) -> DrawnTerms | None:
        referee = Referee(self._grammar, self._probabilities, random, self._digits)
        derivation, sizes = self._derivation(random, referee), self._sizes
        is_found = derivation.between(self._guide, self._growths, sizes[0], sizes[-1], self._steps)
        return derivation if is_found else None

    @cached_property
    def _table(self) -> tuple[SizeBounds, int] | None:
        """Bounds that are tight enough at the nearest size that occurs, with that size."""
        grammar, largest, bits = self._grammar, self._sizes[-1], self._bits
        while True:
            afford("a table of probabilities", *bounds_cost(grammar, largest, bits))
            try:
                bounds = SizeBounds(grammar, self._chances, largest, bits)
            except RunawayError:
                pass
            else:
                if not (sizes := [k for k in self._sizes if bounds.at(grammar.root, k)]):
                    return None
                size = min(sizes, key=lambda k: abs(k - self._n))
                random = Random(0)  # so that a seed gives one sample, whatever was drawn before
                if any(self._attempt(bounds, size, random) for _ in range(_TRIALS)):
                    return bounds, size
                del bounds
            if bits == MOST_BITS:
                raise RareSizeError("this size is too rare among its neighbours to be drawn")
            bits = min(2 * bits, MOST_BITS)

    def _attempt(self, bounds: SizeBounds, size: int, random: Random) -> DrawnTerms | None:
        referee = SizeReferee(bounds, self._probabilities, random, self._digits)
        derivation = self._derivation(random, referee)
        return derivation if derivation.of_size(bounds, size) else None

    def _derivation(self, random: Random, referee: Referee) -> DrawnTerms:
        return DrawnTerms(self._grammar, self._chances, random.randbytes, referee, self._digits)
