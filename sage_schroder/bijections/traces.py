"""The intermediate objects of a construction."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from sage_schroder.families.pictured import Pictured
from sage_schroder.storage import stored_as


class Step(NamedTuple):
    """An object, with the name of the step that made it."""

    name: str
    object: Any


class Trace(Pictured, tuple[Step, ...]):
    r"""
    The steps of a construction: a tuple of ``(name, object)``, which draws as a row of pictures.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: trace = bijections.phi(4).trace(("UDUDUD", (0, 1, 1))); trace
        start                           (UDUDUD, (0, 1, 1))
        lift                            UUDUDUDD
        flatten or reverse marked hills UUDDUHD
        level new hills                 UUDDUHD
        sage: trace[1].name, trace[1].object
        ('lift', UUDUDUDD)
    """

    def __new__(cls, steps: Iterable[Any]) -> "Trace":
        return super().__new__(cls, (Step(*step) for step in steps))

    def __reduce__(self) -> Any:
        return stored_as("bijections.Trace", [tuple(step) for step in self])

    def __repr__(self) -> str:
        width = max((len(step.name) for step in self), default=0)
        return "\n".join(f"{name:{width}} {value!r}" for name, value in self)
