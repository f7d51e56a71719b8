"""Files of every released format open, and ranks stay what they were."""

import json
import pickle
import pickletools
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from calls import BY_CODE, BY_NAME
from sage.misc.persist import load, save
from samples import checkpointed_job, finished_job, later_samples, samples
from users_code import every_kind, rules_and_subsets, shown

from sage_schroder import SchroderPaths, bijections, is_compiled
from sage_schroder.support.environment import SAGE_ENVIRONMENT
from sage_schroder.sweeps import driver

HERE = Path(__file__).parent
every_format = pytest.mark.parametrize(
    "folder", sorted(file.parent for file in HERE.glob("format-*/objects.pickle"))
)


@every_format
def test_objects(folder):
    assert pickle.loads((folder / "objects.pickle").read_bytes()) == samples()
    assert load(str(folder / "objects.sobj")) == samples()


def test_later_kinds_of_object():
    stored = pickle.loads((HERE / "format-2" / "later.pickle").read_bytes())
    assert list(map(repr, stored)) == list(map(repr, later_samples()))
    assert [x for x, y in zip(stored, later_samples(), strict=True) if x != y] == []


@every_format
def test_checkpoints(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    assert finished_job(tmp_path / "finished.checkpoint") == sum(p.area() for p in SchroderPaths(3))
    if is_compiled():  # 27 million paths
        assert checkpointed_job(tmp_path / "interrupted.checkpoint") == checkpointed_job(None)


@pytest.mark.parametrize("name", [*BY_NAME, *BY_CODE])
def test_every_kind_of_sweep_goes_on_from_its_rank(name, tmp_path, monkeypatch):
    if name in BY_CODE and sys.version_info[:2] != (3, 11):
        pytest.skip("another Python compiles the function differently")
    call, starts, run_range = (BY_NAME | BY_CODE)[name], [], driver.run_range
    expected = call()
    monkeypatch.setattr(driver, "run_range", lambda *a: starts.append(a[2]) or run_range(*a))
    stored = sorted(HERE.glob(f"format-*/sweeps/{name}.*"))
    assert stored
    for original in stored:
        header = json.loads(original.read_bytes().split(b"\n")[2])
        # Format 1 does not say in what order it went through a Set.
        starts_over = name == "set" and "format-1" in original.parts
        rank = 0 if starts_over else int(header["rank"], 16)
        file = Path(shutil.copy(original, tmp_path))
        assert call(checkpoint=file) == expected
        assert starts[:1] == ([] if header["finished"] else [rank])
        starts.clear()
        assert (call(checkpoint=file), starts) == (expected, [])
        assert header["finished"] or file.read_bytes().startswith(b"sage-schroder checkpoint 3\n")


def test_a_file_of_format_1_still_refuses_another_job(tmp_path):
    file = shutil.copy(HERE / "format-1/sweeps/verify.interrupted", tmp_path)
    with pytest.raises(ValueError, match="different job: claim differs"):
        bijections.hills_to_iar_direct(5).verify(checkpoint=file)


def test_a_new_process_loads_what_was_saved(tmp_path):
    save(samples(), str(tmp_path / "objects.sobj"))
    script = f"import sys, {SAGE_ENVIRONMENT} as sage; print(sage.load(sys.argv[1]))"
    shown = subprocess.check_output(
        [sys.executable, "-c", script, tmp_path / "objects.sobj"], text=True
    )
    assert shown == f"{samples()}\n"


def test_pickles_name_one_module_of_the_package():
    names = {
        argument for _, argument, _ in pickletools.genops(pickle.dumps(samples() + later_samples()))
    }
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


def test_released_pickles_of_users_rules():
    data = (HERE / "format-2" / "rules.pickle").read_bytes()
    if sys.version_info[:2] != (3, 11):
        with pytest.raises(ValueError, match=r"Python 3\.11 compiled"):
            pickle.loads(data)
        return
    assert all_shown(pickle.loads(data)) == all_shown(rules_and_subsets())


@pytest.mark.parametrize("version", ["3.11", "3.13", "3.14"])
def test_users_functions_open_under_any_python_and_can_be_saved_again(version):
    stored = pickle.loads((HERE / "sources" / f"python-{version}.pickle").read_bytes())
    expected = all_shown(every_kind())
    assert all_shown(stored) == expected
    again = pickle.dumps(stored)
    assert b"from_bytecode" not in again
    assert all_shown(pickle.loads(again)) == expected


def all_shown(values):
    return {name: shown(value) for name, value in values.items()}
