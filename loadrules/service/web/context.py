"""What every route works with: the service's store and limits, and a transaction as the signed-in user."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from fastapi import Request

from loadrules.core import limits
from loadrules.service import views
from loadrules.service.cases import Idempotency, UserCases
from loadrules.service.forms import SubmittedForm
from loadrules.service.records import CaseRecord, User
from loadrules.service.responses import CaseDetail
from loadrules.service.store import Store
from loadrules.service.web.rate_limits import RateCounter


def _request_counter() -> RateCounter:
    return RateCounter(window_seconds=60, refusal_cause="There are too many requests.")


def _failed_sign_in_counter() -> RateCounter:
    return RateCounter(window_seconds=600, refusal_cause="There have been too many failed sign-ins.")


@dataclass
class Service:
    """What all of a server's requests share."""

    store: Store
    upload_bytes: int = 256 * limits.MIB
    """The largest request that a known user may send."""
    requests_a_minute: int = 1200
    """For each user, and for each address that strangers call from."""
    requests: RateCounter = field(default_factory=_request_counter)
    failed_sign_ins: RateCounter = field(default_factory=_failed_sign_in_counter)


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


@contextmanager
def transaction(request: Request, user: User, *, writes: bool = False) -> Iterator[UserCases]:
    """One transaction as this user. A route answers only after it has ended, so whatever is acknowledged is stored."""
    with service_of(request).store.session(writes=writes) as session:
        # The user was loaded in an earlier transaction. This joins it to the new one without another query.
        yield UserCases(session, session.merge(user, load=False))


def change_case(
    request: Request,
    user: User,
    form: SubmittedForm,
    idempotency_key: str | None,
    change: Callable[[UserCases], CaseRecord],
) -> CaseDetail:
    """Open or change a case in one transaction, unless this request has been carried out before. Return the case."""
    with transaction(request, user, writes=True) as cases:
        if idempotency_key:
            cases.idempotency = Idempotency(idempotency_key, form.fingerprint(request.url.path))
        case = cases.case_of_earlier_request() or change(cases)
        cases.session.flush()  # fills in the ids and times that the answer shows
        return views.case_detail(cases, case)
