"""Adds the running version to the list of releases. `make release` runs it, once the version is ready to ship.

It keeps what later releases need in order to verify this one's letters: the rules, their digests and the templates. It
also stores a letter for each job, made from the inputs of the last release's stored letters.
"""

import gzip
import hashlib
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import yaml

from loadrules import __version__
from loadrules.engine.rulebook import shipped
from loadrules.formats.source import collect
from loadrules.jobs import catalog, outputs
from loadrules.reports.pages import TEMPLATES
from loadrules.verification import releases
from loadrules.verification.inputs import request_in

STORED = Path(__file__).parents[1] / "tests" / "cases" / "stored"
SHARED_TEMPLATES = ("letter.css", "letter.html", "page.html", "parts.html")


def keep_rules_and_templates(previous):
    folder = releases.FOLDER / __version__
    templates = folder / releases.TEMPLATES_FOLDER
    templates.mkdir(parents=True)
    (folder / releases.RULES_FILE).write_bytes(gzip.compress(shipped().pack(), mtime=0))
    for name in {*SHARED_TEMPLATES, *(catalog.job_named(job).template for job in catalog.NAMES)}:
        shutil.copy(TEMPLATES / name, templates)
    shutil.copy(previous.templates / releases.HEADLINE_TEMPLATE, templates)


def add_to_the_list():
    packs = {}
    for name in catalog.NAMES:
        areas = catalog.job_named(name).areas
        packs[name] = {"areas": list(areas), "sha256": shipped(*areas).digest()}
    entry = {"version": __version__, "rule_packs": packs}
    with (releases.FOLDER / releases.LIST_FILE).open("a", encoding="utf-8") as file:
        yaml.safe_dump([entry], file, sort_keys=False, default_flow_style=None)


def new_letters(previous):
    """Each job's letter as this version writes it, by file name."""
    letters = {}
    for path in sorted((STORED / previous.version).glob("*.pdf")):
        if "." not in path.stem:
            request = request_in(collect(str(path))[0], [])
            determination = replace(request, book=shipped(*request.job.areas)).determine()
            letters[path.name] = dict(outputs.documents(determination, warn=print))["letter.pdf"]
    return letters


def store(letters):
    (STORED / __version__).mkdir()
    with (STORED / "SHA256SUMS").open("a", encoding="utf-8") as sums:
        for name, pdf in letters.items():
            (STORED / __version__ / name).write_bytes(pdf)
            sums.write(f"{hashlib.sha256(pdf).hexdigest()}  {__version__}/{name}\n")


if __name__ == "__main__":
    if __version__ in releases.releases():
        sys.exit(f"Release {__version__} is listed already. Raise the version in loadrules/__init__.py first.")
    last_release = list(releases.releases().values())[-1]
    made = new_letters(last_release)  # first, so that nothing is written if one of them fails
    keep_rules_and_templates(last_release)
    add_to_the_list()
    store(made)
    print(f"Release {__version__} is listed. Run the tests: they name any job whose letter or headline needs adding.")
