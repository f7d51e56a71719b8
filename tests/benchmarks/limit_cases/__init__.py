"""The calls that try the limits: each file has ``CASES``. ``at_limits.py`` runs them."""

from importlib import import_module
from pkgutil import iter_modules

PARTS = [import_module(f"{__name__}.{m.name}") for m in iter_modules(__path__) if m.name != "case"]
CASES = [case for part in PARTS for case in part.CASES]
