"""
The maps to and from Schröder trees, dissections, well-weighted trees, zebras and rectangulations.

Each takes linear time. Some only hand a code from one family to another: the construction is then
in how the family reads that code, for which see :mod:`~sage_schroder.kernels.tilings`.
"""

from typing import Any

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.declarations import Definition, Size, construction, shifted
from sage_schroder.families.dissections import Dissections
from sage_schroder.families.paths.parents import LittleSchroderPaths, SchroderPaths
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.rectangulations import GuillotineRectangulations
from sage_schroder.families.schroder_trees import SchroderTree, SchroderTrees
from sage_schroder.families.trees.parents import DiSkTrees
from sage_schroder.families.well_weighted_trees import WellWeightedTrees
from sage_schroder.families.zebras import Zebras
from sage_schroder.kernels import schroder_trees
from sage_schroder.support.arguments import quote

__all__ = [
    "path_to_zebra",
    "permutation_to_rectangulation",
    "schroder_tree_to_di_sk_tree",
    "schroder_tree_to_dissection",
    "schroder_tree_to_path",
    "schroder_tree_to_well_weighted_tree",
]

_SIGNS = {**dict.fromkeys(["+", "⊕", "1"], "+"), **dict.fromkeys(["-", "−", "⊖", "-1"], "-")}
_CLASSICAL = "classical: Schröder (1870); Stanley, Enumerative Combinatorics 2, section 6.2"


@construction(
    source=_CLASSICAL,
    carries=[
        ("number_of_leaves", "semilength", -1),
        ("number_of_middle_children", "number_of_horizontals"),
        ("last_branch_length", "number_of_returns"),
        ("number_of_twigs", "number_of_peaks"),
        ("number_of_last_branch_twigs", "number_of_hills"),
    ],
    least=1,
)
def schroder_tree_to_path(n: Size = None) -> Definition:
    r"""
    Return the map from ``SchroderTrees(n)`` to ``LittleSchroderPaths(n - 1)``.

    A leaf gives the empty path, and a node whose children give p1, ..., pk gives
    U p1 H p2 ... H p(k-1) D pk.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.schroder_tree_to_path(5).trace("((...)(..))")
        start                ((...)(..))
        take the children    ((...), (..))
        make a path of each  (UHD, UD)
        join them by U, H, D UUHDDUD
    """

    def trace(tree: SchroderTree) -> TraceSteps:
        if children := tuple(tree.children()):
            yield "take the children", children
            yield "make a path of each", tuple(child.to_schroder_path() for child in children)
        yield "join them by U, H, D", tree.to_schroder_path()

    sets = SchroderTrees(n), LittleSchroderPaths(shifted(n, -1))
    return Definition(*sets, schroder_trees.path_of, schroder_trees.of_path, trace)


@construction(
    source=_CLASSICAL,
    carries=[
        ("number_of_leaves", "number_of_nodes", -1),
        ("number_of_internal_nodes", "number_of_sums"),
    ],
    least=1,
)
def schroder_tree_to_di_sk_tree(n: Size = None, sign: str = "+") -> Definition:
    r"""
    Return the map from ``SchroderTrees(n)`` to those ``DiSkTrees(n)`` whose root has this sign.

    A leaf gives the empty tree, and ``(c1...ck)`` gives ``((t1 s t2) s ... tk)``, where s is the
    sign and ti comes from ci with the opposite sign. So for ``+`` the children of the root are the
    components of the permutation.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.schroder_tree_to_di_sk_tree(4, "-").trace("(.(..).)")
        start                       (.(..).)
        take the children           (., (..), .)
        give each the opposite sign (., (.+.), .)
        add them up from the left   ((.-(.+.))-.)
    """
    if (read := _SIGNS.get(str(sign).strip())) is None:
        raise ValueError(f"the sign must be '+' or '-', not {quote(sign)}")
    root = 1 if read == "+" else -1

    def forward(code: bytes) -> bytes:
        return schroder_trees.di_sk_tree_of(code, ord(read))

    def trace(tree: SchroderTree) -> TraceSteps:
        if children := tuple(tree.children()):
            yield "take the children", children
            yield "give each the opposite sign", tuple(c.to_di_sk_tree(-root) for c in children)
        yield "add them up from the left", tree.to_di_sk_tree(root)

    sets = SchroderTrees(n), DiSkTrees(n).where(root_sign={0, root})
    return Definition(*sets, forward, schroder_trees.of_di_sk_tree, trace)


@construction(
    source=_CLASSICAL,
    carries=[
        ("number_of_leaves", "number_of_vertices", 1),
        ("number_of_internal_nodes", "number_of_faces"),
        ("last_branch_length", "number_of_faces_at_last_vertex"),
        ("first_branch_length", "number_of_faces_at_first_vertex"),
        ("root_degree", "base_degree"),
    ],
    least=1,
)
def schroder_tree_to_dissection(n: Size = None) -> Definition:
    r"""
    Return the map from ``SchroderTrees(n)`` to ``Dissections(n + 1)``.

    Each internal node but the root, over the leaves i + 1 to j, gives the diagonal (i, j).

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.schroder_tree_to_dissection(5).trace("((...)(..))")
        start                             ((...)(..))
        a diagonal for each node's leaves (6, ((0,3), (3,5)))
    """

    def trace(tree: SchroderTree) -> TraceSteps:
        yield "a diagonal for each node's leaves", tree.to_dissection()

    return Definition(SchroderTrees(n), Dissections(shifted(n, 1)), (), (), trace)


@construction(
    source="Foata and Zeilberger, A classic proof of a recurrence for a very classical sequence",
    carries=[
        ("number_of_leaves", "number_of_nodes", -1),
        ("number_of_internal_nodes", "number_of_nodes_of_weight_one"),
        ("number_of_middle_children", "number_of_nodes_of_weight_two"),
        ("first_branch_length", "left_branch_length"),
    ],
    least=1,
)
def schroder_tree_to_well_weighted_tree(n: Size = None) -> Definition:
    r"""
    Return the map from ``SchroderTrees(n)`` to ``WellWeightedTrees(n - 1)``.

    A node with children c1, ..., ck becomes ``(c1 2 (c2 2 ... (c(k-1) 1 ck)))``.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.schroder_tree_to_well_weighted_tree(4).trace("(.(..).)")
        start                        (.(..).)
        split each node to the right (.2((.1.)1.))
    """

    def trace(tree: SchroderTree) -> TraceSteps:
        yield "split each node to the right", tree.to_well_weighted_tree()

    return Definition(SchroderTrees(n), WellWeightedTrees(shifted(n, -1)), (), (), trace)


@construction(
    source="in the manner of Delest and Viennot; the zebras are Pergola and Sulanke's",
    carries=[
        ("semilength", "size"),
        ("number_of_peaks", "number_of_white_columns"),
        ("number_of_horizontals", "number_of_black_columns"),
        ("number_of_hills", "number_of_white_unit_columns"),
        ("number_of_ground_horizontals", "number_of_black_unit_columns"),
        ("number_of_returns", "number_of_components"),
    ],
    ours=True,
    proved=False,
)
def path_to_zebra(n: Size = None) -> Definition:
    r"""
    Return a map from ``SchroderPaths(n)`` to ``Zebras(n)``.

    From the bottom 0 and the top 1, a peak gives a white column and an H a black one. Any other U
    raises the top, and any other D the bottom.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.path_to_zebra(4).trace("UUDHDUD")
        start                        UUDHDUD
        a column for each peak and H (0,2,w)(0,2,b)(1,2,w)
    """

    def trace(path: Any) -> TraceSteps:
        yield "a column for each peak and H", path.to_zebra()

    return Definition(SchroderPaths(n), Zebras(n), (), (), trace)


@construction(
    source="Ackerman, Barequet and Pinter, A bijection between permutations and floorplans "
    "(theirs may differ by a symmetry)",
    carries=[
        ("size", "number_of_rooms"),
        ("number_of_descents", "number_of_horizontal_segments"),
        ("number_of_ascents", "number_of_vertical_segments"),
        ("comp", "number_of_vertical_cuts", -1),
        ("number_of_left_to_right_minima", "number_of_rooms_on_left_wall"),
        ("number_of_left_to_right_maxima", "number_of_rooms_on_top_wall"),
        ("number_of_right_to_left_maxima", "number_of_rooms_on_right_wall"),
        ("number_of_right_to_left_minima", "number_of_rooms_on_bottom_wall"),
    ],
    least=1,
)
def permutation_to_rectangulation(n: Size = None) -> Definition:
    r"""
    Return the map from ``SeparablePermutations(n)`` to ``GuillotineRectangulations(n)``.

    A direct sum is a vertical cut and a skew sum a horizontal one. The i-th room stands for the
    i-th entry.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.permutation_to_rectangulation(3).trace("312")
        start            [3, 1, 2]
        eta              (.-(.+.))
        cut at each node (./(.|.))
    """

    def trace(w: Any) -> TraceSteps:
        yield "eta", w.to_di_sk_tree()
        yield "cut at each node", w.to_rectangulation()

    sets = SeparablePermutations(n, nonempty=True), GuillotineRectangulations(n)
    return Definition(*sets, (), (), trace)
