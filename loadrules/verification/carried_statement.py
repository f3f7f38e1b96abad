"""The statement that a letter's own attachments make: what its pages were written from."""

import hashlib
from dataclasses import replace

from loadrules.engine.entries import Entry
from loadrules.formats.output import csv_bytes
from loadrules.outputs import proof
from loadrules.outputs.proof import CarriedLetter
from loadrules.reports.statement import Statement, WrittenTable
from loadrules.runner.determination import Determination
from loadrules.verification import provenance
from loadrules.verification.integrity import Integrity
from loadrules.verification.releases import releases
from loadrules.verification.sentences import figures_in


def carried_statement(
    letter: CarriedLetter, determination: Determination, recomputed: Statement, integrity: Integrity
) -> Statement:
    """The recomputed statement, with the letter's own result in it. What is amiss on the way is added to `integrity`.

    The particulars and the settings stay, since they come straight from the letter's inputs.
    """
    return replace(
        recomputed,
        result=letter.result_json,
        tables=_tables(letter, determination, recomputed, integrity),
        reference=letter.reference,
        rules=_rules_applied(letter, determination),
        custom_rule_ids=_custom_rule_ids(letter, determination, integrity),
        embeds_inputs=all(file.attachment for file in letter.request_json.files),
    )


def _tables(
    letter: CarriedLetter, determination: Determination, recomputed: Statement, integrity: Integrity
) -> dict[str, WrittenTable]:
    tables = {}
    for file_name, digest in letter.result_json["tables"].items():
        name = file_name.removesuffix(".csv")
        if file_name in letter.attachments:
            try:
                tables[name] = WrittenTable.from_csv(letter.attachments[file_name])
            except ValueError:
                integrity.differences.append(f"The attached {file_name} is not a table.")
        elif name in recomputed.tables:
            # A very large table is carried only as its digest, so the recomputed one has to stand in for it.
            tables[name] = recomputed.tables[name]
            _check_digest(letter, determination, name, digest, integrity)
        else:
            integrity.differences.append(f"The letter lists {file_name}, but neither carries it nor recomputes to it.")
    return tables


def _check_digest(
    letter: CarriedLetter, determination: Determination, name: str, digest: str, integrity: Integrity
) -> None:
    table = determination.tables[name]
    # A later release adds its columns on the right, so the letter's table may be the first few of today's.
    for width in range(len(table.columns), 0, -1):
        if hashlib.sha256(csv_bytes(table.iloc[:, :width])).hexdigest() == digest:
            return
    is_fitted = "*" in letter.job.fitted(determination.result)
    if len(determination.csv_files[f"{name}.csv"]) < proof.EMBEDDED_BYTES // 2:
        integrity.differences.append(f"{name}.csv has been taken out of the letter, and does not recompute.")
    elif letter.is_from_this_build and not is_fitted:
        integrity.differences.append(f"{name}.csv differs from the recomputed table.")
    else:
        integrity.not_compared.append(
            f"the rows of {name}.csv that the pages do not show. The table was too large to attach, and today's "
            "differs from it in some way, if only in a last digit"
        )


def _rules_applied(letter: CarriedLetter, determination: Determination) -> dict[str, Entry]:
    """Each as it read under the revision that it was applied under, which for events years apart is not always one."""
    book = determination.request.book
    known = book.entries | book.at(letter.result_json["revision"]) | determination.rules
    return {id: known[id] for id in letter.result_json["rules_applied"] if id in known}


def _custom_rule_ids(letter: CarriedLetter, determination: Determination, integrity: Integrity) -> list[str]:
    """The rules that the pages must name as custom: those that differ from what the letter's release shipped."""
    stated = letter.result_json.get("custom_rules")
    if letter.release not in releases() and not letter.is_from_this_build:
        # We do not hold the rules that another unreleased build shipped. The answer on the rules does not rest on this.
        return sorted({change.get("rule", "") for change in stated or []})

    actual = provenance.against(letter.release, letter.job, determination.request.book, determination.revisions)
    if stated is not None:  # release 0.1.0 named the rules on the page, and recorded no more
        stated_figures = _figures_by_rule(stated)
        actual_figures = _figures_by_rule([change._asdict() for change in actual.changes])
        if stated_figures != actual_figures:
            integrity.differences.append(
                "The letter's account of its custom rules is not true of the rules it carries."
            )
    return actual.custom_rule_ids


def _figures_by_rule(changes: list[dict[str, str]]) -> dict[str, list[object]]:
    """The numbers before and after each change. The words around them may differ between releases."""
    figures: dict[str, list[object]] = {}
    for change in changes:
        before_and_after = (figures_in(change.get("before", "")), figures_in(change.get("after", "")))
        figures.setdefault(change.get("rule", ""), []).append(before_and_after)
    return figures
