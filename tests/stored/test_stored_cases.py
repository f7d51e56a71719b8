"""A family that was stored with spaces or ε as letters keeps them."""

import pickle
from pathlib import Path

import pytest

STORED = (Path(__file__).parent / "format-2" / "spaces_and_epsilon.pickle").read_bytes()


@pytest.mark.parametrize(
    "index, size, texts",
    [
        (0, 10, ["U  D U  D ", "U U  D  D "]),
        (1, 7, ["UεDUεDε", "UUεDεDε"]),
        (2, 2, ["(ε (ε ε))", "((ε ε) ε)"]),
    ],
)
def test_the_letters_are_those_that_were_stored(index, size, texts):
    opened = pickle.loads(STORED)
    for stored in (opened, pickle.loads(pickle.dumps(opened))):
        family, everything, of_one_size, objects, subset = stored[index]
        assert (family(), family(size)) == (everything, of_one_size)
        assert [(str(x), x.size()) for x in objects] == [(text, size) for text in texts]
        assert objects == of_one_size.list() == subset.list() == list(map(everything, texts))
