"""Derived equations and the maps between generating trees. As a script: the manual's 56 pairs."""

import csv
import sys
from contextlib import suppress
from pathlib import Path
from statistics import median
from time import process_time

sys.path.append(str(Path(__file__).parents[1]))

from measure import Row
from published_classes import PAIRS

from sage_schroder import PermutationClass, bijections, lab
from sage_schroder.automata.derived.search import by_stack, derivations, ways_of_permutations
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.limits import LimitError
from sage_schroder.support.budget import within

TABLE = Path(__file__).parents[2] / "doctests" / "pairs.csv"
BASES = {basis: entry for entry, (bases, _) in PAIRS.items() for basis in bases.split()}
LENGTHS, SECONDS_TO_COUNT = (13, 16, 20, 30, 45, 70, 110), 10


def timed(work, *arguments):
    began = process_time()
    return work(*arguments), process_time() - began


def proved_equation(basis):
    with suppress(NotAlgebraicError):
        return PermutationClass(avoiding=basis).equation()


def method(basis):
    patterns = [tuple(int(entry) - 1 for entry in pattern) for pattern in basis.split("_")]
    ways = ways_of_permutations(patterns)
    if (found := next(derivations(ways), None)) is None:
        way, cells, _ = by_stack(ways, with_empty=True)
        return f"{way}, {len(cells.cells)} cells and a stack"
    rests_on = f"{len(found.cells.cells)} cells" if found.cells else "the finite test"
    return f"{found.way}, {rests_on}"


def guessed_equation(basis):
    """An equation that fits the counts to length 30 or more, or none; and the last length."""
    counts, guess = [], None
    with suppress(LimitError):
        for n in LENGTHS:
            with within(SECONDS_TO_COUNT):
                sizes = reversed(range(n + 1))
                counts = [PermutationClass(m, avoiding=basis).cardinality() for m in sizes][::-1]
            if hasattr(guess := lab.guess(counts), "degree") and n > 20:
                break
    return guess if hasattr(guess, "degree") else None, len(counts) - 1


def table_row(basis):
    if (equation := proved_equation(basis)) is not None:
        terms = list(map(int, PAIRS[BASES[basis]][1].split()))
        assert list(equation.terms(len(terms) + 1))[1:] == terms, basis
        return "proved", equation.degree(), method(basis)
    guess, length = guessed_equation(basis)
    source = f"the counts to length {length}"
    return ("terms only", "", source) if guess is None else ("guessed", guess.degree(), source)


def derived_rules():
    results = {basis: timed(proved_equation, basis) for basis in BASES}
    found = sorted(time for equation, time in results.values() if equation is not None)
    times = f"{median(found):.2f} s in the median, {found[-2]:.1f} s and {found[-1]:.1f} s at most"
    yield Row("equations of the 56 pairs", f"{len(found)}: {times}", "21 pairs", len(found) >= 21)
    time = max(time for equation, time in results.values() if equation is None)
    yield Row("the refusal of any other", f"{time:.2f} s at most", "2 s", time < 2)
    C, D = (PermutationClass(200, avoiding=basis) for basis in ("2314_3124", "2314_3214"))
    f, setup = timed(bijections.by_generating_trees, C, D)
    shapes = D.random_element(), range(1, 201), [*range(1, 101), *range(200, 100, -1)]
    time = setup + max(timed(~f, list(w))[1] for w in shapes)
    yield Row("by_generating_trees at length 200", f"{time:.2f} s at most", "1 s", time < 1)


GROUPS = [derived_rules]

if __name__ == "__main__":
    with TABLE.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["basis", "OEIS", "equation", "degree", "from"])
        for basis, entry in BASES.items():
            writer.writerow([basis.replace("_", ", "), entry, *table_row(basis)])
