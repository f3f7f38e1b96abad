"""The job `settle`, and what `verify` and the service need to know of it."""

from loadrules.calculators import drop
from loadrules.calculators.settle import AREA
from loadrules.calculators.settle.determine import determine
from loadrules.core.models import Flag
from loadrules.jobs.drop.job import claimed_approvals, fitted_figures
from loadrules.jobs.settle.letter_facts import OTHER_MANUALS, events_given, load_in_hours_of
from loadrules.jobs.settle.reading import ALL_INPUTS, MARKET_OPTIONS, PAI, SettleOptions, read_season
from loadrules.jobs.settle.statements import letters
from loadrules.jobs.settle.table_sources import TABLE_SOURCES
from loadrules.runner.job import Job, LongCalculation


class SettleJobOptions(SettleOptions):
    statements: Flag = False
    """Also write statements/CUSTOMER.pdf for each customer, holding its own data alone."""


SETTLE = Job(
    name="settle",
    summary="Work out what a delivery year earns and costs, for each resource and customer (Manual 18).",
    areas=("manual", drop.AREA, AREA),
    inputs=tuple(declared._replace(is_usual=declared == PAI) for declared in ALL_INPUTS),
    options=SettleJobOptions,
    read=read_season,
    calculate=LongCalculation(determine),
    other_manuals=OTHER_MANUALS,
    can_use_cluster=True,
    template="settle.html",
    summary_columns=("resource_id", "revenue_usd", "bonus_usd", "performance_charge_usd", "test_charge_usd", "net_usd"),
    particulars=events_given,
    letters=letters,
    table_sources=TABLE_SOURCES,
    fitted=fitted_figures,
    worded_columns=("comparisons.basis", "baseline_days.explanation", "set_aside.cause", "set_aside.fix"),
    metered_load=load_in_hours_of("hourly"),
    # Statements are from a CSP to its customers, so they have no place under the letterhead of those who review it.
    reviewer_options=(*MARKET_OPTIONS, "statements"),
    approvals=lambda season: claimed_approvals(season.portfolio),
)
