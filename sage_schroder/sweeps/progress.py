"""A progress bar for work that lasts, shown only to a person."""

import sys
from time import perf_counter
from typing import Any

_SECONDS_BEFORE_SHOWING = 1.0


def _someone_is_watching() -> bool:
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False) or sys.stderr is None:
        return False
    return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()


class Progress:
    """Counts the set only when the bar appears, since Sage counts some sets by listing them."""

    def __init__(self, parent: Any) -> None:
        self.parent = parent
        self.due = perf_counter() + _SECONDS_BEFORE_SHOWING
        self.watched = _someone_is_watching()
        self.bar: Any = None

    def show(self, position: int) -> None:
        if self.bar is not None:
            self.bar.update(position - self.bar.n)
        elif self.watched and perf_counter() > self.due:
            from tqdm import tqdm

            total = int(self.parent.cardinality())
            self.bar = tqdm(
                total=total if total < 10**200 else None,  # tqdm works in floats
                initial=position,
                unit="",
                unit_scale=True,
                leave=False,
            )

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
