"""Read a path as people type and paste it."""

from sage_schroder.kernels.paths import first_bad_step
from sage_schroder.notation.faults import Fault, refusal
from sage_schroder.notation.steps import (
    DYCK_HINT,
    LETTERS,
    StepNotation,
    UnknownStep,
    read_steps,
)

EMPTY_PATH = "ε"


def read_path(x: object, notation: StepNotation = LETTERS, largest: int | None = None) -> bytes:
    """
    Return the steps of a path, or raise a ValueError that names the first fault.

    A long path whose semilength is past ``largest`` is refused before it is built.
    """
    try:
        try:
            steps = read_steps(x, notation, None if largest is None else 2 * largest, plus=False)
        except UnknownStep as unknown:
            _check_above_ground(unknown.before, notation)
            raise Fault(unknown.explained(notation)) from None
        _check_above_ground(steps, notation)
        if height := steps.count(b"U") - steps.count(b"D"):
            is_binary = 2 * height == len(steps) and b"D" not in steps
            in_letters = isinstance(x, str) and "0" not in x
            hint = f"; 0 is a level step: {DYCK_HINT}" if is_binary and not in_letters else ""
            raise Fault(
                f"it ends at height {height} after step {len(steps)}, not at height 0{hint}"
            )
    except Fault as fault:
        raise refusal(x, "a Schröder path", fault) from None
    return steps


def _check_above_ground(steps: bytes, notation: StepNotation) -> None:
    if (bad := first_bad_step(steps)) < len(steps):
        raise Fault(f"step {bad + 1} goes below the {notation.ground}")
