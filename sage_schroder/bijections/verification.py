"""Check a bijection on every element: on batches of codes where it can be, else on elements."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Protocol, cast

from sage_schroder.bijections.chains import Chain, OnCodes
from sage_schroder.bijections.images import FiniteImage, Image
from sage_schroder.grammars.language import Automaton, Batch, batch_of_words
from sage_schroder.kernels.acceptor import Acceptor
from sage_schroder.kernels.walker import words_of_batch
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.distributions import check_finite
from sage_schroder.statistics.named import Statistic, element_type, resolve, unwrapped
from sage_schroder.support.arguments import describe
from sage_schroder.sweeps.driver import sweep
from sage_schroder.sweeps.jobs import AtMostOne, Search, frozen

_CODES_AT_ONCE = 1024
_LARGEST_SIZE = 1000
"""Past this size an element costs more than its Python object, and a range is slow to unrank."""


class Invertible(Protocol):
    """What is verified."""

    chain: Chain

    def __invert__(self) -> "Invertible": ...


class Verifier:
    """All that the check of one element needs, looked up once."""

    def __init__(self, bijection: Invertible) -> None:
        self.bijection, self.chain = bijection, bijection.chain
        self.statistics = []
        for stated in self.chain.statistics():
            kinds = element_type(self.chain.domain), element_type(self.chain.codomain)
            source = unwrapped(resolve(stated.source, kinds[0]), kinds[0])
            target = unwrapped(resolve(stated.target, kinds[1]), kinds[1])
            self.statistics.append((stated, source, target))

    def __reduce__(self) -> tuple[object, ...]:
        return Verifier, (self.bijection,)

    @cached_property
    def on_codes(self) -> "_CodeVerifier | None":
        """The quick check. A map with no kernel has all its content in making the elements."""
        domain, codomain = self.chain.domain, self.chain.codomain
        forward, backward = self.chain.forward, self.chain.backward
        if not (isinstance(forward, OnCodes) and isinstance(backward, OnCodes) and forward.kernels):
            return None
        if not (isinstance(domain, CodedSet) and isinstance(codomain, CodedSet)):
            return None
        if not (0 < domain.n <= _LARGEST_SIZE and 0 < codomain.n <= _LARGEST_SIZE):
            return None
        if not isinstance(automaton := codomain.language, Automaton):
            return None
        return _CodeVerifier(domain, codomain, automaton, self.chain)

    def holds_at(self, x: object) -> bool:
        return self.fault(x) is None

    def fault(self, x: object) -> str | None:
        """Return what goes wrong at ``x``, if anything does."""
        try:
            image = self.chain.forward(x)
            if self._is_outside(image) or (self.on_codes and self.on_codes.is_outside(x)):
                return (
                    f"it goes to {describe(image)}, which is not in {describe(self.chain.codomain)}"
                )
            back = self.chain.backward(image)
            if not back == x:
                return f"it goes to {describe(image)}, and that goes back to {describe(back)}"
            for stated, source, target in self.statistics:
                if not _is_carried(before := source(x), after := target(image), stated.shift):
                    return f"{stated} fails: it has {before}, and {describe(image)} has {after}"
        except Exception as error:  # a fault of the map, which is reported with its element
            return f"{type(error).__name__}: {error}"
        return None

    def _is_outside(self, image: object) -> bool:
        # A restriction has its image by definition, and any other map into one checks its values.
        return not isinstance(self.chain.codomain, Image) and image not in self.chain.codomain

    def verify(self, client: object, workers: object, checkpoint: object) -> bool:
        domain, codomain = self.chain.domain, self.chain.codomain
        check_finite(domain)
        check_finite(codomain)
        for x in sweep(_SearchForFault(self), client, workers, checkpoint):
            raise ValueError(f"the bijection fails at {describe(x)}: {self.fault(x)}")
        room = codomain.at_most() if isinstance(codomain, FiniteImage) else codomain.cardinality()
        sizes = domain.cardinality(), room
        if sizes[0] != sizes[1]:
            missed = sweep(_SearchForFault(Verifier(~self.bijection)))
            raise ValueError(
                f"the bijection fails: it goes from {sizes[0]} elements to {sizes[1]}"
                + "".join(f", and nothing goes to {describe(y)}" for y in missed)
            )
        self.chain.record_as_verified()
        return True


def _is_carried(before: Any, after: Any, shift: int) -> bool:
    if shift:
        return before + shift == after
    return before == after or frozen(before) == frozen(after)


class _BatchStatistic:
    """One statistic on batches of one set: ``marks`` stand for values, which ``read`` gives."""

    def __init__(self, parent: CodedSet, statistic: object) -> None:
        self.family = family = parent.family
        self.function = resolve(statistic, family.element_type)
        self.is_size = statistic == "size"
        is_named = isinstance(self.function, Statistic)
        self.columns = family.columns(parent.n, [self.function]) if is_named else None

    def measure(self, batch: Batch, codes: list[bytes]) -> tuple[Any, Callable[[Any], Any]]:
        """Return a mark for each code, and the function from a mark to the value."""
        if self.is_size:  # which the set fixes
            return bytes(len(codes)), lambda _: self.function(self.family.from_code(codes[0]))
        if (columns := self.columns) and columns.width == 1:
            return columns.measure(batch)[0], lambda mark: columns.read((mark,))[0]
        values = map(
            unwrapped(self.function, self.family.element_type), self.family.from_batch(batch)
        )
        return map(frozen, values), lambda value: value


class _CodeVerifier:
    """Checks what :meth:`Verifier.fault` does, a stage at a time on a batch."""

    def __init__(
        self, domain: CodedSet, codomain: CodedSet, automaton: Automaton, chain: Chain
    ) -> None:
        self.forward, self.backward = cast(tuple[OnCodes, OnCodes], (chain.forward, chain.backward))
        self.language, self.acceptor = domain.language, Acceptor(automaton.moves, automaton.start)
        self.statistics = [
            (_BatchStatistic(domain, s), _BatchStatistic(codomain, t), c)
            for s, t, c in chain.statistics()
        ]

    def is_outside(self, x: object) -> bool:
        """Return whether the code of the image is not one of the codomain's."""
        return not self.acceptor.accepts_all(
            _through(self.forward, [self.forward.source.code_of(x)])
        )

    def surely_holds_on(self, batch: Batch) -> bool:
        try:
            codes = words_of_batch(*batch)
            images = _through(self.forward, codes)
            if not self.acceptor.accepts_all(images) or _through(self.backward, images) != codes:
                return False
            batch_of_images = batch_of_words(images)
            for source, target, shift in self.statistics:
                before, read_before = source.measure(batch, codes)
                after, read_after = target.measure(batch_of_images, images)
                pairs = set(zip(before, after, strict=True))
                if not all(_is_carried(read_before(a), read_after(b), shift) for a, b in pairs):
                    return False
        except Exception:  # it comes up again, with its element, when they are tried one by one
            return False
        return True


def _through(function: OnCodes, codes: list[bytes]) -> list[bytes]:
    for kernel in function.kernels:
        codes = list(map(kernel, codes))
    return codes


class _SearchForFault(Search):
    """Passes over the batches that surely hold, and searches the others one by one."""

    def __init__(self, verifier: Verifier) -> None:
        super().__init__(verifier.chain.domain, verifier.holds_at)
        self.verifier = verifier

    def advance(self, result: AtMostOne, start: int, stop: int) -> tuple[AtMostOne, int]:
        quick = self.verifier.on_codes
        if quick is None:
            return super().advance(result, start, stop)
        for batch in quick.language.batches(start, stop, _CODES_AT_ONCE):
            end = start + len(batch[1]) // 2
            if not quick.surely_holds_on(batch):
                result, end = super().advance(result, start, end)
            start = end
            if self.is_settled(result) or self.is_overdue():
                break
        return result, start

    def witness(self, element: object) -> Any:
        """Keep the image too, so that another bijection does not pass for this one."""
        return super().witness(element), self.verifier.chain.forward(element)
