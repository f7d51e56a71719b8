"""
Parse by any grammar: in quadratic time at worst, if it is unambiguous.

ALGORITHM:

Earley, *An efficient context-free parsing algorithm* (1970). Nonterminals that derive the empty
text are stepped over as in Aycock and Horspool, *Practical Earley parsing* (2002).
"""

from collections import defaultdict
from itertools import chain
from math import log2

from sage_schroder.grammars.texts.context_free import END, ContextFreeGrammar, Tree, Unexpected
from sage_schroder.support.budget import Budget, afford, operations

EarleyItem = tuple[int, int, int]
"""A production, how many symbols of its body have been read, and the index where it began."""

_OPERATIONS_PER_ITEM = 800
_BYTES_PER_ITEM = 300
_ITEMS_TO_FORESEE = 2 * 10**5


def earley_parse(grammar: ContextFreeGrammar, letters: str) -> Tree:
    r"""
    Return a derivation tree of a text, or raise :class:`Unexpected`.

    EXAMPLES::

        sage: from sage_schroder.grammars.texts.context_free import ContextFreeGrammar
        sage: from sage_schroder.grammars.texts.earley import earley_parse
        sage: earley_parse(ContextFreeGrammar([0r, 0r], [(), ("a", 0r, "a")]), "aaaa")
        (1, (1, (0,)))
    """
    bodies, root = [*grammar.bodies, (0, END)], len(grammar.bodies)
    budget, totals = Budget(f"parsing {len(letters)} characters"), [0]
    waiting: list[dict[int, list[tuple[EarleyItem, Tree]]]] = []
    agenda: list[tuple[EarleyItem, Tree]] = [((root, 0, 0), (root,))]
    for index, letter in enumerate(chain(letters, [END])):
        seen, scanned = set[EarleyItem](), list[tuple[EarleyItem, Tree]]()
        waiting.append(defaultdict(list))
        for item, tree in agenda:  # the list grows
            if item in seen:
                continue
            seen.add(item)
            production, dot, origin = item
            if dot == len(bodies[production]):
                users = waiting[origin][grammar.heads[production]] if origin < index else []
                agenda += [(advanced, (*before, tree)) for advanced, before in users]
            elif isinstance(symbol := bodies[production][dot], int):
                if symbol not in waiting[index]:
                    agenda += [((p, 0, index), (p,)) for p in grammar.alternatives[symbol]]
                waiting[index][symbol].append(((production, dot + 1, origin), tree))
                if symbol in grammar.nullable:
                    empty = grammar.nullable[symbol]
                    agenda.append(((production, dot + 1, origin), (*tree, empty)))
            elif symbol == letter:
                scanned.append(((production, dot + 1, origin), tree))
        if not scanned:
            raise Unexpected(index)
        totals.append(totals[-1] + len(agenda))
        budget.keep(_BYTES_PER_ITEM * (1 + sum(map(len, waiting[index].values()))))
        if totals[-1] > _ITEMS_TO_FORESEE and index.bit_count() == 1:
            share, power = len(letters) / index, log2(totals[-1] / totals[(index + 1) // 2])
            items = totals[-1] * share ** min(power, 2)
            afford(budget.work, operations(_OPERATIONS_PER_ITEM * items), budget.kept * share)
        agenda = scanned
    return agenda[0][1][1]  # type: ignore[return-value]
