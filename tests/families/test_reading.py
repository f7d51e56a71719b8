"""Input as people type it gives the clean object, or an error that names the cause."""

import itertools
from collections import deque

import numpy
import pytest
from permuta import Av, Basis, MeshPatt, Perm
from sage.combinat.binary_tree import LabelledBinaryTree
from sage.combinat.dyck_word import DyckWord
from sage.combinat.permutation import Permutation, Permutations
from sage.combinat.words.word import Word
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.sets.set import Set

from sage_schroder import DiSkTree, SchroderPath, SeparablePermutation, SeparablePermutations
from sage_schroder.limits import LimitError
from sage_schroder.notation.factors import read_factor, read_factors
from sage_schroder.notation.paths import read_path
from sage_schroder.notation.patterns import read_basis
from sage_schroder.notation.permutations import read_permutation
from sage_schroder.notation.trees import read_tree

ELEVEN = [11, 10, 1, 2, 3, 4, 5, 6, 7, 8, 9]
READ = [
    (SchroderPath, "UUHDD", [r"$U^{2}\,H\;D^2.$", r"\(\mathsf{U}^2 \cdot \mathsf{HDD}\)", "𝑈𝑈𝐻𝐷𝐷"]),
    (SchroderPath, "UDUDH", [r"\left(UD\right)^2 H", "[UD]^2H", "{U, D, U, D, H}", "‘UD’; ‘UDH’"]),
    (SchroderPath, "UHD", ["(1, 0, -1)", "{1,0,-1}", "+1 0 -1", iter("UHD"), Word("UHD")]),
    (SchroderPath, "UHD", ["(1,1)(2,0)(1,−1)", "{{1,1}, {2,0}, {1,-1}}", "[(1,1),(2,0),(1,-1)]"]),
    (SchroderPath, "UD", [[(1, 1), vector([1, -1])], numpy.array([[1, 1], [1, -1]]), "(1,-1)"]),
    (SchroderPath, "UUDD", ["(1,1)^2 (1,-1)^2", (rise for rise in [1, 1, -1, -1])]),
    (SchroderPath, "", [r"$\varepsilon$", "∅", "{}", iter([]), "(H^0)^" + "9" * 40]),
    (SchroderPath.from_square_grid, "UHD", ["(0,1)(1,1)(1,0)", [(0, 1), (1, 1), (1, 0)], "$NDE$"]),
    (
        SeparablePermutation,
        [3, 1, 2],
        ["{3,1,2}", r"$3\,1\,2$.", r"\{3, 1, 2\}", r"3~1\ 2", "[312]"],
    ),
    (SeparablePermutation, [3, 1, 2], [r"\langle 3,1,2\rangle", "Perm((2, 0, 1))", "𝟑𝟏𝟐"]),
    (SeparablePermutation, [3, 1, 2], ["Cycles[{{1, 3, 2}}]", r"$(1\;3\;2)$", "3 1 2".split()]),
    (SeparablePermutation, [3, 1, 2], [map(int, "312"), deque([3, 1, 2]), vector([3, 1, 2])]),
    (SeparablePermutation, ELEVEN, ["(11)(10)123456789", "[11][10]123456789", "BA123456789"]),
    (SeparablePermutation, ELEVEN, [r"{11}\,{10}\,123\,456\,789", "[(11) (10) 1 2 3 4 5 6 7 8 9]"]),
    (SeparablePermutation, list(range(1, 11)), ["123456789(10)", "(10)", "[123456789[10]]"]),
    (SeparablePermutation, list(range(1, 13)), ["(12,)", "".join(f"({i})" for i in range(1, 13))]),
    (SeparablePermutation, [2, 1, *range(3, 35)], ["(1,2)(34)", "(34)(1 2)"]),
    (SeparablePermutation, [], ["ε", "{}", "Perm(())", "Cycles[{}]"]),
    (DiSkTree, "((.+.)-.)", [r"$\left((\cdot\oplus\cdot)\,\ominus\bullet\right)$", "((∅+∅)-∅)"]),
    (DiSkTree, "(.+.)", [[None, r"$\oplus$", None], iter([None, 1, None])]),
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
    (SchroderPath, [1, 0, 1, 0], "DyckWord"),
    (SchroderPath, "1, 1, 0, 0", "DyckWord"),
    (SchroderPath, "1100", "DyckWord"),
    (SchroderPath, "00", "step 1 is '00'"),
    (SchroderPath, " .", r"step 1 is '\.'"),
    (SeparablePermutation, ".", r"character '\.'"),
    (SchroderPath, "[1, 0, 2]", "step 3 is 2, not 1, 0 or -1"),
    (SchroderPath, "U2D2", r"written as in U\^2"),
    (SchroderPath, r"U\,H\ldots D", r"step 3 is '\\ldots'"),
    (SchroderPath, "  [UD)]", r"the \) at character 6 does not match the \["),
    (SchroderPath, "$ U(HD$", "bracket at character 4 is never closed"),
    (SchroderPath, "UH+D", r"step 3 is '\+'"),
    (SchroderPath, "UD...", r"step 3 is '\.'"),
    (SchroderPath, [(1, 1), (1, 0), (1, -1)], r"step 2 is \(1, 0\), not one of .*\(2, 0\)"),
    (SchroderPath, "(0,0) (1,1) (2,0)", "not its points"),
    (SchroderPath, Permutation([]), "give a word"),
    (SchroderPath, itertools.repeat(0), "iterator is limited"),
    (SchroderPath.from_hill_decomposition, SchroderPath("H"), "list"),
    (SeparablePermutation, "(132)", r"ambiguous: write \(1,3,2\) for a cycle, 132 for one-line"),
    (SeparablePermutation, "(12)(34)", "ambiguous"),
    (SeparablePermutation, "(12), (23)", "ambiguous"),
    (SeparablePermutation, "(1)(23)", "ambiguous"),
    (SeparablePermutation, "".join(f"({entry})" for entry in ELEVEN), "ambiguous"),
    (SeparablePermutation, " {3,1;2}", "character ';' at position 6"),
    (SeparablePermutation, "[3, 1, x]", "character 'x' at position 8"),
    (SeparablePermutation, "(1,2)(3,x)", "character 'x' at position 9"),
    (SeparablePermutation, r"$1\,2\dots$", r"character '\\dots' at position 6"),
    (SeparablePermutation, "[3, 1, 2", r"the \[ at character 1 is not closed"),
    (SeparablePermutation, "3, 1, 2]", "character ']' at position 8"),
    (SeparablePermutation, "{{1,3},{2}}", "cycles or rows"),
    (SeparablePermutation, [[1, 3], [2]], "cycles are written as tuples"),
    (SeparablePermutation, "12345678(10)", "10 is not between 1 and 9"),
    (SeparablePermutation, {1: 2, 2: 1}, "give a list"),
    (SeparablePermutation, Set([1, 2]), "give a list"),
    (SeparablePermutation, ZZ["t"]([2, 1]), "give a list"),
    (SeparablePermutation, SchroderPath(""), "give a list"),
    (SeparablePermutation, range(1, 10**30), "limited to"),
    (SeparablePermutation, "(1,100000000)", "4 GB: raise limits.MEMORY"),
    (DiSkTree, " ( . ⊕ ⊖ )", "character 8 is '⊖'"),
    (DiSkTree, r"$(. \otimes .)$", r"character 5 is '\\otimes'"),
    (read_basis, "1-32", "vincular"),
    (read_basis, r"\underline{13}2", "vincular"),
    (read_basis, "21{bar 3}54", "barred"),
    (read_basis, Av([MeshPatt(Perm((0, 1)), [(0, 0)])]), "mesh"),
    (read_basis, "(1,3,2)", "ambiguous"),
    (read_basis, "(132)", "ambiguous"),
    (read_basis, "{123, 21", "do not match"),
    (read_basis, "132, 133", "'133' is not a permutation"),
    (read_basis, {1, 2, 3}, "no order"),
    (read_basis, "", "no pattern"),
    (read_basis, 1.5, "give a list"),
    (read_basis, Permutations(8), "limited to 10000 patterns"),
    (read_basis, itertools.repeat("1"), "limited to 10000 patterns"),
    (read_basis, ["(1,100000000)"], "raise limits.MEMORY"),
    (read_factor, "", "no step"),
    (read_factor, "+U", "must follow a single step"),
    (read_factor, "(UD)+", "must follow a single step"),
    (read_factor, "H++", "must follow a single step"),
    (read_factor, "H+^2", "follows no step"),
    (read_factor, "DDX", "step 3 is 'X'"),
    (read_factors, "U, H", "one factor or several"),
    (read_factors, "UH DU", "one factor or several"),
    (read_factors, [(1, 1), (1, -1)], "ambiguous"),
    (read_factors, 3, "give a factor"),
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
        assert str(kind(form)) == str(clean), form


@pytest.mark.parametrize("case", range(len(REFUSED)))
def test_refusals(case):
    kind, given, cause = REFUSED[case]
    with pytest.raises(ValueError, match=cause):
        kind(given)


BASES = [
    "1324_2143",
    "0213_1032",
    "1324, 2143",
    "1324 2143",
    "1324\r\n2143\r\n",
    "1324 and 2143.",
    "(1324, 2143)",
    "{1324, 2143}",
    r"$\mathrm{Av}(1324,\,2143)$",
    r"\mathfrak{S}_n(1324, 2143)",
    r"1\,3\,2\,4,\ 2\,1\,4\,3",
    "1,3,2,4; 2,1,4,3",
    "[[1, 3, 2, 4], [2, 1, 4, 3]]",
    "{{1,3,2,4},{2,1,4,3}}",
    "['1324', '2143']",
    "1-3-2-4, 2-1-4-3",
    [1324, Integer(2143)],
    {(1, 3, 2, 4), (2, 1, 4, 3)},
    Set(["1324", "2143"]),
    iter(["1324", [2, 1, 4, 3]]),
    numpy.array([[1, 3, 2, 4], [2, 1, 4, 3]]),
    *(form(Av.from_string("1324_2143")) for form in (lambda x: x, str, repr)),
    *(form(Basis.from_string("1324_2143")) for form in (lambda x: x, str, repr)),
]


def test_a_basis_in_any_form():
    for basis in BASES:
        assert sorted(read_basis(basis)) == [[1, 3, 2, 4], [2, 1, 4, 3]], basis
    for one in "312", "3, 1, 2", "[3,1,2]", 312, [3, 1, 2], (3, 1, 2), iter([3, 1, 2]), ["(1,3,2)"]:
        assert read_basis(one) == [[3, 1, 2]], one
    assert read_basis(Perm((2, 0, 1))) == read_basis(Permutation([3, 1, 2])) == [[3, 1, 2]]
    assert read_basis("(11)(10)123456789, 12") == [ELEVEN, [1, 2]]
    assert read_basis(SeparablePermutations(2)) == read_basis(Permutations(2)) == [[1, 2], [2, 1]]
    assert read_basis([]) == read_basis("[]") == []
    assert read_basis([[]]) == read_basis("[[]]") == read_basis(Permutation([])) == [[]]


def test_factors():
    for word in "UH+D", "u h^+ d", r"$U\,F^{+}D$", "UH⁺D":
        assert read_factor(word) == "UH+D"
    assert [read_factor(w) for w in ("u h^2 d", "(DH+)^2", [-1, 1])] == ["UHHD", "DH+DH+", "DU"]
    for both in ["UH", "du", "DU"], {"UH", "DU"}, "UH, DU", "{UH, DU}", "['UH', 'DU']":
        assert read_factors(both) == ["DU", "UH"]
    for one in "UD", "U D", "U^{1}D^{1}", [1, -1], SchroderPath("UD"), DyckWord([1, 0]):
        assert read_factors(one) == ["UD"]
    assert (read_factors(["U", "H"]), read_factors([])) == (["H", "U"], [])


def test_what_is_too_large_for_the_caller_is_no_matter_of_limits():
    shared = None
    for level in range(200):
        shared = [shared, "+-"[level % 2], shared]
    for read, x in [
        (read_permutation, "(1,100000000)"),
        (read_permutation, [(1, 10**12)]),
        (read_permutation, range(1, 10**12)),
        (read_permutation, itertools.count(1)),
        (read_path, "U^50000000 D^50000000"),
        (read_path, "((UD)^99999)^99999"),
        (read_path, itertools.repeat("H")),
        (read_tree, shared),
    ]:
        with pytest.raises(ValueError, match="at most [36] here") as refusal:
            read(x, largest=3)
        assert not isinstance(refusal.value, LimitError)
    assert read_path("U^2000 D^2000 (H^9000)^0", largest=2000) == b"U" * 2000 + b"D" * 2000
    assert read_permutation("(1,2000)", largest=2000) == [2000, *range(2, 2000), 1]


def test_lists_that_share_a_subtree():
    leaf = [None, "-", None]
    assert str(DiSkTree([[leaf, "+", leaf], "+", leaf])) == "(((.-.)+(.-.))+(.-.))"
    leaf[0] = leaf
    with pytest.raises(ValueError, match="contains itself"):
        DiSkTree(leaf)


@pytest.mark.parametrize("read", [read_path, read_permutation, read_tree, read_basis, read_factors])
def test_an_error_of_the_input_itself_comes_through(read):
    with pytest.raises(ZeroDivisionError):
        read(1 // 0 for _ in "x")


@pytest.mark.parametrize("read", [read_path, read_permutation, read_tree, read_basis])
def test_an_error_is_short(read):
    for x in "1x" * 10**4, [[["x" * 99] * 99] * 99] * 99, [10**5000] * 2, {"x" * 999: 1}:
        with pytest.raises(ValueError) as refusal:
            read(x)
        assert len(str(refusal.value)) < 600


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
        (SchroderPath, ["UUHDD", "((UD)^3 H)^{2}", "[1, 0, -1]"], "UDHfl^(){}[]0123-+,' ²ßſ$\\"),
        (
            SeparablePermutation,
            ["3 1 2", "[2, 1, 4, 3]", "(1,2)(3,4)", "4312"],
            "01234,()[]{} -.٣$\\",
        ),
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
            assert " is not " in str(error) or "limited" in str(error), text
        else:
            accepted += 1
            assert kind(str(x)) == x
    assert 100 < accepted < 4000


@pytest.mark.parametrize(
    "name",
    [
        *"S_6 S_{10} S_{n+1} S_m S₆ Sₙ 𝔖₆ 𝒮_n Av_6 Av_n av".split(),
        *r"\Av \Av_n \Av_{12} \mathrm{Av}_{n} \operatorname{Av} \mathfrak{S}_6 \Sym_n".split(),
        r"\mathcal S_n",
    ],
)
def test_a_basis_under_the_name_of_its_class(name):
    for form in "%s(2143, 1324)", r"$%s\left(2143,\,1324\right)$.", r"%s(\{2143, 1324\})":
        assert read_basis(form % name) == [[2, 1, 4, 3], [1, 3, 2, 4]]
    assert read_basis(name + "(321)") == [[3, 2, 1]]
