"""Find the terms and the offset in an entry of the OEIS."""

import re

_FIELD = re.compile(r"^[^\S\n]*%([A-Za-z])[^\S\n]+(A[0-9]{6,})?(.*)", re.M)
_LINKS = re.compile(r"\(\s*list\s*;[^()]*\)")
_OFFSET = re.compile(r"^\s*OFFSET\s+(-?[0-9]{1,18})", re.M)


def data_of_entry(text: str) -> tuple[str, int | None]:
    """
    Return the text of the terms, and their first index if the entry has it.

    An entry is in the internal format, a line of the stripped file, or copied from its page. Other
    text is returned as it is.
    """
    fields = _FIELD.findall(text)
    if any(letter in "STUVWX" and re.match(r"\s*-?[0-9]+,", data) for letter, _, data in fields):
        return _data_of_fields(fields)
    links, offset = _LINKS.search(text), _OFFSET.search(text)
    if links and offset:
        lines = text[: links.start()].rstrip().split("\n")
        data = [lines.pop()]
        while lines and re.fullmatch(r"[-0-9,\s]+,\s*", lines[-1]):
            data.append(lines.pop())
        return " ".join(reversed(data)), int(offset[1])
    labels = re.findall(r"^\s*A[0-9]{6,}(?=\s*[,:]?\s*-?[0-9]+,)", text, re.M)
    _check_one_entry(labels)
    text = re.sub(r"^\s*A[0-9]{6,}\s*[,:]?(?=\s*-?[0-9]+[, ])", "", text, flags=re.M)
    return _LINKS.sub("", text), None


def _data_of_fields(fields: list[tuple[str, str, str]]) -> tuple[str, int | None]:
    _check_one_entry([number for _, number, _ in fields if number])
    lines = {letter: data.strip() for letter, _, data in fields}
    if sum(letter == "S" for letter, _, _ in fields) > 1:
        raise ValueError("this text has several %S lines: give one entry of the OEIS")
    # Older entries have absolute values in %S, %T and %U, and the signs only in %V, %W and %X.
    letters = "VWX" if "V" in lines else "STU"
    present = [letter for letter in letters if letter in lines]
    if present != list(letters[: len(present)]):
        missing = next(letter for letter in letters if letter not in lines)
        raise ValueError(f"this entry of the OEIS lacks its %{missing} line")
    offset = re.match("-?[0-9]{1,18}", lines.get("O", ""))
    data = ",".join(lines[letter].rstrip(",") for letter in present)
    return data, int(offset[0]) if offset else None


def _check_one_entry(numbers: list[str]) -> None:
    distinct = sorted({number.strip() for number in numbers})
    if len(distinct) > 1:
        raise ValueError(f"this text has both {distinct[0]} and {distinct[1]}: give one entry")
