"""A map on a part of its domain, and the set that it takes that part to."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from random import Random
from typing import Any

from sage.categories.enumerated_sets import EnumeratedSets
from sage.categories.sets_cat import Sets
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.structure.parent import Parent

from sage_schroder.arguments import describe
from sage_schroder.bijections.rules import Chain, Rule, Standing
from sage_schroder.functions.snapshots import reduce_with_functions
from sage_schroder.sets import catalogue
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.finite import FiniteSet
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.maps import (
    Included,
    UndecidedError,
    drawn,
    element_of,
    is_finite,
    is_plainly_within,
    is_small,
    not_established,
    specimens,
    supersets,
)
from sage_schroder.sets.statistics import element_type
from sage_schroder.storage import stored_as
from sage_schroder.sweeps.jobs import RankedSet


class _Members:
    """Finds an element of a set in a part of it, whose own elements may be of another class."""

    def __init__(self, part: Parent, whole: Parent) -> None:
        self.part, self.whole = part, whole

    @cached_property
    def table(self) -> dict[Any, Any] | None:
        if _is_of_the_kind(self.part, self.whole) or not is_small(self.part):
            return None
        return {element_of(self.whole, x): x for x in self.part}

    def __contains__(self, x: Any) -> bool:
        return x in (self.part if self.table is None else self.table)

    def __getitem__(self, x: Any) -> Any:
        if self.table is None:
            return element_of(self.part, x)
        if x not in self.table:
            raise ValueError(f"{describe(x)} is not in {describe(self.part)}")
        return self.table[x]


class Image(Included, EnumeratedSet):
    """
    The images of the elements of ``part``, in their order.

    Under a known bijection, each question is put to the part. Under another map the images are
    listed, since two may be the same, and the inverse may be wrong.
    """

    @staticmethod
    def __classcall__(cls: type, *arguments: Any) -> Any:
        # What was listed or verified for an equal map does not hold if its functions have changed.
        return type.__call__(cls, *arguments)

    def __init__(self, chain: Chain, part: Parent) -> None:
        self._chain, self._part, self.superset = chain, part, chain.codomain
        self.standing = Standing()
        """That of the restriction to the part."""
        self._members, self.element_type = (
            _Members(part, chain.domain),
            element_type(chain.codomain),
        )
        category = EnumeratedSets().Finite() if is_finite(part) else EnumeratedSets()
        if part in Sets().Infinite() and self.mirrors_part:
            category = category.Infinite()
        Parent.__init__(self, facade=[*supersets(self.superset)][-1], category=category)

    def __reduce__(self) -> Any:
        return stored_as("bijections.Bijection._image_from_calls", self._chain.calls(), self._part)

    __reduce_ex__ = reduce_with_functions

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Image) and (self._chain, self._part) == (other._chain, other._part)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.superset, self._part))

    def _repr_(self) -> str:
        return f"Image under {self._chain.name()} of {describe(self._part)}"

    @cached_property
    def part_is_within(self) -> bool:
        """Whether the part is surely a subset of the domain. A finite one has been gone through."""
        if isinstance(self._part, FiniteEnumeratedSet):  # two of its texts may name one element
            return len({element_of(self._chain.domain, x) for x in self._part}) == len(self._part)
        return is_finite(self._part) or is_plainly_within(self._part, self._chain.domain)

    @property
    def mirrors_part(self) -> bool:
        """Whether the map is known to be a bijection from the part."""
        return self.standing.is_verified or (self._chain.is_established and self.part_is_within)

    @cached_property
    def _listed(self) -> list[Any]:
        if not is_small(self._part):
            raise not_established(self._chain.name(), self._part)
        return list(dict.fromkeys(map(self._image_of, self._part)))

    @cached_property
    def _ranks(self) -> dict[Any, int]:
        return {element: rank for rank, element in enumerate(self._listed)}

    def _image_of(self, x: Any) -> Any:
        return self._chain.apply(element_of(self._chain.domain, x))

    def _specimens(self) -> Iterator[Any]:
        return map(self._image_of, specimens(self._part))

    def _read(self, x: Any) -> Any:
        return element_of(self.superset, x)

    def _why_not(self, element: Any) -> str | None:
        if self.mirrors_part:
            preimage = self._chain.backward(element)
            return None if preimage in self._members else f"it comes from {describe(preimage)}"
        if not is_small(self._part) and self._has_preimage(element):
            return None
        return None if element in self._ranks else "nothing goes to it"

    def _has_preimage(self, element: Any) -> bool:
        """Return whether the claimed inverse finds one. If it does not, there may still be one."""
        preimage = self._chain.backward(element)
        return preimage in self._members and self._chain.forward(preimage) == element

    def _elements(self, start: int, stop: int | None) -> Iterator[Any]:
        if not self.mirrors_part:
            return iter(self._listed[start:stop])
        if isinstance(self._part, RankedSet):
            return map(self._image_of, self._part.iterator_range(start, stop))
        return map(self._image_of, islice(self._part, start, stop))

    def _rank(self, element: Any) -> int:
        if not self.mirrors_part:
            return self._ranks[element]
        return int(self._part.rank(self._members[self._chain.backward(element)]))

    def _size_at(self, rank: int) -> int:
        """Return the size of an element, or 0 in a set that has no sizes."""
        for superset in supersets(self.superset):
            if isinstance(superset, FiniteSet):
                return superset.n
            if isinstance(superset, GradedSet) and (element := self._unrank(rank)) is not None:
                return superset.family.size_of(element)
        return 0

    def _is_known_finite(self) -> bool:
        return is_finite(self._part)

    def _is_empty(self) -> bool:
        return bool(self._part.is_empty())


class UnboundedImage(Image):
    """The image of a set that is infinite, or not known to be finite."""

    def is_finite(self) -> bool:
        if not self.mirrors_part:
            raise not_established(self._chain.name(), self._part)
        return self._part.is_finite()

    def cardinality(self) -> Any:
        if not self.mirrors_part:
            raise not_established(self._chain.name(), self._part)
        return self._part.cardinality()


class FiniteImage(Image, FiniteSet):
    @cached_property
    def n(self) -> int:  # type: ignore[override]
        return self._size_at(0)

    def _count(self) -> int:
        return int(self._part.cardinality()) if self.mirrors_part else len(self._listed)

    def _sample(self, random: Random) -> Any:
        if not self.mirrors_part:
            return random.choice(self._listed)
        return self._image_of(drawn(self._part, random))

    def at_most(self) -> int:
        r"""
        Return the cardinality where that is known, and else what it is if the map is injective.

        EXAMPLES::

            sage: from sage_schroder import LittleSchroderPaths, bijections
            sage: bijections.zeta().restrict(LittleSchroderPaths(12)).codomain().at_most()
            13648869
        """
        try:
            return self._count()
        except UndecidedError:
            part = self._part
            return part.at_most() if isinstance(part, FiniteImage) else int(part.cardinality())

    def verify(self, **options: Any) -> bool:
        r"""
        Verify the restriction whose image this is, as :meth:`Bijection.verify` does.

        EXAMPLES::

            sage: from sage_schroder import LittleSchroderPaths, bijections
            sage: bijections.zeta().restrict(LittleSchroderPaths(4)).codomain().verify()
            True
        """
        if isinstance(self._part, FiniteImage):
            self._part.verify(**options | {"checkpoint": None})  # which holds one sweep
        restriction = catalogue.constructor("restriction")(self._chain.calls(), self._part, None)
        restriction.verify(**options)
        self.standing.record(self._chain)
        return True


def _is_of_the_kind(part: Parent, whole: Parent) -> bool:
    """Return whether the elements of a part have the statistics of the whole: Sage's may not."""
    kinds = element_type(part), element_type(whole)
    return kinds[0] is None or kinds[1] is None or issubclass(kinds[0], kinds[1])


def restricted(chain: Chain, part: Parent, onto: Parent | None, is_onto: bool = False) -> Chain:
    """
    Return a chain on a part of its domain, onto a given set or else onto the image.

    The maps are taken at the size of that part where they are declared, to keep their named sets.
    ``is_onto`` says that the statistics which the maps carry show the given set to be the image.
    """
    chain = next(filter(None, map(chain.on, supersets(part))), chain)
    if part == chain.domain and onto in (None, chain.codomain):
        return chain
    image: Any = onto
    standing = Standing()
    if onto is None:
        image = (FiniteImage if is_finite(part) else UnboundedImage)(chain, part)
        is_onto, standing = image.part_is_within, image.standing
    if is_onto and chain.is_established:
        standing.record(chain)
    members, images = _Members(part, chain.domain), _Members(image, chain.codomain)

    def forward(x: Any) -> Any:
        y = chain.apply(element_of(chain.domain, x))
        return y if onto is None else images[y]

    def backward(y: Any) -> Any:
        return members[chain.backward(element_of(chain.codomain, y))]

    ends = (part, chain.domain), (image, chain.codomain)
    keeps_types = all(_is_of_the_kind(*sets) for sets in ends)
    rule = Rule(
        chain.name(),
        ("restriction", tuple(chain.calls()), part, onto),
        part,
        image,
        forward,
        backward,
        tuple(chain.statistics()) if keeps_types else (),
        lambda x: chain.steps(element_of(chain.domain, x))[1:],
        lambda y: chain.inverse().steps(element_of(chain.codomain, y))[1:],
        is_proved=is_onto and chain.is_proved,
        standing=standing,
    )
    return Chain.of([rule])
