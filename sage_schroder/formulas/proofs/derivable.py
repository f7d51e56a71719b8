"""The methods by which a result hands over its proof."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Self, cast

from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials
from sage_schroder.formulas.proofs.scripts import script
from sage_schroder.formulas.proofs.sections import document, section
from sage_schroder.formulas.proofs.systems import NamedSystem, Theorem
from sage_schroder.storage import FORMAT, restore, stored_as, stored_name

_LEADING_ZEROS = 4
"""Past so many, a theorem does not go on to a term that is not zero."""


class Derivable:
    """A result that may have been derived from sets, and then has its proof."""

    @abstractmethod
    def _sections(self) -> str: ...

    @abstractmethod
    def _script(self) -> str: ...

    def derivation(self, standalone: bool = False) -> str:
        r"""
        Return the proof in LaTeX: what each series counts, the system, the equation and the branch.

        It is a section for a paper that loads ``amsmath``, or with ``standalone`` a whole file.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: print(SchroderPaths().equation().derivation())
            \section*{Schröder paths}
            ...
            \begin{align*}
            F &= 1 + x F + x F^{2}.
            \end{align*}
            ...
            \subsection*{The branch}
            ...
        """
        return document(self._sections()) if standalone else self._sections()

    def verification_script(self) -> str:
        r"""
        Return a program that checks the proof, and needs Sage alone.

        It holds each system against the first counts, shows that it implies the equation, and that
        the first terms fix the branch. It ends with an error if any step is false.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: program = SchroderPaths().equation().verification_script()
            sage: exec(program, {})
            verified
            sage: exec(program.replace("22*x**3", "23*x**3"), {})
            Traceback (most recent call last):
            ...
            AssertionError: it is false that the system gives the first terms
        """
        return self._script()


class DerivableEquation(Derivable):
    """An equation keeps the systems that it was derived from. They have no part in equality."""

    _monomials: Monomials
    _start: list[LaurentMonomials]
    _names: tuple[str, ...]
    _systems: tuple[NamedSystem, ...] = ()

    @abstractmethod
    def _terms(self, m: int) -> list[LaurentMonomials]: ...

    def _derived_from(self, systems: Sequence[NamedSystem]) -> Self:
        """Return this equation as that of some systems, whose series are known to be its root."""
        derived = self.__new__(type(self))
        vars(derived).update(vars(self), _systems=tuple(systems))
        return derived

    def _stored_as(self, name: str, *data: object) -> tuple[object, ...]:
        if self._systems:
            return stored_as("Equation.derived", self._systems, name, *data)
        return stored_as(name, *data)

    def _theorem(self) -> Theorem:
        if not self._systems:
            raise ValueError(
                "this equation has no derivation, since it was given, guessed, made from others or "
                "stored without one: take equation() of a set, or a proof of lab.equidistributed"
            )
        first = cast(list[Monomials], self._terms(len(self._start) + _LEADING_ZEROS))
        zeros = next((n for n, term in enumerate(first) if term), 0)
        start = first[: max(len(self._start), zeros + 1)]
        return Theorem(self._monomials, start, self._names, self._systems)

    def _sections(self) -> str:
        return section(self._theorem())

    def _script(self) -> str:
        return script([self._theorem()])


@stored_name("Equation.derived")
def _restored(systems: Sequence[NamedSystem], name: str, *data: object) -> DerivableEquation:
    equation: DerivableEquation = restore(FORMAT, name, *data)
    return equation._derived_from(systems)
