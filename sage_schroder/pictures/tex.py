"""Write a drawing as TikZ."""

from sage_schroder.notation.tex import escaped
from sage_schroder.pictures.drawing import (
    COLOURS,
    DIGIT_SCALE,
    FILLS,
    NODE_RADIUS,
    TEXT_HEIGHT,
    THICKNESS,
    Point,
)
from sage_schroder.pictures.layout import Layout

_CENTIMETRES_PER_UNIT, _PAGE_WIDTH, _POINTS_PER_CENTIMETRE = 0.5, 12.0, 28.45


def _colour(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"color={{rgb,255:red,{red};green,{green};blue,{blue}}}"


def tikz(layout: Layout) -> str:
    """Return a picture that is no wider than the text of an article."""
    layout.check_legible("TikZ")
    drawing = layout.drawing()
    unit = min(_CENTIMETRES_PER_UNIT, _PAGE_WIDTH / max(drawing.width + 1, drawing.height))

    def at(point: Point) -> str:
        return f"({point[0] * unit:.3f},{point[1] * unit:.3f})"

    def through(points: list[Point]) -> str:
        pieces = [" -- ".join(map(at, points[i : i + 5])) for i in range(0, len(points), 5)]
        return "\n  -- ".join(pieces)

    def label(point: Point, text: str, scale: float = 1) -> str:
        scale *= TEXT_HEIGHT * unit * _POINTS_PER_CENTIMETRE / 10
        return f"\\node[scale={scale:.2f},inner sep=0pt] at {at(point)} {{{text}}};"

    styles = [
        f"  {s}/.style={{{_colour(COLOURS[s])},line width={THICKNESS[s] * unit:.3f}cm}},"
        for s in COLOURS
    ]
    lines = ["\\begin{tikzpicture}[", *styles, "  line cap=round,line join=round]"]
    for points, fill in drawing.areas:
        lines.append(f"\\fill[{_colour(FILLS[fill])}] {through(points)};")
    lines += [f"\\draw[{style}] {through(points)};" for points, style in drawing.lines]
    for points, radius, style in drawing.dots:
        lines += [f"\\fill[{style}] {at(point)} circle ({radius * unit:.3f});" for point in points]
    for point, symbol, style in drawing.nodes:
        lines.append(f"\\draw[{style},fill=white] {at(point)} circle ({NODE_RADIUS * unit:.3f});")
        lines.append(label(point, f"${symbol}$", DIGIT_SCALE if symbol.isdigit() else 1))
    lines += [label(point, escaped(text)) for point, text in drawing.texts]
    return "\n".join([*lines, "\\end{tikzpicture}"])
