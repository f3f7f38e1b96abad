"""The whole determination: registrations, events and meter data in; drops, compliance and addbacks out."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NoReturn

import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.drop import compliance, estimate, exhibits, prd, schedule
from loadrules.calculators.drop.comparison import methods
from loadrules.calculators.drop.comparison.history import Records
from loadrules.calculators.drop.compliance import RESULT
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.schedule import RESPONSE
from loadrules.calculators.revision import revisions_on
from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import is_true
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import calendar, clock

AREA = "drop"
_COLUMNS = {
    "hourly": "event_id registration_id location_id interval_end season required load_kw comparison_kw cap_kw "
    "formula_kw drop_kw rule required_rule credit_rule dispatched_minutes complying_load_kw",
    "compliance": "event_id registration_id committed_kw delivered_kw shortfall_kw outcome zone assessed_hours "
    "exposure_usd revision",
    "compliance_hours": "event_id registration_id interval_end assessed committed_kw delivered_kw shortfall_kw "
    "exposure_usd",
    "comparisons": "event_id location_id comparison basis rrmse days_scored",
    "reductions": "zone area kind interval_end affected_load_mw voltage_pct estimate_mw impact_mw explanation",
    "dispatches": "event_id registration_id start end",
}
_RENAMED = {
    "hourly": {"formula_kw_rule": "rule", "credit_kw_rule": "credit_rule"},
    "compliance": {"mean_committed_kw": "committed_kw"},
    "compliance_hours": {f"hour_{name}": name for name in ("committed_kw", "delivered_kw", "shortfall_kw")},
    "comparisons": {"basis": "formula", "estimate_kw_basis": "basis"},
}


@dataclass
class _Parts:
    """The tables and workings so far. Each revision adds its own events'."""

    frames: dict[str, list[pd.DataFrame]] = field(default_factory=lambda: defaultdict(list))
    workings: list[Working] = field(default_factory=list)

    def add(self, **frames: pd.DataFrame) -> None:
        for name, frame in frames.items():
            self.frames[name].append(frame)

    def whole(self, name: str) -> pd.DataFrame:
        return pd.concat(self.frames[name], ignore_index=True)

    def table(self, name: str) -> pd.DataFrame:
        frame = self.whole(name).rename(columns=_RENAMED.get(name, {}))
        return frame[_COLUMNS[name].split()] if name in _COLUMNS else frame


def determine(context: RuleContext, portfolio: Portfolio) -> Calculation:
    parts = _Parts()
    rules, responses = _responses(context, portfolio, parts)
    records = Records.of(
        portfolio.meter, portfolio.temperature, schedule.by_hour(responses[[*RESPONSE, "start", "end"]])
    )
    for revision in sorted(set(responses["revision"])) or [rules.revision]:
        _decide(context.rules(AREA, revision), responses[responses["revision"] == revision], records, portfolio, parts)
    hours, results, reports = parts.whole("hourly"), parts.whole("compliance"), _reports(rules, portfolio, parts)
    always = {name: parts.table(name) for name in ("compliance", "hourly")}
    drops = compliance.zonal_drops(rules, hours)
    parts.workings.append(Working.of(rules, drops, ["zone", "interval_end"], ["addback_mw"]))
    always["addbacks"] = compliance.addbacks(drops, reports)
    tables = always | {name: table for name in parts.frames if len(table := parts.table(name))}
    outcome = next((word for word in ("shortfall", "compliant") if (results["outcome"] == word).any()), "not_assessed")
    return Calculation(
        outcome,
        _headline(results, tables["addbacks"]),
        rules.revision,
        adverse=outcome == "shortfall",
        tables=tables,
        fields={"compliance": tables["compliance"]},
        workings=parts.workings,
        exhibits=exhibits.exhibits(rules, hours, portfolio),
    )


def _responses(context: RuleContext, portfolio: Portfolio, parts: _Parts) -> tuple[Rules, pd.DataFrame]:
    """The latest revision that applies, and a row for each event and location. Bad input is refused here."""
    faults = Faults(portfolio.unread) or schedule.contradictions(portfolio)
    latest = context.revision if context.revision in context.book.revisions(AREA) else max(context.book.revisions(AREA))
    events, reports = (
        portfolio.events.dropna(subset=["start", "end"]),
        portfolio.reductions.dropna(subset="interval_end"),
    )
    if len(portfolio.lmp) and not faults:
        derived = prd.dispatches(context.rules(AREA, latest), portfolio)
        parts.add(dispatches=derived.assign(**{n: derived[n].dt.tz_convert(clock.EASTERN) for n in ("start", "end")}))
        events = pd.concat([events, derived], ignore_index=True)
    events = schedule.timed(events, portfolio.registrations)
    days = clock.days([*(events["start"] // clock.HOUR), *clock.ending_at(reports["interval_end"])])
    revisions = [latest] * len(days)
    with faults.gathering():
        revisions = revisions_on(context, AREA, days, pd.concat([events["place"], reports["place"]]))
    rules = context.rules(AREA, max(revisions, default=latest))
    locations, events = _locations(portfolio), events.assign(revision=revisions[: len(events)])
    for revision in sorted(set(events["revision"])) or [rules.revision]:
        own = events[events["revision"] == revision]
        for each, table, key in (("location", locations, "location_id"), ("event", own, "event_id")):
            with faults.gathering():
                context.rules(AREA, revision).check(each, table, [key])
    if faults:
        _refuse(rules, faults, events, locations, portfolio)
    _check_totals(rules, locations, portfolio, days[: len(events)])
    responses = schedule.responses(events, locations)
    named = responses[RESPONSE].merge(portfolio.comparable_days, how="left")
    day = named["comparable_day"].fillna(responses["comparable_day"])
    return rules, responses.assign(comparable_day=day, day_approved=named["approved"])


def _refuse(
    rules: Rules, faults: Faults, events: pd.DataFrame, locations: pd.DataFrame, portfolio: Portfolio
) -> NoReturn:
    """Add what the sound events' hours would be refused for, and raise. A cell that was not read is not also blank."""
    sound = rules.apply(events, "backward_event", "endless_event")
    sound = events[~is_true(sound["backward_event"] | sound["endless_event"])]
    if portfolio.winter_peaks.empty:
        with faults.gathering():
            called = schedule.responses(sound[sound["revision"] == rules.revision], locations)
            rules.check("hour", schedule.by_hour(called), RESPONSE)
    unread = {fault.place for fault in portfolio.unread}
    raise InputError(fault for fault in faults if fault in portfolio.unread or fault.place not in unread)


def _locations(portfolio: Portfolio) -> pd.DataFrame:
    locations, stations = portfolio.registrations, portfolio.temperature.keys
    locations = locations.assign(
        has_output_data=portfolio.generation.has(locations["location_id"]),
        has_supplied_data=portfolio.comparison.has(locations["location_id"]),
        has_named_day=locations["location_id"].isin(portfolio.comparable_days["location_id"]),
        stations=listing(stations) or "none",
        registration_locations=(locations["method"] == "non_interval")
        .groupby(locations["registration_id"])
        .transform("sum")
        .fillna(1)
        .astype("int64"),
        has_load_data=portfolio.meter.has(locations["location_id"]),
        zone_assumed=locations["location_id"].isin(portfolio.meter.assumed_zone),
        station=locations["station"].fillna(stations[0]) if len(stations) == 1 else locations["station"],
    )
    return locations.assign(has_weather=portfolio.temperature.has(locations["station"]))


def _check_totals(rules: Rules, locations: pd.DataFrame, portfolio: Portfolio, days: pd.DatetimeIndex) -> None:
    grouped = rules.apply(locations, "nominated_kw").groupby("registration_id", as_index=False, sort=False)
    totals = grouped.agg(total_committed_kw=("committed_kw", "sum"), total_nominated_kw=("nominated_kw", "sum"))
    rules.check("registration", totals, ["registration_id"])
    metered = portfolio.meter.keys.union(portfolio.generation.keys).union(portfolio.comparison.keys)
    facts = {
        "subject": "portfolio",
        "unregistered": listing(metered.difference(pd.Index(locations["location_id"]))) or None,
        "prices_unused": bool(len(portfolio.lmp)) and not is_true(rules.apply(locations, "is_prd")["is_prd"]).any(),
        "delivery_years": len(set(calendar.delivery_years(days))),
    }
    rules.check("portfolio", pd.DataFrame([facts]), ["subject"])


def _decide(rules: Rules, responses: pd.DataFrame, records: Records, portfolio: Portfolio, parts: _Parts) -> None:
    responses = rules.apply(responses, "basis")
    compared = methods.compare(rules, records, responses, portfolio)
    responses = responses.merge(compared.facts, on=RESPONSE, how="left")
    hours = schedule.by_hour(responses).merge(compared.hours, on=[*RESPONSE, "hour"], how="left")
    hours, winter_days = estimate.with_winter_peaks(rules, hours, portfolio)
    hours = estimate.measure(rules, hours, portfolio)
    estimate.check_responses(rules, responses, hours)
    by_registration = compliance.registration_hours(rules, hours, portfolio)
    results = compliance.outcomes(rules, by_registration).assign(revision=rules.revision)
    parts.add(hourly=hours, compliance=results, compliance_hours=by_registration, winter_peak_load=winter_days)
    parts.add(comparisons=responses[responses["basis"] == "gld"])
    for statistics in compared.statistics:
        parts.add(regression=statistics)
    if portfolio.score_methods:
        parts.add(methods=methods.score_methods(rules, records, responses[responses["has_load_data"]]))
    charged = ["exposure_usd"] if by_registration["exposure_usd"].notna().any() else []
    parts.workings += [
        Working.of(rules, results.drop(columns="exposure_usd"), RESULT, ["outcome", "shortfall_kw"]),
        Working.of(rules, by_registration, [*RESULT, "interval_end"], ["hour_shortfall_kw", *charged]),
        Working.of(
            rules, hours, [*RESULT, "location_id", "interval_end"], ["drop_kw", "required", "complying_load_kw"]
        ),
    ]


def _reports(rules: Rules, portfolio: Portfolio, parts: _Parts) -> pd.DataFrame:
    hour = clock.ending_at(portfolio.reductions["interval_end"])
    reports = rules.apply(portfolio.reductions.assign(hour=hour, interval_end=clock.ends(hour)), "impact_mw")
    rules.check("report", reports, ["zone", "interval_end"])
    parts.add(reductions=reports)
    parts.workings.append(Working.of(rules, reports, ["zone", "kind", "interval_end"], ["impact_mw"]))
    return reports


def _headline(results: pd.DataFrame, addbacks: pd.DataFrame) -> str:
    assessed, short = results[results["outcome"] != "not_assessed"], results[results["outcome"] == "shortfall"]
    registrations = count(assessed["registration_id"].nunique(), "registration")
    if len(short) == 1:
        row = short.iloc[0]
        rest = "; every other commitment assessed was met" if len(assessed) > 1 else ""
        kw = show(row["shortfall_kw"], "kw")
        return f"Registration {row['registration_id']} fell {kw} kW short in event {row['event_id']}{rest}."
    if len(short):
        events, largest = count(short["event_id"].nunique(), "event"), show(short["shortfall_kw"].max(), "kw")
        number = short["registration_id"].nunique()
        return f"{number:,} of {registrations} assessed fell short in {events}, by up to {largest} kW."
    if len(assessed):
        return f"Every commitment was met, by {registrations} in {count(assessed['event_id'].nunique(), 'event')}."
    return f"No commitment was assessed; {show(addbacks['mw'].sum(), 'mwh')} MWh is added back."
