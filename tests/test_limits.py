"""The limits are few, and only they can be set."""

import re
from pathlib import Path

import pytest
from sage.rings.infinity import infinity
from sage.rings.integer import Integer

import sage_schroder
from sage_schroder import SchroderPaths, limits


@pytest.mark.parametrize("name", ["SECOND", "seconds", "TABLE_SECONDS", "LimitError"])
def test_a_name_that_is_no_limit_cannot_be_set(name):
    with pytest.raises(AttributeError, match="no limit: the limits are SECONDS, MEMORY"):
        setattr(limits, name, 10)


@pytest.mark.parametrize("value", ["600", None, True, 0, -1, float("nan")])
def test_a_limit_is_a_positive_number(value):
    with pytest.raises(ValueError, match="limits.SECONDS must be"):
        limits.SECONDS = value


@pytest.mark.parametrize("value", [Integer(10**9), Integer(10**9) / 3, 10**400, infinity])
def test_raising_a_limit_lets_the_work_through(value, monkeypatch):
    monkeypatch.setattr(limits, "MEMORY", 10**4)
    with pytest.raises(limits.LimitError, match="raise limits.MEMORY, which is 10 kB"):
        SchroderPaths(6).list()
    limits.MEMORY = value
    assert len(SchroderPaths(6).list()) == 1806


@pytest.mark.parametrize("ask", ["first", "is_empty", "an_element"])
def test_a_search_that_finds_nothing_ends_at_the_limit(ask, monkeypatch):
    nothing = SchroderPaths(40).where(lambda path: str(path) == "")
    everything = SchroderPaths(40).where(lambda path: str(path) != "")
    monkeypatch.setattr(limits, "SECONDS", 0.2)
    with pytest.raises(limits.LimitError, match="a listing of .* raise limits.SECONDS"):
        getattr(nothing, ask)()
    assert everything.first() == SchroderPaths(40).first()


def test_the_package_names_only_limits_that_exist():
    sources = (
        file.read_text("utf-8") for file in Path(sage_schroder.__file__).parent.rglob("*.py")
    )
    named = {name for source in sources for name in re.findall(r"limits\.([A-Z_]+)\b", source)}
    assert named == {name for name in vars(limits) if name.isupper()}
