"""The options of the adequacy jobs. The docstring under each is its help."""

from loadrules.calculators.adequacy.inputs import Levelling, Ordering
from loadrules.core.models import Amount, Model, Positive, Share, Text
from loadrules.formats.read_context import FileOptions, MeterOptions
from loadrules.grid.calendar import DeliveryYear
from loadrules.grid.zones import RTO, Area
from loadrules.jobs import forecast


class TieOption(Model):
    tie: Amount | None = None
    """The most MW that the second area can send to the first."""


class PlainOptions(TieOption, FileOptions):
    uncertainty: Share | None = None
    """The standard deviation of each load, as a fraction such as 0.02. It is modelled in seven steps."""
    maintenance: Levelling = "none"
    """Schedule maintenance so as to level reserves or risk. Default: none."""


class LoleOptions(PlainOptions):
    peak: Positive | None = None
    """Scale the load to this peak, in MW."""


class IrmOptions(PlainOptions):
    target: Positive | None = None
    """The loss of load expectation to meet, in days a year. Default: the manual's."""


class AreaOptions(MeterOptions):
    area: Area = RTO
    """A zone or a Locational Deliverability Area (LDA). Default: the RTO."""
    region: list[Text] = []
    """Take the units of this region, in place of those of the area's zones."""
    load_model: Ordering = "plots"
    """Line up the years' weeks by the size of their peaks (plots, the default) or by the calendar (trend)."""
    maintenance: Levelling = "reserves"
    """Schedule maintenance so as to level reserves or risk. Default: reserves."""


class AreaPeakOptions(AreaOptions):
    delivery_year: DeliveryYear | None = None
    """The year to study, such as 2027/28. Default: the first of --forecast."""
    peak: Positive | None = None
    """The 50/50 summer peak in MW, in place of --forecast."""
    dr_mw: Positive | None = None
    """The MW of load management."""
    ee_mw: Amount | None = None
    """The MW of energy efficiency."""


class StudyOptions(TieOption, AreaPeakOptions):
    world_peak: Positive | None = None
    """The second area's peak in MW. Default: the one at which it just meets the standard alone."""


class ImportOptions(Model):
    cetl: Amount | None = None
    """The area's import capability in MW: its Capacity Emergency Transfer Limit."""
    btm_mw: Amount | None = None
    """The MW of load that is served by modelled units behind the meter."""


class CetoOptions(ImportOptions, AreaPeakOptions):
    area: Area
    """The zone or Locational Deliverability Area (LDA)."""


class TargetOptions(ImportOptions, AreaOptions, forecast.ModelOptions):
    delivery_year: DeliveryYear
    """The year to study, such as 2027/28."""
    irm: Share | None = None
    """The approved Installed Reserve Margin, such as 0.155. Default: that of a study of these units alone."""
