"""The right sides of the recurrences, as enumerated sets."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any, SupportsIndex

from sage_schroder.bijections.tuple_sets.pairs import Pair
from sage_schroder.bijections.tuple_sets.tuples import TupleSet
from sage_schroder.families.paths.numbers import triangle_row_backwards
from sage_schroder.families.paths.parents import PATHS, SchroderPaths
from sage_schroder.notation.items import items_of
from sage_schroder.sets import catalogue
from sage_schroder.sets.family import Family
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import describe, integer, natural, quote
from sage_schroder.support.budget import afford, operations

_KINDS: dict[str, type["Pairs"]] = {}


@stored_name("bijections.Pairs")
class Pairs(TupleSet):
    r"""
    The domain of the map ``name(n, k)``, whose cardinality is the right side of its recurrence.

    The pairs go by the term of the recurrence, then by the rank of the object, then by the word.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: P = bijections.Pairs("Phi", 3, 1); P is bijections.Phi(3, 1).domain()
        True
        sage: P.list()
        [(HH, ()), (UHD, ()), (UUDD, ()), (HUD, ()), (UDH, ()), (UDUD, (0,)), (UDUD, (1,))]
    """

    Element: Any = Pair
    name: str
    least = 1
    base_family: Family = PATHS
    _sets: Any = staticmethod(SchroderPaths)
    _statistic = "number_of_hills"
    _has_first_term = True
    _shortest = 0
    """The length of the shortest word, the first term aside."""
    _radix = 2
    """The number of values of each digit but the last, which has two."""

    def __init_subclass__(cls) -> None:
        _KINDS.setdefault(cls.name, cls)  # Sage derives further classes of the same name

    @staticmethod
    def __classcall_private__(
        cls: type, name: object, n: SupportsIndex, k: SupportsIndex
    ) -> "Pairs":
        return pairs_for(name, n, k)

    def __init__(self, n: int, k: int) -> None:
        self.k = k
        TupleSet.__init__(self, n)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("bijections.Pairs", self.name, self.n, self.k)

    @staticmethod
    @stored_name("bijections.Pairs._element")
    def _element(parent: "Pairs", *items: object) -> Pair:
        return parent(items)

    def _repr_(self) -> str:
        return f"Pairs of an object and a word for {self.name}({self.n}, {self.k})"

    def is_in_first_term(self, pair: Pair) -> bool:
        r"""
        Return whether a pair counts for the term of the recurrence that has k - 1.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: P = bijections.Pairs("Phi", 2, 1)
            sage: [(pair, P.is_in_first_term(pair)) for pair in P]
            [((H, ()), True), ((UD, ()), False)]
        """
        base, word = pair.data
        return not word and getattr(base, self._statistic)() < self.k

    def _row_backwards(self) -> Iterator[tuple[int, int]]:
        """Yield each j with the number of objects of size n - 1 whose statistic is j."""
        return zip(range(self.n - 1, -1, -1), triangle_row_backwards(self.n - 1), strict=True)

    def _is_possible(self) -> bool:
        return self.k >= 0

    def _weighted_row_sum(self, radix: int) -> int:
        afford("counting the domain of this recurrence", operations(self.n**2), self.n)
        total = first_term = 0
        for j, count in self._row_backwards() if self._is_possible() else ():
            if j >= self.k + self._shortest:
                total = radix * total + count
            elif j < self.k:
                if j == self.k - 1 and self._has_first_term:
                    first_term = count
                break
        return total * (1 + self._shortest) + first_term

    def _count(self) -> int:
        return self._weighted_row_sum(self._radix)

    def _is_empty(self) -> bool:
        return self._image_set().is_empty()

    def _image_set(self) -> Any:
        """Return a set that is empty just if this one is."""
        return self._sets(self.n, self.k)

    def _word_length(self, j: int) -> int | None:
        if not self._is_possible():
            return None
        if j == self.k - 1 and self._has_first_term:
            return 0
        return j - self.k if j >= self.k + self._shortest else None

    def _radices(self, length: int) -> list[int]:
        return [self._radix] * (length - 1) + [2] if length else []

    def _read(self, x: object) -> Pair:
        items = list(x.data) if isinstance(x, Pair) else items_of(x)
        if items is None or len(items) != 2:
            raise ValueError(f"give a pair (object, digits), not {quote(x)}")
        base = self._sets(self.n - 1)(items[0])
        j = getattr(base, self._statistic)()
        length, digits = self._word_length(j), _read_digits(items[1])
        context = (
            f"{describe(base)} has {self._statistic} {j}, so for {self.name}({self.n}, {self.k})"
        )
        if length is None:
            raise ValueError(f"{context} it takes no word at all")
        if len(digits) != length:
            raise ValueError(f"{context} its word must have length {length}, not {len(digits)}")
        if digits and (min(digits) < 0 or max(digits) >= self._radix or digits[-1] > 1):
            radices = self._radices(length)
            i = next(i for i, digit in enumerate(digits) if not 0 <= digit < radices[i])
            allowed = f"{', '.join(map(str, range(radices[i] - 1)))} or {radices[i] - 1}"
            raise ValueError(f"digit {i + 1} of the word must be {allowed}, not {quote(digits[i])}")
        return self.make(base, bytes(digits))

    def _blocks(self) -> Iterator[tuple[Any, int]]:
        """Yield the key of each term in order, with its number of objects."""
        row = sorted(self._row_backwards())
        return ((j, count) for j, count in row if self._word_length(j) is not None)

    def _factors(self, key: object) -> Sequence[Any]:
        """Return the sets that the objects of a block are joined from."""
        return [self._sets(self.n - 1, key)]

    def _split(self, pair: Pair) -> tuple[Any, Sequence[Any]]:
        """Return the key of a pair's block, and the objects that its own is joined from."""
        return getattr(pair.data[0], self._statistic)(), pair.data[:1]

    def _objects(self, key: object, start: int) -> Iterator[object]:
        return self._factors(key)[0].iterator_range(start)

    def _afford_blocks(self) -> None:
        """A row of the triangle is kept, and each entry is multiplied by its number of words."""
        afford("ranking these pairs", operations(self.n**2 + self.n**3 // 1000), self.n**2 // 4)

    def _sized_blocks(self) -> Iterator[tuple[Any, int, int]]:
        self._afford_blocks()
        for key, objects in self._blocks():
            length = self._length_in(key)
            yield key, objects, 2 * self._radix ** (length - 1) if length else 1

    def _length_in(self, key: Any) -> int:
        return self._word_length(key) or 0

    def _elements(self, start: int, stop: int | None) -> Iterator[Pair]:
        offset = 0
        for key, objects, words in self._sized_blocks():
            if start < offset + objects * words:
                first, skipped = divmod(start - offset, words)
                radices = self._radices(self._length_in(key))
                for base in self._objects(key, first):
                    for number in range(skipped, words):
                        if stop is not None and start >= stop:
                            return
                        yield self.make(base, _digits_of(number, radices))
                        start += 1
                    skipped = 0
            offset += objects * words

    def _rank(self, pair: Pair) -> int:
        (wanted, parts), offset = self._split(pair), 0
        for key, objects, words in self._sized_blocks():
            if key == wanted:
                break
            offset += objects * words
        rank, word = 0, pair.data[1]
        for factor, part in zip(self._factors(wanted), parts, strict=True):
            rank = rank * int(factor.cardinality()) + int(factor.rank(part))
        for radix, digit in zip(self._radices(len(word)), word, strict=True):
            rank = rank * radix + digit
        return offset + rank

    def _sample(self, random: Random) -> Pair:
        """Pull back a uniform image, which takes linear time."""
        bijection = catalogue.constructor(self.name)(self.n, self.k)
        images = bijection.codomain()
        return (~bijection)(images.family.from_code(images.language.sample(random)))


def pairs_for(name: object, n: SupportsIndex, k: SupportsIndex) -> Pairs:
    """Return the domain of a recurrence map. The file of the map defines its class."""
    if not isinstance(name, str) or name not in _KINDS:
        raise ValueError(f"the recurrence maps are {', '.join(_KINDS)}, not {quote(name)}")
    kind = _KINDS[name]
    return kind(natural(n, "the size n", kind.least), integer(k, "k"))


def _read_digits(word: object) -> list[int]:
    if isinstance(word, bytes):
        return list(word)
    if isinstance(word, str) and not word.strip("0123456789"):
        return list(map(int, word))
    items = items_of(word)
    if items is None:
        raise ValueError(f"a word is a tuple of digits, not {quote(word)}")
    return items if set(map(type, items)) <= {int} else [integer(d, "a digit") for d in items]


def _digits_of(number: int, radices: list[int]) -> bytes:
    digits = bytearray()
    for radix in reversed(radices):
        number, digit = divmod(number, radix)
        digits.append(digit)
    return bytes(digits[::-1])
