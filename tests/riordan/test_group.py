"""The group against products of matrices, over each kind of ring."""

import pickle
from math import comb

import pytest
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.lazy_series_ring import LazyLaurentSeriesRing, LazyPowerSeriesRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_schroder import (
    PrecisionError,
    RiordanArray,
    RiordanGroup,
    SchroderTriangle,
    hankel_transform,
)

RINGS = [ZZ, QQ, GF(2), GF(7), Zmod(6), ZZ["u"], QQ["u,v"], GF(3)["u"]]
every_ring = pytest.mark.parametrize("ring", RINGS, ids=str)
M = 7
x = ZZ["x"].gen()
PASCAL = RiordanArray(1 / (1 - x), x / (1 - x))


def random_pair(ring, rng):
    def unit():
        return ring(rng.choice([1, -1] if ring is not QQ else [2, -3]))

    def rest():
        return [rng.randint(-3, 3) * ring.gen() + rng.randint(-2, 2) for _ in range(3)]

    return ring["x"]([unit(), *rest()]), ring["x"]([0, unit(), *rest()])


@every_ring
def test_sage_test_suite(ring):
    group = RiordanGroup(ring, prec=8)
    SageSuite(group).run(raise_on_failure=True)
    assert group is pickle.loads(pickle.dumps(group))


@every_ring
def test_arrays_are_their_matrices(ring, rng):
    group = RiordanGroup(ring, prec=M)
    for _ in range(4):
        g, f = random_pair(ring, rng)
        T, U = group(g, f), group(*random_pair(ring, rng))
        A = T.matrix(M)
        assert A == matrix(ring, M, M, lambda n, k, g=g, f=f: (g * f**k)[n])
        assert A == matrix(ring, M, M, lambda n, k, T=T: T[n, k])
        assert (T * U).matrix(M) == A * U.matrix(M)
        assert (~T).matrix(M) * A == 1
        assert (T**3).matrix(M) == A**3
        assert T**-2 * T**2 == T**0 == group.one()
        assert T.row(M - 1) == list(A[-1]) == T.row_polynomial(M - 1).list()
        assert T.column(2, M - 2) == list(A.column(2))[2:]
        assert T.row_sums(M) == [sum(row) for row in A]
        assert T.diagonal_sums(M) == [sum(A[n - k, k] for k in range(n + 1)) for n in range(M)]
        assert A * T.production_matrix(M) == T.matrix(M + 1)[1:, :M]
        assert RiordanArray.from_sequences(T.a_sequence(M), T.z_sequence(M), g[0]).matrix(M) == A
        assert RiordanArray.from_rows(A).matrix(M) == A
        assert T * A.column(1) == list(A * A.column(1))
        assert T * g.padded_list(M) == (g * g(f)).padded_list(M) == [(T * g)[n] for n in range(M)]
        assert [(T.g()[n], T.f()[n]) for n in range(M)] == [(g[n], f[n]) for n in range(M)]
        assert pickle.loads(pickle.dumps(~T * U)).agrees_with(~T * U, 2 * M)
        assert (
            T.rows(0) == T.row_sums(0) == T.a_sequence(0) == T.z_sequence(0) == T.column(3, 0) == []
        )


@every_ring
def test_hankel_transform(ring, rng):
    terms = [rng.randint(-3, 3) * ring.gen() + rng.randint(0, 1) for _ in range(10)]
    minors = [matrix(ring, m, m, lambda i, j: terms[i + j]).det() for m in range(1, 6)]
    assert hankel_transform(terms) == hankel_transform(terms[:9]) == minors
    assert hankel_transform([]) == []
    for _ in range(25):  # with many minors that vanish
        terms = [ring(rng.choice([0, 0, 0, 1, -1, 2, ring.gen()])) for _ in range(9)]
        minors = [matrix(ring, m, m, lambda i, j, a=terms: a[i + j]).det() for m in range(1, 6)]
        assert hankel_transform(terms) == minors
        assert {minor.parent() for minor in hankel_transform(terms)} == {ring}


def test_long_hankel_transforms():
    assert hankel_transform(SchroderTriangle().column(0, 200)) == [
        2 ** comb(m, 2) for m in range(1, 101)
    ]
    motzkin = RiordanArray.from_sequences([1, 1, 1], [1, 1]).column(0, 200)
    assert hankel_transform(motzkin[1:]) == ([1, 0, -1, -1, 0, 1] * 17)[:100]


def test_every_kind_of_series_gives_the_same_array():
    for z in (QQ["x"].gen(), PowerSeriesRing(ZZ, "t").gen(), LazyPowerSeriesRing(QQ, "z").gen()):
        T = RiordanArray(1 / (1 - z), z / (1 - z))
        assert (T, hash(T)) == (PASCAL, hash(PASCAL))
        assert pickle.loads(pickle.dumps(T)) == T
    assert RiordanArray(1 / (2 - x), x)[1, 0] == QQ((1, 4))
    u = ZZ["u"].gen()
    z = u.parent()["x"].gen()
    assert RiordanArray(1 / (1 - u * z), z / (1 - u * z)).row(2) == [u**2, 2 * u, 1]
    assert RiordanArray(PASCAL.g(), PASCAL.f())[30, 2] == 435


def test_a_lazy_series_that_cannot_be_stored_is_named():
    z = LazyPowerSeriesRing(QQ, "z").gen()
    T = RiordanArray(1 / (1 - 4 * z).sqrt(), z)
    assert T[25, 0] == 126410606437752
    with pytest.raises(pickle.PicklingError, match="the lazy series g = 1"):
        pickle.dumps(T * T)


def test_what_a_truncated_series_determines_is_right_and_the_rest_raises(rng):
    series = PowerSeriesRing(ZZ, "x")
    operations = [
        lambda T: T,
        lambda T: ~T,
        lambda T: T * PASCAL,
        lambda T: PASCAL * T,
        lambda T: T**2,
    ]
    for known_g, known_f in ((1, 2), (3, 7), (7, 3), (5, 5)):
        g, f = random_pair(ZZ, rng)
        for operation in operations:
            exact = operation(RiordanArray(g, f))
            truncated = operation(RiordanArray(series(g, known_g), series(f, known_f)))
            m = min(known_g, known_f)
            assert truncated.rows(m) == exact.rows(m)
            for n, k in [(i, j) for i in range(10) for j in range(i + 1)]:
                try:
                    assert truncated[n, k] == exact[n, k]
                except PrecisionError:
                    assert n >= m
            for request in (
                truncated.rows,
                truncated.row_sums,
                truncated.row,
                truncated.z_sequence,
            ):
                with pytest.raises(PrecisionError):
                    request(m + 1)
            assert truncated == exact != truncated * RiordanArray(-1, x)
            assert hash(truncated) == hash(exact)
            with pytest.raises(PrecisionError):
                truncated.agrees_with(exact, m + 1)
    assert (PASCAL * series([1, 1], 4)).prec() == 4
    T = RiordanArray.from_sequences(series([1, 1], 3), series([1], 4))
    assert T.rows(4) == PASCAL.rows(4)
    with pytest.raises(PrecisionError):
        T.rows(5)


def test_subgroups_and_the_b_sequence():
    appell, lagrange = RiordanArray(1 + x, x), RiordanArray(1, x + x**2)
    tests = [(T.is_bell(), T.is_appell(), T.is_lagrange()) for T in (PASCAL, appell, lagrange)]
    assert tests == [(True, False, False), (False, True, False), (False, False, True)]
    signs = RiordanArray(1, -x)
    T = lagrange * appell * signs * ~(lagrange * appell) * signs
    assert T.is_pseudo_involution() and not lagrange.is_pseudo_involution()
    b = T.b_sequence(6)
    for n, k in [(i, j) for i in range(10) for j in range(i + 1)]:
        assert T[n + 1, k + 1] == T[n, k] + sum(
            b[j] * T[n - j, k + 1 + j] for j in range(min(6, n))
        )
    with pytest.raises(ValueError, match="only a pseudo-involution"):
        lagrange.b_sequence(3)


def test_a_long_chain_of_products():
    T = PASCAL
    for _ in range(2999):
        T = T * PASCAL
    assert pickle.loads(pickle.dumps(T))[2, 0] == (PASCAL**3000)[2, 0] == 3000**2


def test_groups_meet():
    fine = RiordanGroup(QQ, prec=40)
    assert (fine(PASCAL) * PASCAL).parent() is RiordanGroup(QQ)
    assert fine(1 + x**30, x) != fine.one()
    assert PASCAL in RiordanGroup(QQ)
    assert RiordanArray(1 + x / 2, x) not in RiordanGroup(ZZ)
    assert 1 not in fine and PASCAL != 1


def test_equality_looks_at_the_rows_that_both_know():
    T = SchroderTriangle()
    for U in (
        RiordanArray.from_rows(T.rows(10)),
        RiordanArray.from_rows(T.rows(2)),
        SchroderTriangle(prec=1),
    ):
        assert U == T and T == U and not U != T and U in {T} and U in T.parent()
    assert RiordanArray.from_rows(T.rows(3)) != PASCAL == RiordanArray.from_rows(T.rows(2))
    assert RiordanGroup(GF(2))(T) != RiordanGroup(QQ)(T)


def test_the_textbook_catalan_series():
    rows = [[comb(2 * n - k, n) * (k + 1) // (n + 1) for k in range(n + 1)] for n in range(19)]
    lazy, text = LazyPowerSeriesRing(QQ, "z").gen(), "(1 - sqrt(1 - 4z)) / (2z)"
    pairs = [(text, f"z {text}")]
    for z in (lazy, PowerSeriesRing(ZZ, "z").gen(), PowerSeriesRing(QQ, "z").gen()):
        g = (1 - (1 - 4 * z).sqrt()) / (2 * z)
        pairs.append((g, z * g))
    for pair in pairs:
        for T in (RiordanArray(*pair), RiordanGroup(ZZ)(*pair)):
            assert T.rows(19) == rows
            assert T == SchroderTriangle(1, 0) and T.is_bell() and (T / T).is_one()
            assert not (T.is_appell() or T.is_lagrange() or T.is_pseudo_involution())


@pytest.mark.parametrize("kind", [LazyPowerSeriesRing, LazyLaurentSeriesRing])
def test_a_lazy_root_over_the_integers_is_explained(kind):
    z = kind(ZZ, "z").gen()
    g = (1 - (1 - 4 * z).sqrt()) / (2 * z)
    for _ in range(2):
        with pytest.raises(ValueError, match="make it over QQ, or give it as text"):
            RiordanArray(g, z).rows(3)


def test_poles_of_lazy_series():
    z = LazyLaurentSeriesRing(QQ, "z").gen()
    assert RiordanArray((1 - (1 - 4 * z).sqrt()) / (2 * z), z)[4, 0] == 14
    with pytest.raises(ValueError, match="pole at 0"):
        RiordanArray(1 / (z - z**2), z)


def test_a_modulus_past_a_word():
    ring = Zmod(2**70 + 1)
    assert (~SchroderTriangle(ring(1))).row(60) == list(map(ring, (~SchroderTriangle()).row(60)))


def test_latex():
    assert "11 & 7 & 3 & 1" in latex(SchroderTriangle())


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        (lambda: RiordanArray(x, x), r"g\(0\) = 0 is not invertible"),
        (lambda: RiordanArray(1, 2 * x), r"f'\(0\) = 2 is not invertible"),
        (lambda: RiordanArray(1, 1 + x), r"f\(0\) must be 0"),
        (lambda: RiordanArray(1 / x, x), "pole at 0"),
        (lambda: RiordanArray(None, x), "must be a series"),
        (lambda: RiordanArray(1 + ZZ["y"].gen(), x), "one variable"),
        (lambda: RiordanGroup(ZZ)(1 + x / 2, x), "1/2 is not in Integer Ring"),
        (lambda: hankel_transform([1.0, 2.0]), "commutative ring, not in .*float"),
        (lambda: RiordanGroup(5), "commutative ring"),
        (lambda: RiordanArray.from_rows([[1], [1, 1], [1, 2, 5]]), r"entry \(2, 2\) is 5"),
        (lambda: RiordanArray.from_rows([[1, 4], [1, 1]]), r"entry \(0, 1\) is 4"),
        (lambda: RiordanArray.from_rows([[1], [1]]), "row 1 needs 2"),
        (lambda: RiordanArray.from_sequences([0, 1], [1]), r"A\(0\) = 0"),
        (lambda: PASCAL[-1, 0], "non-negative"),
        (lambda: PASCAL[3], r"T\[n, k\]"),
        (lambda: PASCAL.rows(10**9), "limits.MEMORY"),
        (lambda: PASCAL[10**9, 1], "limits.MEMORY"),
        (lambda: SchroderTriangle("u"), "common ring|commutative ring"),
    ],
)
def test_refusals(request_, cause):
    with pytest.raises(ValueError, match=cause):
        request_()
