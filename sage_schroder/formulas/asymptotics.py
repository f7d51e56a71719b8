"""To be deleted with its last use."""

from typing import Any

from sage_schroder.formulas.analysis.asymptotics import Vanishing
from sage_schroder.formulas.analysis.transfer import equation_asymptotics

__all__ = ["Asymptotics", "Vanishing"]


def Asymptotics(equation: Any, dominant: None, numbers: Any) -> Any:
    return equation_asymptotics(equation, equation._monomials, equation._start, numbers, 1)
