"""Put in words what the unknowns of a grammar's system count."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from os.path import commonprefix

from sage_schroder.algebra.legends import Legend, Math, Meaning, Prose, in_words, joined
from sage_schroder.grammars.derivation import LinearForm, Origin, Weight
from sage_schroder.grammars.grammar import Grammar, Production
from sage_schroder.grammars.lumping import Abstraction, Beyond, Typed
from sage_schroder.grammars.questions import Model
from sage_schroder.grammars.rules import CASE, Failure, Rules
from sage_schroder.notation.writing import LATEX, TEXT
from sage_schroder.support.arguments import quote


def legend_of(model: Model, abstraction: Abstraction, names: Sequence[str]) -> Legend:
    """Return the legend of a model for every size, whose observations have these variables."""
    grammar = model.question.grammar
    paragraphs = [*grammar.explanation(), *_decomposition(grammar)]
    return Legend(paragraphs, _Meanings(model, abstraction, names))


def _decomposition(grammar: Grammar) -> Iterator[Prose]:
    has_sorts, seen = len(grammar.nonterminals) > 1, set[Production]()
    uses = Counter(production.name for production in grammar.productions)

    def case(production: Production) -> Prose:
        if production in seen and uses[production.name] == 1:
            return f"“{production.name}”"
        seen.add(production)
        count = len(production.parts)
        name = f"“{production.name}”" if production.name else "the empty object"
        words: list[str | Math] = [f"{name}, of size {production.size}"]
        if count:
            words.append(", with a part" if count == 1 else f", with {count} parts")
        if count and has_sorts:
            words.append(" of the sort " if count == 1 else " of the sorts ")
            words += joined([f"“{part}”" for part in production.parts])
        return words

    text: list[str | Math] = ["Each object arises in exactly one way, by one case from its parts."]
    for name, productions in grammar.nonterminals.items():
        text.append(f" The cases of the sort “{name}” are: " if has_sorts else " The cases are: ")
        text += [*joined(list(map(case, productions)), "; ", "; "), "."]
    yield text
    whole = f"The objects to be counted are of the sort “{grammar.start}”. " if has_sorts else ""
    offset = f", and F has a further factor x to the power {grammar.offset}" * bool(grammar.offset)
    yield (
        f"{whole}The size of an object is the sum of the sizes of its case and its parts{offset}. "
        "Whatever else is asked of an object follows from its case and from what is asked of its "
        "parts. So each series below is a sum, over the cases, of products of series of parts."
    )


class _Meanings:
    """Keeps just enough of a model to describe an unknown when that is asked for."""

    def __init__(self, model: Model, abstraction: Abstraction, names: Sequence[str]) -> None:
        self.nonterminals, self.states = model.question.grammar.nonterminals, model.states.states
        self.made = {production: set(ways) for production, ways in model.states.ways.items()}
        self.origins, self.extractions = model.origins(), model.extractions
        self.lumpings, self.followed = abstraction.lumpings, abstraction.followed
        self.variables = {mark: names[i] for mark, i in enumerate(model.marked) if i < len(names)}

    def __call__(self, unknown: int) -> Meaning | None:
        fixed = {}
        for mark, extracted in reversed(self.extractions):
            if unknown not in extracted:
                return None
            unknown, fixed[mark] = extracted[unknown]
        if unknown not in self.origins:
            return None
        by_weight = defaultdict[Weight, list[Origin]](list)
        for origin in self.origins[unknown]:
            by_weight[origin.weight].append(origin)
        classes = [
            [words, *self._weighted(weight, fixed)]
            for weight, origins in by_weight.items()
            for words in self._objects(origins)
        ]
        between = "; together with "
        return Meaning(joined(classes, between, between), is_auxiliary=True)

    def _objects(self, origins: Sequence[Origin]) -> Iterator[str]:
        """Yield some disjoint classes: a whole sort in some states, or else one for each case."""
        pairs = {(origin.production, origin.state) for origin in origins}
        states = {state for _, state in pairs}
        for name, productions in sorted(self.nonterminals.items(), key=lambda item: len(item[1])):
            if pairs == {(p, state) for p in productions for state in self.made[p] & states}:
                possible = set[int]().union(*(self.made[p] for p in productions))
                sort = f" of the sort “{name}”" if len(self.nonterminals) > 1 else ""
                where = self._in_states(states, possible)
                yield f"the objects{sort}{where}" if sort or where else "all objects"
                return
        for production in dict.fromkeys(origin.production for origin in origins):
            states = {state for own, state in pairs if own == production}
            yield f"the objects of the case {self._case(production)}" + self._in_states(
                states, self.made[production]
            )

    def _case(self, production: Production) -> str:
        if sum(other.name == production.name for other in self.made) == 1 or not production.parts:
            return f"“{production.name}”"
        return f"“{production.name}” on " + ", ".join(f"“{part}”" for part in production.parts)

    def _in_states(self, states: set[int], possible: set[int]) -> str:
        """Leave out each statistic that is not needed to tell these states from the others."""
        if states == possible:
            return ""
        statistics, kept = list(self.lumpings), list(range(len(self.lumpings)))

        def seen(numbers: set[int], places: list[int]) -> dict[tuple[Hashable, ...], None]:
            return {tuple(self.states[k][i] for i in places): None for k in sorted(numbers)}

        for place in reversed(range(len(statistics))):
            fewer = [i for i in kept if i != place]
            if seen(states, fewer).keys().isdisjoint(seen(possible - states, fewer)):
                kept = fewer
        if len(kept) == 1:
            entries = [entry for (entry,) in seen(states, kept)]
            return " where " + self._one_of(statistics[kept[0]], entries)
        alternatives = (
            " and ".join(self._phrase(statistics[i], e) for i, e in zip(kept, entries, strict=True))
            for entries in seen(states, kept)
        )
        return " where " + ", or ".join(alternatives)

    def _one_of(self, statistic: Rules, entries: list[Hashable]) -> str:
        """Small values join the unbounded range after them, and the subject is said once."""
        lumping = self.lumpings[statistic]
        while lumping and isinstance(last := entries[-1], Beyond):
            if (least := last.least - lumping.modulus) not in entries:
                break
            entries = [*(entry for entry in entries[:-1] if entry != least), Beyond(least)]
        phrases = [self._phrase(statistic, entry) for entry in entries]
        subject = re.sub(r"[({“].*|\S*$", "", commonprefix(phrases))
        return subject + " or ".join(phrase.removeprefix(subject) for phrase in phrases)

    def _phrase(self, statistic: Rules, entry: Hashable) -> str:
        name = in_words(statistic.name)
        if isinstance(entry, Failure):
            return f"{name} is not defined"
        if isinstance(entry, Beyond):
            lumping = self.lumpings[statistic]
            if lumping is None or lumping.modulus == 1:
                return f"{name} is at least {entry.least}"
            first = ", ".join(str(entry.least + k * lumping.modulus) for k in range(3))
            return f"{name} is one of {first}, ..."
        value = entry.value if isinstance(entry, Typed) else entry
        if statistic.phrase:
            return statistic.phrase(value)
        if statistic is CASE or (isinstance(value, str) and value):
            return f"{name} is “{value}”"
        if value in (False, True) and name.startswith("whether "):
            return ("" if value else "it is false that ") + name.removeprefix("whether ")
        return f"{name} is {quote(value)}"

    def _weighted(self, weight: Weight, fixed: dict[int, int]) -> list[str | Math]:
        forms = {mark: self._form(form) for mark, form in enumerate(weight.exponents) if form}
        values = [f"{forms[mark]} equal to {e}" for mark, e in fixed.items() if mark in forms]
        marks: list[Prose] = [
            [Math(TEXT.name(name), LATEX.name(name)), f" marking {forms[mark]}"]
            for mark, name in self.variables.items()
            if mark in forms
        ]
        return [", with ", *joined([*values, *marks])] if values or marks else []

    def _form(self, form: LinearForm) -> str:
        terms = [
            ("minus " if c < 0 else "plus ")
            + (f"{abs(c)} times " if abs(c) > 1 else "")
            + in_words(self.followed[statistic].name)
            for statistic, c in sorted(form, key=lambda term: term[1] < 0)
        ]
        return " ".join(terms).removeprefix("plus ")
