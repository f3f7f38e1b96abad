"""Builds the sampling calculators' inputs in Python, and runs a calculator on them."""

from datetime import datetime
from typing import NamedTuple

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.findings import Finding
from loadrules.core.frames import records, table_of
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.grid.clock import EASTERN, SECONDS_PER_HOUR
from loadrules.grid.series import IntervalSeries


class Determined(NamedTuple):
    result: Calculation
    findings: list[Finding]

    def rows(self, table, **where):
        return [row for row in records(self.result.tables[table]) if where.items() <= row.items()]

    def column(self, table, name, **where):
        return [row[name] for row in self.rows(table, **where)]

    def checks_fired(self, severity=None):
        """The short name of each finding's check, or of those with one severity."""
        findings = [finding for finding in self.findings if severity in (None, finding.severity)]
        return [finding.rule.partition(".")[2] for finding in findings]

    def message(self, check):
        [message] = [finding.message for finding in self.findings if finding.rule.endswith(f".{check}")]
        return message


def determine(calculator, inputs):
    context = RuleContext(shipped("manual", "sample", "dlc"))
    return Determined(calculator(context, inputs), list(context.findings))


def meter(reading, homes, intervals, start="2026-07-15", seconds=SECONDS_PER_HOUR):
    """Readings of the homes H0, H1 and so on. `reading(home_number, local_start)` gives the kW, or None for a gap."""
    first_start = int(pd.Timestamp(start, tz=EASTERN).timestamp())
    rows = []
    for interval_start in range(first_start, first_start + intervals * seconds, seconds):
        local_start = datetime.fromtimestamp(interval_start, EASTERN)
        for home in range(homes):
            kw = reading(home, local_start)
            if kw is not None:
                rows.append({"location": f"H{home}", "start": interval_start, "kw": kw})
    return IntervalSeries(table_of(rows, {"location": "str", "start": "int64", "kw": "exact"}), seconds)


def one_or_three_kw(home, _start):
    """Over an even number of homes the mean is 2 and the variance 1, so M is (1.645 / 0.1) ** 2 / 4 = 67.650625."""
    return 3 if home % 2 else 1


def qualified_homes(strata):
    """The homes H0, H1 and so on, from a list of each one's (device size, region)."""
    qualified = {"plc_kw": 3, "residential": True, "direct_load_control": True}
    return [
        {"location_id": f"H{number}", "device_size": device_size, "region": region} | qualified
        for number, (device_size, region) in enumerate(strata)
    ]
