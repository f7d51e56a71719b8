"""The text of a function, which any version of Python compiles, unlike its bytecode."""

import __future__

import ast
import inspect
import linecache
import marshal
import symtable
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from sage_schroder.functions.code import behaviour, blocks
from sage_schroder.storage import stored_as, stored_name

_POSTPONED_ANNOTATIONS = __future__.annotations.compiler_flag
_PLACEHOLDER = "<the function>"


class FunctionSource(NamedTuple):
    """A ``def`` or a ``lambda``, and what the compiler has to know of its surroundings."""

    text: str
    free_variables: tuple[str, ...]
    owner: str
    """The class that it stands in, if any, which changes the meaning of private names."""
    postpones_annotations: bool


_sources: WeakKeyDictionary[CodeType, FunctionSource] = WeakKeyDictionary()


def reduce_code(code: CodeType) -> Any:
    """Return how code is stored: as its source if that can be had, or else as it is."""
    if source := source_of(code):
        place = code.co_filename, code.co_firstlineno, code.co_name, code.co_qualname
        return stored_as("functions.sources.from_source", tuple(source), *place)
    return stored_as(
        "functions.sources.from_bytecode", code.co_name, sys.version_info[:2], marshal.dumps(code)
    )


@stored_name("functions.sources.from_source")
def from_source(fields: Any, file: str, line: int, name: str, qualified_name: str) -> CodeType:
    """Open stored source."""
    source = FunctionSource(*fields)
    try:
        code = _compiled(source, file, line)
    except SyntaxError as error:
        raise ValueError(f"this Python cannot read the function {name}: {error.msg}") from None
    code = code.replace(co_name=name, co_qualname=qualified_name)
    _sources[code] = source
    return code


@stored_name("functions.sources.from_bytecode")
def from_bytecode(name: str, version: tuple[int, int], data: bytes) -> CodeType:
    """Open stored bytecode."""
    if version != sys.version_info[:2]:
        raise ValueError(
            f"the source of the function {name} could not be had when this was saved, so only "
            f"Python {version[0]}.{version[1]} can open it"
        )
    return marshal.loads(data)


def source_of(code: CodeType) -> FunctionSource | None:
    """Return a source that compiles to this very code. Its file may have been edited since."""
    if code not in _sources:
        with warnings.catch_warnings(action="ignore"):  # they were given when it was first compiled
            if source := next(_sources_for(code), None):
                _sources[code] = source
    return _sources.get(code)


def _sources_for(code: CodeType) -> Iterator[FunctionSource]:
    wanted, postpones = behaviour(code), bool(code.co_flags & _POSTPONED_ANNOTATIONS)
    for text in _texts_around(code):
        definitions, imported = _read(text)
        named = [d for d in definitions if getattr(d[0], "name", "<lambda>") == code.co_name]
        for node, owner in sorted(named, key=lambda d: abs(d[0].lineno - code.co_firstlineno)):
            segment = ast.get_source_segment(text, node, padded=not isinstance(node, ast.Lambda))
            source = FunctionSource(segment or "", code.co_freevars, owner, postpones)
            # A call through an imported name is compiled differently, if the import is in sight.
            for imports in {(), imported}:
                with suppress(SyntaxError):
                    found = _compiled(source, code.co_filename, node.lineno, imports)
                    if behaviour(found) == wanted:
                        yield source


def _texts_around(code: CodeType) -> Iterator[str]:
    """Yield what may have been compiled: a file, a cell or an example, perhaps preparsed."""
    yield (text := "".join(linecache.getlines(code.co_filename)))
    with suppress(OSError):  # this reads a file afresh, and knows Python's own prompt
        yield (text := "".join(inspect.findsource(code)[0]))
    try:
        from sage.repl.attach import load_attach_path
        from sage.repl.preparse import preparse, preparse_file
    except ImportError:
        return
    with suppress(SyntaxError):
        yield preparse_file(text)
        yield preparse(text)
    if code.co_filename == "<string>":  # Sage's load keeps no record of the file
        for folder in load_attach_path():
            for file in sorted(Path(folder).glob("*.sage")):
                with suppress(OSError, SyntaxError, ValueError):
                    if code.co_name.strip("<>") in (text := file.read_text()):
                        yield preparse_file(text)


_Definition = tuple[ast.FunctionDef | ast.Lambda, str]


@lru_cache(maxsize=16)
def _read(text: str) -> tuple[list[_Definition], tuple[str, ...]]:
    """Return the functions in a text, each with its class, and the names that the text imports."""
    try:
        nodes: list[tuple[ast.AST, str]] = [(ast.parse(text), "")]
        symbols = symtable.symtable(text, "", "exec").get_symbols()
    except (SyntaxError, ValueError):
        return [], ()
    for node, owner in nodes:
        inner = node.name if isinstance(node, ast.ClassDef) else owner
        nodes += [(child, inner) for child in ast.iter_child_nodes(node)]
    return (
        [(node, owner) for node, owner in nodes if isinstance(node, ast.FunctionDef | ast.Lambda)],
        tuple(symbol.get_name() for symbol in symbols if symbol.is_imported()),
    )


def _compiled(
    source: FunctionSource, file: str, line: int, imports: tuple[str, ...] = ()
) -> CodeType:
    """Compile a function within another that has its free variables. Nothing is run."""
    around = [f"import {name}" for name in imports]
    around.append(f"def outer({', '.join(source.free_variables)}):")
    if source.owner and source.owner not in source.free_variables:
        around.append(f" global {source.owner}")
    around.append(f" class {source.owner}: pass" if source.owner else " pass")
    module: Any = ast.parse("\n".join(around))
    holder = module.body[-1].body[-1] if source.owner else module.body[-1]
    holder.body = [_bare_definition(source.text, line)]
    flags = _POSTPONED_ANNOTATIONS if source.postpones_annotations else 0
    whole = compile(module, file, "exec", flags, dont_inherit=True)
    return next(block for block in blocks(whole) if block.co_name in (_PLACEHOLDER, "<lambda>"))


def _bare_definition(text: str, line: int) -> ast.stmt:
    """Return a function without its defaults, which are stored as values, and its annotations."""
    is_lambda = text.startswith("lambda")
    before = "(\n" if is_lambda else "if True:\n" if text[:1].isspace() else "\n"
    statement: Any = ast.parse(before + text + ")" * is_lambda).body[0]
    statement = statement.body[0] if isinstance(statement, ast.If) else statement
    function = statement.value if is_lambda else statement
    if not is_lambda:
        function.name, function.returns = _PLACEHOLDER, None  # its own name stays a global one
    function.args.defaults = []
    function.args.kw_defaults = [None] * len(function.args.kwonlyargs)
    for argument in ast.iter_child_nodes(function.args):
        argument.annotation = None  # type: ignore[attr-defined]
    statement.lineno = 2
    return ast.increment_lineno(statement, line - 2)
