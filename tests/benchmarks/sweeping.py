"""Going through whole sets, beside Permuta, Sage's Dyck words and C."""

import subprocess
import tempfile
from collections import Counter
from itertools import takewhile
from pathlib import Path

from measure import Row, drain, megabytes, seconds
from permuta import Av, Perm

from sage_schroder import DiSkTrees, SchroderPaths, SeparablePermutations, bijections


def permuta_list(n):
    Av.clear_cache()
    return list(Av([Perm((1, 3, 0, 2)), Perm((2, 0, 3, 1))]).of_length(n))


def faster(name, work, count, peer, peer_time, times):
    each = seconds(work) / int(count)
    figures = f"{each * 1e9:.0f} ns, {peer} {peer_time * 1e9:.0f} ns: {peer_time / each:.1f} times"
    return Row(name, f"{figures}; {megabytes(work)}", f"{times} times", peer_time / each >= times)


def iteration():
    from sage.combinat.dyck_word import DyckWords

    P = SeparablePermutations(10)
    count = int(P.cardinality())
    peer = seconds(lambda: permuta_list(10)) / count
    yield faster("iterate SeparablePermutations(10)", lambda: drain(P), count, "Permuta", peer, 25)
    yield faster("SeparablePermutations(10).list()", P.list, count, "Permuta", peer, 8)
    peer = seconds(lambda: drain(DyckWords(11))) / int(DyckWords(11).cardinality())
    for name, Q in (("SchroderPaths(10)", SchroderPaths(10)), ("DiSkTrees(11)", DiSkTrees(11))):
        yield faster(
            f"iterate {name}", lambda Q=Q: drain(Q), Q.cardinality(), "DyckWords", peer, 25
        )


def distributions():
    P = SchroderPaths(12)
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "visit"), Path(__file__).with_name("visit.c")
        subprocess.run(["cc", "-O2", "-o", program, source], check=True)
        counts = subprocess.check_output([program, "12"]).split()
        assert list(map(int, counts)) == list(P.distribution("number_of_hills").values())
        floor = seconds(lambda: subprocess.check_output([program, "12"])) / int(P.cardinality())

    def hills_and_area():
        return P.distribution("number_of_hills", "area", algorithm="enumerate")

    each = seconds(hills_and_area) / int(P.cardinality())
    figures = f"{each * 1e9:.0f} ns, C {floor * 1e9:.1f} ns: {each / floor:.1f} times as long"
    name = "hills and area on SchroderPaths(12)"
    yield Row(name, f"{figures}; {megabytes(hills_and_area)}", "5 times", each <= 5 * floor)

    def by_permuta():
        def iar(w):
            return 1 + sum(1 for _ in takewhile(lambda i: w[i] < w[i + 1], range(len(w) - 1)))

        return Counter((iar(w), w.count_inversions()) for w in permuta_list(10))

    peer = seconds(by_permuta) / int(SeparablePermutations(10).cardinality())
    Q = SeparablePermutations(12)
    name = "iar and inversions on SeparablePermutations(12)"
    work = lambda: Q.distribution("iar", "number_of_inversions")  # noqa: E731
    yield faster(name, work, Q.cardinality(), "Permuta", peer, 200)


def verification():
    f = bijections.hills_to_iar(10)
    ours, peer = seconds(f.verify, 2), seconds(lambda: permuta_list(11), 1)
    figures = f"{ours:.1f} s, Permuta lists them in {peer:.1f} s; {megabytes(f.verify)}"
    yield Row("hills_to_iar(10).verify()", figures, "less", ours < peer)
