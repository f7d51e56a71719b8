"""What a user may have set at the prompt, for a worker that is not a copy of that process."""

import sys
from collections.abc import Iterator
from importlib import import_module
from operator import attrgetter
from types import ModuleType
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.global_options import GlobalOptions
from sage.structure.proof.proof import _proof_prefs

from sage_schroder import limits
from sage_schroder.functions.origins import users_modules

_SCALARS = (type(None), bool, int, float, str, Integer, Rational)
_DEEPEST = 4


class Settings(NamedTuple):
    """Options are by module and dotted name; variables are by module."""

    options: dict[tuple[str, str], dict[str, object]]
    variables: dict[str, dict[str, object]]
    limit_values: dict[str, float]
    proof: dict[str, bool]
    recursion_limit: int
    most_digits: int

    @staticmethod
    def of_this_process() -> "Settings":
        """Gather the limits, Sage's options, and the plain variables of the user's modules."""
        return Settings(
            {place: changed for place, options in _all_options() if (changed := _changed(options))},
            {name: _plain_variables(module) for name, module in users_modules()},
            {name: value for name, value in vars(limits).items() if name.isupper()},
            dict(_proof_prefs._require_proof),
            sys.getrecursionlimit(),
            sys.get_int_max_str_digits(),
        )

    def apply(self) -> None:
        """Put them in force, in place of those of an earlier job."""
        for _, options in _all_options():
            options._reset()
        for (module, name), changed in self.options.items():
            attrgetter(name)(import_module(module))(**changed)
        vars(limits).update(self.limit_values)
        _proof_prefs._require_proof.update(self.proof)
        sys.setrecursionlimit(self.recursion_limit)
        sys.set_int_max_str_digits(self.most_digits)
        self.set_variables()

    def set_variables(self) -> None:
        """Set them in the modules that are imported by now."""
        for name in self.variables.keys() & sys.modules.keys():
            vars(sys.modules[name]).update(self.variables[name])


def _all_options() -> Iterator[tuple[tuple[str, str], Any]]:
    """Sage keeps no list of them. Types are tested so as not to set off its lazy imports."""
    for module_name, module in list(sys.modules.items()):
        if module_name.startswith(("sage.", "sage_schroder.")) and type(module) is ModuleType:
            for name, value in list(vars(module).items()):
                if type(value) is GlobalOptions:
                    yield (module_name, name), value
                elif issubclass(type(value), type) and value.__module__ == module_name:
                    for inner, options in vars(value).items():
                        if type(options) is GlobalOptions:
                            yield (module_name, f"{name}.{inner}"), options


def _changed(options: Any) -> dict[str, object]:
    values = {name: options[name] for name in options._value}
    return {name: value for name, value in values.items() if value != options._default_value(name)}


def _plain_variables(module: ModuleType) -> dict[str, object]:
    variables = vars(module).items()
    return {n: value for n, value in variables if not n.startswith("__") and _is_plain(value)}


def _is_plain(value: Any, depth: int = 0) -> bool:
    if type(value) in (tuple, list, set, frozenset, dict) and depth < _DEEPEST:
        items = [*value, *value.values()] if type(value) is dict else value
        return all(_is_plain(item, depth + 1) for item in items)
    return type(value) in _SCALARS
