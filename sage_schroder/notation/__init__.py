"""Text as people write it: terms, formulas, patterns and words."""
