"""Succession rules and their trees, against the trees written out and published terms."""

import pickle
from collections import Counter
from random import Random

import pytest
from literal.systems import derivations
from sage.misc.randstate import set_random_seed
from sage.misc.sage_unittest import TestSuite as Suite

from sage_schroder import GeneratingTree, Statistic, SuccessionRule
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.grammars.counting import coefficients
from sage_schroder.limits import LimitError
from sage_schroder.support.budget import within

WEST = GeneratingTree(2, "(k) -> (3)...(k+1)(k+1)")


def nodes(root, children, n):
    """Return the choices and the label of each node at a depth, from left to right."""
    level = [([], root)]
    for _ in range(n):
        level = [([*c, i], x) for c, label in level for i, x in enumerate(children(label))]
    return level


PIECES = {
    "(k+1)": lambda k: [k + 1],
    "(k+2)^2": lambda k: [k + 2] * 2,
    "(k)": lambda k: [k],
    "(2)": lambda k: [2],
    "(1)^k": lambda k: [1] * k,
    "(3)^{2k+1}": lambda k: [3] * (2 * k + 1),
    "[(0)...(k-1)]": lambda k: [*range(k)],
    "[(3)...(k+1)]": lambda k: [*range(3, k + 2)],
    "[(k)...(2)]": lambda k: [*range(k, 1, -1)],
    "[(k)...(k+2)]": lambda k: [k, k + 1, k + 2],
    "[(1)^2...(k-2)^2]": lambda k: sorted(2 * [*range(1, k - 1)]),
    "[(1)(3)...(k)]": lambda k: [*range(1, k + 1, 2)],
    "[(k+1)(k-2)...(0)]": lambda k: [*range(k + 1, -1, -3)],
}
PARENTS = {
    "(2)": lambda label: None,
    "(k) if k < 3": lambda label: label if label < 3 else None,
    "(k) if k != 4": lambda label: label if label != 4 else None,
    "(k+1) if k ≥ 2": lambda label: label - 1 if label >= 3 else None,
    "(2k) if 1 < k <= 3": lambda label: label // 2 if label in (4, 6) else None,
    "(2k+1)": lambda label: label // 2 if label % 2 else None,
}


def random_rule(seed):
    """Return a rule as text, and as a function that was written apart from the reader."""
    random = Random(seed)
    general, special = (random.choices(list(PIECES), k=random.randint(1, 3)) for _ in range(2))
    parent = random.choice(list(PARENTS))
    label, _, guard = parent.partition(" ")
    first = f"{label} -> {'(5)(0)' if label == '(2)' else ''.join(special)} {guard}"

    def children(label):
        if parent == "(2)" and label == 2:
            return [5, 0]
        k = PARENTS[parent](label)
        pieces, k = (general, label) if k is None else (special, k)
        return [child for piece in pieces for child in PIECES[piece](k)]

    return random.randint(0, 3), f"{first}; (k) -> {''.join(general)}", children


def levels(root, children, n):
    rows = [Counter([root])]
    for _ in range(n):
        rows.append(Counter())
        for label, count in rows[-2].items():
            for child in children(label):
                rows[-1][child] += count
    return rows


@pytest.mark.parametrize("seed", range(25))
def test_a_random_tree_against_its_nodes(seed):
    root, text, children = random_rule(seed)
    T, expected = GeneratingTree(root, text if seed % 3 else children), nodes(root, children, 3)
    assert [(node.choices(), node.label()) for node in T(3)] == expected
    for rank in range(0, len(expected), 11):
        assert (T(3).rank(expected[rank][0]), T(3)[rank].choices()) == (rank, expected[rank][0])
    assert [node.choices() for node in T(3).where(label=[2, 5])] == [
        choices for choices, label in expected if label in (2, 5)
    ]
    assert T(9).distribution("label") == levels(root, children, 9)[9]


def test_the_systems_of_random_rules_count_their_nodes():
    derived = 0
    for seed in range(60):
        root, text, children = random_rule(seed)
        rule = SuccessionRule(root, text)
        assert SuccessionRule(repr(rule)) == SuccessionRule(rule._latex_()) == rule
        assert all(rule.children(k) == children(k) for k in range(12)), text
        try:
            system = rule.machine().system()
        except NotAlgebraicError:
            assert "(2k+1) ->" in text
            continue
        found = [sum(term.values()) for term in coefficients(system, 14)]
        assert found == [row.total() for row in levels(root, children, 14)], text
        derived += 1
    assert derived > 45


def test_the_derivations_for_a_sampler_spell_each_node_once():
    for seed in range(40):
        root, text, children = random_rule(seed)
        if "(2k+1) ->" not in text:
            family = GeneratingTree(root, text)().family
            system, decode, *_ = family.engines[0].coded((), ())
            words = Counter({w: c for (n, _, w), c in derivations(system, 2).items() if n == 2})
            found = sorted(family.from_code(decode(word)).choices() for word in words.elements())
            assert found == [choices for choices, _ in nodes(root, children, 2)], text


@pytest.mark.parametrize(
    ("root", "text", "terms"),
    [
        (1, "(k) → (1)(2)…(k+1)", [1, 2, 5, 14, 42, 132]),  # A000108
        (1, "(k) -> (1)(2)...(k-1)(k+1)", [1, 1, 2, 4, 9, 21, 51]),  # A001006
        (2, "(k) -> (3)(4)...(k)(k+1)(k+1)", [1, 2, 6, 22, 90, 394]),  # A006318
        (2, "(2k) -> (2)(4)^2(6)^2...(2k)^2(2k+2)", [1, 2, 6, 22, 90, 394]),
        (2, "(k) -> (2)^{k-1}(k+1)", [1, 2, 5, 13, 34, 89]),  # A001519
        (3, "(k) -> (3)(4)...(k+2)", [1, 3, 12, 55, 273, 1428]),  # A001764
        ("A", "(A) -> (B); (B) -> (A)(B)", [1, 1, 2, 3, 5, 8]),
        ("(1)_a", "(k)_a -> (1)_b...(k)_b; (k)_b -> (k+1)_a", [1, 1, 1, 2, 2, 5, 5, 14]),
    ],
)
def test_published_rules_have_their_equations(root, text, terms):
    T = GeneratingTree(root, text)
    assert [T(n).cardinality() for n in range(len(terms))] == terms
    assert list(T().equation().recurrence()[: len(terms)]) == terms


@pytest.mark.parametrize(
    ("root", "rule", "terms", "cause"),
    [
        (
            2,
            "(k) -> (k)^{k-1}(k+1)",
            [1, 2, 5, 15, 52, 203],
            "number of its copies grow",
        ),  # A000110
        (1, lambda k: [k] * k + [k + 1], [1, 2, 5, 15, 52, 203], "is a function"),
        (1, "(k) -> (k+1)^k", [1, 1, 2, 6, 24, 120], "number of its copies grow"),
        (1, "(k) -> (1)...(2k)", [1, 2, 6, 26, 166, 1626], "multiple of its parent's"),  # A002449
        (  # Baxter, A001181
            (1, 1),
            "(h,k) -> (1,k+1), ..., (h,k+1),\n (h+1,1), ..., (h+1,k)",
            [1, 2, 6, 22, 92, 422, 2074],
            "two entries",
        ),
        (  # semi-Baxter, A117106
            (1, 1),
            "(h,k) -> (1,k+1), ..., (h,k+1), (h+k,1), ..., (h+1,k)",
            [1, 2, 6, 23, 104, 530, 2958],
            "two entries",
        ),
    ],
)
def test_other_rules_have_counts_and_say_why_they_have_no_equation(root, rule, terms, cause):
    T = GeneratingTree(root, rule)
    assert [T(n).cardinality() for n in range(len(terms))] == terms
    assert [T(4).rank(node) for node in T(4)] == list(range(terms[4]))
    with pytest.raises(NotAlgebraicError, match=f"{cause}.*lab.guess"):
        T().equation()


def test_equations_by_label():
    T = GeneratingTree(
        (1, "A"), "(k, A) -> (1, B)...(k, B)(k+2, A); (2k, B) -> (2k, A); (k, B) -> ε"
    )
    for P, statistic in (
        (WEST(), "label"),
        (T().where(Statistic("label", 1), "B"), Statistic("label", 0)),
    ):
        terms = P.equation(statistic).recurrence()
        assert all(terms[n] == P.subset(n).generating_polynomial(statistic) for n in range(1, 8))
    P = WEST().where(label=[3, 5])
    rows = levels(2, WEST.succession_rule().children, 7)
    assert list(P.equation().recurrence()[:8]) == [row[3] + row[5] for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        "(2); (k) ⇝ (3)(4)⋯(k)(k+1)(k+1).",
        "Root: (2)\nRule: (k) ~> (3), (4), . . ., (k + 1), (k + 1)",
        r"$\Omega = \begin{cases} (2) \\ (k) \rightsquigarrow (3)\cdots(k+1)\,(k+1) \end{cases}$",
        r"\left\{\begin{array}{l} (2)\\ (k)\to(3)(4)\ldots(1+k)(k+1)\end{array}\right.",
        "(2)\u00a0; (𝑘) → (3)…(𝑘+1)(𝑘+1)\u200b",
    ],
)
def test_a_rule_as_papers_write_it(text):
    assert GeneratingTree(text) == GeneratingTree(2, SuccessionRule(text)) == WEST


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(k) -> (1)...(k+1", "it ends where there should be '\\)'"),
        ("(k) -> (1)(j)", "character 11 has the variable j"),
        ("(k) -> (k*k)", "character 10 is '\\*'.*linear"),
        ("(k) -> (1)...", "dots at character 11 need a label"),
        ("(k) -> (k)...(k)", "between equal labels"),
        ("(k) -> (1)(3)...(k)", "dots at character 14 could go on"),
        ("(k) -> (1)(3)^2...(k)^2", "dots at character 16 could go on"),
        ("(k) -> (1)(1)(2)(2)...(k)(k)(k+1)", "could repeat each label"),
        ("(k) -> (1)(1)(2)(2)...(k)", "could repeat each label"),
        ("(k) -> (2)...(2k-2)(2k)", "show their step only after them"),
        ("(k) -> (1)(2)(1)(3)...(1)(k)", "go on by pairs"),
        ("(k) -> (k)(1)(k)(2)...(k)(k-1)", "go on by pairs"),
        ("(k) -> (1)^k...(k)", "different colours, lengths or powers"),
        ("(k) -> (k+1); (1) -> (2)", "character 15 never applies"),
        ("(k) (k+1)", "no arrow"),
        ("(k) ->", "no child"),
        ("k -> 1...k+1", "a label needs brackets"),
        ("(k) -> __import__('os').system('true')", "character 8 is '_'"),
        ("(k) -> (k-1)(k+1)", r"gives \(0\) a child with a negative label"),
        ("(k) -> (k+1) if k < 30", r"no production for \(30\)"),
        ("(2); (k) -> (k)", "the root is given as 1"),
    ],
)
def test_a_bad_rule_is_refused_at_its_place(text, message):
    with pytest.raises(ValueError, match=message):
        GeneratingTree(1, text)


@pytest.mark.parametrize(
    "text", ["(k) -> (2)(4)^2...(k)^2(k+2)", "(2k) -> (2)(4)^2...(2k)^2(2k+2)"]
)
def test_a_label_with_another_power_shows_the_step(text):
    assert GeneratingTree(2, text)().generating_function()[:6] == [1, 2, 6, 22, 90, 394]


@pytest.mark.parametrize(
    "children", ["(1)[(1)...(k)](k)", "(2)[(4)^2...(k)^2](k+2)", "[(2)...(2k)](2k+2)"]
)
def test_a_rule_prints_as_it_is_read(children):
    rule = SuccessionRule(f"(4); (k) -> {children}")
    assert SuccessionRule(str(rule)) == rule


def test_nodes_with_more_children_than_can_be_listed():
    T, n = GeneratingTree(1, "(k) -> (2k)^k"), 40
    assert T(n).cardinality() == 2 ** (n * (n - 1) // 2)
    assert T(n).last().choices() == [2**i - 1 for i in range(n)]
    assert T(n).rank(str(T(n).unrank(3**400))) == 3**400
    with pytest.raises(LimitError):
        GeneratingTree(1, "(k) -> (1)...(2k)")(200).cardinality()


def test_a_long_range_is_counted_after_a_hasty_forecast_refused_it():
    T = GeneratingTree((0, 0), "(0, k) -> (1, k)...(600, k); (h, k) -> ε")
    [route, _] = T().family.engines[0].count(200, ())
    with pytest.raises(LimitError), within(0.001):
        route.forecast()
    assert route.run() == 0


def test_samples_are_uniform():
    set_random_seed(0)
    seen = Counter(WEST(3).random_element() for _ in range(1100))
    assert set(seen) == set(WEST(3))
    assert sum((count - 50) ** 2 / 50 for count in seen.values()) < 60
    assert str(WEST(400).random_element()) in WEST(400)


def test_a_function_is_kept_as_it_was_and_pickles():
    letters = ["a", "b"]
    T = GeneratingTree("", lambda word: [word[-1:] + c for c in letters if c + word[-1:] != "bb"])
    letters.append("c")
    assert [T(n).cardinality() for n in range(6)] == [1, 2, 3, 5, 8, 13]
    for tree in T, WEST:
        for x in tree, tree(), tree(3), tree(3).last(), tree.succession_rule():
            assert pickle.loads(pickle.dumps(x)) == x
    for parent in T(3), WEST():
        Suite(parent).run(raise_on_failure=True, max_runs=10)


def test_a_finite_tree():
    assert GeneratingTree(4, "(k) -> (0)...(k-1)")().cardinality() == 16
    assert GeneratingTree(1, "(k) -> (2k)^2 if k < 9; (k) -> ε")().cardinality() == 31
    assert not GeneratingTree(1, "(k) -> (k)^k(k+1)")().is_finite()
    assert not GeneratingTree(1, lambda k: [k] * k + [k + 1])().is_finite()
    assert len(GeneratingTree(4, range)().list()) == 16
    with pytest.raises(NotImplementedError, match="cannot decide"):
        GeneratingTree(0, lambda k: [k + 1] * (k < 1000))().is_finite()
