"""``python doctests/make_atlas.py``: draw the two pictures of the page on the atlas."""

from pathlib import Path

import sage_schroder as package
from sage_schroder.pictures import svg
from sage_schroder.pictures.drawing import Drawing
from sage_schroder.pictures.layout import Layout


class Gallery(Layout):
    """Two rows of panels, with no arrows between."""

    def drawing(self) -> Drawing:
        whole = Drawing()
        for index, (figures, captions) in enumerate(self.panels):
            panel = figures[0].drawing().over(captions, 2)
            whole.add(panel, 11 * (index % 5) + (10 - panel.width) / 2, 10 * (index < 5))
        return whole


def one_object() -> Layout:
    path, between = package.SchroderPath("UUDHDUD"), package.bijections.between
    large = [
        package.SchroderPaths(4),
        package.DiSkTrees(5),
        package.SeparablePermutations(5),
        package.GuillotineRectangulations(5),
        package.Zebras(4),
        package.InversionSequences(5, avoiding="021"),
    ]
    little = [package.SchroderTrees(5), package.Dissections(6), package.WellWeightedTrees(4)]
    images = [between(large[0], Q)(path) for Q in large]
    images += [between(package.LittleSchroderPaths(4), Q)(path) for Q in little]
    return Gallery([x.layout().captioned(str(x), x.family.name).panels[0] for x in images])


def pictures() -> dict[str, str]:
    return {"atlas.svg": package.bijections.catalogue().svg(), "one_object.svg": svg(one_object())}


if __name__ == "__main__":
    for name, picture in pictures().items():
        Path(__file__).with_name(name).write_text(picture, encoding="utf-8")
