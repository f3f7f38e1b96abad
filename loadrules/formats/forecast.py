"""The forecast's own inputs: adjustments, rated peak shaving programs and saved models."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import pandas as pd
from pydantic import ConfigDict, create_model

from loadrules.calculators.peak_shaving.program import ShavingProgram, require_operating_terms
from loadrules.core.errors import Faults, InputError, run_all
from loadrules.core.figures import listing
from loadrules.core.models import Model, Number, Text
from loadrules.core.values import squeeze
from loadrules.forecast.large_loads import Adjustment
from loadrules.forecast.model import SavedModels
from loadrules.forecast.peak_shaving import RatedProgram
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.documents import as_document, read_document, read_tree
from loadrules.formats.headers import find_header
from loadrules.formats.peak_shaving import FORM
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.tables import choose_sheet, empty_table, read_under_header
from loadrules.grid.zones import RTO, Area

_YEAR = re.compile(r"(19|20|21)\d\d")
_ADJUSTMENTS_SHEET = "adjustments"


class Rating(Model):
    """Of the result.json of `peak-shaving rate`, what the forecast needs."""

    model_config = ConfigDict(extra="ignore")
    job: Text
    program: Text | None = None
    rolling_rating: Number | None = None


class StatedRating(Model):
    """The rating that a program's own file may give."""

    rating: Number | None = None


def read_adjustments(sources: Sequence[Source], reader: ReadContext) -> pd.DataFrame:
    """Read large-load adjustments, with the columns of `Adjustment` and `place`.

    Each file is a review's adjustments.csv, or a table like PJM's B-9, with a row for each zone and MW under each year.
    """
    files = [file for source in sources for file in unpack(source)]
    tables = run_all(*(partial(_read_adjustments_file, file, reader) for file in files))
    empty = empty_table(Adjustment)
    conformed_tables = [table.reindex(columns=empty.columns).astype(empty.dtypes) for table in tables]
    adjustments = pd.concat([empty, *conformed_tables], ignore_index=True)

    zones = set(adjustments["zone"])
    if RTO in zones and len(zones) > 1:
        message = "The RTO's rows were taken for totals, and left out."
        reader.tell("skipped_rows", "--adjustments", message, "None needed.", "note")
        return adjustments[adjustments["zone"] != RTO]
    return adjustments


def _read_adjustments_file(source: Source, reader: ReadContext) -> pd.DataFrame:
    sheets = read_sheets(source, reader)
    years = _year_headings(sheets)
    row_model: type[Model] = Adjustment
    if years:
        year_fields: dict[str, Any] = dict.fromkeys(years, (Number | None, None))
        row_model = create_model("ByYear", __base__=Model, zone=(Area, ...), **year_fields)

    faults = Faults()
    with faults.gathering():
        header = choose_sheet(sheets, row_model, reader, _ADJUSTMENTS_SHEET)
        table = read_under_header(header, row_model, reader, faults)
    faults.raise_any()
    if not years:
        return table
    tables_by_year = [table[["zone", "place"]].assign(year=int(year), total_mw=table[year]) for year in years]
    return pd.concat(tables_by_year, ignore_index=True).dropna(subset="total_mw")


def _year_headings(sheets: list[Sheet]) -> list[str]:
    """The years across the top of the adjustments, or none if they have a column `year`."""
    titled_sheets = [sheet for sheet in sheets if squeeze(sheet.title) == _ADJUSTMENTS_SHEET]
    for sheet in titled_sheets or sheets:
        header = find_header(sheet, Adjustment.model_fields)
        if "year" in header.columns:
            return []
        years = [heading for heading in header.headings if _YEAR.fullmatch(heading)]
        if years:
            return years
    return []


def read_programs(sources: Sequence[Source], ratings: Sequence[Source], reader: ReadContext) -> list[RatedProgram]:
    """Read each file's program, or every program of a plan.

    A program's rating is that of the file in `ratings` that names it, or else the one in its own file.
    """
    rating_by_name, *programs_by_file = run_all(
        partial(_read_ratings, ratings, reader),
        *(partial(_read_programs_file, source, reader) for source in sources),
    )
    programs = [program for programs_of_file in programs_by_file for program in programs_of_file]

    names = [program.name for program, _ in programs]
    unmatched_names = [name or "one with no name" for name in rating_by_name if names.count(name) != 1]
    if unmatched_names:
        cause = f"A rating fits no program, or several: {listing(unmatched_names)}."
        raise InputError.at("--ratings", cause, "Pass its program with --peak-shaving, under the name it was rated by.")
    return [RatedProgram(program, rating_by_name.get(program.name, rating)) for program, rating in programs]


def _read_ratings(sources: Sequence[Source], reader: ReadContext) -> dict[str | None, Fraction | None]:
    """Each rating, by the name of its program."""
    rating_by_name: dict[str | None, Fraction | None] = {}
    for source in sources:
        rating = read_document(source, Rating, reader).content
        if rating.job != "peak-shaving rate" or rating.program in rating_by_name:
            cause = "It is not a rating, or its program has one already."
            raise InputError.at(source.name, cause, "Give one result.json of `peak-shaving rate` for each program.")
        rating_by_name[rating.program] = rating.rolling_rating
    return rating_by_name


def _read_programs_file(source: Source, reader: ReadContext) -> list[RatedProgram]:
    tree = read_tree(source, reader, FORM)
    is_plan = isinstance(tree, dict) and isinstance(tree.get("programs"), list)
    program_trees = tree["programs"] if is_plan else [tree]
    return run_all(*(partial(_rated_program, program_tree, source, reader) for program_tree in program_trees))


def _rated_program(tree: Any, source: Source, reader: ReadContext) -> RatedProgram:
    # The rating is taken out first, because it is no field of a program.
    rating_tree = {"rating": tree.pop("rating", None) if isinstance(tree, dict) else None}
    program = require_operating_terms(as_document(tree, source.name, ShavingProgram, reader))
    return RatedProgram(program, as_document(rating_tree, source.name, StatedRating, reader).content.rating)


def model_bytes(saved: SavedModels) -> bytes:
    """The content of model.json."""
    return saved.model_dump_json().encode()


def read_models(source: Source, reader: ReadContext) -> SavedModels:
    """Read the model.json that `forecast run` wrote."""
    tree = read_tree(source, reader)
    # A result.json has zones and a format version too, but it names its job.
    is_saved_model = isinstance(tree, dict) and "zones" in tree and "job" not in tree
    if not is_saved_model or tree.get("format_version") != "1":
        fix = "Give the model.json that `forecast run` wrote, and use an up-to-date loadrules."
        raise InputError.at(source.name, "It is not a saved model that this release can read.", fix)
    return as_document(tree, source.name, SavedModels, reader).content
