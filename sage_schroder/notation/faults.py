"""How a reader refuses: a fault in what is written, or an object that is too large to build."""

from collections.abc import Iterator
from contextlib import contextmanager

from sage_schroder import limits
from sage_schroder.notation.characters import symbol_at
from sage_schroder.support.arguments import is_instance, quote

ALWAYS_READ = 1000
"""An object of this size is read even if it is too large, so that an error can say more of it."""

_MOST_INDEXED = 5 * 10**8
_SAGE_TREES = {
    "OrderedTree": "sage.combinat.ordered_tree",
    "LabelledBinaryTree": "sage.combinat.binary_tree",
}


class Fault(Exception):
    """What is wrong with the input; the caller says what the input was."""


def refusal(x: object, what: str, fault: Fault) -> ValueError:
    """Return the error that says why ``x`` is not ``what``."""
    trees = (f"this {name}" for name in _SAGE_TREES if is_sage_tree(x, name))  # their reprs recurse
    return ValueError(f"{next(trees, None) or quote(x)} is not {what}: {fault}")


@contextmanager
def reading(x: object, what: str) -> Iterator[None]:
    """Turn a fault into its :func:`refusal`."""
    try:
        yield
    except Fault as fault:
        raise refusal(x, what, fault) from None


def is_sage_tree(x: object, name: str) -> bool:
    """Return whether this is an ``OrderedTree``, or a ``LabelledBinaryTree``, as ``name`` says."""
    return is_instance(x, _SAGE_TREES[name], name)


def misplaced(text: str, place: int, expected: str) -> Fault:
    """Return the fault of a text that has something else at this place."""
    found = f"character {place + 1} is {symbol_at(text, place)}" if text[place:] else "it ends"
    return Fault(f"{found} where there should be {expected}")


def check_room(amount: int, most: int | None, what: str) -> None:
    """
    Refuse to build an object of more than the ``most`` that the caller can use, or past the limit.

    The first is an answer to a question of membership. Only the second is a ``LimitError``.
    """
    if most is not None and amount > max(most, ALWAYS_READ):
        raise ValueError(f"{what} is {quote(amount)} or more, and can be at most {most} here")
    if amount > limits.STEPS:
        raise limits.LimitError(
            f"{what} is limited to {limits.STEPS}, and this is {quote(amount)}: raise limits.STEPS"
        )
    if amount > _MOST_INDEXED:
        raise limits.LimitError(f"{what} is limited to {_MOST_INDEXED} by indices of 32 bits")
