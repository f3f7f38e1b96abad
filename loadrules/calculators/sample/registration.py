"""The registration file that `sample check` takes: what a curtailment service provider (CSP) has planned and done."""

from typing import Annotated

from loadrules.calculators.sample.inputs import Communication, Market
from loadrules.core.models import Amount, Count, Day, Explanation, Flag, Model, Text
from loadrules.engine.choices import OneOf


class MvPlanTopics(Model):
    """The topics that a measurement and verification (M&V) plan must describe."""

    variance_study: Explanation | None = None
    """How the variance study was made, and the sample size worked out."""
    sample_selection: Explanation | None = None
    """How the sample was picked and stratified."""
    meter_quality: Explanation | None = None
    """How the meters are qualified and kept accurate."""
    data_validation: Explanation | None = None
    """How readings are validated and errors corrected."""
    conversion: Explanation | None = None
    """How the sample's readings become the population's."""


class MvPlan(MvPlanTopics):
    approved_on: Day | None = None
    """The day on which PJM approved the plan."""
    updated_on: Day | None = None
    """The day on which the plan was last resubmitted."""


class RecordKeeping(Model):
    retention_years: Amount | None = None
    """For how many years lists, meter data and documents are kept."""
    keeps_replacements: Flag = False
    """Whether a list of replacements is kept."""
    keeps_cycled: Flag = False
    """Whether a list of the customers cycled in each event is kept."""
    keeps_customers: Flag = False
    """Whether a list of the customers in each event or offer is kept."""


class CustomerChange(Model):
    date: Day
    """The day of the change."""
    change: Annotated[str, OneOf("sample.change")]
    """The kind of change."""
    customers: Count = 1
    """How many customers were replaced, added or removed."""
    reason: Annotated[str, OneOf("sample.reason")] | None = None
    """Why they left."""
    random: Flag = False
    """Whether the replacements were picked at random."""
    same_stratum: Flag = False
    """Whether the replacements are of the same stratum as those who left."""
    old_plc_kw: Amount | None = None
    """The peak load contribution (PLC) of those who left, in kW."""
    new_plc_kw: Amount | None = None
    """The PLC of their replacements, in kW."""
    old_drop_kw: Amount | None = None
    """The load drop of those who left, in kW."""
    new_drop_kw: Amount | None = None
    """The load drop of their replacements, in kW."""
    representative: Flag = False
    """Whether the sample still represents the population."""
    documented: Flag = False
    """Whether the change is documented, and the location's count updated in DR Hub."""
    reported_on: Day | None = None
    """The day on which PJM was told."""


class RecordsRequest(Model):
    date: Day
    """The day on which PJM asked for lists, data or documents."""
    furnished_on: Day | None = None
    """The day on which they were furnished."""


class MarketOffer(Model):
    date: Day
    """The day of the offer."""
    offered: Count
    """How many customers were offered."""
    on_location: Count
    """How many customers DR Hub showed on the location that day."""
    finalized: Flag = False
    """Whether the list of customers was final when the offer was made."""
    random: Flag = False
    """Whether the customers of a partial offer were picked at random."""


class SwitchFailure(Model):
    date: Day
    """The day of the failure of a switch in the sample."""
    reported_on: Day | None = None
    """The day on which PJM was told."""
    repaired: Flag = False
    """Whether the switch was repaired or replaced."""
    population_repaired: Flag = False
    """Whether the same faults were repaired throughout the population."""


class ResidentialRegistration(Model):
    registration_id: Text
    """The registration's id."""
    market: Market
    """The market that it is registered in."""
    interval_metered: Flag
    """Whether the homes have interval meters. If not, they are sampled."""
    communication: Communication | None = None
    """Whether the switches confirm that they cycled. If blank, they are taken not to."""
    registered_on: Day
    """The day on which the registration was submitted."""
    registered_customers: Count
    """How many customers were registered."""
    as_of: Day
    """The day of the check, which chooses the revision and says what is overdue."""
    recalibrated_on: Day | None = None
    """The day on which the sample was last drawn or recalibrated."""
    mv_plan: MvPlan = MvPlan()
    """The measurement and verification (M&V) plan. Needed if the homes are sampled."""
    records: RecordKeeping = RecordKeeping()
    """The records that are kept."""
    changes: list[CustomerChange] = []
    """Each replacement, addition or removal of customers."""
    requests: list[RecordsRequest] = []
    """Each request from PJM for records."""
    offers: list[MarketOffer] = []
    """Each offer to the energy or reserve market."""
    switch_failures: list[SwitchFailure] = []
    """Each failure of a switch in the sample."""
