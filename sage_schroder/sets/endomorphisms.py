"""The identity of a set, as a map that can be compared with others."""

from sage.categories.homset import Homset
from sage.categories.morphism import Morphism

from sage_schroder.sets import catalogue


class Endomorphisms(Homset):
    """The maps from a set to itself. Sage's own identity cannot be compared with another map."""

    def identity(self) -> Morphism:
        return catalogue.constructor("identity")(self.domain())
