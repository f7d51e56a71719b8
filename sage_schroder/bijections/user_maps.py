"""The maps that no construction declares: one's own, and the identity."""

from collections.abc import Iterable

from sage.structure.parent import Parent

from sage_schroder.bijections.chains import Chain, ElementMap
from sage_schroder.bijections.domains import check_set
from sage_schroder.bijections.morphism import Bijection, of_chain
from sage_schroder.sets import catalogue


def from_functions(
    P: Parent,
    Q: Parent,
    forward: ElementMap,
    backward: ElementMap | None = None,
    *,
    name: str | None = None,
    statistics: Iterable[object] = (),
) -> Bijection:
    r"""
    Return your own map from ``P`` to ``Q``, which composes with the others.

    That it is a bijection is only your claim, until :meth:`~Bijection.verify` has checked it.

    INPUT:

    - ``forward``, ``backward`` -- each returns what the other set can read. With no ``backward``,
      the inverse is found by listing ``P``, if that is within the limits
    - ``name`` -- for printing
    - ``statistics`` -- pairs ``(s, t)`` such that t(f(x)) = s(x), or triples ``(s, t, c)`` such
      that t(f(x)) = s(x) + c

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, bijections
        sage: def reflect(path):
        ....:     return str(path)[::-1].translate(str.maketrans("UD", "DU"))
        sage: P = SchroderPaths(5)
        sage: f = bijections.from_functions(P, P, reflect, statistics=[("area", "area")])
        sage: f.verify(), f == bijections.mirror(5)
        (True, True)
        sage: bijections.hills_to_iar() * f
        Bijection hills_to_iar * reflect:
          From: Schröder paths of semilength 5
          To:   Separable permutations of length 6
    """
    return Bijection(P, Q, forward, backward, name, statistics)


def identity(P: Parent) -> Bijection:
    r"""
    Return the identity of a set.

    EXAMPLES::

        sage: from sage_schroder import DiSkTrees, bijections
        sage: bijections.tau() ** 2 == bijections.identity(DiSkTrees())
        True
    """
    check_set(P)
    return of_chain(Chain(P, ()))


catalogue.register("identity", identity)
