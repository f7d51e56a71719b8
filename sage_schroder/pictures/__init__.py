"""
Pictures of paths, trees, permutations and traces.

``panels`` says what is shown and marked. ``characters`` turns that into text art, and ``layout``
into a drawing, which ``tex``, ``web`` and ``graphics`` write out.
"""

from sage_schroder.pictures.characters import text_art
from sage_schroder.pictures.graphics import plot
from sage_schroder.pictures.panels import fits_a_page
from sage_schroder.pictures.tex import tikz
from sage_schroder.pictures.web import svg

__all__ = ["fits_a_page", "plot", "svg", "text_art", "tikz"]
