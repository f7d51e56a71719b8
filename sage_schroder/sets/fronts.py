"""The class by whose name users ask for the sets of a family."""

import inspect
from collections.abc import Callable
from functools import partial
from types import new_class
from typing import TYPE_CHECKING, Any, ClassVar

from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.family import Family
from sage_schroder.sets.graded import GradedSet
from sage_schroder.statistics.conditions import Condition
from sage_schroder.storage import stored_as
from sage_schroder.support.arguments import size_or_none
from sage_schroder.support.budget import SECONDS_TO_REFUSE


def _signature(function: Callable[..., Any]) -> inspect.Signature:
    parameters = inspect.signature(function).parameters.values()
    return inspect.Signature([p.replace(annotation=p.empty) for p in parameters])


class _Signature:
    """Lets ``help`` and Jupyter show how a front class is called, and how one of its sets is."""

    def __get__(self, instance: Any, owner: Any) -> inspect.Signature:
        return _signature(owner._choose if instance is None else instance._element_constructor_)


class _Call:
    """Sage's ``?`` reads the signature of a class from its ``__call__``."""

    def __get__(self, instance: Any, owner: Any) -> Callable[..., Any]:
        if instance is not None:
            return instance._element_constructor_
        call: Any = partial(owner)
        parameters = _signature(owner._choose).parameters
        defaults = tuple(parameter.default for parameter in parameters.values())
        call._sage_argspec_ = lambda: (list(parameters), None, None, defaults, [], None, {})
        return call


if TYPE_CHECKING:  # most sets that the package itself asks for have a size
    _Base = CodedSet
else:
    _Base = EnumeratedSet


class FamilySets(_Base):
    """
    Called with ``n``, a subclass gives the elements of that size, and else all of its ``family``.

    The result is an instance of the subclass. One that takes more arguments overrides
    ``_choose``, and says what they mean in ``_conditions`` and ``_repr_``. Where the arguments
    choose the family, it overrides ``_family``, and sets ``sets`` on each family that it makes.
    """

    family: Family
    n: Any = None
    _arguments: tuple[Any, ...]
    _front: ClassVar[Any]
    _classes: ClassVar[dict[type, type]]

    __signature__, __call__ = _Signature(), _Call()

    def __init_subclass__(cls) -> None:
        cls._classes = {}
        if "family" in vars(cls):
            cls.family.sets = cls

    @staticmethod
    def __classcall__(cls: Any, *arguments: Any, **keywords: Any) -> Any:
        if issubclass(cls, (CodedSet, GradedSet)):
            return super().__classcall__(cls, *arguments)
        try:
            return cls._choose(*arguments, **keywords)
        except TypeError:
            try:
                cls.__signature__.bind(*arguments, **keywords)
            except TypeError as error:
                raise TypeError(f"{cls.__name__}{cls.__signature__}: {error}") from None
            raise

    @classmethod
    def _choose(cls, n: Any = None) -> Any:
        """Check the arguments of a call, and return the set."""
        family = cls.family
        return cls._make(size_or_none(n, f"the {family.size_name}", family.least_size))

    @classmethod
    def _make(cls: Any, n: int | None, *arguments: Any) -> Any:
        """Return the set for arguments that are checked, hashable and in their one form."""
        return cls._class_with(GradedSet if n is None else CodedSet)(n, *arguments)

    @classmethod
    def _class_with(cls, base: type) -> Any:
        """Return the class of the sets that are both. It lives as long as the front class."""
        if base not in cls._classes:
            body = {"__doc__": cls.__doc__, "__module__": cls.__module__, "_front": cls}
            cls._classes[base] = subclass(cls.__name__, (cls, base), body)
        return cls._classes[base]

    @classmethod
    def _family(cls, *arguments: Any) -> Family:
        return cls.family

    @classmethod
    def _conditions(cls, n: int | None, *arguments: Any) -> tuple[Condition, ...]:
        return ()

    def __init__(self, n: int | None = None, *arguments: Any, **keywords: Any) -> None:
        self._arguments, self.family = arguments, self._family(*arguments)
        conditions = self._conditions(n, *arguments)
        if isinstance(self, GradedSet):
            GradedSet.__init__(self, self.family, conditions, self._least_size())
            self._bound(SECONDS_TO_REFUSE)
        else:
            CodedSet.__init__(self, self.family, n, conditions)  # type: ignore[arg-type]

    def _least_size(self) -> int:
        return self.family.least_size

    def _size(self) -> int | None:
        """Return the n that this set was asked for with."""
        return self.n

    def _of_size(self, n: int) -> Any:
        return self._front._make(n, *self._arguments)

    def __reduce__(self) -> Any:
        return stored_as(self._front.__name__, self._size(), *self._arguments)

    def _repr_(self) -> str:
        family, n = self.family, self._size()
        if n is None:
            return family.name
        noun = family.size_name.removeprefix("number of ")
        if noun == family.size_name:
            return f"{family.name} of {noun} {n}"
        one = {"leaves": "leaf", "vertices": "vertex"}.get(noun, noun.removesuffix("s"))
        return f"{family.name} with {n} {one if n == 1 else noun}"


def subclass(name: str, bases: tuple[type, ...], body: dict[str, Any]) -> Any:
    """Return a new class, with the metaclass that its bases need."""
    return new_class(name, bases, exec_body=lambda namespace: namespace.update(body))
