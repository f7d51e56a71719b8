"""A derived rule in the notation of papers."""

from collections.abc import Iterator
from string import ascii_uppercase

from sage_schroder.automata.derived.rules import END, ChildRun, ColouredRule, Label, Line, children

_LABELS_IN_A_ROW = 6


def colour_name(colour: int) -> str:
    """Return A to Z, then AA and so on."""
    rest, letter = divmod(colour, len(ascii_uppercase))
    return (colour_name(rest - 1) if rest else "") + ascii_uppercase[letter]


def label_text(rule: ColouredRule, colour: int, gaps: object) -> str:
    return f"({gaps}, {colour_name(colour)})" if len(rule.lines) > 1 else f"({gaps})"


def _linear(slope: int, offset: int) -> str:
    if not slope:
        return str(offset)
    return (f"{slope}*k" if slope > 1 else "k") + (f"{offset:+}" if offset else "")


def _run(rule: ColouredRule, run: ChildRun) -> tuple[str, str]:
    last = label_text(rule, run.colour, _linear(run.slope, run.offset))
    copies = _linear(run.copies_per_k, run.copies)
    if run.start is not None:
        first = label_text(rule, run.colour, run.start)
        text, latex = f"[{first}...{last}]" * run.copies, rf"{first}\cdots{last}" * run.copies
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


def _written(rule: ColouredRule, line: Line) -> tuple[str, str]:
    left = label_text(rule, line.colour, "k" if line.is_general else line.least)
    runs = [_run(rule, run) for run in line.runs if run.colour != END]
    rows = [
        "".join(latex for _, latex in runs[i : i + _LABELS_IN_A_ROW])
        for i in range(0, len(runs), _LABELS_IN_A_ROW)
    ]
    right = r"\\&".join(rows) or r"\emptyset"
    right += rf"\quad(k \ge {line.least})" if line.is_general else ""
    latex = rf"\begin{{aligned}}{left} \to {{}}&{right}\end{{aligned}}"
    return f"{left} -> {''.join(text for text, _ in runs) or 'ε'}", latex


def written_lines(rule: ColouredRule) -> Iterator[tuple[str, str]]:
    """Yield each production as text and as LaTeX, those for one label before the general one."""
    return (_written(rule, line) for lines in rule.lines for line in lines)


def rule_text(rule: ColouredRule, depth: int) -> str:
    """Return the text of a generating tree from its one node at depth 0 or 1."""
    root: Label = rule.root
    if depth:
        [root] = [label for label, _ in children(rule.line(root).runs, 1) if label[0] != END]
    reached = [rule.line(root)]
    for line in reached:  # the list grows
        for run in (run for run in line.runs if run.colour != END):
            last = run.slope * line.least + run.offset
            first = last if run.start is None else run.start
            for other in rule.lines[run.colour]:
                is_above = other.least > last and not run.slope
                is_below = other.least < first and not other.is_general
                if not (is_above or is_below or other in reached):
                    reached.append(other)
    reached.sort(key=lambda line: (line.colour, line.is_general, line.least))
    return "; ".join([label_text(rule, *root), *(_written(rule, line)[0] for line in reached)])
