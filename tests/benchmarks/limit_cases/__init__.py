"""The calls that try each limit. ``at_limits.py`` runs them."""

from limit_cases import arrays, distributions, formulas, maps, objects, sets

CASES = [
    case for part in (objects, sets, distributions, formulas, maps, arrays) for case in part.CASES
]
