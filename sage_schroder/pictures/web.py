"""Write a drawing as SVG."""

from collections.abc import Iterator
from html import escape
from io import BytesIO

from sage_schroder.pictures.drawing import (
    COLOURS,
    DIGIT_SCALE,
    FILLS,
    MARGIN,
    NODE_RADIUS,
    TEXT_HEIGHT,
    THICKNESS,
    Point,
)
from sage_schroder.pictures.layout import Layout

_PIXELS_PER_UNIT, _PAGE_WIDTH = 22, 900


def svg(layout: Layout) -> str:
    """Return a picture on white, so that it shows in dark notebooks too."""
    text = BytesIO()  # a list of millions of lines would take twice the memory
    text.writelines(f"{line}\n".encode() for line in _lines(layout))
    return text.getvalue().decode()


def _lines(layout: Layout) -> Iterator[str]:
    drawing = layout.drawing()
    width, height = drawing.width + 2 * MARGIN, drawing.height + 2 * MARGIN
    unit = min(_PIXELS_PER_UNIT, _PAGE_WIDTH / width)

    def at(point: Point, form: str = "{},{}") -> str:
        x, y = (point[0] + MARGIN) * unit, (height - MARGIN - point[1]) * unit
        return form.format(f"{x:.1f}", f"{y:.1f}")

    def stroke(style: str) -> str:
        return f'stroke="{COLOURS[style]}" stroke-width="{THICKNESS[style] * unit:.1f}"'

    def circle(point: Point, radius: float, paint: str) -> str:
        return at(point, '<circle cx="{}" cy="{}"') + f' r="{radius * unit:.1f}" {paint}/>'

    def label(point: Point, text: str, font: str = "") -> str:
        shown = escape("".join(c if c.isprintable() else " " for c in text))
        return at(point, '<text x="{}" y="{}" dy="0.3em"') + f"{font}>{shown}</text>"

    size = f"{width * unit:.0f}", f"{height * unit:.0f}"
    yield from [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}" '
        f'viewBox="0 0 {size[0]} {size[1]}" stroke-linecap="round" stroke-linejoin="round" '
        f'font-family="sans-serif" font-size="{TEXT_HEIGHT * unit:.1f}" text-anchor="middle">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for points, fill in drawing.areas:
        yield (f'<polygon points="{" ".join(map(at, points))}" fill="{FILLS[fill]}"/>')
    for points, style in drawing.lines:
        yield (f'<polyline points="{" ".join(map(at, points))}" fill="none" {stroke(style)}/>')
    for points, radius, style in drawing.dots:
        yield from [circle(point, radius, f'fill="{COLOURS[style]}"') for point in points]
    for (x, y), symbol, style in drawing.nodes:
        bars = f"M{at((x - 0.18, y))} L{at((x + 0.18, y))}"
        if symbol == "+":
            bars += f" M{at((x, y - 0.18))} L{at((x, y + 0.18))}"
        yield (circle((x, y), NODE_RADIUS, f'fill="white" {stroke(style)}'))
        if symbol.isdigit():
            yield (label((x, y), symbol, f' font-size="{DIGIT_SCALE:.0%}"'))
        else:
            yield (f'<path d="{bars}" {stroke("plain")}/>')
    yield from [label(point, text) for point, text in drawing.texts]
    yield "</svg>"
