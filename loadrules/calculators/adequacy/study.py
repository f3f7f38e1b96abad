"""The reserve requirement study, and the import objective of one area."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.fleet import Fleet, Supply, check_derates, in_area
from loadrules.calculators.adequacy.load_model import MONTHS, WEEKS, LoadModel, area_load, forecast_peak
from loadrules.calculators.adequacy.outages import weekly_tables
from loadrules.calculators.adequacy.plain import unit_working
from loadrules.calculators.adequacy.system import System, exact, highest, manual_20, margins, risk_curve, significant
from loadrules.calculators.calculation import Calculation, Working
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing, percent, show
from loadrules.core.frames import records, table_of
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid.zones import RTO

_WORLD = "the world"


@dataclass(frozen=True)
class Territory:
    """An area's units and load, and what is forecast for it."""

    supply: Supply
    load: pd.DataFrame
    forecast: pd.DataFrame
    area: str = RTO
    regions: tuple[str, ...] = ()
    delivery_year: int | None = None
    peak_mw: Fraction | None = None
    ordering: str = "plots"
    levelling: str = "reserves"

    @property
    def year(self) -> int | None:
        return self.delivery_year or (int(self.forecast["year"].min()) if len(self.forecast) else None)


@dataclass(frozen=True)
class Case:
    """An area's two models. A sensitivity is a copy with one thing changed."""

    fleet: Fleet
    history: "pd.Series[float]"
    load: LoadModel
    forecast_mw: Fraction
    levelling: str
    derate_mw: float = 0

    @classmethod
    def of(cls, rules: Rules, own: Territory, name: str = "") -> "Case":
        ldas = rules.context.rules("forecast", max(rules.context.book.revisions("forecast"))).value("ldas")
        zones, name = [] if own.area == RTO else list(ldas.get(own.area, [own.area])), name or own.area
        supply = replace(own.supply, units=in_area(own.supply.units, zones, list(own.regions)))
        year = own.year
        fleet = Fleet.of(
            rules,
            supply,
            name,
            is_zonal=len(zones) == 1,
            delivery_year=year,
            assumes_maintenance=own.levelling != "none",
        )
        load = LoadModel.of(rules, history := area_load(rules, own.load, own.area, zones), own.ordering, name)
        given, peak = set(own.load["zone"]), own.peak_mw
        wanted = {"zones_without_load": zones, "unit_zones_without_load": fleet.counted()["zone"].dropna().tolist()}
        lacking = {
            fact: listing(sorted(set(names) - given), 22) or None
            for fact, names in wanted.items()
            if own.area not in given and name != _WORLD
        }
        if year and len(own.forecast):
            forecast, shape = forecast_peak(own.forecast, own.area, year)
            peak, load = peak or forecast, replace(load, shape=shape)
        rules.check(
            "history",
            rules.facts([{"subject": name, "place": "--load", "peak_from_history": not peak, **lacking}], "place"),
            ["subject"],
        )
        return cls(fleet, history, load, peak or exact(load.latest_peak), own.levelling)

    def ratios(self, peak: float) -> Floats:
        """Each unit's rating in each week over its summer's, with maintenance levelled against a peak."""
        rules, rows = self.fleet.rules, self.fleet.counted()
        is_winter = np.isin(MONTHS, rules.typed("winter_rating_months", list[int]))
        ratios = np.where(is_winter, Exact.of(rows["winter_ratio"]).floats()[:, None], 1)
        gained = Exact.of(rows["model_mw"]).floats() @ (ratios - 1)
        closed = np.isin(MONTHS, rules.typed("closed_months", list[int]))
        return ratios * ~self.fleet.schedule(
            self.load.table()["maximum"].to_numpy() * peak - gained, self.levelling, closed
        )

    def system(self, peak: float) -> System:
        rules, maxima = self.fleet.rules, self.load.table()["maximum"].to_numpy()
        summer = np.flatnonzero(np.isin(MONTHS, rules.typed("closed_months", list[int])))
        hottest = summer[np.argsort(-maxima[summer], kind="stable")[: rules.count("ambient_weeks", 0, WEEKS)]]
        tables = weekly_tables(self.fleet.units(), self.ratios(peak), rules.number("step_mw", 0.1))
        derates = np.where(np.isin(np.arange(WEEKS), hottest), -self.derate_mw, 0.0)
        return System(tables, *self.load.points(), rules.value("zero_margin_is_loss"), derates)

    def derated(self) -> "Case":
        return replace(self, derate_mw=float(self.fleet.rules.one("derate_mw", installed_mw=self.fleet.installed_mw)))

    def solved(self, **world: Any) -> tuple[System, float]:
        """The peak that meets the standard, with maintenance levelled again once that is roughly known."""
        standard = self.fleet.rules.number("lole_standard")
        rough = replace(self.system(float(self.forecast_mw)), **world).peak_at(standard)
        system = replace(self.system(rough), **world)
        return system, system.peak_at(standard)

    def weeks(self, system: System, peak: float) -> pd.DataFrame:
        rows, capacity = self.load.table(), np.array([table.mw for table in system.tables])
        loads, derates = rows["maximum"].to_numpy() * peak, -np.broadcast_to(np.minimum(system.firm_mw, 0), WEEKS)
        figures = {"ewm_mw": loads, "capacity_mw": capacity, "derate_mw": derates}
        return rows[["week", "mean", "sigma", "total_sigma", "ewm"]].assign(
            month=MONTHS,
            **{name: Exact.from_floats(values, 3) for name, values in figures.items()},
            reserve=Exact.from_floats((capacity - derates) / loads - 1, 4),
            lole_days=significant([own.sum() for own in system.losses(peak)]),
        )

    def workings(self) -> list[Working]:
        return [Working.of(self.fleet.rules, self.load.table(), ["week"], ["ewm"]), unit_working(self.fleet)]


@dataclass(frozen=True)
class Study:
    own: Territory
    world: Territory | None
    tie_mw: Fraction | None
    dr_mw: Fraction | None
    ee_mw: Fraction | None


def study(context: RuleContext, asked: Study) -> Calculation:
    rules, world = manual_20(context), dict[str, Any]()
    check_derates(asked.own.supply, *([asked.world.supply.units] if asked.world else []))
    case, standard = Case.of(rules, asked.own).derated(), rules.number("lole_standard")
    if asked.world:
        theirs = Case.of(rules, replace(asked.world, delivery_year=asked.own.year), _WORLD)
        their_peak = float(asked.world.peak_mw or theirs.solved()[1])
        world = {"world": theirs.system(their_peak), "world_peak": their_peak, "tie_mw": float(asked.tie_mw or 0)}
    system, peak = case.solved(**world)
    alone, dr = replace(system, world=None), asked.dr_mw or exact(rules.number("usual_dr_share", 0.001, 1) * peak)
    carried = alone.with_firm(float(dr)).peak_at(standard) - alone.peak_at(standard)
    facts = margins(
        case.fleet, peak, dr_mw=dr, ee_mw=asked.ee_mw, carried_mw=exact(carried), forecast_mw=case.forecast_mw
    )
    facts = rules.apply(facts, "dr_factor", "dr_unforced_mw", "ee_unforced_mw", "requirement_mw")
    names = [
        "irm",
        "fpr",
        "dr_factor",
        "peak_mw",
        "installed_mw",
        "pool_eford",
        "forecast_mw",
        "requirement_mw",
        "dr_mw",
        "dr_unforced_mw",
        "ee_unforced_mw",
    ]
    [row] = records(
        reserves := facts[names].assign(winter_reserve_target=Exact.of([_winter_target(case, system, peak)]))
    )
    cases = []
    for name, changed, links in context.track(list(_sensitivities(case, asked.own, world)), "Sensitivities"):
        own = system if changed is case else changed.system(peak)
        [found] = records(margins(changed.fleet, replace(own, **world | links).peak_at(standard)))
        cases.append({"case": name, "irm": found["irm"], "change": found["irm"] - row["irm"], "fpr": found["fpr"]})
    tables = {
        "reserves": reserves,
        "weeks": case.weeks(system, peak),
        "risk_curve": risk_curve(system, case.fleet, float(row["irm"])),
        "sensitivities": table_of(cases, {"case": "str", "irm": "exact", "change": "exact", "fpr": "exact"}),
        "units": case.fleet.table(),
    }
    fields = row | {
        "lole_days": significant([system.lole(peak)])[0],
        "lole_days_at_forecast": significant([system.lole(float(case.forecast_mw))])[0],
        "load_years": case.load.years,
        "tie_mw": asked.tie_mw,
    }
    headline = (
        f"An LOLE of {standard:g} days a year needs an IRM of {percent(row['irm'])} (FPR {float(row['fpr']):.4f})."
    )
    workings = [Working.of(rules, facts, ["subject"], ["dr_unforced_mw", "requirement_mw"]), *case.workings()]
    return Calculation("calculated", headline, rules.revision, False, tables, fields, workings)


def _winter_target(case: Case, system: System, peak: float) -> Fraction:
    rules = case.fleet.rules
    is_winter, maxima = (
        np.isin(MONTHS, rules.typed("winter_months", list[int])),
        case.load.table()["maximum"].to_numpy() * peak,
    )
    capacity, allowed = (
        np.array([table.mw for table in system.tables]),
        rules.number("lole_standard") * rules.number("winter_risk_share"),
    )

    def is_too_low(reserve: float) -> bool:
        losses = replace(system, firm_mw=maxima * (1 + reserve) - capacity).losses(peak)
        return bool(sum(own.sum() for own, counts in zip(losses, is_winter, strict=True) if counts) > allowed)

    return exact(highest(is_too_low, -1, 10), 4)


def _sensitivities(case: Case, own: Territory, world: dict[str, Any]) -> Iterator[tuple[str, Case, dict[str, Any]]]:
    rules, ordering, name = case.fleet.rules, own.ordering, own.area
    step, error = rules.value("sensitivity_step"), rules.value("forecast_error_factor")
    for sign, way in ((1, "up"), (-1, "down")):
        yield f"EFORd {way} {percent(step, 1)}", replace(case, fleet=case.fleet.shifted(sign * step)), {}
    for factor in (error + step, Fraction(0)):
        yield f"Forecast error of {percent(factor, 1)}", replace(case, load=case.load.with_error(factor)), {}
    other = "trend" if ordering == "plots" else "plots"
    reordered = LoadModel.of(rules, case.history, other, name)
    yield f"The {other.upper()} load model", replace(case, load=replace(reordered, shape=case.load.shape)), {}
    for levelling, name in (("reserves", "Levelized reserves"), ("risk", "Levelized risk"), ("none", "No maintenance")):
        if case.levelling not in (levelling, "none"):
            yield name, replace(case, levelling=levelling), {}
    if case.derate_mw:
        yield "No ambient derate", replace(case, derate_mw=0), {}
    for share, name in ((0, "No tie"), (0.5, "Half the tie"), (2, "Twice the tie")) if world else ():
        yield name, case, {"tie_mw": share * world["tie_mw"]}


@dataclass(frozen=True)
class Transfer:
    own: Territory
    amounts: dict[str, Fraction | None]
    """`cetl_mw`, `dr_mw`, `ee_mw` and `btm_mw`."""


def ceto(context: RuleContext, asked: Transfer) -> Calculation:
    rules, area = manual_20(context), asked.own.area
    check_derates(asked.own.supply)
    case = Case.of(rules, asked.own)
    facts = rules.apply(
        rules.facts([{"subject": area, "forecast_mw": case.forecast_mw, **asked.amounts}]), "net_peak_mw"
    )
    if (peak := float(facts["net_peak_mw"].iloc[0])) <= 0:
        raise InputError.at("--dr-mw", "It leaves no load.", "Give load management and efficiency in MW.")
    system, risk, installed = case.system(peak), rules.number("transfer_lole"), case.fleet.installed_mw
    imports = -highest(lambda less: system.with_firm(-less).lole(peak) <= risk, -10 * peak, 10 * float(installed))
    facts = rules.apply(
        facts.assign(ceto_mw=Exact.from_floats([imports], 3), installed_mw=Exact.of([installed])), "deliverable"
    )
    adverse = rules.breaches("transfer", facts, ["subject"]) > 0
    [row] = records(
        summary := facts[["forecast_mw", "net_peak_mw", "installed_mw", "ceto_mw", "cetl_mw", "deliverable"]]
    )
    outcome, headline = "calculated", f"The CETO of {area} is {show(row['ceto_mw'], 'mw')} MW"
    if row["cetl_mw"] is not None:
        outcome = "fails" if adverse else "passes"
        headline += f", so its CETL of {show(row['cetl_mw'], 'mw')} MW {outcome} the deliverability test"
    weeks = case.weeks(system.with_firm(imports), peak).assign(derate_mw=Exact.full(0, WEEKS))
    weeks["reserve"] = Exact.of((weeks["capacity_mw"] + row["ceto_mw"]) / weeks["ewm_mw"] - 1).rounded(4)
    tables = {"transfer": summary, "weeks": weeks, "units": case.fleet.table()}
    workings = [Working.of(rules, facts, ["subject"], ["net_peak_mw", "deliverable"]), *case.workings()]
    return Calculation(outcome, f"{headline}.", rules.revision, adverse, tables, row | {"area": area}, workings)
