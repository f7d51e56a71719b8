"""Input as people type it gives the clean object, or an error that names the cause."""

import numpy
import pytest
from permuta import Perm
from sage.combinat.binary_tree import LabelledBinaryTree
from sage.combinat.dyck_word import DyckWord
from sage.combinat.permutation import Permutation
from sage.rings.integer import Integer

from sage_schroder import DiSkTree, SchroderPath, SeparablePermutation, SeparablePermutations

READ = [
    (SchroderPath, "UUHDD", ["uuhdd", " U U\tH\r\nD\u00a0D ", "U,U,F,D,D", "\ufeffUULDD", "U²HD²"]),
    (
        SchroderPath,
        "UUHDD",
        ["U^2 H D^{2}", "U ^ 2 H (D)^{ 2 } H^0", list("uUHDD"), "['U', 'UHDD']"],
    ),
    (SchroderPath, "UHD", [[1, 0, -1], (1, Integer(0), -1), "[1, 0, −1]", numpy.array([1, 0, -1])]),
    (SchroderPath, "UDUDUDHUDUDUDH", ["((UD)^3 H)^2", "(" * 5000 + "(UD)^3H" + ")" * 5000 + "^2"]),
    (SchroderPath, "UUDD", [DyckWord([1, 1, 0, 0])]),
    (SchroderPath, "", ["", " ", [], "[]", "ε", "(UD)^0"]),
    (SeparablePermutation, [3, 1, 2], ["312", "3 1 2", "3,1,2", "[3, 1, 2]", "\ufeff3, 1, 2\r\n"]),
    (
        SeparablePermutation,
        [3, 1, 2],
        ["(1,3,2)", "(1 3 2)", [(1, 3, 2)], "[(1, 3, 2)]", ((1, 3, 2),)],
    ),
    (
        SeparablePermutation,
        [3, 1, 2],
        [numpy.array([3, 1, 2]), Perm((2, 0, 1)), Permutation([3, 1, 2])],
    ),
    (SeparablePermutation, [2, 1, 4, 3], ["(1,2)(3,4)", "(3,4) (2,1)", [(1, 2), (3, 4)]]),
    (SeparablePermutation, [], ["", "[]", "()", []]),
    (DiSkTree, "((.+.)-.)", [" ( (. ⊕ .) ⊖ . )\n", "((.+.)−.)", [[None, "+", []], "-", "."]]),
    (DiSkTree, "(.-.)", [(None, -1, None), LabelledBinaryTree([None, None], label="-")]),
]
REFUSED = [
    (SchroderPath, "UDDU", "step 3 goes below the axis"),
    (SchroderPath, "UDDX", "step 3 goes below the axis"),
    (SchroderPath, "U^2XD", "step 3 is 'X'"),
    (SchroderPath, "UUD", "ends at height 1"),
    (SchroderPath, "NE", "from_square_grid"),
    (SchroderPath, "U2D2", "step 2 is '2'"),
    (SchroderPath, "H^1 2", "step 2 is '2'"),
    (SchroderPath, "H^-1", "needs a whole number"),
    (SchroderPath, "H^2^3", "follows no step"),
    (SchroderPath, "(UD", "never closed"),
    (SchroderPath, "UD)", "closes nothing"),
    (SchroderPath, "(())", "hold no step"),
    (SchroderPath, [1, 2], "step 2 is 2"),
    (SchroderPath, [1, 0], "ends at height 1"),
    (SchroderPath, [True, -1], "step 1 is True"),
    (SchroderPath, {"U", "D"}, "give a word"),
    (SchroderPath, "(UD)^99999999999", "limited to 100000000"),
    (SchroderPath, "((UD)^99999)^99999", "limited to 100000000"),
    (SchroderPath, "H^" + "9" * 5000, "limited to 100000000"),
    (SchroderPath.from_square_grid, "EN", "step 1 goes below the diagonal"),
    (SchroderPath.from_square_grid, "NHE", "not N, E or D"),
    (SchroderPath.from_hill_decomposition, ["H", "UD"], "has a hill"),
    (SeparablePermutation, [2, 0, 1], "starts from 0"),
    (SeparablePermutation, "201", "starts from 0"),
    (SeparablePermutation, (3, 1, 2), "ambiguous"),
    (SeparablePermutation, [1, 1], "1 is repeated"),
    (SeparablePermutation, [1, 10**5000], "not between 1 and 2"),
    (SeparablePermutation, [1.0, 2.0], "must be an integer"),
    (SeparablePermutation, "12345678910", "need spaces or commas"),
    (SeparablePermutation, "1,,2", "missing"),
    (SeparablePermutation, "1 2 x", "character 'x'"),
    (SeparablePermutation, "(1,2)(2,3)", "repeated"),
    (SeparablePermutation, "(1,2)3", "not a cycle"),
    (SeparablePermutation, "(1,99999999999)", "limited to"),
    (SeparablePermutation, {2, 1}, "give a list"),
    (DiSkTree, "((.-.)+(.+.))", "node 3 is the right child of node 2"),
    (DiSkTree, "(.+.", r"it ends where there should be '\)'"),
    (DiSkTree, "(.*.)", r"character 3 is '\*'"),
    (DiSkTree, "..", "should be the end"),
    (DiSkTree, [None, None], "neither empty nor"),
    (DiSkTree, [None, "x", None], "not a sign"),
    (DiSkTree.from_iar_decomposition, ["(.+.)"], "piece 1 is a direct sum"),
]


@pytest.mark.parametrize("case", range(len(READ)))
def test_forms(case):
    kind, clean, forms = READ[case]
    for form in forms:
        assert kind(form) == kind(clean)
        assert str(kind(form)) == str(clean)


@pytest.mark.parametrize("case", range(len(REFUSED)))
def test_refusals(case):
    kind, given, cause = REFUSED[case]
    with pytest.raises(ValueError, match=cause):
        kind(given)


def test_a_parent_reads_a_tuple_as_one_line():
    assert SeparablePermutations(3)((3, 1, 2)) == [3, 1, 2]


def test_an_element_does_not_share_the_list_it_was_made_from():
    entries = [2, 1]
    w = SeparablePermutation(entries)
    entries.reverse()
    assert w == [2, 1]


@pytest.mark.parametrize(
    ("kind", "seeds", "alphabet"),
    [
        (SchroderPath, ["UUHDD", "((UD)^3 H)^{2}", "[1, 0, -1]"], "UDHfl^(){}[]0123-+,' ²ßſ"),
        (SeparablePermutation, ["3 1 2", "[2, 1, 4, 3]", "(1,2)(3,4)", "4312"], "01234,()[] -.٣"),
        (DiSkTree, ["((.+.)-(.+.))", "(. ⊕ (. ⊖ .))"], "().+-⊕⊖− x"),
    ],
)
def test_damaged_text_is_valid_or_refused(kind, seeds, alphabet, rng):
    accepted = 0
    for _ in range(5000):
        text = list(rng.choice(seeds))
        for _ in range(rng.randint(1, 3)):
            place = rng.randint(0, len(text))
            text[place : place + rng.randint(0, 2)] = rng.choices(
                alphabet + "\0\ud800\n", k=rng.randint(0, 2)
            )
        try:
            x = kind("".join(text))
        except ValueError as error:
            assert " is not " in str(error) or "limited" in str(error)
        else:
            accepted += 1
            assert kind(str(x)) == x
    assert 100 < accepted < 4000
