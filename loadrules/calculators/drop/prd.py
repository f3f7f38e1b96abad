"""PRD dispatch hours, derived from prices."""

import numpy as np
import pandas as pd

from loadrules.calculators.drop.inputs import Portfolio
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.core.figures import listing
from loadrules.core.frames import is_true, records
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries


def dispatches(rules: Rules, portfolio: Portfolio) -> pd.DataFrame:
    """An event for each run of hours in which a PRD registration's price was above its offer."""
    lmp, offers = portfolio.lmp, portfolio.registrations
    prices = HourlySeries.of_means(
        lmp["pnode"].fillna(lmp["zone"]).fillna(""), clock.ending_at(lmp["interval_end"]), lmp["lmp"]
    )
    offers = rules.apply(offers, "is_prd")
    offers = offers[is_true(offers["is_prd"])].groupby("registration_id", as_index=False, sort=False).first()
    faults, events = Faults(), []
    for offer in records(offers):
        nodes = [node for node in (offer["pnode"] or offer["zone"], "") if prices.has([node])[0]]
        if offer["offer_price"] is None or not nodes:
            cause = "To derive PRD dispatch, it needs an offer_price, and prices for its pnode or zone."
            faults.append(Fault(offer["place"], cause, "Add them, or give the dispatch hours as events."))
            continue
        hours = prices.frame(nodes[:1]).rename(columns={"value": "lmp"})
        hours = rules.apply(hours.assign(offer_price=Exact.full(offer["offer_price"], len(hours))), "prd_dispatched")
        called = hours["hour"].to_numpy()[is_true(hours["prd_dispatched"])]
        beside = np.union1d(called - 1, called + 1)
        unpriced = listing(clock.labels(np.setdiff1d(beside, hours["hour"]))) or None
        rules.check("offer", pd.DataFrame({"id": [offer["registration_id"]], "unpriced_hours": [unpriced]}), ["id"])
        for run in clock.runs(called):
            start, end = clock.starts([run[0], run[-1] + 1]).tz_convert("UTC")
            name = f"{offer['registration_id']}-{clock.starts(run)[0]:%Y%m%d-%H%M%Z}"
            same = {key: offer[key] for key in ("zone", "registration_id", "place")}
            events.append({"event_id": name, "reason": "prd_dispatch", "start": start, "end": end, **same})
    faults.raise_any()
    return pd.DataFrame(events, columns=portfolio.events.columns, dtype=object).astype(portfolio.events.dtypes)
