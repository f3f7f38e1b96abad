"""The forecast's own inputs: adjustments, rated peak shaving programs and saved models."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import pandas as pd
from pydantic import ConfigDict, create_model

from loadrules.calculators.peak_shaving.program import ShavingProgram, require_operating_terms
from loadrules.core.errors import InputError, run_all
from loadrules.core.figures import listing
from loadrules.core.models import Model, Number, Text
from loadrules.forecast.large_loads import Adjustment
from loadrules.forecast.model import SavedModels
from loadrules.forecast.peak_shaving import RatedProgram
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.documents import as_document, read_document, read_tree
from loadrules.formats.peak_shaving import FORM
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.tables import empty_table, find_header, read_table
from loadrules.grid.zones import RTO, Area


class Rating(Model):
    """Of the result.json of `peak-shaving rate`, what the forecast needs."""

    model_config = ConfigDict(extra="ignore")
    job: Text
    program: Text | None = None
    rolling_rating: Number | None = None


class OwnRating(Model):
    rating: Number | None = None


def read_adjustments(sources: Sequence[Source], reader: ReadContext) -> pd.DataFrame:
    """A review's adjustments.csv, or a table like PJM's B-9, with a column for each year."""
    files = [file for source in sources for file in unpack(source)]
    empty = empty_table(Adjustment)
    tables = run_all(*(partial(_adjustments, file, reader) for file in files))
    table = pd.concat(
        [empty, *(t.reindex(columns=empty.columns).astype(empty.dtypes) for t in tables)], ignore_index=True
    )
    if RTO in set(table["zone"]) and table["zone"].nunique() > 1:
        reader.tell(
            "skipped_rows",
            "--adjustments",
            "The RTO's rows were taken for totals, and left out.",
            "None needed.",
            "note",
        )
        return table[table["zone"] != RTO]
    return table


def _adjustments(source: Source, reader: ReadContext) -> pd.DataFrame:
    sheet = read_sheets(source, reader)[0]
    headings = find_header(sheet, Adjustment)[1]
    years = [heading for heading in headings if re.fullmatch(r"(19|20|21)\d\d", heading)]
    if "year" in headings or not years:
        return read_table([source], Adjustment, reader, "adjustments")
    columns: dict[str, Any] = dict.fromkeys(years, (Number | None, None))
    wide = read_table(
        [source], create_model("ByYear", __base__=Model, zone=(Area, ...), **columns), reader, "adjustments"
    )
    by_year = [wide[["zone", "place"]].assign(year=int(year), total_mw=wide[year]) for year in years]
    return pd.concat(by_year, ignore_index=True).dropna(subset="total_mw")


def read_programs(sources: Sequence[Source], ratings: Sequence[Source], reader: ReadContext) -> list[RatedProgram]:
    """Each file's program, or every program of a plan. A rating stands in the program's file, or in its own."""
    rated: dict[str | None, Fraction | None] = {}
    for source in ratings:
        rating = read_document(source, Rating, reader).content
        if rating.job != "peak-shaving rate" or rating.program in rated:
            raise InputError.at(
                source.name,
                "It is not a rating, or its program has one already.",
                "Give one result.json of `peak-shaving rate` for each program.",
            )
        rated[rating.program] = rating.rolling_rating
    programs = []
    for source in sources:
        tree = read_tree(source, reader, FORM)
        for own in tree["programs"] if isinstance(tree, dict) and isinstance(tree.get("programs"), list) else [tree]:
            stated = {"rating": own.pop("rating", None) if isinstance(own, dict) else None}
            program = require_operating_terms(as_document(own, source.name, ShavingProgram, reader))
            programs.append(RatedProgram(program, as_document(stated, source.name, OwnRating, reader).content.rating))
    names = [program.name for program, _ in programs]
    if unknown := [name for name in rated if names.count(name) != 1]:
        cause = f"A rating fits no program, or several: {listing(name or 'one with no name' for name in unknown)}."
        raise InputError.at("--ratings", cause, "Pass its program with --peak-shaving, under the name it was rated by.")
    return [RatedProgram(program, rated.get(program.name, rating)) for program, rating in programs]


def model_bytes(saved: SavedModels) -> bytes:
    return saved.model_dump_json().encode()


def read_models(source: Source, reader: ReadContext) -> SavedModels:
    tree = read_tree(source, reader)
    if not isinstance(tree, dict) or "zones" not in tree or tree.get("format_version") != "1" or "job" in tree:
        fix = "Give the model.json that `forecast run` wrote, and use an up-to-date loadrules."
        raise InputError.at(source.name, "It is not a saved model that this release can read.", fix)
    return as_document(tree, source.name, SavedModels, reader).content
