"""The manual's page on installation says what setup.cfg does."""

import re
import subprocess
import sys
from configparser import ConfigParser
from pathlib import Path

import pytest

from sage_schroder.support import environment

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "doctests" / "installation.rst").read_text("utf-8")
SETUP = ConfigParser()
SETUP.read(ROOT / "setup.cfg", "utf-8")
EXTRAS = list(SETUP["options.extras_require"])


def test_the_recipe_for_a_full_sage_has_each_requirement():
    required = SETUP["options"]["install_requires"].replace(" ", "").split()
    recipe = re.search(r'pip install ("python-flint.*)', PAGE)[1].replace('"', "").split()
    assert sorted(recipe) == sorted(r for r in required if not r.startswith("passagemath"))


def test_the_page_names_each_extra():
    assert sorted(re.findall(r"^``(\w+)``  ", PAGE, re.MULTILINE)) == sorted(EXTRAS)


@pytest.mark.parametrize("extra", [extra for extra in EXTRAS if extra not in ("all", "dev")])
def test_each_extra_is_in_all_and_is_named_when_missing(extra, monkeypatch):
    assert extra in re.findall(r"\w+", SETUP["options.extras_require"]["all"])
    monkeypatch.setitem(sys.modules, environment._MODULE_OF_EXTRA[extra], None)
    monkeypatch.setattr(environment, "distributions", lambda name: [name])
    with pytest.raises(ImportError, match=rf'pip install "\.\[{extra}\]"'):
        environment.require(extra, "this")


@pytest.mark.parametrize("extra", [extra for extra in EXTRAS if extra not in ("all", "dev")])
def test_a_full_sage_is_not_advised_to_install_passagemath(extra, monkeypatch):
    monkeypatch.setitem(sys.modules, environment._MODULE_OF_EXTRA[extra], None)
    monkeypatch.setattr(environment, "distributions", lambda name: [])
    with pytest.raises(ImportError) as caught:
        environment.require(extra, "this")
    requirement = SETUP["options.extras_require"][extra].replace(" ", "")
    if "passagemath" in requirement:
        assert "pip" not in str(caught.value) and "part of SageMath" in str(caught.value)
    else:
        assert str(caught.value).endswith(f'pip install "{requirement}"')
        assert f'"{requirement}"' in PAGE


@pytest.mark.skipif(not (ROOT / ".ci").exists(), reason="a source distribution has no .ci")
def test_each_package_that_users_install_has_a_lowest_version_to_test():
    pins = subprocess.check_output([sys.executable, ROOT / ".ci" / "lowest.py"], text=True)
    required = SETUP["options"]["install_requires"].split("\n")[1:]
    names = {line.split()[0] for line in required} | {"dask", "permuta", "numba"}
    assert names <= {pin.split("==")[0] for pin in pins.split()}
