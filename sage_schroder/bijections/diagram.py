"""The picture of the catalogue: a box for each family, and an arrow for the maps between two."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import permutations

from sage_schroder.pictures.drawing import Drawing, Point
from sage_schroder.pictures.layout import CharacterGrid, Figure

_BOX_WIDTH, _GAP, _ROW, _SLANT = 10, 17, 10, 2.5


class Diagram(Figure):
    """
    Each of the ``arrows`` is the name of a map, and the families that it leaves and reaches.

    The family with the most maps is on the left, and each column has the neighbours of the last.
    The maps within a family are in its box.
    """

    def __init__(self, arrows: Sequence[tuple[str, str, str]]) -> None:
        self.names: dict[tuple[str, str], list[str]] = defaultdict(list)
        for name, source, target in arrows:
            self.names[source, target].append(name)
        self.edges = [ends for ends in self.names if ends[0] != ends[1]]

    def size(self) -> int:
        return len(self.names)

    def parts(self) -> list[tuple[str, str]]:
        return list(self.names)

    def cells(self, unicode: bool) -> CharacterGrid:
        arrow = "→" if unicode else "->"
        lines = [
            f"{a} {arrow} {b}: {', '.join(maps)}" for (a, b), maps in sorted(self.names.items())
        ]
        return {(row, i): c for row, line in enumerate(lines) for i, c in enumerate(line)}

    def centres(self) -> dict[str, Point]:
        """Place the families. Each column takes the order that makes the arrows shortest."""
        load = Counter(end for ends, maps in self.names.items() for end in ends * len(maps))
        placed: dict[str, Point] = {}
        x = 0
        while remaining := [family for family, _ in load.most_common() if family not in placed]:
            reached = {b for ends in self.edges for a, b in (ends, ends[::-1]) if a in placed}
            column = sorted(reached - placed.keys()) or remaining[:1]
            options = [
                placed | {f: (x, _ROW * (i - (len(column) - 1) / 2)) for i, f in enumerate(order)}
                for order in permutations(column)
            ]
            placed, x = min(options, key=self._stretch), x + _BOX_WIDTH + _GAP
        return placed

    def _stretch(self, at: dict[str, Point]) -> float:
        return sum(
            (at[a][1] - at[b][1]) ** 2 * (1 + 9 * (at[a][0] == at[b][0]))
            for a, b in self.edges
            if a in at and b in at
        )

    def _half_height(self, family: str) -> float:
        own = len(self.names.get((family, family), ()))
        return 0.7 + (own + 0.4) / 2 * (own > 0)

    def drawing(self) -> Drawing:
        at, parts = self.centres(), Drawing()
        for family, (x, y) in at.items():
            across, up = _BOX_WIDTH / 2, self._half_height(family)
            left, right, top = x - across, x + across, y + up
            box = [(left, top), (right, top), (right, y - up), (left, y - up), (left, top)]
            parts.areas.append(([*box[:2], (right, top - 1.4), (left, top - 1.4)], "tinted"))
            parts.lines.append((box, "plain"))
            parts.texts.append(((x, top - 0.7), family))
            own = self.names.get((family, family), ())
            parts.texts += [((x, top - 2 - i), name) for i, name in enumerate(own)]
        for ends in self.edges:
            self._draw_arrow(parts, ends, at)
        low = min(y - self._half_height(family) for family, (_, y) in at.items())
        high = max(y + self._half_height(family) for family, (_, y) in at.items())
        whole = Drawing(max(x for x, _ in at.values()) + _BOX_WIDTH, high - low)
        whole.add(parts, _BOX_WIDTH / 2, -low)
        return whole

    def _draw_arrow(self, drawing: Drawing, ends: tuple[str, str], at: dict[str, Point]) -> None:
        first, second = sorted(ends, key=at.__getitem__)
        (x, y), (far_x, far_y), names = at[first], at[second], self.names[ends]
        if x == far_x:
            low, high = y + self._half_height(first), far_y - self._half_height(second)
            line = [(x + 4, low), (x + 4, high)]
            middle = (x + 3.6 - 0.19 * max(map(len, names)), (low + high - len(names) + 1) / 2)
        else:
            start, stop = x + _BOX_WIDTH / 2, far_x - _BOX_WIDTH / 2
            leaving = y + (far_y - y) / (4 * _ROW) * 2 * self._half_height(first)
            line = [(start, leaving), (start + _SLANT, far_y), (stop, far_y)]
            middle = ((start + _SLANT + stop) / 2, far_y + 0.7)
        drawing.texts += [((middle[0], middle[1] + i), name) for i, name in enumerate(names[::-1])]
        *_, before, tip = (complex(*point) for point in line[:: 1 if first == ends[0] else -1])
        back = 0.6 * (before - tip) / abs(before - tip)
        barbs = [tip + back * (1 + 0.5j), tip, tip + back * (1 - 0.5j)]
        drawing.lines += [(line, "plain"), ([(z.real, z.imag) for z in barbs], "plain")]
