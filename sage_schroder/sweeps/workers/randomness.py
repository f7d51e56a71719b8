"""
Make Sage's random numbers on a worker depend only on the sweep's seed and the element's rank.

The ranges depend on the clock, so each element needs a seed of its own. Seeding Sage takes longer
than most elements do. So only what a job is seen to use is seeded, and the range on which that
comes to light is done again.
"""

from collections.abc import Callable
from functools import partial

from sage.misc.randstate import current_randstate, set_random_seed

from sage_schroder.sweeps.jobs import Job
from sage_schroder.sweeps.ranges import RangeResult


def repeatably(run: Callable[[], RangeResult], job: Job, seed: int) -> RangeResult:
    """Return the outcome of ``run``, which does one range of the job."""
    while job.draws_from != "all":
        _seed_all(seed, 0)
        unused = _next_numbers()
        _seed_all(seed, 0)
        job.before_rank = partial(_seed_python, seed) if job.draws_from else None
        try:
            outcome = run()
        except Exception:
            if not _draws_more(job, unused):
                raise
        else:
            if not _draws_more(job, unused):
                return outcome
    job.before_rank = partial(_seed_all, seed)
    return run()


def _seed_python(seed: int, rank: int) -> None:
    """Seed the generator behind Sage's ``random``, ``randint``, ``choice`` and the like."""
    current_randstate().python_random().seed(seed + rank)


def _seed_all(seed: int, rank: int) -> None:
    set_random_seed(seed + rank)
    _seed_python(seed, rank)


def _next_numbers() -> tuple[int, int]:
    state = current_randstate()
    return state.python_random().getrandbits(64), state.c_random()


def _draws_more(job: Job, unused: tuple[int, int]) -> bool:
    """Return whether the job drew from a generator that was not seeded, and note which."""
    of_python, of_gmp = _next_numbers()
    before = job.draws_from
    if of_gmp != unused[1]:
        job.draws_from = "all"
    elif of_python != unused[0]:
        job.draws_from = "python"
    return job.draws_from != before
