"""Builds the load calculators' inputs in Python, as the readers would from files."""

import math
from fractions import Fraction

import pandas as pd

from loadrules.core.exact import Exact
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.grid import clock


def new_context(**settings):
    """A context on the load rules, with some parameters set as by --set."""
    return RuleContext(shipped("manual", "load").setting({f"load.{name}": text for name, text in settings.items()}))


def numbers(column):
    """A column as floats, with None for a blank."""
    return [None if pd.isna(value) else float(value) for value in column]


def findings(context, rule):
    """The findings of one check, as "subject: message"."""
    return [f"{each.subject}: {each.message}" for each in context.findings if each.rule.partition(".")[2] == rule]


def hour_number(day, hour_ending):
    return int(clock.hours_of_days(day)[hour_ending - 1])


def smooth_mw(hour_ending):
    """A smooth day, from 600 MW to 1,000 MW in the hour ending 18. The hours ending 17 and 19 have 993 MW."""
    return round(800 + 200 * math.cos((hour_ending - 18) * math.pi / 12))


def readings(mw_by_hour, zone="PECO", area=""):
    """Hourly load, from pairs of an hour's number and its MW."""
    hours, values = zip(*mw_by_hour, strict=True)
    mw = Exact.of([None if value is None else Fraction(str(value)) for value in values])
    return pd.DataFrame({"zone": zone, "area": area, "hour": hours, "mw": mw})


def smooth_load(changes=None, first_day="2026-07-01", days=3, zone="PECO", area=""):
    """Some smooth days. `changes` gives other MW by position, where None takes the hour out."""
    hours = clock.hours_of_days(first_day, days)
    mw_by_position = dict(enumerate(map(smooth_mw, clock.hour_ending(hours)))) | (changes or {})
    pairs = [(hours[position], mw) for position, mw in mw_by_position.items() if mw is not None]
    return readings(pairs, zone, area)


def joined(*loads):
    return pd.concat(loads, ignore_index=True)
