"""The sizes past which a request is refused at once. The manual's page on limits explains them."""

from sage_schroder.arguments import quote

STEPS = 10**8
"""The steps of a path, the nodes of a tree or the entries of a permutation."""

SAMPLE_SIZE = 5 * 10**7
"""The size n of a set that is sampled."""

WALK_SIZE = 2 * 10**6
"""The size n of a set that is gone through, or asked for its first, last or next element."""

COUNT_SIZE = 10**7
"""The size n of a set that is counted."""

RANK_SIZE = 10**4
"""The size n of a set that is ranked."""

LISTED_CELLS = 10**9
"""The length of a list of elements, times their size plus the overhead of one."""

SWEEP = 10**12
"""The elements that a distribution goes through unless it is forced."""


def check_limit(amount: int, limit: int, what: str) -> None:
    """Refuse an ``amount`` past its ``limit``; ``what`` says what is measured."""
    if amount > limit:
        raise ValueError(f"{what} is limited to {limit}, and this is {quote(int(amount))}")
