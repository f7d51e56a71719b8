"""The decorator, and the entries of an element that its function sees."""

import warnings
from collections.abc import Callable
from functools import singledispatch, update_wrapper
from types import CodeType, FunctionType
from typing import Any, NoReturn
from weakref import WeakSet

from sage.combinat.permutation import Permutation

from sage_schroder.arguments import quote
from sage_schroder.environment import require
from sage_schroder.functions.pickling import is_by_value
from sage_schroder.functions.storing import stored_whole
from sage_schroder.storage import stored_as
from sage_schroder.sweeps.compiled import library
from sage_schroder.sweeps.compiled.assembly import RowShape
from sage_schroder.sweeps.compiled.machine import Machine
from sage_schroder.sweeps.compiled.translation import Translator

_warned_of = WeakSet[CodeType]()


class Entries(list[int]):
    """A list that cannot be changed."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a compiled function cannot change its element")

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse


@singledispatch
def entries_of(argument: Any) -> Any:
    """Return an argument as a compiled function sees it. A family registers its elements."""
    return argument


entries_of.register(Permutation, lambda w: Entries(map(int, w)))


class Compiled:
    """A function that sweeps run as machine code. Called directly, it runs as Python."""

    __wrapped__: Any
    __name__: str

    def __init__(self, function: FunctionType) -> None:
        update_wrapper(self, function)

    @property
    def plain(self) -> FunctionType:
        """The function itself. Stored pickles have this name for it."""
        return self.__wrapped__

    def __repr__(self) -> str:
        return f"compiled function {self.__name__}"

    def _latex_(self) -> str:
        name = self.__name__.strip("<>").replace("_", r"\_")
        return rf"\mathtt{{{name}}}"

    def __reduce__(self) -> Any:
        return stored_as("compiled", self.__wrapped__)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return self.__reduce__() if is_by_value.get() else stored_whole(self)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        keywords = {name: entries_of(value) for name, value in keywords.items()}
        return self.__wrapped__(*map(entries_of, arguments), **keywords)

    def can_be_compiled(self) -> bool:
        """Return whether the extra is installed, and warn once if it is not."""
        try:
            require("numba", f"{self.__name__} runs as Python, since @compiled")
        except ImportError as error:
            if (code := self.__wrapped__.__code__) not in _warned_of:  # copies share their code
                _warned_of.add(code)
                warnings.warn(str(error), stacklevel=3)
            return False
        return True

    def machine(self, shape: RowShape, truth: bool) -> Machine:
        """Return the machine for the values or for their truth, with the variables as they are."""
        entry = library.write_truth if truth else library.write_value
        return Machine(Translator(self.__wrapped__, Compiled).translate(entry, shape))


def compiled(function: Callable[..., Any]) -> Compiled:
    r"""
    Make a function of a path or a permutation run as machine code in sweeps.

    The function sees a read-only list of Python integers: the entries of a permutation, or the
    rises 1, 0 and -1 of a path. Its values are always those that Python gives on that list. It is
    compiled when a sweep starts, and what cannot be compiled is then refused, with its line.
    Without the extra ``numba`` it runs as Python, after a warning.

    EXAMPLES::

        sage: from sage_schroder import SchroderPath, SeparablePermutations, compiled
        sage: @compiled
        ....: def big_descents(w):
        ....:     return sum(1 for i in range(len(w) - 1) if w[i] > w[i + 1] + 1)
        sage: SeparablePermutations(5).distribution(big_descents)  # optional - numba
        {0: 16, 1: 56, 2: 18}
        sage: big_descents(Permutation([3, 1, 2])), big_descents(SchroderPath("UDUD"))
        (1, 2)
    """
    if isinstance(function, Compiled):
        return function
    if not isinstance(function, FunctionType):
        raise ValueError(f"@compiled takes a function made by def or lambda, not {quote(function)}")
    result = Compiled(function)
    result.can_be_compiled()
    return result
