"""Results that say how far they were checked, or that they are proved."""

from collections.abc import Iterable, Sequence

from sage.misc.latex import latex

from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.proofs.derivable import Derivable
from sage_schroder.formulas.proofs.scripts import script
from sage_schroder.formulas.proofs.sections import section
from sage_schroder.formulas.proofs.systems import Theorem
from sage_schroder.notation.tex import as_formula
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import describe


def _stacked(lines: Iterable[str]) -> str:
    return r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"


@stored_name("lab.results.Findings")
class Findings(list[object]):
    """A list. ``checked`` says on what, and ``up_to`` is the greatest size, where that is known."""

    def __init__(self, items: Iterable[object], checked: str, up_to: int | None) -> None:
        super().__init__(items)
        self.checked, self.up_to = checked, up_to

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("lab.results.Findings", list(self), self.checked, self.up_to)

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _latex_(self) -> str:
        return _stacked(map(as_formula, self._lines()))

    def _lines(self) -> list[str]:
        standing = f"({'proved' if self.is_proved() else 'checked'} {self.checked})"
        return [*(map(repr, self) if self else ["none"]), standing]

    def is_proved(self) -> bool:
        r"""
        Return whether the findings hold for every size.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: lab.wilf_classes(["132", "231"], [], 6).is_proved()
            False
        """
        return False


@stored_name("lab.results.Classification")
class Classification(Findings, Derivable):
    r"""
    Classes that hold for every length.

    ``equations`` has the equation that the members of each class share, or ``None`` for a class of
    one that small lengths set apart. The derivation and the script prove those equations.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: classes = lab.wilf_classes(["132", "231", "321"], [], separable=True); classes
        ['132', '231']
        ['321']
        (proved for every length)
        sage: classes.equations
        [x*F^2 - F + 1 = 0, where F = 1 + x + 2*x^2 + 5*x^3 + ..., None]
    """

    def __init__(self, classes: Iterable[object], equations: Sequence[Equation | None]) -> None:
        super().__init__(classes, "for every length", None)
        self.equations = list(equations)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("lab.results.Classification", list(self), self.equations)

    def _theorems(self) -> list[Theorem]:
        theorems = [equation._theorem() for equation in self.equations if equation is not None]
        if not theorems:
            raise ValueError("there is no equation to derive: small lengths set all classes apart")
        return theorems

    def _sections(self) -> str:
        return "\n".join(map(section, self._theorems()))

    def _script(self) -> str:
        return script(self._theorems())

    def is_proved(self) -> bool:
        r"""
        Return ``True``.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: lab.wilf_classes(["132", "231"], [], separable=True).is_proved()
            True
        """
        return True


@stored_name("lab.results.Verdict")
class Verdict:
    """
    True, or false with the least ``value`` whose two ``counts`` differ.

    Where infinite sets differ, ``size`` is the least size of the first set at which they do.
    """

    def __init__(
        self,
        checked: str,
        value: object = None,
        counts: tuple[object, object] | None = None,
        size: int | None = None,
    ) -> None:
        self.checked, self.value, self.counts, self.size = checked, value, counts, size

    def __reduce__(self) -> tuple[object, ...]:
        size = () if self.size is None else (self.size,)
        return stored_as("lab.results.Verdict", self.checked, self.value, self.counts, *size)

    def __bool__(self) -> bool:
        return self.counts is None

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Verdict) else bool(self) == other

    def __hash__(self) -> int:
        return hash(bool(self))

    def __repr__(self) -> str:
        if self.counts is None:
            return f"True (checked {self.checked})"
        here, there = self.counts
        value = describe(self.value)
        what = "the elements are" if self.value == () else f"the value {value} is counted"
        where = "" if self.size is None else f"at size {self.size} "
        return f"False: {where}{what} {here!s} and {there!s} (checked {self.checked})"

    def _latex_(self) -> str:
        return as_formula(repr(self))

    def is_proved(self) -> bool:
        r"""
        Return whether this is a proof that two infinite sets agree at every size.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees, lab
            sage: lab.equidistributed(DiSkTrees(5), "iop", DiSkTrees(5), "top").is_proved()
            False
        """
        return False


@stored_name("lab.results.Proof")
class Proof(Verdict, Derivable):
    r"""
    True for every n from ``start`` on, where size n of one set is held against n + ``shift``.

    The certificate is the ``equation`` that the series of both sets satisfy, and the number of
    ``terms`` in which they agree and no other root of it does.

    EXAMPLES::

        sage: from sage_schroder import DiSkTrees, SchroderPaths, lab
        sage: proof = lab.equidistributed(SchroderPaths(), [], DiSkTrees(), [], shift=1); proof
        True (proved for every n from 0 on, size n against n + 1)
        Both series in x^(n + 1) satisfy F^2 + (x - 1)*F + x = 0, where F = x + 2*x^2 + 6*x^3 + ...
        They share the first term, which fixes the branch.
        sage: proof.equation.degree(), proof.terms
        (2, 1)
    """

    def __init__(self, equation: Equation, terms: int, start: int, shift: int) -> None:
        super().__init__(f"for every n from {start} on")
        self.equation, self.terms, self.start, self.shift = equation, terms, start, shift

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("lab.results.Proof", self.equation, self.terms, self.start, self.shift)

    def _sections(self) -> str:
        return self.equation.derivation()

    def _script(self) -> str:
        return self.equation.verification_script()

    def _sentences(self) -> tuple[str, str]:
        sizes = f", size n against n {'+-'[self.shift < 0]} {abs(self.shift)}" if self.shift else ""
        first = "term, which fixes" if self.terms == 1 else f"{self.terms} terms, which fix"
        return f"True (proved {self.checked}{sizes})", f"They share the first {first} the branch."

    def __repr__(self) -> str:
        claim, branch = self._sentences()
        power = f"(n + {self.shift})" if self.shift > 0 else "n"
        shown = describe(self.equation)
        rest = "" if shown == repr(self.equation) else " The whole equation is in .equation."
        return f"{claim}\nBoth series in x^{power} satisfy {shown}\n{branch}{rest}"

    def _latex_(self) -> str:
        claim, branch = map(as_formula, self._sentences())
        return _stacked([claim, str(latex(self.equation)), branch])

    def is_proved(self) -> bool:
        r"""
        Return ``True``.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees, lab
            sage: lab.equidistributed(DiSkTrees(), "iop", DiSkTrees(), "top").is_proved()
            True
        """
        return True
