"""Plain characters for those that come with text pasted from a page or a word processor."""

import re
import unicodedata

_PLAIN_CHARACTERS = str.maketrans("\ufeff\u200b\u2060\u00ad−–‐‑‘’“”", "    ----''\"\"")
_STYLED_CHARACTERS = re.compile("[\U0001d400-\U0001d7ff\uff01-\uff5e]")


def plain(text: str) -> str:
    """Return text with plain letters and signs, and spaces for its invisible characters."""
    if text.isascii():
        return text
    text = text.translate(_PLAIN_CHARACTERS)
    return _STYLED_CHARACTERS.sub(lambda styled: unicodedata.normalize("NFKC", styled[0]), text)
