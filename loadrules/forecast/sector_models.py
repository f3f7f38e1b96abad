"""The residential, commercial and industrial regressions of one zone (the supplement's equations 1 to 12).

Each is fitted on the actual weather, and then run on the normal year's. Every series is indexed by month.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.core.exact import Floats
from loadrules.engine.rules import Rules
from loadrules.forecast.columns import to_exact
from loadrules.forecast.indexes import INDEXES
from loadrules.forecast.sector_series import FACT_PLACES, evaluate_as_floats

_INDUSTRIAL_CANDIDATES = (["constant"], ["output"], ["constant", "output"])


class SectorFacts(NamedTuple):
    """The columns of the subject `sector_month` as floats, under each of the two weathers."""

    actual: pd.DataFrame
    normal: pd.DataFrame


class SectorModels:
    """Fits a zone's sectors. Each sector's method gives its `heat`, `cool` and `other` MWh in normal weather."""

    def __init__(self, rules: Rules, zone: str, facts: SectorFacts) -> None:
        self.rules = rules
        self.zone = zone
        self.facts = facts
        self.coefficient_rows: list[dict[str, Any]] = []
        """`zone`, `model`, `variable`, `coefficient` and `mape_pct`, for the regressions fitted so far."""

    def residential(
        self, sales_mwh: "pd.Series[float]", customers: "pd.Series[float]", households: "pd.Series[float]"
    ) -> pd.DataFrame:
        """Modelled customers (equation 1) times the modelled use of one customer (equations 2 to 7)."""
        is_after_step = pd.PeriodIndex(households.index).year >= self.rules.as_int("customer_step_year")
        variables = pd.DataFrame({"households": households, "step": is_after_step.astype(float)})
        modelled_customers = variables @ self._fit("customers", variables, customers)
        use_per_customer = self._split_by_end_use("residential", sales_mwh / customers)
        return use_per_customer.mul(modelled_customers, axis=0)

    def commercial(self, sales_mwh: "pd.Series[float]") -> pd.DataFrame:
        """Equations 8 and 9."""
        return self._split_by_end_use("commercial", sales_mwh)

    def industrial(self, sales_mwh: "pd.Series[float]", output_index: Floats) -> pd.DataFrame:
        """`output_index` is output times intensity, over the normal year's. Industry has no heating (equation 12)."""
        actual = pd.DataFrame({"constant": 1.0, "output": output_index, "cdd": self.facts.actual["cdd"]})
        normal = actual.assign(cdd=self.facts.normal["cdd"])
        names = self._choose_industrial_variables(actual, sales_mwh)
        parts = normal[names] * self._fit("industrial", actual[names], sales_mwh)
        other = parts.drop(columns="cdd", errors="ignore").sum(axis=1)
        return pd.DataFrame({"heat": 0.0, "cool": parts.get("cdd", 0.0), "other": other})

    def _split_by_end_use(self, sector: str, use: "pd.Series[float]") -> pd.DataFrame:
        """Fit use on xheat, xcool and xother (equations 2 and 8), and give the part of each (equations 6 and 9)."""
        actual = self._end_use_variables(sector, self.facts.actual)
        normal = self._end_use_variables(sector, self.facts.normal)
        parts = normal * self._fit(sector, actual, use)
        return pd.DataFrame(
            {
                "heat": parts["xheat"] + parts["xheat_lag"],
                "cool": parts["xcool"] + parts["xcool_lag"],
                "other": parts["xother"],
            }
        )

    def _end_use_variables(self, sector: str, facts: pd.DataFrame) -> pd.DataFrame:
        """`xheat`, `xcool` and `xother`, and the first two of the month before."""
        months = self.rules.table("sector_month", to_exact(facts, FACT_PLACES))
        formulas = {f"{sector}_x{index}": f"x{index}" for index in INDEXES}
        variables = evaluate_as_floats(self.rules, months, list(formulas), facts.index).rename(columns=formulas)
        return variables.assign(xheat_lag=variables["xheat"].shift(), xcool_lag=variables["xcool"].shift())

    def _choose_industrial_variables(self, variables: pd.DataFrame, sales_mwh: "pd.Series[float]") -> list[str]:
        """Of the candidates whose signs are right, the one that best predicts the last months from the earlier ones."""
        first_held_out = sales_mwh.dropna().index[-self.rules.as_int("held_out_months")]
        earlier_sales = sales_mwh.where(sales_mwh.index < first_held_out)
        errors = {}
        for candidate in _INDUSTRIAL_CANDIDATES:
            has_cooling = _coefficients(variables[[*candidate, "cdd"]], sales_mwh)["cdd"] > 0
            names = [*candidate, "cdd"] if has_cooling else candidate
            if _coefficients(variables[names], sales_mwh).get("output", 0) >= 0:
                predicted = variables[names] @ _coefficients(variables[names], earlier_sales)
                errors[tuple(names)] = (predicted - sales_mwh)[earlier_sales.isna()].abs().mean()
        return list(min(errors, key=lambda names: errors[names]))

    def _fit(self, model: str, variables: pd.DataFrame, actual: "pd.Series[float]") -> "pd.Series[float]":
        """The coefficients by variable, which are also recorded under the name `model`."""
        coefficients = _coefficients(variables, actual)
        mape_pct = 100 * (variables @ coefficients / actual - 1).abs().mean()
        self.coefficient_rows += [
            {"zone": self.zone, "model": model, "variable": variable, "coefficient": value, "mape_pct": mape_pct}
            for variable, value in coefficients.items()
        ]
        return coefficients


def _coefficients(variables: pd.DataFrame, actual: "pd.Series[float]") -> "pd.Series[float]":
    """Ordinary least squares over the months that have every value. There is no intercept unless a column is one."""
    is_complete = variables.notna().all(axis=1) & actual.notna()
    # Households run to millions while indexes are near 1, so the columns are scaled to one size for the solver.
    scales = variables[is_complete].abs().max().replace(0, 1)
    scaled_coefficients, *_ = np.linalg.lstsq(variables[is_complete] / scales, actual[is_complete])
    return pd.Series(scaled_coefficients / scales)
