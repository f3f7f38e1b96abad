"""The residential, commercial and industrial models: the supplement's equations 1 to 13."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import count, listing
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast import drivers
from loadrules.forecast.days import AREA
from loadrules.forecast.drivers import SectorTables, floats, rows_for
from loadrules.forecast.indexes import months_of
from loadrules.forecast.regression import INDEXES
from loadrules.forecast.study import Climate
from loadrules.forecast.weather import Weather


@dataclass(frozen=True)
class Sectors:
    tables: SectorTables
    weather: pd.DataFrame
    stations: pd.DataFrame
    zones: list[str]
    last_year: int | None


def ruled(rules: Rules, frame: pd.DataFrame, *names: str) -> pd.DataFrame:
    """Some formulas' values for a frame of floats."""
    exact = rules.apply(pd.DataFrame({name: Exact.from_floats(values, 9) for name, values in frame.items()}), *names)
    return pd.DataFrame({name: floats(exact[name]) for name in names}, frame.index)


class _Models:
    """One zone's regressions, with a record of each."""

    def __init__(self, zone: str) -> None:
        self.zone, self.rows = zone, list[dict[str, Any]]()

    def fit(self, name: str, variables: pd.DataFrame, actual: "pd.Series[float]") -> "pd.Series[float]":
        coefficients = _least_squares(variables, actual)
        mape = 100 * (variables @ coefficients / actual - 1).abs().mean()
        self.rows += [
            {"zone": self.zone, "model": name, "variable": variable, "coefficient": value, "mape_pct": mape}
            for variable, value in coefficients.items()
        ]
        return coefficients

    def by_end_use(self, rules: Rules, sector: str, use: "pd.Series[float]", *weathers: pd.DataFrame) -> pd.DataFrame:
        """Fits on the first weather (equations 2 and 8), and gives heat, cool and other under the second (6 and 9)."""
        actual, normal = (ruled(rules, facts, *(f"{sector}_x{name}" for name in INDEXES)) for facts in weathers)
        actual, normal = (x.set_axis([f"x{name}" for name in INDEXES], axis=1) for x in (actual, normal))
        for x in (actual, normal):
            x[["xheat_lag", "xcool_lag"]] = x[["xheat", "xcool"]].shift()
        parts = normal * self.fit(sector, actual, use)
        return pd.DataFrame({name: parts.filter(like=f"x{name}").sum(axis=1, skipna=False) for name in INDEXES})

    def industrial(
        self, rules: Rules, sales: "pd.Series[float]", driver: Floats, *weathers: pd.DataFrame
    ) -> pd.DataFrame:
        actual, normal = (pd.DataFrame({"constant": 1.0, "output": driver, "cdd": own["cdd"]}) for own in weathers)
        earlier = sales.where(sales.index < sales.dropna().index[-rules.count("held_out_months", 1, 23)])
        errors = {}
        for names in (["constant"], ["output"], ["constant", "output"]):
            if _least_squares(actual[[*names, "cdd"]], sales)["cdd"] > 0:
                names.append("cdd")
            if _least_squares(actual[names], sales).get("output", 0) >= 0:
                missed = actual[names] @ _least_squares(actual[names], earlier) - sales
                errors[tuple(names)] = missed[earlier.isna()].abs().mean()
        names = list(min(errors, key=errors.__getitem__))
        parts = normal[names] * self.fit("industrial", actual[names], sales)
        return pd.DataFrame(
            {
                "heat": 0.0,
                "cool": parts.get("cdd", 0.0),
                "other": parts.drop(columns="cdd", errors="ignore").sum(axis=1),
            }
        )


def _least_squares(variables: pd.DataFrame, actual: "pd.Series[float]") -> "pd.Series[float]":
    known = variables.notna().all(axis=1) & actual.notna()
    scale = variables[known].abs().max().replace(0, 1)
    return pd.Series(np.linalg.lstsq(variables[known] / scale, actual[known])[0] / scale)


def _degree_days(rules: Rules, weather: Weather, months: pd.PeriodIndex) -> pd.DataFrame:
    """By month, where nearly every day is known."""
    daily = pd.DataFrame({"mean_temp_f": weather.means["temp_f"].to_numpy()[weather.cells].mean(axis=0)}, weather.days)
    by_month = ruled(rules, daily.round(3), "hdd", "cdd").groupby(weather.days.to_period("M"))
    known = by_month.count() >= rules.number("least_coverage", 0, 1) * by_month.size().to_numpy()[:, None]
    return by_month.mean().mul(by_month.size(), axis=0).where(known).reindex(months)


def _zone(rules: Rules, asked: Sectors, zone: str, weather: Weather, last_year: int) -> tuple[pd.DataFrame, _Models]:
    sold, economy, end_uses, industries = (rows_for(rules, table, zone) for table in vars(asked.tables).values())
    for name, rows in (("sales", sold), ("economy", economy)):
        if rows.empty:
            raise InputError.at(
                f"--{name}", f"It has no rows for {zone} or its states.", "Add them, or name other zones with --zone."
            )
    year, first = rules.count("normal_year", 1950, 2199), int(sold["year"].min())
    months = pd.period_range(f"{min(first, year) - 1}-12", f"{max(last_year, year, sold['year'].max())}-12", freq="M")
    sales, degrees, is_normal = (
        drivers.sales_of(sold, months),
        _degree_days(rules, weather, months),
        months.year == year,
    )
    given = drivers.economy_of(rules, economy, months)
    industry = (
        drivers.industry_of(rules, industries, months) if len(industries) else pd.DataFrame({"intensity": 1.0}, months)
    )
    given = given.assign(**industry.filter(["industrial_output"]))
    modelled = ["residential customers", *(f"{s} sales_mwh" for s in ("residential", "commercial", "industrial"))]
    sales = sales.filter(modelled)
    last = months_of(economy.assign(month=economy["month"].fillna(12))).max()
    last = min([last, *(pd.Period(f"{year}-12") for year in industries["year"].nlargest(1))])
    facts = {
        "subject": zone,
        "place": f"the sectors of {zone}",
        "sales_months": int((sales.notna().all(axis=1) & degrees["hdd"].notna()).sum()) * (sales.shape[1] > 0),
        "has_normal_year": bool(degrees["hdd"][is_normal].notna().all()),
        "stand_ins": listing((name for name in drivers.PJM_DRIVERS if given[name].isna().all()), 7) or None,
        "flat_end_uses": end_uses.empty,
        "state_names": listing(sorted({*sold["state"], *economy["state"]} - {""})) or None,
        "drivers_end": last.strftime("%B %Y") if last.year < last_year else None,
    }
    rules.check("sectors", rules.facts([facts], "place"), ["subject"])
    levels = ruled(rules, given, "homes", "household_size", "household_income", "jobs", "output", "workers", "industry")
    if levels["homes"].isna().any():
        raise InputError.at(
            "--economy", f"It has no households or population for {zone}.", "Add a column headed households."
        )
    relative = levels / levels[is_normal].mean()
    shared = drivers.intensities_of(rules, end_uses, months).assign(
        size_effect=relative["household_size"] ** rules.number("size_elasticity", -5, 5),
        income_effect=relative["household_income"] ** rules.number("income_elasticity", -5, 5),
        days_in_month=months.days_in_month,
        **{f"{name}_index": relative[name] for name in ("jobs", "output", "workers")},
    )
    normal = degrees[is_normal].iloc[months.month - 1].set_axis(months)
    weathers = [
        shared.join(own).join((own / degrees[is_normal].sum().replace(0, 1)).add_suffix("_index"))
        for own in (degrees, normal)
    ]
    models, parts = _Models(zone), {}
    if "residential sales_mwh" in sales:
        step = months.year >= rules.count("customer_step_year", 1950, 2199)
        variables = pd.DataFrame({"households": levels["homes"], "step": step * 1.0})
        customers = variables @ models.fit("customers", variables, sales["residential customers"])
        use = sales["residential sales_mwh"] / sales["residential customers"]
        parts["residential"] = models.by_end_use(rules, "residential", use, *weathers).mul(customers, axis=0)
    if "commercial sales_mwh" in sales:
        parts["commercial"] = models.by_end_use(rules, "commercial", sales["commercial sales_mwh"], *weathers)
    if "industrial sales_mwh" in sales:
        driver = (relative["industry"] * industry["intensity"] / industry["intensity"][is_normal].mean()).to_numpy()
        parts["industrial"] = models.industrial(rules, sales["industrial sales_mwh"], driver, *weathers)
    kept = (months.year >= first) & (months.year <= last_year)
    tables = [
        pd.DataFrame({"zone": zone, "year": months.year[kept], "month": months.month[kept], "sector": sector}).assign(
            **{f"{name}_mwh": Exact.from_floats(part[name][kept], 3) for name in INDEXES}
        )
        for sector, part in parts.items()
    ]
    return pd.concat(tables, ignore_index=True), models


def sectors(context: RuleContext, asked: Sectors) -> Calculation:
    rules, sales = current_rules(context, AREA, None), asked.tables.sales
    if not rules.has("end_uses"):
        raise InputError.at(
            "--revision", "That revision has no sector models.", "Give its drivers to `forecast run --economy`."
        )
    asked.tables.check()
    zones = sorted(set(asked.zones or sales["zone"].dropna().tolist() or asked.stations["zone"]))
    if not zones:
        raise InputError.at(
            "--zone", "The tables are by state, and no zone is named.", "Name each zone, as in --zone COMED."
        )
    last_year = asked.last_year or int(sales["year"].max()) + 1 + rules.count("horizon_years", 1, 50)
    if last_year < sales["year"].max():
        raise InputError.at("--last-year", "It is before the sales end.", f"Give {sales['year'].max()} or later.")
    climate = Climate(rules, zones, asked.weather, asked.stations)
    found = [_zone(rules, asked, zone, climate.weather[zone], last_year) for zone in context.track(zones, "Fitting")]
    by_sector, uses = pd.concat([rows for rows, _ in found], ignore_index=True), [f"{name}_mwh" for name in INDEXES]
    fits = pd.DataFrame([row for _, models in found for row in models.rows])
    fits = fits.assign(
        coefficient=Exact.from_floats(fits["coefficient"], 6), mape_pct=Exact.from_floats(fits["mape_pct"], 2)
    )
    tables = {
        "models": fits.drop_duplicates(["zone", "model"])[["zone", "model", "mape_pct"]],
        "indexes": by_sector.groupby(["zone", "year", "month"], as_index=False)[uses].sum(),
        "sectors": by_sector.groupby(["zone", "year", "sector"], as_index=False)[uses].sum(),
        "coefficients": fits.drop(columns="mape_pct"),
    }
    headline = f"Heat, cool and other use is modelled for {count(len(zones), 'zone')}, to the end of {last_year}."
    return Calculation("modelled", headline, rules.revision, tables=tables)
