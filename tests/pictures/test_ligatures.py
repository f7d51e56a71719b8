"""Text is typeset as it is written: no signs join, and none turns into another."""

import shutil
import subprocess

import pytest
from sage.misc.html import html
from sage.misc.latex import latex

from sage_schroder import RecursiveFamily, lab
from sage_schroder.lab.results import Findings
from sage_schroder.notation.tex import escaped

Signs = RecursiveFamily("Signs", {"w": {"end": "", "up": "+{w}", "down": "-{w}"}})
JOINING = ["+++---", "a--b", "``a''", "!`?`", ",,a,,", '"a"', "<<a>>", "'a'"]


def test_steps_do_not_join_into_a_dash():
    word = Signs()("+++---")
    assert latex(word) == r"\text{+++-\/-\/-}"
    for text in (word.tikz(), lab.to_latex({word: 1}), latex(Findings([word], "on --", None))):
        assert r"+++-\/-\/-" in text and "--" not in text


def test_a_sign_on_its_own_stays_plain_and_spaces_are_all_kept():
    assert escaped("-1, a-b") == "-1, a-b"
    assert escaped("a   b") == r"a \ \ b"


def test_mathjax_is_given_no_escape_of_text():
    shown = html(Findings([Signs()("--")], "on 'a'", None))
    assert "{-}{-}" in shown and "\\text" not in shown and "\\/" not in shown


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="no TeX")
def test_the_page_has_the_characters_of_the_text(tmp_path):
    body = "\n\n".join(map(escaped, JOINING))
    source = (
        rf"\documentclass{{article}}\pagestyle{{empty}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "a.tex").write_text(source)
    subprocess.run(["pdflatex", "-interaction=batchmode", "a.tex"], cwd=tmp_path, check=True)
    page = subprocess.check_output(["pdftotext", "-raw", "a.pdf", "-"], cwd=tmp_path, text=True)
    assert "".join(page.split()) == "".join(JOINING)
