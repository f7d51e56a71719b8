"""Objects of size about n on which an algorithm is most likely to go wrong or slow."""

from sage_schroder import SchroderPath, SeparablePermutation


def zigzag(n, low_first):
    """1, n, 2, n - 1, ... or its complement: each entry is summed with all that follows."""
    entries = [i // 2 + 1 if i % 2 == 0 else n - i // 2 for i in range(n)]
    return entries if low_first else [n + 1 - entry for entry in entries]


def hard_paths(n):
    half = n // 2
    words = {
        "U^n D^n": f"U^{n} D^{n}",
        "(UD)^n": f"(UD)^{n}",
        "H^n": f"H^{n}",
        "(UH)^n D^n": f"(UH)^{half} D^{half}",
        "U^n (HD)^n": f"U^{half} (HD)^{half}",
        "U^n (UD)^n D^n": f"U^{half} (UD)^{half} D^{half}",
        "U^n (DUD)^n": f"U^{half} (DUD)^{half}",
    }
    return {name: SchroderPath(word) for name, word in words.items()}


def hard_permutations(n):
    lists = {
        "identity": range(1, n + 1),
        "reverse": range(n, 0, -1),
        "zigzag up": zigzag(n, True),
        "zigzag down": zigzag(n, False),
        "zigzag outwards": zigzag(n, True)[::-1],
    }
    return {name: SeparablePermutation(entries) for name, entries in lists.items()}
