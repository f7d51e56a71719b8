"""Paths as strings."""

import re
from functools import cache
from itertools import accumulate

RISE = {"U": 1, "H": 0, "D": -1}


@cache
def all_paths(n):
    if n == 0:
        return [""]
    found = ["H" + rest for rest in all_paths(n - 1)]
    for i in range(n):
        found += [f"U{a}D{b}" for a in all_paths(i) for b in all_paths(n - 1 - i)]
    return sorted(found)


def heights(path):
    """The height before each step, and the final one."""
    return list(accumulate((RISE[step] for step in path), initial=0))


def components(path):
    cuts = [i for i, height in enumerate(heights(path)) if height == 0]
    return [path[a:b] for a, b in zip(cuts, cuts[1:], strict=False)]


def cut_at(path, separator):
    blocks = [""]
    for component in components(path):
        if component == separator:
            blocks.append("")
        else:
            blocks[-1] += component
    return blocks


def hills(path):
    return components(path).count("UD")


def ground_horizontals(path):
    return components(path).count("H")


STATISTICS = {
    "semilength": lambda p: (len(p) + p.count("H")) // 2,
    "number_of_hills": hills,
    "number_of_peaks": lambda p: p.count("UD"),
    "number_of_valleys": lambda p: p.count("DU"),
    "number_of_horizontals": lambda p: p.count("H"),
    "number_of_ground_horizontals": ground_horizontals,
    "number_of_raised_horizontals": lambda p: p.count("H") - ground_horizontals(p),
    "number_of_closures": lambda p: sum(c != "H" for c in components(p)),
    "height": lambda p: max(heights(p)),
    "area": lambda p: sum(h for h, step in zip(heights(p), p, strict=False) if step != "D"),
}


def flip(path):
    return "".join({"H": "UD", "UD": "H"}.get(c, c) for c in components(path))


def phi(path, word):
    if set(path) <= {"H"}:
        return path + "H"
    before, core, after = re.fullmatch("(H*)(U.*D)(H*)", path).groups()
    parts, digits = components(core), iter(word)
    for i, part in enumerate(parts):
        if part == "UD" and next(digits):
            parts[i] = "H" if i in (0, len(parts) - 1) else "DU"
    return (
        before + "".join("H" if c == "UD" else c for c in components(f"U{''.join(parts)}D")) + after
    )


def psi(path, word):
    *blocks, rest = cut_at(path, "UD")
    body = blocks[0]
    for digit, block in zip(word[:-1], blocks[1:], strict=True):
        body += ("UD", "H", "DU")[digit] + block
    if word[-1] == 0:
        return f"UU{body}DD{rest}"
    if 2 not in word:
        return f"UH{body}D{rest}"
    dip = heights(body).index(-1) - 1
    return f"UU{body[dip + 2 :]}DH{body[:dip]}D{rest}"


def with_hills_kept(lift, path, word, k):
    """Phi or Psi, from phi or psi, onto the paths with k hills."""
    blocks = cut_at(path, "UD")
    if len(blocks) == k:
        return "UD" + path
    used = len(blocks) - k
    return "UD".join([lift("UD".join(blocks[:used]), word), *blocks[used:]])


def cancel(path, marks):
    parts, seen = components(path), 0
    for i, part in enumerate(parts):
        if seen == len(marks):
            break
        if part == "H":
            return "".join([*parts[:i], "UD", *parts[i + 1 :]]), (*marks[:seen], 3, *marks[seen:])
        if part == "UD" and marks[seen] == 3:
            return "".join([*parts[:i], "H", *parts[i + 1 :]]), marks[:seen] + marks[seen + 1 :]
        seen += part == "UD"
    return path, marks
