"""What pickles name is found, wherever its file has moved. The two lists only grow."""

import pickle
from pathlib import Path

import pytest

import sage_schroder
from sage_schroder import bijections, lab, storage

HERE = Path(__file__).parent


def test_the_stored_names_are_those_listed():
    assert sorted(storage._CONSTRUCTORS) == (HERE / "names.txt").read_text().split()


def test_a_function_or_a_class_opens_by_the_path_that_it_was_released_with():
    homes = (sage_schroder, bijections, lab)
    for line in (HERE / "public_paths.txt").read_text().splitlines():
        module, name = line.split()
        opened = pickle.loads(f"csage_schroder.{module}\n{name}\n.".encode())
        assert any(opened is vars(home).get(name) for home in homes), line


@pytest.mark.parametrize("name", ["sys.modules.clear", "storage.import_module", "Unheard"])
def test_nothing_but_a_stored_name_is_called(name):
    with pytest.raises(ValueError, match="upgrade sage-schroder"):
        storage.restore(1, name)
