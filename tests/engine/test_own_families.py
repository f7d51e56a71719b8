"""Families from texts. Random ones are held against brute force beside this file."""

import pickle
from math import comb

import pytest
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as SageSuite

from sage_schroder import RecursiveFamily, SchroderPaths, Statistic

MOTZKIN = {"path": {"empty": "", "level": "L{path}", "arch": "U{path}D{path}"}}
Motzkin = RecursiveFamily("Motzkin paths", MOTZKIN)


def test_known_families():
    ternary = RecursiveFamily("Trees", {"t": {"leaf": ".", "node": "({t}{t}{t})"}}, {"(": 1})
    for n in (0, 5, 200, 3000):
        assert ternary(n).cardinality() == comb(3 * n, n) // (2 * n + 1)
    arches = Motzkin(30).distribution(Statistic("number_of_cases", "arch"))
    assert arches == {k: comb(30, 2 * k) * comb(2 * k, k) // (k + 1) for k in range(16)}
    sorts = {"p": {"empty": "", "level": "H{p}", "arch": "U{p}D{p}"}}
    ours = RecursiveFamily("Paths", sorts, sizes={"U": 1, "H": 1})
    assert list(map(str, ours(5))) == list(map(str, SchroderPaths(5)))


def test_sets_and_objects_behave():
    for P in (Motzkin(), Motzkin(6), Motzkin(6).where(Statistic("number_of_cases", "level"), 2)):
        SageSuite(P).run(raise_on_failure=True, max_runs=30)
    assert RecursiveFamily("Motzkin paths", MOTZKIN)(4) is Motzkin(4)
    assert pickle.loads(pickle.dumps(Motzkin)) == Motzkin != RecursiveFamily("Others", MOTZKIN)
    assert RecursiveFamily("Others", MOTZKIN)()("L") not in Motzkin()
    assert Motzkin()("\ufeff U L\nD ") == Motzkin(3)("ULD")
    assert Motzkin()(repr(Motzkin(0).first())).size() == 0
    deep = "U" * 20000 + "D" * 20000
    assert str(Motzkin()(deep)) == deep


def test_several_sorts_left_recursion_and_gaps_in_the_sizes():
    sorts = {"tree": {"node": "[{forest}]"}, "forest": {"none": "", "more": "{forest}{tree}"}}
    trees = RecursiveFamily("Plane trees", sorts)
    assert [trees(n).cardinality() for n in range(9)] == [0, 0, 1, 0, 1, 0, 2, 0, 5]
    assert list(map(str, trees()[:4])) == ["[]", "[[]]", "[[[]]]", "[[][]]"]
    (forest,) = trees()("[[][]]").parts()
    assert (str(forest), forest in trees(), pickle.loads(pickle.dumps(forest))) == (
        "[][]",
        False,
        forest,
    )
    assert RecursiveFamily("Coins", {"coin": {"heads": "H", "tails": "TT"}})().cardinality() == 2


def test_any_text_stays_text():
    odd = RecursiveFamily("%odd", {'a "b': {"end": "}}$", "on": '\\/"%e\u0301{{{a "b}'}})
    word = odd()('\\/"%é{}$')
    assert (word.size(), odd(8).list()) == (8, [word])
    assert "\\%" in latex(word)
    assert "\\$" in latex(word)


@pytest.mark.parametrize(
    ("sorts", "sizes", "cause"),
    [
        ({"s": {"one": "1", "sum": "{s}+{s}"}}, None, r"is ambiguous.*'1\+1\+1'"),
        ({"s": {"one": "x", "same": "x"}}, None, "is ambiguous"),
        ({"s": {"e": "", "if": "i{s}", "else": "i{s}e{s}"}}, None, "is ambiguous"),
        ({"s": {"e": "", "a": "a{s}a", "b": "b{s}b"}}, None, "not LALR"),
        ({"s": {"e": "", "two": "{s}{s}"}}, None, "infinitely many objects of one size"),
        (MOTZKIN, {"U": 1}, "infinitely many objects of one size"),
        (MOTZKIN, {"H": 1}, "'H', which is no character"),
        (MOTZKIN, {"U": -1}, "non-negative"),
        ({"s": {"more": "a{s}"}}, None, "'s' has no object"),
        ({"s": {"e": "", "more": "a{t}"}}, None, r"a part \{t\}, but the sorts are s"),
        ({"s": {"e": "{"}}, None, "lone brace"),
        ({"s": {"e": 1}}, None, "a name and a text"),
        ({"empty": "", "level": "L{path}"}, None, "a dictionary of cases"),
        ({"s": {str(i): f"<{i}>" for i in range(300)}}, None, "cases is limited"),
    ],
)
def test_a_bad_grammar_is_refused(sorts, sizes, cause):
    with pytest.raises(ValueError, match=cause):
        RecursiveFamily("Things", sorts, sizes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("UDD", "character 3, 'D'"),
        ("U x", "character 3 is 'x'"),
        ("UL", "ends too soon"),
        (3, "its text"),
    ],
)
def test_a_bad_text_is_refused(text, cause):
    assert text not in Motzkin()
    with pytest.raises(ValueError, match=cause):
        Motzkin()(text)


@pytest.mark.parametrize("empty", ["", "ε", "ϵ", "∅", " ε ", " ", "\ufeffε\n"])
@pytest.mark.parametrize("arch", ["U{S}D{S}", "U {S} D {S}", " U\u00a0{ S }\tD\u200b{S}\n"])
def test_spaces_and_the_sign_for_the_empty_text_are_no_letters(empty, arch):
    Dyck = RecursiveFamily("Dyck paths", {"S": {"empty": empty, "arch": arch}})
    assert [Dyck(n).cardinality() for n in range(9)] == [1, 0, 1, 0, 2, 0, 5, 0, 14]
    assert Dyck == RecursiveFamily("Dyck paths", {"S": {"empty": "", "arch": "U{S}D{S}"}})
    assert str(Dyck()("U U D D")) == "UUDD" and Dyck()("ε").size() == 0
    assert pickle.loads(pickle.dumps(Dyck)) == Dyck


def test_braces_and_the_names_of_sorts_outlive_the_spaces():
    Sets = RecursiveFamily("Sets", {"a ε": {"end": "ε", "more": "{{ {a ε} }} {a ε}"}})
    assert list(map(str, Sets(4))) == ["{}{}", "{{}}"]


def test_a_space_or_an_epsilon_is_a_letter_if_sizes_names_it():
    sorts = {"w": {"end": "", "space": " {w}", "letter": "ε{w}"}}
    Words = RecursiveFamily("Words", sorts, {" ": 1, "ε": 1})
    assert list(map(str, Words(2))) == ["  ", " ε", "ε ", "εε"]
    assert [Words()(str(w)) for w in Words(2)] == Words(2).list()
    with pytest.raises(ValueError, match="'letter' has ε or ∅ within a longer text"):
        RecursiveFamily("Words", sorts)
    with pytest.raises(ValueError, match="ambiguous.*is a letter only if sizes names it"):
        RecursiveFamily("Trees", {"t": {"leaf": "ε", "node": "({t} {t})"}})
