"""
Turn a user's function of an element into machine code.

On each element the machine code either finds the value that Python would, or *gives up*, and then
Python runs the function on that element. So an overflow or an exception needs no imitation.

The rest of the package imports only the names below. It asks a ``Compiled`` whether it
``can_be_compiled``, then for its ``machine`` on rows of a ``RowShape``; a machine can ``run`` on
rows and ``read`` a value, which is ``GAVE_UP`` where Python must find it.

==============  ===============================================================================
module          job
==============  ===============================================================================
decorator       ``@compiled``, and the entries that a function sees
bytecode        from CPython's instructions to a few simple steps; no source is needed
translation     follows those steps on symbolic values, and writes down what is left
flow            branches, and the places where they join
values          the symbolic values
operations      what each operator and known function does to them, by way of the next four
arithmetic      numbers
sequences       lists, tuples, sets and ranges
library, lists  ``sum``, ``zip``, ``sorted`` and the like, as Python that is translated in turn
assembly        the text for LLVM
machine         has Numba compile that text, runs it on rows, and reads the values back
==============  ===============================================================================

ALGORITHM:

Online partial evaluation, as in Jones, Gomard and Sestoft, *Partial Evaluation and Automatic
Program Generation* (1993): all is known beforehand but the entries of the element.
"""

from sage_schroder.compiler.assembly import GAVE_UP, RowShape
from sage_schroder.compiler.decorator import Compiled, compiled, register_entries

__all__ = ["GAVE_UP", "Compiled", "RowShape", "compiled", "register_entries"]
