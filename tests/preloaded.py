"""Sage's names for the doctests, with the package imported once and not again for each file."""

from importlib import import_module as _import_module

from sage_schroder.support.environment import SAGE_ENVIRONMENT as _NAME

globals().update({k: v for k, v in vars(_import_module(_NAME)).items() if not k.startswith("__")})
