"""
Turn a user's function of an element into machine code.

On each element the machine code either finds the value that Python would, or *gives up*, and then
Python runs the function on that element. So an overflow or an exception needs no imitation.

==============  ===============================================================================
module          job
==============  ===============================================================================
decorator       ``@compiled``, and the entries that a function sees
bytecode        from CPython's instructions to a few simple steps; no source is needed
translation     follows those steps on stand-ins for the values, and writes down what is left
flow            branches, and the places where they join
values          the stand-ins
operations      what each operator and known function does to them, by way of the next four
arithmetic      numbers
sequences       lists, tuples, sets and ranges
library, lists  ``sum``, ``zip``, ``sorted`` and the like, as Python that is translated in turn
assembly        the text for LLVM
machine         has Numba compile that text, runs it on rows, and reads the values back
==============  ===============================================================================
"""

from sage_schroder.compiler.decorator import compiled

__all__ = ["compiled"]
