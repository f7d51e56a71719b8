"""
Keep a value so that another process can tell whether it has the same one.

A record is ``=`` and a pickle, to be compared as a value. For what cannot be pickled or compared,
it is ``%`` and a digest. Checkpoints of format 2 have ``#`` and a digest of theirs.
"""

import pickle
from contextlib import suppress
from typing import Any

from sage.rings.integer import Integer
from sage.structure.element import parent

from sage_schroder.sweeps.fingerprints import digest
from sage_schroder.sweeps.old_fingerprints import old_digest


def record(value: object, again: object) -> bytes | None:
    """Return a record of ``value`` that ``again`` matches, or ``None`` if the two differ."""
    with suppress(Exception):
        if matches(pickled := b"=" + pickle.dumps(value, protocol=5), again):
            return pickled
    with suppress(Exception):
        if matches(digested := b"%" + digest(value), again):
            return digested
    return None


def matches(recorded: bytes, value: object) -> bool:
    """Return whether this is the value that was recorded."""
    try:
        if recorded.startswith(b"%"):
            return recorded[1:] == digest(value)
        if recorded.startswith(b"#"):
            return recorded[1:] == old_digest(value)
        return _same(pickle.loads(recorded[1:]), value)
    except (
        Exception
    ):  # it could be read and compared when it was recorded, so something has changed
        return False


def _same(old: Any, new: Any) -> bool:
    """Equality is not enough: 1 in ZZ equals 1 in GF(2), and their sums differ."""
    if isinstance(old, (int, Integer)) and isinstance(new, (int, Integer)):
        return bool(old == new)
    if parent(old) != parent(new):
        return False
    if isinstance(old, (list, tuple)):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(old, (dict, set, frozenset)):
        keys = {key: key for key in new}
        return len(old) == len(new) and all(
            _same(key, keys[key]) and (not isinstance(old, dict) or _same(old[key], new[key]))
            for key in old
        )
    return bool(old == new)
