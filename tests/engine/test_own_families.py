"""Families from texts. Random ones are held against brute force beside this file."""

import pickle
from collections import Counter
from itertools import product
from math import comb
from random import Random

import pytest
from lark import Lark
from lark.exceptions import GrammarError
from lark.lexer import Lexer
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as SageSuite

from sage_schroder import RecursiveFamily, RecursiveStatistic, SchroderPaths, Statistic
from sage_schroder.grammars.texts.templates import TextGrammar
from sage_schroder.support.budget import CostError

MOTZKIN = {"path": {"empty": "", "level": "L{path}", "arch": "U{path}D{path}"}}
UNPROVED = {"s": {"any": "{d}", "long": "{d}" + "ab" * 20}, "d": {"e": "", "f": "a{d}b{d}"}}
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
        (UNPROVED, None, "may be ambiguous: the cases 'any' and 'long'.*derivations=True"),
        ({"s": {"e": "", "two": "{s}{s}"}}, None, "infinitely many objects of one size"),
        (MOTZKIN, {"U": 1}, "infinitely many objects of one size"),
        (MOTZKIN, {"H": 1}, "'H', which is no character"),
        (MOTZKIN, {"U": -1}, "non-negative"),
        ({"s": {"more": "a{s}"}}, None, "'s' has no object"),
        ({"s": {"e": "", "more": "a{t}"}}, None, r"a part \{t\}, but the sorts are s"),
        ({"s": {"e": "{"}}, None, "lone brace"),
        ({"s": {"e": 1}}, None, "a name and a text"),
        ({"empty": "", "level": "L{path}"}, None, "a dictionary of cases"),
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


@pytest.mark.parametrize("empty", ["", "ε", "ϵ", "∅", " 𝜀 ", " ", "\ufeffε\n", r"$\epsilon$"])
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


def palindromes(letters):
    ends = {f"around {c}": f"{c}{{p}}{c}" for c in letters}
    return {"p": {"empty": "", **{f"just {c}": c for c in letters}, **ends}}


def test_palindromes_are_counted_read_and_ranked():
    family = RecursiveFamily("Palindromes", palindromes("ab"))
    for n in range(9):
        texts = ["".join(w) for w in product("ab", repeat=n) if w == w[::-1]]
        assert sorted(map(str, family(n))) == texts
        assert [family(n).rank(str(w)) for w in family(n)] == list(range(len(texts)))
    assert family(301).cardinality() == 2**151
    word = family(301).unrank(10**40)
    assert family(301).rank(" ".join(str(word))) == 10**40
    assert pickle.loads(pickle.dumps(word)) == word
    assert "aab" not in family()
    with pytest.raises(CostError, match="parsing 200000 characters.*limits.SECONDS"):
        family()("a" * 200000)


EVEN, ODD = {"e": "", "a": "a{E}a", "b": "b{E}b"}, {"e": "a", "a": "a{O}a", "b": "b{O}b"}
EITHER = {"left": "{E}", "right": "{O}"}


@pytest.mark.parametrize(
    "sorts",
    [
        {"S": EITHER, "E": EVEN, "O": ODD},
        {"S": EITHER, "E": {"1": "ab", "n": "a{E}b"}, "O": {"1": "abb", "n": "a{O}bb"}},
        {"S": {"both": "{E}#{D}"}, "E": EVEN, "D": {"e": "", "arch": "a{D}b{D}"}},
        {"S": {"x": "{E}x", "y": "{O}y"}, "E": {"e": "", "m": "{E}a"}, "O": {"e": "", "m": "a{O}"}},
    ],
    ids=["parity", "letter counts", "with an LALR part", "the end decides"],
)
def test_unambiguous_grammars_that_are_not_lalr(sorts):
    assert TextGrammar(sorts, None)._lalr.has_conflict
    family = RecursiveFamily("Words", sorts)
    words = [w for n in range(10) for w in family(n)]
    assert len(set(map(str, words))) == len(words) > 6
    assert [family()(str(w)) for w in words] == words


def random_sorts(rng):
    names = "STU"[: rng.randint(1, 3)]
    symbols = [*"abc"[: rng.randint(2, 3)] * 2, *(f"{{{name}}}" for name in names)]

    def texts():
        return {"".join(rng.choices(symbols, k=rng.randint(0, 4))) for _ in range(3)}

    return {name: {f"{name}{i}": t for i, t in enumerate(sorted(texts()))} for name in names}


def derivations_by_rewriting(sorts, longest):
    """The text of each leftmost derivation whose forms stay short."""
    forms, texts = ["S"], []
    for form in forms:
        place = next((i for i, c in enumerate(form) if c in sorts), None)
        if place is None:
            texts.append(form)
        elif len(form) <= longest and len(forms) < 3000:
            bodies = (t.replace("{", "").replace("}", "") for t in sorts[form[place]].values())
            forms += [form[:place] + body + form[place + 1 :] for body in bodies]
    return texts


def is_lalr_to_lark(sorts):
    def symbols(text):
        return " ".join(c.lower() if c in sorts else f'"{c}"' for c in text if c not in "{}")

    rules = [f"{s.lower()}: {' | '.join(map(symbols, ts.values()))}" for s, ts in sorts.items()]
    try:
        Lark("\n".join(rules), start="s", parser="lalr", strict=True, lexer=Unused)
    except GrammarError:
        return False
    return True


class Unused(Lexer):
    def __init__(self, configuration):
        pass

    def lex(self, text):
        raise NotImplementedError


def test_random_grammars_that_are_accepted_have_no_text_twice():
    verdicts = Counter()
    for seed in range(250):
        sorts = random_sorts(Random(seed))
        try:
            texts = TextGrammar(sorts, None)
        except ValueError:
            continue
        is_lalr, is_accepted = not texts._lalr.has_conflict, texts.ambiguity is None
        assert is_lalr == is_lalr_to_lark(sorts), seed
        verdicts[is_lalr, is_accepted] += 1
        words = derivations_by_rewriting(sorts, 10)
        assert not is_accepted or len(set(words)) == len(words), seed
        assert all(texts.write(texts.read(word)) == word for word in words[:40]), seed
    assert len(verdicts) == 3 and min(verdicts.values()) > 5


def test_the_derivations_of_an_ambiguous_grammar():
    sorts = {"sum": {"one": "1", 'a "plus", b': "{sum}+{sum}"}}
    with pytest.raises(ValueError, match="is ambiguous.*give derivations=True"):
        RecursiveFamily("Sums", sorts)
    sums = RecursiveFamily("Sums", sorts, {"+": 1}, derivations=True)
    assert sums(50).cardinality() == comb(100, 50) // 51
    assert {tree.word() for tree in sums(4)} == {"1+1+1+1+1"}
    assert [sums(4).rank(str(tree)) for tree in sums(4)] == list(range(14))
    for thing in (sums, sums(3), sums(3)[2]):
        assert pickle.loads(pickle.dumps(thing)) == thing
    SageSuite(sums(4)).run(raise_on_failure=True, max_runs=30)
    trees = RecursiveFamily("Motzkin paths", MOTZKIN, derivations=True)
    assert trees != Motzkin and trees()(" arch (empty,level( empty ))").word() == "UDL"
    for text, cause in [
        ("UD", "the name of a case must come at character 1"),
        ("arch(empty)", ", must come at character 11"),
        ("empty empty", "the end must come"),
        ("level(", "ends too soon"),
    ]:
        with pytest.raises(ValueError, match=cause):
            trees()(text)


@pytest.mark.parametrize("k", [254, 255, 600])
def test_grammars_of_many_cases(k):
    letters = [chr(0x4E00 + i) for i in range(k)]
    cases = {"end": "", **{c: f"{c}{{w}}" for c in letters}, "pair": "({w}){w}"}
    family = RecursiveFamily("Words", {"w": cases})
    assert family(3).cardinality() == k**3 + 3 * k
    assert list(map(str, family(1))) == letters
    text = letters[-1] + letters[200] + letters[3]
    word, rank = family()(text), (k - 1) * (k * k + 1) + 200 * k + 3
    assert (family(3).rank(word), family(3).unrank(rank), word.size()) == (rank, word, 3)
    assert (word.case(), str(word.parts()[0])) == (letters[-1], text[1:])
    assert [word.number_of_cases(c) for c in letters] == list(map(text.count, letters))
    assert pickle.loads(pickle.dumps(word)) == word
    rules = dict.fromkeys(letters, lambda rest: pairs(rest))
    pairs = RecursiveStatistic(end=0, pair=lambda a, b: 1 + pairs(a) + pairs(b), **rules)
    assert pairs(family()(f"({text})()")) == 2
    assert family(3).distribution(pairs) == {0: k**3, 1: 3 * k}


def test_palindromes_on_a_hundred_letters():
    family = RecursiveFamily("Palindromes", palindromes([chr(0x4E00 + i) for i in range(100)]))
    word = family(9).unrank(123456789)
    assert (family(9).cardinality(), family(9).rank(str(word))) == (100**5, 123456789)
