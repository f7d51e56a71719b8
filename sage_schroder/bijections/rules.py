"""The definition of one map. A :class:`~sage_schroder.bijections.Bijection` is a chain of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from sage_schroder.storage import stored_as

Function = Callable[[Any], Any]
Tracer = Callable[[Any], Iterable[tuple[str, Any]]]


class Transport(NamedTuple):
    r"""
    Says that the ``target`` statistic of f(x) is the ``source`` statistic of x, plus ``shift``.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.Transport("number_of_hills", "iar", 1)
        number_of_hills + 1 -> iar
    """

    source: Any
    target: Any
    shift: int = 0

    def __reduce__(self) -> Any:
        return stored_as("bijections.Transport", *self)

    def __repr__(self) -> str:
        source, target = (getattr(s, "__name__", s) for s in (self.source, self.target))
        shift = f" {'+' if self.shift > 0 else '-'} {abs(self.shift)}" if self.shift else ""
        return f"{source}{shift} -> {target}"


class Pipeline:
    """A function made of ``stages``, which a sweep may apply one by one to many elements."""

    def __init__(self, *stages: Function) -> None:
        self.stages = stages

    def __call__(self, x: Any) -> Any:
        for stage in self.stages:
            x = stage(x)
        return x


@dataclass(frozen=True)
class Rule:
    """
    A pair of functions between two sets, which take elements that are known to be in them.

    ``call`` is the public constructor and the arguments that give this map. A tracer yields the
    named steps after the start, the last being the image.
    """

    name: str = field(compare=False)
    call: tuple[Any, ...]
    domain: Any = field(compare=False)
    codomain: Any = field(compare=False)
    forward: Function = field(compare=False)
    backward: Function = field(compare=False)
    statistics: tuple[Transport, ...] = field(default=(), compare=False)
    tracer: Tracer | None = field(default=None, compare=False)
    backward_tracer: Tracer | None = field(default=None, compare=False)
    is_involution: bool = field(default=False, compare=False)
    inverted: bool = False

    def inverse(self) -> "Rule":
        if self.is_involution:
            return self
        return replace(
            self,
            domain=self.codomain,
            codomain=self.domain,
            forward=self.backward,
            backward=self.forward,
            statistics=tuple(Transport(b, a, -shift) for a, b, shift in self.statistics),
            tracer=self.backward_tracer,
            backward_tracer=self.tracer,
            inverted=not self.inverted,
        )

    def label(self) -> str:
        return "~" * self.inverted + self.name

    def steps(self, x: Any) -> list[tuple[str, Any]]:
        if self.tracer:
            return list(self.tracer(x))
        image = self.forward(x)
        if not self.backward_tracer:
            return [(self.label(), image)]
        names, objects = zip(*self.backward_tracer(image), strict=True)
        earlier = [image, *objects[:-1]]
        return [(f"undo: {name}", y) for name, y in zip(names, earlier, strict=True)][::-1]
