"""The calculator of `forecast sectors`: monthly heat, cool and other use (the supplement's "Sector Models")."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.core.figures import count, listing
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast import sector_series
from loadrules.forecast.climate import Climate
from loadrules.forecast.columns import month_of_each_row, to_exact
from loadrules.forecast.days import AREA, MONTHS
from loadrules.forecast.indexes import INDEXES
from loadrules.forecast.sector_inputs import PJM_DRIVERS, SectorTables
from loadrules.forecast.sector_models import SectorFacts, SectorModels
from loadrules.forecast.weather import ZoneWeather

_MODELLED_SALES = ["residential customers", "residential sales_mwh", "commercial sales_mwh", "industrial sales_mwh"]
_ECONOMIC_LEVELS = ["homes", "household_size", "household_income", "jobs", "output", "workers", "industry"]
"""The formulas that give each driver, or its stand-in."""
_USE_COLUMNS = [f"{index}_mwh" for index in INDEXES]


@dataclass(frozen=True)
class SectorStudy:
    tables: SectorTables
    weather: pd.DataFrame
    stations: pd.DataFrame
    """`weather` and `stations` have the same columns as in `ForecastInputs`."""
    zones: list[str]
    """If there are none, those of the sales are modelled, or else those of `stations`."""
    last_year: int | None
    """If it is not given, the indexes reach far enough for a forecast over the manual's horizon."""


class _ZoneSeries(NamedTuple):
    """One zone's inputs, each as floats for the same months. See `sector_series` for their columns."""

    months: pd.PeriodIndex
    normal_year: int
    sales: pd.DataFrame
    degree_days: pd.DataFrame
    drivers: pd.DataFrame
    industrial_intensity: "pd.Series[float]"

    @property
    def is_normal_year(self) -> Any:
        return self.months.year == self.normal_year


class _ZoneUse(NamedTuple):
    by_sector: pd.DataFrame
    """`zone`, `year`, `month`, `sector`, `heat_mwh`, `cool_mwh` and `other_mwh`."""
    coefficient_rows: list[dict[str, Any]]


def model_sectors(context: RuleContext, study: SectorStudy, execution: Execution) -> Calculation:
    """Fit each zone's sector models, and add up their monthly use in normal weather (equation 13)."""
    rules = current_rules(context, AREA, None)
    if not rules.has("end_uses"):
        fix = "Give its drivers to `forecast run --economy`."
        raise InputError.at("--revision", "That revision has no sector models.", fix)
    study.tables.check()
    zones = _zones_to_model(study)
    last_year = _last_year(rules, study)
    climate = Climate(rules, zones, study.weather, study.stations)

    zone_uses = []
    coefficient_rows = []
    for zone in execution.progress(zones, "Fitting"):
        use = _model_zone(rules, zone, study.tables.for_zone(rules, zone), climate.weather[zone], last_year)
        zone_uses.append(use.by_sector)
        coefficient_rows += use.coefficient_rows
    by_sector = pd.concat(zone_uses, ignore_index=True)
    fits = pd.DataFrame(coefficient_rows)
    fits["coefficient"] = Exact.from_floats(fits["coefficient"], 6)
    fits["mape_pct"] = Exact.from_floats(fits["mape_pct"], 2)
    return Calculation(
        outcome="modelled",
        headline=f"Heat, cool and other use is modelled for {count(len(zones), 'zone')}, to the end of {last_year}.",
        revision=rules.revision,
        tables={
            "models": fits.drop_duplicates(["zone", "model"])[["zone", "model", "mape_pct"]],
            "indexes": by_sector.groupby(["zone", "year", "month"], as_index=False)[_USE_COLUMNS].sum(),
            "sectors": by_sector.groupby(["zone", "year", "sector"], as_index=False)[_USE_COLUMNS].sum(),
            "coefficients": fits.drop(columns="mape_pct"),
        },
    )


def _zones_to_model(study: SectorStudy) -> list[str]:
    zones = sorted(set(study.zones or study.tables.sales["zone"].dropna().tolist() or study.stations["zone"]))
    if not zones:
        cause = "The tables are by state, and no zone is named."
        raise InputError.at("--zone", cause, "Name each zone, as in --zone COMED.")
    return zones


def _last_year(rules: Rules, study: SectorStudy) -> int:
    last_sales_year = int(study.tables.sales["year"].max())
    last_year = study.last_year or last_sales_year + 1 + rules.as_int("horizon_years")
    if last_year < last_sales_year:
        raise InputError.at("--last-year", "It is before the sales end.", f"Give {last_sales_year} or later.")
    return last_year


def _model_zone(rules: Rules, zone: str, tables: SectorTables, weather: ZoneWeather, last_year: int) -> _ZoneUse:
    """Model each sector for which the zone has sales. `tables` has only the zone's rows."""
    for name, rows in (("sales", tables.sales), ("economy", tables.economy)):
        if rows.empty:
            fix = "Add them, or name other zones with --zone."
            raise InputError.at(f"--{name}", f"It has no rows for {zone} or its states.", fix)
    series = _zone_series(rules, tables, weather, last_year)
    _check_inputs(rules, zone, tables, series, last_year)
    levels = _economic_levels(rules, zone, series)
    relative_levels = levels / levels[series.is_normal_year].mean()
    models = SectorModels(rules, zone, _sector_facts(rules, series, relative_levels, tables.end_uses))

    sales = series.sales
    uses = {}
    if "residential sales_mwh" in sales:
        customers = sales["residential customers"]
        uses["residential"] = models.residential(sales["residential sales_mwh"], customers, levels["homes"])
    if "commercial sales_mwh" in sales:
        uses["commercial"] = models.commercial(sales["commercial sales_mwh"])
    if "industrial sales_mwh" in sales:
        intensity = series.industrial_intensity
        output_index = relative_levels["industry"] * intensity / intensity[series.is_normal_year].mean()
        uses["industrial"] = models.industrial(sales["industrial sales_mwh"], output_index.to_numpy())

    is_reported = (series.months.year >= int(tables.sales["year"].min())) & (series.months.year <= last_year)
    months = series.months[is_reported]
    sector_tables = []
    for sector, use in uses.items():
        keys = {"zone": zone, "year": months.year, "month": months.month, "sector": sector}
        mwh = {f"{index}_mwh": Exact.from_floats(use[index][is_reported], 3) for index in INDEXES}
        sector_tables.append(pd.DataFrame(keys).assign(**mwh))
    return _ZoneUse(pd.concat(sector_tables, ignore_index=True), models.coefficient_rows)


def _zone_series(rules: Rules, tables: SectorTables, weather: ZoneWeather, last_year: int) -> _ZoneSeries:
    normal_year = rules.as_int("normal_year")
    years = [int(tables.sales["year"].min()), int(tables.sales["year"].max()), normal_year, last_year]
    # The months begin a December early, so that the first January has a month before it for the lagged variables.
    months = pd.period_range(f"{min(years) - 1}-12", f"{max(years)}-12", freq="M")
    sales = sector_series.monthly_sales(tables.sales, months).filter(_MODELLED_SALES)
    degree_days = sector_series.monthly_degree_days(rules, weather, months)
    drivers = sector_series.monthly_drivers(rules, tables.economy, months)
    industrial_intensity = pd.Series(1.0, months)
    if len(tables.industries):
        industry = sector_series.monthly_industry(rules, tables.industries, months)
        drivers["industrial_output"] = industry["industrial_output"]
        industrial_intensity = industry["intensity"]
    return _ZoneSeries(months, normal_year, sales, degree_days, drivers, industrial_intensity)


def _check_inputs(rules: Rules, zone: str, tables: SectorTables, series: _ZoneSeries, last_year: int) -> None:
    """Refuse too few sales or no normal weather, and report whatever stands in for PJM's own data."""
    has_weather = series.degree_days["hdd"].notna()
    has_sales = series.sales.notna().all(axis=1) & (len(series.sales.columns) > 0)
    lacking_drivers = [driver for driver in PJM_DRIVERS if series.drivers[driver].isna().all()]
    states = {*tables.sales["state"], *tables.economy["state"]} - {""}
    drivers_end = _last_month_of_drivers(tables)
    facts = {
        "subject": zone,
        "place": f"the sectors of {zone}",
        "sales_months": int((has_sales & has_weather).sum()),
        "has_normal_year": bool(has_weather[series.is_normal_year].all()),
        "stand_ins": listing(lacking_drivers, len(PJM_DRIVERS)) or None,
        "flat_end_uses": tables.end_uses.empty,
        "state_names": listing(sorted(states)) or None,
        "drivers_end": drivers_end.strftime("%B %Y") if drivers_end.year < last_year else None,
    }
    rules.run_checks(rules.table_from_rows("sectors", [facts]))


def _last_month_of_drivers(tables: SectorTables) -> pd.Period:
    """The last month that both the economy and the industries reach. A row for a year reaches its December."""
    last_month: pd.Period = month_of_each_row(tables.economy.assign(month=tables.economy["month"].fillna(MONTHS))).max()
    if len(tables.industries):
        return min(last_month, pd.Period(f"{tables.industries['year'].max()}-12"))
    return last_month


def _economic_levels(rules: Rules, zone: str, series: _ZoneSeries) -> pd.DataFrame:
    """Each of `_ECONOMIC_LEVELS` by month."""
    drivers = rules.table("economy_month", to_exact(series.drivers, sector_series.FACT_PLACES))
    levels = sector_series.evaluate_as_floats(rules, drivers, _ECONOMIC_LEVELS, series.months)
    if levels["homes"].isna().any():
        cause = f"It has no households or population for {zone}."
        raise InputError.at("--economy", cause, "Add a column headed households.")
    return levels


def _sector_facts(
    rules: Rules, series: _ZoneSeries, relative_levels: pd.DataFrame, end_uses: pd.DataFrame
) -> SectorFacts:
    """`relative_levels` are the economic levels over the normal year's."""
    # The rule language has no powers, so the elasticities are applied here.
    without_weather = sector_series.monthly_intensities(rules, end_uses, series.months).assign(
        size_effect=relative_levels["household_size"] ** rules.as_float("size_elasticity"),
        income_effect=relative_levels["household_income"] ** rules.as_float("income_elasticity"),
        days_in_month=series.months.days_in_month,
        jobs_index=relative_levels["jobs"],
        output_index=relative_levels["output"],
        workers_index=relative_levels["workers"],
    )
    normal_year = series.degree_days[series.is_normal_year]
    normal_year_totals = normal_year.sum().replace(0, 1)

    def with_weather(degree_days: pd.DataFrame) -> pd.DataFrame:
        return without_weather.join(degree_days).join((degree_days / normal_year_totals).add_suffix("_index"))

    normal_year_repeated = normal_year.iloc[series.months.month - 1].set_axis(series.months)
    return SectorFacts(actual=with_weather(series.degree_days), normal=with_weather(normal_year_repeated))
