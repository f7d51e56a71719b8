"""The statistics of a path, and the places that they count."""

import re
from typing import Any

from sage_schroder.arguments import natural
from sage_schroder.kernels import paths
from sage_schroder.kernels.path_statistics import METERS, NAMES


class PathStatistics:
    """Methods of :class:`~sage_schroder.SchroderPath`. Steps count from 0."""

    _code: bytes
    _statistics = NAMES

    def semilength(self) -> int:
        r"""
        Return the number of U and H steps, which is half the width.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").semilength()
            5
        """
        return METERS["semilength"].measure(self._code)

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

    def number_of_horizontals(self) -> int:
        r"""
        Return the number of H steps.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("HUHDH").number_of_horizontals()
            3
        """
        return METERS["number_of_horizontals"].measure(self._code)

    def number_of_ground_horizontals(self) -> int:
        r"""
        Return the number of H steps on the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("HUHDH").number_of_ground_horizontals()
            2
        """
        return METERS["number_of_ground_horizontals"].measure(self._code)

    def number_of_raised_horizontals(self) -> int:
        r"""
        Return the number of H steps above the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("HUHDH").number_of_raised_horizontals()
            1
        """
        return METERS["number_of_raised_horizontals"].measure(self._code)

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

    def height(self) -> int:
        r"""
        Return the greatest height that the path reaches.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUUDDHUD").height()
            2
        """
        return METERS["height"].measure(self._code)

    def area(self) -> int:
        r"""
        Return the sum of the heights at which the U and H steps start, as ``DyckWord.area`` does.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUHDHD").area()
            4
        """
        return METERS["area"].measure(self._code)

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

    def basins(self, m: Any = None) -> list[int]:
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
