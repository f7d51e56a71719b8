"""Pattern classes of permutations and of inversion sequences, on the engine of automata."""
