"""The questions that Sage puts to any morphism, answered for a chain of factors."""

from collections.abc import Iterator

from sage.categories.homset import Hom
from sage.categories.map import Map
from sage.categories.morphism import IdentityMorphism, Morphism, SetMorphism
from sage.structure.parent import Parent

from sage_schroder.bijections.chains import Chain, ElementMap, OnCodes
from sage_schroder.bijections.domains import (
    UndecidedError,
    distinct_images,
    go_through,
    is_finite,
    is_small,
    is_smaller,
    trial_elements,
    why_not_subset,
)
from sage_schroder.bijections.verification import Verifier
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.refusals import NoArithmetic
from sage_schroder.support.arguments import describe


class ChainMorphism(NoArithmetic, Morphism):
    """The part of :class:`~sage_schroder.bijections.Bijection` that is Sage's interface."""

    chain: Chain

    def _call_(self, x: object) -> object:
        return self.chain.apply(x)

    def __copy__(self) -> "ChainMorphism":
        return self

    def __bool__(self) -> bool:
        return True

    def __hash__(self) -> int:
        return hash((self.domain(), self.codomain()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Map):
            return False
        if (self.domain(), self.codomain()) != (other.domain(), other.codomain()):
            return False
        if isinstance(other, ChainMorphism):
            ours, theirs = self.chain.reduced(), other.chain.reduced()
            if ours == theirs or ours.forward == theirs.forward:
                return True
        elif isinstance(other, IdentityMorphism):
            return self.is_identity()
        return self._agrees_with(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def _agrees_with(self, function: ElementMap) -> bool:
        domain = self.domain()
        if not all(self._call_(x) == function(x) for x in trial_elements(domain)):
            return False
        doubt = f"cannot decide whether two maps on {describe(domain)} are equal"
        advice = "they agree on the elements tried, so try lab.counterexample"
        if not is_finite(domain):
            raise UndecidedError(f"{doubt}: {advice}")
        return all(self._call_(x) == function(x) for x in go_through(domain, doubt, advice))

    def _faults_on_trial_elements(self) -> Iterator[str]:
        verifier = Verifier(self)
        for x in trial_elements(self.domain()):
            if fault := verifier.fault(x):
                yield f"the bijection fails at {describe(x)}: {fault}"

    def _test_bijection(self, **options: object) -> None:
        tester = self._tester(**options)
        for direction in (self, ~self):
            tester.assertIsNone(next(direction._faults_on_trial_elements(), None))
        if is_small(self.domain()):
            tester.assertEqual(self.domain().cardinality(), self.codomain().cardinality())

    def _images(self) -> list[object]:
        """Return the distinct images, by going through the domain."""
        return distinct_images(self._call_, self.chain.name(), self.domain())

    def _fills_codomain(self, number_of_images: int) -> bool:
        return number_of_images == self.codomain().cardinality()

    def is_identity(self) -> bool:
        r"""
        Return whether this is the identity; raise if that cannot be decided, as ``==`` does.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: f = bijections.hills_to_iar()
            sage: (~f * f).is_identity(), bijections.tau().is_identity()
            (True, False)
        """
        if self.domain() != self.codomain():
            return False
        reduced = self.chain.reduced()
        keeps_codes = isinstance(reduced.forward, OnCodes) and not reduced.forward.kernels
        return not reduced.factors or keeps_codes or self._agrees_with(lambda x: x)

    def is_injective(self) -> bool:
        r"""
        Return whether no two elements have one image.

        A map that is not proved is gone through, if that is within the limits. Otherwise this
        raises until :meth:`verify` has passed, unless the numbers of elements show that the answer
        is no.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, bijections
            sage: bijections.eta().is_injective()
            True
            sage: P = SchroderPaths(2)
            sage: bijections.from_functions(P, P, lambda p: "HH").is_injective()
            False
        """
        if self.chain.is_established:
            return True
        if not is_small(self.domain()) and is_smaller(self.codomain(), self.domain()):
            return False
        return len(self._images()) == self.domain().cardinality()

    def is_surjective(self) -> bool:
        r"""
        Return whether the whole codomain is reached, in the way of :meth:`is_injective`.

        EXAMPLES::

            sage: from sage_schroder import LittleSchroderPaths, SchroderPaths, bijections
            sage: P, Q = LittleSchroderPaths(2), SchroderPaths(2)
            sage: bijections.from_functions(P, Q, lambda p: p).is_surjective()
            False
        """
        if self.chain.is_established:
            return True
        if is_smaller(self.domain(), self.codomain()):
            return False
        return self._fills_codomain(len(self._images()))

    def is_bijective(self) -> bool:
        r"""
        Return whether the map is injective and surjective, in the way of :meth:`is_injective`.

        EXAMPLES::

            sage: from sage_schroder import LittleSchroderPaths, SchroderPaths, bijections
            sage: P, Q = LittleSchroderPaths(50), SchroderPaths(50)
            sage: bijections.from_functions(P, Q, lambda p: p).is_bijective()
            False
        """
        if not self.chain.is_established and is_smaller(self.domain(), self.codomain()):
            return False
        return self.is_injective() and self.is_surjective()

    def pre_compose(self, right: Map) -> Map:
        r"""
        Return ``self * right``, which applies ``right`` first.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.tau().pre_compose(bijections.eta())("12")
            (.-.)
        """
        return self * right

    def post_compose(self, left: Map) -> Map:
        r"""
        Return ``left * self``, which applies ``left`` last.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.eta().post_compose(bijections.tau())("12")
            (.-.)
        """
        return left * self

    def extend_codomain(self, new_codomain: Parent) -> Map:
        r"""
        Return this map as one into a larger set. That is no longer a bijection.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees, bijections
            sage: bijections.eta(2).extend_codomain(DiSkTrees()).codomain()
            Di-sk trees
        """
        return _inclusion(self.codomain(), new_codomain) * self

    def extend_domain(self, new_domain: Parent) -> Map:
        r"""
        Return this map on a set that is included in its domain, with the same codomain.

        The name is Sage's. For a bijection onto the image, see :meth:`restrict`.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees, bijections
            sage: bijections.tau().extend_domain(DiSkTrees(2)).codomain()
            Di-sk trees
        """
        return self * _inclusion(new_domain, self.domain())

    def register_as_conversion(self) -> None:
        r"""
        Let Sage convert by this map. The sets of this package only read, and refuse this.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.eta().register_as_conversion()
            Traceback (most recent call last):
            ...
            TypeError: Di-sk trees takes no conversions: call the map instead
        """
        if isinstance(self.codomain(), EnumeratedSet):
            raise TypeError(
                f"{describe(self.codomain())} takes no conversions: call the map instead"
            )
        Morphism.register_as_conversion(self)


def _inclusion(part: Parent, whole: Parent) -> Map:
    if (coercion := whole.coerce_map_from(part)) is not None:
        return coercion
    if reason := why_not_subset(part, whole):
        raise TypeError(f"{describe(part)} is not within {describe(whole)}: {reason}")
    return SetMorphism(Hom(part, whole), whole)
