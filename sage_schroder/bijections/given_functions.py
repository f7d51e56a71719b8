"""A map that a user gives as functions."""

from collections.abc import Iterable
from functools import cached_property, partial

from sage.structure.parent import Parent

from sage_schroder.bijections.chains import BasicMap, ElementMap, Transport
from sage_schroder.bijections.domains import check_set, element_of, go_through, is_finite
from sage_schroder.limits import LimitError
from sage_schroder.support.arguments import describe, integer, quote


def factor_of_functions(
    domain: Parent,
    codomain: Parent,
    function: ElementMap,
    inverse: ElementMap | None,
    name: str | None,
    statistics: Iterable[object],
) -> BasicMap:
    """Check the arguments of a user's map. Its functions' values are checked as they come."""
    check_set(domain)
    check_set(codomain)
    for given in (function,) if inverse is None else (function, inverse):
        if not callable(given):
            raise ValueError(f"a bijection needs two functions, not {quote(given)}")
    name = str(name or getattr(function, "__name__", "map"))
    transports = tuple(map(_transport, statistics))
    call = ("Bijection", domain, codomain, function, inverse, name, tuple(map(tuple, transports)))
    forward = partial(_apply, function, codomain)
    backward = _Table(forward, domain) if inverse is None else partial(_apply, inverse, domain)
    return BasicMap(name, call, domain, codomain, forward, backward, transports)


class _Table:
    """The inverse of a function, from all its values, which are listed when first needed."""

    def __init__(self, function: ElementMap, domain: Parent) -> None:
        self.function, self.domain = function, domain

    @cached_property
    def preimages(self) -> dict[object, object]:
        doubt, advice = "the inverse is not known", "give the inverse too"
        if not is_finite(self.domain):
            raise LimitError(f"{advice}: {describe(self.domain)} cannot be listed")
        found: dict[object, object] = {}
        for x in go_through(self.domain, doubt, advice, is_kept=True):
            image = self.function(x)
            if (other := found.setdefault(image, x)) is not x:
                raise ValueError(f"{describe(other)} and {describe(x)} go to {describe(image)}")
        return found

    def __call__(self, y: object) -> object:
        if y not in self.preimages:
            raise ValueError(f"nothing goes to {describe(y)}")
        return self.preimages[y]


def _apply(function: ElementMap, target: Parent, x: object) -> object:
    return element_of(target, function(x))


def _transport(given: object) -> Transport:
    if not isinstance(given, (tuple, list)) or len(given) not in (2, 3):
        raise ValueError(f"a transported statistic is a pair or a triple, not {quote(given)}")
    return Transport(given[0], given[1], integer(given[2], "a shift") if given[2:] else 0)
