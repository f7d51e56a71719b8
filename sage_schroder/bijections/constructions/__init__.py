"""The bijections themselves, each declared in the file of its construction."""
