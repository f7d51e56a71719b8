"""Cut text into rows of cells: lists, b-files, CSV, printed matrices and LaTeX tables."""

import re
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from sage_schroder.notation.characters import plain
from sage_schroder.notation.exact_numbers import NUMBER
from sage_schroder.notation.thousands import ungrouped, without_thousands_separators
from sage_schroder.support.arguments import quote

DOTS = "..."

_PLAIN_FORMS = [
    (r"\\begin\{(?:array|tabular)\}\s*\{(?:[^{}]|\{[^{}]*\})*\}|\\(?:begin|end)\{[a-zA-Z*]+\}", ""),
    (r"\\\\\s*", "\n"),
    (r"(?<=[0-9])\{,\}(?=[0-9]{3})", ""),
    (r"\\[dt]?frac\s*([0-9])\s*([0-9])", r"\1/\2"),
    (r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"\1/\2"),
    (r"\\(?:math[a-z]+|text[a-z]*|num)\s*\{([^{}]*)\}", r"\1"),
    (r"\\[lcvd]?dots[bc]?|[…⋯⋮⋱]|\.(?: \.){2,}|\.{2,}|\betc\b", f" {DOTS} "),
    ("[│┃]", "|"),
    ("[─━┼┌┐└┘├┤┬┴]", ""),
    (r"\\,|~", "\u2009"),
    (r"\\(?:left|right|[Bb]igg?[lr]?|hline|(?:top|mid|bottom)rule)(?![a-z])|\\[!()\[\]]|\$", ""),
    (r"\\q?quad|\\[ ;:]", "  "),
    (r"\\(?=[{}])", ""),
    (r"(?m)((?:^|[,;&(\[{])[^\S\n]*-)[^\S\n]+(?=[0-9])", r"\1"),
    (r"(?<![0-9.])([0-9]{1,15})\.00?(?![0-9.])", r"\1"),  # but 1.000 could be a thousand
    (r"\A\s*%[0-9]+ =", ""),  # PARI numbers its results
]
_COMMENT = re.compile(
    r"""\#(?!N/A|[A-Z/0]+[!?]).*  # a spreadsheet's #REF! stands for a value
    | ^(?:%(?![0-9]+\ =)|//|```).* | ^[-=+|_: ]{4,}$""",
    re.M | re.X,
)
_BETWEEN_LISTS = re.compile(r"[\])}]\s*[,;]?\s*[\[({]")
_BETWEEN_CELLS = re.compile(r"\s*[,;&|\t]\s*")
_NAME = re.compile(r"[^\W\d][^:=,;]*(?::=?|=)(?=[\s\[({]*[-+]?[0-9][^A-Za-z=:]*$)")
_IN_BRACKETS = re.compile(r"[0-9][\s,;&]+(\([0-9]+\))|(?<![\w(])(\([0-9]+\))[\s,;&]+[0-9]")
_NO_VALUES = "na", "n/a", "nan", "inf", "null", "none"
_INDEX = r"(-?[0-9]{1,18})"
_LABEL = re.compile(
    rf"""\[\s*{_INDEX}\s*\][\s:|]*(?=[-+]?[0-9])
    | (?:n\s*=\s*|[Rr]ow\s*)?{_INDEX}\.?\s*(?::|\||[-=]>)
    | n\s*=\s*{_INDEX}\s*[,;&]?
    | [A-Za-z](?:[(\[]|_\{{?){_INDEX}[)\]}}]?\s*:?=""",
    re.X,
)
_NEXT_LABEL = re.compile(
    r"""[,;]\s* (?= -?[0-9]+\s*(?::|[-=]>) | \[\s*[0-9]+\s*\]\s*-?[0-9]
    | [A-Za-z][(\[_][{0-9]+[)\]}]?\s*:?=)""",
    re.X,
)
_CORNER = re.compile(
    r"""[^\W\d][\w\\ ]{0,60}? (?:\\backslash|\\setminus|\\|/) \s*
    [^\W\d][^,;&|:=\t0-9]* (?:[0-9]+\s(?=&))? [\s:|=]* | k\b[\s:|=]*""",
    re.X,
)


class Sheet(NamedTuple):
    """Rows of cells, the index of each row if they are labelled, and the words above them."""

    rows: list[list[Any]]
    labels: list[int] | None = None
    heading: tuple[str, ...] = ()


def text_of(given: Any) -> str | None:
    """Return text, or what an open file or a path holds. For anything else, ``None``."""
    try:
        if isinstance(given, PathLike):
            given = Path(given).read_bytes()
        elif hasattr(given, "readline"):
            given = given.read()
        if isinstance(given, bytes):
            given = given.decode()
    except UnicodeDecodeError as error:
        raise ValueError(f"this file is not in {error.encoding}: save it as UTF-8 text") from None
    if not isinstance(given, str):
        return None
    lines = "\n".join(line.strip() for line in plain(given).splitlines() if line.strip())
    return re.sub(r"[^\S\n]{3,}", lambda gap: "\t" if "\t" in gap[0] else "  ", lines)


def text_of_items(items: list[Any]) -> str | None:
    """Return the text of a list of lines, or of the rows that a reader of CSV gives."""
    if items and all(isinstance(item, str) for item in items):
        return text_of("\n".join(items))
    if all(isinstance(item, list) for item in items):
        if any(items) and all(isinstance(cell, str) for row in items for cell in row):
            return text_of("\n".join("&".join(map(read_cell, row)) for row in items))
    return None


def are_consecutive(numbers: list[Any]) -> bool:
    """Return whether these are integers, or their text, that rise by one."""
    words = list(map(str, numbers))
    return all(re.fullmatch(_INDEX, word) for word in words) and all(
        int(b) == int(a) + 1 for a, b in pairwise(words)
    )


def check_labels(labels: list[int]) -> None:
    """Refuse rows of which one is missing, repeated or out of place."""
    for label, following in pairwise(labels):
        if following != label + 1:
            raise ValueError(f"the row labelled {label} is followed by {following}")


def read_cell(text: str) -> str:
    """Return the word in one cell, without the apostrophe that keeps it text in a spreadsheet."""
    return ungrouped(plain(text).strip().removeprefix("'"))


def read_table(text: str) -> Sheet:
    """Return the words in each row. An empty cell before a word is an empty word."""
    text = _COMMENT.sub("", text)
    if "\\\\" in text:  # only this ends a row of LaTeX
        text = text.replace("\n", " ")
    for pattern, replacement in _PLAIN_FORMS:
        text = re.sub(pattern, replacement, text)
    text = re.sub(r'"([^"\n]*)"', lambda quoted: read_cell(quoted[1]), text)
    text = re.sub(r"(?<!\.)\.[\s\])}]*\Z", "", text)
    if number := _IN_BRACKETS.search(text):
        raise ValueError(
            f"{quote(number[1] or number[2])} is ambiguous, as a spreadsheet writes a negative "
            "number so: give it a minus sign, or no brackets"
        )
    if citation := re.search(r"[0-9]\s*(\[[0-9]+)\]?\s*\Z", text):
        raise ValueError(f"{citation[1]}] may be a citation, and is no term: leave it out")
    lines = [line.strip() for line in text.split("\n") if re.search(r"[^\s,;&|]", line)]
    heading, lines = _split_heading(lines)
    labels, lines = _split_labels(_one_row_to_a_line("\n".join(lines)))
    is_csv = any(re.search(r",\S", line) for line in heading[-1:])
    lines = without_thousands_separators(lines, is_csv)
    rows = list(map(_cells, lines))
    while rows and set(rows[-1]) <= {"", DOTS}:
        rows.pop()
    while rows and all(row[:1] == [""] for row in rows):
        rows = [row[1:] for row in rows]
    names = [name for line in heading[-1:] for name in _BETWEEN_CELLS.split(line) if name]
    return Sheet(rows, labels, tuple(names))


def _split_heading(lines: list[str]) -> tuple[list[str], list[str]]:
    """Set apart the titles and the names or numbers of columns, which come before the numbers."""
    for count, line in enumerate(lines):
        rest = lines[count + 1 :]
        if rest and _numbers_the_columns(line, rest[0]):
            return [re.sub(r"[^,]", "", line)], list(map(_labelled, rest))
        line = line.lstrip(",;&| \t")
        named = None if _LABEL.match(line) else _NAME.match(line)
        if named:
            return lines[:count], [line[named.end() :], *rest]
        if not rest or not _is_heading(line):
            return lines[:count], lines[count:]
    return [], lines


def _numbers_the_columns(line: str, following: str) -> bool:
    """Such a line starts with a corner such as n/k, or with an empty cell above the labels."""
    corner = _CORNER.match(line.lstrip(",;&| \t"))
    if corner:
        line = corner.string[corner.end() :]
    elif line[0] not in ",;&" or following[0] in ",;&":
        return False
    numbers = re.findall(r"[^\s,;&|.]+", line)
    return len(numbers) > 1 and are_consecutive(numbers)


def _is_heading(line: str) -> bool:
    """A heading starts with a letter. No cell of it is a number, or has two in a row."""
    if not line[0].isalpha() or _LABEL.match(line) or re.search(r"(?<!\S)-?[0-9]+\s+-?[0-9]", line):
        return False
    cells = _BETWEEN_CELLS.split(line)
    return not any(NUMBER.fullmatch(cell) or cell.lower() in _NO_VALUES for cell in cells)


def _labelled(line: str) -> str:
    """Under the numbers of the columns, a row starts with its own."""
    if _LABEL.match(line):
        return line
    return re.sub(rf"^[\s,;&|]*{_INDEX}\s*[,;&|]?", r"\1:", line)


def _one_row_to_a_line(text: str) -> list[str]:
    """A semicolon ends a row, unless it is all that divides the cells."""
    if pairs := _pairs_in_a_line(text):
        return pairs
    if not re.search("[;\n]", text) and text.count("|") > 1:  # then the first bar ends no label
        text = text.replace("|", "&")
    text = _NEXT_LABEL.sub("\n", text)
    if re.match(r"\s*[\[({]\s*[\[({]|\s*[\[({][^\])}]*[\])}]\s*,", text):
        text = " ".join(text.split("\n"))  # only brackets end a row of a nested list
    text = _BETWEEN_LISTS.sub("\n", text)
    cells = (ungrouped(cell.strip()) for cell in re.split("[;\n]", text))
    if not any(re.search(r"[0-9][\s,]+[-+]?[0-9]", cell) for cell in cells):
        text = text.replace(";", "&")
    return [line.strip() for line in re.split("[;\n]", text) if re.search(r"[^\s\[\](){},&]", line)]


def _pairs_in_a_line(text: str) -> list[str] | None:
    """Return the rows of "0 1, 1 2, 2 4": an index and a term, with another sign after each."""
    line = text.strip("[](){} ").removesuffix(DOTS).rstrip(",;| ")
    if "\n" in line:
        return None
    pieces = re.split(r"([\s,;|]+)", line)
    indices, within, terms, between = (pieces[start::4] for start in range(4))
    if len(indices) != len(terms) or len(set(within)) != 1 or set(within) & set(between):
        return None
    if len(indices) < 3 or not are_consecutive(indices):
        return None
    return [f"{index}&{term}" for index, term in zip(indices, terms, strict=True)]


def _split_labels(lines: list[str]) -> tuple[list[int] | None, list[str]]:
    matches = [_LABEL.match(line) or _LABEL.match(line.lstrip("{[( ")) for line in lines]
    if not matches or not matches[0]:
        return None, lines
    labels, rows = [], []
    for line, match in zip(lines, matches, strict=True):
        if match:
            labels.append(int(next(filter(None, match.groups()))))
            rows.append(match.string[match.end() :])
        elif rows[-1].endswith(","):
            rows[-1] += " " + line
        elif re.search(r"[^\s.,&|\])}]", line):
            raise ValueError(f"the row {quote(line)} has no label, and those before it have")
    return labels, rows


def _cells(line: str) -> list[str]:
    line = re.sub(r"[\[\](){}]", " ", line).strip().strip("|")
    cells = [word.strip("'") for cell in re.split("[,&|]", line) for word in cell.split() or [""]]
    while cells and not cells[-1]:
        cells.pop()
    return cells
