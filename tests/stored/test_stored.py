"""Files of every released format open, and ranks stay what they were."""

import pickle
import pickletools
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from sage.misc.persist import load, save
from samples import checkpointed_job, finished_job, samples

from sage_schroder import SchroderPaths, bijections, is_compiled
from sage_schroder.environment import SAGE_ENVIRONMENT

every_format = pytest.mark.parametrize("folder", sorted(Path(__file__).parent.glob("format-*")))


@every_format
def test_objects(folder):
    assert pickle.loads((folder / "objects.pickle").read_bytes()) == samples()
    assert load(str(folder / "objects.sobj")) == samples()


@every_format
def test_checkpoints(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    assert finished_job(tmp_path / "finished.checkpoint") == sum(p.area() for p in SchroderPaths(3))
    if is_compiled():  # 27 million paths
        assert checkpointed_job(tmp_path / "interrupted.checkpoint") == checkpointed_job(None)


def test_a_new_process_loads_what_was_saved(tmp_path):
    save(samples(), str(tmp_path / "objects.sobj"))
    script = f"import sys, {SAGE_ENVIRONMENT} as sage; print(sage.load(sys.argv[1]))"
    shown = subprocess.check_output(
        [sys.executable, "-c", script, tmp_path / "objects.sobj"], text=True
    )
    assert shown == f"{samples()}\n"


def test_pickles_name_one_module_of_the_package():
    names = {argument for _, argument, _ in pickletools.genops(pickle.dumps(samples()))}
    assert {name for name in names if "sage_schroder" in str(name)} == {"sage_schroder.storage"}


def test_the_order_of_pairs():
    """The families' orders are held by their literal lists; these have no other witness."""
    orders = {
        "Psi": "(UHDUD, ()) (UUDDUD, ()) (UDUDUD, (0,)) (UDUDUD, (1,))",
        "cancellation": "(UDUDUD, (0,)) (UDUDUD, (1,))",
    }
    for name, expected in orders.items():
        assert " ".join(map(repr, bijections.Pairs(name, 4, 2)[-4:])) == expected
    fixed = bijections.Pairs("weighted_Psi", 4, 0)
    assert [str(path) for path, marks in fixed if not any(marks)] == [
        *("UDHH", "UDUHD", "UDUUDD", "UDUDH", "UHDUD", "UUDDUD", "UDUDUD")
    ]
