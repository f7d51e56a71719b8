"""Check a bijection on every element."""

from typing import Any

from sage_schroder.arguments import describe
from sage_schroder.families.distributions import check_finite
from sage_schroder.families.enumerated import EnumeratedSet
from sage_schroder.families.statistics import element_type, resolve, unwrapped
from sage_schroder.sweeps.driver import sweep
from sage_schroder.sweeps.jobs import Search, frozen


def element_of(parent: Any, x: Any) -> Any:
    """Return ``x`` as an element of a set. Sage's sets do not all check what they are given."""
    if isinstance(parent, EnumeratedSet):
        return parent(x)
    try:
        element = parent(x)
    except (TypeError, ValueError, NotImplementedError) as error:
        raise ValueError(f"{describe(x)} is not in {parent}: {error}") from error
    if element not in parent:
        raise ValueError(f"{describe(x)} is not in {parent}")
    return element


class Verifier:
    """All that the check of one element needs, looked up once."""

    def __init__(self, bijection: Any) -> None:
        self.bijection, self.codomain = bijection, bijection.codomain()
        self.forward = [rule.forward for rule in bijection._rules]
        self.backward = [rule.backward for rule in reversed(bijection._rules)]
        self.statistics = []
        for stated in bijection.transported_statistics():
            kinds = element_type(bijection.domain()), element_type(self.codomain)
            source = unwrapped(resolve(stated.source, kinds[0]), kinds[0])
            target = unwrapped(resolve(stated.target, kinds[1]), kinds[1])
            self.statistics.append((stated, source, target, stated.shift))

    def __reduce__(self) -> Any:
        return Verifier, (self.bijection,)

    def holds_at(self, x: Any) -> bool:
        return self.fault(x) is None

    def fault(self, x: Any) -> str | None:
        """Return what goes wrong at ``x``, if anything does."""
        try:
            image = x
            for function in self.forward:
                image = function(image)
            if image not in self.codomain:
                return f"it goes to {describe(image)}, which is not in {self.codomain}"
            back = image
            for function in self.backward:
                back = function(back)
            if not back == x:
                return f"it goes to {describe(image)}, and that goes back to {describe(back)}"
            for stated, source, target, shift in self.statistics:
                before, after = source(x), target(image)
                if (before + shift if shift else before) != after and (
                    shift or frozen(before) != frozen(after)
                ):
                    return f"{stated} fails: it has {before}, and {describe(image)} has {after}"
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        return None

    def verify(self, client: Any, workers: Any, checkpoint: Any) -> bool:
        bijection, domain = self.bijection, self.bijection.domain()
        check_finite(domain)
        check_finite(self.codomain)
        for x in sweep(Search(domain, self.holds_at), client, workers, checkpoint):
            raise ValueError(f"the bijection fails at {describe(x)}: {self.fault(x)}")
        sizes = domain.cardinality(), self.codomain.cardinality()
        if sizes[0] != sizes[1]:
            missed = sweep(Search(self.codomain, Verifier(~bijection).holds_at))
            raise ValueError(
                f"the bijection fails: it goes from {sizes[0]} elements to {sizes[1]}"
                + "".join(f", and nothing goes to {describe(y)}" for y in missed)
            )
        return True
