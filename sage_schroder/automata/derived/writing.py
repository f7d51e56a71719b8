"""A derived rule in the notation of papers."""

from collections.abc import Iterator
from string import ascii_uppercase

from sage_schroder.automata.derived.rules import END, Line, Rule, Run

_LABELS_IN_A_ROW = 6


def colour_name(colour: int) -> str:
    """Return A to Z, then AA and so on."""
    rest, letter = divmod(colour, len(ascii_uppercase))
    return (colour_name(rest - 1) if rest else "") + ascii_uppercase[letter]


def label_text(rule: Rule, colour: int, gaps: object) -> str:
    return f"({gaps}, {colour_name(colour)})" if len(rule.lines) > 1 else f"({gaps})"


def _linear(slope: int, offset: int) -> str:
    if not slope:
        return str(offset)
    return (f"{slope}*k" if slope > 1 else "k") + (f"{offset:+}" if offset else "")


def _run(rule: Rule, run: Run) -> tuple[str, str]:
    last = label_text(rule, run.colour, _linear(run.slope, run.offset))
    copies = _linear(run.copies_per_k, run.copies)
    if run.start is not None:
        text = f"{label_text(rule, run.colour, run.start)}...{last}" * run.copies
        latex = text.replace("...", r"\cdots")
    elif copies == "1" or (copies == "2" and len(rule.lines) == 1 and not any(run.gains)):
        text = latex = last * run.copies
    else:
        text = f"{last}^({copies})" if run.copies_per_k else f"{last}^{copies}"
        latex = f"{last}^{{{copies.replace('*', '')}}}"
    marks = [(i, gain) for i, gain in enumerate(run.gains) if gain]
    if marks:  # which are the same for all the labels of a run
        text = "*".join(f"u{i}" + f"^{g}" * (g > 1) for i, g in marks) + f"[{text}]"
        latex = "".join(f"u_{{{i}}}" + f"^{{{g}}}" * (g > 1) for i, g in marks) + f"[{latex}]"
    return text, latex


def _written(rule: Rule, line: Line) -> tuple[str, str]:
    left = label_text(rule, line.colour, "k" if line.is_general else line.least)
    runs = [_run(rule, run) for run in line.runs if run.colour != END]
    rows = [
        "".join(latex for _, latex in runs[i : i + _LABELS_IN_A_ROW])
        for i in range(0, len(runs), _LABELS_IN_A_ROW)
    ]
    right = r"\\&".join(rows) or r"\emptyset"
    right += rf"\quad(k \ge {line.least})" if line.is_general else ""
    latex = rf"\begin{{aligned}}{left} \to {{}}&{right}\end{{aligned}}"
    return f"{left} -> {''.join(text for text, _ in runs)}".rstrip(), latex


def written_lines(rule: Rule) -> Iterator[tuple[str, str]]:
    """Yield each production as text and as LaTeX, those for one label before the general one."""
    return (_written(rule, line) for lines in rule.lines for line in lines)
