"""The system of a machine with one counter, against its walks."""

from collections import Counter
from random import Random

import pytest
from literal.systems import derivations

from sage_schroder.automata.counters import CounterMachine, End, Transition
from sage_schroder.formulas.derivation import derive


def walks(machine, n):
    """Count the walks by size, marks and code, from the definition."""
    found, level = Counter(), Counter({(machine.start, machine.level, 0, 0, b""): 1})
    while level:
        following = Counter()
        for (state, height, size, mark, code), count in level.items():

            def applies(move, height=height):
                return move.least <= height and (move.most is None or height <= move.most)

            for end in filter(applies, machine.ends):
                if end.state == state:
                    found[size, mark + sum(end.marks), code] += count
            for move in filter(applies, machine.transitions):
                if move.source == state and size + move.size <= n:
                    top = height + move.change if move.to is None else move.to
                    for new in range(
                        max(top if move.down_to is None else move.down_to, 0), top + 1
                    ):
                        key = move.target, new, size + move.size, mark + sum(move.marks)
                        following[*key, code + move.code] += count * move.count
        level = following
    return found


def random_machine(random, has_codes):
    states, choose = range(random.randint(1, 3)), random.choice

    def guard():
        return {"least": choose([0, 0, 0, 1, 3]), "most": choose([None, None, None, 0, 3])}

    transitions = [
        Transition(
            choose(states),
            choose(states),
            random.randint(-3, 2),
            choose([1, 1, 2]),
            choose([(), (1,), (-1,)]),
            down_to=choose([None, None, None, 0, 2]),
            to=choose([None] * 6 + [0, 2]),
            count=choose([1, 1, 2]),
            code=bytes([symbol]) if has_codes else b"",
            **guard(),
        )
        for symbol in range(3 * len(states))
    ]
    ends = [End(choose(states), choose([(), (2,)]), **guard()) for _ in range(2)]
    return CounterMachine(0, random.randint(0, 3), transitions, ends, 1)


@pytest.mark.parametrize("has_codes", [False, True])
def test_the_system_of_a_random_machine_derives_its_walks(has_codes):
    random, nonempty = Random(1), 0
    for _ in range(100):
        machine = random_machine(random, has_codes)
        expected = walks(machine, 4)
        assert derivations(machine.system(), 4) == expected, machine
        nonempty += len(expected) > 3
    assert nonempty > 30


def test_the_rule_of_west_has_the_equation_of_the_schroder_numbers():
    moves = [Transition(0, 0, 1, count=2), Transition(0, 0, 0, down_to=3)]
    equation = derive(CounterMachine(0, 2, moves, [End(0)]).system())
    assert str(equation.polynomial()) == "F^2*x + F*x - F + 1"


def test_a_cycle_of_size_zero_is_refused():
    moves = [Transition(0, 0, 1, size=0), Transition(0, 0, -1, size=0)]
    with pytest.raises(ValueError, match="infinitely many walks"):
        CounterMachine(0, 0, moves, [End(0, most=0)]).system()
