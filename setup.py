"""Compile the kernels where there is a compiler; everything else is in setup.cfg."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import setup

# A module is compiled exactly when it imports cython.
sources = [
    str(path)
    for path in sorted(Path("sage_schroder").rglob("*.py"))
    if "\nimport cython\n" in path.read_text(encoding="utf-8")
]
extensions = cythonize(
    sources,
    build_dir="build/cython",
    compiler_directives={"language_level": 3, "wraparound": False, "initializedcheck": False},
)
for extension in extensions:
    extension.optional = True  # cythonize drops this flag
    if os.name == "posix":
        extension.extra_compile_args = ["-O3", "-g0"]

setup(ext_modules=extensions, options={"build_ext": {"parallel": os.cpu_count()}})
