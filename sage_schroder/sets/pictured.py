"""The methods by which an object shows itself. The drawing is done in ``pictures``."""

from collections.abc import Iterable
from typing import Any

from sage.combinat.permutation import Permutation
from sage.misc.latex import latex
from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from sage_schroder import limits, pictures
from sage_schroder.notation.tex import as_formula, mathjax_is_asking
from sage_schroder.pictures.layout import Layout, Panel
from sage_schroder.pictures.shapes.point_grid import PointGrid
from sage_schroder.support.arguments import describe


class Pictured:
    """For whatever has a picture. A subclass gives its :meth:`layout`."""

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures of this object show, whatever their medium. By default, its text.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UHD").layout().size()
            3

        .. SEEALSO:: :meth:`text_art`, for ``mark``
        """
        return Layout([Panel([], [describe(self)])])

    def _ascii_art_(self) -> AsciiArt:
        return self.text_art(unicode=False)

    def _unicode_art_(self) -> UnicodeArt:
        return self.text_art()

    def _latex_(self) -> str:
        if mathjax_is_asking() or self.layout().is_only_text():
            return as_formula(repr(self))
        latex.add_package_to_preamble_if_available("tikz")
        return self.tikz()

    def _repr_latex_(self) -> None:
        """Keep TikZ from Jupyter, which cannot typeset it."""

    def _repr_svg_(self) -> str | None:
        layout = self.layout()
        is_shown = layout.size() <= limits.DRAWN_PARTS and not layout.is_only_text()
        return pictures.svg(layout) if is_shown else None

    def _rich_repr_(self, display_manager: Any, **options: object) -> Any:
        """Show the picture in Sage's notebook, unless the user has chosen a form of text."""
        preferences = display_manager.preferences
        wants_text = preferences.text or preferences.graphics == "disable"
        if wants_text or display_manager.is_in_terminal():
            return None
        output = display_manager.types.OutputImageSvg
        if output in display_manager.supported_output() and (svg := self._repr_svg_()):
            return output(svg.encode())
        return None

    def text_art(self, mark: bool = False, unicode: bool = True) -> AsciiArt | UnicodeArt:
        r"""
        Return the picture in characters, as ``unicode_art`` and ``ascii_art`` do.

        With ``mark`` some parts stand out, such as the hills of a path: each family's ``layout``
        says which.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUHUDDH").text_art(mark=True, unicode=False)
               __/\
            /\/    \__
            ^^
        """
        return pictures.text_art(self.layout(mark), unicode)

    def tikz(self, mark: bool = False) -> str:
        r"""
        Return a ``tikzpicture``, as ``latex`` does. It needs no TikZ library.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: print(SchroderPath("UDH").tikz(mark=True))
            \begin{tikzpicture}...
            \end{tikzpicture}

        .. SEEALSO:: :meth:`text_art`, for ``mark``
        """
        return pictures.tikz(self.layout(mark))

    def svg(self, mark: bool = False) -> str:
        r"""
        Return the picture as the text of an SVG file. Jupyter shows this.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(.-(.+.))").svg(mark=True)[:4]
            '<svg'

        .. SEEALSO:: :meth:`text_art`, for ``mark``
        """
        return pictures.svg(self.layout(mark))

    def plot(self, mark: bool = False, **options: object) -> Any:
        r"""
        Return the picture as Sage graphics, with ``options`` for ``show`` and ``save``.

        This needs the extra ``plot``.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations(1000).random_element().plot(figsize=3)
            Graphics object consisting of 2 graphics primitives

        .. SEEALSO:: :meth:`text_art`, for ``mark``
        """
        return pictures.plot(self.layout(mark), **options)


def _panel_of(value: object) -> Panel:
    """Return the pictures of an object or of a tuple of objects, and anything else as text."""
    panels: list[Panel] = []
    for item in value if isinstance(value, tuple) and value else [value]:
        if isinstance(item, Pictured):
            panels += item.layout().panels
        elif isinstance(item, Permutation):
            panels.append(Panel([PointGrid(list(item))]))
        else:
            return Panel([], [describe(value)])
    return Panel([f for p in panels for f in p.figures], [c for p in panels for c in p.captions])


def layout_of_steps(steps: Iterable[tuple[str, object]]) -> Layout:
    """Return a panel for each ``(name, object)``, in which what has changed is marked."""
    panels = [(name, _panel_of(value)) for name, value in steps]
    return Layout([Panel(figures, [name, *captions]) for name, (figures, captions) in panels])
