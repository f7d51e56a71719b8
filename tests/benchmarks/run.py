"""``make bench``, or ``make bench ONLY="iteration ranks"``. Figures are for one element or call."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

import counts  # noqa: E402
import large  # noqa: E402
import sweeping  # noqa: E402

from sage_schroder import is_compiled  # noqa: E402

GROUPS = {
    group.__name__: group
    for group in (
        sweeping.iteration,
        sweeping.distributions,
        sweeping.verification,
        large.maps,
        large.samples,
        large.ranks,
        counts.numbers,
        counts.formulas,
        counts.patterns,
        counts.workers,
    )
}


def main(names):
    if unknown := set(names) - GROUPS.keys():
        sys.exit(f"unknown group {', '.join(unknown)}; choose from {', '.join(GROUPS)}")
    print(f"compiled: {is_compiled()}")
    for name in names or GROUPS:
        for row in GROUPS[name]():
            verdict = "met" if row.met else "MISSED"
            print(f"{row.work}\n    {row.figures}\n    target {row.target}: {verdict}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
