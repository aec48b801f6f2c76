"""Print the dependencies that users get, pinned to the oldest versions that we allow."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in (*project["dependencies"], *extras["ags"], *extras["cluster"], *extras["gis"]):
    print(requirement.replace(">=", "=="))
