"""What differed going into two runs: the release, the revision, the input files, the options and the rules."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.core.findings import Finding
from loadrules.core.frames import table_of
from loadrules.engine.pack_format import read_pack
from loadrules.engine.rulebook import Rulebook
from loadrules.outputs.compare import caveats
from loadrules.outputs.compare.fields import as_text
from loadrules.outputs.compare.written_result import WrittenResult
from loadrules.reports.rulebook import redline

_DIGEST_SHOWN = 16
"""As many characters of a SHA-256 as a letter prints."""
_RULE_LISTS = {"rules_applied": "applied", "readings": "interpretations", "unconfirmed": "unconfirmed"}
"""The lists of rules' ids in result.json, and what each is called here."""
_WORDED_PARTS = ("Title ", "Source ", "Interpretation ", "Cure ", "Adverse ", "Warning ", "Note ")
"""How `redline` begins a change to the words of a rule, and not to what it does."""
_RULE_COLUMNS = {"rule": "str", "title": "str", "change": "str", "applied": "bool"}


class GoingIn(NamedTuple):
    """A row of going_in.csv. A side that had no such thing is blank."""

    kind: str
    name: str
    a: str
    b: str


def going_in(a: WrittenResult, b: WrittenResult) -> pd.DataFrame:
    """The table `going_in`, with a row for each thing that differed."""
    rows = [
        GoingIn("release", "", a.release, b.release),
        GoingIn("revision", "", str(a.result["revision"]), str(b.result["revision"])),
        GoingIn("date", "", a.result["date"], b.result["date"]),
        *_inputs(a, b),
        *_options(a, b),
        *_layouts(a, b),
        *_rules(a, b),
    ]
    return pd.DataFrame([row for row in rows if row.a != row.b], columns=GoingIn._fields, dtype="str")


def _inputs(a: WrittenResult, b: WrittenResult) -> Iterator[GoingIn]:
    """Files are paired by name. If that leaves just one on each side, the one has taken the other's place."""
    for input_name in dict.fromkeys(file["input"] for file in [*a.result["inputs"], *b.result["inputs"]]):
        in_a = _files_of(a, input_name)
        in_b = _files_of(b, input_name)
        for file_name in sorted(in_a.keys() & in_b.keys()):
            yield GoingIn("input", input_name, in_a.pop(file_name), in_b.pop(file_name))
        if len(in_a) == len(in_b) == 1:
            yield GoingIn("input", input_name, *in_a.values(), *in_b.values())
        else:
            yield from (GoingIn("input", input_name, file, "") for file in in_a.values())
            yield from (GoingIn("input", input_name, "", file) for file in in_b.values())


def _files_of(written: WrittenResult, input_name: str) -> dict[str, str]:
    """Each file of one input as `meter.csv (DIGEST)`, by its name. Files from different folders may share a name."""
    digests: dict[str, list[str]] = {}
    for file in written.result["inputs"]:
        if file["input"] == input_name:
            digests.setdefault(_without_folder(file["name"]), []).append(file["sha256"][:_DIGEST_SHOWN])
    return {name: f"{name} ({', '.join(sorted(of_name))})" for name, of_name in digests.items()}


def _without_folder(file_name: str) -> str:
    """A folder's files are named after it, and 2026/river.yaml is to be paired with 2027/river.yaml."""
    return file_name.partition("/")[2] or file_name


def _options(a: WrittenResult, b: WrittenResult) -> Iterator[GoingIn]:
    if a.options is None or b.options is None:
        return
    for name in sorted(a.options | b.options):
        yield GoingIn("option", name, as_text(a.options.get(name)), as_text(b.options.get(name)))


def _layouts(a: WrittenResult, b: WrittenResult) -> Iterator[GoingIn]:
    """How each file that both runs had was read: its layout, unit and time zone."""
    in_a = _layouts_by_file(a)
    in_b = _layouts_by_file(b)
    for file_name in sorted(in_a.keys() & in_b.keys()):
        yield GoingIn("read_as", file_name, "; ".join(in_a[file_name]), "; ".join(in_b[file_name]))


def _layouts_by_file(written: WrittenResult) -> dict[str, list[str]]:
    layouts: dict[str, list[str]] = {}
    for entry in written.result.get("read_as", []):
        layouts.setdefault(_without_folder(entry.get("file", "")), []).append(entry.get("as", ""))
    return layouts


def _rules(a: WrittenResult, b: WrittenResult) -> Iterator[GoingIn]:
    yield GoingIn("rules", "digest", a.result["rules_sha256"][:_DIGEST_SHOWN], b.result["rules_sha256"][:_DIGEST_SHOWN])
    yield GoingIn("rules", "custom", _custom_rule_ids(a), _custom_rule_ids(b))
    for field, name in _RULE_LISTS.items():
        in_a = set(a.result.get(field, []))
        in_b = set(b.result.get(field, []))
        yield GoingIn("rules_on_one_side", name, ", ".join(sorted(in_a - in_b)), ", ".join(sorted(in_b - in_a)))


def _custom_rule_ids(written: WrittenResult) -> str:
    return ", ".join(sorted({change.get("rule", "") for change in written.result.get("custom_rules", [])}))


def changed_rules(a: WrittenResult, b: WrittenResult) -> pd.DataFrame:
    """The table `rule_changes`: each part of a rule that differs, with each side's rules under its own revision.

    `applied` says whether either run applied the rule. Those rules come first, and any rewording of them last.
    """
    if not _rules_may_differ(a, b) or a.rule_pack is None or b.rule_pack is None:
        return table_of([], _RULE_COLUMNS)
    changes = redline(
        (Rulebook(read_pack(a.rule_pack, a.name)), a.result["revision"]),
        (Rulebook(read_pack(b.rule_pack, b.name)), b.result["revision"]),
    )
    changes["applied"] = changes["rule"].isin([*a.result["rules_applied"], *b.result["rules_applied"]])
    is_rewording = changes["change"].str.startswith(_WORDED_PARTS)
    return changes.iloc[np.lexsort((is_rewording, ~changes["applied"]))].reset_index(drop=True)


def _rules_may_differ(a: WrittenResult, b: WrittenResult) -> bool:
    return any(a.result[name] != b.result[name] for name in ("rules_sha256", "revision"))


def going_in_caveats(a: WrittenResult, b: WrittenResult) -> list[Finding]:
    found = []
    cure = "Give its letter, or its whole output folder."
    for side, written, other in (("A", a, b), ("B", b, a)):
        # The reference is made from the options among other things, so with the same one they cannot differ.
        if written.options is None and a.reference != b.reference:
            message = "The options that it was run with are not recorded, so options were not compared."
            found.append(caveats.note("options_unknown", side, message, cure))
        if written.rule_pack is None and _rules_may_differ(a, b):
            message = "Its rules.json is missing or altered, so the rules that differ could not be listed."
            found.append(caveats.warning("rules_unknown", side, message, cure))
        if written.is_extract and not other.is_extract:
            message = (
                "It is a letter for one party, made from extracts of the inputs. Whatever those leave out, such as "
                "other parties and the figures reconciled against, shows as a difference."
            )
            found.append(caveats.note("one_party", side, message, "For that party alone, compare its two letters."))
    if a.release != b.release:
        message = "Different releases made them. A finding that was only reworded is listed as both gone and new."
        found.append(caveats.note("releases_differ", "A and B", message))
    return found
