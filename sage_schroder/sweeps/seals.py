"""
Keep a value so that another process can tell whether it has the same one.

A seal is ``=`` and a pickle, to be compared as a value. For what cannot be pickled or compared, it
is ``%`` and a digest. Checkpoints of format 2 have ``#`` and a digest of theirs.
"""

import pickle
from contextlib import suppress
from typing import Any

from sage.rings.integer import Integer
from sage.structure.element import parent

from sage_schroder.sweeps.fingerprints import digest
from sage_schroder.sweeps.old_fingerprints import old_digest


def seal(value: Any, again: Any) -> bytes | None:
    """Return a seal of ``value`` that ``again`` fits, or ``None`` if the two differ."""
    with suppress(Exception):
        if fits(pickled := b"=" + pickle.dumps(value, protocol=5), again):
            return pickled
    with suppress(Exception):
        if fits(digested := b"%" + digest(value), again):
            return digested
    return None


def fits(sealed: bytes, value: Any) -> bool:
    """Return whether this is the value that was sealed."""
    try:
        if sealed.startswith(b"%"):
            return sealed[1:] == digest(value)
        if sealed.startswith(b"#"):
            return sealed[1:] == old_digest(value)
        return _same(pickle.loads(sealed[1:]), value)
    except Exception:  # it could be read and compared when it was sealed, so something has changed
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
