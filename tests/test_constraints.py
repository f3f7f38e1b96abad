import re
from pathlib import Path

from packaging.version import Version

from tools.lowest_versions import lowest_versions

LOWEST = Path(__file__).parents[1] / "constraints-lowest.txt"


def test_the_lowest_pins_are_the_lowest_that_the_project_allows():
    lines = re.findall(r"^([\w.-]+)==(\S+)", LOWEST.read_text(encoding="utf-8"), re.MULTILINE)
    pinned = {name.lower().replace("_", "-"): Version(version) for name, version in lines}
    allowed = {name: Version(version) for name, version in lowest_versions().items()}
    assert {name: pinned.get(name) for name in allowed} == allowed, "Run: make constraints"
