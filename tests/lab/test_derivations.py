"""Named systems, and the proofs that are taken away as LaTeX and as programs."""

import pickle
import re
import shutil
import subprocess
import sys
from collections import Counter
from functools import cache
from random import Random

import pytest
from sage.misc.latex import latex

from sage_schroder import (
    DiSkTrees,
    Equation,
    GeneratingTree,
    LatticePaths,
    PermutationClass,
    RecursiveFamily,
    RecursiveStatistic,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    lab,
)
from sage_schroder.algebra.abbreviations import written_out
from sage_schroder.algebra.systems import System, Term, under
from sage_schroder.grammars.counting import coefficients

P, S = SchroderPaths(), SeparablePermutations()
AWKWARD = "50% of $\\input{x}$ ~^_ '''\n\"\"\"\r1/0 # 木"


def awkward():
    cases = {"}}" + AWKWARD: "%", "b_1": "\\{s $}&{s $}"}
    family = RecursiveFamily(AWKWARD, {"s $": cases})
    rules = {"}}" + AWKWARD: -1, "b_1": lambda a, b: odd(a) + odd(b) + (a.case() == "b_1")}
    odd = RecursiveStatistic(name=AWKWARD, **rules)
    return family().equation(odd, names="system")


RESULTS = {
    "paths": P.equation,
    "iar": lambda: lab.equidistributed(P, "number_of_hills", S, Statistic("iar") - 1, shift=1),
    "a negative shift": lambda: lab.equidistributed(DiSkTrees(), [], P, [], shift=-1),
    "two marks": lambda: lab.equidistributed(S, ["iar", "comp"], S, ["comp", "iar"]),
    "degree 4": lambda: SeparablePermutations(avoiding="1342").equation(),
    "a condition": lambda: P.where(number_of_peaks=1).equation("number_of_hills", names="q"),
    "rational": lambda: P.where(height=range(3)).equation(),
    "finite": lambda: P.where(semilength=range(3)).equation(),
    "empty": lambda: P.where(height=-1).equation(),
    "classes": lambda: lab.wilf_classes(["132", "231", "321"], [], separable=True),
    "Duchon": lambda: LatticePaths({"U": (1, 2), "D": (1, -3)})().equation(),
    "West": lambda: GeneratingTree(2, "(k) -> (3)...(k+1)(k+1)")().equation(),
    "a derived rule": lambda: PermutationClass(avoiding="2413_4213").equation("iar"),
    "awkward": awkward,
}


@cache
def result(name):
    return RESULTS[name]()


def run(program):
    printed = []
    exec(program, {"print": printed.append})
    return printed


@pytest.mark.parametrize("name", RESULTS)
def test_the_script_passes_and_the_proof_outlives_a_pickle(name):
    program = result(name).verification_script()
    assert run(program) == ["verified"]
    opened = pickle.loads(pickle.dumps(result(name)))
    assert opened == result(name)
    assert (opened.derivation(), opened.verification_script()) == (
        result(name).derivation(),
        program,
    )


def test_the_script_runs_without_the_package(tmp_path):
    program = result("iar").verification_script()
    assert "schroder" not in program
    (tmp_path / "check.py").write_text(program, encoding="utf-8")
    launch = "import runpy, sys; sys.modules['sage_schroder'] = None; runpy.run_path('check.py')"
    output = subprocess.check_output([sys.executable, "-c", launch], cwd=tmp_path, text=True)
    assert output == "verified\n"


def test_the_script_runs_at_the_prompt_too():
    preparse = pytest.importorskip("sage.repl.preparse").preparse_file
    program = "from sage.rings.integer import Integer\n" + preparse(
        result("iar").verification_script()
    )
    assert run(program) == ["verified"]


def with_one_coefficient_changed(program):
    """Yield the program with each term of each formula in turn counted once more."""
    start = program.index("\nequation = ")
    term = r"(?<=[-+=:,] |[ (]\(|\(-| -|  )(?:\d+|[A-Zxty]\w*)(?=[* ,)\n])(?!:| =)"
    for match in re.compile(term).finditer(program, start):
        line = program[program.rindex("\n", 0, match.start()) + 1 :]
        if not line.startswith(("#", "verify", "fixing")):
            changed = str(int(match[0]) + 1) if match[0].isdigit() else f"2*{match[0]}"
            yield program[: match.start()] + changed + program[match.end() :]


@pytest.mark.parametrize(("name", "step"), [("paths", 1), ("iar", 13), ("Duchon", 11)])
def test_the_script_fails_if_a_coefficient_is_changed(name, step):
    changed = list(with_one_coefficient_changed(result(name).verification_script()))[::step]
    assert len(changed) > 10
    for program in changed:
        with pytest.raises(AssertionError, match="it is false that"):
            run(program)


@pytest.mark.parametrize(
    ("old", "new", "claim"),
    [
        ("F: 1 + x*F + x*F**2", "F: 1 + x*F + x*F**2 + x**40", "satisfies the equation of F"),
        ("equation = ", "equation = x**40 + ", "the system implies the equation"),
        ("equation = ", "equation = (F - 1 - x**3) * ", "the system implies the equation"),
        ("F: (y1 ", "F: (-y1 ", "the solution has the series F"),
        ("fixing = 1", "fixing = 1; equation *= F - 1 - x**3", "the first terms fix the branch"),
    ],
    ids=["the system", "the equation", "one term of it", "the conjugate", "a rival root"],
)
def test_each_step_catches_what_the_counts_cannot(old, new, claim):
    program = result("paths").verification_script()
    assert program.count(old) == 1
    with pytest.raises(AssertionError, match=claim):
        run(program.replace(old, new))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_derivations_compile_and_fit_the_page(tmp_path):
    whole = result("paths").derivation(standalone=True)
    sections = "\n".join(result(name).derivation() for name in RESULTS)
    source = whole.replace(result("paths").derivation(), f"{sections}\n\\[{latex(S.system())}\\]")
    (tmp_path / "all.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert not re.search(r"Overfull \\hbox \(\d\d+\.", done.stdout)


def test_a_derivation_has_its_parts_and_users_text_stays_text():
    text = " ".join(result("iar").derivation().split())
    for part in [
        "$x$ marking the semilength plus 1 and $t$ marking the number of hills",
        "from the length 1 on",
        "of the sort ``not minus'' where it is increasing, with $t$ marking iar",
        r"\left(t^{2} x - t x - t + 2\right) F^{2} + \left(2 t x - x - 1\right) F + x = 0",
        "has degree 1 in $Z$",
    ]:
        assert part in text
    assert r"\input" not in result("awkward").derivation()


def test_an_equation_from_no_set_has_no_derivation():
    E = P.equation()
    for other in (Equation("F = 1 + x*F + x*F^2"), lab.guess(E.terms(20)), E + E):
        for method in (other.derivation, other.verification_script):
            with pytest.raises(ValueError, match="take equation\\(\\) of a set"):
                method()
    assert E == Equation("F = 1 + x*F + x*F^2")


def test_each_series_counts_what_it_is_said_to():
    system = P.where(number_of_peaks=2).system("number_of_hills")
    paths = [(n, path) for n in range(6) for path in SchroderPaths(n)]
    sentence = re.compile(
        r"counts (?:all|the) objects(?: of the case “(\w+)”)?"
        r"(?: where the size is (at least )?(\d))?"
        r", with the number of peaks equal to (\d)( and t marking the number of hills)?"
    )
    assert len(system.names) > 10
    for unknown, name in enumerate(system.names[1:], 1):
        case, at_least, size, peaks, is_marked = sentence.fullmatch(
            system.meanings()[name]
        ).groups()
        expected = [Counter() for _ in range(6)]
        for n, path in paths:
            has_size = not size or n == int(size) or (at_least and n > int(size))
            if has_size and case in (None, path.case()) and path.number_of_peaks() == int(peaks):
                expected[n][(path.number_of_hills() if is_marked else 0,)] += 1
        assert coefficients(under([Term(0, (0,), (unknown + 1,))], system.shown), 5) == expected


def test_writing_out_keeps_the_series():
    shrunk = 0
    for seed in range(150):
        random, n = Random(seed), 2 + seed % 7

        def term(unknown, random=random, n=n):
            parts = tuple(random.choices(range(n), k=random.choice([0, 1, 1, 2])))
            size = int(any(part <= unknown for part in parts) or random.random() < 0.3)
            return Term(size, (random.randint(-1, 1),), parts, random.choice([1, 1, 2]))

        system = System([[term(u) for _ in range(random.randint(1, 3))] for u in range(n)], 1)
        shown = written_out(system)
        assert coefficients(shown, 6) == coefficients(system, 6), seed
        shrunk += 1 < len(shown.equations) < n
    assert shrunk > 20


def test_a_system_prints_what_it_solves():
    system = S.system("iar")
    sides = system.polynomials()
    ring = next(iter(sides)).parent()
    printed = [line.split(" = ") for line in repr(system).splitlines()]
    assert {ring(left): ring(right) for left, right in printed} == sides
    assert repr(P.where(height=range(60)).system()).endswith("equations in all: see polynomials()")
