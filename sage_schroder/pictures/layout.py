"""What a picture shows: panels of figures, each with the parts of it that are marked."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Sequence
from copy import copy
from difflib import SequenceMatcher
from typing import NamedTuple, Self

from sage_schroder import limits
from sage_schroder.pictures.drawing import Drawing
from sage_schroder.support.budget import afford

CharacterGrid = dict[tuple[int, int], str]
"""The character at each (row, column); rows count downwards and may be negative."""

_SECONDS_PER_BYTE = 2e-8


class Figure(ABC):
    """One object as it is drawn. Making a figure costs nothing: the work waits for a writer."""

    marked: Collection[int] = ()
    """The parts that stand out, counted from 0."""

    bytes_per_part = 800
    """What its drawing takes, with the SVG or the plot that is made of it."""

    @abstractmethod
    def size(self) -> int:
        """Return the number of parts: steps, nodes, entries, and so on."""

    @abstractmethod
    def parts(self) -> Sequence[Hashable]:
        """Describe each part, so that the same part can be known in another figure."""

    @abstractmethod
    def drawing(self) -> Drawing:
        """Return the figure as lines and dots."""

    @abstractmethod
    def cells(self, unicode: bool) -> CharacterGrid:
        """Return the figure in characters."""

    def has_marks_beneath(self) -> bool:
        """Return whether the last row of the cells holds only marks."""
        return False

    def changes(self, earlier: Self) -> Collection[int]:
        """Return the parts that an earlier figure did not have."""
        parts = self.parts()
        matcher = SequenceMatcher(None, earlier.parts(), parts, autojunk=len(parts) > 500)
        kept = {j + i for _, j, size in matcher.get_matching_blocks() for i in range(size)}
        return set(range(len(parts))) - kept

    def marking(self, parts: Collection[int]) -> Self:
        """Return this figure with these parts marked."""
        figure = copy(self)
        figure.marked = parts
        return figure


class Panel(NamedTuple):
    """Figures side by side, with lines of text beneath."""

    figures: Sequence[Figure]
    captions: Sequence[str] = ()


class Layout:
    """A row of panels with arrows between. From the second on, each marks what has changed."""

    def __init__(self, panels: Sequence[Panel]) -> None:
        self.panels = panels

    @classmethod
    def of(cls, figure: Figure) -> Self:
        """Return the layout of a single figure."""
        return cls([Panel([figure])])

    def captioned(self, *captions: str) -> "Layout":
        """Return this layout with more lines of text beneath."""
        return Layout([Panel(figures, [*old, *captions]) for figures, old in self.panels])

    def size(self) -> int:
        """Return the number of parts in all the figures."""
        return sum(figure.size() for panel in self.panels for figure in panel.figures)

    def is_only_text(self) -> bool:
        """Return whether there is no figure and no arrow."""
        return len(self.panels) == 1 and not self.panels[0].figures

    def check_legible(self, medium: str) -> None:
        """Refuse more parts than characters or TeX can show."""
        if (size := self.size()) > limits.DRAWN_PARTS:
            raise limits.LimitError(
                f"{medium} is limited to {limits.DRAWN_PARTS} steps, nodes and entries, and this "
                f"has {size}: raise limits.DRAWN_PARTS, or use svg() or plot()"
            )

    def marked_panels(self) -> list[Panel]:
        """Return the panels with their changes marked."""
        panels: list[Panel] = []
        earlier: Sequence[Figure] = ()
        for figures, captions in self.panels:
            alone = len(set(map(type, figures))) == len(figures)
            panels.append(Panel([_changed(f, earlier if alone else ()) for f in figures], captions))
            earlier = figures
        return panels

    def drawing(self) -> Drawing:
        """Return the panels in a row with arrows between, which goes on beneath if it is long."""
        size = self.size()
        memory = sum(f.bytes_per_part * f.size() for panel in self.panels for f in panel.figures)
        afford(f"a picture of {size} steps, nodes and entries", _SECONDS_PER_BYTE * memory, memory)
        panels = self.marked_panels()
        lines = max((len(panel.captions) for panel in panels), default=0)
        drawings = [
            Drawing.side_by_side([figure.drawing() for figure in figures]).over(captions, lines)
            for figures, captions in panels
        ]
        return Drawing.with_arrows(drawings, lines + 0.9)


def _changed(figure: Figure, earlier: Sequence[Figure]) -> Figure:
    """Mark what differs from the one earlier figure of this shape, unless there are marks."""
    comparable = [other for other in earlier if type(other) is type(figure)]
    if figure.marked or len(comparable) != 1:
        return figure
    return figure.marking(figure.changes(comparable[0]))
