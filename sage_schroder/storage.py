"""
The registry of stored names, and the one function that pickles of this package name.

A pickle holds a stored name and plain data for its constructor. Neither this module nor a name ever
changes, so that every other file can move.
"""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar

from sage.rings.polynomial.multi_polynomial import MPolynomial

FORMAT = 1

Constructor = TypeVar("Constructor", bound=Callable[..., Any])

_CONSTRUCTORS: dict[str, Callable[..., Any]] = {}

_RELEASED_MODULES = """
    bijections.between_families bijections.components bijections.composite bijections.comtet
    bijections.decomposition_trees bijections.diagonals bijections.direct bijections.elevated
    bijections.entries bijections.grafting bijections.lifting bijections.little
    bijections.more_families bijections.morphism bijections.odd_chains bijections.pair_sets
    bijections.pairs bijections.pointed bijections.postorder bijections.recurrences
    bijections.routes bijections.rules bijections.signed bijections.symmetries bijections.traces
    bijections.tree_recurrence bijections.user_maps environment families.dissections
    families.distributions families.paths.element families.paths.parents
    families.permutations.element families.permutations.parents families.permutations.statistics
    families.permutations.statistics.records families.permutations.statistics.runs
    families.permutations.statistics.steps families.permutations.statistics.subsequences
    families.rectangulations families.recursive families.schroder_trees families.statistics
    families.trees.element families.trees.parents families.well_weighted_trees families.zebras
    formulas.equations formulas.recurrences grammars.algebraic grammars.rules lab.classes
    lab.composites lab.discovery lab.estimates lab.experiments lab.gamma lab.guessing
    lab.polynomials lab.submissions lab.tables lab.wilf riordan.array riordan.exponential
    riordan.group riordan.hankel riordan.ordinary riordan.schroder riordan.sources
    sets.distributions sets.enumerated sets.recursive sets.statistics sweeps.compiled.decorator
    sweeps.jobs
""".split()
"""Python pickles a function or a class by its module. Public ones were released in these."""


def stored_name(name: str) -> Callable[[Constructor], Constructor]:
    """Decorate what rebuilds the objects that are stored under a name."""

    def register(constructor: Constructor) -> Constructor:
        _CONSTRUCTORS[name] = constructor
        return constructor

    return register


def _in_its_ring(x: Any) -> Any:
    """A polynomial stored without Singular comes back as a type that its ring here crashes on."""
    if type(x) in (list, tuple):
        return type(x)(map(_in_its_ring, x))
    return x.parent()(x.monomial_coefficients()) if isinstance(x, MPolynomial) else x


def restore(version: int, name: str, *arguments: Any) -> Any:
    """Rebuild a stored object by calling the constructor that has this name."""
    if version != FORMAT or name not in _CONSTRUCTORS:
        raise ValueError(
            f"this {name} was stored in format {version} by a later release: upgrade sage-schroder"
        )
    return _CONSTRUCTORS[name](*_in_its_ring(arguments))


def stored_as(name: str, *arguments: Any) -> tuple[Any, tuple[Any, ...]]:
    """Return the value of ``__reduce__`` for an object that this call rebuilds."""
    return restore, (FORMAT, name, *arguments)


def stored_function(name: str) -> Callable[..., Any]:
    """Return a function of the package in the form in which a pickle may name it."""
    return partial(restore, FORMAT, name)


def answer_for_released_modules(public: Mapping[str, object]) -> None:
    """Let a pickle find each public function or class in the module that it was released in."""

    def find(name: str) -> object:
        if name not in public:
            raise AttributeError(name)
        return public[name]

    for name in (f"{__package__}.{module}" for module in _RELEASED_MODULES):
        try:
            module = import_module(name)
        except ModuleNotFoundError:
            module = sys.modules[name] = ModuleType(name)
        vars(module)["__getattr__"] = find
