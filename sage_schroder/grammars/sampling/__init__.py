"""Exact random sampling from a system of equations: at one size, or near one."""
