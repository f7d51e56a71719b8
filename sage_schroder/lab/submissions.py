"""Text for FindStat and the OEIS. Nothing here opens a connection."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, SupportsIndex

from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_schroder.notation.items import items_of
from sage_schroder.notation.terms import read_terms
from sage_schroder.sets.distributions import check_finite
from sage_schroder.statistics.named import element_type, resolve
from sage_schroder.support.arguments import describe, integer, is_instance
from sage_schroder.support.budget import afford, operations


def _as_list(x: Iterable[object]) -> str:
    return str(list(x))


def _as_rows(x: Iterable[Iterable[object]]) -> str:
    return str([list(row) for row in x])


def _as_blocks(x: Iterable[Iterable[int]], outer: str, inner: str) -> str | None:
    """The braces of a set partition and its kin, whose ground set must be 1, ..., n."""
    blocks = [list(block) for block in x]
    ground = {entry for block in blocks for entry in block}
    if ground != set(range(1, len(ground) + 1)):
        return None
    blocks = [sorted(block) for block in blocks]
    if outer + inner != "[]{}":  # only an ordered set partition has an order of its own
        blocks.sort()
    text = ",".join(inner[0] + ",".join(map(str, block)) + inner[1] for block in blocks)
    return outer[0] + text + outer[1]


def _as_pairs(points: list[object], pairs: Iterable[Any], order: Callable[..., Any] = list) -> str:
    number = {point: index for index, point in enumerate(points)}
    return str((sorted(tuple(order(map(number.get, pair))) for pair in pairs), len(points)))


def _as_graph(graph: Any) -> str | None:
    if graph.has_loops() or graph.has_multiple_edges():
        return None
    points = graph.vertices(sort=False)
    if set(points) == set(range(len(points))):
        points.sort()
    return _as_pairs(points, graph.edges(labels=False, sort=False), sorted)


def _as_decorated(w: Iterable[int]) -> str:
    entries = (str(v) if abs(v) != i else "+" if v > 0 else "-" for i, v in enumerate(w, 1))
    return f"[{','.join(entries)}]"


def _as_shape(tree: object) -> str | None:
    return None if str(tree).strip("[]., ") else str(tree)


def _as_cartan_type(kind: Any) -> str | None:
    """FindStat has the irreducible finite root systems, each under one name."""
    if not (kind.is_finite() and kind.is_irreducible() and kind.is_crystallographic()):
        return None
    letter, rank = kind.type(), int(kind.rank())
    letter = {"B1": "A", "C1": "A", "C2": "B", "D3": "A"}.get(f"{letter}{rank}", letter)
    return str([letter, rank]) if rank and letter in tuple("ABCDEFG") else None


# A class of Sage's for each collection, subclasses first. No form depends on options of display.
_FORMS: dict[str, Callable[[Any], str | None]] = {
    "combinat.permutation.Permutation": _as_list,
    "combinat.dyck_word.DyckWord_complete": _as_list,
    "combinat.partition.Partition": _as_list,
    "combinat.composition.Composition": _as_list,
    "combinat.parking_functions.ParkingFunction": _as_list,
    "combinat.colored_permutations.SignedPermutation": _as_list,
    "combinat.decorated_permutation.DecoratedPermutation": _as_decorated,
    "combinat.core.Core": lambda core: str((list(core), core.k())),
    "combinat.tableau.SemistandardTableau": _as_rows,
    "combinat.gelfand_tsetlin_patterns.GelfandTsetlinPattern": _as_rows,
    "combinat.plane_partition.PlanePartition": _as_rows,
    "combinat.skew_partition.SkewPartition": _as_rows,
    "combinat.alternating_sign_matrix.AlternatingSignMatrix": lambda a: _as_rows(a.to_matrix()),
    "combinat.perfect_matching.PerfectMatching": lambda x: _as_blocks(x, "[]", "()"),
    "combinat.set_partition.SetPartition": lambda x: _as_blocks(x, "{}", "{}"),
    "combinat.set_partition_ordered.OrderedSetPartition": lambda x: _as_blocks(x, "[]", "{}"),
    "combinat.binary_tree.BinaryTree": _as_shape,
    "combinat.ordered_tree.OrderedTree": _as_shape,
    "combinat.words.finite_word.FiniteWord_class": lambda word: (
        "".join(map(str, word)) if set(map(str, word)) <= {"0", "1"} else None
    ),
    "combinat.root_system.cartan_type.CartanType_abstract": _as_cartan_type,
    "combinat.posets.posets.FinitePoset": lambda P: _as_pairs(list(P), P.cover_relations()),
    "graphs.graph.Graph": _as_graph,
}


def _findstat_text(x: object) -> str:
    forms = (
        form for kind, form in _FORMS.items() if is_instance(x, *f"sage.{kind}".rsplit(".", 1))
    )
    text = next((form(x) for form in forms), None)
    if text is None:
        raise ValueError(
            f"{describe(x)} is in no collection of FindStat: "
            "carry the statistic to one, such as the permutations, with a bijection"
        )
    return text.replace(" ", "")


def _afford_lines(lines: int, width: int) -> None:
    """Each line is held as a string of its own, and once more in the whole text."""
    afford(
        "this text for FindStat",
        operations(lines * (10**4 + 200 * width)),
        lines * (80 + 2 * width),
    )


def to_findstat(P: Parent, statistic: object) -> str:
    r"""
    Return a line ``object => value`` for each element, as FindStat takes a statistic.

    Sage's FindStat interface submits 1,200 values at most. It has collections for permutations,
    Dyck paths and many of Sage's sets. Other elements, such as Schröder paths and di-sk trees, are
    refused: carry their statistic to permutations with a bijection first.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: print(lab.to_findstat(SeparablePermutations(2), "iar"), end="")
        [1,2] => 2
        [2,1] => 1
        sage: print(lab.to_findstat(Cores(3, 2), len), end="")
        ([2],3) => 1
        ([1,1],3) => 2
    """
    check_finite(P)
    function = resolve(statistic, element_type(P))
    lines: list[str] = []
    for x in P:
        text = _findstat_text(x)
        if not lines:
            with suppress(ImportError):  # Sage counts some sets only with parts that are optional
                _afford_lines(int(P.cardinality()), len(text))
        _afford_lines(len(lines) + 1, len(text))
        value = Integer(integer(function(x), f"the value on {describe(x)}"))
        lines.append(f"{text} => {value!s}\n")
    return "".join(lines)


def _along_rows(items: list[Any]) -> list[Any]:
    """Return the entries of rows in one list. Rows of two are an index and a term, and stay."""
    rows = [item if isinstance(item, (list, tuple)) else [item] for item in items]
    if len(rows) > 1 and all(len(row) == 2 for row in rows):
        return items
    return [entry for row in rows for entry in row]


def to_bfile(terms: object, offset: SupportsIndex | None = None) -> str:
    r"""
    Return an OEIS b-file: a line ``n a(n)`` for each term, with n from ``offset``.

    Without an offset, n starts at the first index that the ``terms`` state, or else at 0. A list of
    rows is read row by row, as the OEIS reads a triangle. The OEIS advises against terms
    of more than 1,000 digits.

    EXAMPLES::

        sage: from sage_schroder import SchroderTriangle, lab
        sage: lab.to_bfile(SchroderTriangle().column(0, 4), 0)
        '0 1\n1 1\n2 3\n3 11\n'
    """
    rows = None if hasattr(terms, "readline") else items_of(terms)
    flat, stated = read_terms(terms if rows is None else _along_rows(rows))
    first = (stated or 0) if offset is None else integer(offset, "the offset")
    # Sage's integers print at any length, and Python's do not.
    numbers = (Integer(integer(term, f"term {n}")) for n, term in enumerate(flat, first))
    return "".join(f"{n} {number!s}\n" for n, number in enumerate(numbers, first))
