"""Every ``sage:`` example runs, and every public name has one."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import sage_schroder
from sage_schroder import bijections, lab, limits

ROOT = Path(__file__).parents[1]
SOURCES = {
    "sage_schroder": sorted(ROOT.glob("sage_schroder/**/*.py")),
    "doctests": sorted(ROOT.glob("doctests/**/*.rst")),
    "README": [ROOT / "README.rst"],
}


def failures(files):
    """Return the runner's report if an example fails, or if fewer ran than are written."""
    command = [sys.executable, "-m", "sage.doctest", "--environment=preloaded"]
    command += ["--optional=sage,dask,permuta,numba", "--timeout=1800", "--random-seed=0", *files]
    path = os.pathsep.join([str(ROOT / "tests"), *sys.path])
    run = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"PYTHONPATH": path}
    )
    written = sum(len(re.findall(r"^\s*sage: ", f.read_text("utf-8"), re.MULTILINE)) for f in files)
    ran = sum(map(int, re.findall(r"^\s+\[(\d+) tests?,", run.stdout, re.MULTILINE)))
    if run.returncode or not 0 < written == ran:
        return f"{ran} of {written} examples ran\n{run.stdout}{run.stderr}"
    return None


@pytest.mark.parametrize("name", SOURCES)
def test_examples(name):
    report = failures([file for file in SOURCES[name] if "sage: " in file.read_text("utf-8")])
    assert report is None, report


@pytest.mark.parametrize("example", ["1 + 1\n    3", "1  # optional - absent\n    1"])
def test_a_wrong_or_skipped_example_fails(example, tmp_path):
    page = tmp_path / "page.rst"
    page.write_text(f"Examples::\n\n    sage: 1\n    1\n    sage: {example}\n")
    assert failures([page])


def test_public_names_have_examples():
    public = [getattr(m, name) for m in (sage_schroder, bijections, lab) for name in m.__all__]
    for kind in [
        *filter(inspect.isclass, public),
        type(sage_schroder.DiSkTrees(1)),
        type(sage_schroder.DiSkTrees()),
    ]:
        methods = [getattr(kind, name) for name in dir(kind) if not name.startswith("_")]
        public += [
            m for m in methods if inspect.isfunction(m) and m.__module__.startswith("sage_schroder")
        ]
    assert len(public) > 200
    assert [x for x in public if "sage: " not in (inspect.getdoc(x) or "")] == []


def test_each_limit_is_in_the_manual():
    page = (ROOT / "doctests" / "limits.rst").read_text("utf-8")
    assert [name for name in vars(limits) if name.isupper() and f"``{name}``" not in page] == []
