"""
The digests of checkpoints of formats 1 and 2, and what they could not see.

They read most objects by their printed form, and so say nothing of a cached function, a method, a
user's module or a large matrix.
"""

import dis
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from hashlib import sha256
from itertools import chain
from operator import attrgetter, itemgetter, methodcaller
from types import CodeType, FunctionType, MethodDescriptorType, MethodType, ModuleType
from typing import Any, Protocol, runtime_checkable

from sage.categories.category import Category
from sage.combinat.combinat import CombinatorialObject
from sage.combinat.combination import Combinations_mset
from sage.combinat.integer_lists.invlex import IntegerListsLex
from sage.combinat.subset import Subsets_s
from sage.combinat.words.words import Words_n
from sage.misc.lazy_import import LazyImport
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.sets.set import Set_object_enumerated
from sage.structure.element import Expression, Matrix
from sage.structure.unique_representation import UniqueRepresentation

from sage_schroder.functions.code import blocks
from sage_schroder.functions.origins import (
    has_our_pickle,
    is_installed,
    lasting_name,
    sages_namespace,
)
from sage_schroder.functions.variables import (
    computed_lookup,
    enclosed_variables,
    global_variables,
    outer_variables,
)
from sage_schroder.sweeps.fingerprints import ADDRESS
from sage_schroder.sweeps.jobs import Job

_SCALARS = (type(None), type(...), int, float, complex, str, bytes, range, Fraction)
_SAGES_SCALARS = (Integer, Rational, Expression)
_OPERATORS = (MethodDescriptorType, attrgetter, itemgetter, methodcaller)


@runtime_checkable
class _Array(Protocol):
    def tobytes(self) -> bytes: ...


def old_fingerprint(job: Job, version: int) -> tuple[dict[str, str], list[str]]:
    """Return the digests of a job in this format, and the names of those that miss something."""
    kind = _FirstReader if version == 1 else _SecondReader
    reader = kind([("the set", job.parent), *job.inputs.items()])
    return {"the kind of job": job.kind, **reader.digests()}, reader.incomplete


def users_functions(job: Job) -> list[FunctionType]:
    """Return those of a job's functions, and of all that they call, that a user wrote."""
    reader = _SecondReader([("the set", job.parent), *job.inputs.items()])
    reader.digests()
    return [value for value in reader.seen.values() if isinstance(value, FunctionType)]


def old_digest(value: object) -> bytes:
    """Return the digest that format 2 has for a witness or for an element of a ``Set``."""
    return sha256(str(_SecondReader([("", value)]).digests()).encode()).digest()[:16]


class _FirstReader:
    """Writes values as text. Checkpoints of format 1 hold digests of exactly this text."""

    def __init__(self, named_values: list[tuple[str, object]]) -> None:
        self.pending = named_values
        self.seen: dict[int, object] = {}
        self.is_whole = True
        """Whether the text of the present value shows all of it."""
        self.incomplete: list[str] = []

    def digests(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for name, value in self.pending:  # the list grows as variables come to light
            while name in found:
                name += "'"
            self.is_whole = True
            text = self.text(value)
            if not self.is_whole:
                self.incomplete.append(name)
            found[name] = sha256(text.encode(errors="backslashreplace")).hexdigest()[:32]
        return found

    def is_new(self, value: object) -> bool:
        known = id(value) in self.seen
        self.seen[id(value)] = None
        return not known

    def texts(self, *values: object) -> list[str]:
        return [self.text(value) for value in values]

    def text(self, value: Any) -> str:
        kind: Any = type(value)
        if isinstance(value, ModuleType):
            self.is_whole &= bool(lasting_name(value))
            return value.__name__
        if isinstance(value, (FunctionType, type)) and is_installed(value):
            self.is_whole &= bool(lasting_name(value))
            return value.__qualname__
        if isinstance(value, (FunctionType, list, dict)) and not self.is_new(value):
            return "as before"
        if isinstance(value, FunctionType):
            self.pending += _variables(value)
            self.is_whole &= _hides_nothing(value)
            return str(self.texts(value.__code__, value.__defaults__, value.__kwdefaults__))
        if isinstance(value, CodeType):
            return str([value.co_code, value.co_names, *self.texts(*value.co_consts)])
        if isinstance(value, partial):
            return str(self.texts(value.func, value.args, value.keywords))
        if isinstance(value, MethodType):
            return str(self.texts(value.__func__, value.__self__))
        if isinstance(value, (list, tuple, set, frozenset, dict, int)):
            factory = getattr(value, "default_factory", None)
            self.is_whole &= is_installed(kind) and (not factory or _prints_whole(factory))
        if isinstance(value, (list, tuple)):
            return str([kind.__name__, *self.texts(*value)])
        if isinstance(value, (set, frozenset, dict)):
            return str(sorted(self.texts(*(value.items() if isinstance(value, dict) else value))))
        if isinstance(value, int):
            return hex(value)
        if has_our_pickle(kind) and kind.__name__.startswith("PermutationClass"):
            version, _, n, basis, _ = value.__reduce__()[1]
            given = sorted(set(map(tuple, getattr(value, "_given_basis", basis))))
            basis = list(map(list, given))  # as it was stored then, minimal or not
            return str(self.texts(version, "lab.avoiders", n, basis))
        if has_our_pickle(kind):
            return str(self.texts(*value.__reduce__()[1]))
        if issubclass(kind, _Array):  # NumPy prints only the corners of a large array
            self.is_whole &= getattr(value, "dtype", None) != "O"  # those bytes are addresses
            return sha256(value.tobytes()).hexdigest()
        if not isinstance(value, type) and not is_installed(kind):
            state = _state(value) if self.is_new(value) else None
            self.pending.append((f"the state of a {kind.__name__}", state))
        self.is_whole &= _prints_whole(value)
        return ADDRESS.sub("", repr(value))


class _SecondReader(_FirstReader):
    """The text of format 2, which depends neither on hashes nor on the reuse of addresses."""

    def is_new(self, value: object) -> bool:
        known = id(value) in self.seen
        self.seen[id(value)] = value  # kept alive, so that no other object takes its id
        return not known

    def text(self, value: Any) -> str:
        is_set = isinstance(value, Set_object_enumerated)
        return super().text(frozenset(value) if is_set else value)


def _hides_nothing(function: FunctionType) -> bool:
    """Return whether it has no attributes, and reads only the variables that these formats saw."""
    seen = [value for _, value in _variables(function)]
    read = [value for _, value in outer_variables(function)]
    has_attributes = bool(vars(function).keys() - {"__wrapped__"})
    return set(map(id, read)) <= set(map(id, seen)) and not (
        has_attributes or computed_lookup(function)
    )


def _prints_whole(value: Any) -> bool:
    """Return whether a value is of a kind whose printed form leaves out nothing."""
    if type(value) is LazyImport or lasting_name(value):
        return True
    if not is_installed(type(value)):
        return False
    if type(value).__module__.startswith("sage.functions."):  # binomial, factorial and the like
        return True
    if any(value is other for other in sages_namespace().values()):
        return True
    if has_our_pickle(type(value)):
        return _prints_whole(value.__reduce__()[1])
    if isinstance(value, (list, tuple, set, frozenset, CombinatorialObject, Set_object_enumerated)):
        return all(map(_prints_whole, value))
    if isinstance(value, (Polynomial, MPolynomial)):
        return value.base_ring() in (ZZ, QQ)
    if isinstance(value, Matrix):
        return value.base_ring() in (ZZ, QQ) and repr(value) == value.str()
    if isinstance(value, UniqueRepresentation):  # as Permutations(5) and cartesian products are
        _, positional, *named = vars(value)["_reduction"]
        keywords = named[0] if named else {}
        arguments = [a for a in (*positional, *keywords.values()) if not isinstance(a, Category)]
        return "..." not in repr(value) and _prints_whole(arguments)
    if isinstance(value, Subsets_s):
        return _prints_whole(value.underlying_set())
    if isinstance(value, Combinations_mset):
        return _prints_whole(value.mset)
    if isinstance(value, Words_n):
        return _prints_whole(value.alphabet())
    if isinstance(value, IntegerListsLex):
        return "satisfying constraints" in repr(value) and "<" not in repr(value)
    return isinstance(value, (*_SCALARS, *_SAGES_SCALARS, *_OPERATORS))


def _state(value: object) -> object:
    attributes = None
    with suppress(TypeError):  # it has slots
        attributes = vars(value)
    return attributes, vars(type(value)).get("__call__")


def _variables(function: FunctionType) -> Iterator[tuple[str, object]]:
    for name, value in chain(enclosed_variables(function), _loaded_globals(function)):
        yield f"the variable {name}", value


def _loaded_globals(function: FunctionType) -> Iterator[tuple[str, object]]:
    """These formats left out what only the body of a class reads."""
    steps = chain.from_iterable(map(dis.get_instructions, blocks(function.__code__)))
    names = {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}
    return (item for item in global_variables(function) if item[0] in names)
