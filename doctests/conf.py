"""Sphinx settings for the manual."""

from inspect import Parameter, signature
from typing import Any

project = "sage-schroder"
copyright = "the sage-schroder developers"
extensions = ["sphinx.ext.autodoc"]
default_role = "math"
highlight_language = "text"
autodoc_typehints = "none"
autodoc_member_order = "alphabetical"
html_theme_options = {"page_width": "1100px"}


def _constructor_signature(app: Any, what: str, name: str, kind: Any, *_: Any) -> Any:
    """Sage's classes are called through __classcall_private__, which autodoc does not know."""
    constructor = vars(kind).get("__classcall_private__") if what == "class" else None
    if constructor is None:
        return None
    parameters = list(signature(constructor.__func__).parameters.values())[1:]
    return f"({', '.join(str(p.replace(annotation=Parameter.empty)) for p in parameters)})", None


def setup(app: Any) -> None:
    app.connect("autodoc-process-signature", _constructor_signature)
