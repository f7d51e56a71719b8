import random

import pytest

import sage_schroder  # noqa: F401  (starts Sage before any test imports from it)


@pytest.fixture(autouse=True)
def seed_sage():
    from sage.misc.randstate import set_random_seed

    set_random_seed(1)


@pytest.fixture
def rng():
    return random.Random(1)


@pytest.fixture
def unknown_python(monkeypatch):
    """This Python is later than any whose bytecode the package knows."""
    from sage_schroder.functions.code import names_in
    from sage_schroder.support import environment

    monkeypatch.setattr(environment, "NEWEST_KNOWN_PYTHON", (3, 0))
    names_in.cache_clear()
    yield
    names_in.cache_clear()


def pytest_collection_modifyitems(items):
    """The examples take longest, so they start first."""
    items.sort(key=lambda item: item.path.name != "test_documentation.py")
