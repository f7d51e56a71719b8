"""The productions of a succession rule as data, the children that they give, and their text."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from operator import eq, ge, gt, le, lt, ne
from typing import Any, NamedTuple

from sage_schroder.notation.tex import escaped

RELATIONS = {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_TEX_RELATIONS = {"!=": r"\neq", "<=": r"\leq", ">=": r"\geq"}


class Affine(NamedTuple):
    """An integer, plus some variables with coefficients other than 0, in alphabetical order."""

    constant: int
    terms: tuple[tuple[str, int], ...] = ()

    def plus(self, other: "Affine", times: int = 1) -> "Affine":
        """Return the sum with a multiple of another."""
        sums = Counter(dict(self.terms))
        sums.update({name: times * c for name, c in other.terms})
        terms = tuple(sorted((name, c) for name, c in sums.items() if c))
        return Affine(self.constant + times * other.constant, terms)

    def at(self, values: Mapping[str, int]) -> int:
        """Return the value."""
        return sum([c * values[name] for name, c in self.terms], self.constant)

    def __str__(self) -> str:
        terms = [f"{c:+}{name}" if abs(c) > 1 else f"{c:+}"[0] + name for name, c in self.terms]
        terms.sort(key=lambda term: term[0] == "-")
        if self.constant or not terms:
            is_first = self.constant > 0 and "".join(terms).startswith("-")
            terms.insert(0 if is_first else len(terms), f"{self.constant:+}")
        return "".join(terms).removeprefix("+")


ONE = Affine(1)

Entries = tuple[Affine | str, ...]
"""A label with variables. A string is a colour."""


class LabelRun(NamedTuple):
    """So many labels from ``first`` on, a ``step`` apart, and each for so many ``copies``."""

    first: Any
    step: tuple[int, ...] = ()
    length: int = 1
    copies: int = 1

    def label(self, index: int) -> Hashable:
        """Return one of the labels."""
        if not index:
            return self.first
        if len(self.step) == 1:
            return self.first + index * self.step[0]
        return tuple(
            [e + index * d if d else e for e, d in zip(self.first, self.step, strict=True)]
        )


class Children(NamedTuple):
    """The labels from ``first`` by ``step`` as far as ``last``, or with no step just the first."""

    first: Entries
    last: Entries
    step: tuple[int, ...] = ()
    power: Affine = ONE

    def at(self, values: Mapping[str, int]) -> LabelRun:
        """Return them for some values of the variables. A range may be empty."""
        first, length = label_at(self.first, values), 1
        for a, b, step in zip(self.first, self.last, self.step, strict=False):
            if step and isinstance(a, Affine) and isinstance(b, Affine):
                length = max((b.at(values) - a.at(values)) // step + 1, 0)
        return LabelRun(first, self.step, length, self.power.at(values))

    def written(self, latex: bool = False, is_bracketed: bool = False) -> str:
        """Return the text or the LaTeX."""
        power = str(self.power)
        power = f"^{{{power}}}" if latex or len(power) > 1 else f"^{power}"

        def one(entries: Entries) -> str:
            return written_label(entries, latex) + (power if self.power != ONE else "")

        if not self.step:
            return one(self.first)
        shown = [self.first]
        if max(map(abs, self.step)) > 1 or usual_step(self.first, self.last) != self.step:
            shown += [moved(self.first, self.step, 1), moved(self.first, self.step, 2)]
        text = "".join(map(one, shown)) + (r"\cdots" if latex else "...") + one(self.last)
        return f"[{text}]" if is_bracketed else text


class Guard(NamedTuple):
    """A comparison that the variables must pass."""

    left: Affine
    relation: str
    right: Affine


class LabelProduction(NamedTuple):
    """The ``children`` of the labels that have the form ``parent`` and pass the ``guards``."""

    parent: Entries
    children: tuple[Children, ...]
    guards: tuple[Guard, ...] = ()

    def match(self, label: Hashable) -> dict[str, int] | None:
        """Return the values of the variables, if this applies to a label."""
        entries, values = entries_of(label), dict[str, int]()
        if len(entries) != len(self.parent):
            return None
        for entry, form in zip(entries, self.parent, strict=True):
            if isinstance(form, str) or isinstance(entry, str):
                if entry != form:
                    return None
                continue
            for name, coefficient in form.terms:
                values.setdefault(name, (entry - form.constant) // coefficient)
            if form.at(values) != entry:
                return None
        passes = (RELATIONS[r](a.at(values), b.at(values)) for a, r, b in self.guards)
        return values if all(passes) else None

    def written(self, latex: bool = False, is_bracketed: bool = False) -> str:
        """Return the text, or a row of an ``aligned`` environment."""
        children = "".join(c.written(latex, is_bracketed) for c in self.children)
        relations = _TEX_RELATIONS if latex else {}
        guards = ", ".join(f"{a} {relations.get(r, r)} {b}" for a, r, b in self.guards)
        arrow, empty, word = (" -> ", "ε", " if ")
        if latex:
            arrow, empty, word = r" &\to ", r"\varepsilon", r" \quad \text{if } "
        condition = word + guards if guards else ""
        return written_label(self.parent, latex) + arrow + (children or empty) + condition


def entries_of(label: Hashable) -> tuple[Any, ...]:
    """Return the entries of a label. One that has a single entry is that entry."""
    return label if isinstance(label, tuple) else (label,)


def label_at(entries: Entries, values: Mapping[str, int]) -> Hashable:
    """Return a label, for some values of its variables."""
    label = tuple([e if isinstance(e, str) else e.at(values) for e in entries])
    return label if len(label) > 1 else label[0]


def moved(entries: Entries, step: tuple[int, ...], times: int) -> Entries:
    """Return the label that is so many steps further."""
    pairs = zip(entries, step, strict=True)
    return tuple(e if isinstance(e, str) else e.plus(Affine(d), times) for e, d in pairs)


def difference(first: Entries, last: Entries) -> list[Affine] | None:
    """Return what is added to each entry, if the labels have the same length and colours."""
    if len(first) != len(last):
        return None
    found = []
    for a, b in zip(first, last, strict=True):
        if isinstance(a, Affine) and isinstance(b, Affine):
            found.append(b.plus(a, -1))
        elif a == b:
            found.append(Affine(0))
        else:
            return None
    return found


def usual_step(first: Entries, last: Entries) -> tuple[int, ...]:
    """Return the step of a range that shows only its ends. It is the one for large variables."""

    def sign(gap: Affine) -> int:
        numbers = [c for _, c in gap.terms] or [gap.constant]
        return 1 if max(numbers) > 0 else -1 if min(numbers) < 0 else 0

    return tuple(map(sign, difference(first, last) or ()))


def written_label(entries: Iterable[object], latex: bool = False) -> str:
    """Return a label as text or LaTeX. A last colour in lower case is a subscript."""

    def one(entry: object) -> str:
        return rf"\mathrm{{{escaped(entry)}}}" if latex and isinstance(entry, str) else str(entry)

    *others, last = entries
    if others and isinstance(last, str) and last[:1].islower():
        subscript = f"{{{one(last)}}}" if latex or len(last) > 1 else last
        return f"({', '.join(map(one, others))})_{subscript}"
    return f"({', '.join(map(one, [*others, last]))})"
