"""``make picture``: draw the two permutations of the page on samples."""

from pathlib import Path

import sage_schroder  # isort: skip  (starts Sage)
from sage.misc.randstate import set_random_seed
from sage.plot.plot import graphics_array

set_random_seed(1)
classes = [sage_schroder.SeparablePermutations(10**4, avoiding=b) for b in ("1342", "2143_3412")]
pictures = graphics_array([C.random_element().plot() for C in classes])
pictures.save(str(Path(__file__).with_name("samples.png")), figsize=(8, 4), axes=False)
