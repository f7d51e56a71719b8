"""The context-free engine: attribute grammars, and the tables that count, rank and sample."""
