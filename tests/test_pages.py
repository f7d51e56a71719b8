"""Every name of ``lab`` and ``bijections`` is on a page, besides the generated reference."""

import re
from pathlib import Path

import pytest

from sage_schroder import bijections, lab

PAGES = set((Path(__file__).parents[1] / "doctests").glob("**/*.rst"))
TEXT = "\n".join(page.read_text("utf-8") for page in PAGES if page.name != "reference.rst")
CODE = re.findall(r"``[^`]+``|(?:sage|\.\.\.\.): .*", TEXT)
"""A name such as ``reverse`` may also be a word of a sentence, which does not count."""


@pytest.mark.parametrize("module", [bijections, lab], ids=lambda m: m.__name__)
def test_each_public_name_is_on_a_page(module):
    assert set(module.__all__) - set(re.findall(r"\w+", " ".join(CODE))) == set()
