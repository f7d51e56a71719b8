"""The entries that are greater or less than all before or after them."""

from sage_schroder.families.permutations.statistics.table import TABLE, measure


@TABLE.statistic()
def left_to_right_maxima(w: object) -> tuple[int, ...]:
    r"""
    Return the entries that are greater than all before them, sorted.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.left_to_right_maxima([2, 4, 1, 3, 6, 5])
        (2, 4, 6)
    """
    return measure(w, "left_to_right_maxima")


@TABLE.statistic(
    point=1,
    direct=lambda a, b: a.number_of_left_to_right_maxima() + b.number_of_left_to_right_maxima(),
    skew=lambda a, b: a.number_of_left_to_right_maxima(),
)
def number_of_left_to_right_maxima(w: object) -> int:
    r"""
    Return the number of entries that are greater than all before them.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.number_of_left_to_right_maxima([2, 4, 1, 3, 6, 5])
        3
    """
    return measure(w, "number_of_left_to_right_maxima")


@TABLE.statistic()
def left_to_right_minima(w: object) -> tuple[int, ...]:
    r"""
    Return the entries that are less than all before them, sorted.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.left_to_right_minima([2, 4, 1, 3, 6, 5])
        (1, 2)
    """
    return measure(w, "left_to_right_minima")


@TABLE.statistic(
    point=1,
    direct=lambda a, b: a.number_of_left_to_right_minima(),
    skew=lambda a, b: a.number_of_left_to_right_minima() + b.number_of_left_to_right_minima(),
)
def number_of_left_to_right_minima(w: object) -> int:
    r"""
    Return the number of entries that are less than all before them.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.number_of_left_to_right_minima([2, 4, 1, 3, 6, 5])
        2
    """
    return measure(w, "number_of_left_to_right_minima")


@TABLE.statistic()
def right_to_left_maxima(w: object) -> tuple[int, ...]:
    r"""
    Return the entries that are greater than all after them, sorted.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.right_to_left_maxima([2, 4, 1, 3, 6, 5])
        (5, 6)
    """
    return measure(w, "right_to_left_maxima")


@TABLE.statistic(
    point=1,
    direct=lambda a, b: b.number_of_right_to_left_maxima(),
    skew=lambda a, b: a.number_of_right_to_left_maxima() + b.number_of_right_to_left_maxima(),
)
def number_of_right_to_left_maxima(w: object) -> int:
    r"""
    Return the number of entries that are greater than all after them.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.number_of_right_to_left_maxima([2, 4, 1, 3, 6, 5])
        2
    """
    return measure(w, "number_of_right_to_left_maxima")


@TABLE.statistic()
def right_to_left_minima(w: object) -> tuple[int, ...]:
    r"""
    Return the entries that are less than all after them, sorted.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.right_to_left_minima([2, 4, 1, 3, 6, 5])
        (1, 3, 5)
    """
    return measure(w, "right_to_left_minima")


@TABLE.statistic(
    point=1,
    direct=lambda a, b: a.number_of_right_to_left_minima() + b.number_of_right_to_left_minima(),
    skew=lambda a, b: b.number_of_right_to_left_minima(),
)
def number_of_right_to_left_minima(w: object) -> int:
    r"""
    Return the number of entries that are less than all after them.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.number_of_right_to_left_minima([2, 4, 1, 3, 6, 5])
        3
    """
    return measure(w, "number_of_right_to_left_minima")
