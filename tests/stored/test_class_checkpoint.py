"""A checkpoint of format 1 or 2 knows a pattern class by the name and basis that it had then."""

import shutil
from pathlib import Path

import pytest

from sage_schroder import lab


def test_a_checkpoint_on_avoiders_is_still_theirs(tmp_path):
    file = shutil.copy(Path(__file__).parent / "format-2" / "avoiders.checkpoint", tmp_path)
    options = {"algorithm": "enumerate", "checkpoint": file}
    with pytest.raises(ValueError, match="the set differs"):
        lab.distribution(lab.avoiders(5, ["321"]), "iar", **options)
    P = lab.avoiders(5, ["321", "2143"])
    assert lab.distribution(P, "iar", **options) == P.distribution("iar")


@pytest.mark.parametrize("folder", ["format-1", "format-2"])
def test_a_checkpoint_on_a_basis_that_is_not_minimal_opens(folder, tmp_path):
    file = shutil.copy(Path(__file__).parent / folder / "redundant_basis.checkpoint", tmp_path)
    options = {"algorithm": "enumerate", "checkpoint": file}
    with pytest.raises(ValueError, match="the set differs"):
        lab.distribution(lab.avoiders(5, ["4321", "2143"]), "iar", **options)
    P = lab.avoiders(5, ["4321", "321", "2143"])
    assert lab.distribution(P, "iar", **options) == {1: 8, 2: 11, 3: 9, 4: 4, 5: 1}
