"""``make picture``: draw the trace that the manual shows."""

from pathlib import Path

from sage_schroder import bijections

trace = bijections.hills_to_iar().trace("UDUHUDD")
Path(__file__).with_name("bijection.svg").write_text(trace.svg(), encoding="utf-8")
