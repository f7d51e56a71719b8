r"""
How a map is declared: once, in the file of its construction. ::

    @construction(source=FU_WANG, carries=kept("number_of_nodes"), least=1)
    def tau(n: Size = None) -> Definition:
        '''The docstring of the public function.'''
        return Definition(DiSkTrees(n), DiSkTrees(n), trees.tau)

Then ``tau(5)`` is a :class:`~sage_schroder.bijections.Bijection`, which pickles as that call, and
the catalogue knows it.
"""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial, wraps
from typing import Any, ParamSpec

from sage.structure.parent import Parent

from sage_schroder.bijections.chains import (
    BasicMap,
    Chain,
    ElementMap,
    OnCodes,
    TraceFunction,
    Transport,
)
from sage_schroder.bijections.domains import Included, family_of
from sage_schroder.bijections.morphism import Bijection, of_chain
from sage_schroder.sets import catalogue
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.finite import FiniteSet
from sage_schroder.sets.graded import GradedSet
from sage_schroder.statistics.conditions import fixed_values
from sage_schroder.statistics.named import Statistic
from sage_schroder.support.arguments import optional_integer, size_or_none

Size = int | None
"""The size of the domain, or ``None`` for the map on all sizes."""

FU_WANG = "Fu and Wang, Bijective recurrences concerning two Schröder triangles"
FU_LIN_WANG = "Fu, Lin and Wang, A combinatorial bijection on di-sk trees, doi:10.37236/10484"

Arguments = ParamSpec("Arguments")
_EXAMPLE_N, _EXAMPLE_K = 4, 1


@dataclass(frozen=True)
class Definition:
    """
    A map between two sets.

    ``forward`` and ``backward`` are functions on codes, or sequences of them to apply in turn; if
    not ``on_codes``, they are functions on elements. With no ``backward`` the map is an involution.
    ``trace`` takes an element and yields ``(name, object)`` for each step after the start, the last
    object being the image; the inverse's trace is that read backwards, unless it has its own.
    """

    domain: Parent
    codomain: Parent
    forward: ElementMap | Sequence[ElementMap]
    backward: ElementMap | Sequence[ElementMap] | None = None
    trace: TraceFunction | None = None
    backward_trace: TraceFunction | None = None
    on_codes: bool = True

    def functions(self) -> tuple[Any, Any]:
        """Return the two directions as functions on elements."""
        back = self.forward if self.backward is None else self.backward
        if not self.on_codes:
            return self.forward, back
        there, back = ((f,) if callable(f) else tuple(f) for f in (self.forward, back))
        source, target = family_of(self.domain), family_of(self.codomain)
        return OnCodes(source, target, there), OnCodes(target, source, back)


@dataclass(frozen=True)
class Construction:
    """A map at all its sizes. The fields are explained at :func:`construction`."""

    define: Callable[..., Definition]
    source: str
    carries: tuple[Transport, ...]
    ours: bool
    proved: bool
    least: int
    k: Transport | None

    @property
    def name(self) -> str:
        return self.define.__name__

    @cached_property
    def signature(self) -> inspect.Signature:
        return inspect.signature(self.define)

    def needs(self, argument: str) -> bool:
        """Return whether the map has this argument, and no default for it."""
        found = self.signature.parameters.get(argument)
        return found is not None and found.default is found.empty

    @cached_property
    def example(self) -> BasicMap:
        """The map at a small size."""
        return self.factor(_EXAMPLE_N, _EXAMPLE_K) if self.needs("k") else self.factor(_EXAMPLE_N)

    def factor(self, *arguments: object, **keywords: object) -> BasicMap:
        """Return the map for the arguments of its public function."""
        try:
            bound = self.signature.bind(*arguments, **keywords)
        except TypeError as error:
            raise TypeError(
                f"{self.name}({', '.join(self.signature.parameters)}): {error}"
            ) from None
        bound.apply_defaults()
        given = bound.arguments
        if given["n"] is None and self.needs("n"):
            raise ValueError(f"{self.name} needs a size n")
        given["n"] = size_or_none(given["n"], "the size n", self.least, k=given.get("k"))
        if "k" in given:
            given["k"] = optional_integer(given["k"], "k")
        found = self.define(**given)
        options = {name: value for name, value in given.items() if name not in ("n", "k")}
        return BasicMap(
            self.name,
            (self.name, *bound.args),
            found.domain,
            found.codomain,
            *found.functions(),
            self.carries,
            found.trace,
            found.backward_trace,
            is_involution=found.backward is None,
            is_proved=self.proved,
            resize=partial(self.factor_on, **options),
        )

    def factor_on(self, parent: Parent, inverted: bool, **options: object) -> BasicMap | None:
        """Return the map, or its inverse, at the n and k for which its domain is ``parent``."""
        for arguments in self._arguments_for(parent, inverted):
            factor = self.factor(*arguments, **options)
            if (factor.codomain if inverted else factor.domain) == parent:
                return factor.inverse if inverted else factor
        return None

    def _arguments_for(self, parent: Parent, inverted: bool) -> Iterable[tuple[int, ...]]:
        model: Any = self.example.codomain if inverted else self.example.domain
        if isinstance(parent, Included) or not isinstance(parent, (FiniteSet, GradedSet)):
            return
        if parent.element_type is not model.element_type:
            return
        if isinstance(parent, GradedSet):
            if not self.needs("n"):
                yield ()
        elif (n := parent.n - model.n + _EXAMPLE_N) >= self.least:
            if not self.needs("k"):
                yield (n,)
            if self.k:
                values = _fixed_value(parent, self.k.target if inverted else self.k.source)
                shift = self.k.shift if inverted else 0
                yield from ((n, value - shift) for value in values)


def _fixed_value(parent: FiniteSet, name: str) -> list[int]:
    """Return the value that a set may have been asked to give a statistic, if there is one."""
    if isinstance(parent, CodedSet):
        fixed = fixed_values([c for c in parent.conditions if c.is_built_in]) or {}
        return [fixed[name]] if name in fixed else []
    return [Statistic(name)(x) for x in parent[:1]]


CONSTRUCTIONS: dict[str, Construction] = {}


def construction(
    *,
    source: str,
    carries: Iterable[tuple[Any, ...]] = (),
    ours: bool = False,
    proved: bool = True,
    least: int = 0,
    k: tuple[Any, ...] | None = None,
) -> Callable[[Callable[Arguments, Definition]], Callable[Arguments, Bijection]]:
    """
    Turn a function that defines a map into the public function that returns it.

    Its first argument ``n`` is the size of the domain, at least ``least``, or ``None``. That and an
    argument ``k`` reach it checked. Any others have defaults, and are plain data.

    INPUT:

    - ``source`` -- whom the construction is due to
    - ``carries`` -- ``(s, t)`` if t(f(x)) = s(x), or ``(s, t, c)`` if t(f(x)) = s(x) + c
    - ``ours`` -- whether it was worked out for this package
    - ``proved`` -- false if it is only checked by computation
    - ``k`` -- like an item of ``carries``, where s is the statistic that the argument k fixes
    """

    def declare(define: Callable[Arguments, Definition]) -> Callable[Arguments, Bijection]:
        transports = tuple(Transport(*carried) for carried in carries)
        fixed = None if k is None else Transport(*k)
        declared = Construction(define, source, transports, ours, proved, least, fixed)

        @wraps(define, assigned=("__module__", "__name__", "__qualname__", "__doc__"))
        def make(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Bijection:
            return of_chain(Chain.of([declared.factor(*arguments, **keywords)]))

        make.__signature__ = declared.signature.replace(return_annotation=Bijection)  # type: ignore[attr-defined]
        CONSTRUCTIONS[declared.name] = declared
        catalogue.register(declared.name, make)
        return make

    return declare


def shifted(n: Size, by: int) -> Size:
    """Return ``n + by``, if there is a size."""
    return None if n is None else n + by


def kept(*names: str) -> list[tuple[str, str]]:
    """Return, for ``carries``, that these statistics do not change."""
    return [(name, name) for name in names]
