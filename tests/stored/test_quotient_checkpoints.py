"""A run that began with floats for the quotients of statistics does not go on with rationals."""

import shutil
import sys
from pathlib import Path

import pytest
from quotient_calls import CHANGED, UNCHANGED

from sage_schroder.sweeps import driver

pytestmark = [
    pytest.mark.skipif(
        sys.version_info[:2] != (3, 11), reason="another Python compiles the functions differently"
    ),
    pytest.mark.parametrize("version", [1, 2]),
]


def copied(version, name, folder):
    stored = Path(__file__).parent / f"format-{version}" / "quotients" / f"{name}.interrupted"
    return Path(shutil.copy(stored, folder))


@pytest.mark.parametrize("name", CHANGED)
def test_the_two_are_not_mixed(version, name, tmp_path):
    file = copied(version, name, tmp_path)
    before = file.read_bytes()
    cause = "another value" if (version, name) == (2, "text") else "a float and not a rational"
    with pytest.raises(ValueError, match=cause):
        CHANGED[name](checkpoint=file)
    assert file.read_bytes() == before


@pytest.mark.parametrize("name", UNCHANGED)
def test_other_quotients_go_on_from_their_rank(version, name, tmp_path, monkeypatch):
    expected, starts, run_range = UNCHANGED[name](), [], driver.run_range
    monkeypatch.setattr(driver, "run_range", lambda *a: starts.append(a[2]) or run_range(*a))
    assert UNCHANGED[name](checkpoint=copied(version, name, tmp_path)) == expected
    assert starts[0] == 16
