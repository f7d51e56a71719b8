"""Print, as constraints for pip, the lowest version of each package that setup.cfg bounds."""

import re
from configparser import ConfigParser
from pathlib import Path

setup = ConfigParser()
setup.read(Path(__file__).parents[1] / "setup.cfg", encoding="utf-8")
requirements = [setup["options"]["install_requires"], *setup["options.extras_require"].values()]
for name, version in re.findall(r"([\w-]+)(?:\[\w+\])? >=([\d.]+)", "\n".join(requirements)):
    print(f"{name}=={version}")
