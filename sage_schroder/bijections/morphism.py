"""The one class of all bijections."""

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from operator import mul
from typing import Any

from sage.categories.homset import Hom
from sage.categories.morphism import Morphism
from sage.categories.sets_cat import Sets
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.arguments import integer, quote
from sage_schroder.bijections.rules import Rule, Transport
from sage_schroder.bijections.traces import Trace
from sage_schroder.bijections.verification import Verifier, element_of
from sage_schroder.storage import stored_as

_COMPARED_POINTWISE = 10**4


class Bijection(Morphism):
    r"""
    A bijection between two sets, with its inverse. Call it to wrap a pair of your own functions.

    ``~f`` is the inverse, and ``f * g`` applies ``g`` first. Two bijections between the same sets
    are equal if they are composed of the same maps, or if the domain has at most 10,000 elements
    and they agree on all.

    INPUT:

    - ``domain``, ``codomain`` -- Sage sets
    - ``function``, ``inverse`` -- each returns what the other set can read
    - ``name`` -- for printing
    - ``statistics`` -- pairs ``(s, t)`` such that t(f(x)) = s(x), or triples ``(s, t, c)`` such
      that t(f(x)) = s(x) + c

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, bijections
        sage: def mirror(path):
        ....:     return str(path)[::-1].translate(str.maketrans("UD", "DU"))
        sage: P = SchroderPaths(5)
        sage: f = bijections.Bijection(P, P, mirror, mirror, statistics=[("area", "area")])
        sage: f.verify()
        True
        sage: bijections.hills_to_iar(5) * f
        Bijection hills_to_iar * mirror:
          From: Schröder paths of semilength 5
          To:   Separable permutations of length 6
    """

    def __init__(
        self,
        domain: Any,
        codomain: Any,
        function: Any,
        inverse: Any,
        name: str | None = None,
        statistics: Iterable[Any] = (),
    ) -> None:
        for parent in (domain, codomain):
            if not isinstance(parent, Parent):
                raise ValueError(f"a bijection goes between Sage sets, not {quote(parent)}")
        for given in (function, inverse):
            if not callable(given):
                raise ValueError(f"a bijection needs two functions, not {quote(given)}")
        name = str(name or getattr(function, "__name__", "map"))
        transports = tuple(map(_transport, statistics))
        plain = tuple(map(tuple, transports))
        call = ("Bijection", domain, codomain, function, inverse, name, plain)
        forward, backward = partial(_apply, function, codomain), partial(_apply, inverse, domain)
        self._set_up([Rule(name, call, domain, codomain, forward, backward, transports)])
        Verifier(self)  # refuses an unknown statistic now

    def _set_up(self, rules: Sequence[Rule]) -> None:
        self._rules = tuple(rules)
        homset = Hom(rules[0].domain, rules[-1].codomain)
        Morphism.__init__(self, homset)
        self.__class__ = homset.__make_element_class__(Bijection)

    @staticmethod
    def _of(*rules: Rule) -> "Bijection":
        """Return the map that applies these rules from left to right."""
        bijection = Bijection.__new__(Bijection)
        bijection._set_up(rules)
        return bijection

    @staticmethod
    def _from_calls(calls: list[Any]) -> "Bijection":
        from sage_schroder import bijections

        factors = [(getattr(bijections, name)(*given), flag) for (name, *given), flag in calls]
        return reduce(mul, [~f if inverted else f for f, inverted in reversed(factors)])

    def __reduce__(self) -> Any:
        calls = [(rule.call, rule.inverted) for rule in self._rules]
        return stored_as("bijections.Bijection._from_calls", calls)

    def __copy__(self) -> "Bijection":
        return self

    def _repr_(self) -> str:
        name = " * ".join(rule.label() for rule in reversed(self._rules))
        return f"Bijection {name}:\n  From: {self.domain()}\n  To:   {self.codomain()}"

    def __hash__(self) -> int:
        return hash((self.domain(), self.codomain()))

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, Morphism) or self.parent() != other.parent():
            return False
        if isinstance(other, Bijection) and self._rules == other._rules:
            return True
        domain = self.domain()
        small = domain in Sets().Finite() and domain.cardinality() <= _COMPARED_POINTWISE
        return small and all(self(x) == other(x) for x in domain)

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        return True

    def __call__(self, x: Any, *digits: Any) -> Any:
        # Map.__call__ would hide the reason for a refusal.
        return self._call_(element_of(self.domain(), (x, *digits) if digits else x))

    def _call_(self, x: Any) -> Any:
        for rule in self._rules:
            x = rule.forward(x)
        return x

    def __invert__(self) -> "Bijection":
        return self._of(*(rule.inverse() for rule in reversed(self._rules)))

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Morphism) and other.codomain() != self.domain():
            raise CompositionError(
                f"cannot compose: the right map goes to {other.codomain()}, "
                f"but the left one starts from {self.domain()}"
            )
        if isinstance(other, Bijection):
            return self._of(*other._rules, *self._rules)
        return Morphism.__mul__(self, other)

    def __pow__(self, exponent: Any, modulus: None = None) -> "Bijection":
        exponent = integer(exponent, "the exponent")
        if exponent == 0:
            return ~self * self
        base = self if exponent > 0 else ~self
        limits.check_limit(abs(exponent), limits.MAP_POWER, "the exponent of a bijection")
        if abs(exponent) > 1 and self.domain() != self.codomain():
            raise CompositionError(f"no power: {self.domain()} is not {self.codomain()}")
        return self._of(*base._rules * abs(exponent))

    def inverse(self) -> "Bijection":
        r"""
        Return the inverse, as ``~f`` does.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.eta().inverse()("(.-(.+.))")
            [3, 1, 2]
        """
        return ~self

    section = inverse

    def is_injective(self) -> bool:
        r"""
        Return ``True``: that is what a bijection claims, and what :meth:`verify` checks.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.eta().is_injective(), bijections.eta().is_surjective()
            (True, True)
        """
        return True

    is_surjective = is_injective

    def transported_statistics(self) -> list[Transport]:
        r"""
        Return the statistics that the map carries over, as triples ``(source, target, shift)``.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.hills_to_iar().transported_statistics()
            [semilength + 1 -> size, number_of_hills + 1 -> iar]
            sage: tuple(_[1])
            ('number_of_hills', 'iar', 1)
        """
        found = list(self._rules[0].statistics)
        for rule in self._rules[1:]:
            found = [
                Transport(before.source, after.target, before.shift + after.shift)
                for before in found
                for after in rule.statistics
                if before.target == after.source
            ]
        return found

    def trace(self, x: Any, *digits: Any) -> Trace:
        r"""
        Return the construction of the image of ``x``, as named steps.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.hills_to_iar_direct().trace("UDH")
            start                           UDH
            exchange hills and ground steps HUD
            cut at ground steps             (ε, UD)
            make a chain of each part       (., (.-.))
            assemble                        ((.+.)-.)
            undo eta                        [2, 3, 1]
        """
        steps = [("start", element_of(self.domain(), (x, *digits) if digits else x))]
        for rule in self._rules:
            steps += rule.steps(steps[-1][1])
        return Trace(steps)

    def verify(self, *, client: Any = None, workers: Any = None, checkpoint: Any = None) -> bool:
        r"""
        Check a map between finite sets whole; return ``True``, or name an element that fails.

        Each image must lie in the codomain, go back to its element and have the stated statistics,
        and the two sets must be equally large. The options are as in
        :func:`~sage_schroder.lab.map_reduce`.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, bijections
            sage: bijections.Phi(6, 2).verify()
            True
            sage: P = SchroderPaths(2)
            sage: bijections.Bijection(P, P, lambda p: "HH", lambda p: p).verify()
            Traceback (most recent call last):
            ...
            ValueError: the bijection fails at HUD: it goes to HH, and that goes back to HH
        """
        return Verifier(self).verify(client, workers, checkpoint)


class CompositionError(TypeError, ValueError):
    """Sage raises a TypeError when two maps do not fit; other refusals here are ValueErrors."""


def _apply(function: Any, target: Any, x: Any) -> Any:
    return element_of(target, function(x))


def _transport(given: Any) -> Transport:
    if not isinstance(given, (tuple, list)) or len(given) not in (2, 3):
        raise ValueError(f"a transported statistic is a pair or a triple, not {quote(given)}")
    return Transport(given[0], given[1], integer(given[2], "a shift") if given[2:] else 0)
