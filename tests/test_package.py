"""The command, the extras, and the order of the folders."""

import ast
import os
import shutil
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import sage_schroder

PACKAGE = Path(sage_schroder.__file__).parent
LAYERS = """support kernels algebra notation grammars automata formulas functions compiler sweeps
pictures statistics sets families bijections riordan lab""".split()


def test_the_demonstration():
    command = [sys.executable, "-m", "sage_schroder"]
    round_trip, *triangles = subprocess.check_output(command, text=True).strip().split("\n\n")
    assert round_trip.count("HHUDUHDUDUDHUDUDUDUD") == 2
    rows = [triangle.splitlines()[1:] for triangle in triangles]
    assert rows[0] == rows[1] == rows[2]
    assert rows[0][4].split() == ["45", "28", "12", "4", "1"]
    refusal = subprocess.run([*command, "UDD"], capture_output=True, text=True)
    assert (refusal.returncode, "step 3 goes below" in refusal.stderr) == (2, True)


@pytest.mark.skipif("EXPECT_COMPILED" not in os.environ, reason="CI says which build this is")
def test_the_build_is_the_expected_one():
    assert sage_schroder.is_compiled() == (os.environ["EXPECT_COMPILED"] == "yes")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "sage.plot.graphics", None)
    with pytest.raises(ImportError, match="needs the extra 'plot'"):
        sage_schroder.SchroderPath("UD").plot()


def imports_of(folder):
    """For each module, what it imports of the package or of Sage, inside functions too."""
    names = {file: file.relative_to(folder.parent).with_suffix("") for file in folder.rglob("*.py")}
    files = {".".join(name.parts).removesuffix(".__init__"): file for file, name in names.items()}
    graph = {}
    for module, file in files.items():
        names = []
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                inner = [f"{node.module}.{alias.name}" for alias in node.names]
                names += [name if name in files else node.module for name in inner]
        graph[module] = {name for name in names if name in files or name.startswith("sage.")}
    return graph


def faults(graph):
    """The imports that go against the layers, and a circle if there is one."""

    def layer(module):
        folder = [*module.split("."), ""][1]
        is_front = folder in ("", "__main__", "prompt")
        if folder in ("limits", "storage"):
            return 0
        return len(LAYERS) if is_front else LAYERS.index(folder)

    found = [
        f"{module} imports {other}"
        for module, others in graph.items()
        for other in others
        if (
            module.startswith("sage_schroder.kernels")
            if other.startswith("sage.")
            else layer(other) > layer(module)
        )
    ]
    found += [
        f"{module} goes past the compiler's interface to {other}"
        for module, others in graph.items()
        for other in others
        if other.startswith("sage_schroder.compiler.") and layer(module) != layer(other)
    ]
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as circle:
        found.append(f"a circle: {circle.args[1]}")
    return found


def test_imports_follow_the_layers_and_make_no_circle():
    graph = imports_of(PACKAGE)
    assert len(graph) > 100
    assert faults(graph) == []


@pytest.mark.parametrize(
    ("file", "planted", "fault"),
    [
        ("sets/finite.py", "from sage_schroder.sets import graded", "a circle"),
        ("pictures/tex.py", "import sage_schroder.lab.tables", "tex imports sage_schroder.lab"),
        ("lab/experiments.py", "from sage_schroder.compiler import flow", "compiler's interface"),
        ("kernels/rho.py", "from sage.rings.integer import Integer", "imports sage.rings"),
    ],
)
def test_a_planted_import_is_found(file, planted, fault, tmp_path):
    built = shutil.ignore_patterns("*.so", "*.pyc")
    copy = shutil.copytree(PACKAGE, tmp_path / PACKAGE.name, ignore=built)
    with open(copy / file, "a") as source:
        source.write(f"\n\ndef later():\n    {planted}\n")
    assert fault in " ".join(faults(imports_of(copy)))
