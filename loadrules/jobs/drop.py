"""The job `drop`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.drop import inputs
from loadrules.calculators.drop.determine import AREA, determine
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.needs import needed_hours
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.core.findings import Finding
from loadrules.core.frames import is_true
from loadrules.core.models import Amount, Flag, Model
from loadrules.engine.rules import RuleContext
from loadrules.formats.folder import file_name
from loadrules.formats.layouts import MeterRow
from loadrules.formats.meter.files import read_meter
from loadrules.formats.meter.long import EXACT_KW
from loadrules.formats.meter.portfolio import is_large, read_portfolio
from loadrules.formats.output import csv_bytes
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import PartlyReadError, empty_table, read_table
from loadrules.formats.weather import Observation, read_weather
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries, RequiredHours
from loadrules.reports.drop import CHARTS
from loadrules.reports.statement import WrittenTable
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.letters import Letter

_NAMING_OTHERS = ("input.rounded_id", "input.no_data")
_SERIES = {"meter": "load", "generation": "generation", "comparison": "comparison"}


class Original(Model):
    """What was said on reading the files from which one registration's extract was taken."""

    findings: list[Finding]
    read_as: list[str]
    assumed_zone: list[str]


class Options(MeterOptions):
    original: Original | None = None
    charge_rate: Amount | None = None
    """Dollars for each MWh short, to work out the charge exposure."""
    net_cone: Amount | None = None
    """Net CONE in $/MW-day, from which the charge rate is derived."""
    score_methods: Flag = False
    """Score every comparison method on each site's days without an event."""
    letter_per_registration: Flag = False
    """Also write letters/ID.pdf for each registration, holding its own data alone."""


def _read(files: Files, options: Options, reader: ReadContext) -> Portfolio:
    faults = Faults()
    if not options.original:
        faults += _lacking(files, options)
    tables = {i.name: i.shape for i in DROP.inputs if isinstance(i.shape, type) and i.name not in [*_SERIES, "weather"]}
    read: dict[str, Any] = {name: empty_table(model) for name, model in tables.items()}
    read |= {name: HourlySeries.empty() for name in [*_SERIES, "temperature"]}
    for name, model in tables.items():
        with faults.gathering():
            try:
                read[name] = read_table(files[name], model, reader, name)
            except PartlyReadError as error:
                read[name] = error.table
                raise
            if name in ("registrations", "events") and files[name] and read[name].empty and not files["lmp"]:
                faults.append(Fault(files[name][0].name, "It has no rows.", f"Add the {name} under the header."))
    for name, holds in _SERIES.items():
        with faults.gathering():
            if is_large(files[name]):
                read[name] = read_portfolio(files[name], reader, _wanted(read, options, reader), holds)
            else:
                read[name] = read_meter(files[name], reader, holds)
    with faults.gathering():
        weather = read_weather(files["weather"], reader)
        read["temperature"] = HourlySeries.of_means(
            weather["station"], clock.ending_at(weather["time"]), weather["temp_f"]
        )
    if options.original:
        reader.findings += options.original.findings
        reader.understood[:] = [("The original meter data", reading) for reading in options.original.read_as]
        read["meter"] = replace(read["meter"], assumed_zone=frozenset(options.original.assumed_zone))
    choices = {name: getattr(options, name) for name in ("charge_rate", "net_cone", "score_methods")}
    return Portfolio(**read, **choices, unread=tuple(faults))


def _wanted(read: dict[str, Any], options: Options, reader: ReadContext) -> RequiredHours:
    assert reader.rule_context
    if options.score_methods or len(read["lmp"]):
        return RequiredHours(pd.Series({"": 0}), [None])
    editions = [
        RuleContext(reader.rule_context.book).rules(AREA, revision)
        for revision in reader.rule_context.book.revisions(AREA)
    ]
    return needed_hours(editions, read["registrations"], read["events"], read["winter_peaks"]["date"])


def _lacking(files: Files, options: Options) -> Iterator[Fault]:
    if options.charge_rate is not None and options.net_cone is not None:
        yield Fault("--net-cone", "A charge rate is given too.", "Give one of them.")
    if not files["reductions"] or files["registrations"] or files["events"]:
        for name, *others in (["registrations"], ["events", "lmp"], ["meter", "generation"]):
            if not any(files[n] for n in (name, *others)):
                yield Fault(
                    f"--{name}", "It is not given.", "Name the file. `loadrules template drop` writes blank ones."
                )


def _approvals(portfolio: Portfolio) -> Iterator[Fault]:
    for table in (portfolio.comparable_days, portfolio.remedies):
        for place in table["place"][is_true(table["approved"])]:
            yield Fault(
                f"{place}, column approved", "Only staff can approve it.", "Leave it blank, and staff will decide."
            )


def _particulars(determination: Determination) -> dict[str, Any]:
    registrations = determination.calculator_input.registrations["registration_id"].unique()
    return {
        "only_registration": registrations[0] if len(registrations) == 1 else None,
        "calls": WrittenTable.from_frame(determination.result.exhibits["calls"]),
    }


def _fitted_figures(result: Calculation) -> Sequence[str]:
    """Comparison methods' scores are always fitted. Drops and dollars are exact, unless a site has a regression."""
    return ("*",) if "regression" in result.tables else ("*.rrmse", "*.bias")


def _metered_load(determination: Determination) -> pd.DataFrame:
    locations = determination.calculator_input.registrations["location_id"]
    readings = determination.calculator_input.meter.frame(locations).rename(
        columns={"key": "location_id", "value": "kw"}
    )
    hourly = determination.result.tables["hourly"]
    event_hours = pd.DataFrame({"location_id": hourly["location_id"], "hour": clock.ending_at(hourly["interval_end"])})
    load = pd.merge(readings, event_hours.drop_duplicates(), how="outer", indicator="found_in")
    return load.assign(is_in_event=load.pop("found_in") != "left_only")


def _letters(whole: Determination) -> Iterator[Letter]:
    yield Letter("letter", whole, DROP.template)
    if not whole.options.letter_per_registration:
        return
    taken = set[str]()
    options = {name: value for name, value in whole.request.options.items() if name not in MeterOptions.model_fields}
    for registration in whole.result.tables["compliance"]["registration_id"].unique():
        options["original"] = _original(whole, registration)
        own = replace(
            whole.request, files=_extract(whole.calculator_input, registration), options=dict(options)
        ).determine()
        yield Letter(f"letters/{file_name(registration, taken)}", own, DROP.template)


def _original(whole: Determination, registration: str) -> dict[str, Any]:
    registrations = whole.calculator_input.registrations
    locations = set(registrations["location_id"][registrations["registration_id"] == registration])
    files = tuple(name for name, inside in whole.reader.locations.items() if inside & locations)
    findings = [
        list(finding)
        for finding in dict.fromkeys(whole.reader.findings)
        if finding.rule not in _NAMING_OTHERS
        if finding.subject in locations or finding.subject.startswith(files) or finding.rule == "input.unused_column"
    ]
    read_as = sorted({reading for name, reading in whole.understood if name in files})
    return {
        "findings": findings,
        "read_as": read_as,
        "assumed_zone": sorted(locations & whole.calculator_input.meter.assumed_zone),
    }


def _extract(portfolio: Portfolio, registration: str) -> Files:
    """One registration's part of the inputs, as tidy files with exact values."""
    own = portfolio.registrations[portfolio.registrations["registration_id"] == registration]
    events, lmp, locations = portfolio.events, portfolio.lmp, own["location_id"]
    nodes = lmp["pnode"].fillna(lmp["zone"])
    tables = {
        "registrations": own,
        "events": events[
            events["zone"].isin(own["zone"]) & (events["registration_id"].fillna(registration) == registration)
        ],
        "winter_peaks": portfolio.winter_peaks,
        "lmp": lmp[(nodes.isna() | nodes.isin([*own["pnode"], *own["zone"]])) & bool(own["offer_price"].notna().any())],
    }
    for name in ("comparable_days", "remedies"):
        table = getattr(portfolio, name)
        tables[name] = table[
            table["location_id"].isin(locations) & table["event_id"].isin(tables["events"]["event_id"])
        ]
    for name in _SERIES:
        rows = getattr(portfolio, name).frame(locations)
        kw = Exact.of(rows["value"]).reduced()
        times = {"interval_start": clock.starts(rows["hour"]), "interval_end": clock.ends(rows["hour"])}
        tables[name] = pd.DataFrame({"location_id": rows["key"], **times, EXACT_KW: [str(value) for value in kw]})
    rows = portfolio.temperature.frame(own["station"] if own["station"].notna().all() else None)
    weather = pd.DataFrame({"station": rows["key"], "time": clock.ends(rows["hour"]), "temp_f": rows["value"]})
    tables["weather"] = weather[: None if (own["comparison"] == "regression").any() else 0]
    return {
        name: [Source(f"{name}-extract.csv", csv_bytes(table.drop(columns="place", errors="ignore"), unrounded=True))]
        for name, table in tables.items()
        if len(table)
    }


DROP = Job(
    name="drop",
    summary="Work out load drops, compliance and addbacks (Manual 19, Attachment A).",
    areas=("manual", AREA),
    inputs=(
        Input("registrations", "One row for each location.", many=True, shape=inputs.Location),
        Input("events", "One row for each event and zone, or event and registration.", many=True, shape=inputs.Event),
        Input("meter", "Interval load: a file, a folder, or ID=FILE.", many=True, shape=MeterRow),
        Input("generation", "Interval output of generators.", many=True, shape=MeterRow),
        Input("comparison", "Comparison loads that the CSP supplies.", many=True, shape=MeterRow),
        Input("weather", "Temperatures, for the regression.", many=True, shape=Observation),
        Input("comparable_days", "The Comparable Day of each event and location.", shape=inputs.ComparableDay),
        Input("winter_peaks", "The five winter peak days, to compute a blank WPL.", shape=inputs.WinterPeak),
        Input("remedies", "Remedies for missing meter data.", shape=inputs.Remedy),
        Input("lmp", "Prices, from which PRD dispatch hours are derived.", shape=inputs.Price),
        Input("reductions", "Voltage reductions and losses of load.", shape=inputs.Reduction),
    ),
    options=Options,
    read=_read,
    calculate=determine,
    template="drop.html",
    particulars=_particulars,
    charts=CHARTS,
    fitted=_fitted_figures,
    worded_columns=("comparisons.basis",),
    metered_load=_metered_load,
    letters=_letters,
    reviewer_options=("charge_rate", "net_cone"),
    can_use_cluster=True,
    approvals=_approvals,
)
