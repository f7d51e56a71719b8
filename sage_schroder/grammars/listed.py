"""A language that is known only by going through it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from math import inf
from random import Random
from threading import RLock
from time import thread_time

from sage_schroder.grammars.language import Batch, Language, batch_of_words
from sage_schroder.kernels.walker import words_of_batch
from sage_schroder.support.budget import afford, seconds_allowed


class ListedLanguage(Language):
    """
    The words that ``source()`` yields in order. They are kept, and read only as far as needed.

    ``before_all`` may refuse. It is called before the whole is read, and when the search for one
    word has spent the limit, so a source that finds nothing for long yields empty batches.
    """

    is_counted = False

    def __init__(
        self, n: int, source: Callable[[], Iterator[Batch]], before_all: Callable[[], None]
    ) -> None:
        self.n, self._source, self._before_all = n, source, before_all
        self._lock = RLock()
        self._forget()

    def _forget(self) -> None:
        self._reader: Iterator[Batch] | None = self._source()
        self._batches: list[Batch] = []
        self._firsts: list[bytes] = []
        self._starts, self._bytes = [0], 0

    def _read_past(self, rank: float) -> bool:
        """Keep batches until one has the word with this rank. Return whether there is one."""
        with self._lock:
            try:
                deadline = thread_time() + seconds_allowed()
                while rank >= self._starts[-1] and self._reader is not None:
                    if thread_time() > deadline:
                        self._before_all()
                        deadline = inf
                    self._keep(next(self._reader, None))
            except BaseException:  # a generator cannot go on after an error or an interrupt
                self._forget()
                raise
            return rank < self._starts[-1]

    def _keep(self, batch: Batch | None) -> None:
        if batch is None:
            self._reader = None
            return
        if not batch[1]:
            return
        self._bytes += len(batch[0]) + 4 * len(batch[1])
        afford("the list of the subset", memory=self._bytes)
        self._batches.append(batch)
        self._firsts.append(words_of_batch(batch[0], batch[1][:2])[0])
        self._starts.append(self._starts[-1] + len(batch[1]) // 2)

    def cardinality(self) -> int:
        if self._reader is not None:
            self._before_all()
        self._read_past(inf)
        return self._starts[-1]

    def is_empty(self) -> bool:
        return not self._read_past(0)

    def sample(self, random: Random) -> bytes:
        return self.unrank(random.randrange(self.cardinality()))

    def rank(self, word: bytes) -> int:
        self.cardinality()
        index = bisect_right(self._firsts, word) - 1
        return self._starts[index] + bisect_left(words_of_batch(*self._batches[index]), word)

    def batches(self, start: int, stop: int | None, most: int) -> Iterator[Batch]:
        while (stop is None or start < stop) and self._read_past(start):
            index = bisect_right(self._starts, start) - 1
            first, last = self._starts[index : index + 2]
            end = min(last, start + most, last if stop is None else stop)
            batch = self._batches[index]
            if (start, end) != (first, last):
                batch = batch_of_words(words_of_batch(*batch)[start - first : end - first])
            yield batch
            start = end
