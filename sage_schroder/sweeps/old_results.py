"""
Tell whether a result of format 1 or 2 can be continued with today's values.

Those releases gave a statistic as Python's integer, so ``p.area() / p.semilength()`` was a float.
"""

from copy import deepcopy
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement, parent

from sage_schroder.functions.code import divides
from sage_schroder.sweeps.jobs import Job, Result, SweepError
from sage_schroder.sweeps.old_fingerprints import users_functions

_SAMPLE = 100


def may_mix_numbers(job: Job[Result], result: Result, rank: int, has_witnesses: bool) -> bool:
    """Return whether the ``result`` so far may rest on floats that the job does not give."""
    rings = _rings_in(result)
    if any(ring is float or not ring.is_exact() for ring in rings):
        sample = job.walk.elements_at(range(0, rank, rank // _SAMPLE + 1))
        try:
            again, _ = job.absorb_all(deepcopy(job.initial()), (x for _, x in sample), 0)
        except SweepError:
            return True
        return _rings_in(again) != rings
    if has_witnesses or not rank or QQ in rings:
        return False
    # A float may have become a string, or have been rounded.
    return any(divides(function.__code__) for function in users_functions(job))


def _rings_in(result: object) -> set[Any]:
    """Return the parents of the numbers and polynomials in a result, but for the integers."""
    rings, parts, seen = set(), [result], set()
    for part in parts:  # the list grows
        if isinstance(part, float | RingElement) and not isinstance(part, Integer):
            rings.add(float if isinstance(part, float) else parent(part))
        elif isinstance(part, tuple | list | set | frozenset | dict) and id(part) not in seen:
            seen.add(id(part))
            parts += [*part, *part.values()] if isinstance(part, dict) else part
    return rings
