"""Series, polynomials, recurrences and polynomial systems, on FLINT."""
