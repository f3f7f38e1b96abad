"""Manual 18's settlement of FSL and PRD sites, done slowly: one five-minute interval at a time, in fractions.

It shares no code and no rule with the calculator. A `Book` holds plain rows, and every time in it is in UTC.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

EASTERN = ZoneInfo("America/New_York")
FIVE_MINUTES = timedelta(minutes=5)
HOUR = timedelta(hours=1)
ZERO = Fraction(0)


@dataclass
class Book:
    year: int
    """The year in which the delivery year begins."""
    net_cone: Fraction
    auction_price: Fraction
    elcc: Fraction
    fpr: Fraction
    zonal_prices: dict = field(default_factory=dict)
    scaling_factors: dict = field(default_factory=dict)
    locations: list = field(default_factory=list)
    events: list = field(default_factory=list)
    pai: list = field(default_factory=list)
    reserves: list = field(default_factory=list)
    hourly_kw: dict = field(default_factory=dict)
    """By location and the start of the hour."""
    five_minute_kw: dict = field(default_factory=dict)
    """By location and the start of the interval."""

    def days(self):
        first = date(self.year, 6, 1)
        return [first + timedelta(days=n) for n in range((date(self.year + 1, 6, 1) - first).days)]

    def grouped_by(self, column):
        groups = defaultdict(list)
        for location in self.locations:
            groups[location[column]].append(location)
        return groups


def steps(start, end, step=FIVE_MINUTES):
    return [start + n * step for n in range((end - start) // step)]


def day_of(moment):
    return moment.astimezone(EASTERN).date()


def hours_of(day):
    """The starts of a day's 23, 24 or 25 hours."""
    midnight = datetime(day.year, day.month, day.day, tzinfo=EASTERN)
    return steps(midnight.astimezone(UTC), (midnight + timedelta(days=1)).astimezone(UTC), HOUR)


def is_summer(day):
    return 5 <= day.month <= 10


def is_prd(location):
    return location["program"] == "prd"


def is_registered(location, day):
    return location.get("effective_from", date.min) <= day <= location.get("effective_to", date.max)


def committed_kw(location, day):
    if not is_registered(location, day):
        return ZERO
    if is_summer(day):
        return location["committed_kw"]
    if location["product"] == "summer_period":
        return ZERO
    return location.get("winter_committed_kw", location["committed_kw"])


def covers(row, location, moment):
    """Whether an event, a run of PAIs or a reserve assignment applies to a location at a moment."""
    in_zone = row.get("zone", "RTO") in ("RTO", location["zone"])
    is_named = row.get("registration_id", location["registration_id"]) == location["registration_id"]
    return in_zone and is_named and row["start"] <= moment < row["end"]


def is_pai(book, location, moment):
    return any(covers(row, location, moment) for row in book.pai)


def is_dispatched(book, location, moment):
    reasons = ("prd_dispatch",) if is_prd(location) else ("emergency", "pre_emergency")
    return any(covers(event, location, moment) for event in book.events if event["reason"] in reasons)


def in_window(book, location, moment):
    """Section 4.3.1."""
    local = moment.astimezone(EASTERN)
    if location["product"] == "summer_period" and not is_summer(local):
        return False
    if book.year >= 2027:
        return True
    return 10 <= local.hour < 22 if is_summer(local) else 6 <= local.hour < 21


def prd_is_measured(book, location, moment):
    """Section 3A.6.2A. An exception from automation excuses the first 15 minutes of a dispatch."""
    intervals_before = 3 if location.get("automation_exception") else 0
    dispatched = all(is_dispatched(book, location, moment - n * FIVE_MINUTES) for n in range(intervals_before + 1))
    return dispatched and is_pai(book, location, moment)


def reduction_kw(location, day, load_kw):
    """Section 8.6. A missing reading earns nothing. PRD may be negative, until its registration is summed."""
    if load_kw is None:
        return ZERO
    with_losses = max(load_kw, 0) * location["loss_factor"]
    if is_prd(location):
        return location["plc_kw"] - with_losses
    if is_summer(day):
        return max(location["plc_kw"] - with_losses, ZERO)
    return max(location["wpl_kw"] * location["zwwaf"] * location["loss_factor"] - with_losses, ZERO)


def capped_reduction_kw(book, locations, moment, intervals_counted):
    """A registration's load reduction in one interval. An hourly drop is spread over the hour's `intervals_counted`."""
    day = day_of(moment)
    reduction = ZERO
    for location in locations:
        name = location["location_id"]
        if (name, moment) in book.five_minute_kw:
            reduction += reduction_kw(location, day, book.five_minute_kw[name, moment])
        else:
            hourly_kw = book.hourly_kw.get((name, moment.replace(minute=0)))
            reduction += reduction_kw(location, day, hourly_kw) * 12 / intervals_counted

    if is_summer(day) or is_prd(locations[0]):
        cap = sum(location["plc_kw"] for location in locations)
    else:
        cap = sum(location["wpl_kw"] * location["zwwaf"] for location in locations)
    return min(max(reduction, ZERO), cap)


def performance(book, registration, moment):
    """The Expected and Actual Performance of a registration in one interval, or None if it is not measured."""
    day = day_of(moment)
    locations = [location for location in registration if is_registered(location, day)]
    if not locations:
        return None
    first = locations[0]
    hour = moment.replace(minute=0)

    if is_prd(first):
        counted = [each for each in steps(hour, hour + HOUR) if prd_is_measured(book, first, each)]
        measured = moment in counted
    else:
        counted = [each for each in steps(hour, hour + HOUR) if is_dispatched(book, first, each)]
        measured = moment in counted and len(counted) >= 6
        measured = measured and is_pai(book, first, moment) and in_window(book, first, moment)
    if not measured:
        return None

    actual = capped_reduction_kw(book, locations, moment, len(counted))
    if not is_prd(first):
        actual += sum(row["assigned_kw"] for row in book.reserves if covers(row, first, moment))
    elif any((each["location_id"], hour) not in book.hourly_kw for each in locations for hour in hours_of(day)):
        actual = ZERO
    return sum(committed_kw(location, day) for location in locations), actual


@dataclass
class Interval:
    """One resource in one PAI."""

    expected_kw: Fraction = ZERO
    actual_kw: Fraction = ZERO
    shortfall_kw: Fraction = ZERO
    bonus_kw: Fraction = ZERO


def net(pool):
    """Section 8.6: share the net shortfall among the under-performers, or the net surplus among the others."""
    under = sum(max(each.expected_kw - each.actual_kw, 0) for each in pool)
    over = sum(max(each.actual_kw - each.expected_kw, 0) for each in pool)
    for each in pool:
        if under > over and each.expected_kw > each.actual_kw:
            each.shortfall_kw = (under - over) * (each.expected_kw - each.actual_kw) / under
        if over > under and each.actual_kw > each.expected_kw:
            each.bonus_kw = (over - under) * (each.actual_kw - each.expected_kw) / over


def assess(book):
    """The `Interval` of each resource and start of a PAI, and the registrations that were measured in any."""
    intervals = defaultdict(Interval)
    assessed = set()
    for moment in sorted({moment for row in book.pai for moment in steps(row["start"], row["end"])}):
        pools = defaultdict(dict)
        for name, registration in book.grouped_by("registration_id").items():
            measured = performance(book, registration, moment)
            if measured is not None:
                assessed.add(name)
                resource = registration[0]["resource_id"]
                interval = intervals[resource, moment]
                interval.expected_kw += measured[0]
                interval.actual_kw += measured[1]
                pools[is_prd(registration[0])][resource] = interval
        for pool in pools.values():
            net(pool.values())
    return dict(intervals), assessed


def ucap_factor(book, location):
    """Sections 4.3.8 and 9.4."""
    return book.fpr if book.year < 2025 or is_prd(location) else book.elcc


def season_days(book, location):
    return 184 if location["product"] == "summer_period" else len(book.days())


def market_rate(book, location):
    """Sections 9.3.1 and 9.4.4."""
    zone = location["zone"]
    return book.scaling_factors[zone] * book.zonal_prices[zone] if is_prd(location) else book.auction_price


def revenue(book, locations):
    total = ZERO
    for location in locations:
        megawatt_days = sum(committed_kw(location, day) for day in book.days()) / 1000
        total += megawatt_days * ucap_factor(book, location) * location.get("revenue_rate", market_rate(book, location))
    return total


def limited_together(book):
    """Section 9.1.10: the locations under each stop-loss, which is a resource's or else the PRD provider's."""
    groups = defaultdict(list)
    for location in book.locations:
        groups[None if is_prd(location) else location["resource_id"]].append(location)
    return list(groups.values())


def stop_loss(book, locations, month):
    """Section 8.4A: by the most committed on a day from 1 June to the end of a (year, month), or in a whole season."""
    is_seasonal = locations[0]["product"] == "summer_period"
    days = [day for day in book.days() if is_seasonal or (day.year, day.month) <= month]
    most_kw = max(sum(committed_kw(each, day) for each in locations) for day in days)
    price = book.net_cone if book.year < 2025 else book.auction_price
    return Fraction(3, 2) * price * season_days(book, locations[0]) * most_kw / 1000 * ucap_factor(book, locations[0])


def performance_charge(book, locations, intervals):
    """Bill each month in turn, as far as the stop-loss then leaves room. Gives the total, and the last stop-loss."""
    rate = book.net_cone * len(book.days()) / 30 / 12
    resources = {location["resource_id"] for location in locations}
    by_month = defaultdict(Fraction)
    for (name, moment), interval in intervals.items():
        if name in resources and interval.shortfall_kw:
            by_month[day_of(moment).year, day_of(moment).month] += interval.shortfall_kw / 1000 * rate

    billed = ZERO
    for month in sorted(by_month):
        billed += min(by_month[month], stop_loss(book, locations, month) - billed)
    return billed, stop_loss(book, locations, max(by_month, default=(book.year + 1, 5)))


def is_excused(book, registration, assessed):
    """Section 8.7: before 2024/25 any dispatch excuses a Demand Resource from the test. Otherwise only a PAI does."""
    if registration[0]["registration_id"] in assessed:
        return True
    if book.year >= 2024 or is_prd(registration[0]):
        return False
    return any(
        is_registered(location, day_of(moment))
        and (is_summer(day_of(moment)) or location["product"] != "summer_period")
        and is_dispatched(book, location, moment)
        for event in book.events
        for moment in steps(event["start"], event["end"])
        for location in registration
    )


def position_kw(book, registration):
    """Section 8.7: what a registration owed in its test, less what it gave. None if it had no test."""
    tests = [event for event in book.events if event["reason"] == "test"]
    hours = {
        hour
        for test in tests
        for hour in steps(test["start"], test["end"], HOUR)
        if covers(test, registration[0], hour)
    }
    if not hours:
        return None
    day = day_of(min(hours))
    locations = [location for location in registration if is_registered(location, day)]
    if not locations or (registration[0]["product"] == "summer_period" and not is_summer(day)):
        return None

    moments = [moment for hour in hours for moment in steps(hour, hour + HOUR)]
    given = sum(capped_reduction_kw(book, locations, moment, 12) for moment in moments) / len(moments)

    nominated = sum(max(each["plc_kw"] - each["firm_level_kw"] * each["loss_factor"], 0) for each in locations)
    if is_prd(registration[0]):
        return min(nominated, sum(committed_kw(location, day) for location in locations)) - given
    june_to_september = book.days()[:122]
    resource = [location for location in book.locations if location["resource_id"] == registration[0]["resource_id"]]
    average = sum(committed_kw(location, each) for location in resource for each in june_to_september) / 122
    resource_kw = sum(location["committed_kw"] for location in resource if is_registered(location, day))
    own_kw = sum(location["committed_kw"] for location in locations)
    return min(nominated, average * own_kw / resource_kw if own_kw else 0) - given


def net_positions(book, assessed):
    """The net testing shortfall in kW, by zone and product. PRD counts as a product."""
    positions = defaultdict(Fraction)
    for registration in book.grouped_by("registration_id").values():
        position = position_kw(book, registration)
        if position is not None and not is_excused(book, registration, assessed):
            positions[zone_and_product(registration[0])] += position
    return {key: max(kw, ZERO) for key, kw in positions.items()}


def zone_and_product(location):
    return location["zone"], "prd" if is_prd(location) else location["product"]


def charge_for_test(book, key, shortfall_kw):
    """Sections 9.1.6 and 9.4.3."""
    if not shortfall_kw:
        return ZERO
    locations = [location for location in book.locations if zone_and_product(location) == key]
    factor = ucap_factor(book, locations[0])
    megawatt_days = sum(committed_kw(location, day) for location in locations for day in book.days()) / 1000
    zone, product = key
    rate = book.zonal_prices[zone] if product == "prd" else revenue(book, locations) / (megawatt_days * factor)
    return shortfall_kw / 1000 * factor * (rate + max(rate / 5, 20)) * season_days(book, locations[0])
