"""The subjects and their columns as tables, for someone who is about to write a rule."""

import pandas as pd

from loadrules.core.errors import InputError, quote, suggest
from loadrules.engine.entries import Entry, Fact
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.subjects import column_name, columns_of
from loadrules.engine.syntax import area_of, name_of


def find_subject(book: Rulebook, name: str) -> str:
    """The id of the subject that a full or short name stands for."""
    ids = [id for id in book.subjects if name in (id, name_of(id))]
    if len(ids) == 1:
        return ids[0]
    if ids:
        raise InputError.at("rules subjects", f"{quote(name)} names several subjects.", suggest(name, ids))
    fix = f"{suggest(name, book.subjects)} See `loadrules rules subjects`."
    raise InputError.at("rules subjects", f"There is no subject {quote(name)}.", fix)


def subject_list(book: Rulebook) -> pd.DataFrame:
    """One row for each subject: its id, whether checks run on it, and what one of its rows is."""
    rows = [
        (id, "yes" if subject.findings_about else "no", subject.title) for id, subject in sorted(book.subjects.items())
    ]
    return pd.DataFrame(rows, columns=["subject", "checks", "each row is"])


def subject_columns(book: Rulebook, subject_id: str) -> pd.DataFrame:
    """One row for each column that rules can read on a subject: its name, type, unit and meaning."""
    rows = []
    for id in columns_of(subject_id, book.subjects).entry_ids:
        entry = book.entries[id]
        rows.append((column_name(id, area_of(subject_id)), _type_in_words(entry), entry.unit, entry.title))
    return pd.DataFrame(rows, columns=["column", "type", "unit", "meaning"])


def _type_in_words(entry: Entry) -> str:
    if not isinstance(entry, Fact):
        return "earlier result"
    return "code" if entry.choices else entry.kind
