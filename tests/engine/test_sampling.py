"""The laws of the samplers against lists of the objects, and their bounds against exact sums."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod, sqrt
from random import Random

import pytest
from flint import fmpq, fmpq_poly
from sage.categories.sets_cat import EmptySetError
from sage.misc.randstate import set_random_seed
from sizes import LARGE

from sage_schroder import (
    DiSkTrees,
    Dissections,
    GeneratingTree,
    LatticePaths,
    PermutationClass,
    RecursiveFamily,
    RecursiveStatistic,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    Zebras,
    limits,
)
from sage_schroder.algebra.systems import System, Term
from sage_schroder.grammars.sampling import referee, samplers, tuning
from sage_schroder.grammars.sampling.bounds import SizeBounds
from sage_schroder.grammars.sampling.samplers import WordSampler
from sage_schroder.grammars.sampling.specification import WeightedGrammar
from sage_schroder.kernels.size_bounds import BLOCK

Motzkin = RecursiveFamily(
    "Motzkin paths", {"path": {"empty": "", "level": "L{path}", "arch": "U{path}D{path}"}}
)
Dyck = RecursiveFamily("Dyck paths", {"path": {"empty": "", "arch": "U{path}D{path}"}})
LEVELS = Statistic("number_of_cases", "level")


def fits(samples, masses):
    """Pearson's test, at about five standard deviations. Rare objects are pooled."""
    seen, total = Counter(samples), sum(masses.values())
    assert seen.keys() <= masses.keys()
    observed, expected = Counter(), Counter()
    for x, mass in masses.items():
        mean = float(len(samples) * Fraction(mass) / total)
        observed[x if mean >= 5 else None] += seen[x]
        expected[x if mean >= 5 else None] += mean
    statistic = sum((observed[x] - mean) ** 2 / max(mean, 5) for x, mean in expected.items())
    return statistic < len(expected) + 5 * sqrt(2 * len(expected)) + 5


def random_system(random):
    """Unknown u has terms of size 0 only in later unknowns. Each term has its own letters."""
    count, letters = random.randint(1, 4), iter(range(0, 256, 7))

    def term(unknown):
        size = random.choice([0, 1, 1, 2])
        allowed = range(0 if size else unknown + 1, count)
        parts = random.choices(allowed, k=random.randrange(4)) if allowed else []
        before, after = bytes([next(letters)]), bytes([next(letters)] * random.randrange(2))
        return Term(size, (random.randint(-1, 1),), tuple(parts), 1, before, after)

    return System([[term(u) for _ in range(random.randint(1, 4))] for u in range(count)], 1)


def listed(system, weight, n):
    """The weight of each word of each size up to n, or None if there are very many."""
    words = [[] for _ in system.equations]
    for size in range(n + 1):
        for unknown in reversed(range(len(words))):
            found = {}
            for term in system.equations[unknown]:
                for split in product(range(size + 1), repeat=len(term.parts)):
                    if term.size + sum(split) == size:
                        choices = [
                            words[p][k].items() for p, k in zip(term.parts, split, strict=True)
                        ]
                        if prod(map(len, choices)) > 300:
                            return None
                        for parts in product(*choices):
                            word = term.before + b"".join(w for w, _ in parts) + term.after
                            found[word] = weight ** term.marks[0] * prod(m for _, m in parts)
            words[unknown].append(found)
    return words[0]


@pytest.fixture
def doubts(monkeypatch):
    """How often each kind of choice went to the referee, and how often an attempt failed."""
    calls = Counter()

    def count(owner, name):
        method = getattr(owner, name)

        def counted(*arguments):
            answer = method(*arguments)
            calls[name] += name != "_attempt" or answer is None
            return answer

        monkeypatch.setattr(owner, name, counted)

    count(referee.Referee, "free_term")
    count(referee.SizeReferee, "term_of_size")
    count(referee.SizeReferee, "split")
    count(WordSampler, "_attempt")
    return calls


def test_the_test_of_a_law_can_fail(rng):
    samples = rng.choices(range(20), [1.3, 1] * 10, k=8000)
    assert fits(samples, dict(enumerate([13, 10] * 10)))
    assert not fits(samples, dict.fromkeys(range(20), 1))


@pytest.mark.parametrize("seed", range(40))
def test_the_law_on_a_random_system(seed):
    random = Random(seed)
    while not (words := listed(system := random_system(random), Fraction(3, 2), 4)):
        pass
    n, precision = random.randint(1, 3), random.choice([{}, {"digits": 1, "bits": 5}])
    sizes = random.choice([range(n, n + 1), range(n - 1, n + 2)])
    sampler = WordSampler(system, [fmpq(3, 2)], n, sizes, **precision)
    if not any(words[size] for size in sizes):
        assert sampler.draw(random) is None
        return
    samples = [sampler.draw(random) for _ in range(500)]
    assert all(any(word in words[size] for size in sizes) for word in samples)
    for size in sizes:
        own = [word for word in samples if word in words[size]]
        assert not own or fits(own, words[size])


@pytest.mark.parametrize("sizes", [range(5, 6), range(4, 7)])
def test_the_law_is_exact_at_the_lowest_precision(sizes, doubts, rng):
    sampler = WordSampler(Motzkin().system(LEVELS), [fmpq(2, 3)], 5, sizes, digits=1, bits=8)
    samples = [sampler.draw(rng) for _ in range(8000)]
    masses = {x._code: Fraction(2, 3) ** LEVELS(x) for x in Motzkin(5)}
    assert fits([word for word in samples if word in masses], masses)
    kinds = ["term_of_size", "split", "_attempt"] if len(sizes) == 1 else ["free_term"]
    assert all(doubts[kind] > 50 for kind in kinds)


def test_the_referee_reads_on_where_the_first_byte_leaves_a_doubt():
    thirds = [(option, fmpq(1, 3)) for option in range(3)]
    judge = referee.Referee(None, [], Random(1), 1)
    for byte in range(256):
        choices = Counter(judge.choose(byte, thirds) for _ in range(900 if byte == 85 else 3))
        assert choices.keys() <= {3 * byte // 256, (3 * byte + 2) // 256}
        assert byte != 85 or fits(list(choices.elements()), {0: 1, 1: 2})


def test_loose_bounds_are_made_again_with_more_bits(rng):
    sampler = WordSampler(Motzkin().system(), [], 600, range(600, 601), bits=2)
    assert len(sampler.draw(rng)) == 601
    assert sampler._table[0].unit >= 2**16


@pytest.mark.parametrize("seed", range(12))
def test_each_bound_is_just_above_its_equation(seed):
    random, n = Random(seed), 4 * BLOCK + 7 * seed
    while (grammar := WeightedGrammar(random_system(random), [fmpq(2)], n)).greatest < n:
        pass
    chances = [Fraction(tuning.as_float(p)) for p in tuning.probabilities(grammar, n)]
    bounds = SizeBounds(grammar, list(map(float, chances)), n, bits := random.choice([40, 90]))

    def series(row):
        return fmpq_poly([int(bounds.at(row, k) * 2**bits) for k in range(n + 1)], 2**bits)

    equations = {row: fmpq_poly() for row in range(grammar.root + 1)}
    for index, term in enumerate(grammar.terms):
        source, chance = bounds.sources[index], fmpq(*chances[index].as_integer_ratio())
        equations[grammar.heads[index]] += chance * series(source).left_shift(term.size)
        if len(term.parts) == 2:
            equations[source] = series(term.parts[0]) * series(term.parts[1])
    for row, equation in equations.items():
        for k in range(n + 1):
            bound, exact = fmpq(*bounds.at(row, k).as_integer_ratio()), equation[k]
            assert exact <= bound <= exact + exact / 2**40 + fmpq(bool(exact), 2**bits)


@pytest.mark.parametrize(
    "P",
    [
        Motzkin(6),
        Motzkin(25).where(LEVELS, 23),
        SeparablePermutations(22, avoiding=["132", "213", "231"]),
        PermutationClass(21, avoiding="132_231_312"),
        LatticePaths([2, -3])(10),
        LatticePaths([1, -2], floor=None, end=None)(5),
        GeneratingTree(2, "(k) -> (3)...(k+1)(k+1)")(3),
    ],
    ids=str,
)
def test_uniform_on_a_set(P):
    assert fits([P.random_element() for _ in range(1500)], dict.fromkeys(P, 1))


@pytest.mark.parametrize(
    ("P", "weights"),
    [
        (SchroderPaths(3), {"number_of_peaks": 3}),
        (SchroderPaths(4, hills=1), {"number_of_peaks": 0.5, "number_of_returns": 2}),
        (SchroderPaths(3), {Statistic("number_of_hills") - Statistic("number_of_peaks"): 2}),
        (SchroderPaths(3), {"area": Fraction(3, 2)}),
        (SchroderPaths(3), {"height": 2, "dinv": 0.7}),
        (SchroderPaths(3), {lambda path: str(path).startswith("H"): 5}),
        (SeparablePermutations(4, avoiding="1342"), {"number_of_descents": 2, "iar": 3}),
        (PermutationClass(4, avoiding="1234"), {"number_of_inversions": 2}),
        (DiSkTrees(4), {"iop": 2}),
        (SeparablePermutations(avoiding=["123", "321"]), {"number_of_descents": 3}),
    ],
    ids=lambda value: str(value)[:30].split(" at ")[0],
)
def test_weights_tilt_exactly(P, weights):
    functions = {Statistic(s) if isinstance(s, str) else s: w for s, w in weights.items()}
    masses = {x: prod(Fraction(str(w)) ** int(s(x)) for s, w in functions.items()) for x in P}
    samples = [P.random_element(weights=weights) for _ in range(700)]
    assert fits(samples, masses)
    assert not fits(samples, dict.fromkeys(P, 1))


def test_a_weighted_statistic_is_read_as_it_is_now():
    sign = [1]
    levels = RecursiveStatistic(
        empty=0, level=lambda a: sign[0] + levels(a), arch=lambda a, b: levels(a) + levels(b)
    )
    assert LEVELS(Motzkin(30).random_element(weights={levels: 10**400})) == 30
    sign[0] = -1
    assert LEVELS(Motzkin(30).random_element(weights={levels: 10**400})) == 0


@pytest.mark.parametrize("P", [Motzkin(), SeparablePermutations(avoiding="1342")], ids=str)
def test_uniform_given_the_size(P):
    samples = [P.random_element(size=4, tolerance=0.25) for _ in range(3000)]
    assert set(map(P.grading, samples)) == {3, 4, 5}
    for n in 3, 4, 5:
        assert fits([x for x in samples if P.grading(x) == n], dict.fromkeys(P.subset(n), 1))


@pytest.mark.parametrize(
    "P",
    [
        Motzkin(),
        SeparablePermutations(avoiding="1342"),
        SeparablePermutations(avoiding=["123", "231"]),  # a pole of order 3
        SchroderPaths().where(height=range(3)),
        SchroderPaths().where(number_of_hills=2),
        Dissections(),
        Zebras(),
        LatticePaths([2, -1], end=None)(),
    ],
    ids=str,
)
def test_large_samples_are_members_and_follow_the_seed(P):
    n = LARGE // 40

    def samples(seed):
        set_random_seed(seed)
        return P.random_element(size=n), P.random_element(size=n, tolerance=0.1)

    exact, near = first = samples(1)
    assert P.grading(exact) == n
    assert abs(P.grading(near) - n) <= n / 10
    assert samples(2) != first == samples(1)


def test_a_large_tilted_sample_has_the_density_of_its_singularity():
    """With the weight t the singularity is 1/(t + 2), and the share of level steps t/(t + 2)."""
    path = Motzkin().random_element(size=LARGE // 2, tolerance=0.2, weights={LEVELS: 6})
    assert abs(LEVELS(path) / path.size() - 0.75) < 5 / sqrt(path.size())


def test_a_large_sample_is_read_back():
    path = Motzkin().random_element(size=LARGE // 2, tolerance=0.5)
    assert Motzkin()(str(path)) == path


def test_a_family_with_more_cases_than_a_byte_has_values():
    cases = {f"c{i}": chr(0x400 + i) + "{tree}" * (i % 3) for i in range(300)}
    trees = RecursiveFamily("Trees", {"tree": cases})(400)
    assert trees(str(tree := trees.random_element())) == tree


def test_sizes_that_do_not_occur():
    assert Dyck().random_element(size=1001, tolerance=0.001).size() in (1000, 1002)
    with pytest.raises(EmptySetError, match="is empty"):
        Dyck(1001).random_element()
    with pytest.raises(EmptySetError, match="from 50 to 150"):
        SeparablePermutations(avoiding=["123", "321"]).random_element(size=100, tolerance=0.5)
    tens = RecursiveFamily("Tens", {"S": {"end": "", "more": "a{S}"}}, {"a": 10})
    with pytest.raises(EmptySetError, match="from 104 to 106"):
        tens().random_element(size=105, tolerance=0.01)


def test_a_size_that_is_rare_among_its_neighbours():
    """There are 4^n words of an even length, and two of an odd one."""
    even = {"end": ""} | {f"{a}{b}": f"{a}{b}{{even}}" for a in "abcd" for b in "abcd"}
    odd = {"x": "x", "y": "y", "more": "zz{odd}"}
    words = RecursiveFamily("Words", {"S": {"0": "{even}", "1": "{odd}"}, "even": even, "odd": odd})
    for n in 61, 301:
        assert {str(words(n).random_element())[-1] for _ in range(20)} == {"x", "y"}
    with pytest.raises(samplers.RareSizeError):
        WordSampler(words().system(), [], 301, range(301, 302))


def test_near_a_size_with_no_system():
    P = SchroderPaths().where("dinv", 3)
    assert P.random_element(size=2, tolerance=0.9) in P.subset(3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": -1}, "non-negative"),
        ({"tolerance": 0.1}, "needs a size"),
        ({"size": 5, "tolerance": 10}, "share of the size"),
        ({"size": 5, "tolerance": "10%"}, "tolerance must be"),
        ({"size": 5, "weights": ["number_of_peaks", 3]}, "give weights as in"),
        ({"size": 5, "weights": {"number_of_peaks": 0}}, "use where"),
        ({"size": 5, "weights": {"number_of_peaks": -1}}, "must be positive"),
        ({"size": 5, "weights": {"number_of_peaks": float("inf")}}, "integer or a fraction"),
        ({"size": 5, "weights": {"hills": 2}}, "integer values"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ValueError, match=message):
        SchroderPaths().random_element(**options)


@pytest.mark.parametrize(
    "options",
    [
        {"size": 10**400, "tolerance": 0.1},
        {"size": 9 * 10**7, "tolerance": 0.1},
        {"size": 10, "weights": {10**12 * LEVELS: 3}},
    ],
)
def test_refusals(options):
    with pytest.raises(limits.LimitError, match="raise limits"):
        Motzkin().random_element(**options)
