"""The solution of a polynomial system, by iteration."""

from collections import Counter


def derivations(system, n):
    """Count the derivations up to size n by their size, the sum of their marks, and their code."""
    values = [Counter() for _ in system.equations]
    while True:
        old = list(values)
        for unknown, equation in reversed(list(enumerate(system.equations))):
            total = Counter()
            for term in equation:
                product = Counter({(term.size, sum(term.marks), term.before): term.coefficient})
                for part in term.parts:
                    factors, product = product, Counter()
                    for (a, s, u), c in factors.items():
                        for (b, t, v), d in values[part].items():
                            if a + b <= n:
                                product[a + b, s + t, u + v] += c * d
                total.update({key: c for key, c in product.items() if key[0] <= n})
            values[unknown] = total
        if values == old:
            return values[0]
