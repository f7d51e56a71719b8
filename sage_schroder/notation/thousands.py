"""Tell the commas and spaces inside a long number from those between two numbers."""

import re

from sage_schroder.support.arguments import quote

_NARROW_SPACES = "\u00a0\u2007\u2009\u200a\u202f"
_MARKS = [f"[{_NARROW_SPACES}'_]", ",", " "]


def ungrouped(word: str) -> str:
    """Return one number without its thousands separators, or else the word as it is."""
    for mark in _MARKS:
        if _is_grouped(word, mark):
            return re.sub(mark, "", word)
    return word


def _is_grouped(run: str, mark: str) -> bool:
    """Return whether the mark is in a number, and only before every third digit."""
    whole = f"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:{mark}[0-9]{{3}})+)"
    return bool(re.search(mark, run) and re.fullmatch(f"[+-]?{whole}(?:/{whole})?", run))


def without_thousands_separators(lines: list[str], is_csv: bool) -> list[str]:
    """Return rows of numbers with the digits of each number joined."""
    for mark in _MARKS:
        if is_csv and mark == ",":
            continue
        run = re.compile(f"[-+/.0-9]+(?:{mark}+[-+/.0-9]+)*")
        if _divides_thousands(mark, [run.findall(line) for line in lines]):
            lines = [re.sub(f"(?<=[0-9]){mark}(?=[0-9])", "", line) for line in lines]
    return lines


def _divides_thousands(mark: str, runs: list[list[str]]) -> bool:
    """
    Decide from the runs of each line: the numbers that nothing but this mark divides.

    A mark has one meaning in a text. A text that shows both is ambiguous.
    """
    every = [run for row in runs for run in row]
    marked = [run for run in every if re.search(mark, run)]
    grouped = [run for run in marked if _is_grouped(run, mark)]
    if not grouped:
        return False
    shared_rows = [row for row in runs if len(row) > 1]
    if len(grouped) < len(marked):
        doubtful = [run for row in shared_rows for run in row if _is_grouped(run, mark)]
        if doubtful:
            raise _ambiguous(doubtful[0])
        return False
    if not shared_rows:
        if len(marked) == len(every):
            return False
        widths = [len(re.split(mark, run)) for run in every]
        is_triangle = widths == list(range(1, len(widths) + 1))
        if (is_triangle or widths[0] > 1) and not re.search(f"{mark}0", "\n".join(grouped)):
            raise _ambiguous(grouped[0])
    # Many styles leave a number of four digits whole, and a sequence has those first.
    terms = [row[-1] for row in runs if row] if max(map(len, runs)) == 2 < len(runs) else every
    later = terms[terms.index(grouped[0]) :] if grouped[0] in terms else []
    if re.search("[0-9]{5}", " ".join(terms)) or re.search("[0-9]{4}", " ".join(later)):
        raise _ambiguous(grouped[0])
    return True


def _ambiguous(run: str) -> ValueError:
    return ValueError(
        f"{quote(run)} is ambiguous, as one number or as several: "
        "put a comma and a space between numbers, and no separator inside one"
    )
