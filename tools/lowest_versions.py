"""Prints a pip constraint for each dependency, at the lowest version that pyproject.toml allows.

`make constraints` installs with these, and freezes the outcome as constraints-lowest.txt.
"""

import re
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).parents[1] / "pyproject.toml"
_REQUIREMENT = re.compile(r"(?P<name>[\w.-]+)(\[.*\])?[>=]=(?P<version>[\d.]+)")


def lowest_versions() -> dict[str, str]:
    """The lowest version of each package that users may install, by name. Development tools are left out."""
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    requirements = list(project["dependencies"])
    for extra, extra_requirements in project["optional-dependencies"].items():
        if extra != "dev":
            requirements += extra_requirements

    versions = {}
    for requirement in requirements:
        if requirement.startswith(f"{project['name']}["):
            continue
        match = _REQUIREMENT.match(requirement)
        if not match:
            raise SystemExit(f"pyproject.toml: {requirement} states no lowest version. Add one, with >=.")
        versions[match["name"]] = match["version"]
    return versions


if __name__ == "__main__":
    for name, version in lowest_versions().items():
        print(f"{name}=={version}")
