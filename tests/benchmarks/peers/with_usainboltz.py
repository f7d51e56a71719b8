"""
Draw Schröder paths with usainboltz, in an environment of its own, and print the seconds for each.

The arguments are the least and the greatest size, and the number of samples.
"""

import json
import sys
from time import process_time

from usainboltz import Atom, Epsilon, Generator, Grammar, RuleName
from usainboltz.generator import rng_seed


def main(low, high, samples):
    z, path = Atom(), RuleName("path")
    generator = Generator(Grammar({path: Epsilon() + z * path + z * path * path}), path)
    rng_seed(0)
    times = []
    for _ in range(samples):
        began = process_time()
        result = generator.sample((low, high))
        times.append(process_time() - began)
        assert low <= result.sizes[z] <= high
        del result
    print(json.dumps(times))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
