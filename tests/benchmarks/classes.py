"""Pattern classes beside Permuta and Tilings. Each case has a process, 2 GB and one core."""

import multiprocessing
import resource
from itertools import combinations
from time import process_time

from elimination import beside, run_tilings, timed
from measure import Row, drain
from permuta import Av
from published_classes import PAIRS
from sage.combinat.permutation import Permutations

from sage_schroder import InversionSequences, PermutationClass, lab, limits

BASES = [basis for bases, _ in PAIRS.values() for basis in bases.split()]
SCHRODER = """2413_4213 3412_4312 1324_3124 1423_4123 1432_4132 2431_4231 3421_4321 1324_2134
3421_4231 2134_2314 3241_3421 2314_3124 2431_3241 2314_3214""".split()
PATTERNS = ["".join(map(str, w)) for w in Permutations(4)]


def alone(work):
    """Return the processor's seconds, the peak in MB, and the result or the refusal."""
    context = multiprocessing.get_context("fork")
    answers = context.SimpleQueue()

    def run():
        began = process_time()
        try:
            result = work()
        except limits.LimitError as refusal:
            result = refusal
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        answers.put((process_time() - began, peak, result))

    context.Process(target=run).start()
    return answers.get()


def counted(basis, n):
    return alone(lambda: PermutationClass(n, avoiding=basis).cardinality())


def is_within(answer, seconds):
    return answer[0] < seconds and answer[1] < 2048 and not isinstance(answer[2], Exception)


def summary(work, answers, seconds, wanted):
    met = [answer for answer in answers.values() if is_within(answer, seconds)]
    missed = [basis for basis, answer in answers.items() if not is_within(answer, seconds)]
    times = sorted(answer[0] for answer in met) or [0]
    figures = (
        f"{len(met)} of {len(answers)}; median {times[len(times) // 2]:.2f} s, slowest "
        f"{times[-1]:.2f} s, peak {max([0, *(answer[1] for answer in met)]):.0f} MB; not {missed}"
    )
    return Row(work, figures, f"{wanted}, each in {seconds:.1f} s", len(met) >= wanted)


def permuta_lists(basis, n):
    def work():
        Av.clear_cache()
        return sum(1 for _ in Av.from_string(basis).of_length(n))

    return alone(work)


def pairs():
    peer = permuta_lists("2413_3142", 10)[0]

    def briefly(basis):
        limits.SECONDS = 10 * peer
        return PermutationClass(40, avoiding=basis).cardinality()

    answers = {basis: alone(lambda basis=basis: briefly(basis)) for basis in BASES}
    yield summary("the pairs at 40, beside Permuta's list of 206,098", answers, peer, 48)
    hard = {b: counted(b, 20) for b, answer in answers.items() if not is_within(answer, peer)}
    yield summary("the others at 20", hard, 60, len(hard))
    yield summary("Av(1324) at 22", {"1324": counted("1324", 22)}, 60, 1)
    taken, _, refusal = counted("1324", 60)
    yield Row("Av(1324) at 60", f"{taken:.2f} s: {refusal}", "refused in 2 s", taken < 2)


def pairs_at_100():
    def within_a_minute(basis):
        limits.SECONDS = 90
        return PermutationClass(100, avoiding=basis).cardinality()

    answers = {basis: alone(lambda basis=basis: within_a_minute(basis)) for basis in BASES}
    yield summary("the pairs at 100", answers, 60, 41)


def reach():
    """The greatest length that the default limits admit, which are ten minutes and 2 GB."""
    for basis in ("1324_4231", "2143_2413", "1324"):
        n = 20
        while not PermutationClass(n + 1, avoiding=basis).explain().is_refused:
            n += 1
        answer = counted(basis, n)
        figures = f"length {n} in {answer[0]:.0f} s, {answer[1]:.0f} MB"
        yield Row(f"the reach of {basis}", figures, "600 s, 2 GB", is_within(answer, 600))


def class_statistics():
    def triangle(basis):
        return len(PermutationClass(avoiding=basis).triangle("iar", 51))

    def sample(basis):
        P = PermutationClass(100, avoiding=basis)
        P.cardinality()
        return timed(P.random_element)[0]

    triangles = {basis: alone(lambda basis=basis: triangle(basis)) for basis in SCHRODER}
    yield summary("the iar triangle to 50", triangles, 10, 12)
    samples = {basis: alone(lambda basis=basis: sample(basis)) for basis in SCHRODER}
    samples = {b: (r if isinstance(r, float) else t, m, r) for b, (t, m, r) in samples.items()}
    yield summary("a sample of length 100, once counted", samples, 1, 12)
    answer = alone(lambda: InversionSequences(100, avoiding="021").distribution("last_entry"))
    yield summary("the last entry of the sequences of 100 that avoid 021", {"021": answer}, 10, 1)


def class_iteration():
    for basis in ("2413_4213", "1324"):
        theirs, _, count = min(permuta_lists(basis, 10) for _ in range(3))
        iterate = lambda basis=basis: drain(PermutationClass(10, avoiding=basis))  # noqa: E731
        ours = min(alone(iterate)[0] for _ in range(3))
        figures = f"{1e6 * ours / count:.2f} µs each; Permuta {1e6 * theirs / count:.1f} µs"
        yield Row(f"go through Av({basis}) at 10", figures, "20 times as fast", 20 * ours < theirs)


def classification():
    for name, given in (("276 pairs", list(combinations(PATTERNS, 2))), ("24 patterns", PATTERNS)):
        taken, _, classes = alone(lambda given=given: list(lab.wilf_classes(given, "iar", 14)))
        figures = f"{taken:.0f} s, {len(classes)} classes"
        yield Row(f"the {name} by iar, to 14", figures, "300 s", taken < 300)


def classes_beside_tilings():
    for basis in ("2413_4213", "1234_2143", "1243_1324"):
        peer, (taken, _, count) = run_tilings(basis.split("_"), 40), counted(basis, 40)
        agree = peer.get("count", count) == count
        yield beside(f"count Av({basis}) at 40", taken, peer.get("counting"), agree)


pairs_at_100.on_request = reach.on_request = True
GROUPS = [
    pairs,
    pairs_at_100,
    reach,
    class_statistics,
    class_iteration,
    classification,
    classes_beside_tilings,
]
