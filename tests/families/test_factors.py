"""Paths that avoid factors, against regular expressions."""

import random
import re

import pytest

from sage_schroder import SchroderPaths, Statistic, limits


def random_word(rng):
    return "".join(rng.choice("UHD") + "+" * (rng.random() < 0.2) for _ in range(rng.randint(2, 5)))


def avoiders(n, words):
    return [p for p in SchroderPaths(n) if not re.search("|".join(words), str(p))]


@pytest.mark.parametrize("seed", range(12))
def test_random_factors(seed):
    rng = random.Random(seed)
    words = [random_word(rng) for _ in range(1 + seed)]
    P, expected = SchroderPaths(5, avoiding=words), avoiders(5, words)
    assert P.list() == expected == [p for p in SchroderPaths(5) if p in P]
    for path in set(SchroderPaths(5)[::20]) - set(expected):
        with pytest.raises(ValueError, match="it has the factor") as refusal:
            P(path)
        named = re.search("the factor ([UHD+]+)", str(refusal.value))[1]
        assert named in words and re.search(named, str(path))


def test_more_factors_than_a_table_can_follow():
    words = list(map(str, SchroderPaths(7)[::3]))
    assert SchroderPaths(7, avoiding=words).cardinality() == 8558 - len(words)
    with pytest.raises(limits.LimitError, match="limits.SECONDS") as refusal:
        SchroderPaths(30, avoiding=words).cardinality()
    assert len(str(refusal.value)) < 300


def test_a_refusal_does_not_spoil_a_smaller_size(monkeypatch):
    words = ["UUHUDD", "DHUUDU", "HDDUHH"]
    with monkeypatch.context() as patch, pytest.raises(limits.LimitError, match="limits.MEMORY"):
        patch.setattr(limits, "MEMORY", 10**4)
        SchroderPaths(40, avoiding=words).cardinality()
    assert SchroderPaths(6, avoiding=words).list() == avoiders(6, words)


def test_a_factor_with_too_many_rules_is_past_a_limit(monkeypatch):
    monkeypatch.setattr("sage_schroder.grammars.lumping.MOST_FOLLOWED", 5)
    with pytest.raises(limits.LimitError, match="out of reach"):
        SchroderPaths(40).distribution(Statistic("number_of_factors", "UHDU", height=3))
