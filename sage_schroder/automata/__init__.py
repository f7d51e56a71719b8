"""The engine of states and moves, for objects that grow one step at a time."""
