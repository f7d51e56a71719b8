"""What a picture shows: panels of figures, each with the parts of it that are marked."""

from collections.abc import Collection, Sequence
from difflib import SequenceMatcher
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from sage.combinat.permutation import Permutation

from sage_schroder import limits
from sage_schroder.arguments import describe
from sage_schroder.bijections import Pair, Trace
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.kernels import trees


class Figure(NamedTuple):
    """An object, with the steps, nodes or entries of it that are marked, counted from 0."""

    subject: Any
    marked: Collection[int] = ()
    chains: bool = False


class Panel(NamedTuple):
    """Figures side by side, with lines of text beneath."""

    figures: list[Figure]
    captions: list[str]


class Node(NamedTuple):
    """A node of a tree. Its ``parent`` is an index in the in-order, or -1."""

    sign: str
    depth: int
    parent: int


def nodes_of(tree: Any) -> list[Node]:
    """Return the nodes in in-order."""
    root, left, right, signs = trees.links(tree._code)
    nodes, pending = [Node("", 0, 0)] * (len(signs) - 1), [(root, 0, 0)]
    for number, depth, parent in pending:
        if number:
            nodes[number - 1] = Node(chr(signs[number]), depth, parent - 1)
            pending += [(left[number], depth + 1, number), (right[number], depth + 1, number)]
    return nodes


def _is_drawn(value: Any) -> bool:
    return isinstance(value, (SchroderPath, DiSkTree, Permutation))


def _contents(value: Any) -> tuple[list[Any], list[str]]:
    """Return the objects in a value that can be drawn, and the rest as text."""
    if isinstance(value, Pair):
        return [value[0]], [f"with {describe(value[1])}"]
    if isinstance(value, tuple) and value and all(map(_is_drawn, value)):
        return list(value), []
    return ([value], []) if _is_drawn(value) else ([], [describe(value)])


def _size(x: Any) -> int:
    values = [step.object for step in x] if isinstance(x, Trace) else [x]
    subjects = [subject for value in values for subject in _contents(value)[0]]
    return sum(s.number_of_nodes() if isinstance(s, DiSkTree) else len(s) for s in subjects)


def fits_a_page(x: Any) -> bool:
    """Return whether a notebook should draw this without being asked."""
    return _size(x) <= limits.TYPESET_PARTS


def _highlighted(subject: Any) -> Figure:
    if isinstance(subject, SchroderPath):
        return Figure(subject, {hill + i for hill in subject.hills() for i in (0, 1)})
    return (
        Figure(subject, chains=True)
        if isinstance(subject, DiSkTree)
        else Figure(subject, range(subject.iar()))
    )


def corners(path: Any) -> list[tuple[int, int]]:
    """Return the points that a path goes through."""
    across = accumulate((1 + (step == "H") for step in path), initial=0)
    up = accumulate(((step == "U") - (step == "D") for step in path), initial=0)
    return list(zip(across, up, strict=True))


def segments(path: Any) -> list[Any]:
    """Return the two ends of each step."""
    return list(pairwise(corners(path)))


def _parts(subject: Any) -> Sequence[Any]:
    """Describe each part by what surrounds it, so that a part that moves counts as changed."""
    if not isinstance(subject, DiSkTree):
        return list(subject)
    nodes = nodes_of(subject)
    with_left = {node.parent for index, node in enumerate(nodes) if node.parent > index}
    return [(n.sign, 0 <= n.parent < index, index in with_left) for index, n in enumerate(nodes)]


def _changed(subject: Any, earlier: list[Any]) -> Figure:
    comparable = [other for other in earlier if type(other) is type(subject)]
    if len(comparable) != 1:
        return Figure(subject)
    if isinstance(subject, SchroderPath) and subject.semilength() == comparable[0].semilength():
        drawn = set(segments(comparable[0]))
        return Figure(subject, {i for i, s in enumerate(segments(subject)) if s not in drawn})
    parts = _parts(subject)
    matcher = SequenceMatcher(None, _parts(comparable[0]), parts, autojunk=len(parts) > 500)
    kept = {j + i for _, j, size in matcher.get_matching_blocks() for i in range(size)}
    return Figure(subject, set(range(len(parts))) - kept)


def panels_of(x: Any, mark: bool, limit: int, medium: str) -> list[Panel]:
    """Return one panel for an object, or one for each step of a trace with its change marked."""
    limits.check_limit(_size(x), limit, f"the number of steps, nodes and entries in {medium}")
    if not isinstance(x, Trace):
        subjects, captions = _contents(x)
        return [Panel([_highlighted(s) if mark else Figure(s) for s in subjects], captions)]
    panels = []
    earlier: list[Any] = []
    for name, value in x:
        subjects, captions = _contents(value)
        alone = len(set(map(type, subjects))) == len(subjects)
        figures = [_changed(s, earlier if alone else []) for s in subjects]
        panels.append(Panel(figures, [name, *captions]))
        earlier = subjects
    return panels
