"""Write a drawing, or a distribution, as Sage graphics."""

from collections.abc import Sequence
from math import nan
from typing import Any

from sage_schroder.pictures.drawing import (
    COLOURS,
    DIGIT_SCALE,
    FILLS,
    MARGIN,
    NODE_RADIUS,
    TEXT_HEIGHT,
    THICKNESS,
)
from sage_schroder.pictures.layout import Layout
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import afford, operations
from sage_schroder.support.environment import require

_INCHES_PER_UNIT, _PAGE_WIDTH = 0.3, 9


def _literal(text: str) -> str:
    """Keep Matplotlib from reading text as a formula."""
    return text.replace("$", r"\$")


def plot(layout: Layout, **options: object) -> Any:
    """Return a few primitives, however large the object: NaN lifts the pen between two lines."""
    picture = require("plot", "a plot").Graphics()
    from sage.plot.all import circle, line2d, point2d, polygon2d, text

    drawing = layout.drawing()
    width, height = drawing.width + 2 * MARGIN, drawing.height + 2 * MARGIN
    inches = min(_INCHES_PER_UNIT, _PAGE_WIDTH / max(width, height))
    unit = 72 * inches
    for fill, colour in FILLS.items():
        # One polygon, which goes from area to area and then back the same way.
        if areas := [outline for outline, f in drawing.areas if f == fill]:
            corners = [p for outline in areas for p in outline] + [a[0] for a in reversed(areas)]
            picture += polygon2d(corners, color=colour, thickness=0, zorder=-1)
    for order, (style, colour) in enumerate(COLOURS.items()):
        points = [p for line, s in drawing.lines if s == style for p in (*line, (nan, nan))]
        if points:
            picture += line2d(points, color=colour, thickness=THICKNESS[style] * unit, zorder=order)
    for points, radius, style in drawing.dots:
        if points:
            size = (2 * radius * unit) ** 2
            picture += point2d(points, color=COLOURS[style], size=size, zorder=3)
    font = {"color": COLOURS["plain"], "fontsize": TEXT_HEIGHT * unit, "zorder": 5}
    for point, label, style in drawing.nodes:
        paint = {"edgecolor": COLOURS[style], "thickness": THICKNESS[style] * unit}
        picture += circle(point, NODE_RADIUS, fill=True, facecolor="white", zorder=4, **paint)
        smaller = {"fontsize": DIGIT_SCALE * TEXT_HEIGHT * unit} if label.isdigit() else {}
        picture += text(label.replace("-", "−"), point, **font | smaller)
    for point, caption in drawing.texts:
        picture += text(_literal(caption), point, **font)
    picture.set_axes_range(-MARGIN, width - MARGIN, -MARGIN, height - MARGIN)
    picture.set_aspect_ratio(1)
    figure_size = [max(width * inches, 0.5) + 0.3, max(height * inches, 0.5) + 0.3]
    picture._set_extra_kwds({"axes": False, "figsize": figure_size, **options})
    return picture


def bars(shares: dict[int, float], labels: list[str], **options: object) -> Any:
    """Return a bar for each value."""
    picture = require("plot", "a plot").Graphics()
    from sage.plot.all import polygon2d

    for value, share in shares.items():
        corners = [(value - 0.4, 0), (value - 0.4, share), (value + 0.4, share), (value + 0.4, 0)]
        picture += polygon2d(corners, color=COLOURS["marked"], aspect_ratio="automatic")
    picture._set_extra_kwds(_framed(labels, list(shares), None) | options)
    return picture


def heat_map(shares: dict[tuple[int, int], float], labels: list[str], **options: object) -> Any:
    """Return a cell for each pair of values, the first along the horizontal axis."""
    require("plot", "a plot")
    import numpy
    from sage.plot.matrix_plot import matrix_plot

    across, up = (range(min(values), max(values) + 1) for values in zip(*shares, strict=True))
    count = (across.stop - across.start) * (up.stop - up.start)
    afford(f"a heat map of {quote(count)} cells", operations(500 * count), 200 * count)
    cells = numpy.array([[shares.get((x, y), nan) for x in across] for y in up])
    extent = {"xrange": (across[0] - 0.5, across[-1] + 0.5), "yrange": (up[0] - 0.5, up[-1] + 0.5)}
    picture = matrix_plot(cells, cmap="viridis", colorbar=True, flip_y=False, **extent)
    picture.set_aspect_ratio("automatic")
    picture._set_extra_kwds(_framed(labels, across, up) | {"flip_y": False} | options)
    return picture


def _framed(
    labels: list[str], across: Sequence[int], up: Sequence[int] | None
) -> dict[str, object]:
    def ticks(values: Sequence[int]) -> list[int]:
        low, high = min(values), max(values)
        return list(range(low, high + 1, 1 + (high - low) // 12))

    return {
        "axes": False,
        "frame": True,
        "axes_labels": list(map(_literal, labels)),
        "axes_labels_size": 1.1,
        "ticks": [ticks(across), up and ticks(up)],
    }
