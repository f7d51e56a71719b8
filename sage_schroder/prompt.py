"""``python -m sage_schroder.prompt``: a Sage prompt with the names of this package loaded."""

from importlib.util import find_spec

from sage_schroder.support.environment import SAGE_ENVIRONMENT, require

_PARTS_OF_SAGE = ("modules", "graphs", "pari", "flint", "singular", "symbolics", "plot")


def main() -> None:
    """Run the prompt until the user leaves it."""
    app = require("repl", "the Sage prompt").SageTerminalApp.instance()
    app.initialize(["--no-banner"])
    extras = [f"sage.all__sagemath_{name}" for name in _PARTS_OF_SAGE]
    for module in (*filter(find_spec, extras), SAGE_ENVIRONMENT, "sage_schroder"):
        app.shell.ex(f"from {module} import *")
    print("The names of sage_schroder are loaded. Try SchroderPaths(2).list(), or SchroderPaths?")
    app.start()


if __name__ == "__main__":
    main()
