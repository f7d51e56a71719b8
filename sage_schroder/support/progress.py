"""A progress bar for work that lasts, shown only to a person."""

import sys
from collections.abc import Callable
from time import perf_counter
from typing import TYPE_CHECKING, SupportsInt

if TYPE_CHECKING:
    from tqdm import tqdm

_SECONDS_BEFORE_SHOWING = 1.0


def _someone_is_watching() -> bool:
    doctest = sys.modules.get("sage.doctest")
    if sys.stderr is None or (doctest and doctest.DOCTEST_MODE):
        return False
    return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()


class Progress:
    """
    A context in which :meth:`show` is told how far some work is, out of ``total()``.

    The total is asked for only when the bar appears, since Sage counts some sets by listing them.
    """

    def __init__(self, total: Callable[[], SupportsInt]) -> None:
        self.total = total
        self.due = perf_counter() + _SECONDS_BEFORE_SHOWING
        self.watched = _someone_is_watching()
        self.bar: tqdm | None = None

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def show(self, position: int) -> None:
        """Move the bar to ``position``, or start it if the work has lasted a second."""
        if self.bar is not None:
            self.bar.update(position - self.bar.n)
        elif self.watched and perf_counter() > self.due:
            from tqdm import tqdm

            total = int(self.total())
            self.bar = tqdm(
                total=total if total < 10**200 else None,  # tqdm works in floats
                initial=position,
                unit="",
                unit_scale=True,
                leave=False,
            )

    def close(self) -> None:
        """Take the bar away."""
        if self.bar is not None:
            self.bar.close()
