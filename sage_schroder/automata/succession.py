"""A succession rule: the label of the root of a tree, and the labels of the children of each."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from functools import cached_property
from typing import Any

from sage.structure.sage_object import SageObject

from sage_schroder.algebra.legends import Math, Prose
from sage_schroder.automata.counters import CounterMachine
from sage_schroder.automata.label_counters import LabelCounter
from sage_schroder.notation.productions import LabelProduction, LabelRun, entries_of, written_label
from sage_schroder.notation.succession_rules import read_label, read_rule
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import is_integer, quote
from sage_schroder.support.budget import afford, operations


class AnySuccessionRule(SageObject, ABC):
    """A rule that is text, or a function."""

    _root: Hashable

    def root(self) -> Any:
        r"""
        Return the label of the root.

        EXAMPLES::

            sage: from sage_schroder import SuccessionRule
            sage: SuccessionRule("(1, A); (k, A) -> (k+1, A)^k").root()
            (1, 'A')
        """
        return self._root

    def children(self, label: Any) -> list[Any]:
        r"""
        Return the labels of the children of a node, in order.

        EXAMPLES::

            sage: from sage_schroder import SuccessionRule
            sage: SuccessionRule(2, "(k) -> (3)...(k+1)(k+1)").children(4)
            [3, 4, 5, 5]
        """
        runs = self._runs(self._label(label))
        number = sum(run.length * run.copies for run in runs)
        afford(f"a list of {quote(number)} children", operations(300 * number), 50 * number)
        return [x for run in runs for i in range(run.length) for x in [run.label(i)] * run.copies]

    def _label(self, label: Any) -> Hashable:
        """Return a label that a user gives in the form that the rule has."""
        return label

    @abstractmethod
    def _runs(self, label: Hashable) -> list[LabelRun]:
        """Return the children of a label, in runs that are not empty."""

    @abstractmethod
    def _counter(self) -> LabelCounter:
        """Return the labels as states and levels, or raise why they are not."""

    @abstractmethod
    def _latex_(self) -> str: ...

    def _has_no_leaf(self) -> bool:
        """Return ``True`` only if every label has a child."""
        return False

    def machine(self) -> CounterMachine:
        r"""
        Return the machine with one counter whose walks are the nodes, or say why there is none.

        EXAMPLES::

            sage: from sage_schroder import SuccessionRule
            sage: len(SuccessionRule(2, "(k) -> (3)...(k+1)(k+1)").machine().transitions)
            2
            sage: SuccessionRule(1, "(k) -> (k)^k (k+1)").machine()
            Traceback (most recent call last):
            ...
            NotAlgebraicError: no equation follows, since in (k) -> (k)^k(k+1) both a label and the
            number of its copies grow, which one counter cannot follow: give the first terms to
            lab.guess
        """
        return self._counter().machine


@stored_name("SuccessionRule")
class SuccessionRule(AnySuccessionRule):
    r"""
    A succession rule, read from text. The ``root`` may be left out if the text begins with it.

    A label is a natural number, a colour such as ``A``, or a tuple of these. ``(k)_a`` is
    ``(k, "a")``. The first production that fits a label gives its children.

    - ``;`` or a new line separates productions, and ``if k >= 2`` restricts one;
    - ``(j)^m`` repeats a label, and ``ε`` is no child;
    - ``...`` is a range, which may be empty. It takes in the labels beside it that continue it,
      unless it is in square brackets.

    EXAMPLES::

        sage: from sage_schroder import SuccessionRule
        sage: West = SuccessionRule(2, "(k) ⇝ (3)(4)…(k)(k+1)(k+1)"); West
        (2); (k) -> (3)...(k+1)(k+1)
        sage: latex(West)
        \left\{\begin{aligned} &(2) \\ (k) &\to (3)\cdots(k+1)(k+1) \end{aligned}\right.
        sage: West == SuccessionRule(latex(West))
        True
        sage: Baxter = SuccessionRule((1, 1),
        ....:     "(h,k) -> (1,k+1), ..., (h,k+1), (h+1,1), ..., (h+1,k)")
        sage: Baxter.children((2, 1))
        [(1, 2), (2, 2), (3, 1)]
        sage: SuccessionRule(1, "(k) -> (1)...(k+)")
        Traceback (most recent call last):
        ...
        ValueError: '(k) -> (1)...(k+)' is not a succession rule: character 17 is ')' where there
        should be a number or a variable
    """

    def __init__(self, root: Any, text: object = None) -> None:
        root, text = (None, root) if text is None else (self._label(root), text)
        if not isinstance(text, (str, SuccessionRule)):
            raise ValueError(
                f'give a rule as text, such as "(k) -> (1)...(k+1)", not {quote(text)}'
            )
        written, self._productions = read_rule(str(text))
        if root is None and written is None:
            raise ValueError(f"{quote(text)} has no root: give its label first")
        if root is not None and written not in (None, root):
            raise ValueError(f"the root is given as {quote(root)}, and in the text as {written!r}")
        self._root = self._label(written) if root is None else root
        self._runs(self._root)

    def _label(self, label: Any) -> Hashable:
        given = read_label(label) if isinstance(label, str) else label
        entries = tuple(given) if isinstance(given, list) else entries_of(given)
        if not entries or not all(
            e.isascii() and e.isalnum() if isinstance(e, str) else is_integer(e) and int(e) >= 0
            for e in entries
        ):
            raise ValueError(
                f"a label is a natural number, a colour or a tuple of these, not {quote(label)}"
            )
        entries = tuple(e if isinstance(e, str) else int(e) for e in entries)
        return entries if len(entries) > 1 else entries[0]

    def _production(self, label: Hashable) -> tuple[LabelProduction, list[LabelRun]]:
        for production in self._productions:
            if (values := production.match(label)) is not None:
                break
        else:
            raise ValueError(f"the rule has no production for {written_label(entries_of(label))}")
        runs = [children.at(values) for children in production.children]
        for run in runs:
            ends = (*entries_of(run.first), *entries_of(run.label(run.length - 1)))
            is_negative = any(not isinstance(entry, str) and entry < 0 for entry in ends)
            if run.length and (run.copies < 0 or (run.copies and is_negative)):
                raise ValueError(
                    f"{production.written()} gives {written_label(entries_of(label))} a child with "
                    f"a negative {'power' if run.copies < 0 else 'label'}: put a production for "
                    "that label before it"
                )
        return production, [run for run in runs if run.length and run.copies]

    def _runs(self, label: Hashable) -> list[LabelRun]:
        return self._production(label)[1]

    def _counter(self) -> LabelCounter:
        return self._label_counter

    @cached_property
    def _label_counter(self) -> LabelCounter:
        introduction: Prose = [
            "The nodes are those of the generating tree with the succession rule",
            Math(repr(self), self._latex_(), is_displayed=True),
        ]
        return LabelCounter(self._root, self._productions, self._production, introduction)

    def _has_no_leaf(self) -> bool:
        return all(
            any(not c.step and not c.power.terms and c.power.constant for c in production.children)
            for production in self._productions
        )

    def _written(self, latex: bool) -> list[str]:
        """A range has brackets only where it would else be read in another way."""

        def needs_brackets(production: LabelProduction) -> bool:
            try:
                return read_rule(production.written())[1] != (production,)
            except ValueError:
                return True

        productions = (p.written(latex, needs_brackets(p)) for p in self._productions)
        return [written_label(entries_of(self._root), latex), *productions]

    @cached_property
    def _text(self) -> str:
        return "; ".join(self._written(latex=False))

    def _repr_(self) -> str:
        return self._text

    def _latex_(self) -> str:
        rows = r" \\ ".join(self._written(latex=True))
        return rf"\left\{{\begin{{aligned}} &{rows} \end{{aligned}}\right."

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SuccessionRule) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("SuccessionRule", self._text)
