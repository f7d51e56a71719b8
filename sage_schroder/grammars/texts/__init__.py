"""The texts of a grammar: write them, parse them, and show that each has one derivation."""
