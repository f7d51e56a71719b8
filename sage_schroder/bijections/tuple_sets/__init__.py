"""The sides of the recurrences that bijections prove: sets whose elements are tuples."""
