"""The statistics of a path, and the places that they count."""

import re

from sage_schroder.families.paths.factors import factor, read_height
from sage_schroder.grammars.rules import SIZE
from sage_schroder.kernels import paths
from sage_schroder.kernels.path_statistics import METERS
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.support.arguments import natural

TABLE = StatisticTable(unlisted=["__len__"])


class PathStatistics:
    """Methods of :class:`~sage_schroder.SchroderPath`. Steps count from 0."""

    _code: bytes

    @TABLE.statistic(lambda path: SIZE(path))
    def semilength(self) -> int:
        r"""
        Return the number of U and H steps, which is half the width.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").semilength()
            5
        """
        return METERS["semilength"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.number_of_hills(),
        arch=lambda inside, rest: rest.number_of_hills() + (inside.semilength() == 0),
    )
    def number_of_hills(self) -> int:
        r"""
        Return the number of peaks at height one.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").number_of_hills()
            2

        .. SEEALSO:: :meth:`hills`
        """
        return METERS["number_of_hills"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.number_of_peaks(),
        arch=lambda inside, rest: (
            inside.number_of_peaks() + rest.number_of_peaks() + (inside.semilength() == 0)
        ),
    )
    def number_of_peaks(self) -> int:
        r"""
        Return the number of factors UD.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").number_of_peaks()
            3

        .. SEEALSO:: :meth:`peaks`
        """
        return METERS["number_of_peaks"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.number_of_valleys(),
        arch=lambda inside, rest: (
            inside.number_of_valleys() + rest.number_of_valleys() + (rest.case() == "arch")
        ),
    )
    def number_of_valleys(self) -> int:
        r"""
        Return the number of factors DU.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").number_of_valleys()
            1

        .. SEEALSO:: :meth:`valleys`
        """
        return METERS["number_of_valleys"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.number_of_horizontals() + 1,
        arch=lambda inside, rest: inside.number_of_horizontals() + rest.number_of_horizontals(),
    )
    def number_of_horizontals(self) -> int:
        r"""
        Return the number of H steps.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("HUHDH").number_of_horizontals()
            3
        """
        return METERS["number_of_horizontals"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.number_of_ground_horizontals() + 1,
        arch=lambda inside, rest: rest.number_of_ground_horizontals(),
    )
    def number_of_ground_horizontals(self) -> int:
        r"""
        Return the number of H steps on the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("HUHDH").number_of_ground_horizontals()
            2
        """
        return METERS["number_of_ground_horizontals"].measure(self._code)

    @TABLE.statistic(
        lambda path: path.number_of_horizontals() - path.number_of_ground_horizontals()
    )
    def number_of_raised_horizontals(self) -> int:
        r"""
        Return the number of H steps above the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("HUHDH").number_of_raised_horizontals()
            1
        """
        return METERS["number_of_raised_horizontals"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.number_of_closures(),
        arch=lambda inside, rest: rest.number_of_closures() + 1,
    )
    def number_of_closures(self) -> int:
        r"""
        Return the number of D steps that end on the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").number_of_closures()
            3

        .. SEEALSO:: :meth:`closures`
        """
        return METERS["number_of_closures"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.height(),
        arch=lambda inside, rest: max(inside.height() + 1, rest.height()),
    )
    def height(self) -> int:
        r"""
        Return the greatest height that the path reaches.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").height()
            2
        """
        return METERS["height"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.area(),
        arch=lambda inside, rest: inside.area() + inside.semilength() + rest.area(),
    )
    def area(self) -> int:
        r"""
        Return the sum of the heights at which the U and H steps start, as ``DyckWord.area`` does.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUHDHD").area()
            4
        """
        return METERS["area"].measure(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: rest.geometric_area(),
        arch=lambda inside, rest: (
            inside.geometric_area() + 2 * inside.semilength() + 1 + rest.geometric_area()
        ),
    )
    def geometric_area(self) -> int:
        r"""
        Return the area between the path and the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUHDHD").geometric_area()
            10
        """
        return 2 * self.area() + self._code.count(b"U")

    @TABLE.statistic(lambda path: path.number_of_closures() + path.number_of_ground_horizontals())
    def number_of_returns(self) -> int:
        r"""
        Return the number of steps that end on the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").number_of_returns()
            4
        """
        return self.number_of_closures() + self.number_of_ground_horizontals()

    @TABLE.statistic(
        lambda path, word, height=None: factor(word).count(0, read_height(height))(path)
    )
    def number_of_factors(self, word: object, height: object = None) -> int:
        r"""
        Return the number of steps at which a factor starts.

        INPUT:

        - ``word`` -- steps, where ``+`` repeats the step before it any number of times
        - ``height`` -- if given, the height at that start: an integer, ``"even"`` or ``"odd"``

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: path = SchroderPath("UHDUUHHDD")
            sage: path.number_of_factors("UH+D"), path.number_of_factors("UH+D", height="odd")
            (2, 1)
        """
        return factor(word).occurrences(self._code.decode(), read_height(height))

    def hills(self) -> list[int]:
        r"""
        Return the position of the U of each hill.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").hills()
            [0, 7]
        """
        return paths.ground_positions(self._code, b"UD")

    def peaks(self) -> list[int]:
        r"""
        Return the position of the U of each peak.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").peaks()
            [0, 3, 7]
        """
        return [peak.start() for peak in re.finditer(b"UD", self._code)]

    def valleys(self) -> list[int]:
        r"""
        Return the position of the D of each valley.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").valleys()
            [1]
        """
        return self.basins(0)

    def closures(self) -> list[int]:
        r"""
        Return the positions of the D steps that end on the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").closures()
            [1, 5, 8]
        """
        return paths.ground_positions(self._code, b"D")

    def basins(self, m: object = None) -> list[int]:
        r"""
        Return the position of the D of each factor `D H^m U`, for this ``m`` or for any.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: path = SchroderPath("UDUUDDHUD")
            sage: path.basins(), path.basins(1)
            ([1, 5], [5])
        """
        length = None if m is None else natural(m, "the width of a basin") + 2
        found = re.finditer(b"DH*U", self._code)
        return [basin.start() for basin in found if length in (None, len(basin[0]))]
