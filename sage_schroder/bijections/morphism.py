"""The one class of all bijections."""

from collections.abc import Iterable
from typing import Any, SupportsIndex

from sage.categories.homset import Hom
from sage.categories.map import Map
from sage.categories.morphism import IdentityMorphism, Morphism
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.structure.parent import Parent

from sage_schroder.bijections.chains import (
    Chain,
    ConstructorCall,
    ElementMap,
    Transport,
    Verification,
)
from sage_schroder.bijections.domains import check_set, element_of, is_finite, why_not_subset
from sage_schroder.bijections.given_functions import factor_of_functions
from sage_schroder.bijections.images import restricted
from sage_schroder.bijections.inherited import ChainMorphism
from sage_schroder.bijections.traces import Trace
from sage_schroder.bijections.verification import Verifier
from sage_schroder.functions.snapshots import reduce_with_functions
from sage_schroder.sets import catalogue
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import describe, integer
from sage_schroder.support.budget import afford, operations


class CompositionError(TypeError, ValueError):
    """Sage raises a TypeError when two maps do not fit; other refusals here are ValueErrors."""


class Bijection(ChainMorphism):
    r"""
    A bijection between two sets, with its inverse.

    ``~f`` is the inverse, and ``f * g`` applies ``g`` first; a map with no size takes that of the
    other. Two maps between the same sets are equal if they are made of the same steps, or if they
    agree on every element. Where going through those would pass a limit, ``==`` raises, unless it
    finds a difference. The arguments are those of :func:`from_functions`.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: f = bijections.eta() * bijections.hills_to_iar(20); f
        Bijection eta * hills_to_iar:
          From: Schröder paths of semilength 20
          To:   Di-sk trees with 20 nodes
        sage: f == bijections.hills_to_first_minus(20)
        True
    """

    def __init__(
        self,
        domain: Parent,
        codomain: Parent,
        function: ElementMap,
        inverse: ElementMap | None = None,
        name: str | None = None,
        statistics: Iterable[object] = (),
    ) -> None:
        factor = factor_of_functions(domain, codomain, function, inverse, name, statistics)
        self._set_up(Chain.of([factor]))
        Verifier(self)  # refuses an unknown statistic now

    def _set_up(self, chain: Chain) -> None:
        self.chain = chain
        homset = Hom(chain.domain, chain.codomain)
        Morphism.__init__(self, homset)
        self.__class__ = homset.__make_element_class__(Bijection)

    @staticmethod
    @stored_name("bijections.Bijection._from_calls")
    def _from_calls(calls: Iterable[tuple[ConstructorCall, bool]]) -> "Bijection":
        made: dict[int, Chain] = {}  # a power repeats one call
        chains = []
        for call, inverted in calls:
            if id(call) not in made:
                made[id(call)] = catalogue.constructor(call[0])(*call[1:]).chain
            chains.append(made[id(call)].inverse() if inverted else made[id(call)])
        return of_chain(
            Chain(chains[0].domain, tuple(r for chain in chains for r in chain.factors))
        )

    @staticmethod
    @stored_name("bijections.Bijection._image_from_calls")
    def _image_from_calls(calls: Iterable[tuple[ConstructorCall, bool]], part: Parent) -> Parent:
        return _restriction(calls, part, None).codomain()

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("bijections.Bijection._from_calls", self.chain.calls())

    __reduce_ex__ = reduce_with_functions

    def _repr_(self) -> str:
        domain, codomain = describe(self.domain()), describe(self.codomain())
        return f"Bijection {self.chain.name()}:\n  From: {domain}\n  To:   {codomain}"

    def __call__(self, x: object, *rest: object) -> Any:
        # Map.__call__ would hide the reason for a refusal.
        return self.chain.apply(element_of(self.chain.domain, (x, *rest) if rest else x))

    def __invert__(self) -> "Bijection":
        return of_chain(self.chain.inverse())

    def __mul__(self, other: object) -> Map:
        if isinstance(other, IdentityMorphism):
            other = of_chain(Chain(other.domain(), ()))
        if isinstance(other, Bijection):
            return of_chain(_joined(other.chain, self.chain))
        if isinstance(other, Map) and other.codomain() != self.domain():
            raise _not_composable(other.codomain(), self.domain())
        return Morphism.__mul__(self, other)

    def __pow__(self, exponent: SupportsIndex, modulus: None = None) -> "Bijection":
        exponent = integer(exponent, "the exponent")
        if exponent == 0:
            return ~self * self
        base, times = self.chain if exponent > 0 else self.chain.inverse(), abs(exponent)
        if times > 1 and self.domain() != self.codomain():
            raise CompositionError(
                f"no power: {describe(self.domain())} is not {describe(self.codomain())}"
            )
        _afford_composite(times * len(base.factors))
        return of_chain(
            Chain(
                base.domain,
                base.factors * times if base.factors else (),
                Verification.resting_on(base),
            )
        )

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

    def restrict(self, subset: Any, onto: Parent | None = None) -> "Bijection":
        r"""
        Return this map on a ``subset`` of its domain, a set or a list, onto the image.

        The image is an enumerated set in the order of the subset. Under a proved or verified map it
        is not listed. Under any other it is found by going through the subset; if that would
        pass a limit, the image raises until the restriction has passed :meth:`verify`.
        If you know the image, give it as ``onto``: :meth:`verify` then checks that too.

        EXAMPLES::

            sage: from sage_schroder import LittleSchroderPaths, SchroderPaths, bijections
            sage: f = bijections.hills_to_iar()
            sage: f.restrict(SchroderPaths(4, hills=1)).codomain()
            Separable permutations of length 5 with iar 2
            sage: g = f.restrict(LittleSchroderPaths(2)); g
            Bijection hills_to_iar:
              From: Little Schröder paths of semilength 2
              To:   Image under hills_to_iar of Little Schröder paths of semilength 2
            sage: g.codomain().list()
            [[1, 2, 3], [3, 1, 2], [2, 1, 3]]
        """
        if isinstance(subset, (set, frozenset)):
            subset = sorted(subset, key=repr)
        if isinstance(subset, (list, tuple)):
            subset = FiniteEnumeratedSet(
                dict.fromkeys(element_of(self.domain(), x) for x in subset)
            )
        others = [] if onto is None else [(onto, self.codomain())]
        for part, whole in [(subset, self.domain()), *others]:
            check_set(part)
            if reason := why_not_subset(part, whole):
                raise ValueError(f"cannot restrict to {describe(part)}: {reason}")
        return of_chain(restricted(self.chain, subset, onto))

    def image(self, domain_subset: object = None) -> Parent:
        r"""
        Return the image of the domain, or of a subset of it. ``pushforward`` is the same.

        It raises where :meth:`is_injective` would.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.hills_to_iar(3).image()
            Separable permutations of length 4
            sage: bijections.hills_to_iar().image(["UD", "HH"]).list()
            [[1, 2], [3, 2, 1]]
        """
        f = self if domain_subset is None else self.restrict(domain_subset)
        if f.chain.is_established:
            return f.codomain()
        images = f._images()
        return f.codomain() if f._fills_codomain(len(images)) else FiniteEnumeratedSet(images)

    pushforward = image

    def is_proved(self) -> bool:
        r"""
        Return whether every step of this map is proved a bijection, and not only checked.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.hills_to_iar().is_proved(), bijections.zeta().is_proved()
            (True, False)
        """
        return self.chain.is_proved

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
        return self.chain.statistics()

    def trace(self, x: object, *rest: object) -> Trace:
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
        return Trace(self.chain.steps(element_of(self.domain(), (x, *rest) if rest else x)))

    def verify(
        self, *, client: object = None, workers: object = None, checkpoint: object = None
    ) -> bool:
        r"""
        Check a map between finite sets whole; return ``True``, or name an element that fails.

        Each image must lie in the codomain, go back to its element and have the stated statistics,
        and the two sets must be equally large. A map that passes is known to be a bijection from
        then on, though not in a saved copy. The options are as in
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


def of_chain(chain: Chain) -> Bijection:
    """Return the map that carries out a chain."""
    bijection = Bijection.__new__(Bijection)
    Bijection._set_up(bijection, chain)
    return bijection


def _restriction(
    calls: Iterable[tuple[ConstructorCall, bool]], part: Parent, onto: Parent | None
) -> Bijection:
    return of_chain(restricted(Bijection._from_calls(calls).chain, part, onto))


def _afford_composite(length: int) -> None:
    """Each map takes a place in a few tuples, and a microsecond whenever the whole is applied."""
    afford("a composite of so many maps", operations(1000 * length), 50 * length)


def _not_composable(reached: Parent, wanted: Parent) -> CompositionError:
    return CompositionError(
        f"cannot compose: the right map goes to {describe(reached)}, "
        f"but the left one starts from {describe(wanted)}"
    )


def _joined(first: Chain, then: Chain) -> Chain:
    """Cut the second map down to where the first one goes, or a first that has no size to fit."""
    _afford_composite(len(first.factors) + len(then.factors))
    reached, wanted = first.codomain, then.domain
    if reached != wanted:
        if not why_not_subset(reached, wanted):
            then = restricted(then, reached, None)
        elif not is_finite(reached) and not why_not_subset(wanted, reached):
            first = restricted(first.inverse(), wanted, None).inverse()
        else:
            raise _not_composable(reached, wanted)
    return Chain(first.domain, first.factors + then.factors, Verification.resting_on(first, then))


catalogue.register("Bijection", Bijection)
catalogue.register("restriction", _restriction)
