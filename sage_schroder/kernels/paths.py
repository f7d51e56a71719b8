"""Schröder paths as bytes over ``UDH``. Every function makes one pass."""

from __future__ import annotations

import cython


def first_bad_step(steps: bytes) -> int:
    """Return the first step that is no letter or goes below the axis, else ``len(steps)``."""
    height: cython.Py_ssize_t = 0
    position: cython.Py_ssize_t
    for position in range(len(steps)):
        step: cython.int = steps[position]
        if step == ord("U"):
            height += 1
        elif step == ord("D") and height:
            height -= 1
        elif step != ord("H"):
            return position
    return len(steps)


def ground_positions(steps: bytes, factor: bytes) -> list:
    """Return where the occurrences of ``factor`` that end on the axis begin."""
    found = []
    height: cython.Py_ssize_t = 0
    position: cython.Py_ssize_t
    for position in range(len(steps)):
        height += (steps[position] == ord("U")) - (steps[position] == ord("D"))
        if height == 0 and steps.endswith(factor, 0, position + 1):
            found.append(position + 1 - len(factor))
    return found


def flip(steps: bytes) -> bytes:
    """Exchange hills with ground horizontals; an involution."""
    image: bytearray = bytearray(2 * len(steps))
    size: cython.Py_ssize_t = 0
    height: cython.Py_ssize_t = 0
    position: cython.Py_ssize_t
    for position in range(len(steps)):
        step: cython.int = steps[position]
        height += (step == ord("U")) - (step == ord("D"))
        if height == 0 and step == ord("H"):
            image[size] = ord("U")
            image[size + 1] = ord("D")
            size += 2
        elif height == 0 and steps[position - 1] == ord("U"):
            image[size - 1] = ord("H")
        else:
            image[size] = step
            size += 1
    return bytes(image[:size])


def cancel(steps: bytes, marks: bytes) -> tuple:
    """
    Apply the sign-reversing involution to a path whose first hills carry ``marks``.

    Left of the last marked hill, the first ground horizontal or hill marked 3 becomes the other.
    """
    hills: cython.Py_ssize_t = 0
    height: cython.Py_ssize_t = 0
    position: cython.Py_ssize_t = 0
    while hills < len(marks):
        step: cython.int = steps[position]
        height += (step == ord("U")) - (step == ord("D"))
        if height == 0 and step == ord("H"):
            new_steps = steps[:position] + b"UD" + steps[position + 1 :]
            return new_steps, marks[:hills] + b"\3" + marks[hills:]
        if height == 0 and steps[position - 1] == ord("U"):
            if marks[hills] == 3:
                new_steps = steps[: position - 1] + b"H" + steps[position + 1 :]
                return new_steps, marks[:hills] + marks[hills + 1 :]
            hills += 1
        position += 1
    return steps, marks


def split_at_hills(steps: bytes) -> list:
    """Return the hill-free paths between the hills."""
    blocks = []
    start: cython.Py_ssize_t = 0
    hill: cython.Py_ssize_t
    for hill in ground_positions(steps, b"UD"):
        blocks.append(steps[start:hill])
        start = hill + 2
    blocks.append(steps[start:])
    return blocks
