"""What one answer may cost, and how large an input may be. Each of these may be set."""

import sys
from numbers import Real
from types import ModuleType

from sage_schroder.support.arguments import quote

SECONDS: float = 600
"""The processor's time that one answer may be foreseen to take."""

MEMORY: float = 2 * 10**9
"""The bytes that one answer may be foreseen to take."""

STEPS = 10**8
"""The steps of a path, the nodes of a tree or the entries of a permutation, once powers expand."""

ITERATED_ITEMS = 10**7
"""The items that are taken from an iterator, which may never end."""

DRAWN_PARTS = 3000
"""The steps, nodes and entries in text art, in TikZ, or in what a notebook draws by itself."""

# To be deleted with their last uses.

PERMUTATION_LENGTH = 5 * 10**7
"""The entries that cycles or a range expand to. An entry takes 40 bytes, where a step takes one."""

TEXT_LENGTH = 5 * 10**6
"""The characters in the text of an object of a user's family."""

BASIS_ENTRIES = 50_000
"""The entries of all the patterns that one class avoids, together."""

FACTORS = 10**4
"""The factors that one set of paths avoids."""

PATTERN_LENGTH = 100
"""The length of a pattern that is looked for in a longer permutation."""

SUBSEQUENCES = 10**9
"""The subsequences that are looked at to count a pattern where the permutation is not separable."""

# Sets

SAMPLE_SIZE = 5 * 10**7
"""The size n of a set that is sampled."""

COUNT_SIZE = 10**7
"""The size n of a set that is counted, or the index of a term of a formula."""

WALK_SIZE = 2 * 10**6
"""The size n of a set that is gone through, or asked for its first, last or next element."""

RANK_SIZE = 10**4
"""The size n of a set that is ranked."""

LISTED_CELLS = 10**9
"""The memory of a list of elements, in cells of up to 2.5 bytes."""

SUBCLASS_SIZE = 500
"""The length n past which a subset is counted by its recurrence, or a class is not listed."""

SUBCLASS_KINDS = 2000
"""The sets of parts of the avoided patterns, or factors, that a subset must tell apart."""

AVOIDERS = 5 * 10**6
"""The permutations of one length that Permuta is asked to keep."""

# Distributions

SWEEP = 10**12
"""The elements that a distribution goes through unless it is forced."""

SERIES_SIZE = 5000
"""The size n of a set whose distribution comes from a generating function."""

SERIES_TERMS = 10**7
"""The monomials of degree up to n in the statistics of such a distribution."""

SERIES_DIGITS = 2 * 10**8
"""The same times n, since the coefficients grow."""

TABLE_SECONDS = 600
"""The processor's seconds that a table of the engine is foreseen to take."""

TABLE_BYTES = 2 * 10**9
"""The memory that a table of the engine is foreseen to take."""

DEGREE = 10**7
"""The exponents in a polynomial that has several variables, or is the term of a series."""

SEARCH_SECONDS = 1
"""What one table may take in a search for statistics, on a set too large to go through."""

FINDSTAT_VALUES = 10**6
"""The lines of text for FindStat."""

# Equations and proofs

STATE_VALUES = 200
"""The values of one statistic that an equation tells apart."""

ELIMINATION_SECONDS = 60
"""The processor's time for deriving one equation."""

ELIMINATION_STEP = 3 * 10**9
"""The operations on machine words that one call to FLINT on the way is estimated to take."""

ELIMINATION_WORDS = 2 * 10**7
"""The machine words that one polynomial on the way to an equation may need."""

ELIMINATION_DEGREE = 10**4
"""The degree of such a polynomial in one variable."""

SHADOW_LENGTH = 2048
"""The terms of the series that are looked at to tell the branches of an equation apart."""

EQUATION_DEGREE = 256
"""The degree of an equation in F."""

FORMULA_DEGREE = 10**4
"""The exponent of a variable in an equation or a recurrence."""

FORMULA_WORK = 10**10
"""The operations on machine words that go into one formula, or one list of terms."""

FORMULA_WORDS = 4 * 10**6
"""The machine words of one polynomial on the way to a formula."""

TERM_WORK = 10**12
"""The products of machine words that go into distant terms of a recurrence."""

TERM_WORDS = 5 * 10**7
"""The machine words in the terms that one slice of a recurrence returns."""

SINGULARITY_DEGREE = 150
"""The degree of a possible singularity, or of a growth rate, as an algebraic number."""

SINGULARITY_BITS = 8192
"""The precision that tells singularities apart."""

ESTIMATE_INDEX = 10**15
"""The n at which asymptotics are evaluated."""

DIGITS = 10**4
"""The digits of an algebraic number."""

GUESS_TERMS = 20000
"""The terms from which a formula is guessed, with those that their offset puts before them."""

CHECKED_SECONDS = 10
"""The processor's time that is spent on looking for a difference where no proof is in reach."""

CHECKED_SIZES = 100
"""The sizes that are looked at in that time."""

SHIFT = 20
"""The difference between the sizes of two infinite sets that are compared."""

ROOTS_DEGREE = 2000
"""The degree of a polynomial whose roots are asked about, less its order at 0."""

# Maps

RECURRENCE_SIZE = 10**5
"""The size n at which the domain of a recurrence map is counted."""

TRACE_SIZE = 2000
"""The semilength at which the paper's composite is traced."""

MAP_POWER = 10**6
"""The exponent of a bijection."""

MAP_FACTORS = 10**7
"""The maps that one composite or power is made of."""

COMTET_WORK = 10**10
"""The length of a permutation times the difference of its iar and comp, for their involution."""

DECIDED_ELEMENTS = 10**6
"""The elements that are gone through unasked: to compare maps, to invert one, or to restrict it."""

COMPOSITE_LENGTH = 5
"""The maps in a composite that is searched for."""

# Arrays

ARRAY_ROWS = 5000
"""The rows of a Riordan array that are built together."""

ARRAY_TERMS = 10**5
"""The terms of the series behind one entry, row or column of a Riordan array."""

ARRAY_MEGABYTES = 2300
"""The estimated memory of an answer from a Riordan array, with the series that it is made from."""

MINOR_ROWS = 300
"""The rows of an array whose minors are searched for a negative one."""

FORMULA_LENGTH = 500
"""The characters of a formula for a series."""

FORMULA_EXPONENT = 1000
"""The exponents in such a formula, multiplied where they nest; the first terms that may cancel."""

# Pictures

TEXT_PARTS = 1000
"""The steps, nodes and entries in text art."""

TYPESET_PARTS = 3000
"""The steps, nodes and entries in TikZ, or in a picture that a notebook shows by itself."""

PLOTTED_PARTS = 2 * 10**6
"""The steps, nodes, entries or cells in a plot or an SVG file."""

ASTRONOMICAL = 10**1000
"""Stands for the cardinality of a set that is past every limit, and would be slow to count."""


class LimitError(ValueError):
    """A request is past one of the limits."""


def check_limit(amount: int, limit: int, what: str) -> None:
    """Refuse an ``amount`` past its ``limit``; ``what`` says what is measured."""
    if amount > limit:
        raise LimitError(f"{what} is limited to {limit}, and this is {quote(int(amount))}")


class _Limits(ModuleType):
    """A misspelt limit would otherwise be set, and do nothing."""

    def __setattr__(self, name: str, value: object) -> None:
        names = [known for known in vars(self) if known.isupper()]
        if name in names:
            if isinstance(value, bool) or not (isinstance(value, Real) or value == float("inf")):
                raise ValueError(f"limits.{name} must be a number, not {quote(value)}")
            number = float(value)
            if not number > 0:
                raise ValueError(f"limits.{name} must be positive, not {quote(value)}")
            value = int(number) if number.is_integer() else number
        elif not name.startswith("__"):
            raise AttributeError(f"{name} is no limit: the limits are {', '.join(names)}")
        super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Limits
