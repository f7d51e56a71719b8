"""The intermediate objects of a construction."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from sage.structure.sage_object import SageObject

from sage_schroder.pictures.layout import Layout
from sage_schroder.sets.pictured import Pictured, layout_of_steps
from sage_schroder.storage import stored_as, stored_name


class Step(NamedTuple):
    """An object, with the name of the step that made it."""

    name: str
    object: Any


@stored_name("bijections.Trace")
class Trace(Pictured, SageObject, Sequence[Step]):
    r"""
    The steps of a construction: a sequence of ``(name, object)``, which draws as a row of pictures.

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

    def __init__(self, steps: Iterable[Any]) -> None:
        self._steps = [Step(*step) for step in steps]

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, index: Any) -> Any:
        return self._steps[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and list(self) == list(other)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("bijections.Trace", [tuple(step) for step in self])

    def _repr_(self) -> str:
        width = max((len(step.name) for step in self), default=0)
        return "\n".join(f"{name:{width}} {value!r}" for name, value in self)

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return a panel for each step, in which what has changed is marked.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: [panel.captions for panel in bijections.eta().trace("21").layout().panels]
            [['start'], ['eta']]
        """
        return layout_of_steps(self)
