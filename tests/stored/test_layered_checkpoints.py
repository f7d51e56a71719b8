"""A stored checkpoint goes on exactly where its format saw all that the job depends on."""

import operator
import shutil
import sys
from functools import reduce
from itertools import product
from pathlib import Path

import pytest
from layered_calls import CALLS, HIDDEN_FROM_FORMAT_2, SEEN_BY_FORMAT_2, run

from sage_schroder.sweeps import driver

pytestmark = pytest.mark.skipif(
    sys.version_info[:2] != (3, 11), reason="another Python compiles the functions differently"
)


def copied(version, name, folder):
    stored = Path(__file__).parent / f"format-{version}" / "layered" / f"{name}.interrupted"
    return Path(shutil.copy(stored, folder))


# Format 1 knew a Set of strings by their order, which changes with the process.
SEEN_BY_FORMAT_1 = [name for name in SEEN_BY_FORMAT_2 if name != "strings"]


@pytest.mark.parametrize(
    "version, name",
    [*product([1], SEEN_BY_FORMAT_1), *product([2], SEEN_BY_FORMAT_2), *product([3], CALLS)],
)
def test_it_goes_on_from_its_rank(version, name, tmp_path, monkeypatch):
    file, starts, run_range = copied(version, name, tmp_path), [], driver.run_range
    monkeypatch.setattr(driver, "run_range", lambda *a: starts.append(a[2]) or run_range(*a))
    parent, function = CALLS[name]
    assert run(name, file) == run(name, file) == reduce(operator.add, map(function, parent))
    assert starts[0] == 16


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("name", HIDDEN_FROM_FORMAT_2)
def test_it_is_not_trusted_where_its_format_was_blind(version, name, tmp_path):
    file = copied(version, name, tmp_path)
    before = file.read_bytes()
    with pytest.raises(ValueError, match=f"format {version}, which cannot show that"):
        run(name, file)
    assert file.read_bytes() == before
