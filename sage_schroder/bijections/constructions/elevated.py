"""The three-term recurrence of the large Schröder numbers, on *elevated* paths: U, a path, D."""

from collections.abc import Iterator

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.declarations import Definition, construction, kept
from sage_schroder.bijections.tuple_sets.pointed import Pointed, PointedSet, Summand
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.parents import PATHS, SchroderPaths
from sage_schroder.kernels import pointing
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.lattice_path import PathShape
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import integer, quote


def _elevated(path: SchroderPath) -> bytes:
    return b"U" + PATHS.code_of(path) + b"D"


class _ElevatedPathSet(PointedSet):
    """The objects are the paths between the first U and the last D."""

    base_family, counted = PATHS, "H"

    def _plain_text(self, base: SchroderPath) -> bytes:
        return _elevated(base)

    def _object_of(self, plain: str) -> SchroderPath:
        path = PATHS.read(plain)
        if not str(path).startswith("U") or path.number_of_closures() != 1 or str(path)[-1] != "D":
            raise ValueError(f"{quote(plain)} is not elevated: that is U, then a path, then its D")
        return PATHS.from_code(PATHS.code_of(path)[1:-1])

    def _layout(self, element: Pointed) -> Layout:
        return Layout.of(PathShape(_elevated(element.data[1])))


class _CutPath(Pointed):
    def __iter__(self) -> Iterator[object]:
        letter, base, place = self.data
        return iter([letter, PATHS.from_code(_elevated(base)), place + 1])


@stored_name("bijections.CutElevatedPaths")
class CutElevatedPaths(_ElevatedPathSet):
    r"""
    The domain of ``sulanke(n)``: a letter, an elevated path and an abscissa from 1 to 2n + 1.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.CutElevatedPaths(1)[:4]
        [(a, UHD, 1), (a, UHD, 2), (a, UHD, 3), (a, UUDD, 1)]
    """

    Element, _constructor = _CutPath, "bijections.CutElevatedPaths"

    def _repr_(self) -> str:
        return f"Elevated paths of size {self.n} with a letter and an abscissa"

    def _terms(self) -> dict[str, Summand]:
        return {x: Summand(SchroderPaths(self.n), 2 * self.n + 1, b"", x == "c") for x in "abc"}

    def _parse(self, x: object) -> Pointed:
        if isinstance(x, str):  # as it prints
            items = [item.strip() for item in x.strip().strip("()").split(",")]
            x = [int(item) if item.isdecimal() else item for item in items]
        if not isinstance(x, (tuple, list)) or len(x) != 3:
            raise ValueError(f"give a triple (letter, elevated path, abscissa), not {quote(x)}")
        letter, base, j = self._label(x[0]), self._object_of(x[1]), integer(x[2], "the abscissa")
        if base.semilength() != self.n:
            raise ValueError(f"{quote(x[1])} has the size {base.semilength()}, not {self.n}")
        if not 1 <= j <= 2 * self.n + 1:
            raise ValueError(f"the abscissa is from 1 to {2 * self.n + 1}, not {quote(j)}")
        return self.make(letter, base, j - 1)

    def text_of(self, element: Pointed) -> str:
        r"""
        Return the text of an element. An abscissa is no step, so nothing is in brackets.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: P = bijections.CutElevatedPaths(1)
            sage: P.text_of(P.first())
            '(a, UHD, 1)'
        """
        return str(element)


@stored_name("bijections.MarkedElevatedPaths")
class MarkedElevatedPaths(_ElevatedPathSet):
    r"""
    The codomain of ``sulanke(n)``: long elevated paths marked at a D or an H, and short ones at an
    H or at a U that is not the first.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.MarkedElevatedPaths(2)[-3:]
        [UUUUDDD[D], U[H]D, U[U]DD]
    """

    _constructor = "bijections.MarkedElevatedPaths"

    def _repr_(self) -> str:
        long, short = self.n + 1, self.n - 1
        return (
            f"Elevated paths of size {long} marked at D or H, or of size {short} at an inner U or H"
        )

    def _terms(self) -> dict[str, Summand]:
        return {
            "long": Summand(SchroderPaths(self.n + 1), self.n + 2, b"DH", 0),
            "short": Summand(SchroderPaths(self.n - 1), self.n - 1, b"UH", 2),
        }

    def _layout(self, element: Pointed) -> Layout:
        step = str(element).index("[")
        return Layout.of(PathShape(_elevated(element.data[1])).marking({step}))


@construction(
    source="for a recurrence of Sulanke, Electron. J. Combin. 5 (1998) R47; his may differ",
    carries=kept("degree"),
    ours=True,
    proved=False,
    least=1,
)
def sulanke(n: int) -> Definition:
    r"""
    Return a map for Sulanke's recurrence `3(2n+1) r_n = (n+2) r_{n+1} + (n-1) r_{n-1}`.

    It takes a letter, an *elevated* path U p D with p of semilength n, and an abscissa, where an H
    is two wide. Write the path as x y, or as x H y if the abscissa is inside an H, and y as T D z,
    where that D is the first step to go below the start of y. The step in brackets is marked:

    ======  =================  ====================================================================
    letter  at a vertex        inside an H
    ======  =================  ====================================================================
    a       ``x U [D] y``      ``x U H [D] y``
    b       ``x U T D [D] z``  ``x U T D H [D] z``
    c       ``x [H] y``        ``x H H [D] z`` if T is empty, else ``x y`` marked at the start of y
    ======  =================  ====================================================================

    Both directions take linear time. The map is ours, has not been compared with Sulanke's, and is
    only checked by computation.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: f = bijections.sulanke(2)
        sage: [f(letter, "UHUDD", 2) for letter in "abc"]
        [UUH[D]UDD, UUUDDH[D], U[U]DD]
        sage: f.trace("b", "UHUDD", 3)
        start           (b, UHUDD, 3)
        cut at a vertex 'UH UDD'
        apply b         UHUUDD[D]
    """
    domain, codomain = CutElevatedPaths(n), MarkedElevatedPaths(n)

    def forward(x: Pointed) -> Pointed:
        letter, base, place = x.data
        return codomain(pointing.insert_step(letter, _elevated(base), place + 1).decode())

    def backward(y: Pointed) -> Pointed:
        letter, steps, abscissa = pointing.remove_step(str(y).encode(), y.term() == "short")
        return domain((letter, steps.decode(), abscissa))

    def trace(x: Pointed) -> TraceSteps:
        letter, base, place = x.data
        parts = pointing.cut_at(_elevated(base), place + 1)
        name = "cut inside an H" if parts[1] else "cut at a vertex"
        yield name, b" ".join(filter(None, parts)).decode()
        yield f"apply {letter}", forward(x)

    return Definition(domain, codomain, forward, backward, trace, on_codes=False)
