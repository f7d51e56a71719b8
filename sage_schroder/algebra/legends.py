"""What a reader is told of a system: where it comes from, and what each of its series counts."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Math(NamedTuple):
    """A formula within prose, as text and as LaTeX. Users' words in ``latex`` must be escaped."""

    text: str
    latex: str
    is_displayed: bool = False


Prose = str | Sequence[str | Math]
"""Plain text, which is escaped where need be, or the pieces of such a text between formulas."""


class Meaning(NamedTuple):
    """What one unknown is the series of."""

    counts: Prose
    """It ends the sentence "A counts ...", with no full stop."""
    name: str = ""
    """A capital letter and any subscripts, as in ``G_1_2``. By default it is a free letter."""
    is_auxiliary: bool = False
    """Whether it is better written out where it is used, if that is no longer."""


def no_meaning(unknown: int) -> Meaning | None:
    """Say nothing of an unknown."""
    return None


class Legend(NamedTuple):
    """
    The paragraphs that lead a reader to a system, and the meaning of each unknown but 0.

    Unknown 0 is F, and the set says what that counts. One with no meaning is an abbreviation.
    """

    introduction: Sequence[Prose] = ()
    meaning: Callable[[int], Meaning | None] = no_meaning


def pieces(prose: Prose) -> Sequence[str | Math]:
    """Return the texts and formulas of some prose."""
    return [prose] if isinstance(prose, str) else prose


def as_text(prose: Prose) -> str:
    """Return prose on one line, with its formulas as text."""
    spaced = (
        p if isinstance(p, str) else f" {p.text} " if p.is_displayed else p.text
        for p in pieces(prose)
    )
    return " ".join("".join(spaced).split())


def joined(items: Sequence[Prose], last: str = " and ", between: str = ", ") -> list[str | Math]:
    """Return a list as prose: "a, b and c"."""
    result: list[str | Math] = []
    for place, item in enumerate(items):
        if place:
            result.append(last if place == len(items) - 1 else between)
        result += pieces(item)
    return result


def in_words(statistic: str) -> str:
    """Return the name of a statistic as it stands in a sentence."""
    if statistic.isidentifier() and statistic.startswith("number_of_"):
        return "the " + statistic.replace("_", " ")
    return statistic
