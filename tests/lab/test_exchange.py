"""What goes to FindStat and to tables, and what Permuta is asked for."""

import csv
import json
from fractions import Fraction

import pytest
from permuta import Av
from sage.combinat.alternating_sign_matrix import AlternatingSignMatrices
from sage.combinat.binary_tree import BinaryTrees, LabelledBinaryTree
from sage.combinat.colored_permutations import SignedPermutations
from sage.combinat.composition import Compositions
from sage.combinat.core import Cores
from sage.combinat.decorated_permutation import DecoratedPermutations
from sage.combinat.dyck_word import DyckWords
from sage.combinat.gelfand_tsetlin_patterns import GelfandTsetlinPatterns
from sage.combinat.ordered_tree import OrderedTrees
from sage.combinat.parking_functions import ParkingFunctions
from sage.combinat.partition import Partitions
from sage.combinat.perfect_matching import PerfectMatchings
from sage.combinat.permutation import Permutations
from sage.combinat.plane_partition import PlanePartitions
from sage.combinat.posets.posets import Poset
from sage.combinat.root_system.cartan_type import CartanType
from sage.combinat.set_partition import SetPartitions
from sage.combinat.set_partition_ordered import OrderedSetPartitions
from sage.combinat.skew_partition import SkewPartitions
from sage.combinat.tableau import SemistandardTableaux, StandardTableaux
from sage.combinat.words.words import Words
from sage.databases.findstat import _SupportedFindStatCollections as COLLECTIONS
from sage.graphs.graph import Graph
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet

from sage_schroder import DiSkTrees, SchroderPaths, SeparablePermutations, lab
from sage_schroder.limits import LimitError


def only(x):
    return FiniteEnumeratedSet([x])


def objects_sent(P):
    return [line.removesuffix(" => 0") for line in lab.to_findstat(P, lambda x: 0).splitlines()]


SETS = {
    "AlternatingSignMatrices": AlternatingSignMatrices(3),
    "BinaryTrees": BinaryTrees(3),
    "BinaryWords": Words([0, 1], 3),
    "Cores": Cores(3, 4),
    "DecoratedPermutations": DecoratedPermutations(3),
    "DyckPaths": DyckWords(3),
    "FiniteCartanTypes": only(CartanType("B3")),
    "GelfandTsetlinPatterns": FiniteEnumeratedSet(GelfandTsetlinPatterns(top_row=[2, 1, 0])),
    "Graphs": only(Graph({2: [0], 3: [2], 1: []}, immutable=True)),
    "IntegerCompositions": Compositions(3),
    "IntegerPartitions": Partitions(4),
    "OrderedSetPartitions": OrderedSetPartitions(3),
    "OrderedTrees": OrderedTrees(4),
    "ParkingFunctions": ParkingFunctions(3),
    "PerfectMatchings": PerfectMatchings(4),
    "Permutations": SeparablePermutations(3),
    "PlanePartitions": PlanePartitions(3),
    "Posets": only(Poset(([0, 1, 2], [(0, 1), (0, 2)]), linear_extension=True)),
    "SemistandardTableaux": SemistandardTableaux(3),
    "SetPartitions": SetPartitions(4),
    "SignedPermutations": SignedPermutations(2),
    "SkewPartitions": SkewPartitions(2),
    "StandardTableaux": StandardTableaux(3),
}


@pytest.mark.parametrize("name", SETS)
def test_findstat_text_is_that_of_sages_interface(name):
    P, collection = SETS[name], COLLECTIONS[name]
    for x, text in zip(P, objects_sent(P), strict=True):
        read = collection.string_to_element(text)
        assert read.is_isomorphic(x) if name == "Posets" else read == x
        if name in ("SkewPartitions", "PlanePartitions"):  # the interface strays from lists here
            assert text == str(json.loads(text)).replace(" ", "")
        else:
            assert text == collection.element_to_string(x).replace(" ", "")


def test_findstat_text_ignores_labels_and_options_of_display():
    assert objects_sent(only(Graph({"a": ["b"]}, immutable=True))) == ["([(0,1)],2)"]
    Partitions.options.display = "exp_high"
    try:
        assert objects_sent(Partitions(2)) == ["[2]", "[1,1]"]
    finally:
        Partitions.options._reset()


def test_cartan_types_have_findstats_names():
    collection = COLLECTIONS["FiniteCartanTypes"]
    for name in "A1 B1 C1 B2 C2 C3 D3 D4 E6 F4 G2 I3 I4 I6".split():
        for kind in CartanType(name), CartanType(name).dual():
            read = collection.string_to_element(*objects_sent(only(kind)))
            assert read in collection.elements_on_level(kind.rank())
            assert read.dynkin_diagram().is_isomorphic(kind.dynkin_diagram(), edge_labels=True)
    for name in "I5", "I2", "H3", "D2", "A0", "A2~":
        with pytest.raises(ValueError, match="no collection of FindStat"):
            objects_sent(only(CartanType(name)))


def test_what_findstat_does_not_have_is_refused():
    labelled = only(LabelledBinaryTree([None, None], label=1))
    others = Words("ab", 2), SetPartitions([2, 3]), DyckWords(3, 1), Permutations([1, 1, 2])
    for P in SchroderPaths(2), DiSkTrees(2), labelled, *others:
        with pytest.raises(ValueError, match="no collection of FindStat"):
            objects_sent(P)
    for P in Permutations(13), SeparablePermutations(100):
        with pytest.raises(LimitError, match="text for FindStat would take"):
            objects_sent(P)


def test_tables_hold_numbers_of_any_length():
    huge, digits = 10**5000, "1" + "0" * 5000
    table = {huge: huge, (1, huge): 1, Fraction(-1, huge): 2, -ZZ["t"].gen(): 3}
    assert list(csv.reader(lab.to_csv(table).splitlines()))[1:] == [
        [f"'{digits}", f"'{digits}"],
        [f"(1, {digits})", "1"],
        [f"'-1/{digits}", "2"],
        ["'-t", "3"],
    ]
    assert rf"{digits} & 7 \\" in lab.to_latex({(huge, huge): 7})
    with pytest.raises(LimitError):
        lab.plot_distribution({huge: 1})


def test_a_spreadsheet_is_told_which_cells_are_text():
    kept = [10**15 - 1, 1 - 10**15, 0, -0.5, "UD", (1, 2), 2 * ZZ["t"].gen()]
    changed = [10**15, Fraction(1, 2), ZZ(-3) / 4, "0011", "1-2", "1e5", "12:30", "(1)", "'a"]
    for value in kept + changed:
        cell = list(csv.reader(lab.to_csv({value: 1}, "v").splitlines()))[1][0]
        assert cell == ("'" if value in changed else "") + str(value)


def test_gamma_vector_of_a_sparse_polynomial():
    t = PolynomialRing(ZZ, "t", sparse=True).gen()
    assert lab.gamma_vector(t**10**12 * (1 + 4 * t + t**2)) == [1, 2]
    assert lab.gamma_vector(0 * t) == []
    with pytest.raises(LimitError):
        lab.gamma_vector(1 + t**10**12)


def test_a_class_of_permuta_is_a_basis():
    assert lab.avoiders(7, Av.from_string("1342")).cardinality() == 2740  # A022558


def test_a_class_that_stops_growing_is_not_refused():
    # Erdős and Szekeres: ten entries hold one of the two patterns.
    assert [lab.avoiders(n, "1234, 4321").cardinality() for n in (0, 9, 400)] == [1, 42**2, 0]
