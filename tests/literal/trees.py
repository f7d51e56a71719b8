"""Trees as None or (left, sign, right), and the maps onto them."""

from functools import cache, reduce
from itertools import product

from literal import paths

OTHER = {"+": "-", "-": "+"}


@cache
def all_trees(n):
    """The di-sk trees with n - 1 nodes, in the order of their postfix codes."""
    if n == 1:
        return [None]
    found = [
        (left, sign, right)
        for i in range(1, n)
        for left, sign, right in product(all_trees(i), "+-", all_trees(n - i))
        if right is None or right[1] != sign
    ]
    return sorted(found, key=postfix)


def postfix(tree):
    return postfix(tree[0]) + postfix(tree[2]) + tree[1] if tree else "."


def text(tree):
    return f"({text(tree[0])}{tree[1]}{text(tree[2])})" if tree else "."


def parse(form):
    stack = []
    for symbol in form.replace("(", ""):
        if symbol == ")":
            stack[-3:] = [tuple(stack[-3:])]
        else:
            stack.append(None if symbol == "." else symbol)
    return stack[0]


def labels(tree):
    return labels(tree[0]) + tree[1] + labels(tree[2]) if tree else ""


def first_minus(tree):
    return (labels(tree) + "-").index("-") + 1


def addresses(tree, here=()):
    """The way from the root to each node, in in-order: 0 is left and 2 is right."""
    return addresses(tree[0], (*here, 0)) + [here] + addresses(tree[2], (*here, 2)) if tree else []


STATISTICS = {
    "number_of_nodes": lambda t: len(labels(t)),
    "first_minus": first_minus,
    "number_of_minus_nodes": lambda t: labels(t).count("-"),
    "number_of_right_chains": lambda t: sum(a[-1:] != (2,) for a in addresses(t)),
}


def at(tree, address):
    return reduce(lambda node, side: node[side], address, tree)


def put(tree, address, new):
    if not address:
        return new
    parts = list(tree)
    parts[address[0]] = put(tree[address[0]], address[1:], new)
    return tuple(parts)


def under(small, tree):
    """small / tree."""
    return (under(small, tree[0]), tree[1], tree[2]) if tree else small


def tau(tree):
    return tree and (tree[0], OTHER[tree[1]], tau(tree[2]))


def rho(tree, word, k):
    if first_minus(tree) == k - 1:
        return under((None, "+", None), tree)
    nodes, minus = addresses(tree), (None, "-", None)
    if tree is None:
        return minus
    if k <= len(nodes) and at(tree, nodes[k - 1])[0] is None:
        tree = put(tree, (*nodes[k - 1], 0), minus)
    else:
        tree = put(tree, (*nodes[k - 2], 2), minus)

    nodes = addresses(tree)
    if at(tree, nodes[0])[1:] == ("+", None):
        m = next(i for i, address in enumerate(nodes, 1) if at(tree, address)[2])
        run = at(tree, nodes[m - 1])[0]
        tree = put(tree, (*nodes[m - 1], 0), None)
        tree = put(tree, (*addresses(tree)[k - m], 0), run)

    if 1 in word:
        tail, peeled = word[word.index(1) + 1 :], []
        for i in range(k + len(tail), k - 1, -1):
            address = addresses(tree)[i]
            left, sign, right = at(tree, address)
            tree = put(tree, address, left)
            peeled.insert(0, (None, sign, right))
        chain = [tau(s) if digit else s for s, digit in zip(peeled, (*tail, 0), strict=True)]
        tree = put(tree, (*addresses(tree)[k - 1], 2), reduce(under, chain))
    return tree


@cache
def composite(n):
    """The paper's bijection on semilength n, as a table, built one size at a time."""
    if n == 0:
        return {"": None}
    table = {}
    for path, tree in composite(n - 1).items():
        j = paths.hills(path)
        table["UD" + path] = rho(tree, (), j + 2)
        for k in range(j + 1):
            for word in product((0, 1), repeat=j - k):
                table[paths.with_hills_kept(paths.phi, path, word, k)] = rho(tree, word, k + 1)
    return table


def chain(path):
    tree = None
    for i, arch in reversed(list(enumerate(paths.components(path)))):
        tree = (kappa(arch[1:-1]), "-+"[i % 2], tree)
    return tree


def kappa(path):
    return reduce(lambda a, b: (a, "+", b), map(chain, paths.cut_at(path, "H")))


def assemble(pieces):
    pieces, marked, tree = list(pieces), [piece is not None for piece in pieces], None
    if any(marked):
        first = marked.index(True)
        pieces[first], _, right = pieces[first]
        tree = (None, "-", right)
    tree = under(tree, pieces[-1])
    for j in reversed(range(len(pieces) - 1)):
        tree = under((None, "+", tree), pieces[j]) if marked[j] else under((None, "+", None), tree)
    return tree


def direct(path):
    return assemble([chain(part) for part in paths.cut_at(paths.flip(path), "H")])
