"""Start Sage in whichever form it is installed, and find the optional packages."""

import sys
from importlib import import_module
from importlib.metadata import distributions
from importlib.util import find_spec
from types import ModuleType

# Importing any other Sage module first can fail on a circular import.
SAGE_ENVIRONMENT = (
    "sage.all__sagemath_combinat" if find_spec("sage.all__sagemath_combinat") else "sage.all"
)
import_module(SAGE_ENVIRONMENT)

NEWEST_KNOWN_PYTHON = (3, 14)
"""A later one may give a new meaning to an instruction, as 3.15 does to LOAD_COMMON_CONSTANT."""

_MODULE_OF_EXTRA = {
    "matrices": "sage.matrix.constructor",
    "trees": "sage.combinat.binary_tree",
    "plot": "sage.plot.graphics",
    "repl": "sage.repl.interpreter",
    "dask": "distributed",
    "permuta": "permuta",
    "numba": "numba",
    "algebra": SAGE_ENVIRONMENT.replace("combinat", "symbolics"),
}
_PACKAGE_OF_EXTRA = {
    "dask": "dask[distributed]>=2025.1",
    "permuta": "permuta>=2.3",
    "numba": "numba>=0.63",
}
"""The other extras are parts of Sage."""


def _how_to_install(extra: str) -> str:
    """In a full SageMath, installing an extra of ours would put passagemath over Sage's files."""
    if any(distributions(name="passagemath-combinat")):
        return f'in its folder, run pip install ".[{extra}]"'
    if extra in _PACKAGE_OF_EXTRA:
        return f'with Sage\'s own Python, run python -m pip install "{_PACKAGE_OF_EXTRA[extra]}"'
    return f"it is a part of SageMath, but this one cannot import {_MODULE_OF_EXTRA[extra]}"


def require(extra: str, purpose: str) -> ModuleType:
    """Return the main module of an extra, or raise an error that says how to install it."""
    try:
        return import_module(_MODULE_OF_EXTRA[extra])
    except ImportError as error:
        raise ImportError(
            f"{purpose} needs the extra '{extra}' of sage-schroder: {_how_to_install(extra)}"
        ) from error


def knows_bytecode() -> bool:
    """Return whether the instructions of this Python mean what we take them to mean."""
    return sys.implementation.name == "cpython" and sys.version_info[:2] <= NEWEST_KNOWN_PYTHON


def is_compiled() -> bool:
    r"""
    Return whether the kernels were compiled. If not, they give the same answers more slowly.

    EXAMPLES::

        sage: import sage_schroder
        sage: sage_schroder.is_compiled() != sage_schroder.kernels.rho.__file__.endswith(".py")
        True
    """
    ours = [m for name, m in list(sys.modules.items()) if name.startswith("sage_schroder.")]
    return not any("cython" in vars(m) and (m.__file__ or "").endswith(".py") for m in ours)
