"""A lattice path with any steps, and its statistics."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_schroder.automata.walk_ranks import symbols_of
from sage_schroder.notation.characters import EMPTY_WORDS
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.polyline import Polyline
from sage_schroder.sets.elements import ElementWithCode, shortened
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.storage import stored_as

TABLE = StatisticTable()
del TABLE["case"]


class LatticePath(ElementWithCode):
    r"""
    A path of some :class:`~sage_schroder.LatticePaths`. It iterates over the names of its steps.

    A set reads a word, in which steps and brackets may have powers, or a list of names, vectors or
    rises.

    EXAMPLES::

        sage: from sage_schroder import LatticePaths
        sage: Duchon = LatticePaths({"U": (1, 2), "D": (1, -3)})
        sage: path = Duchon()("U^2 (DU) D"); path, path == Duchon(5)([2, 2, -3, 2, -3])
        (UUDUD, True)
        sage: Duchon()("UD")
        Traceback (most recent call last):
        ...
        ValueError: 'UD' is not in Lattice paths with steps U = (1, 2), D = (1, -3): step 2 goes
        below the floor
    """

    family: Any

    def __str__(self) -> str:
        return self.family.notation.write(symbols_of(self._code))

    def _repr_(self) -> str:
        return shortened(str(self), f"{len(self)} steps") or EMPTY_WORDS[0]

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("LatticePaths._path", self.family.arguments(), self._code)

    def __len__(self) -> int:
        return len(symbols_of(self._code))

    def __iter__(self) -> Iterator[str]:
        return map(self.family.notation.names.__getitem__, symbols_of(self._code))

    def __getitem__(self, index: int | slice) -> str:
        steps = symbols_of(self._code)[index]
        return self.family.notation.write(steps if isinstance(index, slice) else [steps])

    def __contains__(self, word: object) -> bool:
        return bool(self.number_of_factors(word))

    def _measure(self, name: str) -> int:
        return self.family.readers[name].measure(symbols_of(self._code))

    def points(self) -> list[tuple[Integer, Integer]]:
        r"""
        Return the points at which the steps begin and end.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([(1, 1), (2, -1)])()("UD").points()
            [(0, 0), (1, 1), (3, 0)]
        """
        steps = [self.family.region.steps[index] for index in symbols_of(self._code)]
        across, up = (accumulate([step[i] for step in steps], initial=Integer(0)) for i in (1, 2))
        return list(zip(across, up, strict=True))

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the returns stand out.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: Delannoy = LatticePaths([(1, 1), (1, -1), (2, 0)], floor=None)
            sage: Delannoy()("UHDDU").text_art(mark=True, unicode=False)
             __
            /  \
                \/
               ^ ^
        """
        points = [(int(x), int(y)) for x, y in self.points()]
        returns = {i for i, (_, height) in enumerate(points[1:]) if not height} if mark else ()
        return Layout.of(Polyline(points).marking(returns))

    @TABLE.statistic()
    def height(self) -> int:
        r"""
        Return the greatest height that the path reaches.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([(1, 1), (1, -1), (2, 0)])()("UUHDHDUD").height()
            2
        """
        return self._measure("height")

    @TABLE.statistic()
    def final_height(self) -> int:
        r"""
        Return the height at which the path ends.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([2, -1], end=None)()("UUD").final_height()
            3
        """
        return self._measure("final_height")

    @TABLE.statistic()
    def area(self) -> int:
        r"""
        Return the sum of the heights at which the steps that do not go down start.

        This is the ``area`` of a Dyck word or a Schröder path. Below the axis it is negative.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([(1, 1), (1, -1), (2, 0)])()("UUHDHDUD").area()
            4
        """
        return self._measure("area")

    @TABLE.statistic()
    def geometric_area(self) -> Rational:
        r"""
        Return the area between the path and the axis, less that below the axis. It is rational.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([2, -1], end=None)()("UD").geometric_area()
            5/2
        """
        return Integer(self._measure("geometric_area")) / 2

    @TABLE.statistic()
    def number_of_returns(self) -> int:
        r"""
        Return the number of steps that end on the axis.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([(1, 1), (1, -1), (2, 0)])()("UUHDHDUD").number_of_returns()
            2
        """
        return self._measure("number_of_returns")

    @TABLE.statistic()
    def number_of_steps(self) -> int:
        r"""
        Return the number of steps.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([(1, 1), (1, -1), (2, 0)])()("UUHDHDUD").number_of_steps()
            8
        """
        return self._measure("number_of_steps")

    @TABLE.statistic()
    def width(self) -> int:
        r"""
        Return the size of the path.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([(1, 1), (1, -1), (2, 0)])()("UUHDHDUD").width()
            10
        """
        return self._measure("width")

    @TABLE.statistic()
    def number_of_factors(self, word: object) -> int:
        r"""
        Return the number of steps at which a word starts.

        EXAMPLES::

            sage: from sage_schroder import LatticePaths
            sage: LatticePaths([1, -1])()("UUUDDUDD").number_of_factors("UU")
            2
        """
        return self.family.factor(word).measure(symbols_of(self._code))
