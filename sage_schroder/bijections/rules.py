"""One map, and a chain of them. A :class:`~sage_schroder.bijections.Bijection` is a chain."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from inspect import isroutine
from itertools import groupby
from typing import Any, NamedTuple

from sage.structure.parent import Parent

from sage_schroder.arguments import describe
from sage_schroder.functions.snapshots import reduce_with_functions
from sage_schroder.sets.family import Family
from sage_schroder.storage import stored_as
from sage_schroder.sweeps.fingerprints import UnreadableError, digest

Function = Callable[[Any], Any]
Steps = Iterable[tuple[str, Any]]
Tracer = Callable[[Any], Steps]
Call = tuple[Any, ...]
"""The name of a public constructor, and its arguments."""

_NAMED_IN_FULL = 12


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

    def __reduce_ex__(self, protocol: Any) -> Any:
        return reduce_with_functions(self, protocol)

    def __repr__(self) -> str:
        return f"{plus(self.source, self.shift)} -> {plus(self.target, 0)}"


def plus(statistic: Any, shift: int) -> str:
    """Return how a statistic with a shift is written."""
    name = getattr(statistic, "__name__", statistic) if isroutine(statistic) else statistic
    return f"{name} {'+' if shift > 0 else '-'} {abs(shift)}" if shift else f"{name}"


@dataclass(frozen=True)
class OnCodes:
    """The function between two families that applies some kernels to the codes, in turn."""

    source: Family
    target: Family
    kernels: tuple[Function, ...]

    def __call__(self, x: Any) -> Any:
        code = self.source.code_of(x)
        for kernel in self.kernels:
            code = kernel(code)
        return self.target.from_code(code)


@dataclass(frozen=True)
class InTurn:
    """The function that applies some others from left to right."""

    functions: tuple[Function, ...]

    def __call__(self, x: Any) -> Any:
        for function in self.functions:
            x = function(x)
        return x


def _composed(functions: Iterable[Function]) -> Function:
    """Return functions as one, which makes no element between two that work on codes."""
    joined: list[Function] = []
    for is_coded, group in groupby(functions, lambda function: isinstance(function, OnCodes)):
        run: list[Any] = list(group)
        if is_coded:
            kernels = tuple(kernel for function in run for kernel in function.kernels)
            run = [OnCodes(run[0].source, run[-1].target, kernels)]
        joined += run
    return joined[0] if len(joined) == 1 else InTurn(tuple(joined))


class Standing:
    """
    Whether a map has passed ``verify``, and its functions and all that they read are as they were.

    A map shares this with its inverse.
    """

    def __init__(self) -> None:
        self._calls: list[object] = []
        self._digest: bytes | None = None

    @classmethod
    def resting_on(cls, *chains: "Chain") -> "Standing":
        """Return the standing of a map that is a bijection if these are."""
        standing = cls()
        if all(chain.is_established for chain in chains):
            standing.record(*chains)
        return standing

    def record(self, *chains: "Chain") -> None:
        """Note that the map is a bijection, for as long as these do not change."""
        self._calls = [chain.calls() for chain in chains if not chain.is_proved]
        self._digest = self._read()

    @property
    def is_verified(self) -> bool:
        return self._digest is not None and self._digest == self._read()

    def _read(self) -> bytes | None:
        try:
            return digest(self._calls)
        except UnreadableError:  # which is never taken to be unchanged
            return None


@dataclass(frozen=True)
class Rule:
    """
    A pair of functions between two sets, which take elements that are known to be in them.

    A tracer yields the named steps after the start, the last being the image. ``resize`` gives the
    same map on another domain, or on another codomain if its flag is set, where there is one.
    """

    name: str = field(compare=False)
    call: Call
    domain: Parent = field(compare=False)
    codomain: Parent = field(compare=False)
    forward: Function = field(compare=False)
    backward: Function = field(compare=False)
    statistics: tuple[Transport, ...] = field(default=(), compare=False)
    tracer: Tracer | None = field(default=None, compare=False)
    backward_tracer: Tracer | None = field(default=None, compare=False)
    is_involution: bool = field(default=False, compare=False)
    is_proved: bool = field(default=False, compare=False)
    resize: Callable[[Parent, bool], "Rule | None"] | None = field(default=None, compare=False)
    inverted: bool = False
    standing: Standing = field(default_factory=Standing, compare=False)

    @property
    def is_established(self) -> bool:
        """Whether the two functions are known to be inverse to each other."""
        return self.is_proved or self.standing.is_verified

    @cached_property
    def apply(self) -> Function:
        """``forward``, with each value checked if it is only claimed to be a preimage."""
        return self._checked_preimage if self.inverted and not self.is_proved else self.forward

    def _checked_preimage(self, y: Any) -> Any:
        x = self.forward(y)
        if not (image := self.backward(x)) == y:
            raise ValueError(
                f"the inverse of {self.name} fails at {describe(y)}: it gives {describe(x)}, "
                f"which goes to {describe(image)}"
            )
        return x

    @cached_property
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

    @cached_property
    def stored(self) -> tuple[Call, bool]:
        return self.call, self.inverted

    def label(self) -> str:
        if not self.inverted:
            return self.name
        return f"~({self.name})" if "*" in self.name else f"~{self.name}".removeprefix("~~")

    def on(self, domain: Parent) -> "Rule | None":
        """Return this map with exactly that domain, if it is declared there."""
        if domain == self.domain:
            return self
        return self.resize(domain, self.inverted) if self.resize else None

    def steps(self, x: Any) -> list[tuple[str, Any]]:
        if self.tracer:
            return list(self.tracer(x))
        image = self.apply(x)
        if not self.backward_tracer:
            return [(self.label(), image)]
        names, objects = zip(*self.backward_tracer(image), strict=True)
        earlier = [image, *objects[:-1]]
        return [(f"undo: {name}", y) for name, y in zip(names, earlier, strict=True)][::-1]


@dataclass(frozen=True)
class Chain:
    """Rules to apply from left to right, from ``domain`` on. With none it is the identity."""

    domain: Parent
    rules: tuple[Rule, ...]
    standing: Standing = field(default_factory=Standing, compare=False)

    @classmethod
    def of(cls, rules: Sequence[Rule]) -> "Chain":
        return cls(rules[0].domain, tuple(rules))

    @property
    def codomain(self) -> Parent:
        return self.rules[-1].codomain if self.rules else self.domain

    @cached_property
    def forward(self) -> Function:
        return _composed(rule.forward for rule in self.rules)

    @cached_property
    def backward(self) -> Function:
        return _composed(rule.backward for rule in reversed(self.rules))

    @cached_property
    def apply(self) -> Function:
        return _composed(rule.apply for rule in self.rules)

    @cached_property
    def is_proved(self) -> bool:
        return all(rule.is_proved for rule in self.rules)

    @property
    def is_established(self) -> bool:
        """Whether this is known to be a bijection: by proof, or since it was verified."""
        if self.is_proved or self.standing.is_verified:
            return True
        return all(rule.is_established for rule in self.rules)

    def record_as_verified(self) -> None:
        self.standing.record(self)
        doubtful = [rule for rule in self.rules if not rule.is_established]
        if len(doubtful) == 1:  # the faults of two could cancel
            doubtful[0].standing.record(self)

    def inverse(self) -> "Chain":
        rules = tuple(rule.inverse for rule in reversed(self.rules))
        return Chain(self.codomain, rules, self.standing)

    def calls(self) -> list[tuple[Call, bool]]:
        return [rule.stored for rule in self.rules] or [(("identity", self.domain), False)]

    def name(self) -> str:
        labels = [rule.label() for rule in self.rules[: -_NAMED_IN_FULL - 1 : -1]]
        if len(self.rules) > _NAMED_IN_FULL:
            labels[3:] = [f"... ({len(self.rules)} maps)"]
        return " * ".join(labels) or "identity"

    def statistics(self) -> list[Transport]:
        found = list(self.rules[0].statistics) if self.rules else []
        for rule in self.rules[1:]:
            found = [
                Transport(before.source, after.target, before.shift + after.shift)
                for before in found
                for after in rule.statistics
                if before.target == after.source
            ]
        return found

    def steps(self, x: Any) -> list[tuple[str, Any]]:
        steps = [("start", x)]
        for rule in self.rules:
            steps += rule.steps(steps[-1][1])
        return steps

    def reduced(self) -> "Chain":
        """Return this chain without the known bijections that stand next to their inverses."""
        kept: list[Rule] = []
        for rule in self.rules:
            if kept and rule.is_established and kept[-1] == rule.inverse:
                kept.pop()
            else:
                kept.append(rule)
        return Chain(self.domain, tuple(kept))

    def on(self, domain: Parent) -> "Chain | None":
        """Return this chain from exactly that domain, if each rule is declared where it is led."""
        if domain == self.domain:
            return self
        rules: list[Rule] = []
        resized: dict[tuple[Rule, Parent], Rule | None] = {}
        for rule in self.rules:
            key = rule, rules[-1].codomain if rules else domain
            if key not in resized:
                resized[key] = rule.on(key[1])
            if (found := resized[key]) is None:
                return None
            rules.append(found)
        return Chain(domain, tuple(rules))
